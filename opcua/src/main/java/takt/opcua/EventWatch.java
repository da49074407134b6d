package takt.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.List;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredEventItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaStructuredType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.structured.EventFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringFilter;

/** A monitored item for events. It takes the place of the one that Milo made, and keeps Milo's queue. For any thread. */
final class EventWatch extends MonitoredEventItem {
    /** Keeps a Publish response within the size of a message; the rest follows in the next. */
    private static final int EVENTS_PER_RESPONSE = 200;

    private final Services services;
    private volatile EventSelection selection;

    EventWatch(Services services, MonitoredEventItem made, EventFilter filter) throws UaException {
        super(
                services,
                made.getSession(),
                made.getId(),
                made.getSubscriptionId(),
                made.getReadValueId(),
                made.getMonitoringMode(),
                made.getTimestampsToReturn(),
                uint(made.getClientHandle()),
                made.getSamplingInterval(),
                uint(made.getQueueSize()),
                made.isDiscardOldest());
        this.services = services;
        selection = new EventSelection(services, filter);
        // For the event by which Milo reports an overflow of the queue.
        super.installFilter(filter);
    }

    /** Whether its client has deleted it or its subscription has ended. */
    boolean isGone() {
        Subscription subscription = services.getSubscriptions().get(getSubscriptionId());
        return subscription == null || !equals(subscription.getMonitoredItems().get(getId()));
    }

    void offer(Event event) {
        EventSelection present = selection;
        boolean isWanted = !(event instanceof Condition condition)
                || (condition.isReportedBy(getReadValueId().getNodeId()) && present.matches(event));
        if (isWanted && isSamplingEnabled()) {
            enqueueIfEnabled(present.fields(event));
        }
    }

    /** Milo empties the queue without its lock, and an event that came meanwhile would corrupt it. */
    @Override
    public synchronized void setMonitoringMode(MonitoringMode mode) {
        super.setMonitoringMode(mode);
    }

    @Override
    public void installFilter(MonitoringFilter filter) throws UaException {
        selection = new EventSelection(services, filter instanceof EventFilter events ? events : null);
        super.installFilter(filter);
    }

    @Override
    public ExtensionObject getFilterResult() {
        return ExtensionObject.encode(services.getStaticEncodingContext(), selection.result());
    }

    @Override
    public synchronized boolean getNotifications(List<UaStructuredType> notifications, int max) {
        int room = Math.min(max, EVENTS_PER_RESPONSE - notifications.size());
        return room > 0 && super.getNotifications(notifications, room);
    }

    private synchronized void enqueueIfEnabled(Variant[] fields) {
        if (isSamplingEnabled()) {
            enqueue(fields);
        }
    }
}
