package takt.simulator.nzm;

import java.util.ArrayList;
import java.util.List;
import takt.simulator.can.Bytes;

/** The ten newest trips, and which of them the diagnosis area shows. */
final class Diagnosis {
    private static final int RECORDS = 10;

    private static final int RECORD_BYTES = 22;
    private static final int NUMBER_OFFSET = 13;

    private final List<byte[]> newestFirst = new ArrayList<>();
    private int entered;
    private byte[] shown = new byte[RECORD_BYTES];
    private boolean active;

    void enter(byte[] record) {
        newestFirst.add(0, record);
        if (newestFirst.size() > RECORDS) {
            newestFirst.remove(RECORDS);
        }
        entered++;
    }

    /** Only three bits hold the record's number, so 8 and 9 show as 0 and 1. */
    void select(int number) {
        shown = number < newestFirst.size() ? newestFirst.get(number).clone() : new byte[RECORD_BYTES];
        shown[NUMBER_OFFSET] = (byte) (shown[NUMBER_OFFSET] | (number << 5));
        active = true;
    }

    void leave() {
        active = false;
    }

    boolean isActive() {
        return active;
    }

    byte[] shown() {
        return shown;
    }

    /** Communication status byte 1. */
    int status() {
        return (Math.max(0, entered - 1) % RECORDS) | Bytes.bit(4, active);
    }
}
