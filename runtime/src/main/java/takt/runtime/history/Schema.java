package takt.runtime.history;

import java.sql.SQLException;

/**
 * The tables. Times are milliseconds since 1970. A serial is the microseconds that controllers had run on this file when the
 * row was written, made unique: it gives rows an order and an age that no wall clock can upset.
 */
final class Schema {
    static final int VERSION = 1;

    /** "TAKT" */
    private static final int APPLICATION_ID = 0x54414B54;

    private static final String TABLES = """
            CREATE TABLE state (run INTEGER NOT NULL, serial INTEGER NOT NULL, known_until INTEGER);
            INSERT INTO state VALUES (0, 0, NULL);
            CREATE TABLE tags (id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, recorded INTEGER NOT NULL);
            CREATE TABLE types (id INTEGER PRIMARY KEY, kind TEXT NOT NULL, unit TEXT NOT NULL, UNIQUE (kind, unit));
            CREATE TABLE samples (
              tag INTEGER NOT NULL, time INTEGER NOT NULL, serial INTEGER NOT NULL, type INTEGER, value, quality INTEGER,
              PRIMARY KEY (tag, time, serial)) WITHOUT ROWID;
            CREATE INDEX samples_by_serial ON samples (serial);
            CREATE TABLE shares (name TEXT PRIMARY KEY, bytes INTEGER NOT NULL);
            CREATE TABLE alarms (
              serial INTEGER PRIMARY KEY, share TEXT NOT NULL, bytes INTEGER NOT NULL, time INTEGER NOT NULL,
              number INTEGER NOT NULL, name TEXT NOT NULL, source TEXT NOT NULL, event TEXT NOT NULL,
              severity TEXT NOT NULL, message TEXT NOT NULL, active INTEGER NOT NULL, acknowledged INTEGER NOT NULL,
              raised INTEGER NOT NULL, shelved_until INTEGER NOT NULL, comment TEXT NOT NULL, user TEXT NOT NULL,
              value TEXT NOT NULL);
            CREATE TABLE audit (
              serial INTEGER PRIMARY KEY, share TEXT NOT NULL, bytes INTEGER NOT NULL, time INTEGER NOT NULL,
              user TEXT NOT NULL, role TEXT NOT NULL, via TEXT NOT NULL, action TEXT NOT NULL, target TEXT NOT NULL,
              old_value TEXT NOT NULL, new_value TEXT NOT NULL, outcome TEXT NOT NULL, reason TEXT NOT NULL);
            """;

    private static final String FOR_EVENTS = """
            CREATE INDEX EVENTS_by_time ON EVENTS (time);
            CREATE INDEX EVENTS_by_share ON EVENTS (share);
            CREATE TRIGGER EVENTS_added AFTER INSERT ON EVENTS
              BEGIN UPDATE shares SET bytes = bytes + new.bytes WHERE name = new.share; END;
            CREATE TRIGGER EVENTS_removed AFTER DELETE ON EVENTS
              BEGIN UPDATE shares SET bytes = bytes - old.bytes WHERE name = old.share; END;
            """;

    private Schema() {}

    /** False if the file is still empty. It throws for a file that is not ours to use. */
    static boolean isPresent(Database database) throws SQLException {
        if (database.number("SELECT count(*) FROM sqlite_schema", 0) == 0) {
            return false;
        }
        if (database.number("PRAGMA application_id", 0) != APPLICATION_ID) {
            throw new SQLException("it is not a history of Takt. Move it away");
        }
        long version = database.number("PRAGMA user_version", 0);
        if (version > VERSION) {
            throw new SQLException("it has format " + version + ", and this Takt reads up to " + VERSION
                    + ". Use a newer Takt, or move the file away");
        }
        return true;
    }

    static void create(Database database) throws SQLException {
        database.execute("PRAGMA auto_vacuum = INCREMENTAL");
        database.execute("BEGIN IMMEDIATE");
        database.execute(TABLES + FOR_EVENTS.replace("EVENTS", "alarms") + FOR_EVENTS.replace("EVENTS", "audit"));
        database.execute("PRAGMA application_id = " + APPLICATION_ID + "; PRAGMA user_version = " + VERSION);
        database.execute("COMMIT");
    }

    /** A share is no part of the format, so a file may lack one. Without its row, its events would not be counted. */
    static void addShares(Database database) throws SQLException {
        for (Share share : Share.values()) {
            database.update("INSERT OR IGNORE INTO shares VALUES (?, 0)", share.word());
        }
    }
}
