package takt.opcua;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.Threads;
import takt.runtime.alarm.AlarmEvent;
import takt.runtime.plant.Alarm;
import takt.runtime.scan.OperatorAccess;

/**
 * Takes the controller's alarm events to the clients that monitor them. It has a thread of its own, so that no client's filter
 * holds up the answers to operators, and so that a refresh and the events around it stay in order. For any thread.
 */
final class AlarmFeed implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(AlarmFeed.class);
    private static final int MAX_BACKLOG = 10_000;
    private static final int REMEMBERED_IDS = 32;

    private final ThreadPoolExecutor thread = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Threads.named("takt-opcua-alarms"),
            new ThreadPoolExecutor.DiscardPolicy());
    private final Map<Integer, State> states = new ConcurrentSkipListMap<>();
    private final List<EventWatch> watches = new CopyOnWriteArrayList<>();
    private final Set<UInteger> refreshing = ConcurrentHashMap.newKeySet();
    private final AtomicInteger backlog = new AtomicInteger();

    // These belong to the feed's thread.
    private final Map<Integer, Map<DataItem, Consumer<Condition>>> followers = new HashMap<>();
    private boolean hasSkipped;

    /** @param ids of the latest events since the alarm was last raised */
    private record State(Condition last, List<ByteString> ids) {}

    void listenTo(OperatorAccess controller) {
        controller.onAlarm(event -> {
            backlog.incrementAndGet();
            run(() -> publish(event, backlog.decrementAndGet()));
        });
    }

    Condition present(Alarm alarm) {
        State state = states.get(alarm.id());
        return state == null ? Condition.atRest(alarm) : state.last().asOf(Instant.now());
    }

    /** False for an event from before the alarm was last raised: whoever saw only that has not seen this alarm. */
    boolean isCurrent(Alarm alarm, ByteString eventId) {
        State state = states.get(alarm.id());
        return state != null && state.ids().contains(eventId);
    }

    /** False if there are too many. */
    synchronized boolean add(EventWatch watch) {
        watches.removeIf(EventWatch::isGone);
        return watches.size() < Limits.MAX_EVENT_ITEMS && watches.add(watch);
    }

    int watchCount() {
        watches.removeIf(EventWatch::isGone);
        return watches.size();
    }

    /** Sends these items the last event of each alarm that stands. False if the subscription is waiting for that already. */
    boolean refresh(UInteger subscription, List<EventWatch> items) {
        if (!refreshing.add(subscription)) {
            return false;
        }
        run(() -> {
            refreshing.remove(subscription);
            List<Event> events = new ArrayList<>(List.of(new Event.Marker(NodeIds.RefreshStartEventType)));
            Instant now = Instant.now();
            states.values().stream()
                    .filter(state -> !state.last().status().isNormal())
                    .forEach(state -> events.add(state.last().asOf(now)));
            events.add(new Event.Marker(NodeIds.RefreshEndEventType));
            items.forEach(item -> events.forEach(item::offer));
        });
        return true;
    }

    /** For an item on one of the variables below an alarm: it gets the present state, and then each new one. */
    void follow(Alarm alarm, DataItem item, Consumer<Condition> sampler) {
        run(() -> {
            followers.computeIfAbsent(alarm.id(), id -> new HashMap<>()).put(item, sampler);
            sampler.accept(present(alarm));
        });
    }

    void forget(Alarm alarm, DataItem item) {
        run(() -> followers.getOrDefault(alarm.id(), new HashMap<>()).remove(item));
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private void publish(AlarmEvent event, int waiting) {
        Condition condition = Condition.of(event);
        int alarm = event.alarm().id();
        State before = states.get(alarm);
        Stream<ByteString> earlier =
                before == null || event.kind() == AlarmEvent.Kind.RAISED ? Stream.empty() : before.ids().stream();
        states.put(
                alarm,
                new State(
                        condition,
                        Stream.concat(Stream.of(condition.id()), earlier)
                                .limit(REMEMBERED_IDS)
                                .toList()));
        followers.getOrDefault(alarm, Map.of()).values().forEach(sampler -> sampler.accept(condition));
        if (waiting > MAX_BACKLOG) {
            hasSkipped = true;
            return;
        }
        watches.removeIf(EventWatch::isGone);
        watches.forEach(watch -> watch.offer(condition));
        if (hasSkipped && waiting == 0) {
            hasSkipped = false;
            Event marker = new Event.Marker(NodeIds.RefreshRequiredEventType);
            watches.forEach(watch -> watch.offer(marker));
        }
    }

    private void run(Runnable task) {
        thread.execute(() -> {
            try {
                task.run();
            } catch (RuntimeException | OutOfMemoryError e) {
                hasSkipped = true;
                LOG.error("OPC UA clients may have missed an alarm event", e);
            }
        });
    }
}
