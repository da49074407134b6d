package takt.drivers.canopen;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import takt.runtime.image.Quality;
import takt.runtime.plant.Outcome;
import takt.simulator.can.CanFrame;
import takt.simulator.can.Interceptor;
import takt.simulator.can.Tap;
import takt.simulator.canopen.GenericCanOpenSlave;
import takt.simulator.canopen.NmtState;

/** The master with nodes that are described in the plant file alone. */
class DescribedNodeTest extends Bench {
    private static final String LABEL = "first--second-third--fourth";
    private static final String PLAIN =
            "d: { bus: b, address: 5, tags: { level: { index: 0x6401, sub: 1, type: i16 } } }";
    private static final String WHOLE = """
            d:
              bus: b
              address: 5
              tpdos: { 1: { remoteRequest: true } }
              startup: [{ index: 0x1800, sub: 5, type: u16, value: 700 }]
              tags:
                door:    { tpdo: 1, bit: 1 }
                level:   { tpdo: 1, byte: 1, type: i16, scale: 0.1, unit: m }
                lamp:    { rpdo: 1, bit: 0, output: true, safe: false }
                horn:    { rpdo: 1, bit: 1, output: true }
                speed:   { index: 0x2001, type: u16, output: true }
                label:   { index: 0x2000, type: string, length: 27, poll: slow, setter: true }
                flag:    { index: 0x2002, type: u16, bit: 9, setter: true }
                missing: { index: 0x2999 }
                wrong:   { index: 0x6401, sub: 1, type: u32 }
              commands:
                go:     { steps: [{ index: 0x2002, type: u16, value: 6 }, { index: 0x2002, type: u16, argument: word }] }
                poke:   { index: 0x2002, type: u16, value: 7, harmless: true }
                denied: { index: 0x6000, sub: 1, value: 1 }
                futile: { index: 0x2002, type: u16, value: 1, confirm: { tag: door, is: false }, confirmWithin: 20ms }
            """;

    private final GenericCanOpenSlave node = node(NODE);

    private static GenericCanOpenSlave node(int id) {
        return new GenericCanOpenSlave(id)
                .define(0x6000, 1, false, new byte[] {2})
                .define(0x6401, 1, false, new byte[] {(byte) -id, -1})
                .define(0x6200, 1, true, new byte[] {(byte) 0x82})
                .define(0x2000, 0, true, LABEL.getBytes(StandardCharsets.US_ASCII))
                .define(0x2001, 0, true, new byte[2])
                .define(0x2002, 0, true, new byte[] {0x55, 0})
                .transmit(0x6000_01_08, 0x6401_01_10)
                .consume(0x6200_01_08);
    }

    @BeforeEach
    void attachNode() {
        can.attach(node);
    }

    @ParameterizedTest
    @EnumSource(Link.class)
    void readsWritesAndCommands(Link link) throws IOException {
        node.setStatingSize(link == Link.SLCAN);
        start(link, PATIENT, WHOLE);
        expect("door", true, "level", -0.5, "label", LABEL, "horn", true, "missing", Quality.REFUSED);
        assertThat(node.object(0x1800, 5)).containsExactly(700 & 0xFF, 700 >> 8);
        if (link == Link.SLCAN) {
            expect("wrong", Quality.INVALID);
        }

        node.set(0x6401, 1, new byte[] {0x10, 0x27});
        drive(1, NaN, 1500);
        expect("level", 1000.0, "lamp", true, "speed", 1500L);
        assertThat(node.object(0x6200, 1)).containsExactly(0x83);

        succeed("setFlag", "true");
        assertThat(node.object(0x2002, 0)).containsExactly(0x55, 2);
        succeed("setLabel", LABEL.toUpperCase());
        expect("label", LABEL.toUpperCase());
        succeed("go", "15");
        assertThat(node.object(0x2002, 0)).containsExactly(15, 0);
        assertThat(command("denied"))
                .isEqualTo(Outcome.FAILED.because("object 6000:01: the object is read-only (abort 06010002)"));
        assertThat(command("futile")).isEqualTo(Outcome.UNCONFIRMED.because("the device took it, but door is true"));

        bus.setRunning(false);
        bus.close();
        await("the safe value", () -> node.object(0x6200, 1)[0] == (byte) 0x82);
        assertThat(node.nmtState()).isEqualTo(NmtState.OPERATIONAL);
    }

    @Test
    void aHarmlessCommandIsRepeatedOutsideRunToo() throws IOException {
        start(Link.SOCKETCAND, HASTY.replace("60ms", "200ms"), WHOLE);
        expect("online", true);
        bus.setRunning(false);
        can.interceptNext(frame("605: 2B 02 20 00 07"), Interceptor.drop());

        succeed("poke");

        assertThat(can.pendingInterceptions()).isZero();
        assertThat(node.object(0x2002, 0)).containsExactly(7, 0);
    }

    @Test
    void aCopyOfOneWritesReplyDoesNotConfirmTheNext() throws IOException {
        start(Link.SOCKETCAND, PATIENT, WHOLE);
        expect("online", true);
        CanFrame refusal = CanFrame.parse("585: 80 02 20 00 22 00 00 08");
        can.interceptNext(frame("585: 60 02 20"), Interceptor.duplicate());
        can.interceptNext(frame("585: 60 02 20"), Interceptor.replace(reply -> refusal));

        assertThat(command("go", "15").reason()).contains("abort 08000022");
    }

    @Test
    void aCopyOfAnEarlierSegmentDoesNotGetIntoTheValue() throws IOException {
        String first = "585: 00 66 69 72 73 74 2D 2D";
        can.interceptNext(frame("585: 00 74 68"), (frame, wire) -> {
            wire.carry(CanFrame.parse(first));
            wire.carry(frame);
        });

        start(Link.SLCAN, PATIENT + ", slowPoll: 1h", WHOLE);

        expect("label", LABEL);
        assertThat(count(frame("605: 40 00 20"))).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"heartbeat", "guarding"})
    void aSilentNodeGoesOfflineAndIsSetUpAgainWhenItReturns(String supervision) throws IOException {
        start(
                Link.SLCAN,
                "timeout: 100ms, supervisionPeriod: 20ms, supervisionMisses: 9, supervision: " + supervision,
                PLAIN);
        expect("level", -5L);
        awaitFrames(supervision.equals("guarding") ? "705: 85" : "705: 05", 2);

        node.setPowered(false);
        expect("online", false, "level", Quality.OFFLINE);
        node.setPowered(true);

        expect("level", -5L);
        assertThat(node.object(0x100D, 0)).as("no life guarding").containsExactly(0);
    }

    @Test
    void aNodeThatWasStoppedIsStartedAgain() throws IOException {
        start(Link.SOCKETCAND, HASTY, PLAIN);
        expect("online", true);

        try (Tap tool = can.tap(frame -> {})) {
            tool.send(CanFrame.parse("000: 02 05"));
        }

        await("a new start", () -> node.nmtState() == NmtState.OPERATIONAL);
        expect("level", -5L);
        assertThat(count(frame("000: 80 05"))).isPositive();
        assertThat(node.bootUps()).isEqualTo(1);
    }

    @Test
    void aRefusedStartUpWriteKeepsTheNodeFromStarting() throws IOException {
        start(Link.SOCKETCAND, PATIENT, "d: { bus: b, address: 5, startup: [{ index: 0x2999, value: 1 }] }");

        expectError("a start-up write was refused: object 2999:00: the object does not exist");

        assertThat(node.nmtState()).isEqualTo(NmtState.PRE_OPERATIONAL);
    }

    @Test
    void anEmergencyShowsUntilItIsReset() throws IOException {
        start(Link.SOCKETCAND, PATIENT + ", slowPoll: 1h", PLAIN);
        expect("emergency.active", false);

        node.emergency(0x4210, 0x09, new byte[] {1, 2});
        expect("emergency.active", true, "emergency.code", 0x4210L, "emergency.count", 1L);
        expect("emergency.message", "temperature (4210), register 09, data 01 02 00 00 00");

        node.emergency(0, 0, new byte[0]);
        expect("emergency.active", false, "emergency.code", 0L, "emergency.count", 1L);
    }

    @Test
    void taktsOwnHeartbeatTellsWhetherItRuns() throws IOException {
        start(Link.SOCKETCAND, PATIENT + ", address: 127", PLAIN);
        awaitFrames("77F: 05", 2);

        bus.setRunning(false);

        awaitFrames("77F: 7F", 2);
    }

    @Test
    void aSyncCycleBringsFreshValues() throws IOException {
        start(Link.SOCKETCAND, PATIENT.replace("30ms", "1h") + ", sync: true", PLAIN);
        expect("level", -5L);

        for (long value = 1; value <= 5; value++) {
            node.set(0x6401, 1, new byte[] {(byte) value, 0});
            bus.requestCycle();
            assertThat(bus.awaitCycle(System.nanoTime() + 40_000_000_000L)).isTrue();
            assertThat(read("level")).isEqualTo(value);
        }
    }

    @Test
    void anUnpluggedAdapterIsOpenedAgain() throws IOException {
        start(Link.SLCAN, PATIENT, PLAIN);
        expect("level", -5L);

        adapter.unplug();
        expect("level", Quality.OFFLINE);
        adapter.replug();

        expect("level", -5L);
    }

    @Test
    void aFullBusIsServedWhateverItsAbsentNodesDo() throws IOException {
        IntStream.rangeClosed(1, 127).filter(id -> id != NODE && id % 4 != 0).forEach(id -> can.attach(node(id)));
        start(
                Link.SOCKETCAND,
                "timeout: 1min, supervisionMisses: 1000",
                IntStream.rangeClosed(1, 127)
                        .mapToObj(
                                id -> PLAIN.replaceFirst("d:", "d" + id + ":").replace("address: 5", "address: " + id))
                        .collect(Collectors.joining("\n")));

        for (int id = 1; id <= 127; id++) {
            var device = bus.devices().get(id - 1);
            Object wanted = id % 4 == 0 ? Quality.WAITING : (Object) (long) -id;
            await("node " + id, () -> {
                device.latch();
                return latched(device, "level").equals(wanted);
            });
        }
    }

    @Test
    void theWalkFindsNodesAndOnlyReads() throws IOException {
        can.attach(node(9));
        plan(Link.SLCAN, "timeout: 150ms, retries: 2", PLAIN);

        List<CanOpenDiscovery.Found> found = CanOpenDiscovery.walk(plant.buses().get(0), 1, 12, done -> true);

        assertThat(found)
                .containsExactly(
                        new CanOpenDiscovery.Found(5, 0, 3, 1, 0x10000, 0x3005, "Generic slave", List.of()),
                        new CanOpenDiscovery.Found(9, 0, 3, 1, 0x10000, 0x3009, "Generic slave", List.of()));
        assertThat(can.frames())
                .filteredOn(each -> each.fromHost())
                .allMatch(each -> each.frame().toString().matches("60.: [4678]0.*"));

        adapter.unplug();
        assertThatThrownBy(() -> CanOpenDiscovery.walk(plant.buses().get(0), 1, 12, done -> true))
                .isInstanceOf(IOException.class);
    }
}
