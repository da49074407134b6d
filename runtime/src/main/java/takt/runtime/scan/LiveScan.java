package takt.runtime.scan;

import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import takt.runtime.plant.Plant;
import takt.runtime.plant.SystemTag;
import takt.runtime.recording.Recorder;
import takt.runtime.storage.StorageHealth;

/** A scan of the real world, with what only that needs: the recorder, retained values, and answers to operators. */
final class LiveScan implements ScanLoop.Body {
    final Scan scan;
    final SharedOutputs sharedOutputs;

    private final Plant plant;
    private final @Nullable Recorder recorder;
    private final @Nullable Retention retention;
    private final @Nullable StorageHealth health;

    LiveScan(Plant plant, Scan scan, @Nullable Storage storage) {
        this.plant = plant;
        this.scan = scan;
        sharedOutputs = new SharedOutputs(plant, scan.image);
        recorder = storage == null ? null : storage.recorder();
        health = storage == null ? null : storage.health();
        retention = storage == null ? null : new Retention(plant, scan, storage.retainStore(), storage.health());
        scan.publish();
    }

    @Override
    public void scan(long slotNs) {
        if (!hasScanned()) {
            checkpointIfWanted();
        }
        ScanTime time = scan.time;
        time.beginScan(slotNs);
        if (recorder != null) {
            recorder.beginScan(time.nowMs, time.wallOffsetMs);
        }
        if (health != null) {
            scan.statistics.showStorage(health.summary(), time.nowMs);
        }
        scan.latch();
        scan.decide();
        if (recorder != null) {
            recorder.endScan();
        }
        // The buses have their outputs by now, so what follows delays none.
        scan.replies.release();
        if (retention != null) {
            retention.saveIfDue();
        } else {
            scan.replies.needNoDisk();
        }
        scan.monitor.answerInspections(scan);
        scan.replies.release();
        sharedOutputs.warnIfDue(time.nowMs);
        checkpointIfWanted();
        scan.changes.advance();
    }

    @Override
    public void account(long latenessNs, long durationNs, boolean overran, long skippedSlots) {
        long nowMs = scan.time.nowMs;
        scan.statistics.add(SystemTag.OVERRUNS, overran ? 1 : 0, nowMs);
        scan.statistics.add(SystemTag.SKIPPED_SCANS, skippedSlots, nowMs);
        scan.statistics.record(latenessNs, durationNs, nowMs);
    }

    boolean hasScanned() {
        return scan.time.scanNumber > 0;
    }

    /** Whether every device has been tried once. For the wait before the first scan. */
    boolean inputsAreSettled() {
        scan.inputs.latch(scan.time.nowMs);
        return scan.inputs.areSettled();
    }

    /** Once the scans have ended. */
    void saveLast(Executor background) {
        if (retention != null && hasScanned()) {
            retention.saveLast(background);
        }
    }

    private void checkpointIfWanted() {
        if (recorder != null && recorder.wantsCheckpoint(scan.time.nowMs)) {
            recorder.checkpoint(scan.time.nowMs, Checkpoints.take(plant, scan));
        }
    }
}
