package takt.drivers.profibus;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import takt.drivers.link.Backoff;
import takt.drivers.profile.CommandSyntax;
import takt.drivers.profile.Poll;
import takt.runtime.file.BadValueException;
import takt.runtime.image.Quality;
import takt.runtime.plant.Outcome;
import takt.runtime.plant.Value;

/** The DP-V1 reads and writes of one connection, one at a time. A write goes before the reads that are due. */
final class DataSets {
    private static final int READ_ATTEMPTS = 3;
    private static final long POLL_GAP_NS = TimeUnit.MILLISECONDS.toNanos(5);
    private static final long BUSY_PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long OVERDUE_NS = TimeUnit.SECONDS.toNanos(10);

    /** A write, for a command or for the master itself. */
    interface Errand {
        DeviceMap.Action action();

        /** Whether it is still wanted. */
        boolean isPending(long nowNs);

        /** Right before it goes out; null if it must not. */
        @Nullable
        Value claim();

        boolean mayRepeat();

        void finish(Outcome.Result result);
    }

    private static final class Reader {
        final Area area;
        final Poll poll;
        final Backoff refusals = new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(1));
        boolean wanted = true;
        long dueNs;
        int losses;

        Reader(Area area, Poll poll, long dueNs) {
            this.area = area;
            this.poll = poll;
            this.dueNs = dueNs;
        }
    }

    private final Peer peer;
    private final DevicePlan plan;
    private final Values values;
    private final Map<Area, Reader> readers = new LinkedHashMap<>();
    private final Deque<Errand> errands = new ArrayDeque<>();

    private @Nullable Transfer transfer;
    /** Whose the transfer is; if nobody's, the first errand's. */
    private @Nullable Reader reading;
    /** The data set as it was read for the first errand. */
    private @Nullable Bytes others;

    private boolean writing;
    private long nextStepNs;
    /** The polls that have to come before the next request, since an earlier result may still be on its way. */
    private int drainsOwed;

    DataSets(Peer peer, DevicePlan plan, Values values) {
        this.peer = peer;
        this.plan = plan;
        this.values = values;
        nextStepNs = peer.line.nowNs();
        Map<Area, Poll> polls = new LinkedHashMap<>();
        Blocks blocks = plan.blocks();
        if (blocks != null) {
            polls.put(blocks.assignment(), Poll.ONCE);
        }
        for (DeviceMap.Point point : plan.map().points()) {
            if (point.area().isDataSet()) {
                polls.merge(point.area(), point.tag().poll(), (one, other) -> one.compareTo(other) < 0 ? one : other);
            }
        }
        polls.forEach((area, poll) -> readers.put(area, new Reader(area, poll, nextStepNs)));
    }

    void add(Errand errand) {
        errands.add(errand);
    }

    boolean hasErrand() {
        return !errands.isEmpty();
    }

    /** Reads again the data sets of the tags that a command affects. */
    void refresh(CommandSyntax.Declared command, long atNs) {
        for (DeviceMap.Point point : plan.map().points()) {
            Reader reader = readers.get(point.area());
            if (reader != null && command.affects(point.name())) {
                schedule(reader, atNs);
            }
        }
    }

    /** True if a polled data set has just become stale. */
    boolean expire(long nowNs) {
        boolean expired = false;
        for (Reader reader : readers.values()) {
            expired |= reader.poll != Poll.ONCE
                    && values.expireIfOlder(reader.area, nowNs - periodNs(reader) - OVERDUE_NS);
        }
        return expired;
    }

    boolean isDue(long nowNs) {
        return nowNs - nextStepNs >= 0 && (transfer != null || hasErrand() || nextReader(nowNs) != null);
    }

    /** One transaction at most. False if it was lost. */
    boolean step() throws IOException {
        peer.line.prepare();
        if (transfer == null) {
            transfer = start(peer.line.nowNs());
        }
        Transfer current = transfer;
        Transfer.Result result = current == null
                ? null
                : current.step(peer, () -> !writing || errands.element().mayRepeat());
        nextStepNs = peer.line.nowNs() + (result == null ? POLL_GAP_NS : 0);
        if (current == null || result == null) {
            return true;
        }
        transfer = null;
        if (result.ending() == Transfer.Ending.DRAINED) {
            drainsOwed = 0;
            if (reading != null) {
                schedule(reading, reading.dueNs);
            }
            return true;
        }
        if (result.isMissing() || peer.missingReplies() > 0) {
            drainsOwed = Math.max(drainsOwed, peer.repliesForCertainty());
        }
        Transfer.Result checked = writing ? result : checkSize(current.area, result);
        if (reading != null) {
            endRead(reading, checked, current.startNs);
        } else if (writing || checked.ending() != Transfer.Ending.DONE) {
            endErrand(current.area, checked);
        } else {
            others = checked.data();
        }
        return result.ending() != Transfer.Ending.LOST;
    }

    void abandon(String reason) {
        if (writing) {
            finishErrand(Outcome.UNCONFIRMED.because(reason));
        }
        while (hasErrand()) {
            finishErrand(Outcome.FAILED.because(reason));
        }
        transfer = null;
    }

    private @Nullable Transfer start(long nowNs) {
        Errand errand = errands.peek();
        reading = null;
        if (errand != null && !errand.isPending(nowNs)) {
            finishErrand(Outcome.EXPIRED.because("the bus could not send it in time"));
            return null;
        }
        if (errand != null && !values.isUndecided(errand.action().requires())) {
            return startErrand(errand, nowNs);
        }
        reading = nextReader(nowNs);
        if (reading == null) {
            return null;
        }
        reading.wanted = false;
        return read(reading.area, nowNs);
    }

    private @Nullable Transfer startErrand(Errand errand, long nowNs) {
        DeviceMap.Write write = Objects.requireNonNull(errand.action().write());
        Area area = write.place().area();
        Layout.DataSet declared = plan.layout().dataSet(area);
        String unmet = values.unmet(errand.action().requires());
        if (unmet != null) {
            finishErrand(Outcome.FAILED.because(unmet));
            return null;
        }
        Bytes base = declared.zeroed() ? Bytes.EMPTY.resized(declared.size()) : others;
        if (base == null || drainsOwed > 0) {
            return read(area, nowNs);
        }
        Value value = errand.claim();
        try {
            if (value != null) {
                Bytes data = base.withValue(write.place().offset(), write.codec(), value);
                writing = true;
                values.expectChange(area);
                values.show(nowNs);
                return Transfer.write(area, data, nowNs);
            }
            finishErrand(Outcome.EXPIRED.because("the bus could not send it in time"));
        } catch (BadValueException e) {
            finishErrand(Outcome.FAILED.because(String.valueOf(e.getMessage())));
        }
        return null;
    }

    /** Or the drain that has to come first. */
    private Transfer read(Area area, long nowNs) {
        if (drainsOwed > 0) {
            return Transfer.drain(area, drainsOwed, nowNs);
        }
        int size = plan.layout().dataSet(area).size();
        return Transfer.read(area, size == Sizes.UNKNOWN ? Transfer.MAX_SIZE : size, nowNs);
    }

    /** Another length means another layout, or the wrong slot. */
    private Transfer.Result checkSize(Area area, Transfer.Result result) {
        int declared = plan.layout().dataSet(area).size();
        int size = result.data().size();
        boolean fits = declared == Sizes.UNKNOWN ? size >= plan.needs(area) : size == declared;
        return result.ending() != Transfer.Ending.DONE || fits
                ? result
                : new Transfer.Result(
                        Transfer.Ending.REFUSED,
                        Bytes.EMPTY,
                        area + " has " + size + " bytes, and " + Math.max(declared, plan.needs(area))
                                + " are expected");
    }

    private void endRead(Reader reader, Transfer.Result result, long askedNs) {
        long nowNs = peer.line.nowNs();
        boolean passing = result.ending() == Transfer.Ending.BUSY || result.ending() == Transfer.Ending.LOST;
        if (result.ending() == Transfer.Ending.DONE) {
            values.put(reader.area, result.data(), askedNs);
            reader.losses = 0;
            reader.refusals.reset();
            if (reader.poll != Poll.ONCE) {
                schedule(reader, askedNs + periodNs(reader));
            }
        } else if (passing && ++reader.losses < READ_ATTEMPTS) {
            schedule(reader, nowNs + BUSY_PAUSE_NS);
        } else {
            // Only a refusal lets the blocks pass as the factory's, so a busy slave or a lost reply is none.
            values.spoil(reader.area, result.ending() == Transfer.Ending.REFUSED ? Quality.REFUSED : Quality.STALE);
            peer.port.countError(result.reason());
            schedule(reader, nowNs + reader.refusals.nextNs());
        }
    }

    private void endErrand(Area area, Transfer.Result result) {
        long nowNs = peer.line.nowNs();
        Reader reader = readers.get(area);
        if (writing && reader != null) {
            schedule(reader, nowNs);
        }
        refresh(errands.element().action().command(), nowNs);
        Outcome failure = writing && result.isMissing() ? Outcome.UNCONFIRMED : Outcome.FAILED;
        finishErrand(result.ending() == Transfer.Ending.DONE ? Outcome.Result.OK : failure.because(result.reason()));
    }

    private void finishErrand(Outcome.Result result) {
        errands.remove().finish(result);
        others = null;
        writing = false;
    }

    private @Nullable Reader nextReader(long nowNs) {
        Reader next = null;
        for (Reader reader : readers.values()) {
            if (values.isOutdated(reader.area) && reader.losses == 0) {
                schedule(reader, nowNs);
            }
            if (reader.wanted && nowNs - reader.dueNs >= 0 && (next == null || reader.dueNs - next.dueNs < 0)) {
                next = reader;
            }
        }
        return next;
    }

    /** The earlier of two times stands. */
    private static void schedule(Reader reader, long atNs) {
        if (!reader.wanted || atNs - reader.dueNs < 0) {
            reader.dueNs = atNs;
        }
        reader.wanted = true;
    }

    private long periodNs(Reader reader) {
        return (reader.poll == Poll.FAST
                        ? plan.timing().fastPoll()
                        : plan.timing().slowPoll())
                .toNanos();
    }
}
