package takt.runtime.history;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import takt.runtime.image.Quality;
import takt.runtime.image.Snapshot;
import takt.runtime.image.SnapshotReader;
import takt.runtime.plant.Tag;

/** Follows every scan and picks the changes worth storing. What it has not seen becomes a gap. Safe for any thread. */
final class Sampler {
    /** A smaller step of the wall clock is absorbed: times stand still until it has caught up. */
    private static final long CLOCK_STEP_MS = 1000;
    /** A scan that is later than this has not watched the plant. */
    private static final long STALL_MS = 2000;

    private final SnapshotReader reader;
    private final Backlog backlog;
    private final long periodMs;
    private final Track[] tracks;
    private final List<Change> changes = new ArrayList<>();
    private boolean following;
    private boolean midScan;
    private boolean ended;
    /** No time that was given out since the wall clock last stepped is later. */
    private long latestMs = Long.MIN_VALUE;

    private static final class Track {
        final Tag tag;
        final double deadband;
        Quality quality = Quality.WAITING;
        double number;
        long timeMs;

        Track(Tag tag) {
            this.tag = tag;
            deadband = Objects.requireNonNull(tag.spec().marks().historyDeadband());
        }
    }

    Sampler(List<Tag> tags, SnapshotReader reader, Duration period, Backlog backlog) {
        this.reader = reader;
        this.backlog = backlog;
        periodMs = period.toMillis();
        tracks = tags.stream().map(Track::new).toArray(Track[]::new);
    }

    synchronized void catchUp() {
        while (!ended && tracks.length > 0 && reader.next()) {
            // A scan that was left half done, for lack of memory, counts as missed.
            boolean missed = midScan;
            midScan = true;
            Snapshot now = reader.current();
            Snapshot before = reader.previous();
            long stepMs = now.wallOffsetMs() - before.wallOffsetMs();
            long elapsedMs = now.time().toEpochMilli() - before.time().toEpochMilli() - stepMs;
            if (Math.abs(stepMs) > CLOCK_STEP_MS) {
                interrupt();
                latestMs = Long.MIN_VALUE;
            } else if (missed || now.scan() - before.scan() > 1 || elapsedMs > periodMs + STALL_MS) {
                interrupt();
            }
            if (now.scan() > 0 && (following || backlog.hasRoom(tracks.length))) {
                sample(now, before);
            }
            midScan = false;
        }
    }

    synchronized void end() {
        catchUp();
        interrupt();
        ended = true;
    }

    private void sample(Snapshot now, Snapshot before) {
        long scanMs = now.time().toEpochMilli();
        long untilMs = Math.max(latestMs, scanMs);
        changes.clear();
        for (int i = 0; i < tracks.length; i++) {
            Track track = tracks[i];
            if (!following || (now.differs(track.tag.slot(), before) && isWorthStoring(track, now))) {
                Quality quality = now.quality(track.tag);
                track.timeMs = following ? timeOfChange(track, now) : Math.max(latestMs, scanMs);
                track.quality = quality;
                track.number = now.value(track.tag).number();
                changes.add(new Change(i, track.timeMs, quality.isGood() ? now.present(track.tag) : null, quality));
                untilMs = Math.max(untilMs, track.timeMs);
            }
        }
        if (backlog.offer(changes, untilMs)) {
            latestMs = untilMs;
            following = true;
        } else {
            interrupt();
        }
    }

    private static boolean isWorthStoring(Track track, Snapshot now) {
        Quality quality = now.quality(track.tag);
        if (quality != track.quality) {
            return true;
        }
        return quality.isGood()
                && (track.deadband == 0 || Math.abs(now.value(track.tag).number() - track.number) > track.deadband);
    }

    /** The source time tells when a value was read, but not when it turned bad or when a force began or ended. */
    private static long timeOfChange(Track track, Snapshot now) {
        long sourceMs = now.sourceTime(track.tag).map(Instant::toEpochMilli).orElse(Long.MIN_VALUE);
        boolean read = now.quality(track.tag) == Quality.GOOD && track.quality != Quality.FORCED;
        return read && sourceMs > track.timeMs
                ? sourceMs
                : Math.max(track.timeMs, now.time().toEpochMilli());
    }

    private void interrupt() {
        if (following) {
            following = false;
            latestMs++;
            backlog.interrupt(IntStream.range(0, tracks.length)
                    .mapToObj(track -> new Change(track, latestMs, null, null))
                    .toList());
        }
    }
}
