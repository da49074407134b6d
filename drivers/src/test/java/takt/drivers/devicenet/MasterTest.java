package takt.drivers.devicenet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import takt.runtime.driver.CommandRequest;
import takt.runtime.image.Quality;
import takt.runtime.plant.Outcome;
import takt.simulator.can.BusError;
import takt.simulator.can.CanFrame;
import takt.simulator.can.Interceptor;
import takt.simulator.can.Recorded;
import takt.simulator.can.Tap;
import takt.simulator.devicenet.GenericDeviceNetSlave;
import takt.simulator.srw.OperationMode;
import takt.simulator.srw.SrwRelay;

/** Start-up, connections and their recovery. */
class MasterTest extends Rig {
    private void sendAsStranger(String frame) {
        try (Tap stranger = can.tap(heard -> {})) {
            stranger.send(CanFrame.parse(frame));
        }
    }

    @Test
    void itChecksItsAddressTwiceAndThenAllocates() throws Exception {
        relay();
        startRelay(DIRECT);

        List<Recorded> sent = can.frames().stream()
                .filter(each -> each.fromHost() && !time.isOwn(each.frame()))
                .toList();
        assertThat(sent.subList(0, 2)).allMatch(each -> each.frame().toString().matches("457: 00 00 00( ..){4}"));
        assertThat(sent.get(2).timeNs() - sent.get(1).timeNs()).isGreaterThan(900_000_000);
        assertThat(sent.subList(2, 9).stream().map(each -> each.frame().toString()))
                .containsExactly(
                        "41E: 0A 4B 03 01 03 0A",
                        "41C: 0A 0E 01 01 01",
                        "41C: 4A 0E 01 01 01",
                        "41C: 0A 0E 05 02 07",
                        "41C: 4A 0E 05 02 08",
                        "41C: 0A 10 05 02 09 FA 00",
                        "41D: 10 00");
    }

    @Test
    void aMasterWhoseAddressIsTakenFallsSilent() throws Exception {
        relay();
        can.attach(new GenericDeviceNetSlave(10, BITRATE, 1, 1));
        start(srw(DIRECT, ""));
        time.runFree();

        expectError("m", "another node has the master's address 10");
        can.clearFrames();
        time.runFree();
        pass(2500);
        assertThat(can.frames()).noneMatch(Recorded::fromHost);
    }

    @ParameterizedTest
    @CsvSource({"polled, false", "polled, true", "change-of-state, false", "change-of-state, true", "cyclic, false"})
    void eachConnectionWorksAndComesBackAfterAReboot(String connection, boolean ucmm) throws Exception {
        SrwRelay relay = relay();
        relay.setUcmmCapable(ucmm);
        relay.setHeartbeat(Duration.ofMillis(70));
        start(srw(DIRECT, "connection: " + connection));
        expect("m.identity.name", "SRW 01 Smart Relay");
        assertThat(command("m.start")).isEqualTo("done");
        expect("m.currentL1", 20.0);
        assertThat(read("m.comm.errors")).isEqualTo(0L);
        assertThat(frames(id(0x343)).isEmpty()).isEqualTo(connection.equals("polled"));

        relay.reboot();
        expect("m.running", Quality.OFFLINE);
        expect("m.running", false);
        expect("m.identity.name", "SRW 01 Smart Relay");
        assertThat(relay.startEdges()).isEqualTo(1);
        assertThat(relay.timeouts()).isZero();
        shutDown();
        assertThat(relay.allocation()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"polled, 2, false", "polled, 2, true", "cyclic, 32, false", "change-of-state, 16, true"})
    void aRestartedMasterTakesItsSlaveBack(String connection, int choice, boolean ucmm) throws Exception {
        SrwRelay relay = relay();
        relay.setUcmmCapable(ucmm);
        startRelay(DIRECT);
        command("m.start");
        time.runFree();
        socket.close();
        bus.close();
        socket = null;
        assertThat(relay.allocation()).isNotZero();

        start(srw(DIRECT, "connection: " + connection));
        expect("m.running", true);
        assertThat(relay.allocation() & ~1).isEqualTo(choice);
        assertThat(relay.startEdges()).isEqualTo(1);
    }

    @Test
    void aSlaveOfAnotherMasterIsLeftAlone() throws Exception {
        SrwRelay relay = relay();
        start(srw(DIRECT, ""));
        sendAsStranger("41E: 01 4B 03 01 03 01");

        expectError("m", "another master owns it");
        assertThat(relay.allocation()).isEqualTo(3);
        assertThat(frames(id(0x41E))).noneMatch(frame -> frame.contains("4C"));
    }

    @Test
    void anotherKindOfDeviceGetsNoOutputs() throws Exception {
        can.attach(new GenericDeviceNetSlave(3, BITRATE, 18, 2));
        start(srw(DIRECT, ""));

        assertThat(expectError("m", "it is another device")).contains("its vendor is", "and not 853");
        assertThat(frames(id(POLL))).isEmpty();
    }

    @Test
    void aSilentSlaveGoesBadAfterFourPacketPeriods() throws Exception {
        SrwRelay relay = relay();
        busKeys = "packetRate: 100ms";
        startRelay(DIRECT);
        can.setConnected(relay, false);
        long cutNs = time.monotonicNs();

        expect("m.running", Quality.OFFLINE);
        assertThat((time.monotonicNs() - cutNs) / 1_000_000).isBetween(350L, 450L);
        expectError("m", "no answer at address 3");
        can.setConnected(relay, true);
        expect("m.running", false);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDeadExplicitConnectionIsReopenedWhileTheIoGoesOn(boolean ucmm) throws Exception {
        SrwRelay relay = relay();
        relay.setUcmmCapable(ucmm);
        busKeys = "fastPoll: 200ms, slowPoll: 1s";
        startRelay(DIRECT);
        expect("m.network.state", "connected");
        disturb(Interceptor.drop().when(id(REQUEST).or(frame -> frame.id() >= 0x600)));
        pass(11_000);
        assertThat(read("m.network.state")).isEqualTo(Quality.OFFLINE);
        assertThat(command("m.start")).isEqualTo("done");

        disturb(Interceptor.pass());
        expect("m.network.state", "connected");
        assertThat(frames(id(REQUEST).or(frame -> frame.id() >= 0x600).and(frame -> frame.at(1) == 0x10)))
                .hasSize(1);
        assertThat(relay.timeouts()).isZero();
    }

    @Test
    void anAdapterThatIsUnpluggedIsOpenedAgainAndItsErrorsAreReported() throws Exception {
        useSlcan();
        SrwRelay relay = relay();
        startRelay(DIRECT);
        command("m.start");
        can.raise(BusError.PASSIVE);
        expectError("m", "error passive");

        time.runFree();
        adapter.unplug();
        expect("m.running", Quality.OFFLINE);
        assertThat(command("m.stop")).isEqualTo("failed: the device is offline");
        adapter.replug();
        expect("m.running", true);
        assertThat(List.of(relay.startEdges(), relay.stopEdges())).containsExactly(1, 0);
    }

    @Test
    void aSyncBusPollsWhenTheScanAsks() throws Exception {
        SrwRelay relay = relay();
        busKeys = "sync: true, packetRate: 5s";
        startRelay(DIRECT);
        relay.setInput(4, true);
        pass(200);
        assertThat(read("m.inputs.input4")).isEqualTo(false);

        bus.requestCycle();
        until(() -> bus.awaitCycle(0), "the cycle is complete");
        assertThat(read("m.inputs.input4")).isEqualTo(true);
    }

    @Test
    void sixtyThreeRelaysShareOneBus() throws Exception {
        useSlcan();
        busKeys = "fastPoll: 200ms";
        List<Integer> addresses =
                IntStream.range(0, 64).filter(address -> address != 10).boxed().toList();
        List<SrwRelay> relays = new ArrayList<>();
        for (int address : addresses) {
            SrwRelay relay = SrwRelay.commissioned(address, BITRATE, OperationMode.DIRECT, 9, 1);
            relay.setRatedCurrent(10 + address);
            relay.setUcmmCapable(address % 9 == 0);
            can.attach(relay);
            relays.add(relay);
        }
        start(addresses.stream()
                .map(address -> srw(DIRECT, "")
                        .replace("m: { bus: b, address: 3", "m%d: { bus: b, address: %<d".formatted(address)))
                .collect(Collectors.joining("\n")));
        addresses.forEach(address -> expect("m" + address + ".online", true));

        List<CommandRequest> starts = new ArrayList<>();
        for (int address : addresses) {
            starts.add(send("m" + address + ".start"));
        }
        assertThat(starts).allMatch(start -> outcome(start).equals(Outcome.Result.OK));
        addresses.forEach(address -> expect("m" + address + ".currentL1", 10.0 + address));

        relays.subList(0, 20).forEach(relay -> can.setConnected(relay, false));
        addresses.subList(0, 20).forEach(address -> expect("m" + address + ".online", false));
        assertThat(command("m63.stop")).isEqualTo("done");
        assertThat(addresses.subList(20, 63))
                .allMatch(address -> read("m" + address + ".comm.timeouts").equals(0L));
        assertThat(relays).allMatch(relay -> relay.startEdges() == 1);
        assertThat(relays.subList(20, 63)).allMatch(relay -> relay.timeouts() == 0);
    }

    @Test
    void aWalkFindsEachNodeAndChangesNothing() throws Exception {
        SrwRelay relay = relay();
        SrwRelay withUcmm = new SrwRelay(63, BITRATE);
        withUcmm.setUcmmCapable(true);
        SrwRelay owned = new SrwRelay(4, BITRATE);
        can.attach(withUcmm).attach(owned);
        busKeys = "retries: 0";
        load("{}");
        sendAsStranger("426: 01 4B 03 01 03 01");

        CompletableFuture<List<DeviceNetDiscovery.Found>> walk = CompletableFuture.supplyAsync(() -> {
            try {
                return DeviceNetDiscovery.walk(plant.buses().get(0), 0, 63, done -> true, time);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        time.endWith(walk);
        until(walk::isDone, "the walk ends");

        assertThat(walk.get()).extracting(DeviceNetDiscovery.Found::address).containsExactly(3, 4, 63);
        assertThat(walk.get().get(0))
                .isEqualTo(new DeviceNetDiscovery.Found(
                        3, 853, 3, 1, "4.1", 0x1003, "SRW 01 Smart Relay", List.of("weg-srw01"), ""));
        assertThat(walk.get().get(1).problem()).startsWith("another master owns it");
        assertThat(walk.get().get(2).serialNumber()).isEqualTo(0x103F);
        assertThat(List.of(relay.allocation(), owned.allocation(), withUcmm.allocation()))
                .containsExactly(0, 3, 0);
        assertThat(frames(frame -> frame.at(1) == 0x10 || (frame.id() & 0x607) == 0x405))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0x02, 0x20})
    void aUcmmMayNameItsMessageIdInEitherHalfOfItsReply(int messages) throws Exception {
        relay().setUcmmCapable(true);
        disturb(Interceptor.replace(frame -> {
            byte[] data = frame.data();
            if (frame.id() == 0x743 && frame.at(1) == 0xCB) {
                data[3] = (byte) messages;
            }
            return CanFrame.of(frame.id() == 0x603 ? 0x683 : frame.id(), data);
        }));

        startRelay(DIRECT);

        expect("m.identity.name", "SRW 01 Smart Relay");
    }
}
