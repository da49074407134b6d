package takt.drivers.profibus;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import takt.runtime.driver.CommandRequest;
import takt.runtime.plant.CommandSpec;
import takt.runtime.plant.Outcome;

/**
 * The commands of one connection that are rising edges. A bit rises once, after the slave has acknowledged it as low, and
 * is held for its length from the acknowledge. A new connection has new pulses, so a restart makes no edge.
 */
final class Pulses {
    /** How long a bit stays low between two pulses, unless they are shorter. */
    private static final long REST_NS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final class Job {
        final CommandRequest request;
        final DeviceMap.Action action;
        final DeviceMap.Pulse pulse;
        long fallNs;
        int acknowledgesOwed;

        Job(CommandRequest request, DeviceMap.Action action) {
            this.request = request;
            this.action = action;
            pulse = Objects.requireNonNull(action.pulse());
        }

        boolean losesTo(CommandSpec other) {
            return other.winsOver().contains(action.spec().name());
        }
    }

    private final Values values;
    private final List<DeviceMap.Pulse> all;
    private final List<Job> waiting = new ArrayList<>();
    private final List<Job> held = new ArrayList<>();
    /** Since when the slave has had each bit low, as far as it has acknowledged. */
    private final Map<Integer, Long> lowSinceNs = new HashMap<>();

    /** Commands whose acknowledges may have been the late replies to earlier frames. */
    private final List<Job> doubted = new ArrayList<>();

    private @Nullable Job rising;
    private boolean risingWasOverruled;
    private boolean mustFall;

    Pulses(Values values, DeviceMap map) {
        this.values = values;
        all = map.pulses();
    }

    void add(CommandRequest request, DeviceMap.Action action) {
        Job added = new Job(request, action);
        Stream.concat(waiting.stream(), Stream.ofNullable(rising))
                .filter(job -> job.request.result() == null && added.losesTo(job.action.spec()))
                .forEach(job -> request.withdraw(overruled(job.action.spec())));
        waiting.add(added);
    }

    /** Ends the commands that this one wins over, and lets their bits fall. */
    void yieldTo(CommandSpec winner) {
        waiting.stream().filter(job -> job.losesTo(winner)).forEach(job -> job.request.withdraw(overruled(winner)));
        mustFall |= held.removeIf(job -> job.losesTo(winner));
        risingWasOverruled |= rising != null && rising.losesTo(winner);
    }

    void advance(long nowNs) {
        if (isBusy()) {
            waiting.forEach(job -> job.request.expireIfLate(nowNs));
            waiting.removeIf(job -> job.request.result() != null);
            mustFall |= held.removeIf(job -> nowNs - job.fallNs >= 0);
        }
    }

    /** Whether the slave has to be out of Clear and of SYNC. */
    boolean isBusy() {
        return !waiting.isEmpty() || !doubted.isEmpty() || isHigh();
    }

    /** Whether the slave may have a bit high. */
    boolean isHigh() {
        return !held.isEmpty() || mustFall;
    }

    boolean wantsExchange(long nowNs) {
        return mustFall || !doubted.isEmpty() || next(nowNs) != null;
    }

    /**
     * Adds the bits to levels that go out right now, and claims the command of a new one.
     *
     * @param mayRise false while the slave would not act on an edge at once
     */
    Bytes apply(Bytes levels, boolean mayRise, long nowNs) {
        Job job = mayRise ? next(nowNs) : null;
        if (job != null) {
            waiting.remove(job);
            String unmet = values.unmet(job.action.requires());
            if (unmet != null) {
                job.request.withdraw(Outcome.FAILED.because(unmet));
            } else if (job.request.claim()) {
                rising = job;
                risingWasOverruled = false;
            }
        }
        Bytes outputs = rising == null ? levels : levels.withBit(rising.pulse.bit(), true);
        for (Job high : held) {
            outputs = outputs.withBit(high.pulse.bit(), true);
        }
        return outputs;
    }

    boolean isRising() {
        return rising != null;
    }

    /** Whether the frame with a new edge may be sent once more. */
    boolean mayRepeat() {
        return rising == null || !(risingWasOverruled || rising.request.isLate());
    }

    /**
     * Returns the command whose edge these outputs carried, if any.
     *
     * @param heldForClock whether a bit that no command holds is meant to be high
     * @param acknowledgesNeeded how many, this one included, confirm an edge
     */
    DeviceMap.@Nullable Action acknowledged(Bytes outputs, boolean heldForClock, int acknowledgesNeeded, long nowNs) {
        DeviceMap.Action acted = rising == null ? null : rising.action;
        if (rising != null) {
            rising.acknowledgesOwed = acknowledgesNeeded;
            doubted.add(rising);
            rising.fallNs =
                    nowNs + (risingWasOverruled ? 0 : rising.pulse.length().toNanos());
            held.add(rising);
            rising = null;
        }
        doubted.removeIf(job -> settle(job, outputs));
        mustFall = false;
        for (DeviceMap.Pulse pulse : all) {
            if (outputs.hasBit(pulse.bit())) {
                lowSinceNs.remove(pulse.bit());
                mustFall |= !heldForClock && held.stream().noneMatch(job -> job.pulse.equals(pulse));
            } else {
                lowSinceNs.putIfAbsent(pulse.bit(), nowNs);
            }
        }
        return acted;
    }

    /** The frame was not acknowledged. Its edge is not tried again. */
    void missed(Outcome.Result result) {
        doubted.forEach(job -> job.request.finish(Outcome.UNCONFIRMED.because(result.reason())));
        doubted.clear();
        if (rising != null) {
            rising.request.finish(result);
            lowSinceNs.remove(rising.pulse.bit());
            rising = null;
            mustFall = true;
        }
    }

    /** Ends every command, and lets every bit fall. */
    void abandon(String reason) {
        missed(Outcome.UNCONFIRMED.because(reason));
        waiting.forEach(job -> job.request.withdraw(Outcome.FAILED.because(reason)));
        waiting.clear();
        mustFall |= !held.isEmpty();
        held.clear();
    }

    /** Pulses go one after another, except that one which wins over others waits only for those that win over it. */
    private @Nullable Job next(long nowNs) {
        for (int i = 0; i < waiting.size(); i++) {
            Job job = waiting.get(i);
            Long lowNs = lowSinceNs.get(job.pulse.bit());
            boolean inTurn = job.action.spec().winsOver().isEmpty()
                    ? i == 0 && !isHigh()
                    : held.stream().noneMatch(other -> job.losesTo(other.action.spec()));
            if (inTurn
                    && lowNs != null
                    && nowNs - lowNs >= Math.min(REST_NS, job.pulse.length().toNanos())
                    && !values.isUndecided(job.action.requires())) {
                return job;
            }
        }
        return null;
    }

    /** Counts one acknowledge, and returns whether that has ended the command. */
    private static boolean settle(Job job, Bytes outputs) {
        if (!outputs.hasBit(job.pulse.bit())) {
            job.request.finish(Outcome.UNCONFIRMED.because("its acknowledge may have been that of an earlier frame"));
            return true;
        }
        if (--job.acknowledgesOwed == 0) {
            job.request.finish(Outcome.Result.OK);
        }
        return job.acknowledgesOwed == 0;
    }

    private static Outcome.Result overruled(CommandSpec winner) {
        return Outcome.DROPPED.because(winner.name() + " wins over it");
    }
}
