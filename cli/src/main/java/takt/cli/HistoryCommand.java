package takt.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import takt.runtime.file.Csv;
import takt.runtime.history.AlarmFilter;
import takt.runtime.history.AuditFilter;
import takt.runtime.history.Columns;
import takt.runtime.history.HistoryFile;
import takt.runtime.history.Query;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Severity;

@Command(
        name = "history",
        description = "Print stored values, alarm events or the audit trail, also while the controller runs.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class HistoryCommand implements Callable<Integer> {
    private static final int USUAL_ROWS = 100;
    private static final int MAX_LAST_ROWS = 100_000;
    private static final int CHUNK_ROWS = 1000;

    enum Part {
        VALUES,
        ALARMS,
        AUDIT
    }

    @Spec
    CommandSpec spec;

    @Mixin
    PlantFile file;

    @Mixin
    DataOption data;

    @Parameters(index = "1", arity = "0..1", paramLabel = "PART", description = "values (default), alarms or audit.")
    Part part = Part.VALUES;

    @Parameters(
            index = "2..*",
            paramLabel = "NAME",
            description = "Tags or groups; or one alarm, audit target or device. Default: all.")
    List<String> names = List.of();

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "Such as 2026-03-01T02:30, in the plant's time zone, or 2h for so long ago.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Up to this time, but without it.")
    @Nullable
    String until;

    @Option(
            names = "--last",
            paramLabel = "N",
            description = "Only the newest rows. Default: 100 without --from or --csv, or else all.")
    @Nullable
    Integer last;

    @Option(names = "--text", paramLabel = "TEXT", description = "Only alarm events or audit entries with this text.")
    String text = "";

    @Option(names = "--user", paramLabel = "NAME", description = "Only this user's audit entries.")
    String user = "";

    @Option(names = "--severity", paramLabel = "LEAST", description = "Only alarms from this severity up.")
    @Nullable
    Severity severity;

    @Option(names = "--csv", description = "Print CSV, with times in UTC.")
    boolean csv;

    private Plant plant;
    private boolean printed;

    @Override
    public Integer call() throws Failure {
        plant = file.loadDevices();
        checkUsage();
        Times times = Times.parse(from, until, plant.scan().timeZone());
        Instant start = times.from();
        Instant end = times.until();
        HistoryFile history = new HistoryFile(data.folder(file.path));
        if (Files.notExists(history.path())) {
            throw Failure.ofUsage("there is no history in " + data.folder(file.path) + ". " + data.remedy(file.path));
        }
        try {
            if (last == null && (csv || start != null)) {
                printAll(select(history, start, end, false));
            } else {
                printLast(select(history, start, end, true));
            }
        } catch (IOException e) {
            throw Failure.ofJob(String.valueOf(e.getMessage()));
        }
        return 0;
    }

    private void checkUsage() throws Failure {
        if (last != null && (last < 1 || last > MAX_LAST_ROWS)) {
            throw Failure.ofUsage("--last takes 1 to " + MAX_LAST_ROWS + ". For more, use --from.");
        }
        if (part != Part.VALUES && names.size() > 1) {
            throw Failure.ofUsage("alarms and audit take one name at most.");
        }
        if ((part == Part.VALUES && !text.isEmpty())
                || (part != Part.AUDIT && !user.isEmpty())
                || (part != Part.ALARMS && severity != null)) {
            throw Failure.ofUsage("--text is for alarms and audit, --user for audit, and --severity for alarms.");
        }
    }

    private HistoryRows select(HistoryFile history, @Nullable Instant start, @Nullable Instant end, boolean backward)
            throws IOException, Failure {
        List<String> paths = part == Part.VALUES ? history.tagPaths() : List.of();
        if (part == Part.VALUES && paths.isEmpty()) {
            throw Failure.ofUsage("no tag has history. Mark some with 'history: true', or ask for alarms or audit.");
        }
        if (part == Part.VALUES && !names.isEmpty()) {
            paths = TagExport.expand(names, paths, "a tag with history").stream()
                    .distinct()
                    .toList();
        }
        int pageRows = Math.max(50, Query.MAX_LIMIT / Math.max(1, paths.size()));
        HistoryRows rows = new HistoryRows(Query.within(start, end, backward, pageRows));
        String name = names.isEmpty() ? "" : names.get(0);
        for (String path : paths) {
            rows.addValues(history, path);
        }
        if (part == Part.ALARMS) {
            Severity least = Objects.requireNonNullElse(severity, Severity.LOW);
            rows.addAlarms(history, new AlarmFilter(name.replaceFirst("^alarms\\.", ""), least, text));
        } else if (part == Part.AUDIT) {
            rows.addAudit(history, new AuditFilter(user, "", name, "", text));
        }
        return rows;
    }

    private void printAll(HistoryRows rows) throws IOException {
        List<List<Object>> chunk = take(rows, CHUNK_ROWS);
        do {
            print(chunk);
            chunk = take(rows, CHUNK_ROWS);
        } while (!chunk.isEmpty());
    }

    private void printLast(HistoryRows rows) throws IOException {
        List<List<Object>> newest = take(rows, Objects.requireNonNullElse(last, USUAL_ROWS));
        Collections.reverse(newest);
        print(newest);
        if (last == null && rows.next() != null) {
            spec.commandLine().getErr().println("These are the last " + USUAL_ROWS + "; --from or --last gives more.");
        }
    }

    private static List<List<Object>> take(HistoryRows rows, int count) throws IOException {
        List<List<Object>> taken = new ArrayList<>();
        while (taken.size() < count) {
            List<Object> row = rows.next();
            if (row == null) {
                break;
            }
            taken.add(new ArrayList<>(row));
        }
        return taken;
    }

    private void print(List<List<Object>> rows) throws IOException {
        List<String> columns =
                switch (part) {
                    case VALUES -> HistoryRows.VALUE_COLUMNS;
                    case ALARMS -> Columns.ALARMS.names();
                    case AUDIT -> Columns.AUDIT.names();
                };
        PrintWriter out = spec.commandLine().getOut();
        if (csv) {
            out.print(printed ? "" : Csv.row(columns));
            rows.forEach(row -> out.print(Csv.row(row)));
        } else {
            rows.forEach(row -> row.set(0, ReplayReport.format((Instant) row.get(0), plant)));
            Table.print(columns, rows, out);
        }
        printed = true;
        if (out.checkError()) {
            throw new IOException("the output could not be written");
        }
    }
}
