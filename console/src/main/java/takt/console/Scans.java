package takt.console;

import java.time.Duration;
import java.util.function.Function;
import takt.runtime.Clock;
import takt.runtime.image.Snapshot;
import takt.runtime.image.SnapshotReader;
import takt.runtime.scan.OperatorAccess;

/**
 * The newest scan, for all requests. They share one reader, so that the image is copied once a scan at most, however many
 * ask. Safe for any thread.
 */
final class Scans {
    private final SnapshotReader reader;
    private final Clock clock;
    private final Duration stall;
    private long scan;
    private long seenNs;

    Scans(OperatorAccess access, Clock clock) {
        reader = access.newReader();
        this.clock = clock;
        stall = access.plant().scan().stall();
    }

    Duration stall() {
        return stall;
    }

    /** Called each second as well, so that a stall is dated even while no one asks. */
    synchronized boolean isScanning() {
        long newest = reader.latest().scan();
        if (newest != scan) {
            scan = newest;
            seenNs = clock.monotonicNs();
        }
        return scan > 0 && clock.monotonicNs() - seenNs <= stall.toNanos();
    }

    void requireScanning() throws Refusal {
        if (!isScanning()) {
            throw Refusal.unavailable("the controller is not scanning");
        }
    }

    /** The reading must neither wait for a client nor keep the snapshot. */
    synchronized <T> T read(Function<Snapshot, T> reading) throws Refusal {
        requireScanning();
        return reading.apply(reader.current());
    }

    /** For answers that say themselves whether the controller scans. */
    synchronized <T> T readLast(Function<Snapshot, T> reading) {
        return reading.apply(reader.latest());
    }
}
