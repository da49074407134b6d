package takt.runtime.scan;

import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import takt.runtime.plant.Command;
import takt.runtime.plant.Outcome;
import takt.runtime.plant.Tag;
import takt.runtime.plant.Value;
import takt.runtime.scan.OperatorAccess.RefusedException;

/** Operators' requests on their way to the scan boundary. Any thread posts; the scan takes them without a lock. */
final class Inbox {
    static final int CAPACITY = 10_000;
    static final String SHUTTING_DOWN = "the controller is shutting down";

    private final Queue<Request> requests = new ConcurrentLinkedQueue<>();
    private final AtomicInteger size = new AtomicInteger();
    private boolean closed;

    sealed interface Request {
        /** Its expiry counts from here, however long the scan takes to get to it. */
        long givenNs();
    }

    /** @param before is given the old value, for the audit trail */
    record Write(
            Tag tag,
            Value value,
            String user,
            long givenNs,
            AtomicReference<String> before,
            CompletableFuture<Void> taken)
            implements Request {
        Write(Tag tag, Value value, String user, long givenNs) {
            this(tag, value, user, givenNs, new AtomicReference<>(""), new CompletableFuture<>());
        }
    }

    record Order(
            Command.Call call,
            String user,
            long givenNs,
            AtomicReference<String> before,
            CompletableFuture<Outcome.Result> result)
            implements Request {
        Order(Command.Call call, String user, long givenNs) {
            this(call, user, givenNs, new AtomicReference<>(""), new CompletableFuture<>());
        }
    }

    synchronized void post(Request request) throws RefusedException {
        if (closed) {
            throw shuttingDown();
        }
        // A flood of writes must not lock out the commands, of which one may be the stop.
        if (size.get() >= (request instanceof Write ? CAPACITY : 2 * CAPACITY)) {
            throw new RefusedException(RefusedException.Reason.BUSY, "too many requests are waiting for the scan");
        }
        requests.add(request);
        size.incrementAndGet();
    }

    int size() {
        return size.get();
    }

    @Nullable
    Request take() {
        Request request = requests.poll();
        if (request != null) {
            size.decrementAndGet();
        }
        return request;
    }

    void close() {
        synchronized (this) {
            closed = true;
        }
        for (Request request = take(); request != null; request = take()) {
            if (request instanceof Write write) {
                write.taken().completeExceptionally(shuttingDown());
            } else if (request instanceof Order order) {
                order.result().complete(Outcome.DROPPED.because(SHUTTING_DOWN));
            }
        }
    }

    private static RefusedException shuttingDown() {
        return new RefusedException(RefusedException.Reason.SHUTTING_DOWN, SHUTTING_DOWN);
    }
}
