package takt.simulator.vl;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The last trip, the log and the counters, each of which is cleared by itself. Guarded by the breaker's lock. */
final class Trips {
    private static final int LOG_LENGTH = 5;

    record Trip(TripCause cause, Conductor conductor, int amperes, LocalDateTime time) {}

    /** Newest first. */
    final List<Trip> log = new ArrayList<>();

    @Nullable
    Trip last;

    private final Map<TripCause, Integer> counts = new EnumMap<>(TripCause.class);

    void add(Trip trip) {
        last = trip;
        counts.merge(trip.cause(), 1, Integer::sum);
        log.add(0, trip);
        if (log.size() > LOG_LENGTH) {
            log.remove(LOG_LENGTH);
        }
    }

    int count(TripCause... causes) {
        int sum = 0;
        for (TripCause cause : causes) {
            sum += counts.getOrDefault(cause, 0);
        }
        return sum;
    }

    void clearCounters() {
        counts.clear();
    }
}
