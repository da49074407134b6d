package takt.runtime.scan;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.Clock;
import takt.runtime.Threads;
import takt.runtime.driver.BusHandle;
import takt.runtime.file.Problem;
import takt.runtime.file.Scalars;
import takt.runtime.image.Timeline;
import takt.runtime.plant.Plant;
import takt.runtime.recording.Journal;
import takt.runtime.script.ScriptException;
import takt.runtime.script.Sources;
import takt.runtime.storage.DataFolder;

/** A plant's controller and its threads. Either {@link #start()} it, or {@link #step()} it by hand on any clock. */
public final class Controller implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Controller.class);
    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(5);
    private static final Duration LAST_SCAN_LIMIT = Duration.ofMillis(500);

    /** Two, so that a runaway script is cancelled at once even while others load. */
    final ThreadPoolExecutor background = workers("takt-background", 2);

    private final Plant plant;
    private final Clock clock;
    private final long stallNs;
    private final List<BusHandle> buses;
    private final ThreadPoolExecutor answers = workers("takt-answers", 1);
    private final AlarmBoard alarms = new AlarmBoard();
    private final @Nullable Storage storage;
    private final Scan scan;
    private final LiveScan live;
    private final Operators operators;
    private final CompletableFuture<String> failure = new CompletableFuture<>();
    private final AtomicBoolean closing = new AtomicBoolean();
    private volatile @Nullable Thread scanThread;
    private boolean busesStarted;

    /** Is called on each of the two threads as it starts, to set what only the thread itself can, such as its priority. */
    public interface ThreadSetup {
        default void onScanThread() {}

        default void onWatchdogThread() {}
    }

    Controller(Plant plant, Clock clock, Watchdog.Memory memory, @Nullable Storage storage) throws ScriptException {
        this.plant = plant;
        this.clock = clock;
        stallNs = plant.scan().stall().toNanos();
        this.storage = storage;
        Timeline timeline = new Timeline(clock);
        buses = plant.buses().stream()
                .map(bus -> BusHandle.forScan(bus, timeline))
                .toList();
        Journal journal = storage == null || storage.recorder() == null ? Journal.NONE : storage.recorder();
        String retainedState =
                storage == null ? "" : storage.retainStore().loaded().programState();
        scan = new Scan(
                plant,
                buses,
                timeline,
                new Environment(clock, background, answers, memory, journal, alarms),
                new Logic.Start(new Sources(), clock.wallMs(), retainedState, plant.scan()));
        live = new LiveScan(plant, scan, storage);
        operators = new Operators(plant, clock, scan, buses, alarms);
    }

    /** Loads the programs, for a controller that stores nothing. No link is opened yet. */
    public static Controller create(Plant plant, Clock clock) throws ScriptException {
        return new Controller(plant, clock, new HeapGuard(), null);
    }

    /**
     * The same with retained values, which are back when this returns, and with the flight recorder.
     *
     * @throws IOException with a message for the user
     */
    public static Controller create(Plant plant, Clock clock, DataFolder data) throws ScriptException, IOException {
        Storage storage = Storage.open(plant, data, clock);
        try {
            return new Controller(plant, clock, new HeapGuard(), storage);
        } catch (ScriptException e) {
            storage.close();
            throw e;
        }
    }

    /** What servers are given. */
    public OperatorAccess access() {
        return operators;
    }

    public Plant plant() {
        return plant;
    }

    /** What was odd about the script files but did not keep them from loading. */
    public List<Problem> warnings() {
        return scan.logic.host().origin().warnings();
    }

    /** The files that the programs were last loaded from, with their text, by path from the plant file. */
    public Map<String, String> scripts() {
        return scan.changes.released().texts(plant);
    }

    /** A warning for each output that two programs have written so far. For a caller that steps by hand. */
    public List<Problem> sharedOutputs() {
        return live.sharedOutputs.found();
    }

    public boolean isCompiled() {
        return scan.logic.host().isCompiled();
    }

    /** For a caller that steps by hand, and either starts each bus or plays its driver. */
    public List<BusHandle> buses() {
        return buses;
    }

    /** For a caller that has other work before {@link #start}: some buses take seconds to reach their devices. */
    public synchronized void startBuses() {
        if (!busesStarted && !closing.get()) {
            busesStarted = true;
            buses.forEach(BusHandle::start);
        }
    }

    /** Starts the buses, lets them read each device once, and returns after the first scan. */
    public void start() throws InterruptedException {
        start(new ThreadSetup() {});
    }

    public void start(ThreadSetup setup) throws InterruptedException {
        CountDownLatch scanned = new CountDownLatch(1);
        Thread thread = Threads.createForScripts("takt-scan", () -> scanUntilClosed(setup, scanned));
        synchronized (this) {
            if (closing.get()) {
                return;
            }
            // A thread that the scan started would inherit the CPU that is set aside for the scan.
            background.prestartAllCoreThreads();
            answers.prestartAllCoreThreads();
            startBuses();
            scanThread = thread;
            thread.start();
        }
        Threads.start("takt-watchdog", () -> superviseWhileAlive(setup, thread, scanned));
        scanned.await();
    }

    /** Runs one scan on the calling thread, at the clock's present time. Not for a controller that was started. */
    public void step() {
        long startNs = clock.monotonicNs();
        live.scan(startNs);
        live.account(0, clock.monotonicNs() - startNs, false, 0);
    }

    /** Completes, with the reason, if the controller can scan no more. The plant is safe then; close it and exit. */
    public CompletableFuture<String> failure() {
        return failure.copy();
    }

    /** For a caller that steps faster than real time, and wants no gap in the recording. */
    public void awaitRecorder() {
        if (storage != null && storage.recorder() != null) {
            storage.recorder().catchUp();
        }
    }

    /** Leaves run, and gives the buses time to write the safe state and send the onStop commands. */
    @Override
    public synchronized void close() {
        if (closing.getAndSet(true)) {
            return;
        }
        boolean scanEnded = endScanThread();
        scan.inbox.close();
        if (scanEnded) {
            scan.shutDown();
        }
        buses.forEach(BusHandle::beginClose);
        if (scanEnded) {
            live.saveLast(background);
        }
        buses.forEach(BusHandle::close);
        if (storage != null) {
            storage.close();
        }
        if (scanEnded) {
            scan.finish(clock.monotonicNs());
            scan.logic.discard(scan.logic.host());
            background.shutdown();
            answers.shutdown();
            awaitAnswers();
        }
    }

    /** So that the last alarms and audit entries reach their listeners before those close. */
    private void awaitAnswers() {
        try {
            answers.awaitTermination(LAST_SCAN_LIMIT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** One look by the watchdog. */
    public void supervise() {
        scan.snapshots.watch(clock.monotonicNs(), stallNs);
        if (!scan.logic.watchdog().check(scan.modes.isRunning())) {
            failure.complete("a script could not be cancelled within " + Scalars.format(Watchdog.CANCEL_LIMIT));
        }
    }

    private void scanUntilClosed(ThreadSetup setup, CountDownLatch scanned) {
        try {
            setup.onScanThread();
            long giveUpNs = clock.monotonicNs() + plant.scan().startupWait().toNanos();
            while (!closing.get() && !live.inputsAreSettled() && giveUpNs - clock.monotonicNs() > 0) {
                LockSupport.parkNanos(POLL_NS);
            }
            BooleanSupplier goOn = () -> {
                if (live.hasScanned()) {
                    scanned.countDown();
                }
                return !closing.get();
            };
            ScanLoop.run(clock, plant.scan().period().toNanos(), LockSupport::parkNanos, goOn, live);
        } catch (RuntimeException | Error e) {
            buses.forEach(bus -> bus.setRunning(false));
            failure.complete("the scan failed: " + e);
            LOG.error("the scan failed with an internal error", e);
        } finally {
            scanned.countDown();
        }
    }

    private void superviseWhileAlive(ThreadSetup setup, Thread watched, CountDownLatch scanned) {
        setup.onWatchdogThread();
        while (watched.isAlive() && !failure.isDone()) {
            try {
                supervise();
            } catch (OutOfMemoryError e) {
                // The script that took the memory is about to fail, and the watchdog has to outlive it.
                Thread.onSpinWait();
            }
            LockSupport.parkNanos(POLL_NS);
        }
        scanned.countDown();
    }

    /** False if the thread is stuck in a script, in which case the watchdog has applied the safe state. */
    private boolean endScanThread() {
        Thread thread = scanThread;
        if (thread == null) {
            return true;
        }
        LockSupport.unpark(thread);
        try {
            thread.join(LAST_SCAN_LIMIT.toMillis());
            for (int turn = 0; turn < 100 && thread.isAlive() && !failure.isDone(); turn++) {
                scan.logic.watchdog().trip(Inbox.SHUTTING_DOWN);
                thread.join(Watchdog.CANCEL_LIMIT.toMillis() / 100);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (thread.isAlive()) {
            buses.forEach(bus -> bus.setRunning(false));
        }
        return !thread.isAlive();
    }

    private static ThreadPoolExecutor workers(String name, int count) {
        return new ThreadPoolExecutor(
                count,
                count,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                task -> Threads.createForScripts(name, task));
    }
}
