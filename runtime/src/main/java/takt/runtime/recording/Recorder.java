package takt.runtime.recording;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.Clock;
import takt.runtime.Threads;
import takt.runtime.driver.Sample;
import takt.runtime.plant.Device;
import takt.runtime.plant.Plant;
import takt.runtime.storage.DataFolder;
import takt.runtime.storage.StorageHealth;

/** The flight recorder. The scan never waits for it: if the disk falls behind, the recording has a gap. */
public final class Recorder implements Journal, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);
    private static final Duration CLOSE_LIMIT = Duration.ofSeconds(5);

    private final Tape tape;
    private final Scribe scribe;
    private final StorageHealth health;
    private final long checkpointEveryMs;
    private final long pollNs;
    private final Thread thread = Threads.create("takt-recorder", this::work);
    private final List<Event> events = new ArrayList<>();
    private final AtomicBoolean lostScans = new AtomicBoolean();
    private volatile boolean closing;

    private @Nullable Supplier<Checkpoint> checkpoint;
    private long checkpointMs;
    /** Whether every scan since the last checkpoint is on the tape. */
    private boolean unbroken;
    /** Whether a scan is being written. What happens between scans, as in a shutdown, is not recorded. */
    private boolean open;

    public Recorder(Plant plant, DataFolder data, Clock clock) {
        tape = new Tape(plant);
        scribe = new Scribe(plant, data, clock);
        health = data.health();
        checkpointEveryMs = plant.storage().checkpointEvery().toMillis();
        pollNs = Math.min(2 * plant.scan().period().toNanos(), TimeUnit.MILLISECONDS.toNanos(50));
        thread.start();
    }

    /** Asked between two scans. */
    public boolean wantsCheckpoint(long nowMs) {
        if (!unbroken) {
            return tape.isEmpty() && thread.isAlive();
        }
        return scribe.takeWishForCheckpoint() || nowMs - checkpointMs >= checkpointEveryMs;
    }

    /** @param taken is called later, on the recorder's thread */
    public void checkpoint(long nowMs, Supplier<Checkpoint> taken) {
        checkpoint = taken;
        checkpointMs = nowMs;
        unbroken = true;
    }

    public void beginScan(long nowMs, long wallOffsetMs) {
        open = unbroken && tape.begin(nowMs, wallOffsetMs, checkpoint != null);
        if (unbroken && !open) {
            breakOff();
        }
    }

    public void endScan() {
        if (open && !tape.end(events, checkpoint)) {
            breakOff();
        }
        open = false;
        checkpoint = null;
        events.clear();
    }

    /** Waits until the tape is empty. For callers that scan faster than real time and want no gap. */
    @SuppressWarnings("ThreadPriorityCheck") // The wait is short, and a thread that sleeps comes back to cold caches.
    public void catchUp() {
        while (!tape.isEmpty() && thread.isAlive()) {
            LockSupport.unpark(thread);
            Thread.yield();
        }
    }

    @Override
    public void sample(Device device, Sample sample) {
        if (open) {
            tape.sample(device.firstSlot(), sample);
        }
    }

    @Override
    public void input(int slot, double value) {
        if (open) {
            tape.value(true, slot, value);
        }
    }

    @Override
    public void levels(Device device, double[] levels) {
        if (open) {
            tape.levels(device.firstSlot(), levels);
        }
    }

    @Override
    public void result(int slot, double value) {
        if (open) {
            tape.value(false, slot, value);
        }
    }

    @Override
    public void event(Event event) {
        if (open) {
            events.add(event);
        }
    }

    /** Writes what is on the tape. Any thread may call it, once the scans have ended or hang. */
    @Override
    public void close() {
        closing = true;
        LockSupport.unpark(thread);
        try {
            thread.join(CLOSE_LIMIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void breakOff() {
        unbroken = false;
        lostScans.set(true);
    }

    private void work() {
        try {
            while (!closing || !tape.isEmpty()) {
                if (!tape.drainOne(scribe)) {
                    LockSupport.parkNanos(pollNs);
                }
                if (lostScans.getAndSet(false)) {
                    scribe.reportGap();
                }
                scribe.tend();
            }
            scribe.closeFile();
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("the recorder failed with an internal error", e);
            health.report(Scribe.SUBJECT, "has stopped until the next start: " + e);
        }
    }
}
