package takt.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import takt.cli.simulation.LinkMap;

/** The --data option of a command. */
final class DataOption {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder for what Takt stores. Default: data, beside the plant file.")
    @Nullable
    Path path;

    Path folder(Path plantFile) {
        return path != null ? path : plantFile.resolveSibling("data");
    }

    /** Where a run with simulated devices stores its data. */
    Path simulatedFolder(Path plantFile) {
        return path != null ? path.resolve(LinkMap.FOLDER) : LinkMap.folder(plantFile);
    }

    /** For when the folder lacks what was asked for. */
    String remedy(Path plantFile) {
        Path simulated = simulatedFolder(plantFile);
        return Files.isDirectory(simulated)
                ? "For a simulated run, " + (path == null ? "add" : "give") + " --data " + simulated + "."
                : "Run the plant first, or name its folder with --data.";
    }
}
