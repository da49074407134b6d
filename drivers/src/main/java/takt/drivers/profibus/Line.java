package takt.drivers.profibus;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import takt.drivers.link.Endpoint;
import takt.drivers.link.Link;
import takt.runtime.Clock;

/** The master's end of the line. It passes no token, so it sends only while it hears no other master. For one thread. */
final class Line implements AutoCloseable {
    private static final long LISTEN_NS = TimeUnit.MILLISECONDS.toNanos(500);
    static final int IDLE_BITS = 33;
    /** A USB adapter can start a frame this much later than it was written. */
    static final long ADAPTER_NS = TimeUnit.MILLISECONDS.toNanos(2);

    private static final long LISTEN_AFTER_RIVAL_NS = TimeUnit.SECONDS.toNanos(5);
    /** A USB adapter can pause for 16 ms within a frame that it hands over. */
    private static final long PIECE_GAP_NS = TimeUnit.MILLISECONDS.toNanos(20);

    private static final long LONGEST_READ_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int IDLE_BITS_AFTER_BROADCAST = 100;
    private static final int ECHOES_KEPT = 8;
    private static final String NOISE = "the line is never quiet, so Takt stays off it."
            + " Look for a master at another baud rate, and check the terminations";

    /** Another master was heard. The link is still open, and {@link Line#isFree} tells when it has gone. */
    static final class Taken extends IOException {
        private static final long serialVersionUID = 1L;

        Taken(String message) {
            super(message);
        }
    }

    private final BusSettings settings;
    private final Endpoint endpoint;
    private final Clock clock;
    private final Runnable whileWaiting;
    private final Trace trace;
    private final FrameScanner scanner = new FrameScanner();
    private final byte[] chunk = new byte[FrameScanner.CHUNK_SIZE];
    /** What was heard since the last intact frame, for the trace. */
    private final byte[] loose = new byte[2 * FrameScanner.CHUNK_SIZE];
    /** The last frames sent, which an adapter may hand back. */
    private final Deque<Frame> echoes = new ArrayDeque<>();

    private @Nullable Link link;
    private int looseCount;
    private long heardCount;
    private long heardNs;
    private long sendableNs;
    private long listeningSinceNs;
    private boolean listening;
    private String rival = "";
    private boolean heardToken;
    private long tokenNs;

    Line(BusSettings settings, Endpoint endpoint, Clock clock, Runnable whileWaiting) {
        this.settings = settings;
        this.endpoint = endpoint;
        this.clock = clock;
        this.whileWaiting = whileWaiting;
        trace = new Trace(settings.name());
    }

    long nowNs() {
        return clock.monotonicNs();
    }

    BusSettings settings() {
        return settings;
    }

    boolean isOpen() {
        return link != null;
    }

    void open() throws IOException {
        link = endpoint.open();
        restartScanner();
        heardNs = nowNs();
        sendableNs = heardNs;
        listeningSinceNs = heardNs;
        listening = true;
        rival = "";
    }

    /**
     * Takes in what has come, for up to this long. After opening, and after another master, the line is free once it has
     * been silent for a while.
     *
     * @throws Taken for as long as there is a reason to stay off it
     */
    boolean isFree(long waitNs) throws IOException {
        drain(nowNs() + waitNs);
        if (listening && nowNs() - heardNs >= (rival.isEmpty() ? LISTEN_NS : LISTEN_AFTER_RIVAL_NS)) {
            listening = false;
            rival = "";
        } else if (listening && (!rival.isEmpty() || nowNs() - listeningSinceNs > 4 * LISTEN_NS)) {
            throw new Taken(rival.isEmpty() ? NOISE : rival);
        }
        return !listening;
    }

    /** Waits until a frame may start, and drops whatever has come. Noise holds it up for one timeout at most. */
    void prepare() throws IOException {
        long latestNs = nowNs() + settings.timeoutNs() + settings.bytesNs(FrameScanner.CHUNK_SIZE);
        do {
            drain(idleNs() - latestNs < 0 ? idleNs() : latestNs);
        } while (idleNs() - nowNs() > 0 && latestNs - nowNs() > 0);
        restartScanner();
    }

    /** For a frame that gets no reply. */
    void broadcast(Frame frame) throws IOException {
        prepare();
        send(frame);
        sendableNs += settings.bitsNs(IDLE_BITS_AFTER_BROADCAST) + ADAPTER_NS;
    }

    /** Sends at once, so {@link #prepare()} has to come first. Null if no reply came in time. */
    @Nullable
    Frame ask(Frame request, boolean needsFullReply) throws IOException {
        send(request);
        Frame reply = await(request, needsFullReply, sendableNs);
        if (reply != null) {
            sendableNs = nowNs();
            trace.heard("", reply, scanner.wire());
        } else if (!request.data().isEmpty() && !heardDamage()) {
            // A stalled adapter would send these outputs, or this write, when it recovers.
            Objects.requireNonNull(link).dropWaiting();
        }
        return reply;
    }

    /**
     * Waits for a further reply to a request that was repeated, so that it cannot be taken for that of the next. Returns
     * whether one came.
     */
    boolean dropLateReply(Frame request) throws IOException {
        Frame late = await(request, false, nowNs());
        if (late != null) {
            dropped(late);
        }
        return late != null;
    }

    /** Whether something that is no frame has come since the last request. */
    boolean heardDamage() {
        return looseCount > 0;
    }

    @Override
    public void close() {
        if (link != null) {
            link.close();
            link = null;
        }
    }

    private void send(Frame frame) throws IOException {
        Bytes wire = frame.encode();
        Objects.requireNonNull(link).write(wire.toArray());
        sendableNs = nowNs() + settings.bytesNs(wire.size());
        trace.sent(frame, wire);
        echoes.addLast(frame);
        if (echoes.size() > ECHOES_KEPT) {
            echoes.removeFirst();
        }
    }

    /** Each byte that comes adds its own time, so the timeout need not know the reply's length. */
    private @Nullable Frame await(Frame request, boolean needsFullReply, long fromNs) throws IOException {
        long countBefore = heardCount;
        while (true) {
            long bytesNs = settings.bytesNs((int) Math.min(heardCount - countBefore, loose.length));
            long deadlineNs = fromNs + settings.timeoutNs() + bytesNs;
            long countSoFar = heardCount;
            Frame frame = receive(deadlineNs);
            if (frame != null && frame.answers(request) && !(needsFullReply && frame.kind() != Frame.Kind.DATA)) {
                return frame;
            } else if (frame != null) {
                dropped(frame);
            }
            if (nowNs() - deadlineNs >= 0 && (heardCount == countSoFar || heardCount - countBefore > loose.length)) {
                return null;
            }
        }
    }

    /** The next frame that is not an echo; null once the time is up. It looks at the link at least once. */
    private @Nullable Frame receive(long deadlineNs) throws IOException {
        for (boolean looked = false; ; looked = true) {
            for (Frame frame = scanner.next(); frame != null; frame = scanner.next()) {
                looseCount = 0;
                if (!echoes.remove(frame) && !noteRival(frame)) {
                    return frame;
                }
            }
            long leftNs = deadlineNs - nowNs();
            if (looked && leftNs <= 0) {
                return null;
            }
            read(Math.max(0, Math.min(leftNs, LONGEST_READ_NS)));
        }
    }

    private void drain(long untilNs) throws IOException {
        long countBefore = heardCount;
        for (Frame frame = receive(untilNs); frame != null; frame = receive(untilNs)) {
            dropped(frame);
            if (heardCount - countBefore > loose.length) {
                return;
            }
        }
    }

    private void dropped(Frame frame) {
        trace.heard("dropped ", frame, scanner.wire());
    }

    private void read(long waitNs) throws IOException {
        int count = Objects.requireNonNull(link).read(chunk, 0, chunk.length, waitNs);
        if (count > 0) {
            heardNs = nowNs();
            heardCount += count;
            scanner.add(chunk, count);
            int kept = Math.min(count, loose.length - looseCount);
            System.arraycopy(chunk, 0, loose, looseCount, kept);
            looseCount += kept;
        } else if (listening && nowNs() - heardNs > PIECE_GAP_NS) {
            restartScanner();
        }
        whileWaiting.run();
    }

    /** True for another master's frame. Only the first one throws, so that listening keeps up with the rest. */
    private boolean noteRival(Frame frame) throws Taken {
        boolean foreign =
                frame.kind() == Frame.Kind.DATA && (frame.isRequest() || frame.destination() != settings.address());
        if (frame.kind() == Frame.Kind.TOKEN) {
            // Noise can make one token, since it has no checksum.
            foreign = heardToken && nowNs() - tokenNs < LISTEN_NS;
            heardToken = true;
            tokenNs = nowNs();
        }
        if (foreign) {
            trace.heard("another master: ", frame, scanner.wire());
            boolean isReply = frame.kind() == Frame.Kind.DATA && !frame.isRequest();
            if (rival.isEmpty()) {
                rival = "another master, at address " + (isReply ? frame.destination() : frame.source())
                        + ", is on the line, so Takt stays off it. Disconnect that master, or give Takt its own line";
            }
            if (!listening) {
                listening = true;
                throw new Taken(rival);
            }
        }
        return foreign;
    }

    private long idleNs() {
        long afterHeardNs = heardNs + (scanner.isBetweenFrames() ? settings.bitsNs(IDLE_BITS) : PIECE_GAP_NS);
        return afterHeardNs - sendableNs > 0 ? afterHeardNs : sendableNs;
    }

    private void restartScanner() {
        trace.damaged(loose, looseCount);
        looseCount = 0;
        scanner.restart();
    }
}
