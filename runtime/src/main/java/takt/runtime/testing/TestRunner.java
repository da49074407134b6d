package takt.runtime.testing;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import takt.runtime.file.Problem;
import takt.runtime.file.Text;
import takt.runtime.plant.PlantLoader;
import takt.runtime.script.ScriptException;

/** Runs users' JavaScript tests on the real scan, with a virtual clock and no buses. For one thread. */
public final class TestRunner {
    private final PlantLoader loader;
    private final Duration timeout;
    private final Consumer<String> console;
    private final Set<String> warned = new HashSet<>();
    private @Nullable Bench bench;

    /**
     * @param timeout the real time that one test may take
     * @param console takes what a test gives to {@code console.log}, and warnings
     */
    public TestRunner(PlantLoader loader, Duration timeout, Consumer<String> console) {
        this.loader = loader;
        this.timeout = timeout;
        this.console = console;
    }

    /** Runs the file's tests whose names are wanted, each on a new controller, and reports each as it ends. */
    public void run(Path path, Predicate<String> wanted, Consumer<TestResult> report) {
        long startNs = System.nanoTime();
        TestFile file = null;
        try {
            file = new TestFile(path, timeout, console);
            List<String> names = file.names();
            if (names.isEmpty()) {
                throw new TestFailure(path + ": there is no test in it. Add test('name', (t) => { ... }).");
            }
            TestPlant plant = new TestPlant(loader, file.plantFile());
            for (String name : names.stream().filter(wanted).toList()) {
                if (!file.isUsable()) {
                    file.close();
                    file = new TestFile(path, timeout, console);
                }
                report.accept(runTest(file, name, plant));
            }
        } catch (TestFailure e) {
            report.accept(result("loading the file", TestResult.Status.BAD_FILE, lines(e), startNs));
        } finally {
            if (file != null) {
                file.close();
            }
        }
    }

    /** Adds a line of the controller's or a program's log to the running test's last events. For the thread that runs it. */
    public void log(String source, String line) {
        if (bench != null) {
            bench.lastEvents.add("log of " + source, bench.clock.elapsedMs(), () -> "log: " + line);
        }
    }

    private TestResult runTest(TestFile file, String name, TestPlant plant) {
        long startNs = System.nanoTime();
        try {
            try {
                bench = new Bench(file.plantFor(name, plant));
                file.run(name, bench);
            } catch (ScriptException e) {
                file.runWithoutPrograms(name, String.valueOf(e.getMessage()));
            }
            return result(name, TestResult.Status.PASSED, List.of(), startNs);
        } catch (TestFailure e) {
            return result(name, TestResult.Status.FAILED, lines(e), startNs);
        } finally {
            if (bench != null) {
                bench.warnings().stream()
                        .map(Problem::toString)
                        .filter(warned::add)
                        .forEach(console);
                bench.close();
                bench = null;
            }
        }
    }

    private TestResult result(String name, TestResult.Status status, List<String> cause, long startNs) {
        Duration realTime = Duration.ofNanos(System.nanoTime() - startNs);
        if (bench == null) {
            return new TestResult(name, status, cause, List.of(), Duration.ZERO, realTime);
        }
        Duration plantTime = Duration.ofMillis(bench.clock.elapsedMs());
        if (status == TestResult.Status.PASSED) {
            return new TestResult(name, status, cause, List.of(), plantTime, realTime);
        }
        String timed = "at " + LastEvents.time(plantTime.toMillis()) + ", " + String.join("\n", cause);
        List<String> lastEvents =
                bench.lastEvents.lines().stream().map(Text::printable).toList();
        return new TestResult(name, status, timed.lines().toList(), lastEvents, plantTime, realTime);
    }

    private static List<String> lines(TestFailure failure) {
        return String.valueOf(failure.getMessage()).lines().map(Text::printable).toList();
    }
}
