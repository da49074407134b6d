package takt.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import takt.cli.simulation.LinkMap;
import takt.cli.simulation.Ports;
import takt.cli.simulation.Simulation;
import takt.runtime.file.Folders;
import takt.runtime.file.Mapping;
import takt.runtime.plant.PlantLoader;
import takt.simulator.RealTimeRunner;
import takt.simulator.demo.DemoDevices;
import takt.simulator.demo.DemoPlant;
import takt.simulator.demo.Outages;
import takt.simulator.modbus.GenericSlave;
import takt.simulator.nemo.NemoMeter;
import takt.simulator.nzm.NzmBreaker;
import takt.simulator.srw.SrwRelay;
import takt.simulator.vl.VlBreaker;
import takt.simulator.xats.TransferSwitch;

@Command(name = "demo", description = "Run a simulated plant, its controller, OPC UA and the console.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DemoCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(DemoCommand.class);

    private static final String GREETING = """
              Open the console's address in a browser. Or from any OPC UA client, in the namespace urn:takt:plant:
                vars.pump3.mode                0 hand starts the third pump, 1 off, 2 auto
                vars.mode                      of the load shedding: 0 off, 1 manual, 2 auto
                vars.simulation.failMains      true takes the mains away
                vars.simulation.tripMotor      1 to 3 jams that pump; set it to 0, and vars.reset to true
              docs/demo.md has more to try. Ctrl-C ends the demo.\
            """;

    @Mixin
    Service service;

    @Option(names = "--free-ports", description = "Use any free ports instead of 4840, 8080 and 15020-15023.")
    boolean freePorts;

    @Option(names = "--steady-mains", description = "The mains fails only when an operator says so.")
    boolean steadyMains;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description =
                    "Keep what the demo stores in DIR/simulated. Default: a temporary folder, removed at the end.")
    @Nullable
    Path data;

    @Override
    @SuppressWarnings("try") // The physics only has to run.
    public Integer call() throws Failure, InterruptedException {
        HeadStart headStart = new HeadStart();
        Path file = Path.of(System.getProperty("takt.home", ""), "config", "demo", "plant.yaml");
        try (Ports ports = new Ports(freePorts ? Ports.Named.NONE : Ports.Named.TCP, file.resolveSibling("."))) {
            Simulation simulation = SimulateCommand.simulate(file);
            DemoPlant plant = new DemoPlant(
                    devices(simulation),
                    steadyMains ? Outages.NONE : Outages.DEMO,
                    event -> LOG.info("plant: {}", event));
            Map<String, Map<String, String>> links = new HashMap<>();
            simulation.serve(ports).forEach((bus, link) -> links.put(bus, link.keys()));
            PlantLoader.Result loaded = PlantFile.loader().load(file, root -> redirect(root, links));
            try (RealTimeRunner physics = RealTimeRunner.start(elapsed -> simulation.step(elapsed, plant::step))) {
                run(headStart, loaded);
            }
        } catch (IOException e) {
            throw Failure.ofJob("the demo cannot start: " + e.getMessage()
                    + " Is it running already? --free-ports starts a second one.");
        }
        return 0;
    }

    private static DemoDevices devices(Simulation simulation) {
        return new DemoDevices(
                simulation.model("ats", TransferSwitch.class),
                simulation.model("meter", NemoMeter.class),
                simulation.model("main", NzmBreaker.class),
                simulation.model("feeder", VlBreaker.class),
                simulation.model("tie", VlBreaker.class),
                Stream.of("pump1", "pump2", "pump3")
                        .map(name -> simulation.model(name, SrwRelay.class))
                        .toList(),
                simulation.model("loads", GenericSlave.class),
                simulation.model("reservoir", GenericSlave.class),
                simulation.model("panel", GenericSlave.class),
                simulation::setConnected);
    }

    private void redirect(Mapping root, Map<String, Map<String, String>> links) {
        LinkMap.redirect(root, links);
        if (freePorts) {
            for (String server : List.of("opcua", "console")) {
                root.optional(server).mapping().ifPresent(keys -> keys.replace("port", "0"));
            }
        }
    }

    private void run(HeadStart headStart, PlantLoader.Result loaded) throws Failure, InterruptedException, IOException {
        if (data != null) {
            // DIR may be a real plant's.
            Path folder = data.resolve(LinkMap.FOLDER);
            service.run(headStart, loaded, folder, "  Data goes to " + folder + ".\n" + GREETING);
            return;
        }
        Path temporary = Files.createTempDirectory("takt-demo");
        try {
            service.run(headStart, loaded, temporary, GREETING);
        } finally {
            Folders.delete(temporary);
        }
    }
}
