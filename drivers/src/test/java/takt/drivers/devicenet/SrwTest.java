package takt.drivers.devicenet;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.drivers.profile.Parameter;
import takt.runtime.image.Quality;
import takt.runtime.plant.Tag;
import takt.simulator.can.Interceptor;
import takt.simulator.devicenet.BodyFormat;
import takt.simulator.srw.OperationMode;
import takt.simulator.srw.ParameterPath;
import takt.simulator.srw.Run;
import takt.simulator.srw.SrwRelay;

/** The profile weg-srw01 against the simulated relay. */
class SrwTest extends Rig {
    @Test
    void aFactoryRelayNeedsNoOptions() throws Exception {
        SrwRelay relay = new SrwRelay(3, BITRATE);
        can.attach(relay);
        startRelay("");
        expect("m.tripped", false);
        relay.setExternalContactor(true);
        expect("m.currentL1", 20.0);

        relay.trip(9);
        expect("m.tripped", true);
        expect("m.errorCode", 9L);
        assertThat(read("m.errorName")).isEqualTo("other");
        assertThat(command("m.reset")).isEqualTo("done");
        assertThat(relay.isTripped()).isFalse();
        pass(200);
        assertThat(pollChanges()).containsExactly("41D: 00", "41D: 04", "41D: 00");
        assertThat(command("m.start")).contains("failed", "dataProfile: odva");
    }

    @Test
    void everyTagIsReadOverSlcan() throws Exception {
        useSlcan();
        SrwRelay relay = relay();
        relay.setPhaseFactors(1, 1.1, 0.9);
        startRelay(DIRECT);
        assertThat(command("m.start")).isEqualTo("done");

        expect("m.currentL1", 20.0);
        assertThat(List.of(read("m.currentL2"), read("m.currentL3"), read("m.current")))
                .containsExactly(22.0, 18.0, 20.0);
        assertThat(plant.devices().get(0).tags().stream().map(Tag::path).filter(tag -> !tag.contains("lastCommand")))
                .allSatisfy(tag -> assertThat(read(tag)).as(tag).isNotInstanceOf(Quality.class));
        assertThat(read("m.identity.name")).isEqualTo("SRW 01 Smart Relay");
        assertThat(read("m.identity.serialNumber")).isEqualTo(0x1003L);
        assertThat(List.of(read("m.identity.majorRevision"), read("m.identity.minorRevision")))
                .containsExactly(4L, 1L);
        assertThat(read("m.parameters.operationMode")).isEqualTo("direct");
        assertThat(read("m.parameters.devicenet.bitrate")).isEqualTo("250k");
        assertThat(read("m.network.state")).isEqualTo("connected");
        assertThat(read("m.comm.errors")).isEqualTo(0L);
        assertThat(read("m.comm.timeouts")).isEqualTo(0L);
    }

    @ParameterizedTest
    @CsvSource({
        "DIRECT, direct, start, FORWARD, contactors.main inputs.checkBack",
        "STAR_DELTA, star-delta, start, FORWARD, contactors.main contactors.star inputs.starCheckBack",
        "REVERSING, reverse, start, FORWARD, contactors.forward inputs.checkBack",
        "REVERSING, reverse, startForward, FORWARD, contactors.forward inputs.checkBack",
        "REVERSING, reverse, startReverse, REVERSE, contactors.reverse inputs.checkBack",
        "DAHLANDER, dahlander, startHigh, HIGH_SPEED, contactors.high contactors.highStar inputs.checkBack",
        "DAHLANDER, dahlander, startLow, LOW_SPEED, contactors.low inputs.checkBack",
        "POLE_CHANGING, pole-changing, startHigh, HIGH_SPEED, contactors.high inputs.checkBack",
        "POLE_CHANGING, pole-changing, start, LOW_SPEED, contactors.low inputs.checkBack"
    })
    void eachStarterHasItsCommands(OperationMode mode, String name, String start, Run run, String on) throws Exception {
        SrwRelay relay = relay(mode, 1, 1);
        startRelay("dataProfile: weg, mode: " + name);

        assertThat(command("m." + start)).isEqualTo("done");
        assertThat(relay.run()).isEqualTo(run);
        assertThat(plant.devices().get(0).tags().stream()
                        .map(tag -> tag.spec().name())
                        .filter(tag -> tag.matches("contactors.*|.*heckBack")
                                && read("m." + tag).equals(true)))
                .containsExactlyInAnyOrder(on.split(" "));
        assertThat(command("m.stop")).isEqualTo("done");
        assertThat(relay.run()).isEqualTo(Run.STOPPED);
        assertThat(List.of(relay.startEdges(), relay.stopEdges())).containsExactly(1, 1);
    }

    @Test
    void aReversalIsDoneOnlyWhenTheMotorHasTurned() throws Exception {
        SrwRelay relay = relay(OperationMode.REVERSING, 1, 1);
        startRelay("dataProfile: weg, mode: reverse");
        command("m.startForward");

        assertThat(command("m.startReverse")).isEqualTo("done");
        assertThat(relay.run()).isEqualTo(Run.REVERSE);
    }

    @ParameterizedTest
    @CsvSource({"TRANSPARENT, transparent, 1", "PLC, plc, 1", "OVERLOAD, overload, 3"})
    void theOtherModesHaveOutputsAndInputsAndNoStart(OperationMode mode, String name, int first) throws Exception {
        SrwRelay relay = relay(mode, 1, 1);
        for (int output = first; output <= 8; output++) {
            relay.set(276 + output, 2);
        }
        startRelay("dataProfile: weg, mode: " + name);

        for (int output = first; output <= 8; output++) {
            assertThat(relay.output(output)).isFalse();
            drive("m.control.output" + output, 1);
            expect("m.control.output" + output, true);
            assertThat(relay.output(output)).isTrue();
        }
        for (int number = 1; number <= 4; number++) {
            assertThat(read("m.inputs.input" + number)).isEqualTo(false);
            relay.setInput(number, true);
            expect("m.inputs.input" + number, true);
            assertThat(read("m.outputs.output" + number)).isEqualTo(relay.output(number));
        }
        drive("m.control.auxiliary2", 1);
        expect("m.control.auxiliary2", true);
        assertThat(relay.parameter(735) & 0x0600).isEqualTo(0x0400);
        assertThat(command("m.start")).contains("failed", "mode: " + name);
        assertThat(plant.tag("m.running").isPresent()).isEqualTo(mode != OperationMode.PLC);
    }

    @Test
    void aStartFailsWithItsReasonAndMakesNoEdge() throws Exception {
        SrwRelay relay = relay().set(220, 2);
        startRelay(DIRECT);
        assertThat(command("m.start")).isEqualTo("failed: the relay is in local mode");

        relay.selectRemote(true);
        relay.trip(5);
        expect("m.tripped", true);
        assertThat(command("m.start")).isEqualTo("failed: the relay is tripped; reset it first");
        assertThat(command("m.reset")).isEqualTo("done");
        relay.raiseError(32);
        expect("m.error", true);
        assertThat(command("m.start")).isEqualTo("failed: the relay has an error; reset it first");
        assertThat(relay.startEdges()).isZero();

        send("m.reset");
        assertThat(command("m.start")).isEqualTo("done");
        assertThat(List.of(relay.resetEdges(), relay.startEdges())).containsExactly(2, 1);
    }

    @Test
    void aCommandThatTheRelayIgnoresIsNotDone() throws Exception {
        SrwRelay relay = relay().set(232, 0);
        startRelay(DIRECT);
        assertThat(command("m.start")).startsWith("unconfirmed: after 2s, the motor does not run. Check that P232");

        relay.setInput(2, true);
        expect("m.running", true);
        assertThat(command("m.stop")).startsWith("unconfirmed: after 2s, the motor still runs");
    }

    @Test
    void aRelayInAnotherModeIsNotStarted() throws Exception {
        SrwRelay relay = relay(OperationMode.DAHLANDER, 9, 1);
        startRelay(DIRECT);
        expect("m.parameters.operationMode", "dahlander");

        assertThat(command("m.start")).isEqualTo("failed: P202 of the relay is not the plant file's mode, direct");
        assertThat(relay.startEdges()).isZero();
    }

    @Test
    void theMasterSelectsRemoteUntilAProgramSaysOtherwise() throws Exception {
        SrwRelay relay = relay().set(220, 6);
        running = false;
        startRelay(DIRECT);
        assertThat(read("m.remote")).isEqualTo(false);

        bus.setRunning(true);
        assertThat(command("m.start")).isEqualTo("done");
        drive("m.control.remote", 0);
        expect("m.remote", false);
        assertThat(relay.isRemote()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "0, 9, 1, 'dataProfile: weg', 'it has 1 input byte and Takt expects 2. Set P727 to 1'",
        "1, 9, 1, '', 'it has 18 input bytes and Takt expects 1. Set P727 to 0'",
        "1, 4, 1, 'dataProfile: weg, inputWords: 9', 'it has 8 input bytes and Takt expects 18. Set P728 to 9'",
        "1, 1, 3, 'dataProfile: weg', 'it has 6 output bytes and Takt expects 2. Set P734 to 1'"
    })
    void aSizeMismatchNamesTheParameter(int profile, int in, int out, String options, String words) throws Exception {
        SrwRelay relay = relay(OperationMode.OVERLOAD, in, out).set(727, profile);
        start(srw(options, ""));

        assertThat(expectError("m", "Takt expects")).startsWith(words);
        assertThat(read("m.online")).isEqualTo(false);
        until(() -> relay.allocation() == 0, "it is released");
        assertThat(frames(id(POLL))).isEmpty();
    }

    @Test
    void twelveWordsInAndFourOutCarryOtherParameters() throws Exception {
        SrwRelay relay =
                relay(OperationMode.DIRECT, 12, 4).set(746, 4).set(748, 313).set(738, 163);
        start(srw(
                "dataProfile: weg, mode: direct, inputWords: 12, outputWords: 4, parameterPath: none, currentStep: 0.01",
                """
                inputParameters: { 10: 4, 12: 313 }, outputParameters: { 4: 163 },
                  tags: { programOff: { parameter: 163, max: 1, output: true, initial: 1 } }"""));
        expect("m.programOff", 1L);
        assertThat(relay.parameter(163)).isEqualTo(1);
        drive("m.programOff", 0);
        relay.set(313, 3);

        expect("m.parameters.communicationErrorAction", "goLocal");
        assertThat(relay.parameter(163)).isZero();
        assertThat(read("m.voltage")).isEqualTo((double) relay.parameter(4)).isNotEqualTo(0.0);
        assertThat(command("m.start")).isEqualTo("done");
        expect("m.currentL1", 2.0);
        assertThat(plant.tag("m.frequency")).isEmpty();
        assertThat(command("m.parameters.setBusOffReset", "manual")).contains("not available without a parameterPath");
    }

    @Test
    void aWordThatCarriesAnotherParameterGoesBad() throws Exception {
        relay().set(742, 4);
        start(srw(DIRECT, "tags: { highByte: { inputByte: 11 } }"));

        expect("m.currentL1", Quality.INVALID);
        expect("m.highByte", Quality.INVALID);
        assertThat(lastError("m")).contains("input word 6 carries parameter 4 and not 30. Set P742 to 30");
        expect("m.currentL2", 0.0);
        assertThat(command("m.parameters.setInputWord6", "30")).isEqualTo("done");
        expect("m.currentL1", 0.0);
    }

    @ParameterizedTest
    @CsvSource({
        "CLASS_PER_HUNDRED, by-class, CLASS_8_INSTANCE_8",
        "CLASS_PER_HUNDRED, by-class, CLASS_16_INSTANCE_8",
        "INSTANCE_PER_HUNDRED, by-instance, CLASS_16_INSTANCE_16",
        "INSTANCE_PER_PARAMETER, by-number, CLASS_8_INSTANCE_16",
        "INSTANCE_PER_PARAMETER, by-number, PATH"
    })
    void parametersAreReadAndSetOnEachPath(ParameterPath path, String option, BodyFormat format) throws Exception {
        SrwRelay relay = relay();
        relay.setParameterPath(path);
        relay.setBodyFormat(format);
        startRelay(DIRECT + ", parameterPath: " + option);

        assertThat(command("m.parameters.setCommunicationErrorAction", "stop")).isEqualTo("done");
        assertThat(relay.parameter(313)).isEqualTo(1);
        expect("m.parameters.communicationErrorAction", "stop");
    }

    @Test
    void aWrongPathWritesNothingAndTheMotorStillStarts() throws Exception {
        relay().setParameterPath(ParameterPath.INSTANCE_PER_HUNDRED);
        startRelay(DIRECT);

        expect("m.frequency", Quality.REFUSED);
        assertThat(command("m.parameters.setCommunicationErrorAction", "stop"))
                .contains("failed: the path to its parameters does not work", "no such object", "'parameterPath'");
        assertThat(frames(id(REQUEST).and(frame -> frame.at(1) == 0x10 && frame.at(2) != 5)))
                .isEmpty();
        assertThat(command("m.start")).isEqualTo("done");
        expect("m.currentL1", 20.0);
    }

    @Test
    void aRefusedSettingGivesTheRelaysReason() throws Exception {
        relay();
        startRelay(DIRECT);
        command("m.start");

        assertThat(command("m.parameters.setBusOffReset", "manual"))
                .isEqualTo("failed: refused: not in this state of the device (error 10)");
    }

    @Test
    void theBackupToolFindsEachSetting() throws Exception {
        load(srw(DIRECT, ""));

        List<Parameter> parameters = Parameter.of(plant.devices().get(0));
        assertThat(parameters).hasSize(32);
        assertThat(parameters.stream()
                        .filter(Parameter::isOfLink)
                        .map(each -> each.tag().spec().description()))
                .extracting(text -> text.substring(0, 4))
                .containsExactly("P725", "P726", "P727", "P728", "P734");
    }

    @Test
    void aWordThatCarriesAnotherParameterIsNeverGood() throws Exception {
        relay().set(742, 4);
        disturb(Interceptor.delay(Duration.ofMillis(50)).when(id(RESPONSE)));
        startRelay(DIRECT);

        until(
                () -> {
                    assertThat(read("m.currentL1")).isInstanceOf(Quality.class);
                    return read("m.currentL3").equals(0.0);
                },
                "the words are checked");
    }

    @ParameterizedTest
    @CsvSource({"1, '', true", "3, '', false", "1, 'idle: true', false", "2, 'idle: false', false"})
    void aRelayThatIdlePollsWouldStopIsReportedUnlessThePlantFileChooses(int action, String keys, boolean reported)
            throws Exception {
        relay().set(313, action);
        start(srw(DIRECT, keys));
        expect("m.identity.name", "SRW 01 Smart Relay");

        assertThat(lastError("m").contains("stops its motor")).isEqualTo(reported);
        assertThat(read("m.comm.errors")).isEqualTo(reported ? 1L : 0L);
    }
}
