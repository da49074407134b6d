package takt.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.UaException;

/** The demo plant in the scans that are new to the compiler: the first blackout, and those after an online change. */
final class ColdBenchmark {
    private static final int[] PERIODS_MS = {10, 20, 50};
    private static final int WARM_UP_S = 60;
    private static final int OBSERVED_S = 15;

    private final Hmi hmi;
    private final Peak scanTime;
    private final Report report;

    private interface Cause {
        void happen() throws IOException, UaException;
    }

    private ColdBenchmark(Hmi hmi, Report report) throws UaException {
        this.hmi = hmi;
        this.report = report;
        scanTime = new Peak(hmi, "system.scanTime.peak");
    }

    static void run(Path folder, Report report) throws IOException, InterruptedException, UaException {
        for (int periodMs : PERIODS_MS) {
            report.figure("With a scan every %d ms:", periodMs);
            run(folder.resolve(periodMs + "ms"), periodMs, report);
        }
    }

    private static void run(Path folder, int periodMs, Report report)
            throws IOException, InterruptedException, UaException {
        copy("config/demo", folder);
        copy("scripts", folder);
        Path plant = folder.resolve("config/demo/plant.yaml");
        Files.writeString(
                plant,
                Files.readString(plant)
                        .replaceFirst("period: \\d+ms", "period: " + periodMs + "ms")
                        .replace("anonymous: operator", "anonymous: engineer"));
        Map<String, String> elsewhere =
                Map.of("TAKT_JAVA_OPTS", System.getenv().getOrDefault("TAKT_JAVA_OPTS", "") + " -Dtakt.home=" + folder);
        try (Child demo = new Child(folder, elsewhere, Child.LAUNCHER, "demo", "--free-ports", "--steady-mains");
                Hmi hmi = new Hmi(demo.awaitEndpoint())) {
            demo.awaitOutput("scan every " + periodMs + "ms");
            new ColdBenchmark(hmi, report).measure(folder.resolve("scripts/load-shedding.js"));
            report.figure("At most %.0f MB were resident.", demo.peakMegabytes());
        }
    }

    private void measure(Path script) throws IOException, InterruptedException, UaException {
        Thread.sleep(WARM_UP_S * 1000L);
        observe("With nothing new", () -> {});
        observe("In the first blackout", () -> hmi.write("vars.simulation.failMains", true));
        if (hmi.read("loads.workshop.closed") != 0) {
            throw new IllegalStateException("no load was shed");
        }
        observe("Through the first online change", () -> {
            Files.writeString(script, "\n// Changed.\n", StandardOpenOption.APPEND);
            hmi.callSystem("reload");
        });
    }

    private void observe(String when, Cause cause) throws IOException, InterruptedException, UaException {
        double overruns = hmi.read("system.overruns");
        double skipped = hmi.read("system.skippedScans");
        scanTime.take();
        cause.happen();
        Thread.sleep(OBSERVED_S * 1000L);
        overruns = hmi.read("system.overruns") - overruns;
        report.goal(
                overruns == 0,
                "%s: %.0f overruns (goal 0) and %.0f slots lost in %d s. The longest scan took %.1f ms.",
                when,
                overruns,
                hmi.read("system.skippedScans") - skipped,
                OBSERVED_S,
                scanTime.take());
    }

    private static void copy(String name, Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(Child.HOME.resolve(name))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = folder.resolve(Child.HOME.relativize(file));
                Files.createDirectories(copy.resolveSibling(".").normalize());
                Files.copy(file, copy);
            }
        }
    }
}
