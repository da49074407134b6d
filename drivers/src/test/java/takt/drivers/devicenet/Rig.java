package takt.drivers.devicenet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import takt.drivers.Drivers;
import takt.drivers.SteppedRig;
import takt.runtime.driver.BusHandle;
import takt.runtime.image.Timeline;
import takt.runtime.plant.PlantLoader;
import takt.simulator.can.CanBus;
import takt.simulator.can.CanFrame;
import takt.simulator.can.Interceptor;
import takt.simulator.can.Recorded;
import takt.simulator.can.SlcanAdapter;
import takt.simulator.link.Pty;
import takt.simulator.link.SocketServer;
import takt.simulator.srw.OperationMode;
import takt.simulator.srw.SrwRelay;

/** A master at address 10, on a simulated bus behind a socket or a pseudo-terminal, with the test in the scan's place. */
abstract class Rig extends SteppedRig {
    static final int BITRATE = 250_000;
    static final String DIRECT = "dataProfile: weg, mode: direct, inputWords: 9";

    /** The identifiers of node 3. */
    static final int POLL = 0x41D;

    static final int INPUTS = 0x3C3;
    static final int REQUEST = 0x41C;
    static final int RESPONSE = 0x41B;

    final CanBus can = new CanBus(BITRATE);
    final Lockstep time = new Lockstep(can, 10);
    SocketServer socket;
    SlcanAdapter adapter;
    String busKeys = "";
    boolean running = true;

    /** Node 3, in direct start mode with nine input words. */
    SrwRelay relay() {
        return relay(OperationMode.DIRECT, 9, 1);
    }

    SrwRelay relay(OperationMode mode, int inputWords, int outputWords) {
        SrwRelay relay = SrwRelay.commissioned(3, BITRATE, mode, inputWords, outputWords);
        can.attach(relay);
        return relay;
    }

    void useSlcan() throws IOException {
        assumeTrue(Pty.isSupported());
        adapter = can.serveSlcan();
    }

    /** Starts with {@code m} as node 3, and waits until it is online. */
    void startRelay(String options) throws IOException {
        start(srw(options, ""));
        expect("m.online", true);
    }

    static String srw(String options, String moreKeys) {
        return "m: { bus: b, address: 3, profile: weg-srw01, options: { " + options + " }, " + moreKeys + " }";
    }

    void load(String devices) throws IOException {
        socket = adapter == null && socket == null ? can.serveSocketcand(0) : socket;
        String port = adapter != null ? "slcan:" + adapter.path() : "socketcand:127.0.0.1:" + socket.port() + "/can0";
        String text = """
                version: 1
                buses:
                  b: { protocol: devicenet, port: "%s", bitrate: 250000, address: 10, %s }
                devices:
                %s""".formatted(port, busKeys, devices.indent(2));
        plant = new PlantLoader(Drivers.protocols())
                .load(Path.of("plant.yaml"), text)
                .orThrow();
        can.step(Duration.ofMillis(2100));
    }

    void start(String devices) throws IOException {
        load(devices);
        bus = BusHandle.forScan(plant.buses().get(0), new Timeline(time));
        bus.setRunning(running);
        bus.start();
    }

    @AfterEach
    void closeAll() {
        can.intercept(Interceptor.pass());
        if (socket != null) {
            socket.close();
        }
        if (adapter != null) {
            adapter.close();
        }
        if (bus != null) {
            bus.close();
        }
    }

    /** Closes the bus as the controller does, with the link still there. */
    void shutDown() {
        CompletableFuture<Void> closed = CompletableFuture.runAsync(bus::close);
        time.endWith(closed);
        until(closed::isDone, "the bus closes");
    }

    @Override
    protected long nowNs() {
        return time.monotonicNs();
    }

    @Override
    public void until(BooleanSupplier condition, String what) {
        long deadlineNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(40);
        while (!condition.getAsBoolean()) {
            assertThat(deadlineNs - System.nanoTime()).as("time until " + what).isPositive();
            time.step();
        }
    }

    void expect(String path, Object value) {
        long endNs = time.monotonicNs() + TimeUnit.SECONDS.toNanos(20);
        until(
                () -> read(path).equals(value) || (time.masterIsOnline() && time.monotonicNs() > endNs),
                path + " = " + value);
        assertThat(read(path)).as("%s (%s)", path, lastError(path)).isEqualTo(value);
    }

    String command(String path, String... arguments) {
        return outcome(send(path, arguments)).toString();
    }

    /** Applies to all frames but those that keep the time. */
    void disturb(Interceptor interceptor) {
        can.intercept(interceptor.when(frame -> !time.isOwn(frame)));
    }

    static Predicate<CanFrame> id(int id) {
        return frame -> frame.id() == id;
    }

    static Predicate<CanFrame> pollWithBit(int bit) {
        return frame -> frame.id() == POLL && (frame.at(0) >> bit & 1) != 0;
    }

    List<String> frames(Predicate<CanFrame> match) {
        return can.frames().stream()
                .map(Recorded::frame)
                .filter(match.and(frame -> !time.isOwn(frame)))
                .map(CanFrame::toString)
                .toList();
    }

    /** The polls of node 3, without repeats. */
    List<String> pollChanges() {
        List<String> changes = new ArrayList<>();
        for (String poll : frames(id(POLL))) {
            if (changes.isEmpty() || !changes.get(changes.size() - 1).equals(poll)) {
                changes.add(poll);
            }
        }
        return changes;
    }
}
