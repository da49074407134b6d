package takt.cli;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Scalars;
import takt.runtime.file.Text;

/** What --from and --to say; null where one is not given. */
record Times(@Nullable Instant from, @Nullable Instant until) {
    private static final Duration LONGEST_AGO = Duration.ofDays(36_500);

    /** @param zone for a time that names none; a date alone is its midnight, and a duration is so long ago */
    static Times parse(@Nullable String from, @Nullable String until, ZoneId zone) throws Failure {
        Instant start = from == null ? null : parse(from.strip(), zone);
        Instant end = until == null ? null : parse(until.strip(), zone);
        if (start != null && end != null && !start.isBefore(end)) {
            throw Failure.ofUsage("--from must be before --to.");
        }
        return new Times(start, end);
    }

    private static Instant parse(String text, ZoneId zone) throws Failure {
        try {
            if (text.matches("[0-9.]+ ?[a-zA-Z]+")) {
                return Instant.now().minus(Scalars.duration(text, Duration.ZERO, LONGEST_AGO));
            }
            String time = text.replace(' ', 'T');
            return DateTimeFormatter.ISO_DATE_TIME
                    .withZone(zone)
                    .parse(time.contains("T") ? time : time + "T00:00", Instant::from);
        } catch (BadValueException e) {
            throw Failure.ofUsage(String.valueOf(e.getMessage()));
        } catch (DateTimeException e) {
            throw Failure.ofUsage(Text.quoted(text)
                    + " is not a time. Write it as 2026-03-01T02:30 or 2026-03-01T01:30:00Z, or 2h for so long ago.");
        }
    }
}
