package takt.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import takt.runtime.file.Folders;

/** Runs the benchmarks that are named, or all. Exits with 1 if a goal is missed. */
public final class Benchmarks {
    private interface Benchmark {
        void run(Path folder, Report report) throws Exception;
    }

    private Benchmarks() {}

    public static void main(String[] arguments) throws Exception {
        Map<String, Benchmark> all = new LinkedHashMap<>();
        all.put("scan", ScanComparison::run);
        all.put("recorder", (folder, report) -> RecorderBenchmark.run(report));
        all.put("lateness", LatenessBenchmark::run);
        all.put("demo", DemoBenchmark::run);
        all.put("cold", ColdBenchmark::run);
        all.put("reaction", ReactionBenchmark::run);
        all.put("subscription", SubscriptionBenchmark::run);
        all.put("scale", ScaleBenchmark::run);
        all.put("console", ConsoleBenchmark::run);
        all.put("bus", (folder, report) -> BusBenchmark.run(report));
        List<String> names = arguments.length == 0 ? List.copyOf(all.keySet()) : List.of(arguments);
        if (!all.keySet().containsAll(names)) {
            System.err.println("bench/run: name any of " + String.join(", ", all.keySet()) + ", or none for all.");
            System.exit(2);
        }
        Report report = new Report();
        for (Map.Entry<String, Benchmark> benchmark : all.entrySet()) {
            if (names.contains(benchmark.getKey())) {
                System.out.println("== " + benchmark.getKey());
                Path folder = Files.createTempDirectory("takt-bench");
                try {
                    benchmark.getValue().run(folder, report);
                } finally {
                    Folders.delete(folder);
                }
            }
        }
        System.exit(report.allMet() ? 0 : 1);
    }
}
