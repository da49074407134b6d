package takt.runtime.image;

/** Follows the scans, for one thread at a time. Its snapshots stay as they are until the reader moves. */
public final class SnapshotReader {
    private final Snapshots source;
    private Snapshot current;
    private Snapshot previous;
    private long sequence;
    private long markedStale = -1;

    SnapshotReader(Snapshots source, Snapshot first, Snapshot second) {
        this.source = source;
        current = first;
        previous = second;
        moveTo(source.newest());
        previous.copyFrom(current);
    }

    public Snapshot current() {
        return current;
    }

    /** What was current before the last move. */
    public Snapshot previous() {
        return previous;
    }

    /** Moves on by one scan, or to the oldest that is still kept; false if there is no newer one. */
    public boolean next() {
        long newest = source.newest();
        if (newest == sequence) {
            return false;
        }
        moveTo(Math.max(sequence + 1, newest - Snapshots.DEPTH + 2));
        return true;
    }

    /** Moves to the newest scan. */
    public Snapshot latest() {
        long newest = source.newest();
        if (newest != sequence) {
            moveTo(newest);
        }
        return current;
    }

    /** If the scans have stalled at this one, moves to a copy in which nothing is good. False if it did not move. */
    public boolean markStaleIfStalled() {
        if (source.stalledAt() != sequence || markedStale == sequence) {
            return false;
        }
        markedStale = sequence;
        previous.copyFrom(current);
        for (int slot = 0; slot < current.qualities.length; slot++) {
            if (Quality.of(current.qualities[slot]).isGood()) {
                current.qualities[slot] = Quality.STALE.code();
            }
        }
        return true;
    }

    private void moveTo(long wanted) {
        Snapshot target = previous;
        sequence = wanted;
        while (!source.copy(sequence, target)) {
            sequence = source.newest();
        }
        previous = current;
        current = target;
    }
}
