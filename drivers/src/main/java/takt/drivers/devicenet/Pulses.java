package takt.drivers.devicenet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import takt.runtime.driver.CommandRequest;
import takt.runtime.file.Scalars;
import takt.runtime.plant.CommandSpec;
import takt.runtime.plant.Outcome;

/**
 * The commands of one I/O connection that are rising edges. A bit rises only after the device has acknowledged it as low for
 * a pulse's length. Unless the command is harmless, exactly one message has it high, and the polls pause while the device
 * holds it: no loss or reordering can then make a second edge. A new connection has new pulses, so a reconnect makes none.
 */
final class Pulses {
    /** After idle polls, a device gets this long to take up its levels before a command is refused for its state. */
    private static final long SETTLE_NS = TimeUnit.MILLISECONDS.toNanos(250);

    /** For so many packet periods, an answer that is missing may still come. No more can be missed in a row. */
    private static final int PERIODS_OF_DOUBT = 4;

    private enum Phase {
        WAITING,
        /** Sent, and not acknowledged yet. */
        RISING,
        HIGH,
        /** Low again. It may still wait to be confirmed. */
        OVER
    }

    private static final class Job {
        final CommandRequest request;
        final DeviceMap.Action action;
        final DeviceMap.Pulse pulse;
        final CommandSpec spec;
        Phase phase = Phase.WAITING;
        /** Until it counts as acknowledged. Each answer that was missing at its edge can pass for one. */
        int answersOwed = 1;

        long sentNs;
        long acknowledgedNs;

        Job(CommandRequest request, DeviceMap.Action action) {
            this.request = request;
            this.action = action;
            pulse = Objects.requireNonNull(action.pulse());
            spec = action.command().spec();
        }

        boolean isHigh() {
            return phase == Phase.RISING || phase == Phase.HIGH;
        }

        boolean isAcknowledged() {
            return answersOwed <= 0;
        }

        boolean isHarmless() {
            return action.command().harmless();
        }

        boolean winsOver(Job other) {
            return spec.winsOver().contains(other.spec.name());
        }
    }

    private final Values values;
    private final Network network;
    private final long longestPauseNs;
    private final int[] bits;
    private final List<Job> jobs = new ArrayList<>();
    /** Since when the device has had each bit low, as far as it has acknowledged. */
    private final Map<Integer, Long> lowSinceNs = new HashMap<>();

    private boolean mustFall;
    private boolean hasData;
    private long dataSinceNs;
    private long inputsNs;
    private boolean inputsAreFresh;
    private int missing;
    private long missedNs;
    /** The last edge, while no answer has come since. */
    private @Nullable Job unanswered;

    /** @param longestPauseNs the connection's packet rate */
    Pulses(Values values, DeviceMap map, Network network, long longestPauseNs) {
        this.values = values;
        this.network = network;
        this.longestPauseNs = longestPauseNs;
        bits = map.actions().stream()
                .map(DeviceMap.Action::pulse)
                .filter(Objects::nonNull)
                .mapToInt(DeviceMap.Pulse::bit)
                .distinct()
                .toArray();
    }

    void add(CommandRequest request, DeviceMap.Action action) {
        Job added = new Job(request, action);
        for (Job job : jobs) {
            if (job.winsOver(added) && job.request.result() == null) {
                request.finish(Outcome.DROPPED.because(job.spec.name() + " wins over it"));
            }
        }
        jobs.add(added);
    }

    /** Ends the commands that this one wins over, and lets their bits fall. */
    void yieldTo(CommandSpec winner) {
        for (Job job : jobs) {
            if (winner.winsOver().contains(job.spec.name())) {
                job.request.withdraw(Outcome.DROPPED.because(winner.name() + " wins over it"));
                job.request.finish(Outcome.UNCONFIRMED.because("it was sent, and " + winner.name() + " followed"));
                lower(job);
            }
        }
    }

    void advance(long nowNs) {
        for (int i = 0; i < jobs.size(); i++) {
            Job job = jobs.get(i);
            if (job.phase == Phase.WAITING) {
                judgeWaiting(job, nowNs);
            } else {
                judgeSent(job, nowNs);
            }
        }
        jobs.removeIf(job -> !job.isHigh() && job.request.result() != null);
        if (unanswered != null && !inputsAreFresh && unanswered.request.isLate()) {
            dropIfStuck();
        }
    }

    /** Whether the device needs output data rather than idle polls. */
    boolean isBusy() {
        return mustFall || !jobs.isEmpty();
    }

    /** Whether a message should go out at once. */
    boolean wantsToSend(long nowNs) {
        return next(nowNs) != null || (mustFall && inputsAreFresh) || (!jobs.isEmpty() && !hasData && inputsAreFresh);
    }

    /** Whether a message would cut a pulse short. */
    boolean isPausing() {
        for (int i = 0; i < jobs.size(); i++) {
            if (jobs.get(i).isHigh() && !jobs.get(i).isHarmless()) {
                return true;
            }
        }
        return false;
    }

    /** Adds the edges to levels that are about to be sent. */
    byte[] apply(byte[] levels, long nowNs) {
        if (jobs.isEmpty()) {
            return levels;
        }
        Job rising = next(nowNs);
        for (Job job : jobs) {
            if (!job.isHarmless() || (job.phase == Phase.RISING && job.request.isLate())) {
                lower(job);
            }
        }
        if (rising != null && rising.request.claim()) {
            rising.phase = Phase.RISING;
            rising.sentNs = nowNs;
            rising.answersOwed = 1 + missingAnswers(nowNs);
            unanswered = rising;
        }
        byte[] data = levels.clone();
        for (Job job : jobs) {
            if (job.isHigh()) {
                data[job.pulse.bit() / Byte.SIZE] |= (byte) (1 << job.pulse.bit() % Byte.SIZE);
                lowSinceNs.remove(job.pulse.bit());
            }
        }
        return data;
    }

    /** @param sent the output data that the device has acknowledged; null for an idle poll */
    void acknowledged(byte @Nullable [] sent, long atNs) {
        unanswered = null;
        if (sent == null) {
            hasData = false;
            lowSinceNs.clear();
            return;
        }
        dataSinceNs = hasData ? dataSinceNs : atNs;
        hasData = true;
        for (int bit : bits) {
            if ((sent[bit / Byte.SIZE] >> bit % Byte.SIZE & 1) == 0) {
                lowSinceNs.putIfAbsent(bit, atNs);
            }
        }
        mustFall = mustFall && hasStrayBit();
        for (Job job : jobs) {
            if (job.phase == Phase.RISING) {
                job.answersOwed--;
                if (job.isAcknowledged() || !job.isHarmless()) {
                    job.phase = Phase.HIGH;
                    job.acknowledgedNs = atNs;
                }
            }
        }
    }

    /** An answer came while none was awaited. */
    void answeredLate() {
        missing = Math.max(0, missing - 1);
        for (Job job : jobs) {
            if (job.phase == Phase.HIGH) {
                job.answersOwed--;
            }
        }
    }

    /** The last message got no answer in time. */
    void missed(long nowNs) {
        missing = Math.min(missingAnswers(nowNs) + 1, PERIODS_OF_DOUBT);
        missedNs = nowNs;
        inputsAreFresh = false;
        jobs.stream()
                .filter(job -> job.phase == Phase.RISING && !job.isHarmless())
                .forEach(this::lower);
    }

    /** The device's state is known as of this time. */
    void sawState(long atNs) {
        inputsAreFresh = true;
        inputsNs = atNs;
    }

    void abandon(String reason) {
        for (Job job : jobs) {
            job.request.withdraw(Outcome.FAILED.because(reason));
            job.request.finish(Outcome.UNCONFIRMED.because(reason));
        }
        jobs.clear();
        dropIfStuck();
    }

    private int missingAnswers(long nowNs) {
        return nowNs - missedNs < PERIODS_OF_DOUBT * longestPauseNs ? missing : 0;
    }

    private void judgeWaiting(Job job, long nowNs) {
        job.request.expireIfLate(nowNs);
        if (isNextInTurn(job) && inputsAreFresh && hasData && nowNs - dataSinceNs >= SETTLE_NS) {
            String unmet = values.unmet(job.action.requires());
            if (unmet != null) {
                job.request.finish(Outcome.FAILED.because(unmet));
            }
        }
    }

    private void judgeSent(Job job, long nowNs) {
        long lengthNs = job.pulse.length().toNanos();
        long holdNs = job.isHarmless() ? lengthNs : Math.min(lengthNs, longestPauseNs);
        if (job.phase == Phase.HIGH ? nowNs - job.acknowledgedNs >= holdNs : job.request.isLate()) {
            lower(job);
        }
        if (job.request.result() != null) {
            return;
        }
        // A harmless command is repeated until acknowledged. For another, the state can stand in for a lost answer.
        boolean mayConfirm = job.isAcknowledged()
                || (!job.isHarmless() && !job.pulse.confirm().isEmpty() && inputsNs - job.sentNs > 0);
        String unmet = values.unmet(job.pulse.confirm());
        if (mayConfirm && unmet == null) {
            job.request.finish(Outcome.Result.OK);
        } else if (job.phase == Phase.OVER
                && !job.isAcknowledged()
                && (job.isHarmless() || job.pulse.confirm().isEmpty())) {
            job.request.finish(Outcome.UNCONFIRMED.because("the device did not answer it"));
        } else if (job.phase == Phase.OVER
                && nowNs - job.sentNs >= job.pulse.within().toNanos()) {
            job.request.finish(Outcome.UNCONFIRMED.because(
                    job.isAcknowledged()
                            ? "after " + Scalars.format(job.pulse.within()) + ", " + unmet
                            : "the device did not answer it"));
        }
    }

    /** The job whose bit may rise now. */
    private @Nullable Job next(long nowNs) {
        for (int i = 0; i < jobs.size(); i++) {
            Job job = jobs.get(i);
            Long lowNs = lowSinceNs.get(job.pulse.bit());
            if (job.phase == Phase.WAITING
                    && job.request.result() == null
                    && lowNs != null
                    && nowNs - lowNs >= job.pulse.length().toNanos()
                    && isNextInTurn(job)
                    && (job.action.requires().isEmpty()
                            || (inputsAreFresh && values.unmet(job.action.requires()) == null))) {
                return job;
            }
        }
        return null;
    }

    /** Pulses go one after another, except that one which wins over others waits for none. */
    private boolean isNextInTurn(Job job) {
        if (!job.spec.winsOver().isEmpty()) {
            return true;
        }
        boolean earlier = true;
        for (Job other : jobs) {
            earlier &= !other.equals(job);
            if (other.isHigh() || (earlier && other.phase == Phase.WAITING && other.request.result() == null)) {
                return false;
            }
        }
        return true;
    }

    private void lower(Job job) {
        if (job.isHigh()) {
            job.phase = Phase.OVER;
            mustFall = true;
        }
    }

    /** Whether the device may have a bit high that no command holds. */
    private boolean hasStrayBit() {
        for (int bit : bits) {
            if (!lowSinceNs.containsKey(bit)
                    && jobs.stream().noneMatch(job -> job.isHigh() && job.pulse.bit() == bit)) {
                return true;
            }
        }
        return false;
    }

    private void dropIfStuck() {
        if (unanswered != null) {
            network.dropIfStuck(unanswered.sentNs);
            unanswered = null;
        }
    }
}
