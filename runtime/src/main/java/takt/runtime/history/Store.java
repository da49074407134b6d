package takt.runtime.history;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;
import takt.runtime.Clock;
import takt.runtime.plant.StorageSettings;
import takt.runtime.plant.Tag;

/** The writing end of the history's file, for one thread. It opens the file when needed; after a failure, close it. */
final class Store {
    private static final Logger LOG = LoggerFactory.getLogger(Store.class);
    private static final long AGE_CHECK_US = TimeUnit.SECONDS.toMicros(30);
    private static final int LOG_BYTES = 4 << 20;

    private final Path file;
    private final StorageSettings settings;
    private final Serials serials;
    private final SampleWriter samples;
    /** Tells a file that this run has written from one that it has not. */
    private final long run = ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE);

    private @Nullable Database database;
    private @Nullable Object fileKey;
    private boolean salvageIsDue;
    private long nextAgeCheck;

    Store(Path file, List<Tag> tags, StorageSettings settings, Clock clock) {
        this.file = file;
        this.settings = settings;
        serials = new Serials(clock);
        samples = new SampleWriter(tags, serials);
    }

    /** Whole or not at all. A batch that is not durable outlasts a crash of Takt, but perhaps not a power cut. */
    void write(Backlog.Batch batch, boolean durable) throws SQLException, IOException {
        Database open = open();
        open.execute("PRAGMA synchronous = " + (durable ? "FULL" : "NORMAL"));
        open.execute("BEGIN IMMEDIATE");
        samples.begin();
        boolean first = open.number("SELECT run FROM state", 0) != run;
        if (first) {
            Schema.addShares(open);
        }
        if (salvageIsDue) {
            serials.resume(Salvage.copyEvents(damagedFile(), open));
        }
        serials.resume(open.number("SELECT serial FROM state", 0));
        serials.advance();
        if (first) {
            samples.takeOver(open);
        }
        samples.write(open, batch.changes(), batch.knownUntilMs());
        for (StoredAlarm alarm : batch.alarms()) {
            EventRows.insert(open, serials.next(), alarm);
        }
        for (Backlog.Audited audited : batch.audit()) {
            EventRows.insert(open, serials.next(), audited.share(), audited.entry());
        }
        open.update("UPDATE state SET run = ?, serial = ?, known_until = ?", run, serials.last(), batch.knownUntilMs());
        open.execute("COMMIT");
        samples.commit();
        salvageIsDue = false;
    }

    void prune() throws SQLException, IOException {
        Database open = open();
        open.execute("PRAGMA synchronous = NORMAL");
        Pruner pruner = new Pruner(open, settings);
        if (serials.last() >= nextAgeCheck) {
            pruner.removeUpTo(serials.ago(settings.historyAge()));
            nextAgeCheck = serials.last() + AGE_CHECK_US;
        }
        pruner.keepToSize();
    }

    /** Reads the whole file, and throws if it is damaged. */
    void verify() throws SQLException, IOException {
        // Pages in the cache would hide what has become of them on the disk.
        close();
        if (!open().list("PRAGMA quick_check(1)", row -> row.getString(1)).equals(List.of("ok"))) {
            throw new SQLiteException("the check failed", SQLiteErrorCode.SQLITE_CORRUPT);
        }
    }

    /** Whether nothing has been written since a file was set aside. */
    boolean isNew() {
        return salvageIsDue;
    }

    /** The next write starts a new file, with the events that can still be read from this one. */
    Path setAside() throws IOException {
        close();
        for (String suffix : List.of("-shm", "-wal", "")) {
            Path from = Path.of(file + suffix);
            Path to = Path.of(damagedFile() + suffix);
            if (Files.exists(from)) {
                Files.move(from, to, StandardCopyOption.REPLACE_EXISTING);
            } else {
                Files.deleteIfExists(to);
            }
        }
        salvageIsDue = true;
        return damagedFile();
    }

    void close() {
        try {
            if (database != null) {
                database.close();
            }
        } catch (SQLException e) {
            LOG.debug("{} did not close cleanly", file, e);
        }
        database = null;
    }

    private Path damagedFile() {
        return Path.of(file + ".damaged");
    }

    Database open() throws SQLException, IOException {
        // SQLite would go on writing to a file that someone has deleted or replaced.
        if (database != null && Objects.equals(fileKey, presentKey())) {
            return database;
        }
        close();
        if (!Files.exists(file)) {
            Files.deleteIfExists(Path.of(file + "-wal"));
            Files.deleteIfExists(Path.of(file + "-shm"));
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        }
        fileKey = presentKey();
        Database opened = Database.open(file, false);
        database = opened;
        if (!Schema.isPresent(opened)) {
            Schema.create(opened);
        }
        opened.execute("PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = " + LOG_BYTES);
        opened.execute("PRAGMA temp_store = MEMORY; PRAGMA cache_size = -16000; PRAGMA cell_size_check = ON");
        return opened;
    }

    private @Nullable Object presentKey() throws IOException {
        try {
            return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
        } catch (NoSuchFileException e) {
            return null;
        }
    }
}
