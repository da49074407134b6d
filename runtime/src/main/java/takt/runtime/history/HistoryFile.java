package takt.runtime.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import takt.runtime.plant.Severity;
import takt.runtime.plant.Tag;
import takt.runtime.scan.AuditEntry;

/**
 * Reads the history in a data folder, whether or not a controller is writing it. It holds nothing open between calls. Safe for
 * any thread. Each {@link IOException} has a message for the user.
 */
public final class HistoryFile {
    private final Path file;

    private interface Reading<T> {
        T from(Database database) throws SQLException;
    }

    public HistoryFile(Path dataFolder) {
        file = dataFolder.resolve(Database.FILE_NAME);
    }

    public Path path() {
        return file;
    }

    /** Of the tags that have or once had history. */
    public List<String> tagPaths() throws IOException {
        return read(database -> database.list("SELECT path FROM tags ORDER BY id", row -> row.getString(1)));
    }

    /** As {@link History#values}, but with the type and the unit that each sample was stored with. */
    public Page<Sample> values(String path, Query query, boolean bounds) throws IOException {
        return read(database -> new SampleReader(database, path).page(query, bounds));
    }

    public Page<StoredAlarm> alarms(Query query, AlarmFilter filter) throws IOException {
        String severities = Arrays.stream(Severity.values())
                .filter(severity -> severity.compareTo(filter.leastSeverity()) >= 0)
                .map(Severity::word)
                .collect(Collectors.joining("', '", "('", "')"));
        Select select = new Select("alarms")
                .under("name", filter.name())
                .where("severity IN " + severities)
                .containing(filter.text(), "name", "message", "comment", "user");
        return read(database -> Page.of(select.page(database, query, EventRows::alarm), query.limit()));
    }

    public Page<AuditEntry> audit(Query query, AuditFilter filter) throws IOException {
        Select select = new Select("audit")
                .equal("user", filter.user())
                .equal("action", filter.action())
                .under("target", filter.target())
                .equal("outcome", filter.outcome())
                .containing(
                        filter.text(),
                        "user",
                        "role",
                        "via",
                        "action",
                        "target",
                        "old_value",
                        "new_value",
                        "outcome",
                        "reason");
        return read(database -> Page.of(select.page(database, query, EventRows::audit), query.limit()));
    }

    List<Bucket> trend(Tag tag, long fromMs, long toMs, int count) throws IOException {
        return read(database -> new SampleReader(database, tag.path()).trend(tag.type(), fromMs, toMs, count));
    }

    private <T> T read(Reading<T> reading) throws IOException {
        if (Files.notExists(file)) {
            throw new IOException("there is no history in " + file.getParent());
        }
        try (Database database = Database.open(file, true)) {
            database.execute("BEGIN");
            if (!Schema.isPresent(database)) {
                throw new IOException(file + " is still empty");
            }
            return reading.from(database);
        } catch (SQLException e) {
            throw new IOException(Database.explain(file, e), e);
        }
    }
}
