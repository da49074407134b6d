package takt.simulator.nzm;

import java.util.Arrays;
import java.util.stream.IntStream;
import takt.simulator.can.Bytes;

/** The write area as it was last written, by the addresses of table 4. It outlasts a power cycle. */
final class Configuration {
    static final int SIZE = 40;
    static final int COMMAND = 0;
    static final int SETTINGS = 2;
    static final int CLOCK = 10;
    static final int OUTPUTS = 16;
    static final int OUTPUT_MODES = 17;
    static final int STOP_SERIAL = 36;

    static final int MOTOR_PROTECTION = 13;
    static final int BUS = 14;
    static final int DIRECT_STARTER = 17;
    static final int REMOTE_OPERATOR = 21;

    private static final int SWITCH_ELEMENT = 23;
    private static final int CHANGEOVER = 24;
    private static final int DISPLAY = 26;
    private static final int PASSWORD = 32;
    private static final int LANGUAGE = 34;
    private static final int OPTIONS = 39;
    private static final int[] CLOCK_MAX = {59, 59, 23, 31, 12, 255};

    /** The outputs that each starter takes, from the direct one on: reversing, star-delta, and both. */
    private static final int[] STARTER_OUTPUTS = {0b0001, 0b0011, 0b1101, 0b1111};

    private byte[] cells = new byte[SIZE];

    Configuration() {
        put(SETTINGS, Setting.initialCodes());
        put(OUTPUT_MODES, Bytes.of(BUS, BUS, BUS, BUS, REMOTE_OPERATOR, REMOTE_OPERATOR, 0, 30, 0));
        put(DISPLAY, Bytes.of(9, 10, 11, 1, 18, 19, 0, 0, 1));
    }

    /** The outputs that a function takes if it is a motor starter, or else 0. */
    static int starterOutputs(int mode) {
        return mode >= DIRECT_STARTER && mode < REMOTE_OPERATOR ? STARTER_OUTPUTS[mode - DIRECT_STARTER] : 0;
    }

    /** Stores all or nothing, and returns whether the values were within their ranges. */
    boolean write(int address, byte[] data) {
        byte[] before = cells.clone();
        put(address, data);
        boolean valid = IntStream.range(address, address + data.length).allMatch(this::isValid);
        if (!valid) {
            cells = before;
        }
        return valid;
    }

    void put(int address, byte[] data) {
        System.arraycopy(data, 0, cells, address, data.length);
    }

    byte[] settings() {
        return Arrays.copyOfRange(cells, SETTINGS, CLOCK);
    }

    /** From the output modes to the options: the read area has them in the same order. */
    byte[] dmiBlock() {
        return Bytes.from(cells, OUTPUT_MODES);
    }

    int outputMode(int output) {
        return cells[OUTPUT_MODES + output];
    }

    long changeoverNs() {
        return Bytes.u16(cells, CHANGEOVER) * 100_000_000L;
    }

    int stopSerial() {
        return (int) Bytes.number(cells, STOP_SERIAL, 3);
    }

    boolean acknowledgesByInput() {
        return Bytes.isSet(cells[OPTIONS], 1);
    }

    boolean hasStartupStop() {
        return Bytes.isSet(cells[OPTIONS], 2);
    }

    private boolean isValid(int address) {
        int value = Bytes.u8(cells, address);
        if (address >= SETTINGS && address < CLOCK) {
            return value <= Setting.values()[address - SETTINGS].maxCode;
        } else if (address >= CLOCK && address < OUTPUTS) {
            boolean dayOrMonth = address == CLOCK + 3 || address == CLOCK + 4;
            return value <= CLOCK_MAX[address - CLOCK] && (value > 0 || !dayOrMonth);
        } else if (address >= OUTPUT_MODES && address < SWITCH_ELEMENT) {
            int taken = starterOutputs(value);
            return taken == 0 ? value <= REMOTE_OPERATOR : Bytes.isSet(taken, address - OUTPUT_MODES);
        } else if (address >= DISPLAY && address < PASSWORD) {
            return value <= 19;
        }
        return switch (address) {
            case OUTPUTS -> value <= 0x3F;
            case SWITCH_ELEMENT -> value <= 1;
            case CHANGEOVER, CHANGEOVER + 1 -> Bytes.u16(cells, CHANGEOVER) <= 999;
            case PASSWORD, PASSWORD + 1 -> Bytes.u16(cells, PASSWORD) <= 9999;
            case LANGUAGE -> value <= 4;
            case OPTIONS -> value <= 0b111;
            default -> true;
        };
    }
}
