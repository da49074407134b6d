package takt.runtime.history;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Which page of a stretch of time to read. Times are stored in whole milliseconds.
 *
 * @param start where reading starts, inclusive: the later time if it goes backward. Null for no limit
 * @param end where reading ends, exclusive. Null for no limit
 * @param limit the most on a page; 0 and anything above {@link #MAX_LIMIT} mean that
 * @param after where the page before ended; null for the first
 */
public record Query(
        @Nullable Instant start,
        @Nullable Instant end,
        boolean backward,
        int limit,
        @Nullable Position after) {
    public static final int MAX_LIMIT = 10_000;

    /** Beyond any time or serial, and still short enough for the text of a position. */
    static final long FAR = 100_000_000_000_000_000L;

    public Query {
        limit = limit <= 0 ? MAX_LIMIT : Math.min(limit, MAX_LIMIT);
    }

    /** Oldest first. */
    public static Query forward(@Nullable Instant start, @Nullable Instant end, int limit) {
        return new Query(start, end, false, limit, null);
    }

    /** Newest first. */
    public static Query backward(@Nullable Instant start, @Nullable Instant end, int limit) {
        return new Query(start, end, true, limit, null);
    }

    /** Includes {@code from} and leaves out {@code to}, whichever way it is read. */
    public static Query within(@Nullable Instant from, @Nullable Instant to, boolean newestFirst, int limit) {
        return newestFirst ? backward(justBefore(to), justBefore(from), limit) : forward(from, to, limit);
    }

    public Query after(@Nullable Position position) {
        return new Query(start, end, backward, limit, position);
    }

    /** Just before the first thing in the stretch. */
    Position opening() {
        return before(start == null ? -direction() * FAR : toMs(start));
    }

    /** Just before the first thing beyond the stretch. */
    Position closing() {
        return before(end == null ? direction() * FAR : toMs(end));
    }

    Position resumption() {
        Position opening = opening();
        return after == null || Long.compare(after.timeMs(), opening.timeMs()) * direction() < 0 ? opening : after;
    }

    int direction() {
        return backward ? -1 : 1;
    }

    private static @Nullable Instant justBefore(@Nullable Instant time) {
        return time == null ? null : time.minusNanos(1);
    }

    private Position before(long timeMs) {
        return new Position(timeMs, backward ? FAR : 0);
    }

    private long toMs(Instant time) {
        if (Math.abs(time.getEpochSecond()) >= FAR / 1000) {
            return Long.signum(time.getEpochSecond()) * FAR;
        }
        return time.toEpochMilli() + (!backward && time.getNano() % 1_000_000 != 0 ? 1 : 0);
    }
}
