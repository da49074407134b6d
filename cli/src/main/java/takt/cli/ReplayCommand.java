package takt.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import takt.runtime.plant.Plant;
import takt.runtime.recording.Recordings;
import takt.runtime.recording.Segments;
import takt.runtime.scan.Replay;
import takt.runtime.script.ScriptException;
import takt.runtime.storage.DataFolder;

@Command(
        name = "replay",
        description = "Run the flight recording through the programs. Exit 0 if they reproduce it, 1 at a difference.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReplayCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Mixin
    PlantFile file;

    @Mixin
    DataOption data;

    @Option(
            names = "--scripts",
            paramLabel = "WHICH",
            description =
                    "recorded, or current. Default: current if the plant or a script was edited since the recording's end.")
    Replay.@Nullable Source scripts;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description =
                    "Start at the last checkpoint before this: 2026-03-01T02:30 in the plant's time zone, or 2h for so long ago.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Stop at this time.")
    @Nullable
    String until;

    @Option(
            names = "--differences",
            paramLabel = "N",
            description = "Stop after so many scans that differ. Default: 10.")
    int limit = 10;

    @Option(
            names = "--export",
            paramLabel = "TAG",
            split = ",",
            description = "Print these tags or groups as CSV, as they were recorded.")
    List<String> exported = List.of();

    @Option(names = "--list", description = "List the checkpoints, and replay nothing.")
    boolean list;

    @Override
    public Integer call() throws Failure, InterruptedException {
        Plant plant = PlantFile.require(file.load());
        if (limit < 1) {
            throw Failure.ofUsage("--differences takes 1 or more.");
        }
        Path folder = Segments.folder(data.folder(file.path));
        try (ProgressBar bar = new ProgressBar(spec.commandLine().getErr())) {
            List<Path> files = Segments.list(folder);
            if (files.isEmpty()) {
                throw Failure.ofUsage("there is no recording in " + folder + ". " + data.remedy(file.path));
            }
            return list ? list(plant, files) : replay(plant, files, bar);
        } catch (ScriptException e) {
            throw Failure.ofFiles(e.problems());
        } catch (IOException e) {
            throw Failure.ofUsage("cannot read the recording: " + DataFolder.explain(e));
        }
    }

    private int list(Plant plant, List<Path> files) {
        for (Path segment : files) {
            String start = Recordings.head(segment)
                    .map(head -> ReplayReport.format(head.time().wall(), plant) + "  after scan "
                            + head.time().scan())
                    .orElse("unreadable");
            spec.commandLine()
                    .getOut()
                    .printf(
                            "%s  %s  %d bytes%n",
                            segment.getFileName(), start, segment.toFile().length());
        }
        return 0;
    }

    private int replay(Plant plant, List<Path> files, ProgressBar bar)
            throws Failure, ScriptException, IOException, InterruptedException {
        Times times = Times.parse(from, until, plant.scan().timeZone());
        Instant start = Objects.requireNonNullElse(times.from(), Instant.EPOCH);
        Instant end = Objects.requireNonNullElse(times.until(), Instant.ofEpochMilli(Long.MAX_VALUE));
        PrintWriter out = spec.commandLine().getOut();
        boolean exporting = !exported.isEmpty();
        Replay.Source source = scripts != null
                ? scripts
                : exporting || Recordings.endsWith(files, plant) ? Replay.Source.RECORDED : Replay.Source.CURRENT;
        ReplayReport report = new ReplayReport(
                plant,
                exporting ? spec.commandLine().getErr() : out,
                bar,
                files.stream().mapToLong(segment -> segment.toFile().length()).sum(),
                limit,
                exporting ? new TagExport(TagExport.expand(exported, plant), out) : null);
        report.note(
                source == Replay.Source.RECORDED
                        ? "replaying with the recorded scripts"
                        : "replaying with the current plant file and scripts");
        long startNs = System.nanoTime();
        Replay.Result result = new Replay(plant, files, start, end, report).run(source);
        out.flush();
        return report.conclude(result, Duration.ofNanos(System.nanoTime() - startNs));
    }
}
