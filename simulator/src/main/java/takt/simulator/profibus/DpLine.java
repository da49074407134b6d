package takt.simulator.profibus;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import takt.simulator.link.Link;
import takt.simulator.link.PtyServer;

/** A PROFIBUS DP line with its slaves, for a master on a pseudo-terminal. Any thread may call it. */
public final class DpLine {
    /** How many of the newest frames {@link #requests()} keeps. */
    public static final int LOG_CAPACITY = 10_000;

    private static final int NOBODY = -1;
    private static final int FDL_STATUS_REQUEST = 0x49;

    /** How often the line's thread looks up from an idle port, and how often a foreign master talks. */
    private static final Duration TICK = Duration.ofMillis(10);

    /** After so many idle ticks, a frame that has begun is given up. */
    private static final int FRAME_GAP_TICKS = 5;

    private final List<DpSlave> slaves = new ArrayList<>();
    private final Deque<Telegram> log = new ArrayDeque<>();
    private final Queue<DpInterceptor> nextInterceptors = new ArrayDeque<>();
    private final List<Link> ports = new ArrayList<>();
    private DpInterceptor interceptor = DpInterceptor.pass();
    private boolean echo;
    private int foreignMaster = NOBODY;
    private int foreignPollAddress;
    private long strayBytes;

    /** Slaves that share an address all act, and garble each other's replies. */
    public synchronized DpLine attach(DpSlave slave) {
        DpSlave.require(!slaves.contains(slave), "This slave is on the line already");
        slaves.add(slave);
        return this;
    }

    public PtyServer serveOnPty() throws IOException {
        return PtyServer.open(this::converse);
    }

    /** Steps every slave. */
    public synchronized void step(Duration elapsed) {
        slaves.forEach(slave -> slave.step(elapsed));
    }

    /** Applies to every reply from now on; {@link DpInterceptor#pass()} ends it. */
    public synchronized void intercept(DpInterceptor everyReply) {
        interceptor = everyReply;
    }

    /** Applies to one reply, in place of the standing interceptor. Several calls queue up. */
    public synchronized void interceptNext(DpInterceptor oneReply) {
        nextInterceptors.add(oneReply);
    }

    /** Sends every byte from the port back to it, as some two-wire adapters do. */
    public synchronized void setEcho(boolean on) {
        echo = on;
    }

    /** Every 10 ms of real time, that master asks one more address for its status and passes itself the token. */
    public synchronized void startForeignMaster(int address) {
        DpSlave.require(address >= 0 && address < Station.MAX_ADDRESS, "A master's address must be within 0-125");
        foreignMaster = address;
        foreignPollAddress = address;
    }

    /** Another station sends this frame now. The slaves act on it, and the port hears it and any reply. */
    public synchronized void sendForeign(Telegram telegram) throws IOException {
        sendNoise(Octets.join(telegram.encode(), overlaid(repliesTo(telegram))));
    }

    /** These bytes reach the port now, and no slave. */
    public synchronized void sendNoise(byte[] bytes) throws IOException {
        for (Link port : ports) {
            port.write(bytes);
        }
    }

    /** The intact frames that came from the port, for any address, oldest first. */
    public synchronized List<Telegram> requests() {
        return List.copyOf(log);
    }

    public synchronized void clearRequests() {
        log.clear();
    }

    /** How many bytes from the port belonged to no intact frame. */
    public synchronized long strayBytes() {
        return strayBytes;
    }

    /** Serves any byte stream until it ends, on the caller's thread. */
    public void converse(Link port) throws IOException, InterruptedException {
        synchronized (this) {
            ports.add(port);
        }
        try {
            listen(port);
        } finally {
            synchronized (this) {
                ports.remove(port);
            }
        }
    }

    private void listen(Link port) throws IOException, InterruptedException {
        TelegramParser parser = new TelegramParser();
        byte[] buffer = new byte[1024];
        int idleTicks = 0;
        long foreignTurnNs = System.nanoTime();
        for (int count = 0; count >= 0; count = port.read(buffer, TICK)) {
            idleTicks = count == 0 ? Math.min(idleTicks + 1, FRAME_GAP_TICKS) : 0;
            if (idleTicks == FRAME_GAP_TICKS) {
                parser.silence();
            }
            List<Telegram> heard = new ArrayList<>();
            for (int i = 0; i < count; i++) {
                heard.addAll(parser.accept(buffer[i]));
            }
            synchronized (this) {
                strayBytes += parser.takeDiscarded();
                if (echo && count > 0) {
                    port.write(Arrays.copyOf(buffer, count));
                }
            }
            for (Telegram request : heard) {
                answer(request, port);
            }
            if (System.nanoTime() - foreignTurnNs >= 0) {
                foreignTurnNs = System.nanoTime() + TICK.toNanos();
                letForeignMasterTalk();
            }
        }
    }

    /** Delivers outside the lock, so that a delayed reply does not hold up {@link #step}. */
    private void answer(Telegram request, Link port) throws IOException, InterruptedException {
        List<Telegram> replies;
        DpInterceptor chosen;
        synchronized (this) {
            if (log.size() == LOG_CAPACITY) {
                log.remove();
            }
            log.add(request);
            replies = repliesTo(request);
            chosen = replies.size() == 1 && !nextInterceptors.isEmpty() ? nextInterceptors.remove() : interceptor;
        }
        if (replies.size() == 1) {
            chosen.deliver(request, replies.get(0), port);
        } else if (!replies.isEmpty()) {
            port.write(overlaid(replies));
        }
    }

    private synchronized void letForeignMasterTalk() throws IOException {
        if (foreignMaster == NOBODY) {
            return;
        }
        foreignPollAddress = (foreignPollAddress + 1) % (Station.MAX_ADDRESS + 1);
        if (foreignPollAddress != foreignMaster) {
            sendForeign(Telegram.of(
                    foreignPollAddress,
                    foreignMaster,
                    FDL_STATUS_REQUEST,
                    Telegram.NO_SAP,
                    Telegram.NO_SAP,
                    new byte[0]));
        }
        sendForeign(Telegram.token(foreignMaster, foreignMaster));
    }

    private List<Telegram> repliesTo(Telegram request) {
        List<Telegram> replies = new ArrayList<>();
        slaves.forEach(slave -> slave.hear(request).ifPresent(replies::add));
        return replies;
    }

    /** What a receiver makes of replies that are sent at once: one is itself, and several are no frame. */
    private static byte[] overlaid(List<Telegram> replies) {
        byte[] bytes = replies.isEmpty() ? new byte[0] : replies.get(0).encode();
        if (replies.size() > 1) {
            Arrays.fill(bytes, (byte) 0xFF);
        }
        return bytes;
    }
}
