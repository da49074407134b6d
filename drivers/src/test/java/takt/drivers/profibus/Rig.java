package takt.drivers.profibus;

import static org.assertj.core.api.Assertions.assertThat;
import static takt.drivers.profibus.SteppedLine.MS;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import takt.drivers.Drivers;
import takt.drivers.SteppedRig;
import takt.runtime.driver.BusHandle;
import takt.runtime.driver.DeviceHandle;
import takt.runtime.image.Timeline;
import takt.runtime.plant.Bus;
import takt.runtime.plant.Outcome;
import takt.runtime.plant.PlantLoader;
import takt.simulator.profibus.DpLine;
import takt.simulator.profibus.GenericDpSlave;
import takt.simulator.profibus.Service;
import takt.simulator.profibus.Telegram;
import takt.simulator.vl.Com20;
import takt.simulator.vl.TripUnit;
import takt.simulator.vl.VlBreaker;

/** The master, a COM20 at address 8 and an I/O slave at 9, on one stepped clock. The test takes the scan's place. */
abstract class Rig extends SteppedRig {
    final VlBreaker breaker = new VlBreaker(TripUnit.ETU586_LSI, 250);
    final Com20 com20 = new Com20(breaker, 8);
    /** Two bytes out, and two in. */
    final GenericDpSlave io = new GenericDpSlave(9, 0x1234, 0x21, 0x11);

    final DpLine line = new DpLine().attach(com20).attach(io);
    final SteppedLine time = new SteppedLine(line);
    Path directory = Path.of("");
    String busKeys = "";
    Master master;

    Rig() {
        time.stepped.add(breaker::step);
    }

    static String tie(String keys) {
        return "tie: { bus: dp, address: 8, profile: siemens-vl-com20, " + keys + " }\n";
    }

    static String io(String keys) {
        return io(keys, "lamp: { outputByte: 0, bit: 0, output: true, safe: false }");
    }

    static String io(String keys, String tags) {
        return "io: { bus: dp, address: 9, tags: { level: { inputByte: 0, type: u16 }, " + tags + " }, " + keys
                + " }\n";
    }

    PlantLoader.Result tryLoad(String devices) {
        return new PlantLoader(Drivers.protocols())
                .load(directory.resolve("plant.yaml"), """
                version: 1
                timeZone: UTC
                buses: { dp: { protocol: profibus-dp, port: /dev/ttyUSB0, %s } }
                devices:
                %s""".formatted(busKeys, devices.indent(2)));
    }

    ProfibusPlan load(String devices) {
        plant = tryLoad(devices).orThrow();
        return (ProfibusPlan) plant.buses().get(0).plan();
    }

    /** A new controller in run. An earlier one just stops, as if killed. */
    void start(String devices) {
        ProfibusPlan plan = load(devices);
        bus = BusHandle.forScan(plant.buses().get(0), new Timeline(time));
        bus.setRunning(true);
        master = new Master(bus.port(), plan, time);
    }

    /** Starts, and waits until each tag has been read. */
    void connect(String devices) {
        start(devices);
        settle();
    }

    /** As takt read and takt command do, for the first device. */
    void connectWithoutScan(String devices) {
        ProfibusPlan plan = load(devices);
        Bus planned = plant.buses().get(0);
        bus = BusHandle.forDevice(planned, planned.devices().get(0), new Timeline(time));
        master = new Master(bus.port(), plan, time);
        settle();
    }

    void settle() {
        for (DeviceHandle device : bus.devices()) {
            until(
                    () -> device.latch()
                            && device.sample().isOnline()
                            && device.sample().isSettled(),
                    "all is read");
        }
    }

    void shutDown() {
        master.flush(time::advance);
    }

    @Override
    protected long nowNs() {
        return time.monotonicNs();
    }

    @Override
    public void until(BooleanSupplier condition, String what) {
        long endNs = time.monotonicNs() + 60_000 * MS;
        for (int steps = 0; !condition.getAsBoolean(); steps++) {
            if (time.monotonicNs() > endNs || steps > 1_000_000) {
                List<String> errors = bus.devices().stream()
                        .map(device -> device.sample().lastError())
                        .toList();
                throw new AssertionError("waited in vain until " + what + ": " + errors);
            }
            time.advance(master.work());
        }
    }

    void expect(String path, Object value) {
        long endNs = time.monotonicNs() + 20_000 * MS;
        until(() -> read(path).equals(value) || time.monotonicNs() > endNs, path + " = " + value);
        assertThat(read(path)).as("%s (%s)", path, lastError(path)).isEqualTo(value);
    }

    Outcome.Result command(String path, String... arguments) {
        return outcome(send(path, arguments));
    }

    void done(String path, String... arguments) {
        assertThat(command(path, arguments)).as(path).isEqualTo(Outcome.Result.OK);
    }

    List<Telegram> requests(Service service) {
        return line.requests().stream().filter(is(service)).toList();
    }

    static Predicate<Telegram> is(Service service) {
        return request -> request.service() == service;
    }

    static boolean isClose(Telegram request) {
        return request.service() == Service.DATA_EXCHANGE
                && request.destination() == 8
                && request.data().equals(List.of(2, 0));
    }
}
