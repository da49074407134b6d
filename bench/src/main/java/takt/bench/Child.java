package takt.bench;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A process that a benchmark or the soak starts. Safe for any thread. */
public final class Child implements AutoCloseable {
    static final Path HOME = Path.of(System.getProperty("takt.home", ""));
    public static final Path LAUNCHER = HOME.resolve("takt");

    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final Pattern HEAP_TOTAL = Pattern.compile("^Total +\\d+ +(\\d+)", Pattern.MULTILINE);

    private final long startNs = System.nanoTime();
    private final Process process;
    private final @Nullable File log;

    public record Result(String program, int exitCode, String output) {
        /** The output, if it has succeeded. */
        public String require() throws IOException {
            if (exitCode != 0) {
                throw new IOException(program + " failed: " + output.strip());
            }
            return output;
        }
    }

    /** Its output goes to a file in the folder, so that nobody has to read it during a measurement. */
    Child(Path folder, Map<String, String> environment, Object... command) throws IOException {
        this(builder(environment, command)
                .directory(folder.toFile())
                .redirectOutput(Files.createTempFile(folder, "output", ".log").toFile()));
    }

    private Child(ProcessBuilder builder) throws IOException {
        log = builder.redirectOutput().file();
        process = builder.start();
    }

    /** Takt as a user starts it: through the launcher. */
    static Child takt(Path folder, Object... arguments) throws IOException {
        return new Child(
                folder,
                Map.of(),
                Stream.concat(Stream.of(LAUNCHER), Stream.of(arguments)).toArray());
    }

    /** The caller has to read its {@link #pipe}. */
    public static Child piped(Map<String, String> environment, Object... command) throws IOException {
        return new Child(builder(environment, command));
    }

    /** Runs a program to its end, however long that takes. */
    public static Result run(Object... command) throws IOException, InterruptedException {
        try (Child child = piped(Map.of(), command)) {
            String output = child.output();
            return new Result(command[0].toString(), child.process.waitFor(), output);
        }
    }

    public BufferedReader pipe() {
        return process.inputReader(StandardCharsets.UTF_8);
    }

    /** What a file has so far, or a pipe up to its end. */
    String output() throws IOException {
        byte[] bytes = log == null ? process.getInputStream().readAllBytes() : Files.readAllBytes(log.toPath());
        return new String(bytes, StandardCharsets.UTF_8);
    }

    /** Waits for the pattern, and returns its last group. */
    String awaitOutput(String regex) throws IOException, InterruptedException {
        Pattern pattern = Pattern.compile(regex, Pattern.MULTILINE);
        while (true) {
            boolean over = !process.isAlive() || seconds() > (double) PATIENCE.toSeconds();
            Matcher found = pattern.matcher(output());
            if (found.find()) {
                return found.group(found.groupCount());
            }
            if (over) {
                throw new IOException("no " + regex + " in:\n" + output());
            }
            Thread.sleep(20);
        }
    }

    String awaitEndpoint() throws IOException, InterruptedException {
        return awaitOutput("^ready.*(opc\\.tcp://[^\\s,]+)");
    }

    /** Waits for the end without taking CPU time from it. */
    public Child awaitExit() throws InterruptedException {
        process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        return this;
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public long pid() {
        return process.pid();
    }

    /** Since it was started. */
    double seconds() {
        return (double) (System.nanoTime() - startNs) / 1e9;
    }

    double cpuSeconds() {
        return (double) process.info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
    }

    /** The most that has been resident at any time. */
    double peakMegabytes() throws IOException {
        Matcher peak = Pattern.compile("VmHWM:\\s*(\\d+) kB")
                .matcher(Files.readString(Path.of("/proc", String.valueOf(pid()), "status")));
        if (!peak.find()) {
            throw new IOException("the process has ended:\n" + output());
        }
        return Double.parseDouble(peak.group(1)) * 1024 / 1e6;
    }

    /** What survives a full collection of a JVM, which this causes. */
    public static long liveHeapBytes(long jvmPid) throws IOException, InterruptedException {
        Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
        String histogram = run(jcmd, "-J-XX:TieredStopAtLevel=1", jvmPid, "GC.class_histogram")
                .require();
        Matcher total = HEAP_TOTAL.matcher(histogram);
        if (!total.find()) {
            throw new IOException("jcmd gives no total: " + histogram);
        }
        return Long.parseLong(total.group(1));
    }

    /** Sends SIGKILL, and does not wait. Signals go through the handle, which leaves the pipe open. */
    public void kill() {
        process.toHandle().destroyForcibly();
    }

    /** Sends SIGTERM, and SIGKILL when the patience is over. Returns the exit code. */
    public int stop(Duration patience) {
        process.toHandle().destroy();
        process.onExit()
                .completeOnTimeout(process, patience.toSeconds(), TimeUnit.SECONDS)
                .join();
        kill();
        return process.onExit().join().exitValue();
    }

    @Override
    public void close() {
        stop(Duration.ofSeconds(10));
    }

    private static ProcessBuilder builder(Map<String, String> environment, Object... command) {
        ProcessBuilder builder =
                new ProcessBuilder(Stream.of(command).map(Object::toString).toList());
        builder.environment().putAll(environment);
        return builder.redirectErrorStream(true);
    }
}
