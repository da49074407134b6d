package takt.drivers.devicenet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import takt.drivers.can.CanFrame;
import takt.runtime.file.Scalars;

/** One life of a slave's I/O connection. One output message is under way at a time. For the bus thread. */
final class IoConnection {
    /** Each end gives up after this many packet periods of silence. */
    private static final int PERIODS_TO_TIMEOUT = 4;
    /** How long output data goes on after its last reason: for the device to act on it, and for onStop commands to come. */
    private static final long LINGER_NS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final byte[] IDLE = {};

    final Pulses pulses;

    private final Network network;
    private final Values values;
    private final int address;
    private final Layout layout;
    private final boolean polled;
    private final Duration rate;
    private final long periodNs;
    private final long answerWaitNs;
    private final Levels levels;
    private final InputReceiver receiver;
    private final List<Input> inputs = new ArrayList<>();

    private byte @Nullable [] lastInputs;
    private @Nullable Sent sent;
    private boolean awaited;
    private boolean idleAcknowledged;
    private boolean wantsData;
    private boolean cycleOpen;
    private long cycleNs;
    private long dataNeededNs;
    private long inputsNs;
    private long acknowledgedNs;

    private record Input(int index, int offset) {}

    /** Both are null for an idle poll. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
    private record Sent(byte @Nullable [] levels, byte @Nullable [] data, long atNs) {}

    /**
     * @param rate the packet rate that the slave has taken
     * @param sync whether the scan asks for each poll
     */
    IoConnection(Network network, Values values, DevicePlan plan, Duration rate, boolean sync) {
        this.network = network;
        this.values = values;
        this.rate = rate;
        address = plan.address();
        layout = plan.layout();
        polled = layout.connection() == Layout.Kind.POLLED;
        long askedRateNs = plan.timing().packetRate().toNanos();
        periodNs = polled && !sync ? Math.min(plan.timing().fastPoll().toNanos(), askedRateNs) : askedRateNs;
        answerWaitNs = Math.min(network.settings.timeout().toNanos(), askedRateNs);
        levels = new Levels(values, plan);
        pulses = new Pulses(values, plan.map(), network, askedRateNs);
        receiver = new InputReceiver(
                layout.input().size(),
                polled ? Long.MAX_VALUE : Math.min(InputReceiver.LONGEST_GAP_NS, askedRateNs / 2),
                values::countError);
        List<DeviceMap.Point> points = plan.map().points();
        for (int i = 0; i < points.size(); i++) {
            if (points.get(i).place() instanceof Place.Input input) {
                inputs.add(new Input(i, input.offset()));
            }
        }
        inputsNs = network.nowNs();
        acknowledgedNs = inputsNs;
    }

    private boolean hasInputs() {
        return lastInputs != null;
    }

    void receive(CanFrame frame, long atNs) {
        boolean answer = frame.id() == Ids.group1(Ids.POLL_RESPONSE, address);
        if (answer && !polled) {
            acknowledge(atNs);
        } else if (polled ? answer : frame.id() == Ids.group1(Ids.UNASKED_INPUTS, address)) {
            byte[] data = receiver.take(frame, atNs);
            if (polled && receiver.hasEnded()) {
                acknowledge(atNs);
            }
            if (data != null) {
                takeInputs(data, atNs);
            }
        }
    }

    void disturb() {
        receiver.distrust();
    }

    /** Returns why the connection has ended, or null while it lasts. */
    @Nullable
    String advance(long nowNs, boolean running) {
        long limitNs = PERIODS_TO_TIMEOUT * rate.toNanos();
        if (nowNs - inputsNs > limitNs || (sendsOutputs() && nowNs - acknowledgedNs > limitNs)) {
            return "its I/O connection timed out after " + Scalars.format(rate.multipliedBy(PERIODS_TO_TIMEOUT))
                    + ". Check its power and the wiring, or raise 'packetRate'";
        }
        if (awaited && sent != null && nowNs - sent.atNs >= answerWaitNs) {
            awaited = false;
            cycleOpen = false;
            values.countTimeout("no answer to its I/O data within " + Scalars.format(Duration.ofNanos(answerWaitNs)));
            if (polled) {
                receiver.distrust();
            }
            pulses.missed(nowNs);
        }
        levels.refresh();
        pulses.advance(nowNs);
        boolean needed = running || !layout.idle() || pulses.isBusy() || levels.isOwed();
        dataNeededNs = needed ? nowNs : dataNeededNs;
        wantsData = needed || (wantsData && nowNs - dataNeededNs < LINGER_NS);
        return null;
    }

    boolean isUrgent(long nowNs) {
        return !awaited && pulses.wantsToSend(nowNs);
    }

    /** How long until its next message is due; 0 or less if it is. */
    long waitNs(long nowNs) {
        if (awaited || !sendsOutputs() || pulses.isPausing()) {
            return Long.MAX_VALUE;
        }
        if (sent == null || cycleOpen || !Arrays.equals(sent.levels, wantsData ? levels.image() : null)) {
            return 0;
        }
        // Unanswered outputs are sent again at once.
        return acknowledgedNs - sent.atNs < 0 ? 0 : sent.atNs + periodNs - nowNs;
    }

    void send(long nowNs) {
        byte[] image = wantsData ? levels.image() : null;
        byte[] data = image == null ? null : pulses.apply(image, nowNs);
        sent = new Sent(image, data, nowNs);
        awaited = true;
        idleAcknowledged = false;
        values.port.countRequest();
        network.polls.enter(address, nowNs);
        Fragments.ofIo(Ids.group2(Ids.POLL, address), data == null ? IDLE : data)
                .forEach(network::send);
    }

    /** Asks for inputs that are newer than this time. A device that sends by itself always has its newest here. */
    void beginCycle(long nowNs) {
        cycleOpen = polled;
        cycleNs = nowNs;
    }

    boolean isCycleOpen() {
        return cycleOpen && !pulses.isPausing();
    }

    /** Whether the device has all that it is owed outside run, down to the idle poll. */
    boolean isAtRest() {
        boolean told = idleAcknowledged || !layout.idle() || !sendsOutputs();
        return told && !pulses.isBusy() && !levels.isOwed();
    }

    private void acknowledge(long atNs) {
        if (!awaited) {
            pulses.answeredLate();
        }
        if (sent == null || atNs - sent.atNs < 0 || acknowledgedNs - sent.atNs > 0) {
            return;
        }
        awaited = false;
        acknowledgedNs = Math.max(atNs - sent.atNs, 1) + sent.atNs;
        cycleOpen &= sent.atNs - cycleNs < 0;
        idleAcknowledged = sent.data == null;
        network.polls.leave(address);
        pulses.acknowledged(sent.data, atNs);
        if (!polled && hasInputs()) {
            // The device would have sent a change, so what it sent last still stands.
            pulses.sawState(inputsNs);
        }
        levels.show(sent.levels, atNs);
    }

    private void takeInputs(byte[] data, long atNs) {
        if (!polled) {
            network.send(CanFrame.of(Ids.group2(Ids.INPUTS_ACKNOWLEDGE, address), IDLE));
        }
        boolean same = Arrays.equals(data, lastInputs);
        for (Input input : inputs) {
            if (same) {
                values.renew(input.index, data, input.offset, atNs);
            } else {
                values.decode(input.index, data, input.offset, atNs);
            }
        }
        if (lastInputs == null) {
            values.setOnline();
        }
        lastInputs = data;
        inputsNs = atNs;
        pulses.sawState(atNs);
        if (sent == null || sent.data == null) {
            levels.follow();
        }
    }

    private boolean sendsOutputs() {
        return polled || layout.output().size() > 0;
    }
}
