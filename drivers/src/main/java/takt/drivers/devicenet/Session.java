package takt.drivers.devicenet;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One explicit connection to a slave, through its group 2 only port or its UCMM, and what was allocated with it. Chains end
 * with a {@link Failure}. For the bus thread.
 */
final class Session {
    /** How a slave takes connections. */
    enum Allocation {
        AUTO,
        GROUP2,
        UCMM
    }

    private static final int MAX_UCMM_MESSAGE = Ids.UCMM_RESPONSE - 1;
    private static final int OPEN_REPLY_BYTES = 4;
    /** More replies than this are taken for lost, not late. */
    private static final int MAX_MISSING = 32;

    private static final List<Integer> LEFTOVERS =
            List.of(Request.CHANGE_OF_STATE, Request.CYCLIC, Request.POLLED, Request.BIT_STROBE, Request.EXPLICIT);

    final Messenger messenger;

    private final int master;
    private final int address;
    private final int retries;
    private final BodyFormat wantedFormat;
    private @Nullable Route route;
    /** The instance of a connection that the UCMM opened; -1 for the predefined one. */
    private int ucmmConnection = -1;

    private int allocated;
    /** Replies to earlier attempts that may still come, and may have a probe's XID. */
    private int missing;
    /** How many probes have to be answered before the connection is trusted again. */
    private int probesOwed;

    private long vendor = -1;

    /** @param wantedFormat what to ask a UCMM for */
    Session(Network network, int address, BodyFormat wantedFormat, Runnable onRequest) {
        messenger = new Messenger(network, address, onRequest);
        master = network.settings.address();
        retries = network.settings.retries();
        this.address = address;
        this.wantedFormat = wantedFormat;
    }

    /**
     * Opens the connection, allocates these I/O connections and reads the vendor ID.
     *
     * @param takeOver whether to release what an earlier life of this master has left allocated
     */
    CompletableFuture<Long> open(Allocation way, int ioChoice, boolean takeOver) {
        return tryWays(way, ioChoice, takeOver, 0)
                .thenCompose(opened -> number(CipPath.VENDOR, "its vendor ID"))
                .thenApply(id -> vendor = id);
    }

    CompletableFuture<Reply> ask(Request request) {
        return ask(request, retries, () -> true);
    }

    /**
     * A reply does not say what it answers. So after a lost one, the connection is {@link #isInDoubt in doubt}, and nothing
     * but a {@link #probe} may be asked until one has been answered: replies come in order. Each reply that was already
     * missing can pass for a probe's, and so costs one more.
     */
    CompletableFuture<Reply> ask(Request request, int attemptsLeft, BooleanSupplier mayGoOn) {
        if (route == null || isInDoubt()) {
            return completedFuture(new Reply.NotSent("the explicit connection does not answer"));
        }
        int attemptsBefore = messenger.attempts();
        return messenger.ask(route, request, attemptsLeft, mayGoOn).thenApply(reply -> {
            if (reply instanceof Reply.NotSent) {
                return reply;
            }
            messenger.alternate();
            if (reply instanceof Reply.Lost) {
                probesOwed = 1 + missing;
            } else {
                missing = messenger.attempts() - attemptsBefore - 1;
            }
            return reply;
        });
    }

    boolean isInDoubt() {
        return probesOwed > 0;
    }

    /** Reads the vendor ID again. True if the right one came. */
    CompletableFuture<Boolean> probe() {
        if (route == null) {
            return completedFuture(false);
        }
        int attemptsBefore = messenger.attempts();
        return messenger
                .ask(route, Request.get(CipPath.VENDOR), retries, () -> true)
                .thenApply(reply -> {
                    boolean answered = reply instanceof Reply.Data data && data.number(0) == vendor;
                    int unanswered = messenger.attempts() - attemptsBefore - (answered ? 1 : 0);
                    // Outside a doubt it has a new XID, so its reply comes after all that were missing.
                    missing = Math.min((answered && !isInDoubt() ? 0 : missing) + unanswered, MAX_MISSING);
                    probesOwed = answered ? Math.max(0, probesOwed - 1) : Math.max(1, probesOwed);
                    // While the doubt lasts, each probe has the same XID, which is not that of the lost request.
                    if (!isInDoubt()) {
                        messenger.alternate();
                    }
                    return answered;
                });
    }

    /** For a slave that has dropped the explicit connection alone. The next probe shows whether it worked. */
    CompletableFuture<?> reopen() {
        return ucmmConnection < 0
                ? unconnected(Request.allocate(Request.EXPLICIT, master))
                : closeUcmm().thenCompose(closed -> openUcmm(0));
    }

    CompletableFuture<Long> number(CipPath path, String what) {
        return ask(Request.get(path)).thenApply(reply -> {
            if (reply instanceof Reply.Data data && data.number(0) >= 0) {
                return data.number(0);
            }
            throw Failure.because("cannot read " + what + ": " + reply.reason());
        });
    }

    /** Gives back what it has, with one attempt each, and never fails. */
    CompletableFuture<?> close() {
        messenger.cancel();
        if (ucmmConnection < 0) {
            return allocated == 0 ? completedFuture(null) : unconnected(Request.release(allocated));
        }
        probesOwed = 0;
        CompletableFuture<?> released =
                allocated == 0 ? completedFuture(null) : ask(Request.release(allocated), 0, () -> true);
        return released.thenCompose(done -> closeUcmm());
    }

    /** For a set-up that has failed, perhaps over a connection that an earlier life of this master has left. */
    CompletableFuture<?> clear() {
        return allocated == 0 ? close() : releaseAll().thenCompose(released -> abandon());
    }

    /** For a slave that has fallen silent. It may have room for only one UCMM connection, so that is closed. */
    CompletableFuture<?> abandon() {
        allocated = 0;
        return close();
    }

    /** A UCMM-capable slave ignores the group 2 only port, and any other slave the UCMM, so the two take turns. */
    private CompletableFuture<Void> tryWays(Allocation way, int ioChoice, boolean takeOver, int attempt) {
        if (attempt == (way == Allocation.AUTO ? 2 : 1) * (retries + 1)) {
            throw Failure.ofSilence("no answer at address " + address
                    + ". Check its address and bit rate, the wiring and the bus's 24 V");
        }
        boolean ucmm = way == Allocation.AUTO ? attempt % 2 == 1 : way == Allocation.UCMM;
        CompletableFuture<Boolean> answered =
                ucmm ? throughUcmm(ioChoice, takeOver) : throughGroup2(ioChoice | Request.EXPLICIT, takeOver);
        return answered.thenCompose(yes -> yes ? completedFuture(null) : tryWays(way, ioChoice, takeOver, attempt + 1));
    }

    private CompletableFuture<Boolean> throughGroup2(int choice, boolean takeOver) {
        return allocate(choice, takeOver).thenApply(reply -> {
            if (reply instanceof Reply.Lost) {
                return false;
            }
            route = Route.predefined(master, address, format(accepted(reply, choice)));
            return true;
        });
    }

    private CompletableFuture<Boolean> throughUcmm(int ioChoice, boolean takeOver) {
        return openUcmm(0).thenCompose(reply -> {
            if (reply instanceof Reply.Lost) {
                return completedFuture(false);
            }
            if (route == null) {
                throw Failure.because("it opens no connection: " + reply.reason());
            }
            return ioChoice == 0
                    ? completedFuture(true)
                    : allocate(ioChoice, takeOver).thenApply(allocation -> {
                        accepted(allocation, ioChoice);
                        return true;
                    });
        });
    }

    /** A connection from before a restart may still hold a message ID, so a refusal leads to the next. */
    private CompletableFuture<Reply> openUcmm(int message) {
        return messenger
                .ask(Route.ucmm(master, address), Request.open(wantedFormat, message), 0, () -> true)
                .thenCompose(reply -> {
                    if (reply instanceof Reply.Data data && data.bytes().length == OPEN_REPLY_BYTES) {
                        route = Route.opened(master, message, address, data.bytes()[1], format(data));
                        ucmmConnection = (int) data.number(2);
                    }
                    return reply instanceof Reply.Refused && message < MAX_UCMM_MESSAGE
                            ? openUcmm(message + 1)
                            : completedFuture(reply);
                });
    }

    private CompletableFuture<Reply> closeUcmm() {
        return messenger.ask(Route.ucmm(master, address), Request.close(ucmmConnection), 0, () -> true);
    }

    private CompletableFuture<Reply> allocate(int choice, boolean takeOver) {
        Request allocate = Request.allocate(choice, master);
        return toConnectionSet(allocate).thenCompose(reply -> {
            if (!takeOver || !(reply instanceof Reply.Refused refused) || refused.meansOtherMaster()) {
                return completedFuture(reply);
            }
            return releaseAll().thenCompose(released -> toConnectionSet(allocate));
        });
    }

    /** One by one, since a slave refuses a release that names anything which it has not allocated. */
    private CompletableFuture<?> releaseAll() {
        CompletableFuture<?> chain = completedFuture(null);
        for (int leftover : LEFTOVERS) {
            chain = chain.thenCompose(earlier -> toConnectionSet(Request.release(leftover)));
        }
        return chain;
    }

    private CompletableFuture<Reply> toConnectionSet(Request request) {
        return ucmmConnection < 0 ? unconnected(request) : ask(request);
    }

    private CompletableFuture<Reply> unconnected(Request request) {
        return messenger.ask(Route.unconnected(master, address), request, 0, () -> true);
    }

    private Reply.Data accepted(Reply reply, int choice) {
        if (reply instanceof Reply.Data data) {
            allocated = choice;
            return data;
        }
        throw Failure.because(
                reply instanceof Reply.Refused refused && refused.meansOtherMaster()
                        ? "another master owns it. Take it off that master's scan list"
                        : "it cannot be allocated: " + reply.reason());
    }

    private static BodyFormat format(Reply.Data reply) {
        int code = reply.bytes().length == 0 ? -1 : reply.bytes()[0] & 0x0F;
        if (code < 0 || code >= BodyFormat.values().length) {
            throw Failure.because("it asks for an unknown format of explicit messages");
        }
        return BodyFormat.values()[code];
    }
}
