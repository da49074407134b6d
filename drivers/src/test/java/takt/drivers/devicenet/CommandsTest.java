package takt.drivers.devicenet;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.runtime.driver.CommandRequest;
import takt.runtime.plant.Outcome;
import takt.simulator.can.Interceptor;
import takt.simulator.devicenet.NetworkState;
import takt.simulator.srw.SrwRelay;

/** Never late, never twice, and stop wins. */
class CommandsTest extends Rig {
    private static final int STOP = 0;
    private static final int START = 1;

    private final SrwRelay relay = relay();

    @Test
    void aStartIsOneFrameAndEachBitFallsAgain() throws Exception {
        startRelay(DIRECT);
        command("m.start");
        command("m.stop");
        pass(200);

        assertThat(frames(pollWithBit(START))).containsExactly("41D: 12 00");
        assertThat(pollChanges())
                .containsSubsequence("41D: 10 00", "41D: 12 00", "41D: 11 00")
                .endsWith("41D: 10 00");
    }

    @Test
    void aLostStartIsNotRepeated() throws Exception {
        startRelay(DIRECT);
        can.interceptNext(pollWithBit(START), Interceptor.drop());

        assertThat(command("m.start")).isEqualTo("unconfirmed: the device did not answer it");
        assertThat(relay.startEdges()).isZero();
        assertThat(read("m.online")).isEqualTo(true);
    }

    @Test
    void aStartWhoseAnswerIsLostIsConfirmedByTheMotor() throws Exception {
        startRelay(DIRECT);
        can.interceptNext(pollWithBit(START), (frame, wire) -> {
            can.interceptNext(id(INPUTS), Interceptor.drop());
            wire.carry(frame);
        });

        assertThat(command("m.start")).isEqualTo("done");
        assertThat(read("m.comm.timeouts")).isEqualTo(1L);
        assertThat(relay.startEdges()).isEqualTo(1);
    }

    @Test
    void aLostStopIsRepeated() throws Exception {
        startRelay(DIRECT);
        command("m.start");
        can.interceptNext(pollWithBit(STOP), Interceptor.drop());

        assertThat(command("m.stop")).isEqualTo("done");
        assertThat(can.pendingInterceptions()).isZero();
        assertThat(relay.isRunning()).isFalse();
    }

    @Test
    void aStopCancelsAStartThatWaitsAndCutsShortOneThatWasSent() throws Exception {
        startRelay(DIRECT);
        CommandRequest waiting = send("m.start");
        assertThat(command("m.stop")).isEqualTo("done");
        assertThat(waiting.result().outcome()).isEqualTo(Outcome.DROPPED);
        assertThat(relay.startEdges()).isZero();

        pass(300);
        CommandRequest sent = send("m.start");
        until(() -> relay.startEdges() == 1, "the start arrives");
        assertThat(command("m.stop")).isEqualTo("done");
        assertThat(sent.result()).hasToString("unconfirmed: it was sent, and stop followed");
        assertThat(pollChanges()).containsSequence("41D: 12 00", "41D: 11 00");
        pass(500);
        assertThat(relay.isRunning()).isFalse();
    }

    @Test
    void aStopWinsOverAStartThatItOvertakesOnTheBus() throws Exception {
        startRelay(DIRECT);
        can.interceptNext(pollWithBit(START), Interceptor.reorder());
        send("m.start");
        until(() -> can.pendingInterceptions() == 0, "the start is held back");

        assertThat(command("m.stop")).isEqualTo("done");
        pass(500);
        assertThat(relay.startEdges()).isEqualTo(1);
        assertThat(relay.isRunning()).isFalse();
    }

    @Test
    void aStartWaitsForNoSilentDeviceAndNoReconnectBringsItBack() throws Exception {
        startRelay(DIRECT);
        pass(300);
        can.setConnected(relay, false);
        expectError("m", "no answer to its I/O data");
        assertThat(command("m.start")).startsWith("failed: its I/O connection timed out after 1s");
        assertThat(command("m.start")).isEqualTo("failed: the device is offline");

        can.setConnected(relay, true);
        expect("m.online", true);
        pass(500);
        assertThat(frames(pollWithBit(START))).isEmpty();
    }

    @Test
    void aStartThatCannotGoInTimeExpires() throws Exception {
        busKeys = "packetRate: 2s";
        startRelay(DIRECT);
        pass(300);
        disturb(Interceptor.drop().when(id(POLL)));
        expectError("m", "no answer to its I/O data");

        assertThat(command("m.start")).startsWith("expired");
        disturb(Interceptor.pass());
        pass(1000);
        assertThat(read("m.comm.errors")).isEqualTo(0L);
        assertThat(relay.startEdges()).isZero();
    }

    @Test
    void aRebootInTheMiddleOfAStartLeavesTheMotorOff() throws Exception {
        startRelay(DIRECT);
        can.interceptNext(pollWithBit(START), (frame, wire) -> {
            relay.reboot();
            wire.carry(frame);
        });

        assertThat(command("m.start")).startsWith("unconfirmed: it has restarted");
        expect("m.online", true);
        pass(500);
        assertThat(frames(pollWithBit(START))).hasSize(1);
        assertThat(relay.starts()).isZero();
    }

    @Test
    void aStartThatSilenceFollowsIsFlushedFromTheAdapter() throws Exception {
        startRelay(DIRECT);
        can.interceptNext(pollWithBit(START), (frame, wire) -> {
            can.intercept(Interceptor.drop());
            time.runFree();
        });

        assertThat(command("m.start")).startsWith("unconfirmed");
        expectError("m", "the adapter was reset");
    }

    @Test
    void outsideRunPollsAreIdleAndInputsAreStillRead() throws Exception {
        running = false;
        startRelay(DIRECT);
        relay.setInput(4, true);

        expect("m.inputs.input4", true);
        expect("m.errorName", "masterIdle");
        assertThat(pollChanges()).containsExactly("41D:");
        bus.setRunning(true);
        expect("m.errorName", "none");
    }

    @ParameterizedTest
    @CsvSource({"0, true, true", "1, true, false", "1, false, true"})
    void leavingRunStopsTheMotorOnlyIfP313SaysSo(int action, boolean idle, boolean runs) throws Exception {
        relay.set(313, action);
        start(srw(DIRECT, "idle: " + idle));
        expect("m.online", true);
        command("m.start");

        bus.setRunning(false);
        pass(600);
        assertThat(relay.isRunning()).isEqualTo(runs);
        assertThat(relay.stopEdges()).isZero();
    }

    @Test
    void anOnStopCommandGoesOutBetweenIdlePolls() throws Exception {
        startRelay(DIRECT);
        command("m.start");
        bus.setRunning(false);
        expect("m.errorName", "masterIdle");
        can.clearFrames();

        assertThat(command("m.stop")).isEqualTo("done");
        pass(500);
        assertThat(relay.isRunning()).isFalse();
        assertThat(pollChanges()).endsWith("41D: 10 00", "41D: 11 00", "41D: 10 00", "41D:");
    }

    @Test
    void closingSendsTheLastCommandThenIdleThenTheRelease() throws Exception {
        startRelay(DIRECT);
        command("m.start");
        bus.setRunning(false);
        CommandRequest stop = send("m.stop");
        shutDown();

        assertThat(stop.result()).isEqualTo(Outcome.Result.OK);
        assertThat(pollChanges()).endsWith("41D: 11 00", "41D: 10 00", "41D:");
        assertThat(frames(id(0x41E))).endsWith("41E: 0A 4C 03 01 03");
        can.step(Duration.ofSeconds(2));
        assertThat(relay.networkState()).isEqualTo(NetworkState.ONLINE);
        assertThat(relay.timeouts()).isZero();
    }

    @Test
    void aNewMasterKeepsTheMotorAndTheOutputsAsItFindsThem() throws Exception {
        relay.set(278, 2);
        startRelay(DIRECT);
        drive("m.control.output2", 1);
        command("m.start");
        shutDown();

        running = false;
        startRelay(DIRECT);
        can.clearFrames();
        bus.setRunning(true);
        expect("m.control.output2", true);
        assertThat(pollChanges()).isSubsetOf("41D:", "41D: 50 00");
        assertThat(List.of(relay.isRunning(), relay.output(2))).containsOnly(true);
        assertThat(relay.startEdges()).isEqualTo(1);
    }

    @Test
    void aSettingWhoseReplyIsLostIsNotSentTwice() throws Exception {
        startRelay(DIRECT);
        can.interceptNext(id(RESPONSE).and(frame -> frame.at(1) == 0x90), Interceptor.drop());
        can.clearFrames();

        assertThat(command("m.parameters.setCommunicationErrorAction", "goLocal"))
                .isEqualTo("unconfirmed: no reply within 500ms");
        expect("m.parameters.communicationErrorAction", "goLocal");
        assertThat(frames(id(REQUEST).and(frame -> frame.at(1) == 0x10))).hasSize(1);
    }
}
