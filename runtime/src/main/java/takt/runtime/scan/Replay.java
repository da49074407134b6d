package takt.runtime.scan;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import takt.runtime.Threads;
import takt.runtime.image.SnapshotReader;
import takt.runtime.plant.Plant;
import takt.runtime.recording.Catalog;
import takt.runtime.recording.Checkpoint;
import takt.runtime.recording.Recordings;
import takt.runtime.recording.SegmentReader;
import takt.runtime.script.ScriptException;
import takt.runtime.script.ScriptHost;

/** Runs a recording through the real scan, and tells where the result differs from what was recorded. */
public final class Replay {
    private final Plant current;
    private final List<Path> files;
    private final Listener listener;
    private final Instant from;
    private final Instant until;
    private @Nullable ReplayedScan replayed;
    private long run;
    private long scans;
    private long doneBytes;
    private boolean damaged;

    /** Which logic is replayed. */
    public enum Source {
        /** The plant and the scripts that the recording holds, with its online changes. */
        RECORDED,
        /** The plant file and the scripts as they are now, throughout. */
        CURRENT
    }

    public record Difference(long scan, Instant time, String subject, String recorded, String replayed) {}

    /** @param damaged whether a part could not be replayed, other than the end of a file that was cut short */
    public record Result(long scans, boolean damaged) {}

    public interface Listener {
        /** Something that the user should know, such as a gap. */
        default void note(String text) {}

        /** The replay starts, or starts again, from a checkpoint. The reader follows its scans. */
        default void started(Plant plant, SnapshotReader reader) {}

        /** After each scan from the first time that was asked for. */
        default void scanned() {}

        default void progress(long doneBytes) {}

        /** False to stop after this scan. */
        boolean difference(Difference difference);
    }

    /** @param files a recording's, oldest first */
    public Replay(Plant current, List<Path> files, Instant from, Instant until, Listener listener) {
        this.current = current;
        this.files = files;
        this.from = from;
        this.until = until;
        this.listener = listener;
    }

    /** On a thread with the stack that the scan has. */
    public Result run(Source logic) throws ScriptException, IOException, InterruptedException {
        FutureTask<Result> task = new FutureTask<>(() -> replayAll(logic));
        Thread thread = Threads.createForScripts("takt-replay", task);
        thread.start();
        try {
            return task.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof ScriptException scripts) {
                throw scripts;
            }
            if (e.getCause() instanceof IOException reading) {
                throw reading;
            }
            throw new IllegalStateException(e);
        }
    }

    private Result replayAll(Source logic) throws ScriptException, IOException {
        try {
            int first = Recordings.lastStartingBy(files, from);
            for (int i = 0; i < files.size(); i++) {
                long size = files.get(i).toFile().length();
                if (i >= first && !replayFile(files.get(i), logic)) {
                    break;
                }
                doneBytes += size;
                listener.progress(doneBytes);
            }
        } finally {
            drop();
        }
        return new Result(scans, damaged);
    }

    /** False if the replay is over. */
    private boolean replayFile(Path file, Source logic) throws ScriptException, IOException {
        try (SegmentReader reader = new SegmentReader(file)) {
            SegmentReader.Head head = reader.readHead();
            if (head.time().wall().isAfter(until)) {
                return false;
            }
            SegmentReader.Setting setting = reader.readSetting(current.directory());
            boolean continues =
                    replayed != null && head.run() == run && head.time().scan() == replayed.scanNumber();
            Plant plant = continues && replayed != null
                    ? replayed.plant()
                    : logic == Source.CURRENT ? current : setting.plant();
            Catalog catalog = setting.catalogFor(plant);
            Checkpoint checkpoint = reader.readCheckpoint(head, catalog);
            if (!continues) {
                startAt(head, checkpoint, plant, catalog, logic);
            }
            ReplayedScan scan = replayed;
            return scan == null || reader.readScans(head, catalog, scan.following(() -> goOn(scan, reader)));
        } catch (SegmentReader.TooNewException e) {
            throw new IOException(file + ": " + e.getMessage(), e);
        } catch (NoSuchFileException e) {
            listener.note(file + " was removed to make room while the replay ran");
        } catch (EOFException e) {
            listener.note(file + " ends in the middle of a block, as after a crash; it is replayed up to there");
        } catch (IOException e) {
            damaged = true;
            listener.note(file + " is damaged (" + e.getMessage() + "); it is replayed up to there");
            drop();
        } catch (ReplayedScan.LoadFailure e) {
            throw e.cause();
        }
        return true;
    }

    private void startAt(SegmentReader.Head head, Checkpoint checkpoint, Plant plant, Catalog catalog, Source logic)
            throws ScriptException {
        Instant time = head.time().wall();
        if (replayed != null && head.run() == run) {
            listener.note("the recording has a gap of " + (head.time().scan() - replayed.scanNumber())
                    + " scans, up to " + time);
        } else if (replayed != null) {
            listener.note("the controller started again at " + time);
        }
        drop();
        run = head.run();
        if (!catalog.unknown().isEmpty()) {
            List<String> unknown = catalog.unknown();
            listener.note("not replayed, because the plant lacks them or has changed their type: "
                    + String.join(", ", unknown.subList(0, Math.min(5, unknown.size())))
                    + (unknown.size() > 5 ? " and " + (unknown.size() - 5) + " more" : ""));
        }
        try {
            replayed = new ReplayedScan(plant, checkpoint, catalog, logic, listener);
        } catch (ScriptHost.StateException e) {
            damaged = true;
            listener.note("the replay cannot start at " + time + ": " + e.getMessage());
        }
    }

    private boolean goOn(ReplayedScan scan, SegmentReader reader) {
        if (scan.wallMs() > until.toEpochMilli()) {
            return false;
        }
        boolean wanted = scan.step();
        if (scan.wallMs() >= from.toEpochMilli()) {
            listener.scanned();
        }
        if (++scans % 1024 == 0) {
            listener.progress(doneBytes + reader.position());
        }
        return wanted;
    }

    private void drop() {
        if (replayed != null) {
            replayed.close();
            replayed = null;
        }
    }
}
