package takt.drivers.can;

import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.drivers.link.Backoff;
import takt.runtime.Threads;
import takt.runtime.driver.BusPort;

/**
 * A CAN link that opens and reopens itself. A thread of its own reads, and wakes the {@link BusPort}. Nothing waits here to
 * be sent: a frame goes to the adapter at once or never, and only on the opening that the driver last heard of. All methods
 * are for the bus thread, and none but {@link #close} blocks.
 */
public final class CanBus implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(CanBus.class);
    private static final Logger TRACE = LoggerFactory.getLogger("takt.trace");
    private static final int MAX_BACKLOG = 20_000;
    private static final long CLOSE_WAIT_MS = 1000;
    private static final long FAULT_LOG_PAUSE_NS = TimeUnit.SECONDS.toNanos(10);

    private final CanPort adapter;
    private final BusPort port;
    private final Function<CanFrame, String> meaning;
    private final Queue<Entry> events = new ArrayBlockingQueue<>(MAX_BACKLOG);
    private final Thread reader;
    private volatile boolean closed;
    private @Nullable Opening current;
    private long nextFaultLogNs;

    private record Entry(CanEvent event, @Nullable Opening opening) {}

    private CanBus(CanPort adapter, BusPort port, Function<CanFrame, String> meaning) {
        this.adapter = adapter;
        this.port = port;
        this.meaning = meaning;
        nextFaultLogNs = port.clock().monotonicNs();
        reader = Threads.create("takt-can-" + port.name(), this::keepOpen);
    }

    /** @param meaning says what a frame is; called on the bus thread, and only while {@code takt.trace} is on */
    public static CanBus start(CanPort adapter, BusPort port, Function<CanFrame, String> meaning) {
        CanBus bus = new CanBus(adapter, port, meaning);
        bus.reader.start();
        return bus;
    }

    /** The oldest event, if any. */
    public @Nullable CanEvent poll() {
        Entry entry = events.poll();
        if (entry == null) {
            return null;
        }
        current = entry.opening();
        if (entry.event() instanceof CanEvent.Received received) {
            trace("<", received.frame());
        } else if (entry.event() instanceof CanEvent.Fault fault && port.clock().monotonicNs() - nextFaultLogNs >= 0) {
            nextFaultLogNs = port.clock().monotonicNs() + FAULT_LOG_PAUSE_NS;
            LOG.warn("bus {}: {}", port.name(), fault.what());
        }
        return entry.event();
    }

    /** Whether {@link #send} is likely to work. Ask before claiming a command. */
    public boolean isUp() {
        return current != null && current.failure == null;
    }

    /** False if the link is down or has just failed; {@link CanEvent.Down} has come or will come. */
    public boolean send(CanFrame frame) {
        boolean sent = current != null && current.write(frame);
        if (sent) {
            trace(">", frame);
        }
        return sent;
    }

    /**
     * Closes the link so that frames which are stuck in it are dropped, and reopens it. An adapter repeats a frame until some
     * node acknowledges it, so call this when a frame that acts on a device is followed by silence.
     */
    public void reset(String reason) {
        if (current != null) {
            current.fail(reason);
        }
    }

    @Override
    public void close() {
        closed = true;
        current = null;
        LockSupport.unpark(reader);
        try {
            reader.join(CLOSE_WAIT_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void trace(String direction, CanFrame frame) {
        if (TRACE.isDebugEnabled()) {
            TRACE.debug("{} {} {}  {}", port.name(), direction, frame, meaning.apply(frame));
        }
    }

    private void keepOpen() {
        Backoff backoff = new Backoff(Duration.ofMillis(100), Duration.ofSeconds(2));
        while (!closed) {
            String reason;
            try {
                reason = new Opening(adapter.open(), backoff).serve();
            } catch (IOException e) {
                reason = Objects.toString(e.getMessage(), e.toString());
            } catch (RuntimeException e) {
                LOG.error("bus {}: internal error in the CAN link", port.name(), e);
                reason = "the CAN link failed: " + e;
            }
            Entry down = new Entry(new CanEvent.Down(reason), null);
            while (!events.offer(down)) {
                events.clear();
            }
            port.wake();
            if (!closed) {
                LockSupport.parkNanos(backoff.nextNs());
            }
        }
    }

    /** One life of the link. The lock keeps a write apart from the closing. */
    private final class Opening implements CanLink.Listener {
        private final CanLink link;
        private final Backoff backoff;
        private volatile @Nullable String failure;

        Opening(CanLink link, Backoff backoff) {
            this.link = link;
            this.backoff = backoff;
        }

        /** Reads until the link ends, and says why it did. */
        String serve() {
            boolean orderly = false;
            try {
                post(new CanEvent.Up());
                while (failure == null && !closed) {
                    link.read(this);
                }
                orderly = failure == null;
            } catch (IOException e) {
                fail(adapter + ": " + e.getMessage());
            } finally {
                fail("the bus was closed");
                if (orderly) {
                    link.close();
                } else {
                    link.abort();
                }
            }
            return Objects.requireNonNull(failure);
        }

        synchronized boolean write(CanFrame frame) {
            try {
                if (failure == null) {
                    link.write(frame);
                }
            } catch (IOException e) {
                fail(adapter + ": " + e.getMessage());
            }
            return failure == null;
        }

        synchronized void fail(String reason) {
            if (failure == null) {
                failure = reason;
            }
        }

        @Override
        public void frame(CanFrame frame) throws IOException {
            backoff.reset();
            post(new CanEvent.Received(frame, port.clock().monotonicNs()));
        }

        @Override
        public void fault(String what) throws IOException {
            post(new CanEvent.Fault(what));
        }

        private void post(CanEvent event) throws IOException {
            if (!events.offer(new Entry(event, this))) {
                throw new IOException("frames come faster than they are handled. Check the bus for a babbling node");
            }
            port.wake();
        }
    }
}
