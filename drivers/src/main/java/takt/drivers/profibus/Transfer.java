package takt.drivers.profibus;

import java.io.IOException;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import takt.runtime.file.Scalars;

/** One DP-V1 read or write: the request, and then polls until the slave has the result. */
final class Transfer {
    static final int MAX_SIZE = 240;

    private static final int READ = 0x5E;
    private static final int WRITE = 0x5F;
    private static final int ERROR = 0x80;
    private static final int HEAD_SIZE = 4;
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    enum Ending {
        DONE,
        REFUSED,
        /** Refused for now. */
        BUSY,
        /** The request or its result was lost. A write may have been carried out. */
        LOST,
        /** The slave took the request, and never gave a result. */
        OVERDUE,
        /** A {@link Transfer#drain} is through. */
        DRAINED
    }

    record Result(Ending ending, Bytes data, String reason) {
        boolean isMissing() {
            return ending == Ending.LOST || ending == Ending.OVERDUE;
        }
    }

    final Area area;
    final long startNs;

    private final Bytes request;
    private boolean sent;
    private int drainsOwed;

    private Transfer(Area area, Bytes request, long startNs) {
        this.area = area;
        this.request = request;
        this.startNs = startNs;
    }

    static Transfer read(Area area, int maxSize, long nowNs) {
        return new Transfer(area, Bytes.of(READ, area.slot(), area.index(), maxSize), nowNs);
    }

    static Transfer write(Area area, Bytes data, long nowNs) {
        return new Transfer(
                area, Bytes.of(WRITE, area.slot(), area.index(), data.size()).plus(data), nowNs);
    }

    /** Only polls, and discards what comes, so that no earlier result can pass for that of this area's next transfer. */
    static Transfer drain(Area area, int polls, long nowNs) {
        Transfer drain = read(area, 0, nowNs);
        drain.sent = true;
        drain.drainsOwed = polls;
        return drain;
    }

    /**
     * One transaction, on a prepared line. Null while the result is outstanding.
     *
     * @param mayRepeat whether the request may still be tried again
     */
    @Nullable
    Result step(Peer peer, BooleanSupplier mayRepeat) throws IOException {
        boolean polling = sent;
        sent = true;
        Peer.Answer answer = peer.ask(
                DpService.DP_V1, polling ? Bytes.EMPTY : request, false, () -> polling || mayRepeat.getAsBoolean());
        Frame reply = answer.reply();
        if (reply == null) {
            return ended(Ending.LOST, "no reply");
        }
        if (drainsOwed > 0) {
            return --drainsOwed > 0 ? null : new Result(Ending.DRAINED, Bytes.EMPTY, "");
        }
        if (!reply.isPositive()) {
            boolean off = reply.code() == Frame.SERVICE_OFF;
            Ending certain = off ? Ending.REFUSED : Ending.BUSY;
            // Such a refusal names no service, so it may be the missing reply to any earlier frame.
            boolean mayHaveWritten = request.get(0) == WRITE && peer.missingReplies() > 0;
            return ended(
                    polling || answer.repeated() || mayHaveWritten ? Ending.LOST : certain,
                    off ? "DP-V1 is not enabled. Give the slave's GSD file as 'gsd'" : reply.status());
        }
        Result result = judge(reply.data());
        if (result == null && peer.line.nowNs() - startNs > PATIENCE.toNanos()) {
            return ended(Ending.OVERDUE, "no result within " + Scalars.format(PATIENCE));
        }
        return result;
    }

    static String describe(Bytes data) {
        int function = data.get(0) & ~ERROR;
        if (data.size() < HEAD_SIZE || (function != READ && function != WRITE)) {
            return data.toString();
        }
        String verb = function == READ ? "read" : "write";
        return data.get(0) >= ERROR
                ? verb + " refused: " + refusal(data.get(2))
                : verb + " of " + Area.dataSet(data.get(1), data.get(2)) + ", " + data.get(3) + " bytes";
    }

    /** Null for no result yet, and for that of an earlier request. */
    private @Nullable Result judge(Bytes data) {
        if (data.size() < HEAD_SIZE) {
            return null;
        }
        if (data.get(0) == (request.get(0) | ERROR)) {
            int code = data.get(2);
            return ended(code == 0xC2 || code == 0xC3 ? Ending.BUSY : Ending.REFUSED, refusal(code));
        }
        if (!data.resized(3).equals(request.resized(3))) {
            return null;
        }
        boolean whole = data.get(3) == (request.get(0) == READ ? data.size() - HEAD_SIZE : request.get(3));
        return whole
                ? new Result(Ending.DONE, data.from(HEAD_SIZE), "")
                : ended(Ending.LOST, "the result has a wrong length");
    }

    private Result ended(Ending ending, String why) {
        return new Result(ending, Bytes.EMPTY, (request.get(0) == READ ? "reading " : "writing ") + area + ": " + why);
    }

    private static String refusal(int code) {
        return switch (code) {
            case 0xA0 -> "read error";
            case 0xA1 -> "write error";
            case 0xA2 -> "module failure";
            case 0xA8 -> "version conflict";
            case 0xA9 -> "not supported";
            case 0xB0 -> "there is no such data set";
            case 0xB1 -> "wrong length";
            case 0xB2 -> "there is no such slot. Check 'slot'";
            case 0xB3 -> "type conflict";
            case 0xB4 -> "wrong area";
            case 0xB5 -> "not possible in this state";
            case 0xB6 -> "access denied";
            case 0xB7 -> "a value is out of range";
            case 0xB8 -> "a wrong parameter";
            case 0xB9 -> "wrong type";
            case 0xC0, 0xC1 -> "a constraint forbids it";
            case 0xC2 -> "busy";
            case 0xC3 -> "not available now";
            default -> "error " + Bytes.of(code);
        };
    }
}
