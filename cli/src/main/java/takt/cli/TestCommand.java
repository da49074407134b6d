package takt.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Scalars;
import takt.runtime.file.Text;
import takt.runtime.storage.DataFolder;
import takt.runtime.testing.TestResult;
import takt.runtime.testing.TestResult.Status;
import takt.runtime.testing.TestRunner;

@Command(name = "test", description = "Run JavaScript tests of a plant's logic, on a virtual clock. Opens no bus.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TestCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "PATH",
            defaultValue = ".",
            description = "Test files, or folders to search for *.test.js. A plant file stands for its folder.")
    List<Path> paths;

    @Option(names = "--filter", paramLabel = "TEXT", description = "Run only the tests with this text in their name.")
    String filter = "";

    @Option(names = "--junit", paramLabel = "FILE", description = "Also write the results as JUnit XML.")
    @Nullable
    Path junit;

    @Option(names = "--timeout", paramLabel = "TIME", description = "The real time that one test may take (60s).")
    String timeout = "60s";

    @Override
    @SuppressWarnings("try") // The log only has to be open.
    public Integer call() throws Failure {
        PrintWriter out = spec.commandLine().getOut();
        TestRunner runner = new TestRunner(PlantFile.loader(), timeout(), line -> out.println(indented(line)));
        Map<Path, List<TestResult>> results = new LinkedHashMap<>();
        try (TestLog log = new TestLog(runner)) {
            for (Path file : findFiles()) {
                out.println(Text.printable(file.toString()));
                List<TestResult> own = new ArrayList<>();
                results.put(file, own);
                runner.run(file, name -> name.contains(filter), result -> {
                    own.add(result);
                    print(result, out);
                });
            }
        }
        List<TestResult> all = results.values().stream().flatMap(List::stream).toList();
        if (all.isEmpty()) {
            throw Failure.ofUsage("no test has " + Text.quoted(filter) + " in its name");
        }
        int exitCode = summarize(all, out);
        if (junit != null) {
            JUnitReport.write(junit, results);
        }
        return exitCode;
    }

    private Duration timeout() throws Failure {
        try {
            return Scalars.duration(timeout, Duration.ofSeconds(1), Duration.ofDays(1));
        } catch (BadValueException e) {
            throw Failure.ofUsage("--timeout: " + e.getMessage());
        }
    }

    private Set<Path> findFiles() throws Failure {
        Set<Path> files = new TreeSet<>();
        for (Path path : paths) {
            if (!Files.exists(path)) {
                throw Failure.ofUsage(path + " does not exist");
            }
            boolean isPlant = path.toString().matches("(?i).*\\.ya?ml");
            if (Files.isDirectory(path) || isPlant) {
                files.addAll(search(Files.isDirectory(path) ? path : path.resolveSibling(".")));
            } else {
                files.add(path.normalize());
            }
        }
        return files;
    }

    private static List<Path> search(Path folder) throws Failure {
        List<Path> found = new ArrayList<>();
        // The dot lets the walk begin at a folder that is itself a link.
        Path start = folder.resolve(".");
        try {
            Files.walkFileTree(start, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult preVisitDirectory(Path directory, BasicFileAttributes attributes) {
                    boolean foreign = String.valueOf(directory.getFileName()).matches("\\..+|node_modules|target");
                    return foreign ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
                }

                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    if (file.toString().matches(".*\\.test\\.m?js")) {
                        found.add(file.normalize());
                    }
                    return FileVisitResult.CONTINUE;
                }
            });
        } catch (IOException e) {
            throw Failure.ofUsage(folder + " cannot be searched: " + DataFolder.explain(e));
        }
        if (found.isEmpty()) {
            throw Failure.ofUsage("there is no *.test.js in " + folder + ". 'takt init DIR' makes an example.");
        }
        return found;
    }

    private static void print(TestResult result, PrintWriter out) {
        String verdict =
                switch (result.status()) {
                    case PASSED -> "ok";
                    case FAILED -> "FAILED";
                    case BAD_FILE -> "ERROR";
                };
        out.printf("  %-6s %s%n", verdict, Text.printable(result.name()));
        JUnitReport.details(result).forEach(line -> out.println(indented(line)));
    }

    private static String indented(String line) {
        return " ".repeat(9) + Text.printable(line);
    }

    private static int summarize(List<TestResult> all, PrintWriter out) {
        long failed = JUnitReport.count(all, Status.FAILED);
        long badFiles = JUnitReport.count(all, Status.BAD_FILE);
        out.printf(
                Locale.ROOT,
                "%d passed, %d failed%s: %.0f s of plant time in %.1f s%n",
                JUnitReport.count(all, Status.PASSED),
                failed,
                badFiles == 0 ? "" : ", " + badFiles + (badFiles == 1 ? " file" : " files") + " not loaded",
                JUnitReport.seconds(all, TestResult::plantTime),
                JUnitReport.seconds(all, TestResult::realTime));
        if (badFiles > 0) {
            return Failure.BAD_INPUT;
        }
        return failed > 0 ? Failure.JOB_FAILED : 0;
    }
}
