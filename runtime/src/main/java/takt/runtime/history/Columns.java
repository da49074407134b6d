package takt.runtime.history;

import java.util.List;
import java.util.function.Function;
import takt.runtime.scan.AuditEntry;

/**
 * How a stored event is shown as a row, alike in the HTTP API and by {@code takt history}.
 *
 * @param cells one for each name: the time as an {@code Instant}, and then text
 */
public record Columns<T>(List<String> names, Function<T, List<Object>> cells) {
    public static final Columns<StoredAlarm> ALARMS = new Columns<>(
            List.of("time", "name", "event", "severity", "state", "source", "value", "user", "comment", "message"),
            alarm -> List.of(
                    alarm.time(),
                    alarm.name(),
                    alarm.kind().word(),
                    alarm.severity().word(),
                    alarm.status().words(),
                    alarm.source(),
                    alarm.value(),
                    alarm.status().user(),
                    alarm.status().comment(),
                    alarm.message()));

    public static final Columns<AuditEntry> AUDIT = new Columns<>(
            List.of("time", "user", "role", "via", "action", "target", "oldValue", "newValue", "outcome", "reason"),
            entry -> List.of(
                    entry.time(),
                    entry.actor().user(),
                    entry.actor().role().word(),
                    entry.actor().via(),
                    entry.action(),
                    entry.target(),
                    entry.oldValue(),
                    entry.newValue(),
                    entry.outcome(),
                    entry.reason()));
}
