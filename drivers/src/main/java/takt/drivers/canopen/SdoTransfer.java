package takt.drivers.canopen;

import java.io.ByteArrayOutputStream;
import takt.drivers.can.CanFrame;

/** The client's side of one expedited or segmented transfer, apart from time and I/O. */
final class SdoTransfer {
    static final int MAX_BYTES = 1024;

    private static final int EXPEDITED_BYTES = 4;
    private static final int SEGMENT_BYTES = 7;
    private static final int SPECIFIER = 0xE0;
    private static final int INITIATE_DOWNLOAD = 0x20;
    private static final int DOWNLOAD_BEGUN = 0x60;
    private static final int DOWNLOAD_SEGMENT_TAKEN = 0x20;
    private static final int INITIATE_UPLOAD = 0x40;
    private static final int UPLOAD_SEGMENT = 0x60;
    private static final int SEGMENT = 0x00;
    private static final int ABORT = 0x80;
    private static final int TOGGLE = 0x10;
    private static final int EXPEDITED = 0x02;
    private static final int SIZED = 0x01;
    private static final int LAST = 0x01;

    enum Progress {
        /** The frame is no reply to the present request. */
        STRAY,
        /** There is a new request. */
        MORE,
        DONE
    }

    final Area.Entry entry;
    final boolean isDownload;

    private final byte[] outgoing;
    private final boolean statesSize;
    private final int likelySize;
    private final ByteArrayOutputStream incoming = new ByteArrayOutputStream();
    private long statedSize = -1;
    /** -1 until the transfer has been initiated. */
    private int segment = -1;

    private SdoTransfer(Area.Entry entry, byte[] outgoing, boolean statesSize, int likelySize) {
        this.entry = entry;
        this.outgoing = outgoing.clone();
        this.statesSize = statesSize;
        this.likelySize = likelySize;
        isDownload = outgoing.length > 0;
    }

    /** @param likelySize stands in for the size where an expedited reply states none */
    static SdoTransfer upload(Area.Entry entry, int likelySize) {
        return new SdoTransfer(entry, new byte[0], false, likelySize);
    }

    /**
     * @param data at least one byte
     * @param statesSize whether a segmented transfer announces its size
     */
    static SdoTransfer download(Area.Entry entry, byte[] data, boolean statesSize) {
        return new SdoTransfer(entry, data, statesSize, 0);
    }

    /** How many segments a value of this size takes; 0 if it is expedited. */
    static int segments(int size) {
        return size <= EXPEDITED_BYTES ? 0 : (size + SEGMENT_BYTES - 1) / SEGMENT_BYTES;
    }

    static Area.Entry entryOf(byte[] frame) {
        return new Area.Entry((int) Frames.number(frame, 1, 2), frame[3] & 0xFF);
    }

    static int abortCodeOf(byte[] frame) {
        return (int) Frames.number(frame, 4, 4);
    }

    static boolean isAbort(byte[] frame) {
        return (frame[0] & SPECIFIER) == ABORT;
    }

    byte[] request() {
        if (segment >= 0) {
            return isDownload ? downloadSegment() : Frames.bytes(UPLOAD_SEGMENT | toggle(), CanFrame.MAX_BYTES);
        }
        if (!isDownload) {
            return addressed(INITIATE_UPLOAD, 0);
        }
        if (outgoing.length <= EXPEDITED_BYTES) {
            int unused = EXPEDITED_BYTES - outgoing.length;
            return addressed(
                    INITIATE_DOWNLOAD | (unused << 2) | EXPEDITED | SIZED, Frames.number(outgoing, 0, EXPEDITED_BYTES));
        }
        return statesSize ? addressed(INITIATE_DOWNLOAD | SIZED, outgoing.length) : addressed(INITIATE_DOWNLOAD, 0);
    }

    byte[] abort(int code) {
        return addressed(ABORT, Integer.toUnsignedLong(code));
    }

    /** Whether the present request completes a write, so that the node acts on it. */
    boolean requestActs() {
        return isDownload && outgoing.length <= (segment < 0 ? EXPEDITED_BYTES : (segment + 1) * SEGMENT_BYTES);
    }

    boolean isSegmented() {
        return segment >= 0;
    }

    byte[] result() {
        return incoming.toByteArray();
    }

    /** Whether this frame would pass for the reply to the first request, or for its abort. */
    boolean isFirstAnsweredBy(byte[] frame) {
        return frame.length == CanFrame.MAX_BYTES
                && (isAbort(frame) || (frame[0] & SPECIFIER) == (isDownload ? DOWNLOAD_BEGUN : INITIATE_UPLOAD))
                && entryOf(frame).equals(entry);
    }

    /** Throws a {@link Failure} for an abort, and for data of an impossible size. */
    Progress accept(byte[] reply) {
        if (reply.length != CanFrame.MAX_BYTES) {
            return Progress.STRAY;
        }
        if (isAbort(reply)) {
            // A segment names no object, and some nodes name none when they abort one.
            if (entryOf(reply).equals(entry) || (segment >= 0 && entryOf(reply).index() == 0)) {
                int code = abortCodeOf(reply);
                throw new Failure(
                        AbortCodes.isProtocolError(code) ? Failure.Kind.GARBLED : Failure.Kind.REFUSED,
                        entry + ": " + AbortCodes.describe(code));
            }
            return Progress.STRAY;
        }
        if (!isReply(reply)) {
            return Progress.STRAY;
        }
        boolean done = isDownload ? requestActs() : segment < 0 ? takeInitiate(reply) : takeSegment(reply);
        segment += done ? 0 : 1;
        return done ? Progress.DONE : Progress.MORE;
    }

    private boolean isReply(byte[] reply) {
        if (segment < 0) {
            return isFirstAnsweredBy(reply);
        }
        return (reply[0] & (SPECIFIER | TOGGLE)) == ((isDownload ? DOWNLOAD_SEGMENT_TAKEN : SEGMENT) | toggle());
    }

    private boolean takeInitiate(byte[] reply) {
        boolean sized = (reply[0] & SIZED) != 0;
        if ((reply[0] & EXPEDITED) != 0) {
            incoming.write(
                    reply, 4, sized ? EXPEDITED_BYTES - ((reply[0] >> 2) & 3) : Math.min(EXPEDITED_BYTES, likelySize));
            return true;
        }
        statedSize = sized ? Frames.number(reply, 4, 4) : -1;
        checkLimit(statedSize);
        return false;
    }

    private boolean takeSegment(byte[] reply) {
        incoming.write(reply, 1, SEGMENT_BYTES - ((reply[0] >> 1) & 7));
        checkLimit(Math.max(incoming.size(), segment));
        boolean last = (reply[0] & LAST) != 0;
        if (statedSize >= 0 && (last ? incoming.size() != statedSize : incoming.size() > statedSize)) {
            throw new Failure(
                    Failure.Kind.GARBLED, entry + ": " + statedSize + " bytes were announced, and others came");
        }
        return last;
    }

    private void checkLimit(long size) {
        if (size > MAX_BYTES) {
            throw new Failure(Failure.Kind.REFUSED, entry + " is longer than the limit of " + MAX_BYTES + " bytes");
        }
    }

    private byte[] downloadSegment() {
        int start = segment * SEGMENT_BYTES;
        int size = Math.min(SEGMENT_BYTES, outgoing.length - start);
        byte[] frame = new byte[CanFrame.MAX_BYTES];
        frame[0] = (byte) (SEGMENT | toggle() | ((SEGMENT_BYTES - size) << 1) | (requestActs() ? LAST : 0));
        System.arraycopy(outgoing, start, frame, 1, size);
        return frame;
    }

    private int toggle() {
        return segment % 2 * TOGGLE;
    }

    private byte[] addressed(int command, long payload) {
        return Frames.bytes(
                command | ((long) entry.index() << 8) | ((long) entry.sub() << 24) | (payload << 32),
                CanFrame.MAX_BYTES);
    }
}
