package takt.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the scan's JMH benchmarks, and the same rules in Node. */
final class ScanComparison {
    private ScanComparison() {}

    static void run(Path folder, Report report) throws IOException, InterruptedException, RunnerException {
        RunResult plain = scan("warm", "looped");
        report.goal(
                median(plain) < 100 && garbage(plain) < 100,
                "A scan of 10,000 tags and 1,000 rules takes %.1f us (goal 100) and allocates %.0f bytes (goal 100).",
                median(plain),
                garbage(plain));
        double logic = median(runOne(new OptionsBuilder().include("LogicBenchmark")));
        try (Child node = new Child(folder, Map.of(), "node", Child.HOME.resolve("bench/peers/rules.js"))) {
            double inNode = Double.parseDouble(node.awaitExit().awaitOutput("^result (\\S+)"));
            report.goal(
                    logic <= 3 * inNode,
                    "The rules alone take %.2f us, and %.2f us in Node: %.1f times (goal 3).",
                    logic,
                    inNode,
                    logic / inNode);
        }
        RunResult long1000 = scan("warm", "written-out");
        report.figure(
                "With each rule on its own line of one function, a scan takes %.0f us and allocates %.0f bytes.",
                median(long1000), garbage(long1000));
        report.figure("The very first scan takes %.0f ms.", median(scan("first", "looped")) / 1000);
    }

    private static RunResult scan(String method, String rules) throws RunnerException {
        return runOne(new OptionsBuilder().include("ScanBenchmark." + method).param("rules", rules));
    }

    private static RunResult runOne(ChainedOptionsBuilder options) throws RunnerException {
        options.addProfiler(GCProfiler.class).shouldFailOnError(true).verbosity(VerboseMode.SILENT);
        return new Runner(options.build()).runSingle();
    }

    private static double median(RunResult result) {
        return result.getPrimaryResult().getStatistics().getPercentile(50);
    }

    private static double garbage(RunResult result) {
        return Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                .getScore();
    }
}
