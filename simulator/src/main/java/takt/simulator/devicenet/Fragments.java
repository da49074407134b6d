package takt.simulator.devicenet;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import takt.simulator.can.Bytes;

/** Cuts a message into fragments, and puts one together again. Each starts with its type and count. */
final class Fragments {
    private static final int FIRST = 0x00;
    private static final int MIDDLE = 0x40;
    private static final int LAST = 0x80;
    static final int ACKNOWLEDGE = 0xC0;
    static final int TYPE_MASK = 0xC0;
    static final int COUNT_MASK = 0x3F;

    private static final int NONE = -1;

    enum Outcome {
        STORED,
        COMPLETE,
        REPEATED,
        DISCARDED,
        TOO_LONG
    }

    private final int maxBytes;
    private final ByteArrayOutputStream message = new ByteArrayOutputStream();
    private int previous = NONE;

    Fragments(int maxBytes) {
        this.maxBytes = maxBytes;
    }

    /** @param message longer than {@code bytesEach} */
    static List<byte[]> split(byte[] message, int bytesEach) {
        List<byte[]> fragments = new ArrayList<>();
        for (int start = 0; start < message.length; start += bytesEach) {
            int end = Math.min(start + bytesEach, message.length);
            int later = end == message.length ? LAST : MIDDLE;
            int marker = start == 0 ? FIRST : later | (fragments.size() & COUNT_MASK);
            fragments.add(Bytes.join(Bytes.of(marker), Arrays.copyOfRange(message, start, end)));
        }
        return fragments;
    }

    /** @param fragment from its fragment byte on */
    Outcome add(byte[] fragment) {
        int marker = Bytes.u8(fragment, 0);
        int type = marker & TYPE_MASK;
        boolean whole = marker == (FIRST | COUNT_MASK);
        if (marker == FIRST || whole) {
            message.reset();
        } else if (marker == previous) {
            return Outcome.REPEATED;
        } else if (type == FIRST || type == ACKNOWLEDGE || !follows(marker)) {
            discard();
            return Outcome.DISCARDED;
        }
        if (message.size() + fragment.length - 1 > maxBytes) {
            discard();
            return Outcome.TOO_LONG;
        }
        message.write(fragment, 1, fragment.length - 1);
        previous = whole ? NONE : marker;
        return whole || type == LAST ? Outcome.COMPLETE : Outcome.STORED;
    }

    byte[] message() {
        return message.toByteArray();
    }

    void discard() {
        previous = NONE;
    }

    private boolean follows(int marker) {
        return previous != NONE && (previous & TYPE_MASK) != LAST && ((marker - previous) & COUNT_MASK) == 1;
    }
}
