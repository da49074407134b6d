package takt.runtime.scan;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.plant.ScanSettings;
import takt.runtime.recording.Event;
import takt.runtime.recording.Journal;
import takt.runtime.script.ScriptException;
import takt.runtime.script.ScriptFault;
import takt.runtime.script.ScriptHost;
import takt.runtime.script.ScriptLoader;
import takt.runtime.script.Sources;

/** The programs under their watchdog. Whatever is slow, such as loading and cancelling them, happens off the scan thread. */
final class Logic {
    private static final Logger LOG = LoggerFactory.getLogger(Logic.class);

    private final ScriptLoader loader;
    private final ScanSettings settings;
    private final Executor background;
    private final Journal journal;
    private final Watchdog watchdog;
    private final Budget budget;
    private volatile ScriptHost host;
    private volatile String retainedState;
    private boolean tripped;
    private @Nullable String comingFault;

    /** @param retainedState as JSON; empty if there is none */
    record Start(Sources sources, long wallMs, String retainedState, ScanSettings settings) {}

    interface Question<T> {
        T ask(ScriptHost host) throws ScriptHost.StateException;
    }

    /** @param safeState runs on the watchdog's thread before the script is cancelled, which can take a while */
    Logic(ScriptLoader loader, Start start, Environment environment, Runnable safeState) throws ScriptException {
        this.loader = loader;
        settings = start.settings();
        budget = new Budget(settings);
        background = environment.background();
        journal = environment.journal();
        retainedState = start.retainedState();
        host = load(start.sources(), start.wallMs(), retainedState);
        watchdog = new Watchdog(environment.clock(), environment.memory(), () -> {
            safeState.run();
            discard(host);
        });
    }

    Watchdog watchdog() {
        return watchdog;
    }

    ScriptHost host() {
        return host;
    }

    /** As it was last taken. Programs that are loaded after a fault start from it. */
    String retainedState() {
        return retainedState;
    }

    void setRetainedState(String json) {
        retainedState = json;
    }

    /** Fresh programs with this retained state, as far as they can take it. For any thread. */
    ScriptHost load(Sources sources, long wallMs, String retained) throws ScriptException {
        ScriptHost loaded = loader.load(sources, wallMs);
        if (retained.isEmpty()) {
            return loaded;
        }
        try {
            loaded.restore(retained, true).forEach(note -> LOG.warn("retained: {}", note));
            return loaded;
        } catch (ScriptHost.StateException e) {
            LOG.error("the programs start without their retained state: {}", e.getMessage());
            loaded.close();
            return loader.load(sources, wallMs);
        }
    }

    /** Null if the scan may commit, else the fault in words. After a fault these programs are gone. */
    @Nullable
    String run(ScanTime time) {
        String fault = comingFault;
        comingFault = null;
        tripped = fault != null;
        if (fault == null) {
            fault = runWatched(time);
        }
        if (fault != null) {
            discard(host);
            if (tripped) {
                journal.event(new Event.Tripped(fault));
            }
        }
        return fault;
    }

    /** Whether the last fault was the watchdog's, which may have applied the safe state already. */
    boolean hasTripped() {
        return tripped;
    }

    /** Makes the next run end in this fault, without running the programs. */
    void failNextRun(String fault) {
        comingFault = fault;
    }

    /** Asks about the programs' state. That can run a user's code, so the watchdog is on. */
    <T> T ask(ScanTime time, Question<T> question) throws ScriptHost.StateException {
        long ticket = Math.max(1, time.scanNumber);
        watchdog.arm(ticket, settings.firstWatchdog());
        try {
            return question.ask(host);
        } finally {
            String stopped = watchdog.disarm(ticket);
            if (stopped != null) {
                failNextRun(stopped + " (while their state was read, scan " + time.scanNumber + ")");
            }
        }
    }

    /** Returns the programs that it replaces, which are left as they are. */
    ScriptHost swap(ScriptHost next) {
        ScriptHost previous = host;
        host = next;
        budget.restart();
        return previous;
    }

    /** Forgets what the watchdog had against programs that are gone. */
    void forgive() {
        comingFault = null;
        watchdog.clear();
    }

    void discard(ScriptHost unwanted) {
        background.execute(unwanted::close);
    }

    private @Nullable String runWatched(ScanTime time) {
        watchdog.arm(time.scanNumber, budget.next());
        ScriptFault error = host.scan(time.nowMs, time.nowMs + time.wallOffsetMs, time.runMs);
        String stopped = watchdog.disarm(time.scanNumber);
        budget.took(watchdog.sinceArmedNs());
        if (error == null && stopped == null) {
            return null;
        }
        tripped = stopped != null || (error != null && error.isOutOfResources());
        if (error == null) {
            return stopped + " (scan " + time.scanNumber + ")";
        }
        return error.location() + ": " + (stopped != null ? stopped : error.cause()) + " (program " + error.program()
                + ", scan " + time.scanNumber + ")";
    }
}
