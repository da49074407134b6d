package takt.runtime.history;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.SQLiteOpenMode;

/** A connection to the history's file, for one thread. */
final class Database implements AutoCloseable {
    static final String FILE_NAME = "history.db";

    private static final int LOCK_WAIT_MS = 1000;

    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();

    interface Mapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    interface Visitor {
        void visit(ResultSet row) throws SQLException;
    }

    private Database(Connection connection) {
        this.connection = connection;
    }

    /** The file must exist. */
    static Database open(Path file, boolean readOnly) throws SQLException {
        loadLibrary();
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(readOnly);
        config.resetOpenMode(SQLiteOpenMode.CREATE);
        config.setBusyTimeout(LOCK_WAIT_MS);
        config.setGetGeneratedKeys(false);
        // As a URI, so that a question mark in a folder's name is not taken for the start of options.
        return new Database(config.createConnection("jdbc:sqlite:" + file.toUri()));
    }

    static boolean isDamage(SQLException e) {
        return is(e, SQLiteErrorCode.SQLITE_CORRUPT) || is(e, SQLiteErrorCode.SQLITE_NOTADB);
    }

    /** For the user. */
    static String explain(Path file, SQLException e) {
        if (isDamage(e)) {
            return file + " is damaged";
        }
        if (is(e, SQLiteErrorCode.SQLITE_BUSY)) {
            return file + " is locked by another program";
        }
        if (is(e, SQLiteErrorCode.SQLITE_FULL)) {
            return "the disk that holds " + file + " is full";
        }
        if (is(e, SQLiteErrorCode.SQLITE_CANTOPEN) || is(e, SQLiteErrorCode.SQLITE_READONLY)) {
            return file + " cannot be opened; check the owner and mode of the file and its folder";
        }
        return file + ": " + e.getMessage();
    }

    /** Returns the number of rows changed. */
    int update(String sql, @Nullable Object... arguments) throws SQLException {
        return prepare(sql, arguments).executeUpdate();
    }

    /** For what is run once or may return rows of no interest, such as a pragma. */
    void execute(String sql) throws SQLException {
        try (var statement = connection.createStatement()) {
            statement.executeUpdate(sql);
        }
    }

    void each(String sql, Visitor visitor, @Nullable Object... arguments) throws SQLException {
        try (ResultSet rows = prepare(sql, arguments).executeQuery()) {
            while (rows.next()) {
                visitor.visit(rows);
            }
        }
    }

    <T> List<T> list(String sql, Mapper<T> mapper, @Nullable Object... arguments) throws SQLException {
        List<T> items = new ArrayList<>();
        each(sql, row -> items.add(mapper.map(row)), arguments);
        return items;
    }

    /** The first column of the first row, unless there is none or it is null. */
    long number(String sql, long otherwise, @Nullable Object... arguments) throws SQLException {
        try (ResultSet rows = prepare(sql, arguments).executeQuery()) {
            return rows.next() && rows.getObject(1) != null ? rows.getLong(1) : otherwise;
        }
    }

    /** An open transaction is rolled back. */
    @Override
    public void close() throws SQLException {
        connection.close();
    }

    private PreparedStatement prepare(String sql, @Nullable Object... arguments) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int i = 0; i < arguments.length; i++) {
            statement.setObject(i + 1, arguments[i]);
        }
        return statement;
    }

    private static boolean is(SQLException e, SQLiteErrorCode primary) {
        return e instanceof SQLiteException failure && (failure.getResultCode().code & 0xFF) == primary.code;
    }

    private static void loadLibrary() throws SQLException {
        try {
            SQLiteJDBCLoader.initialize();
        } catch (Exception | LinkageError e) {
            throw new SQLException(
                    "SQLite cannot be loaded from " + System.getProperty("java.io.tmpdir")
                            + ", which may be full, read-only or mounted noexec. Restart with"
                            + " TAKT_JAVA_OPTS=-Djava.io.tmpdir=DIR",
                    e);
        }
    }
}
