package takt.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import takt.console.ConsoleFiles;
import takt.console.ConsoleServer;
import takt.opcua.OpcUaServer;
import takt.runtime.Clock;
import takt.runtime.Threads;
import takt.runtime.file.Problem;
import takt.runtime.file.Scalars;
import takt.runtime.file.Text;
import takt.runtime.plant.OpcUaSettings;
import takt.runtime.plant.Plant;
import takt.runtime.plant.PlantLoader;
import takt.runtime.scan.Controller;
import takt.runtime.script.ScriptException;
import takt.runtime.storage.DataFolder;

/** Wires a controller to its servers and keeps them running until a signal: what run and demo have in common. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class Service {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    @Spec(Spec.Target.MIXEE)
    CommandSpec spec;

    @Option(names = "--verbose", description = "Log more, also from the libraries.")
    boolean verbose;

    @Option(names = "--watch", description = "Take up a script whenever it is saved, without stopping.")
    boolean watch;

    @Mixin
    Scheduling scheduling;

    @Mixin
    TraceOption trace;

    /** @param greeting printed after the ready line, unless it is empty */
    @SuppressWarnings("try") // The trace only has to run.
    void run(HeadStart headStart, PlantLoader.Result loaded, Path dataPath, String greeting)
            throws Failure, InterruptedException {
        scheduling.check();
        loaded.plant().ifPresent(headStart::beginServers);
        headStart.awaitEngine();
        Plant plant = PlantFile.require(loaded);
        ConsoleFiles files = new ConsoleFiles(plant);
        if (files.problems().stream().anyMatch(Problem::isError)) {
            throw Failure.ofFiles(files.problems());
        }
        Logging.sendTo(spec.commandLine().getOut(), verbose);
        try (TraceOption.Tracing tracing = trace.start(spec.commandLine().getErr());
                DataFolder data = DataFolder.open(dataPath);
                Controller controller = Controller.create(plant, Clock.SYSTEM, data)) {
            loaded.problems().forEach(spec.commandLine().getErr()::println);
            files.problems().forEach(spec.commandLine().getErr()::println);
            headStart.awaitServers();
            run(controller, data, files, greeting);
        } catch (ScriptException e) {
            throw Failure.ofFiles(e.problems());
        } catch (IOException e) {
            throw Failure.ofJob(String.valueOf(e.getMessage()));
        }
    }

    @SuppressWarnings("try") // The watcher only has to run.
    private void run(Controller controller, DataFolder data, ConsoleFiles files, String greeting)
            throws Failure, IOException, InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        controller.warnings().forEach(spec.commandLine().getErr()::println);
        if (!controller.isCompiled()) {
            LOG.warn(
                    "scripts run interpreted, which is many times slower. The compiler needs the takt launcher and JDK 17 or 25.");
        }
        // The ports come first: if one is taken, by another controller perhaps, no bus has been touched.
        // The controller is named again so that it closes before them, and they see it stop.
        try (Stores stores = Stores.open(controller.access(), data);
                ConsoleServer console = serveConsole(controller, files, stores);
                OpcUaServer server = serveOpcUa(controller, stores);
                controller;
                ScriptWatcher watcher = watch ? new ScriptWatcher(controller) : null;
                ServiceManager manager = ServiceManager.connect(System.getenv(), controller.access())) {
            CompletableFuture<Void> stopRequest = Signals.stopRequest();
            CompletableFuture<String> failure = controller.failure();
            controller.start(scheduling);
            if (!failure.isDone()) {
                // A terminal that takes no more output must not keep this thread from applying the safe state.
                String text = readyLine(controller, console, server) + (greeting.isEmpty() ? "" : "\n" + greeting);
                Threads.start("takt-ready", () -> out.println(text));
            }
            CompletableFuture.anyOf(stopRequest, failure).join();
            if (failure.isDone()) {
                throw Failure.ofJob(failure.join() + "; exiting, so that a service manager can start Takt afresh");
            }
        }
    }

    private static @Nullable OpcUaServer serveOpcUa(Controller controller, Stores stores) throws IOException {
        Optional<OpcUaSettings> settings = controller.plant().opcUa();
        OpcUaServer.Shared shared =
                new OpcUaServer.Shared(controller.access(), stores.data(), stores.users(), stores.history());
        return settings.isEmpty()
                ? null
                : OpcUaServer.start(shared, settings.get(), Main.version(), controller::startBuses);
    }

    private static @Nullable ConsoleServer serveConsole(Controller controller, ConsoleFiles files, Stores stores)
            throws IOException {
        return controller.plant().console().isEmpty()
                ? null
                : new ConsoleServer(
                        controller.access(), files, stores.users(), stores.history(), Clock.SYSTEM, Main.version());
    }

    private static String readyLine(
            Controller controller, @Nullable ConsoleServer console, @Nullable OpcUaServer server) {
        return "ready: " + Text.printable(controller.plant().name())
                + ", scan every " + Scalars.format(controller.plant().scan().period())
                + ", scripts " + (controller.isCompiled() ? "compiled" : "interpreted")
                + (console == null ? "" : ", console at " + console.url())
                + (server == null ? "" : ", OPC UA at " + server.endpointUrl());
    }
}
