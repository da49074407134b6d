package takt.runtime.history;

import java.util.Locale;
import takt.runtime.scan.AuditEntry;

/** The kinds of events. Each has its own room on the disk and in the queue, so that a flood of one displaces no other. */
enum Share {
    ACTIONS("audit", 20, 10_000),
    ALARMS("alarms", 10, 20_000),
    REFUSALS("audit", 4, 2_000),
    LOGINS("audit", 1, 2_000),
    /** Anyone who can reach a server can cause these. */
    REFUSED_LOGINS("audit", 1, 2_000);

    final String table;
    /** Of the history's size. Values get what the events leave. */
    final int percent;

    final int maxWaiting;

    Share(String table, int percent, int maxWaiting) {
        this.table = table;
        this.percent = percent;
        this.maxWaiting = maxWaiting;
    }

    static Share of(AuditEntry entry) {
        boolean refused = entry.outcome().equals(AuditEntry.REFUSED);
        if (entry.action().equals("login") || entry.action().equals("logout")) {
            return refused ? REFUSED_LOGINS : LOGINS;
        }
        return refused ? REFUSALS : ACTIONS;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
