package takt.runtime.image;

import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The last few scans, written by the scan thread and copied out by any number of readers. The writer never waits: a reader
 * that it overtakes notices, and copies a newer scan.
 */
public final class Snapshots {
    /** How many scans a reader may fall behind, less one, before it misses some. */
    public static final int DEPTH = 16;

    private final Snapshot blank;
    private final Snapshot[] ring = new Snapshot[DEPTH];
    private final AtomicLong started = new AtomicLong(-1);
    private final AtomicLong published = new AtomicLong(-1);
    private volatile long stalledAt = -1;
    private long watched;
    private long watchedSinceNs;

    /** Publishes the image as scan 0, so that there is always something to read. */
    public Snapshots(ProcessImage image, long timeMs) {
        blank = image.newSnapshot();
        for (int i = 0; i < DEPTH; i++) {
            ring[i] = image.newSnapshot();
        }
        publish(image, 0, timeMs, 0);
    }

    /** For the scan thread. */
    public void publish(ProcessImage image, long scan, long timeMs, long wallOffsetMs) {
        long sequence = started.incrementAndGet();
        VarHandle.storeStoreFence();
        Snapshot frame = ring[(int) (sequence % DEPTH)];
        image.copyTo(frame);
        frame.scan = scan;
        frame.timeMs = timeMs;
        frame.wallOffsetMs = wallOffsetMs;
        published.set(sequence);
    }

    /** A reader that starts at the newest scan. */
    public SnapshotReader newReader() {
        return new SnapshotReader(
                this, new Snapshot(blank.textIndexes, blank.texts), new Snapshot(blank.textIndexes, blank.texts));
    }

    /** For the watchdog's thread: notices when the scans, once begun, have stood still for longer than the limit. */
    public void watch(long nowNs, long limitNs) {
        long newest = published.get();
        if (newest != watched || ring[(int) (newest % DEPTH)].scan == 0) {
            watched = newest;
            watchedSinceNs = nowNs;
        } else if (nowNs - watchedSinceNs > limitNs) {
            stalledAt = newest;
        }
    }

    long stalledAt() {
        return stalledAt;
    }

    long newest() {
        return published.get();
    }

    /** False if the writer has begun to reuse that frame, so that the copy may be torn. */
    boolean copy(long sequence, Snapshot target) {
        target.copyFrom(ring[(int) (sequence % DEPTH)]);
        VarHandle.acquireFence();
        return started.get() - sequence < DEPTH;
    }
}
