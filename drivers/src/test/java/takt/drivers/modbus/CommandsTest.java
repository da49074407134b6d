package takt.drivers.modbus;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.runtime.driver.CommandRequest;
import takt.runtime.plant.Outcome;
import takt.simulator.modbus.Interceptor;
import takt.simulator.modbus.Request;

class CommandsTest extends RigTest {
    private static final String DEVICE =
            device("a: { input: 0 }", "b: { input: 10 }", "c: { input: 20 }", "set: { holding: 3, poll: once }") + """
              commands:
                close: { coil: 0, value: true, expiry: 1min }
                brief: { coil: 1, value: true, expiry: 10ms }
                reset: { holding: 0, value: 0xFF, harmless: true, expiry: 1min }
                briefReset: { holding: 0, value: 0xFF, harmless: true, expiry: 100ms }
                ramp:
                  affects: set
                  expiry: 1min
                  steps:
                    - { holding: 2, value: 0x5AA5 }
                    - { holding: 3, argument: seconds, scale: 0.1, max: 60 }
                    - { holding: 4, bit: 1, value: true }
            """;

    private void start(Wiring wiring, String keys) throws IOException {
        rig.start(wiring, keys + ", fastPoll: 1ms", DEVICE);
        rig.expect("d.set", 0L);
    }

    private void loseOneReplyToAWrite() {
        AtomicBoolean lost = new AtomicBoolean();
        rig.slaves.intercept(Interceptor.drop().when(request -> request.isWrite() && !lost.getAndSet(true)));
    }

    /** Holds the bus in the first read of a round until the latch is opened. */
    private CountDownLatch holdTheBus() throws InterruptedException {
        CountDownLatch held = new CountDownLatch(1);
        CountDownLatch release = new CountDownLatch(1);
        rig.slaves.intercept(exchange -> {
            if (exchange.request().address() == 0) {
                held.countDown();
                release.await();
            }
            exchange.send(exchange.reply());
        });
        held.await();
        rig.slaves.clearRequests();
        return release;
    }

    @ParameterizedTest
    @CsvSource({"validWhen", "presentWhen"})
    void aTagThatIsBadMeetsNoRequirement(String guard) throws Exception {
        slave.set(INPUT, 2, 1);
        rig.start(
                Wiring.RTU,
                Rig.PATIENT,
                device(
                                "earthed: { input: 0, bit: 0, " + guard + ": { tag: ready, is: 0 } }",
                                "ready: { input: 1, validWhen: { tag: lost, is: 0, otherwise: no link } }",
                                "lost: { input: 2 }")
                        + "  commands: { close: { coil: 0, value: true, expiry: 1min, requires: { tag: earthed, is: false } } }\n");
        rig.expect("d.lost", 1L);

        assertThat(rig.command("d.close")).isEqualTo(Outcome.FAILED.because("no link"));
        assertThat(rig.slaves.requests()).noneMatch(Request::isWrite);

        slave.set(INPUT, 2, 0);
        assertThat(rig.command("d.close")).isEqualTo(Outcome.Result.OK);
    }

    @Test
    void stepsGoOutTogetherAheadOfReadsAndWhatTheyAffectIsReadAgain() throws Exception {
        slave.set(HOLDING, 4, 0x0100);
        start(Wiring.RTU, Rig.PATIENT);
        CountDownLatch release = holdTheBus();

        CommandRequest ramp = rig.send("d.ramp", "2.5");
        release.countDown();

        assertThat(Rig.outcome(ramp)).isEqualTo(Outcome.Result.OK);
        assertThat(rig.slaves.requests())
                .startsWith(
                        new Request(1, 6, 2, 1, List.of(0x5AA5)),
                        new Request(1, 6, 3, 1, List.of(25)),
                        new Request(1, 3, 4, 1, List.of()),
                        new Request(1, 6, 4, 1, List.of(0x0102)));
        rig.expect("d.set", 25L);
    }

    @Test
    void aCommandThatExpiresWhileTheBusIsBusyIsNotSent() throws Exception {
        start(Wiring.TCP, Rig.PATIENT);
        CountDownLatch release = holdTheBus();

        CommandRequest brief = rig.send("d.brief");
        Rig.eventually(() -> assertThat(brief.isLate()).isTrue());
        release.countDown();

        assertThat(Rig.outcome(brief).outcome()).isEqualTo(Outcome.EXPIRED);
        assertThat(rig.writes()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "RTU, close, UNCONFIRMED, 1",
        "TCP, close, UNCONFIRMED, 1",
        "RTU, reset, DONE, 2",
        "TCP, reset, DONE, 2",
        "TCP, briefReset, UNCONFIRMED, 1"
    })
    void afterALostReplyOnlyAHarmlessCommandThatIsNotLateIsRepeated(
            Wiring wiring, String command, Outcome outcome, int sendings) throws Exception {
        start(wiring, "timeout: 300ms, retries: 3");
        loseOneReplyToAWrite();

        Outcome ended = Outcome.EXPIRED;
        while (ended == Outcome.EXPIRED) {
            ended = rig.command("d." + command).outcome();
        }

        assertThat(ended).isEqualTo(outcome);
        rig.awaitRequests("d", 10);
        assertThat(rig.writes()).hasSize(sendings);
    }

    @Test
    void aRefusalFailsTheCommandInWordsAndEndsItsSteps() throws Exception {
        start(Wiring.TCP, Rig.PATIENT);
        rig.slaves.intercept(Interceptor.exception(6).when(request -> request.isWrite() && request.address() == 3));

        assertThat(rig.command("d.ramp", "1"))
                .isEqualTo(Outcome.FAILED.because(
                        "the device is busy (exception 06); the device had taken 1 of the command's writes"));
        assertThat(rig.writes()).hasSize(2);
    }

    @Test
    void aConnectionThatEndsUnderACommandLeavesItUnconfirmed() throws Exception {
        start(Wiring.TCP, Rig.PATIENT);
        Interceptor hangUp = exchange -> {
            throw new IOException("hung up");
        };
        rig.slaves.intercept(hangUp.when(Request::isWrite));

        assertThat(rig.command("d.close").outcome()).isEqualTo(Outcome.UNCONFIRMED);
        rig.expect("d.online", true);
        assertThat(rig.writes()).hasSize(1);
    }

    @Test
    void aCommandForAnOfflineDeviceFailsAndIsNeverSent() throws Exception {
        start(Wiring.TCP, "timeout: 150ms");
        rig.slaves.setSilent(1, true);
        rig.expect("d.online", false);

        assertThat(rig.command("d.close").toString()).startsWith("failed: d is offline: no reply");
        int port = rig.socket.port();
        rig.socket.close();
        rig.expectError("d", "cannot connect");
        assertThat(rig.command("d.close").toString()).startsWith("failed: d is offline: cannot connect");

        rig.slaves.setSilent(1, false);
        rig.socket = rig.slaves.serveOnSocket(Wiring.TCP.framing, port);
        rig.expect("d.online", true);
        assertThat(rig.writes()).isEmpty();
    }
}
