package takt.cli.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.drivers.Drivers;
import takt.runtime.Clock;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Mapping;
import takt.runtime.image.Snapshot;
import takt.runtime.plant.Actor;
import takt.runtime.plant.Device;
import takt.runtime.plant.Plant;
import takt.runtime.plant.PlantLoader;
import takt.runtime.plant.Role;
import takt.runtime.plant.Tag;
import takt.runtime.scan.Controller;
import takt.simulator.RealTimeRunner;

/** A real controller against the simulators that were made from its plant file. */
class SimulationTest {
    private static final Path FILE =
            Path.of(System.getProperty("takt.home"), "cli/src/test/resources/simulation/plant.yaml");
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final List<String> NEWS = new CopyOnWriteArrayList<>();
    private static final Map<String, Map<String, String>> LINKS = new HashMap<>();

    private static Ports ports;
    private static RealTimeRunner clock;
    private static Actions actions;
    private static Controller controller;

    @BeforeAll
    static void start() throws Exception {
        PlantLoader loader = new PlantLoader(Drivers.protocols());
        List<Mapping> root = new ArrayList<>();
        Plant plant = loader.load(FILE, root::add).orThrow();
        Simulation simulation = new Simulation(plant, root.get(0));
        Site site = new Site(simulation, NEWS::add);
        actions = new Actions(simulation, site, () -> {});
        ports = new Ports(Ports.Named.NONE, plant.directory());
        simulation.serve(ports).forEach((bus, link) -> LINKS.put(bus, link.keys()));
        clock = RealTimeRunner.start(elapsed -> simulation.step(elapsed, site::step));
        controller = Controller.create(
                loader.load(FILE, keys -> LinkMap.redirect(keys, LINKS)).orThrow(), Clock.SYSTEM);
        controller.start();
        plant.devices().forEach(device -> awaitValue(device.name() + ".online", "true"));
    }

    @AfterAll
    static void stop() {
        controller.close();
        clock.close();
        ports.close();
    }

    @Test
    void everyTagOfADescribedDeviceIsGood() {
        List<Tag> tags = controller.plant().devices().stream()
                .filter(device -> device.spec().profile().isEmpty())
                .map(Device::tags)
                .flatMap(List::stream)
                .toList();
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(tags)
                        .isNotEmpty()
                        .filteredOn(tag -> !latest().quality(tag).isGood())
                        .extracting(Tag::path)
                        .isEmpty());
    }

    @ParameterizedTest
    @CsvSource({
        "ats.identity.model, c96",
        "meter.voltageL1N, 230",
        "meter.slot3.module, temperature",
        "feeder.ratedCurrent, 250",
        "starter.identity.release, me",
        "starter.clockwise, false",
        "starter.currentL1, 100",
        "factory.tripped, false",
        "hoist.parameters.operationMode, reverse",
        "hoist.frequency, 50",
        "tie.currentL1, 100",
        "drive.voltage, 230",
        "drive.name, Simulated",
        "panel.temperature, 20",
        "valves.maker, 42"
    })
    void devicesMatchTheirOptionsAndHaveLikelyValues(String path, String expected) {
        awaitValue(path, expected);
    }

    @Test
    void whatIsSetArrives() throws Exception {
        Map<String, String> values = Map.of(
                "drive.power", "-1234.5",
                "drive.energy", "70999",
                "drive.status", "true",
                "drive.series", "9",
                "panel.frequency", "49.5",
                "panel.dial", "2",
                "valves.pressure", "-0.25",
                "valves.filter", "17",
                "station.current", "33.3",
                "ats.batteryVoltage", "22.5");
        for (Map.Entry<String, String> entry : values.entrySet()) {
            act("set " + entry.getKey() + " " + entry.getValue());
        }
        act("set drive.input:130 0x10");
        values.forEach(SimulationTest::awaitValue);
        awaitValue("drive.spare", "16");
    }

    @Test
    void commandsAndOutputsReachTheDevices() throws Exception {
        order("hoist.startReverse");
        awaitValue("hoist.contactors.reverse", "true");
        await().atMost(PATIENCE)
                .until(() -> (Double) latest().present(tag("meter.activePower")) > 40_000
                        && NEWS.contains("hoist.motor: running"));
        act("trip hoist");
        awaitValue("hoist.tripped", "true");
        order("feeder.open");
        awaitValue("feeder.state", "open");
        for (String output : List.of("drive.fan", "panel.lamp", "valves.valve", "station.lamp")) {
            order("system.force", output, "true", 0);
        }
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(NEWS)
                        .contains("drive.fan: true", "panel.lamp: true", "valves.valve: true", "station.lamp: true"));
    }

    @Test
    void aTimedActionThatADeviceRefusesIsToldAndTheRestGoOn() throws Exception {
        List<Mapping> root = new ArrayList<>();
        Plant plant = new PlantLoader(Drivers.protocols()).load(FILE, root::add).orThrow();
        Simulation simulation = new Simulation(plant, root.get(0));
        Actions own = new Actions(simulation, new Site(simulation, news -> {}), () -> {});
        List<String> told = new ArrayList<>();
        Timetable timetable = new Timetable(told::add);
        for (String line : List.of("open starter", "trip starter", "close starter")) {
            timetable.add(Duration.ZERO, own.parse(line));
        }

        timetable.step(Duration.ZERO);

        assertThat(told).hasSize(3).endsWith("done: close starter");
        assertThat(told.get(1)).startsWith("not done: trip starter: Only a closed breaker can trip");
    }

    @Test
    void aSetterOfAnInputRegisterFindsItsHoldingRegister() throws Exception {
        order("drive.setLimit", 7);

        act("set drive.holding:160 0");
    }

    @Test
    void busesOfOneServerShareItsPort() {
        assertThat(LINKS.get("tcp2")).isEqualTo(LINKS.get("tcp"));
        assertThat(LINKS.get("second").get("port"))
                .isEqualTo(LINKS.get("first").get("port").replace("can0", "can1"));
    }

    @Test
    void aBusThatIsNotSimulatedIsRefusedRatherThanLeftOnItsRealPort() {
        Map<String, Map<String, String>> fewer = new HashMap<>(LINKS);
        fewer.remove("rtu");
        fewer.put("tcp", Map.of("port", "3"));
        PlantLoader.Result result =
                new PlantLoader(Drivers.protocols()).load(FILE, keys -> LinkMap.redirect(keys, fewer));
        assertThat(result.plant()).isEmpty();
        assertThat(result.problems().toString())
                .contains("rtu: the simulator does not serve", "tcp: the simulator does not serve");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fail-main               | fail-mains
            fail-mains now          | Write: fail-mains
            trip                    | Write: trip DEVICE
            trip hoits              | hoist
            trip meter              | nothing to trip
            pull nowhere            | no device or bus
            set drive.voltag 1      | voltage
            set drive.state fast    | ready
            set drive.voltage 1e9   | out of range
            set drive.input:9000 1  | has no input 9000
            set valves.valve true   | cannot be set
            set drive.power 1e30    | does not fit
            set hoist.load 0        | out of range
            set hoist.contactor true | the relay drives the contactors
            """)
    void aWrongActionSaysWhatIsRight(String line, String hint) {
        assertThatThrownBy(() -> act(line))
                .isInstanceOf(BadValueException.class)
                .hasMessageContaining(hint);
    }

    private static void act(String line) throws BadValueException {
        actions.parse(line).run();
    }

    private static void order(String path, Object... arguments) throws Exception {
        controller
                .access()
                .command(
                        Actor.anonymous(Role.ENGINEER, "test"),
                        controller.plant().command(path).orElseThrow().call(List.of(arguments)))
                .get();
    }

    private static Snapshot latest() {
        return controller.access().newReader().latest();
    }

    private static Tag tag(String path) {
        return controller.plant().tag(path).orElseThrow();
    }

    private static void awaitValue(String path, String expected) {
        Tag tag = tag(path);
        Tag lastError = tag(path.split("\\.")[0] + ".comm.lastError");
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .untilAsserted(() -> {
                    Snapshot now = latest();
                    assertThat(now.quality(tag).isGood() ? tag.type().format(now.value(tag)) : now.quality(tag))
                            .as("%s (%s)", path, now.present(lastError))
                            .isEqualTo(expected);
                });
    }
}
