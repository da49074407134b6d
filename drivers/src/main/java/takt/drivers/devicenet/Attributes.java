package takt.drivers.devicenet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import takt.drivers.profile.Poll;
import takt.runtime.image.Quality;
import takt.runtime.plant.ValueType;

/** Reads the tags that explicit messages reach, during one connection. For the bus thread. */
final class Attributes {
    /** Explicit messages share the bus with every device's polls, so even fast ones come no oftener. */
    private static final long LEAST_PERIOD_NS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final long STALE_MARGIN_NS = TimeUnit.SECONDS.toNanos(5);

    private static final class Read {
        final CipPath path;
        final List<Integer> tags = new ArrayList<>();
        final List<DevicePlan.Selector> selectors = new ArrayList<>();
        boolean unproven;
        Poll poll = Poll.ONCE;
        boolean wanted = true;
        boolean good;
        boolean refused;
        boolean reported;
        long askedNs;

        Read(CipPath path) {
            this.path = path;
        }
    }

    private final Values values;
    private final DevicePlan plan;
    private final List<Read> reads;
    private int proofsHeld;
    private long proofAskedNs;
    private @Nullable String disproof;

    Attributes(Values values, DevicePlan plan) {
        this.values = values;
        this.plan = plan;
        Map<CipPath, Read> byPath = new LinkedHashMap<>();
        for (DevicePlan.Selector selector : plan.selectors()) {
            Read read = byPath.computeIfAbsent(selector.path(), Read::new);
            read.selectors.add(selector);
            read.unproven = true;
            read.poll = Poll.SLOW;
        }
        List<DeviceMap.Point> points = plan.map().points();
        for (int i = 0; i < points.size(); i++) {
            if (points.get(i).place() instanceof Place.Attribute attribute) {
                Read read = byPath.computeIfAbsent(attribute.path(), Read::new);
                Poll poll = points.get(i).tag().poll();
                read.tags.add(i);
                read.unproven |= attribute.unproven();
                read.poll = poll.compareTo(read.poll) < 0 ? poll : read.poll;
            } else if (!plan.layout().hasIo()) {
                values.setBad(i, Quality.NO_DATA);
            }
        }
        reads = List.copyOf(byPath.values());
        // The device may have been exchanged for one with other words.
        reads.forEach(read -> holdWords(read, true));
    }

    /** Whether the parameter path may be used. */
    boolean isProven() {
        return proofsHeld == plan.proofs().size();
    }

    /** Why it may not; null if it may, or while that is still open. */
    @Nullable
    String disproof() {
        return disproof;
    }

    /** Starts the request that is most overdue, if any is. */
    @Nullable
    CompletableFuture<?> readNext(Session session, long nowNs) {
        if (!isProven() && (disproof == null || proofsHeld > 0 || nowNs - proofAskedNs >= periodNs(Poll.SLOW))) {
            proofAskedNs = nowNs;
            DevicePlan.Proof proof = plan.proofs().get(proofsHeld);
            return session.ask(Request.get(proof.path())).thenAccept(reply -> judge(proof, reply));
        }
        Read chosen = null;
        double most = 1;
        for (int i = 0; i < reads.size(); i++) {
            Read read = reads.get(i);
            double overdue = overdue(read, nowNs);
            if (overdue > most) {
                chosen = read;
                most = overdue;
            }
        }
        if (chosen == null) {
            return null;
        }
        Read read = chosen;
        read.wanted = false;
        read.askedNs = nowNs;
        return session.ask(Request.get(read.path)).thenAccept(reply -> take(read, reply));
    }

    /** Has these tags read again next. */
    void refresh(Predicate<String> affected) {
        for (Read read : reads) {
            read.wanted |= read.tags.stream()
                    .anyMatch(index ->
                            affected.test(plan.map().points().get(index).name()));
        }
    }

    /** On a full bus, a fast tag's turn may come too late. */
    void expire(long nowNs) {
        for (int i = 0; i < reads.size(); i++) {
            Read read = reads.get(i);
            if (read.good && read.poll == Poll.FAST && nowNs - read.askedNs > periodNs(Poll.FAST) + STALE_MARGIN_NS) {
                spoil(read, Quality.STALE);
            }
        }
    }

    /** The explicit connection is dead, although the I/O may live. */
    void loseAll() {
        for (Read read : reads) {
            spoil(read, read.unproven && disproof != null ? Quality.REFUSED : Quality.OFFLINE);
            read.wanted = true;
        }
    }

    /** In periods, so that a full bus slows fast and slow tags alike. */
    private double overdue(Read read, long nowNs) {
        if ((read.unproven && !isProven()) || (read.poll == Poll.ONCE && read.good && !read.wanted)) {
            return 0;
        }
        return read.wanted
                ? Double.MAX_VALUE
                : (double) (nowNs - read.askedNs) / (double) periodNs(read.refused ? Poll.SLOW : read.poll);
    }

    private long periodNs(Poll poll) {
        Duration period =
                poll == Poll.FAST ? plan.timing().fastPoll() : plan.timing().slowPoll();
        return Math.max(LEAST_PERIOD_NS, period.toNanos());
    }

    private void judge(DevicePlan.Proof proof, Reply reply) {
        Reply.Data word = reply instanceof Reply.Data data && data.bytes().length == Direction.WORD_BYTES ? data : null;
        if (word != null && proof.values().contains((int) word.number(0))) {
            proofsHeld++;
            disproof = isProven() ? null : disproof;
            return;
        }
        String found = word != null ? "the unlikely value " + word.number(0) : reply.reason();
        boolean first = disproof == null;
        disproof = "the path to its parameters does not work: parameter " + proof.parameter() + " (" + proof.path()
                + ") gave " + found + ". "
                + Objects.requireNonNull(plan.layout().parameterPath()).remedy();
        proofsHeld = 0;
        reads.stream().filter(read -> read.unproven).forEach(read -> spoil(read, Quality.REFUSED));
        if (first) {
            values.countError(disproof);
        }
    }

    private void take(Read read, Reply reply) {
        holdWords(read, false);
        read.refused = !(reply instanceof Reply.Data || reply instanceof Reply.Lost);
        if (reply instanceof Reply.Data data) {
            read.good = true;
            read.tags.forEach(index -> store(read, index, data));
            read.selectors.forEach(selector -> compare(read, selector, data));
        } else if (reply instanceof Reply.Lost) {
            spoil(read, Quality.OFFLINE);
            values.countTimeout(read.path + ": " + reply.reason());
        } else {
            spoil(read, Quality.REFUSED);
            report(read, read.path + ": " + reply.reason());
        }
    }

    private void store(Read read, int index, Reply.Data data) {
        DeviceMap.Point point = plan.map().points().get(index);
        Place.Attribute place = (Place.Attribute) point.place();
        int offset = place.offset();
        int start = Math.max(offset, 0);
        int end = start + point.codec().size();
        byte[] bytes = data.bytes();
        boolean text = point.codec().type().kind() == ValueType.Kind.STRING;
        if (place.size() != Place.Attribute.ANY_SIZE && bytes.length != place.size()) {
            values.setBad(index, Quality.INVALID);
            report(read, read.path + " has " + bytes.length + " bytes and Takt expects " + place.size());
        } else if (text || (offset == Place.Attribute.WHOLE ? bytes.length == end : bytes.length >= end)) {
            values.decode(index, Arrays.copyOf(bytes, end), start, data.atNs());
        } else {
            values.setBad(index, Quality.INVALID);
            report(read, point.name() + ": " + data.reason() + ". Check its 'type' and 'byte'");
        }
    }

    private void compare(Read read, DevicePlan.Selector selector, Reply.Data data) {
        long actual = data.number(0);
        boolean wrong = actual != selector.expected();
        selector.tags().forEach(index -> values.setMisplaced(index, wrong));
        if (wrong) {
            report(
                    read,
                    "its " + selector.direction() + " word " + selector.word() + " carries parameter " + actual
                            + " and not " + selector.expected() + ". Set P" + selector.parameter() + " to "
                            + selector.expected() + ", or correct '" + selector.direction() + "Parameters'");
        }
    }

    /** Input words show only once their selector has been asked for. One that cannot be read holds nothing back. */
    private void holdWords(Read read, boolean held) {
        read.selectors.stream()
                .filter(selector ->
                        selector.direction().equals(plan.layout().input().name()))
                .forEach(selector -> selector.tags().forEach(index -> values.setUnchecked(index, held)));
    }

    private void spoil(Read read, Quality cause) {
        holdWords(read, false);
        read.good = false;
        read.tags.forEach(index -> values.setBad(index, cause));
    }

    /** Once in a connection, so that a lasting refusal does not bury other news. */
    private void report(Read read, String what) {
        if (!read.reported) {
            read.reported = true;
            values.countError(what);
        }
    }
}
