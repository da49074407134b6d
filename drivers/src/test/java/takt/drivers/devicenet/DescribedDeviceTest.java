package takt.drivers.devicenet;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import takt.runtime.image.Quality;
import takt.runtime.plant.Outcome;
import takt.simulator.can.Bytes;
import takt.simulator.can.CanFrame;
import takt.simulator.can.Interceptor;
import takt.simulator.devicenet.CipPath;
import takt.simulator.devicenet.GenericDeviceNetSlave;
import takt.simulator.srw.SrwRelay;

/** Devices that a plant file describes, and what damaged traffic can do to their values. */
class DescribedDeviceTest extends Rig {
    private static final String ATTRIBUTES = """
            d:
              bus: b
              address: 3
              slowPoll: 500ms
              tags:
                first:  { class: 100, attribute: 1, type: u16, setter: true }
                second: { class: 100, attribute: 2, type: u16 }
                third:  { class: 100, attribute: 3, type: u16 }
                label:  { class: 100, attribute: 4, type: string, length: 20, setter: true }
                narrow: { class: 100, attribute: 3, type: u8 }
                absent: { class: 100, attribute: 9 }
              commands:
                both:
                  harmless: true
                  steps: [{ class: 100, attribute: 1, type: u16, value: 7 }, { class: 100, attribute: 2, type: u16, argument: to }]
                restart: { class: 1, service: 0x05 }
            """;

    private GenericDeviceNetSlave slave(int inputBytes, int outputBytes) {
        GenericDeviceNetSlave slave = new GenericDeviceNetSlave(3, BITRATE, inputBytes, outputBytes)
                .define(path(1), true, Bytes.of(1, 1))
                .define(path(2), false, Bytes.of(2, 2))
                .define(path(3), false, Bytes.of(3, 3))
                .define(path(4), true, "twenty letters here.".getBytes(StandardCharsets.US_ASCII));
        can.attach(slave);
        return slave;
    }

    private static CipPath path(int attribute) {
        return new CipPath(100, 1, attribute);
    }

    private static Interceptor anyDamage(long seed, double share) {
        return Interceptor.randomly(seed, share, Interceptor.drop(), Interceptor.duplicate(), Interceptor.reorder());
    }

    @ParameterizedTest
    @ValueSource(strings = {"polled", "change-of-state"})
    void ioIsFragmentedBothWaysAndTakesItsSafeValuesBeforeIdle(String connection) throws Exception {
        GenericDeviceNetSlave slave = slave(10, 10);
        slave.setInputs(Bytes.of(4, 0, 0, 0, 0, 0, 0x18, 0xFC, 0xFF, 0xFF));
        start("""
                d:
                  bus: b
                  address: 3
                  connection: %s
                  inhibitTime: 20ms
                  tags:
                    ready: { inputByte: 0, bit: 2 }
                    flow:  { inputByte: 6, type: i32, scale: 0.1 }
                    valve: { outputByte: 0, bit: 1, output: true, safe: false }
                    speed: { outputByte: 6, type: u32, output: true, initial: 5 }
                """.formatted(connection));
        expect("d.flow", -100.0);
        expect("d.speed", 5L);
        assertThat(read("d.ready")).isEqualTo(true);
        drive("d.speed", 0x01020304);
        drive("d.valve", 1);
        expect("d.valve", true);
        assertThat(slave.outputs()).isEqualTo(Bytes.of(2, 0, 0, 0, 0, 0, 4, 3, 2, 1));

        slave.reboot();
        expect("d.online", false);
        expect("d.valve", true);
        assertThat(slave.outputs()).isEqualTo(Bytes.of(2, 0, 0, 0, 0, 0, 4, 3, 2, 1));
        bus.setRunning(false);
        until(() -> !slave.isMasterRunning(), "the master is idle");
        assertThat(pollChanges()).endsWith("41D: 00 00 00 00 00 00 00 04", "41D: 81 03 02 01", "41D:");
    }

    @Test
    void aWrongSizeNamesTheKey() throws Exception {
        slave(4, 0);
        start("d: { bus: b, address: 3, tags: { ready: { inputByte: 0, bit: 0 } } }");

        assertThat(expectError("d", "input"))
                .isEqualTo("it has 4 input bytes and Takt expects 1. Write 'inputSize: 4', or change the device");
    }

    @Test
    void explicitMessagesAloneReadAndWrite() throws Exception {
        GenericDeviceNetSlave slave = slave(1, 1);
        start(ATTRIBUTES);
        expect("d.label", "twenty letters here.");
        expect("d.absent", Quality.REFUSED);
        assertThat(read("d.narrow")).isEqualTo(Quality.INVALID);
        assertThat(slave.allocation()).isEqualTo(1);

        assertThat(command("d.setLabel", "a fragmented request")).isEqualTo("done");
        expect("d.label", "a fragmented request");
        assertThat(command("d.both", "9"))
                .isEqualTo("failed: refused: not settable (error 0E); the device had taken 1 of the command's steps");
        expect("d.first", 7L);
        assertThat(command("d.restart")).isEqualTo("done");
        expect("d.online", false);
        expect("d.first", 7L);
    }

    @ParameterizedTest
    @ValueSource(ints = {1300, 1800, 2300, 2800})
    void aLateReplyIsNotTakenForAnother(int delayMs) throws Exception {
        slave(1, 1);
        start(ATTRIBUTES);
        expect("d.absent", Quality.REFUSED);
        // Replies keep their order, as on a real bus.
        long untilNs = time.monotonicNs() + delayMs * 1_000_000L + 500_000_000;
        disturb(((Interceptor) (frame, wire) ->
                        wire.carryAfter(Duration.ofNanos(Math.max(0, untilNs - time.monotonicNs())), frame))
                .when(id(RESPONSE)));

        watchAttributes(delayMs + 1500);
        assertThat((Long) read("d.comm.timeouts")).isPositive();
        expect("d.third", 0x303L);
    }

    @ParameterizedTest
    @CsvSource({"false, true, UNCONFIRMED", "true, true, UNCONFIRMED", "false, false, DONE", "true, false, DONE"})
    void theLateAnswerToAnEarlierPollConfirmsNoPulse(boolean harmless, boolean edgeLost, Outcome expected)
            throws Exception {
        slave(1, 1);
        start("""
                d:
                  bus: b
                  address: 3
                  tags: { level: { inputByte: 0 } }
                  commands: { go: { outputByte: 0, bit: 7, pulse: 100ms, harmless: %s } }
                """.formatted(harmless));
        expect("d.online", true);
        pass(500);
        disturb(Interceptor.drop().when(pollWithBit(7).and(frame -> edgeLost)));
        can.interceptNext(id(INPUTS), Interceptor.delay(Duration.ofMillis(290)));
        until(() -> can.pendingInterceptions() == 0, "an answer is held up");

        assertThat(outcome(send("d.go")).outcome()).isEqualTo(expected);
    }

    @Test
    void theLateReplyToAnEarlierProbeEndsNoDoubt() throws Exception {
        slave(1, 1);
        start("""
                d:
                  bus: b
                  address: 3
                  slowPoll: 500ms
                  tags:
                    first:  { class: 100, attribute: 1, type: u16 }
                    second: { class: 100, attribute: 2, type: u16 }
                    third:  { class: 100, attribute: 3, type: u16 }
                """);
        expect("d.third", 0x303L);
        // How many replies get through at each request: a read, a probe and a read, each sent twice, and what follows.
        Queue<Integer> released = new ConcurrentLinkedQueue<>(List.of(0, 0, 0, 3, 0, 0, 1));
        Queue<CanFrame> held = new ArrayDeque<>();
        Interceptor lagging = (frame, wire) -> {
            held.add(frame);
            for (int left = Objects.requireNonNullElse(released.poll(), held.size()); left > 0; left--) {
                wire.carry(held.remove());
            }
        };
        disturb(lagging.when(id(RESPONSE)));

        for (int i = 0; i < 500; i++) {
            time.step();
            assertThat(read("d.first")).isIn(0x101L, Quality.OFFLINE, Quality.STALE);
            assertThat(read("d.second")).isIn(0x202L, Quality.OFFLINE, Quality.STALE);
            assertThat(read("d.third")).isIn(0x303L, Quality.OFFLINE, Quality.STALE);
        }
        assertThat(released).isEmpty();
        expect("d.third", 0x303L);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void damagedExplicitFragmentsGiveNoWrongValue(long seed) throws Exception {
        GenericDeviceNetSlave slave = slave(1, 1);
        busKeys = "timeout: 50ms, retries: 3";
        start(ATTRIBUTES);
        expect("d.label", "twenty letters here.");
        disturb(anyDamage(seed, 0.12));

        watchAttributes(6000);
        for (String label : List.of("aaaaaaaaaaaaaaaaaaaa", "bbbbbbbbbbbbbbbbbbbb", "cccccccccccccccccccc")) {
            String before = new String(slave.attribute(path(4)), StandardCharsets.US_ASCII);
            String outcome = command("d.setLabel", label);
            assertThat(new String(slave.attribute(path(4)), StandardCharsets.US_ASCII))
                    .isIn(outcome.equals("done") ? List.of(label) : List.of(before, label));
        }
    }

    private void watchAttributes(int ms) {
        for (int i = 0; i < ms / 10; i++) {
            time.step();
            assertThat(read("d.first")).isIn(0x101L, Quality.OFFLINE);
            assertThat(read("d.second")).isIn(0x202L, Quality.OFFLINE);
            assertThat(read("d.third")).isIn(0x303L, Quality.OFFLINE);
            assertThat(read("d.label")).isIn("twenty letters here.", Quality.OFFLINE);
        }
    }

    @ParameterizedTest
    @CsvSource({"polled, 10, 1", "polled, 24, 2", "cyclic, 10, 3", "cyclic, 24, 4", "change-of-state, 10, 5"})
    void damagedIoFragmentsGiveNoMixedSample(String connection, int size, long seed) throws Exception {
        GenericDeviceNetSlave slave = slave(size, 0);
        AtomicInteger round = new AtomicInteger();
        busKeys = "packetRate: 20ms, fastPoll: 10ms";
        start("d: { bus: b, address: 3, connection: %s, tags: { all: { inputByte: 0, type: string, length: %d } } }"
                .formatted(connection, size));
        expect("d.online", true);
        disturb(anyDamage(seed, 0.1).when(frame -> frame.id() < 0x400));

        Set<Object> seen = new HashSet<>();
        for (int i = 0; i < 500; i++) {
            byte[] inputs = new byte[size];
            Arrays.fill(inputs, (byte) ('A' + round.incrementAndGet() % 26));
            slave.setInputs(inputs);
            time.step();
            seen.add(read("d.all"));
        }
        assertThat(seen)
                .hasSizeGreaterThan(12)
                .allMatch(value -> value.toString().matches("|OFFLINE|(.)\\1*"));
        assertThat((Long) read("d.comm.errors")).isGreaterThan(5);
    }

    @Test
    void aRebootBetweenTwoFragmentsGivesNoValue() throws Exception {
        GenericDeviceNetSlave slave = slave(10, 0);
        slave.setInputs("AAAAAAAAAA".getBytes(StandardCharsets.US_ASCII));
        start("d: { bus: b, address: 3, tags: { all: { inputByte: 0, type: string, length: 10 } } }");
        expect("d.all", "AAAAAAAAAA");
        can.interceptNext(id(INPUTS).and(frame -> frame.at(0) == 0x81), (frame, wire) -> {
            slave.reboot();
            slave.setInputs("BBBBBBBBBB".getBytes(StandardCharsets.US_ASCII));
            can.interceptNext(id(INPUTS), Interceptor.drop());
        });

        Set<Object> seen = new HashSet<>();
        until(() -> seen.add(read("d.all")) && seen.contains("BBBBBBBBBB"), "it is back");
        assertThat(seen).containsExactlyInAnyOrder("AAAAAAAAAA", Quality.OFFLINE, "BBBBBBBBBB");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void aRelayOnABadBusStartsOnlyWhenItIsTold(long seed) throws Exception {
        SrwRelay relay = relay();
        busKeys = "timeout: 40ms";
        startRelay(DIRECT);
        disturb(anyDamage(seed, 0.05));

        int done = 0;
        for (int i = 1; i <= 8; i++) {
            if (i == 4) {
                relay.reboot();
                pass(100);
            }
            expect("m.online", true);
            int edges = relay.startEdges();
            boolean started = command("m.start").equals("done");
            assertThat(relay.startEdges() - edges).isBetween(started ? 1 : 0, 1);
            done += started ? 1 : 0;
            while (!command("m.stop").equals("done")) {
                time.step();
            }
            edges = relay.startEdges();
            pass(300);
            assertThat(relay.isRunning()).isFalse();
            assertThat(relay.startEdges()).isEqualTo(edges);
        }
        assertThat(done).isGreaterThan(4);
    }
}
