package takt.drivers.canopen;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import takt.drivers.can.CanFrame;

/**
 * One node's SDO channel. It holds one transfer or one pause at a time, and never blocks. For the bus thread.
 *
 * <p>A segment carries no address, so an old copy can pass for the reply. The true reply then follows as a stray, at the
 * latest during the next exchange. {@link #verified} makes that exchange before data is believed.
 */
final class SdoClient {
    static final Area.Entry DEVICE_TYPE = new Area.Entry(0x1000, 0);

    private static final long POLL_PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(2);

    /** Is told what happens on the channel. */
    interface Observer {
        default void requested() {}

        default void timedOut(String what) {}

        /** The node has lost the setting given to {@link #watch}. */
        default void restarted() {}
    }

    /** Has the last word on a write, right before the frame that completes it. It says no by throwing a {@link Failure}. */
    interface Gate {
        void pass();
    }

    private record Pending(SdoTransfer transfer, @Nullable Gate gate, CompletableFuture<byte[]> result) {}

    private final Wire wire;
    private final int nodeId;
    private final long timeoutNs;
    private final Observer observer;
    private @Nullable Pending pending;
    private @Nullable CompletableFuture<Void> pause;
    private @Nullable Failure closed;
    private long sentNs;
    private long deadlineNs;
    private byte[] lastReply = {};
    private long strays;
    private boolean outOfStep;
    private Area.Entry marker = DEVICE_TYPE;
    private byte @Nullable [] markerValue;

    SdoClient(Wire wire, int nodeId, long timeoutNs, Observer observer) {
        this.wire = wire;
        this.nodeId = nodeId;
        this.timeoutNs = timeoutNs;
        this.observer = observer;
    }

    CompletableFuture<byte[]> upload(Area.Entry entry, int likelySize) {
        return inStep(SdoTransfer.upload(entry, likelySize), null);
    }

    /** An upload that is {@link #verified} if it came in segments. */
    CompletableFuture<byte[]> uploadVerified(Area.Entry entry, int likelySize) {
        SdoTransfer transfer = SdoTransfer.upload(entry, likelySize);
        return getInStep().thenCompose(ready -> {
            long straysBefore = strays;
            return start(transfer, null)
                    .thenCompose(data -> transfer.isSegmented()
                            ? verify(straysBefore, data)
                            : CompletableFuture.completedFuture(data));
        });
    }

    /** @param gate null for a write that would do no harm if it arrived late */
    CompletableFuture<Void> download(SdoTransfer transfer, @Nullable Gate gate) {
        // The reply to a write names only its object, so a copy of the last one could answer this write too.
        outOfStep |= transfer.isFirstAnsweredBy(lastReply);
        return inStep(transfer, gate).thenRun(() -> {});
    }

    /** Sends an expedited write, and does not wait for the reply. */
    void sendBlindly(SdoTransfer transfer) {
        wire.send(CanFrame.of(Frames.SDO_REQUEST + nodeId, transfer.request()));
    }

    /** Gives the result of some reads only if no stray frame came among them, and the node has not restarted. */
    <T> CompletableFuture<T> verified(Supplier<CompletableFuture<T>> reads) {
        return getInStep().thenCompose(ready -> {
            long straysBefore = strays;
            return reads.get().thenCompose(result -> verify(straysBefore, result));
        });
    }

    /** Names a setting that a restart undoes, so that one is noticed even if its boot-up frame is lost. */
    void watch(Area.Entry entry, byte[] value) {
        marker = entry;
        markerValue = value.clone();
    }

    CompletableFuture<Void> pause(long durationNs) {
        if (closed != null) {
            return closed.future();
        }
        deadlineNs = wire.nowNs() + durationNs;
        pause = new CompletableFuture<>();
        return pause;
    }

    void endPause() {
        CompletableFuture<Void> ended = pause;
        pause = null;
        if (ended != null) {
            ended.complete(null);
        }
    }

    /** Repeats a test, through passing failures too. False if it has not held within this time. */
    CompletableFuture<Boolean> until(long withinNs, Supplier<CompletableFuture<Boolean>> test) {
        return untilDeadline(wire.nowNs() + withinNs, test);
    }

    boolean isPausing() {
        return pause != null;
    }

    /** When the last request went out. */
    long sentNs() {
        return sentNs;
    }

    void receive(byte[] reply) {
        Pending current = pending;
        SdoTransfer.Progress progress;
        try {
            progress = current == null ? SdoTransfer.Progress.STRAY : current.transfer.accept(reply);
        } catch (Failure failure) {
            lastReply = reply;
            fail(failure, !SdoTransfer.isAbort(reply));
            return;
        }
        if (current == null || progress == SdoTransfer.Progress.STRAY) {
            // If the frame that was taken for the reply was a copy, it was a true one.
            if (!Arrays.equals(reply, lastReply)) {
                disturb();
            }
            return;
        }
        lastReply = reply;
        if (progress == SdoTransfer.Progress.MORE) {
            request(current);
        } else {
            pending = null;
            current.result.complete(current.transfer.result());
        }
    }

    /** Notes a frame that does not belong to the present exchange. */
    void disturb() {
        strays++;
    }

    /** @param nowNs a time up to which all frames have been handed in */
    void tick(long nowNs) {
        Pending current = pending;
        if (nowNs - deadlineNs < 0) {
            return;
        }
        if (current == null) {
            endPause();
            return;
        }
        String what = "no reply about " + current.transfer.entry;
        observer.timedOut(what);
        if (current.gate != null && current.transfer.requestActs()) {
            wire.dropStuckFrames(timeoutNs / 2);
        }
        // The device type is what absent nodes are asked for, and they need no abort.
        fail(new Failure(Failure.Kind.LOST, what), !current.transfer.entry.equals(DEVICE_TYPE));
    }

    /** Fails what waits, with all that would follow it, and starts afresh. */
    void reset(String reason) {
        Failure failure = new Failure(Failure.Kind.ENDED, reason);
        CompletableFuture<?> waiting = pending != null ? pending.result : pause;
        closed = failure;
        pending = null;
        pause = null;
        if (waiting != null) {
            waiting.completeExceptionally(failure);
        }
        closed = null;
        outOfStep = false;
        marker = DEVICE_TYPE;
        markerValue = null;
    }

    private CompletableFuture<Boolean> untilDeadline(long endNs, Supplier<CompletableFuture<Boolean>> test) {
        boolean lastTry = wire.nowNs() - endNs >= 0;
        return Failure.recover(
                        test.get(),
                        failure -> failure.isPassing() && wire.nowNs() - endNs < 0
                                ? CompletableFuture.completedFuture(false)
                                : failure.future())
                .thenCompose(holds -> holds || lastTry
                        ? CompletableFuture.completedFuture(holds)
                        : pause(POLL_PAUSE_NS).thenCompose(paused -> untilDeadline(endNs, test)));
    }

    private <T> CompletableFuture<T> verify(long straysBefore, T result) {
        return readEvenIfRefused(marker).thenApply(value -> {
            if (markerValue != null && value.length > 0 && !Arrays.equals(value, markerValue)) {
                observer.restarted();
                throw new Failure(Failure.Kind.ENDED, "the node has restarted");
            }
            if (strays != straysBefore) {
                throw new Failure(
                        Failure.Kind.GARBLED,
                        "SDO frames came out of turn. Check that no other master or tool is talking to this node");
            }
            return result;
        });
    }

    private CompletableFuture<byte[]> inStep(SdoTransfer transfer, @Nullable Gate gate) {
        return getInStep().thenCompose(ready -> start(transfer, gate));
    }

    /** After a failure, a late reply could pass for the next one about that object, so another object goes between. */
    private CompletableFuture<Void> getInStep() {
        return outOfStep ? readEvenIfRefused(DEVICE_TYPE).thenRun(() -> outOfStep = false) : Steps.done();
    }

    private CompletableFuture<byte[]> readEvenIfRefused(Area.Entry entry) {
        int size = markerValue != null && entry.equals(marker) ? markerValue.length : Integer.BYTES;
        return Failure.ifRefused(start(SdoTransfer.upload(entry, size), null), refusal -> new byte[0]);
    }

    private CompletableFuture<byte[]> start(SdoTransfer transfer, @Nullable Gate gate) {
        if (closed != null) {
            return closed.future();
        }
        Pending started = new Pending(transfer, gate, new CompletableFuture<>());
        pending = started;
        request(started);
        return started.result;
    }

    private void request(Pending current) {
        CanFrame frame = CanFrame.of(Frames.SDO_REQUEST + nodeId, current.transfer.request());
        try {
            if (!wire.isUp()) {
                throw new Failure(Failure.Kind.ENDED, "the CAN link is down");
            }
            if (current.gate != null && current.transfer.requestActs()) {
                current.gate.pass();
                wire.act(frame);
            } else {
                wire.send(frame);
            }
        } catch (Failure failure) {
            fail(failure, current.transfer.isSegmented());
            return;
        }
        observer.requested();
        sentNs = wire.nowNs();
        deadlineNs = sentNs + timeoutNs;
    }

    private void fail(Failure failure, boolean abort) {
        Pending failed = pending;
        if (failed == null) {
            return;
        }
        pending = null;
        outOfStep |= failure.isPassing();
        if (abort) {
            int code = failure.kind == Failure.Kind.LOST ? AbortCodes.TIMED_OUT : AbortCodes.GENERAL;
            wire.send(CanFrame.of(Frames.SDO_REQUEST + nodeId, failed.transfer.abort(code)));
        }
        failed.result.completeExceptionally(failure);
    }
}
