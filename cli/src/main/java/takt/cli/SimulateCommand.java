package takt.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import takt.cli.simulation.Actions;
import takt.cli.simulation.Link;
import takt.cli.simulation.LinkMap;
import takt.cli.simulation.Ports;
import takt.cli.simulation.Prompt;
import takt.cli.simulation.Simulation;
import takt.cli.simulation.Site;
import takt.cli.simulation.Timetable;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Mapping;
import takt.runtime.file.Scalars;
import takt.runtime.file.Text;
import takt.runtime.plant.Plant;
import takt.runtime.plant.PlantLoader;
import takt.simulator.RealTimeRunner;

@Command(
        name = "simulate",
        description = "Play a plant's devices, so that it runs with no hardware. Prints a line starting with 'ready'.",
        footerHeading = "%nActions, typed in or given with --do and --at:%n",
        footer = Actions.HELP)
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class SimulateCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(SimulateCommand.class);

    @Spec
    CommandSpec spec;

    @Mixin
    PlantFile file;

    @Option(names = "--free-ports", description = "Take none of the plant's ports. The controller needs --simulated.")
    boolean freePorts;

    @Option(names = "--do", paramLabel = "ACTION", description = "Do this before 'ready'.")
    List<String> atOnce = new ArrayList<>();

    @Option(
            names = "--at",
            arity = "2",
            paramLabel = "TIME ACTION",
            hideParamSyntax = true,
            description = "Do this so long after 'ready': --at 30s fail-mains.")
    List<String> timed = new ArrayList<>();

    @Option(
            names = "--links",
            paramLabel = "FILE",
            description = "Where to write the link map. Default: in data/simulated, beside the plant file.")
    @Nullable
    Path links;

    /** The devices of a plant file, not yet served. */
    static Simulation simulate(Path path) throws Failure, IOException {
        List<Mapping> root = new ArrayList<>();
        PlantLoader.Result result = PlantFile.loader().load(path, root::add);
        return new Simulation(result.plant().orElseThrow(() -> Failure.ofFiles(result.problems())), root.get(0));
    }

    @Override
    public Integer call() throws Failure {
        try {
            run(simulate(file.path));
            return 0;
        } catch (BadValueException e) {
            throw Failure.ofUsage(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            throw Failure.ofJob(String.valueOf(e.getMessage()));
        }
    }

    @SuppressWarnings("try") // The clock only has to run.
    private void run(Simulation simulation) throws BadValueException, IOException {
        PrintWriter out = spec.commandLine().getOut();
        CompletableFuture<Void> quit = new CompletableFuture<>();
        Site site = new Site(simulation, news -> LOG.info("{}", news));
        Actions actions = new Actions(simulation, site, () -> quit.complete(null));
        Timetable timetable = new Timetable(news -> LOG.info("{}", news));
        for (int i = 0; i < timed.size(); i += 2) {
            Duration time = Scalars.duration(timed.get(i), Duration.ZERO, Duration.ofDays(365));
            timetable.add(time, actions.parse(timed.get(i + 1)));
        }
        for (String action : atOnce) {
            actions.parse(action).run().forEach(line -> out.println(Text.printable(line)));
        }
        site.step(Duration.ZERO);

        Plant plant = simulation.plant();
        Logging.sendTo(out, false);
        CompletableFuture<Void> stopRequest = Signals.stopRequest();
        try (LinkMap map = LinkMap.claim(links != null ? links : LinkMap.usualPath(file.path));
                Ports ports = new Ports(freePorts ? Ports.Named.NONE : Ports.Named.WHERE_POSSIBLE, plant.directory())) {
            Map<String, Link> served = simulation.serve(ports);
            map.write(plant, served);
            announce(plant, served, out);
            Signals.readInBackground();
            Prompt.start(System.in, actions, out);
            try (RealTimeRunner clock = RealTimeRunner.start(elapsed -> simulation.step(elapsed, tick -> {
                timetable.step(tick);
                site.step(tick);
            }))) {
                CompletableFuture.anyOf(stopRequest, quit).join();
            }
        }
    }

    private void announce(Plant plant, Map<String, Link> served, PrintWriter out) {
        served.forEach((bus, link) -> out.println(Text.printable(bus + ": " + link.where()
                + (freePorts || link.obstacle().isEmpty() ? "" : ", because " + link.obstacle()))));
        boolean asNamed =
                served.values().stream().allMatch(link -> link.obstacle().isEmpty());
        String option = links != null ? " --links " + links : " --simulated";
        int devices = plant.devices().size();
        out.println(Text.printable(
                "ready: " + plant.name() + ", " + devices + (devices == 1 ? " device" : " devices") + " simulated"));
        out.println(Text.printable("  Run the controller with: takt run " + file.path + option));
        out.println(
                asNamed
                        ? "  Every bus is where the plant file says, so it also works without that option,"
                                + " but then stores its data as the real plant's."
                        : "  Without that option, it would use the real ports.");
        out.println("  Type 'help' for what can be provoked. Ctrl-C ends the simulator.");
    }
}
