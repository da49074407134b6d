package takt.bench.soak;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import takt.runtime.Threads;

/** Threads that each do one thing again and again, with seeded chance of their own. */
final class Lanes implements AutoCloseable {
    interface Round {
        void run(Random random) throws Exception;
    }

    private static final long POLL_MS = 20;

    private final long seed;
    private final Findings findings;
    private final List<Thread> threads = new ArrayList<>();
    private final CountDownLatch closed = new CountDownLatch(1);

    Lanes(long seed, Findings findings) {
        this.seed = seed;
        this.findings = findings;
    }

    /** Returns whether the condition came true in time. */
    static boolean await(Duration patience, BooleanSupplier condition) throws InterruptedException {
        long deadlineNs = System.nanoTime() + patience.toNanos();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - deadlineNs > 0) {
                return false;
            }
            TimeUnit.MILLISECONDS.sleep(POLL_MS);
        }
        return true;
    }

    void start(String name, Round round) {
        Thread thread = Threads.create("soak-" + name, () -> repeat(name, round));
        threads.add(thread);
        thread.start();
    }

    /** Returns false, and at once, when the lanes are closed. */
    boolean pause(long ms) throws InterruptedException {
        return !closed.await(ms, TimeUnit.MILLISECONDS);
    }

    /** Lets each finish its round. */
    @Override
    public void close() {
        closed.countDown();
        try {
            for (Thread thread : threads) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void repeat(String name, Round round) {
        Random random = new Random(new Random(seed).nextLong() ^ name.hashCode());
        try {
            while (closed.getCount() > 0) {
                round.run(random);
            }
        } catch (Exception e) {
            findings.add(Findings.Check.HEALTH, "the soak's own lane '" + name + "' has broken down: " + e);
        }
    }
}
