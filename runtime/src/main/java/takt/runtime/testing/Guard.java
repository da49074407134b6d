package takt.runtime.testing;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.graalvm.polyglot.Context;
import org.jspecify.annotations.Nullable;
import takt.runtime.Threads;
import takt.runtime.file.Scalars;

/** Watches one test, or the loading of its file, by the real clock: plant time stands still in an endless loop. */
final class Guard implements AutoCloseable {
    private static final long LOOK_MS = 20;
    private static final Duration MAX_STANDSTILL = Duration.ofSeconds(10);

    private final ScheduledExecutorService looks =
            Executors.newSingleThreadScheduledExecutor(Threads.named("takt-test-guard"));
    private final Context test;
    private final Duration timeout;
    private final Duration standstill;
    private final long startNs = System.nanoTime();
    private volatile long lastScanNs = startNs;
    private volatile @Nullable Bench scanning;
    private volatile @Nullable String verdict;
    private long scanSeenNs;
    private boolean closed;

    @SuppressWarnings("FutureReturnValueIgnored") // It ends with the executor.
    Guard(Context test, Duration timeout) {
        this.test = test;
        this.timeout = timeout;
        standstill = timeout.compareTo(MAX_STANDSTILL) < 0 ? timeout : MAX_STANDSTILL;
        looks.scheduleWithFixedDelay(this::look, LOOK_MS, LOOK_MS, TimeUnit.MILLISECONDS);
    }

    boolean scan(Bench bench) {
        lastScanNs = System.nanoTime();
        scanning = bench;
        try {
            return bench.scan();
        } finally {
            lastScanNs = System.nanoTime();
            scanning = null;
        }
    }

    /** Why the test's context was closed; null if it is still of use. */
    @Nullable
    String verdict() {
        return verdict;
    }

    @Override
    public synchronized void close() {
        closed = true;
        looks.shutdownNow();
    }

    private synchronized void look() {
        if (closed) {
            return;
        }
        Bench bench = scanning;
        long scanNs = lastScanNs;
        boolean moving = scanNs != scanSeenNs;
        scanSeenNs = scanNs;
        boolean stuck = System.nanoTime() - scanNs > standstill.toNanos();
        if (bench != null && !moving) {
            // A program is the controller's own watchdog's to end, which names the file and the line.
            superviseThroughShortage(bench, stuck);
        } else if (stuck) {
            cancel("the test ran for " + Scalars.format(standstill) + " without a scan. Is there an endless loop?");
        } else if (System.nanoTime() - startNs > timeout.toNanos()) {
            cancel("the test did not end within " + Scalars.format(timeout)
                    + " of real time. If it has no endless loop, raise --timeout.");
        }
    }

    private static void superviseThroughShortage(Bench bench, boolean stuck) {
        try {
            bench.supervise(stuck);
        } catch (OutOfMemoryError e) {
            // The program that took the memory is about to fail, and the guard has to outlive it.
            Thread.onSpinWait();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The test's thread sees the effect.
    private void cancel(String why) {
        if (verdict == null) {
            verdict = why;
            // Closing waits for a scan that is under way, which may need this thread to end it.
            CompletableFuture.runAsync(() -> test.close(true));
        }
    }
}
