package takt.runtime.testing;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import takt.runtime.file.Text;

/** What happened last in a test. Each subject keeps only a few events, so that a busy tag does not crowd out the rest. */
final class LastEvents {
    private static final int EVENTS_PER_SUBJECT = 6;
    private static final int EVENTS_SHOWN = 30;

    private final Map<String, Deque<Event>> bySubject = new HashMap<>();
    private long count;

    private record Event(long number, long atMs, Supplier<String> text) {}

    /** As {@code 1h 5min 2.04s}. */
    static String time(long ms) {
        String hours = ms >= 3_600_000 ? ms / 3_600_000 + "h " : "";
        String minutes = ms >= 60_000 ? ms / 60_000 % 60 + "min " : "";
        return hours + minutes + Text.number((double) (ms % 60_000) / 1000) + "s";
    }

    void add(String subject, long atMs, Supplier<String> text) {
        Deque<Event> events = bySubject.computeIfAbsent(subject, key -> new ArrayDeque<>());
        if (events.size() == EVENTS_PER_SUBJECT) {
            events.removeFirst();
        }
        events.addLast(new Event(count++, atMs, text));
    }

    /** When the subject last had an event; 0 if it had none. */
    long lastMs(String subject) {
        Deque<Event> events = bySubject.get(subject);
        return events == null ? 0 : events.getLast().atMs();
    }

    List<String> lines() {
        List<Event> all = bySubject.values().stream()
                .flatMap(Deque::stream)
                .sorted(Comparator.comparingLong(Event::number))
                .toList();
        int width = all.stream()
                .mapToInt(event -> time(event.atMs()).length())
                .max()
                .orElse(1);
        return all.stream()
                .skip(Math.max(0, all.size() - EVENTS_SHOWN))
                .map(event -> String.format(
                        "%" + width + "s  %s", time(event.atMs()), event.text().get()))
                .toList();
    }
}
