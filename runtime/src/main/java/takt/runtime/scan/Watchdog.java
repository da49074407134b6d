package takt.runtime.scan;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import takt.runtime.Clock;
import takt.runtime.file.Scalars;

/**
 * Ends programs that run too long or fill the heap. The scan thread arms it around the programs; another thread checks it.
 * A scan either disarms it or is tripped by it, never both, so a scan that came too late cannot commit.
 */
final class Watchdog {
    static final Duration CANCEL_LIMIT = Duration.ofSeconds(5);
    static final long IDLE = 0;

    private static final String OUT_OF_MEMORY = "memory is running out; the programs keep more and more data";
    private static final long TRIPPED = -1;

    private final Clock clock;
    private final Memory memory;
    private final Runnable onTrip;
    private final AtomicLong watchedScan = new AtomicLong(IDLE);
    private volatile long armedNs;
    private volatile Duration budget = Duration.ZERO;
    private volatile boolean heapWasFull;
    private volatile long trippedNs;
    private String cause = "";

    interface Memory {
        /** @param scan the number of the scan whose programs are running, or {@link #IDLE} */
        boolean isRunningOut(long scan);
    }

    /** @param onTrip runs on the checking thread, while the scan thread is certain not to get past {@link #disarm} */
    Watchdog(Clock clock, Memory memory, Runnable onTrip) {
        this.clock = clock;
        this.memory = memory;
        this.onTrip = onTrip;
    }

    void arm(long scanNumber, Duration allowed) {
        budget = allowed;
        armedNs = clock.monotonicNs();
        watchedScan.set(scanNumber);
    }

    long sinceArmedNs() {
        return clock.monotonicNs() - armedNs;
    }

    /** Null if the scan may commit, else why not. */
    @Nullable
    String disarm(long scanNumber) {
        if (!watchedScan.compareAndSet(scanNumber, IDLE)) {
            synchronized (this) {
                watchedScan.set(IDLE);
                return cause;
            }
        }
        // A slow leak fills the heap while the programs are at rest for most of the time.
        return heapWasFull ? OUT_OF_MEMORY : null;
    }

    /** Forgets a full heap, once the programs that filled it are gone. */
    void clear() {
        heapWasFull = false;
    }

    /** False if a tripped scan has still not ended after {@link #CANCEL_LIMIT}. */
    boolean check(boolean running) {
        tripIfLate();
        long scan = watchedScan.get();
        if (running && !heapWasFull && scan != TRIPPED && memory.isRunningOut(scan)) {
            heapWasFull = true;
            trip(watchedScan.get(), OUT_OF_MEMORY);
        }
        return watchedScan.get() != TRIPPED || clock.monotonicNs() - trippedNs < CANCEL_LIMIT.toNanos();
    }

    /** Trips it now, if the programs are running. */
    void trip(String why) {
        trip(watchedScan.get(), why);
    }

    private void tripIfLate() {
        long scan = watchedScan.get();
        Duration allowed = budget;
        if (scan > IDLE && sinceArmedNs() > allowed.toNanos()) {
            trip(scan, "the watchdog expired: the programs ran for more than " + Scalars.format(allowed));
        }
    }

    private synchronized void trip(long scan, String why) {
        if (scan > IDLE && watchedScan.get() == scan) {
            trippedNs = clock.monotonicNs();
            if (watchedScan.compareAndSet(scan, TRIPPED)) {
                cause = why;
                onTrip.run();
            }
        }
    }
}
