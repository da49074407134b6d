package takt.runtime.history;

import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.Clock;
import takt.runtime.Threads;
import takt.runtime.alarm.AlarmEvent;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Tag;
import takt.runtime.scan.AuditEntry;
import takt.runtime.scan.OperatorAccess;
import takt.runtime.storage.DataFolder;

/**
 * Stores a running controller's marked tags, alarm events and audit trail, and reads them back. Safe for any thread, but reads
 * wait for the disk, so keep them off event loops. A first page includes what has only just happened. Each {@link IOException}
 * has a message for the user.
 */
public final class History implements AutoCloseable {
    public static final int MAX_BUCKETS = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(History.class);
    private static final int MAX_READERS = 2;
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Duration VALUES_EVERY = Duration.ofSeconds(5);
    private static final Duration IDLE_EVERY = Duration.ofMinutes(1);
    private static final Duration SLOWEST_POLL = Duration.ofMillis(50);

    private final List<Tag> tags;
    private final HistoryFile file;
    private final Backlog backlog;
    private final Sampler sampler;
    private final Keeper keeper;
    private final Semaphore readers = new Semaphore(MAX_READERS, true);
    private volatile boolean closed;

    private interface Reading<T> {
        T get() throws IOException;
    }

    private History(OperatorAccess access, DataFolder data, Clock clock) {
        Plant plant = access.plant();
        tags = plant.tags().stream().filter(History::isKept).toList();
        file = new HistoryFile(data.path());
        backlog = new Backlog(clock);
        sampler = new Sampler(tags, access.newReader(), plant.scan().period(), backlog);
        Store store = new Store(file.path(), tags, plant.storage(), clock);
        keeper = new Keeper(
                file.path(), store, backlog, data.health(), clock, tags.isEmpty() ? IDLE_EVERY : VALUES_EVERY);
    }

    /** Open it before the first scan, and close it after the controller. Trouble with the file goes to the folder's health. */
    public static History open(OperatorAccess access, DataFolder data, Clock clock) {
        History history = new History(access, data, clock);
        history.listen(access);
        history.keeper.start();
        if (!history.tags.isEmpty()) {
            long pollNs = Math.min(access.plant().scan().period().toNanos(), SLOWEST_POLL.toNanos());
            Threads.start("takt-history-sampler", () -> history.sampleUntilClosed(pollNs));
        }
        return history;
    }

    public static boolean isKept(Tag tag) {
        return tag.spec().marks().historyDeadband() != null;
    }

    /** Those that are being stored. */
    List<Tag> tags() {
        return tags;
    }

    /**
     * A tag's samples. One that was stored with a type or unit that the tag no longer has is given as a gap.
     *
     * @param bounds as in OPC UA: the first page begins with the sample before the start, unless one lies right on it, and the
     *     last page ends with the first sample at or beyond the end. They count towards the limit
     */
    public Page<Sample> values(Tag tag, Query query, boolean bounds) throws IOException {
        return read(query.after() == null, () -> file.values(tag.path(), query, bounds))
                .map(sample -> sample.as(tag.type()));
    }

    /**
     * Cuts the time from {@code from} up to {@code to} into equal buckets: as many as asked for, but at most {@link
     * #MAX_BUCKETS} and one for each millisecond. Those of a string are empty.
     */
    public List<Bucket> trend(Tag tag, Instant from, Instant to, int buckets) throws IOException {
        Query stretch = Query.forward(from, to, 0);
        long fromMs = stretch.opening().timeMs();
        long toMs = stretch.closing().timeMs();
        long count = Math.min(Math.min(buckets, MAX_BUCKETS), toMs - fromMs);
        return count <= 0 ? List.of() : read(true, () -> file.trend(tag, fromMs, toMs, (int) count));
    }

    public Page<StoredAlarm> alarms(Query query, AlarmFilter filter) throws IOException {
        return read(query.after() == null, () -> file.alarms(query, filter));
    }

    public Page<AuditEntry> audit(Query query, AuditFilter filter) throws IOException {
        return read(query.after() == null, () -> file.audit(query, filter));
    }

    /** For a caller that steps scans faster than real time, and wants no gap: call it after each. */
    public void catchUp() {
        sampler.catchUp();
    }

    /** Writes all that has happened so far; false if that failed or takes too long. */
    boolean flush() {
        sampler.catchUp();
        return await(keeper.writeNow());
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            sampler.end();
            if (!await(keeper.close())) {
                LOG.error("the last of the history could not be written to {}", file.path());
            }
        }
    }

    private void listen(OperatorAccess access) {
        access.onAudit(backlog::add);
        // A new listener is first told, on its own thread, of the alarms that stand. Those are no new events.
        Thread opener = Thread.currentThread();
        AtomicBoolean listening = new AtomicBoolean();
        access.onAlarm(event -> {
            boolean repeated = !listening.get() && Thread.currentThread().equals(opener);
            if (!repeated && event.kind() != AlarmEvent.Kind.RESTORED) {
                backlog.add(StoredAlarm.of(event));
            }
        });
        listening.set(true);
    }

    private void sampleUntilClosed(long pollNs) {
        while (!closed) {
            try {
                sampler.catchUp();
            } catch (OutOfMemoryError e) {
                // The script that took the memory is about to fail. The sampler makes a gap of the scan that it lost.
                Thread.onSpinWait();
            }
            LockSupport.parkNanos(pollNs);
        }
    }

    private <T> T read(boolean fresh, Reading<T> reading) throws IOException {
        try {
            if (!readers.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
                throw new IOException("the history is busy with other reads; try again");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("the read was interrupted", e);
        }
        try {
            if (fresh && !keeper.isFailing()) {
                flush();
            }
            return reading.get();
        } catch (IOException e) {
            if (e.getCause() instanceof SQLException cause && Database.isDamage(cause)) {
                keeper.suspectDamage();
            }
            throw e;
        } finally {
            readers.release();
        }
    }

    private static boolean await(CompletableFuture<Boolean> written) {
        try {
            return written.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } catch (ExecutionException | TimeoutException e) {
            return false;
        }
    }
}
