package takt.runtime.scan;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.image.Snapshot;
import takt.runtime.plant.Outcome;
import takt.runtime.plant.Plant;
import takt.runtime.plant.SystemCommand;
import takt.runtime.recording.Event;
import takt.runtime.recording.Scripts;
import takt.runtime.script.Rehearsal;
import takt.runtime.script.ScriptException;
import takt.runtime.script.ScriptHost;
import takt.runtime.script.Sources;

/** Resets and online changes, one at a time: programs are loaded in the background, and taken up at a scan boundary. */
final class ProgramChanges {
    private static final Logger LOG = LoggerFactory.getLogger(ProgramChanges.class);

    private final Plant plant;
    private final Scan scan;
    private final Environment environment;
    private final Queue<Inbox.Order> waiting = new ArrayDeque<>();
    private final List<Inbox.Order> served = new ArrayList<>();
    private final List<Runnable> answered = new ArrayList<>();
    /** What a reset loads: the scripts that ran last, or those that were reloaded in fault. */
    private volatile Sources released;

    private @Nullable CompletableFuture<Loaded> loading;
    /** The programs that take over next. */
    private @Nullable Loaded ready;
    /** The old programs, while the new ones are in their first scan. */
    private @Nullable ScriptHost fallback;

    /**
     * @param retainedState what a reset gave them; null for an online change
     * @param handOver null if they need no more state
     */
    private record Loaded(
            ScriptHost host,
            @Nullable String retainedState,
            @Nullable HandOver handOver) {}

    private interface Loading {
        Loaded load() throws ScriptException, ScriptHost.StateException;
    }

    ProgramChanges(Plant plant, Scan scan, Environment environment) {
        this.plant = plant;
        this.scan = scan;
        this.environment = environment;
        released = scan.logic.host().origin().sources();
    }

    /** For any thread. */
    Sources released() {
        return released;
    }

    void request(Inbox.Order order) {
        waiting.add(order);
    }

    /** For a replay, which loads the programs itself, and has the time to carry the state at once. */
    void offer(ScriptHost host, @Nullable String retainedState) {
        Loaded loaded = new Loaded(host, retainedState, null);
        ready = loaded;
        try {
            if (retainedState == null && !scan.modes.isFaulted()) {
                HandOver.carry(scan, host).forEach(note -> LOG.warn("{}", note));
            }
        } catch (ScriptHost.StateException e) {
            turnDown(loaded, e);
        }
    }

    /** After a scan, when its outputs have gone to the buses. */
    void advance() {
        CompletableFuture<Loaded> started = loading;
        if (started == null && ready == null && !waiting.isEmpty()) {
            begin(isReset(waiting.element()));
        } else if (started != null && started.isDone()) {
            loading = null;
            try {
                ready = started.join();
            } catch (CompletionException e) {
                fail(Objects.requireNonNullElse(e.getCause(), e).getMessage());
            }
        }
        Loaded loaded = ready;
        if (loaded != null && loaded.handOver() != null && !scan.modes.isFaulted()) {
            handOver(loaded, loaded.handOver());
        }
    }

    /** At the start of a scan. */
    void takeUp() {
        releaseAnswers();
        Loaded loaded = ready;
        if (loaded == null) {
            return;
        }
        HandOver handOver = loaded.handOver();
        if (handOver != null && !scan.modes.isFaulted()) {
            if (!handOver.isComplete()) {
                return;
            }
            handOver.notes().forEach(note -> LOG.warn("{}", note));
        }
        ready = null;
        takeUp(loaded);
    }

    /** After the programs have run. True if they were new and have failed, and the old ones are back to run in their place. */
    boolean concludeTrial(@Nullable String fault) {
        ScriptHost old = fallback;
        fallback = null;
        if (old == null) {
            return false;
        }
        if (fault == null) {
            scan.logic.discard(old);
            environment.journal().event(new Event.Changed(scripts(scan.logic.host())));
            succeed(scan.logic.host(), "");
            return false;
        }
        scan.logic.swap(old);
        fail(fault);
        if (scan.logic.hasTripped()) {
            scan.logic.discard(old);
        }
        return !scan.logic.hasTripped();
    }

    void abandon() {
        served.addAll(waiting);
        waiting.clear();
        answer(Outcome.DROPPED.because(Inbox.SHUTTING_DOWN));
        releaseAnswers();
        if (ready != null) {
            scan.logic.discard(ready.host());
        }
        if (loading != null) {
            loading = loading.whenComplete((loaded, failure) -> {
                if (loaded != null) {
                    loaded.host().close();
                }
            });
        }
    }

    private void begin(boolean reset) {
        while (!waiting.isEmpty() && isReset(waiting.element()) == reset) {
            served.add(waiting.remove());
        }
        long wallMs = scan.time.nowMs + scan.time.wallOffsetMs;
        if (reset && !scan.modes.isFaulted()) {
            answer(Outcome.Result.OK);
        } else if (reset) {
            String retained = scan.logic.retainedState();
            inBackground(() -> new Loaded(scan.logic.load(released, wallMs, retained), retained, null));
        } else {
            beginReload(wallMs);
        }
    }

    private void beginReload(long wallMs) {
        try {
            String state = scan.modes.isFaulted() ? null : scan.logic.ask(scan.time, host -> host.save(false));
            long nowMs = scan.time.nowMs;
            long runMs = scan.time.runMs;
            inBackground(() -> {
                Sources sources = new Sources();
                Snapshot image = scan.snapshots.newReader().current();
                Optional<String> failure =
                        Rehearsal.run(plant, sources, new Rehearsal.Stage(image, state, nowMs, wallMs, runMs));
                if (failure.isPresent()) {
                    throw new IllegalStateException(failure.get());
                }
                ScriptHost host = scan.logic.load(sources, wallMs, "");
                try {
                    return new Loaded(
                            host,
                            null,
                            state == null ? null : new HandOver(host, state, scan, plant.scan(), environment));
                } catch (ScriptHost.StateException e) {
                    host.close();
                    throw e;
                }
            });
        } catch (ScriptHost.StateException e) {
            fail(e.getMessage());
        }
    }

    private void inBackground(Loading work) {
        loading = CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return work.load();
                    } catch (ScriptException | ScriptHost.StateException e) {
                        throw new CompletionException(e);
                    }
                },
                environment.background());
    }

    private void takeUp(Loaded loaded) {
        ScriptHost next = loaded.host();
        if (loaded.retainedState() != null) {
            scan.logic.swap(next);
            scan.logic.forgive();
            environment.journal().event(new Event.Reset(scripts(next), loaded.retainedState()));
            scan.modes.reset();
            answer(Outcome.Result.OK);
        } else if (scan.modes.isFaulted()) {
            scan.logic.discard(next);
            succeed(next, "the new scripts run after a reset");
        } else {
            fallback = scan.logic.swap(next);
            // Nothing is pending here; this forgets which of the old programs wrote each output.
            scan.outputs.rollBack();
        }
    }

    private void handOver(Loaded loaded, HandOver handOver) {
        try {
            handOver.advance();
        } catch (ScriptHost.StateException e) {
            turnDown(loaded, e);
        }
    }

    private void turnDown(Loaded loaded, ScriptHost.StateException cause) {
        ready = null;
        scan.logic.discard(loaded.host());
        fail(cause.getMessage());
    }

    private void succeed(ScriptHost host, String remark) {
        released = host.origin().sources();
        host.origin().warnings().forEach(warning -> LOG.warn("{}", warning));
        LOG.info("the scripts are reloaded{}", remark.isEmpty() ? "" : "; " + remark);
        scan.statistics.countReload();
        answer(Outcome.DONE.because(remark));
    }

    private void fail(@Nullable String cause) {
        String reason = Objects.requireNonNullElse(cause, "the programs could not be loaded");
        if (!served.isEmpty() && isReset(served.get(0))) {
            LOG.error("the programs could not be loaded again: {}", reason);
        } else {
            LOG.error("the new scripts were turned down, and the old ones stay: {}", reason);
            scan.statistics.noteReloadError(reason);
        }
        answer(Outcome.FAILED.because(reason));
    }

    private void answer(Outcome.Result result) {
        // The tags that tell of it change in the next scan, as inputs of that scan.
        served.forEach(order -> answered.add(() -> scan.replies.hold(order.result(), result)));
        served.clear();
    }

    private void releaseAnswers() {
        if (!answered.isEmpty()) {
            answered.forEach(Runnable::run);
            answered.clear();
        }
    }

    private Scripts scripts(ScriptHost host) {
        return new Scripts(host.origin().sources().texts(plant), host.origin().wallMs());
    }

    private boolean isReset(Inbox.Order order) {
        return order.call().command().id() == plant.command(SystemCommand.RESET).id();
    }
}
