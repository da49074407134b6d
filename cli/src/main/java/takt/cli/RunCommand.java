package takt.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "run",
        description =
                "Run a plant until SIGTERM or Ctrl-C. Prints a line starting with 'ready' once it scans and serves.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class RunCommand implements Callable<Integer> {
    @Mixin
    LivePlantFile file;

    @Mixin
    Service service;

    @Mixin
    DataOption data;

    @Override
    public Integer call() throws Failure, InterruptedException {
        HeadStart headStart = new HeadStart();
        if (file.isSimulated()) {
            // What is retained and stored in a simulation must not reach the real plant.
            Path folder = data.simulatedFolder(file.path);
            service.run(headStart, file.load(), folder, "  The devices are simulated. Data goes to " + folder + ".");
        } else {
            service.run(headStart, file.load(), data.folder(file.path), "");
        }
        return 0;
    }
}
