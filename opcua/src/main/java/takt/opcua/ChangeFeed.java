package takt.opcua;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.Threads;
import takt.runtime.image.Snapshot;
import takt.runtime.image.SnapshotReader;
import takt.runtime.image.Snapshots;
import takt.runtime.plant.Tag;

/**
 * Follows the scans on one thread and puts each change into the queues of the items that monitor it. Those queues are
 * bounded and Milo sends them, so that no client can hold this thread up. Its methods are for any thread.
 */
final class ChangeFeed implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ChangeFeed.class);
    private static final long MAX_PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long IDLE_PAUSE_NS = TimeUnit.SECONDS.toNanos(1);
    private static final int REQUESTS_PER_TURN = 1000;

    private final SnapshotReader reader;
    private final long periodNs;
    private final long pauseNs;
    private final Thread thread = Threads.create("takt-opcua-changes", this::follow);
    private final Queue<Runnable> requests = new ConcurrentLinkedQueue<>();
    private volatile boolean closed;

    // These belong to the feed's thread.
    private final Map<DataItem, Watch> watches = new LinkedHashMap<>();
    private @Nullable WatchTable table;
    /** When this thread first saw the present scan, by {@link System#nanoTime}. */
    private long seenNs = System.nanoTime();

    ChangeFeed(SnapshotReader reader, Duration scanPeriod) {
        this.reader = reader;
        periodNs = scanPeriod.toNanos();
        pauseNs = Math.min(MAX_PAUSE_NS, periodNs / 2);
    }

    void start() {
        thread.start();
    }

    /** Gives the item the tag's present value, and then its changes at the item's present sampling interval. */
    void watch(DataItem item, Tag tag, boolean followsTime) {
        request(() -> {
            Watch watch = new Watch(item, tag, followsTime, periodNs);
            watches.put(item, watch);
            watch.begin(reader.current(), scanNs(), DateTime.now());
        });
    }

    void forget(DataItem item) {
        request(() -> watches.remove(item));
    }

    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
    }

    private void request(Runnable request) {
        requests.add(request);
        LockSupport.unpark(thread);
    }

    private void follow() {
        String loggedFailure = "";
        while (!closed) {
            try {
                catchUp();
                serveRequests();
            } catch (RuntimeException | OutOfMemoryError e) {
                // Were this thread to end, clients would go on showing their last values as good.
                watches.values().forEach(Watch::markChanged);
                table = null;
                if (!e.toString().equals(loggedFailure)) {
                    loggedFailure = e.toString();
                    LOG.error("OPC UA subscriptions may have missed a change", e);
                }
            }
            pause();
        }
    }

    /** Takes only so many, so that a flood of new items does not make those already there miss a scan. */
    private void serveRequests() {
        for (int served = 0; served < REQUESTS_PER_TURN && !requests.isEmpty(); served++) {
            table = null;
            requests.remove().run();
        }
    }

    private void pause() {
        if (requests.isEmpty()) {
            LockSupport.parkNanos(watches.isEmpty() ? IDLE_PAUSE_NS : pauseNs);
        }
    }

    private void catchUp() {
        if (watches.isEmpty()) {
            reader.latest();
            reader.markStaleIfStalled();
            seenNs = System.nanoTime();
            return;
        }
        if (table == null) {
            table = new WatchTable(watches.values());
        }
        // Bounded, so that requests get their turn even if the scans come faster than they can be compared.
        for (int scans = 0; scans < Snapshots.DEPTH && reader.next(); scans++) {
            seenNs = System.nanoTime();
            table.offerDue(reader.previous(), scanNs() - 1);
            table.offerChanges(reader.current(), reader.previous(), scanNs());
        }
        if (reader.markStaleIfStalled()) {
            table.offerChanges(reader.current(), reader.previous(), scanNs());
        }
        table.offerDue(reader.current(), scanNs() + System.nanoTime() - seenNs);
    }

    /** The present scan's time on the controller's timeline, which setting the clock does not move. */
    private long scanNs() {
        Snapshot scan = reader.current();
        return TimeUnit.MILLISECONDS.toNanos(scan.time().toEpochMilli() - scan.wallOffsetMs());
    }
}
