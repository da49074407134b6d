package takt.opcua;

import io.netty.channel.EventLoop;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.util.Lists;

/**
 * Sends each subscription's Publish responses in the order of their sequence numbers. Milo numbers them in order, but passes
 * them to the socket on several threads, and a client that takes them as they come would end on an old value. For any thread.
 */
final class PublishOrder {
    /** Only an error in Milo leaves a number out, and that must not silence the subscription. */
    static final long PATIENCE_S = 2;

    /** The least recently used first. Those of ended subscriptions fall out at that end. */
    private final Map<UInteger, Line> lines = new LinkedHashMap<>(16, 0.75f, true);

    /** @param following the number of the next response, which is the same after a keep-alive */
    private record Turn(long number, long following, Runnable send) {}

    /**
     * Call it on the connection's thread, and chain the sending to the result before that thread goes on.
     *
     * @param made Milo's answer to a Publish request
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The result takes the outcome.
    CompletableFuture<UaResponseMessageType> inTurn(
            CompletableFuture<UaResponseMessageType> made, EventLoop connection) {
        CompletableFuture<UaResponseMessageType> due = new CompletableFuture<>();
        made.whenComplete((response, failure) -> {
            if (response instanceof PublishResponse published) {
                // Queued even from the connection's own thread, where a write would overtake those in the queue.
                Turn turn = turn(published, () -> connection.execute(() -> due.complete(published)));
                Line line = line(published.getSubscriptionId());
                if (line.holds(turn)) {
                    connection.schedule(() -> line.skipTo(turn.number()), PATIENCE_S, TimeUnit.SECONDS);
                }
            } else {
                due.completeExceptionally(failure);
            }
        });
        return due;
    }

    private static Turn turn(PublishResponse response, Runnable send) {
        NotificationMessage message = response.getNotificationMessage();
        // An empty message that Milo keeps for Republish is no keep-alive: it has used up its number.
        boolean isKeepAlive = Lists.ofNullable(message.getNotificationData()).isEmpty()
                && !Lists.ofNullable(response.getAvailableSequenceNumbers()).contains(message.getSequenceNumber());
        long number = message.getSequenceNumber().longValue();
        return new Turn(number, isKeepAlive ? number : number + 1, send);
    }

    private synchronized Line line(UInteger subscription) {
        Line line = lines.computeIfAbsent(subscription, id -> new Line());
        if (lines.size() > 2 * Limits.MAX_SUBSCRIPTIONS) {
            lines.remove(lines.keySet().iterator().next());
        }
        return line;
    }

    private static final class Line {
        private final Queue<Turn> early =
                new PriorityQueue<>(Comparator.comparingLong(Turn::number).thenComparingLong(Turn::following));
        private long next = 1;

        /** Takes the response, and tells whether it has to wait. */
        synchronized boolean holds(Turn turn) {
            early.add(turn);
            sendDue();
            return turn.number() > next;
        }

        synchronized void skipTo(long number) {
            next = Math.max(next, number);
            sendDue();
        }

        private void sendDue() {
            while (!early.isEmpty() && early.element().number() <= next) {
                Turn turn = early.remove();
                next = Math.max(next, turn.following());
                turn.send().run();
            }
        }
    }
}
