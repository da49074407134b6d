package takt.runtime.history;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.Clock;
import takt.runtime.Threads;
import takt.runtime.storage.DataFolder;
import takt.runtime.storage.StorageHealth;

/** The thread that takes the backlog to the disk, reports what goes wrong, and keeps trying. */
final class Keeper {
    /** How long a loss is reported once it is over. The alarm then stays listed until it is acknowledged. */
    static final Duration LOSS_SHOWN = Duration.ofMinutes(1);

    private static final Logger LOG = LoggerFactory.getLogger(Keeper.class);
    private static final String SUBJECT = "history";
    private static final Duration LOOK_EVERY = Duration.ofMillis(200);
    private static final Duration RETRY_EVERY = Duration.ofSeconds(2);

    private final Path file;
    private final Store store;
    private final Backlog backlog;
    private final StorageHealth health;
    private final Clock clock;
    private final Duration writeEvery;
    private final Thread thread = Threads.create("takt-history", this::run);
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile CompletableFuture<Boolean> nextTurn = new CompletableFuture<>();
    private volatile boolean asked = true;
    private volatile boolean suspect;
    private volatile boolean failing;
    private volatile boolean closing;
    private Backlog.@Nullable Batch unwritten;
    private long durableNs;
    private String loss = "";
    private long lossNs;

    Keeper(Path file, Store store, Backlog backlog, StorageHealth health, Clock clock, Duration writeEvery) {
        this.file = file;
        this.store = store;
        this.backlog = backlog;
        this.health = health;
        this.clock = clock;
        this.writeEvery = writeEvery;
        durableNs = clock.monotonicNs();
    }

    void start() {
        thread.start();
    }

    /** Completes with whether all that was waiting has been written. */
    CompletableFuture<Boolean> writeNow() {
        CompletableFuture<Boolean> turn = nextTurn;
        asked = true;
        LockSupport.unpark(thread);
        return turn;
    }

    boolean isFailing() {
        return failing;
    }

    /** A reader may come upon damage in a part that writing never touches. */
    void suspectDamage() {
        suspect = true;
        asked = true;
    }

    CompletableFuture<Boolean> close() {
        closing = true;
        LockSupport.unpark(thread);
        return ended;
    }

    private void run() {
        boolean last = false;
        while (!last) {
            last = closing;
            boolean due = last || clock.monotonicNs() - durableNs >= writeEvery.toNanos();
            if (asked || due || failing || backlog.isUrgent()) {
                asked = false;
                CompletableFuture<Boolean> turn = nextTurn;
                nextTurn = new CompletableFuture<>();
                failing = !takeTurn(due);
                turn.complete(!failing);
            }
            if (!closing && !asked) {
                LockSupport.parkNanos((failing ? RETRY_EVERY : LOOK_EVERY).toNanos());
            }
        }
        store.close();
        nextTurn.complete(!failing);
        ended.complete(!failing);
    }

    private boolean takeTurn(boolean due) {
        try {
            writeOrStartAfresh(due);
            if (loss.isEmpty() || clock.monotonicNs() - lossNs >= LOSS_SHOWN.toNanos()) {
                loss = "";
                health.clear(SUBJECT);
            } else {
                health.report(SUBJECT, loss);
            }
            return true;
        } catch (SQLException e) {
            health.report(SUBJECT, Database.explain(file, e));
        } catch (IOException e) {
            health.report(SUBJECT, DataFolder.explain(e));
        } catch (RuntimeException | OutOfMemoryError e) {
            // A script that takes all the memory must not end the history for good.
            LOG.debug("the history was not written", e);
            health.report(SUBJECT, "not written: " + e);
        }
        store.close();
        return false;
    }

    private void writeOrStartAfresh(boolean due) throws SQLException, IOException {
        try {
            if (suspect) {
                suspect = false;
                store.verify();
            }
            write(due);
        } catch (SQLException e) {
            // Damage that comes back at once is the disk's, and the file that was set aside is the one worth keeping.
            if (!Database.isDamage(e) || store.isNew()) {
                throw e;
            }
            noteLoss(file + " was damaged and is kept as " + store.setAside().getFileName() + "; a new one was begun");
            backlog.noteLoss(Share.ACTIONS, SUBJECT, loss);
            write(due);
        }
    }

    private void write(boolean due) throws SQLException, IOException {
        if (unwritten != null) {
            write(unwritten, true);
        }
        write(backlog.take(), due);
        store.prune();
    }

    private void write(Backlog.Batch batch, boolean due) throws SQLException, IOException {
        unwritten = batch;
        boolean durable = due || batch.hasEvents();
        store.write(batch, durable);
        unwritten = null;
        if (durable) {
            durableNs = clock.monotonicNs();
        }
        if (batch.overflowed()) {
            noteLoss("some of it was lost, because too much was waiting for the disk");
        }
    }

    private void noteLoss(String text) {
        loss = text;
        lossNs = clock.monotonicNs();
    }
}
