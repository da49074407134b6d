package takt.cli;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import takt.runtime.history.AlarmFilter;
import takt.runtime.history.AuditFilter;
import takt.runtime.history.Columns;
import takt.runtime.history.HistoryFile;
import takt.runtime.history.Page;
import takt.runtime.history.Query;
import takt.runtime.history.Sample;
import takt.runtime.image.Quality;

/** The history as rows, each with its time first. It merges its sources by time, and holds one page of each. */
final class HistoryRows {
    static final List<String> VALUE_COLUMNS = List.of("time", "tag", "value", "unit", "quality", "reason");

    private final Query query;
    private final PriorityQueue<Source<?>> sources;

    private interface Pages<T> {
        Page<T> read(Query query) throws IOException;
    }

    private final class Source<T> {
        final int rank;
        final Pages<T> pages;
        final Function<T, List<Object>> toRow;
        final Deque<List<Object>> rows = new ArrayDeque<>();

        @Nullable
        Query following = query;

        Source(Pages<T> pages, Function<T, List<Object>> toRow) {
            rank = sources.size();
            this.pages = pages;
            this.toRow = toRow;
        }

        void enqueue() throws IOException {
            while (rows.isEmpty() && following != null) {
                Page<T> page = pages.read(following);
                page.items().stream().map(toRow).filter(row -> !row.isEmpty()).forEach(rows::add);
                following = page.next() == null ? null : query.after(page.next());
            }
            if (!rows.isEmpty()) {
                sources.add(this);
            }
        }
    }

    HistoryRows(Query query) {
        this.query = query;
        Comparator<Source<?>> order = Comparator.<Source<?>, Instant>comparing(
                        source -> (Instant) source.rows.getFirst().get(0))
                .thenComparingInt(source -> source.rank);
        sources = new PriorityQueue<>(query.backward() ? order.reversed() : order);
    }

    /** Going forward, they begin with what the tag held at the start. */
    void addValues(HistoryFile file, String path) throws IOException {
        new Source<>(page -> file.values(path, page, !query.backward()), sample -> row(path, sample)).enqueue();
    }

    void addAlarms(HistoryFile file, AlarmFilter filter) throws IOException {
        new Source<>(page -> file.alarms(page, filter), Columns.ALARMS.cells()).enqueue();
    }

    void addAudit(HistoryFile file, AuditFilter filter) throws IOException {
        new Source<>(page -> file.audit(page, filter), Columns.AUDIT.cells()).enqueue();
    }

    /** Null after the last. */
    @Nullable
    List<Object> next() throws IOException {
        Source<?> source = sources.poll();
        if (source == null) {
            return null;
        }
        List<Object> row = source.rows.removeFirst();
        source.enqueue();
        return row;
    }

    private List<Object> row(String path, Sample sample) {
        Instant end = query.end();
        boolean endBound = !query.backward() && end != null && !sample.time().isBefore(end);
        if (endBound || sample.kind() == Sample.Kind.NO_BOUND) {
            return List.of();
        }
        boolean plain = sample.kind() == Sample.Kind.GAP || sample.quality() == Quality.GOOD;
        return List.of(
                sample.time(),
                path,
                Objects.requireNonNullElse(sample.value(), ""),
                sample.unit(),
                sample.word(),
                plain ? "" : sample.quality().description());
    }
}
