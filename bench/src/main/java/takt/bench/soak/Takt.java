package takt.bench.soak;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.milo.opcua.stack.core.UaException;
import takt.bench.Child;
import takt.bench.Hmi;
import takt.runtime.Threads;

/** One life of the controller: a {@code takt run} process, and a session with it. Safe for any thread. */
final class Takt {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final Pattern READY = Pattern.compile("^ready.*?(opc\\.tcp://[\\d.]+:\\d+)");

    final Hmi hmi;

    private final Child process;
    private final Journal journal;
    private final Findings findings;
    private volatile String endpoint = "";
    private volatile boolean ending;

    /** Returns once it serves. It is killed when the calling thread ends, so that it never outlives the soak. */
    Takt(Path plant, WallClock clock, Journal journal, Findings findings) throws IOException, InterruptedException {
        this.journal = journal;
        this.findings = findings;
        // A log file would fall under the limit that stands in for a full disk.
        process = Child.piped(clock.environment(), "setpriv", "--pdeathsig", "KILL", Child.LAUNCHER, "run", plant);
        Threads.start("soak-log", this::readLog);
        Lanes.await(PATIENCE, () -> !endpoint.isEmpty() || !process.isAlive());
        try {
            if (endpoint.isEmpty()) {
                throw new IOException("it prints no ready line");
            }
            hmi = new Hmi(endpoint);
        } catch (IOException | UaException e) {
            process.kill();
            process.awaitExit();
            tidyUp();
            throw new IOException("the controller does not start: " + e.getMessage(), e);
        }
    }

    String endpoint() {
        return endpoint;
    }

    Usage usage() throws IOException, InterruptedException {
        return Usage.of(process.pid());
    }

    /** Whether it is meant to answer. */
    boolean isUp() {
        return !ending && process.isAlive();
    }

    /** From now on a write past this size of a file fails, in the kernel. */
    void limitFiles(String bytes) throws IOException, InterruptedException {
        if (isUp()) {
            Child.Result prlimit = Child.run("prlimit", "--pid", process.pid(), "--fsize=" + bytes + ":");
            if (isUp()) {
                prlimit.require();
            }
        }
    }

    /** With SIGKILL. */
    void kill() throws IOException, InterruptedException {
        beginToEnd();
        process.kill();
        hmi.vanish();
        process.awaitExit();
        tidyUp();
    }

    /** With SIGTERM. */
    void stop() throws IOException {
        beginToEnd();
        hmi.close();
        int exitCode = process.stop(PATIENCE);
        if (exitCode != 0) {
            findings.add(Findings.Check.HEALTH, "the controller's exit code is " + exitCode);
        }
        tidyUp();
    }

    private void beginToEnd() {
        if (!process.isAlive()) {
            findings.add(Findings.Check.HEALTH, "the controller has ended by itself");
        }
        ending = true;
    }

    /** Removes what libfaketime and jcmd leave behind. */
    private void tidyUp() throws IOException {
        for (String prefix : List.of("/dev/shm/faketime_shm_", "/dev/shm/sem.faketime_sem_", "/tmp/.java_pid")) {
            Files.deleteIfExists(Path.of(prefix + process.pid()));
        }
    }

    private void readLog() {
        try (BufferedReader log = process.pipe()) {
            String before = "";
            for (String line = log.readLine(); line != null; before = line, line = log.readLine()) {
                journal.note("  takt: " + line);
                Matcher ready = READY.matcher(line);
                if (ready.find()) {
                    endpoint = ready.group(1);
                }
                if (line.startsWith("\tat ") && !before.startsWith("\t")) {
                    findings.add(Findings.Check.HEALTH, "the controller has logged a stack trace: " + before);
                }
            }
        } catch (IOException e) {
            journal.note("the controller's log has ended: " + e.getMessage());
        }
    }
}
