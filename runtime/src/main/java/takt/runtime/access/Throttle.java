package takt.runtime.access;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import takt.runtime.Clock;

/**
 * Slows the guessing of passwords, by user and by address. A user at an address from which it has logged in before is counted
 * apart, so that a stranger's guesses cannot lock an operator out of the plant. Safe for any thread.
 */
final class Throttle {
    static final int FREE_PER_USER = 5;
    static final int FREE_PER_ADDRESS = 10;
    static final int MAX_ENTRIES = 10_000;
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);
    static final Duration MEMORY = Duration.ofMinutes(15);

    private final Clock clock;
    private final Map<Key, Failures> failures = new LinkedHashMap<>();
    private final Map<Key, Boolean> familiar = new LinkedHashMap<>();

    /** An empty part stands for any. */
    private record Key(String user, String address) {}

    private record Failures(int count, long lastNs) {}

    Throttle(Clock clock) {
        this.clock = clock;
    }

    synchronized void check(String user, String address) throws LoginException {
        long waitNs = 0;
        for (Key key : keys(user, address)) {
            Failures past = recent(key);
            int excess = past.count() - (key.user().isEmpty() ? FREE_PER_ADDRESS : FREE_PER_USER);
            if (excess >= 0) {
                long pauseNs =
                        Math.min(Duration.ofSeconds(1L << Math.min(excess, 20)).toNanos(), LONGEST_WAIT.toNanos());
                waitNs = Math.max(waitNs, pauseNs - (clock.monotonicNs() - past.lastNs()));
            }
        }
        if (waitNs > 0) {
            throw LoginException.throttled(Duration.ofNanos(waitNs));
        }
    }

    synchronized void failed(String user, String address) {
        for (Key key : keys(user, address)) {
            remember(failures, key, new Failures(recent(key).count() + 1, clock.monotonicNs()));
        }
    }

    /** The user's and the address's counts stand: one good login must not buy more guesses for someone else. */
    synchronized void succeeded(String user, String address) {
        failures.remove(new Key(user, address));
        remember(familiar, new Key(user, address), true);
    }

    synchronized int size() {
        return failures.size() + familiar.size();
    }

    private List<Key> keys(String user, String address) {
        Key pair = new Key(user, address);
        return familiar.containsKey(pair) ? List.of(pair) : List.of(new Key(user, ""), new Key("", address));
    }

    private Failures recent(Key key) {
        Failures past = failures.get(key);
        return past == null || clock.monotonicNs() - past.lastNs() > MEMORY.toNanos() ? new Failures(0, 0) : past;
    }

    /** Each new entry has cost a hash, so filling the table takes about as long as an entry is remembered anyway. */
    private static <T> void remember(Map<Key, T> table, Key key, T value) {
        table.remove(key);
        table.put(key, value);
        if (table.size() > MAX_ENTRIES) {
            table.remove(table.keySet().iterator().next());
        }
    }
}
