package takt.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;

/** What clients may take of the memory that they share with the scan. */
final class Limits implements OpcUaServerConfigLimits {
    static final int MAX_SUBSCRIPTIONS = 1000;
    static final int MAX_QUEUE = 1000;
    static final int MAX_PUBLISH_REQUESTS = 200;
    static final int MAX_UNACKNOWLEDGED = 50;
    static final int MAX_EVENT_ITEMS = 1000;
    static final int MAX_SELECTED_FIELDS = 500;
    static final int MAX_WHERE_OPERANDS = 500;
    static final int MAX_HISTORY_VALUES = 10_000;
    static final int MAX_HISTORY_EVENTS = 500;

    /** Keeps a Browse or Publish response within the size of a message; the rest follows in the next. */
    private static final long MAX_ENTRIES_PER_RESPONSE = 10_000;

    private static final long ASSURED_QUEUE = 2;
    private static final long QUEUE_SHARES = 100_000;

    /** The more items there are, the shorter a new one's queue, so that the queues of vanished clients stay bounded. */
    static UInteger queueSize(UInteger requested, long itemsInServer) {
        long share = Math.max(ASSURED_QUEUE, QUEUE_SHARES / Math.max(1, itemsInServer));
        return uint(Math.min(requested.longValue(), Math.min(MAX_QUEUE, share)));
    }

    /**
     * Room for a refresh with every alarm standing, whatever the client asked for: a lost event is an alarm that no one sees.
     * It shrinks as {@link #queueSize} does.
     */
    static UInteger eventQueueSize(int alarms, int eventItemsInServer) {
        return uint(Math.min(MAX_QUEUE + alarms, QUEUE_SHARES / Math.max(1, eventItemsInServer)));
    }

    /** @param requested 0 for no limit */
    static UInteger entriesPerResponse(UInteger requested) {
        long wanted = requested.longValue();
        return uint(wanted == 0 ? MAX_ENTRIES_PER_RESPONSE : Math.min(wanted, MAX_ENTRIES_PER_RESPONSE));
    }

    @Override
    public UInteger getMaxSubscriptions() {
        return uint(MAX_SUBSCRIPTIONS);
    }

    @Override
    public UInteger getMaxSubscriptionsPerSession() {
        return uint(100);
    }

    @Override
    public UInteger getMaxMonitoredItems() {
        return uint(500_000);
    }

    @Override
    public UInteger getMaxMonitoredItemsPerSession() {
        return uint(250_000);
    }

    @Override
    public Double getMaxSubscriptionLifetime() {
        return (double) TimeUnit.HOURS.toMillis(1);
    }

    /** Milo gives this to a client that asks for less than the minimum, and such a client wants the fastest. */
    @Override
    public Double getDefaultPublishingInterval() {
        return getMinPublishingInterval();
    }
}
