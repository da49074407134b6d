package takt.drivers.profibus;

import java.time.Duration;

/**
 * The data of Set_Prm.
 *
 * @param hasStatusBytes whether the first user bytes are those of DP-V1, as opposed to the vendor's own
 */
record SlaveParameters(Bytes userBytes, boolean hasStatusBytes) {
    static final int STANDARD_SIZE = 7;
    static final int MAX_USER_BYTES = 237;
    static final int STATUS_SIZE = 3;
    static final int DP_V1_BIT = 7;
    static final int FAIL_SAFE_BIT = 6;
    private static final int FINE_WATCHDOG_BIT = 2;
    static final Duration LONGEST_WATCHDOG = Duration.ofSeconds(650);
    static final SlaveParameters NONE = new SlaveParameters(Bytes.EMPTY, false);
    static final SlaveParameters DP_V1_ALONE = given(Bytes.of(1 << DP_V1_BIT, 0, 0));

    private static final int LOCK = 0x80;
    private static final int ALLOW_SYNC = 0x20;
    private static final int ALLOW_FREEZE = 0x10;
    private static final int WATCHDOG_ON = 0x08;
    private static final int MAX_FACTOR = 255;

    /** For bytes that come without a GSD file. */
    static SlaveParameters given(Bytes userBytes) {
        return new SlaveParameters(userBytes, userBytes.size() >= STATUS_SIZE && userBytes.hasBit(DP_V1_BIT));
    }

    /** Whether the slave takes a Data_Exchange without outputs for Clear. */
    boolean isFailSafe() {
        return hasStatusBytes && userBytes.hasBit(FAIL_SAFE_BIT);
    }

    /** The watchdog is rounded up, as far as its two factors reach. */
    Bytes encode(int ident, Duration watchdog, int minTsdr, Groups.Traits traits, int group) {
        int stepMs = hasStatusBytes && userBytes.hasBit(FINE_WATCHDOG_BIT) ? 1 : 10;
        long steps = Math.min(divideUp(watchdog.toMillis(), stepMs), MAX_FACTOR * MAX_FACTOR);
        int second = divideUp(steps, MAX_FACTOR);
        int status = LOCK
                | WATCHDOG_ON
                | (traits.syncOutputs() || traits.clockSync() ? ALLOW_SYNC : 0)
                | (traits.freezeInputs() ? ALLOW_FREEZE : 0);
        return Bytes.of(status, divideUp(steps, second), second, minTsdr, ident >> 8, ident, group)
                .plus(userBytes);
    }

    static String describe(Bytes data) {
        return "ident " + Diagnosis.ident(data.word(4)) + ", watchdog " + data.get(1) + " x " + data.get(2)
                + ((data.get(0) & ALLOW_SYNC) == 0 ? "" : ", SYNC")
                + ((data.get(0) & ALLOW_FREEZE) == 0 ? "" : ", FREEZE")
                + ", groups " + Bytes.of(data.get(6))
                + (data.size() == STANDARD_SIZE ? "" : ", user bytes " + data.from(STANDARD_SIZE));
    }

    private static int divideUp(long dividend, int divisor) {
        return (int) ((dividend + divisor - 1) / divisor);
    }
}
