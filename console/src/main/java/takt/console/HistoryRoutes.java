package takt.console;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Csv;
import takt.runtime.file.Scalars;
import takt.runtime.history.AlarmFilter;
import takt.runtime.history.AuditFilter;
import takt.runtime.history.Bucket;
import takt.runtime.history.Columns;
import takt.runtime.history.History;
import takt.runtime.history.Page;
import takt.runtime.history.Position;
import takt.runtime.history.Query;
import takt.runtime.history.Sample;
import takt.runtime.plant.Severity;
import takt.runtime.plant.Tag;

/** Stored values, alarm events and the audit trail: a page of JSON at a time, or all at once as CSV. */
final class HistoryRoutes {
    private static final String CSV = "text/csv; charset=utf-8";
    private static final int USUAL_ROWS = 100;
    private static final int USUAL_BUCKETS = 1000;
    private static final List<String> VALUE_COLUMNS = List.of("time", "tag", "value", "unit", "quality");

    private final History history;
    private final Paths paths;
    private final Semaphore exports = new Semaphore(Limits.EXPORTS);

    private interface Reading<T> {
        T get() throws IOException;
    }

    private interface Pages<T> {
        Page<T> read(Query query) throws IOException;
    }

    private record Table<T>(Pages<T> pages, Function<T, List<@Nullable Object>> cells) {}

    HistoryRoutes(History history, Paths paths) {
        this.history = history;
        this.paths = paths;
    }

    List<Route> routes() {
        return List.of(
                Route.get("history/trend", this::trend),
                Route.get("history/values", this::values),
                Route.get("history/alarms", this::alarms),
                Route.get("history/audit", this::audit));
    }

    private void trend(Exchange exchange) throws Refusal, IOException {
        Tag tag = kept(exchange.parameter("tag"));
        Instant from = exchange.time("from");
        Instant to = exchange.time("to");
        if (from == null || to == null || !from.isBefore(to)) {
            throw Refusal.badRequest("a trend needs 'from' and a later 'to'");
        }
        int count = exchange.integer("buckets", USUAL_BUCKETS, History.MAX_BUCKETS);
        ObjectNode body = Json.object();
        ArrayNode rows = body.putArray("buckets");
        for (Bucket bucket : stored(() -> history.trend(tag, from, to, count))) {
            ObjectNode row = rows.addObject().put("start", Json.time(bucket.start()));
            if (!bucket.isEmpty()) {
                row.put("min", bucket.min()).put("max", bucket.max()).put("last", bucket.last());
            }
            row.put("broken", bucket.broken()).put("forced", bucket.forced());
        }
        exchange.send(body);
    }

    private void values(Exchange exchange) throws Refusal, IOException {
        List<Table<Sample>> tables = new ArrayList<>();
        for (String path : exchange.parameters("tag")) {
            Tag tag = kept(path);
            tables.add(new Table<>(
                    query -> samples(tag, query),
                    sample -> Arrays.asList(
                            Json.time(sample.time()), tag.path(), sample.value(), sample.unit(), sample.word())));
        }
        if (tables.isEmpty() || (tables.size() > 1 && !wantsCsv(exchange))) {
            throw Refusal.badRequest("name one tag, or with format=csv several");
        }
        answer("values", VALUE_COLUMNS, tables, query(exchange, false), exchange);
    }

    /** With the sample that held at the start, or a tag that did not change would seem to have no value. */
    private Page<Sample> samples(Tag tag, Query query) throws IOException {
        Page<Sample> page = history.values(tag, query, true);
        Instant end = Objects.requireNonNullElse(query.end(), Instant.MAX);
        List<Sample> within = page.items().stream()
                .filter(sample ->
                        sample.kind() != Sample.Kind.NO_BOUND && sample.time().isBefore(end))
                .toList();
        return new Page<>(within, page.next());
    }

    private void alarms(Exchange exchange) throws Refusal, IOException {
        AlarmFilter filter =
                new AlarmFilter(exchange.parameter("name"), severity(exchange), exchange.parameter("text"));
        events("alarms", Columns.ALARMS, query -> history.alarms(query, filter), exchange);
    }

    private void audit(Exchange exchange) throws Refusal, IOException {
        AuditFilter filter = new AuditFilter(
                exchange.parameter("user"),
                exchange.parameter("action"),
                exchange.parameter("target"),
                exchange.parameter("outcome"),
                exchange.parameter("text"));
        events("audit", Columns.AUDIT, query -> history.audit(query, filter), exchange);
    }

    private <T> void events(String name, Columns<T> columns, Pages<T> pages, Exchange exchange)
            throws Refusal, IOException {
        Table<T> table = new Table<>(pages, event -> {
            List<@Nullable Object> cells = new ArrayList<>(columns.cells().apply(event));
            cells.replaceAll(cell -> cell instanceof Instant time ? Json.time(time) : cell);
            return cells;
        });
        answer(name, columns.names(), List.of(table), query(exchange, true), exchange);
    }

    private <T> void answer(String name, List<String> columns, List<Table<T>> tables, Query query, Exchange exchange)
            throws Refusal, IOException {
        if (wantsCsv(exchange)) {
            export(name, columns, tables, query, exchange);
            return;
        }
        Table<T> table = tables.get(0);
        Page<T> page = stored(() -> table.pages().read(query));
        ObjectNode body = Json.object();
        ArrayNode rows = body.putArray("rows");
        for (T item : page.items()) {
            ObjectNode row = rows.addObject();
            List<@Nullable Object> cells = table.cells().apply(item);
            for (int i = 0; i < cells.size(); i++) {
                row.putPOJO(columns.get(i), cells.get(i));
            }
        }
        exchange.send(body.put("next", Objects.toString(page.next(), null)));
    }

    private <T> void export(String name, List<String> columns, List<Table<T>> tables, Query query, Exchange exchange)
            throws Refusal, IOException {
        if (!exports.tryAcquire()) {
            throw Refusal.busy(Limits.EXPORTS + " exports are running already");
        }
        try {
            // The head goes out with the first rows, so that a history that cannot be read is still a plain refusal.
            String head = Csv.row(columns);
            for (Table<T> table : tables) {
                Position after = query.after();
                do {
                    Query next = new Query(query.start(), query.end(), query.backward(), 2000, after);
                    Page<T> page = stored(() -> table.pages().read(next));
                    String rows = page.items().stream()
                            .map(item -> csvRow(table.cells().apply(item)))
                            .collect(Collectors.joining());
                    if (!head.isEmpty()) {
                        exchange.setHeader("Content-Disposition", "attachment; filename=\"" + name + ".csv\"");
                    }
                    exchange.stream(CSV, (head + rows).getBytes(StandardCharsets.UTF_8));
                    head = "";
                    after = page.next();
                } while (after != null);
            }
        } finally {
            exports.release();
        }
    }

    private static String csvRow(List<@Nullable Object> cells) {
        return Csv.row(
                cells.stream().map(cell -> Objects.requireNonNullElse(cell, "")).toList());
    }

    private Tag kept(String path) throws Refusal {
        Tag tag = paths.tag(path);
        if (!History.isKept(tag)) {
            throw Refusal.notFound(path + " has no history. Mark it with 'history: true' in the plant file.");
        }
        return tag;
    }

    private static boolean wantsCsv(Exchange exchange) throws Refusal {
        return choice(exchange, "format", List.of("json", "csv")) == 1;
    }

    private static Severity severity(Exchange exchange) throws Refusal {
        List<String> words =
                Arrays.stream(Severity.values()).map(Severity::word).toList();
        return Severity.values()[choice(exchange, "severity", words)];
    }

    /** Its place among the choices; the first if it is absent. */
    private static int choice(Exchange exchange, String name, List<String> choices) throws Refusal {
        String given = exchange.parameter(name);
        try {
            return given.isEmpty() ? 0 : choices.indexOf(Scalars.choice(given, choices));
        } catch (BadValueException e) {
            throw Refusal.badRequest(name + ": " + e.getMessage());
        }
    }

    private static Query query(Exchange exchange, boolean newestFirst) throws Refusal {
        Instant from = exchange.time("from");
        Instant to = exchange.time("to");
        int limit = exchange.integer("limit", USUAL_ROWS, Query.MAX_LIMIT);
        Query query = Query.within(from, to, newestFirst, limit);
        String after = exchange.parameter("after");
        try {
            return after.isEmpty() ? query : query.after(Position.parse(after));
        } catch (BadValueException e) {
            throw Refusal.badRequest("after: " + e.getMessage());
        }
    }

    /** Tells the history's failures from the connection's, which are IOExceptions too. */
    private static <T> T stored(Reading<T> reading) throws Refusal {
        try {
            return reading.get();
        } catch (IOException e) {
            throw Refusal.unavailable(String.valueOf(e.getMessage()));
        }
    }
}
