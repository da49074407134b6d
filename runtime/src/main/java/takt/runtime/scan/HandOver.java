package takt.runtime.scan;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import takt.runtime.file.Scalars;
import takt.runtime.plant.ScanSettings;
import takt.runtime.script.ScriptHost;

/**
 * Carries the running programs' state into new ones without holding up a scan. The state is saved after a scan, and restored
 * in the background. If the next scan starts first, the old programs run it, and the hand-over is undone and tried again.
 */
final class HandOver {
    /** After so many, the scan waits for it. */
    private static final int TRIES = 20;

    private static final int WARM_UPS = 3;
    private static final long NO_SCAN = -1;

    private final ScriptHost next;
    private final String declaredState;
    private final Scan scan;
    private final ScanSettings settings;
    private final Environment environment;
    private CompletableFuture<List<String>> restoring = CompletableFuture.completedFuture(List.of());
    private long restoredScan = NO_SCAN;
    private int triesLeft = TRIES;

    /** Not for the scan thread: it warms the new programs up for state like this, and leaves them as they were. */
    HandOver(ScriptHost next, String likelyState, Scan scan, ScanSettings settings, Environment environment)
            throws ScriptHost.StateException {
        this.next = next;
        this.scan = scan;
        this.settings = settings;
        this.environment = environment;
        declaredState = next.save(false);
        for (int turn = 0; turn < WARM_UPS; turn++) {
            next.restore(likelyState, false);
            next.restore(declaredState, false);
            next.save(false);
        }
    }

    /** At once, on the scan thread. Returns what did not carry over. */
    static List<String> carry(Scan scan, ScriptHost next) throws ScriptHost.StateException {
        String state = scan.logic.ask(scan.time, host -> host.save(false));
        // The watchdog cancels whichever programs are in place.
        ScriptHost old = scan.logic.swap(next);
        try {
            return scan.logic.ask(scan.time, host -> host.restore(state, false));
        } finally {
            scan.logic.swap(old);
        }
    }

    /** After each scan. */
    void advance() throws ScriptHost.StateException {
        if (!restoring.isDone()) {
            return;
        }
        if (restoring.isCompletedExceptionally()) {
            throw failure();
        }
        if (restoredScan != NO_SCAN) {
            restoredScan = NO_SCAN;
            restoreInBackground(declaredState);
            return;
        }
        restoredScan = scan.time.scanNumber;
        if (triesLeft-- <= 0) {
            restoring = CompletableFuture.completedFuture(carry(scan, next));
            return;
        }
        long startNs = environment.clock().monotonicNs();
        restoreInBackground(scan.logic.ask(scan.time, host -> host.save(false)));
        if (environment.clock().monotonicNs() - startNs > settings.period().toNanos()) {
            // So much state costs a slot in each try.
            triesLeft -= TRIES / 2;
        }
    }

    /** At the start of a scan: whether the new programs have the state that the last scan left. */
    boolean isComplete() {
        return restoredScan == scan.time.scanNumber - 1 && restoring.isDone() && !restoring.isCompletedExceptionally();
    }

    /** What did not carry over, once it is complete. */
    List<String> notes() {
        return restoring.join();
    }

    private void restoreInBackground(String state) {
        restoring = CompletableFuture.supplyAsync(
                        () -> {
                            try {
                                return next.restore(state, false);
                            } catch (ScriptHost.StateException e) {
                                throw new CompletionException(e);
                            }
                        },
                        environment.background())
                .orTimeout(settings.firstWatchdog().toMillis(), TimeUnit.MILLISECONDS);
    }

    private ScriptHost.StateException failure() {
        Throwable cause = restoring.handle((notes, thrown) -> thrown.getCause()).join();
        return new ScriptHost.StateException(
                cause != null
                        ? String.valueOf(cause.getMessage())
                        : "the state was not carried over within " + Scalars.format(settings.firstWatchdog()));
    }
}
