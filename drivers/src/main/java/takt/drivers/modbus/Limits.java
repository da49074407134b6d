package takt.drivers.modbus;

import java.time.Duration;
import java.util.Optional;
import takt.runtime.file.Mapping;

/**
 * What a device can take, as its profile gives it and the plant file may override it.
 *
 * @param maxGap how many addresses that no tag names may be read to join two blocks
 * @param pause the silence that it needs before a request to it and after its reply
 * @param responseTime how long it usually takes to answer, for the forecast alone
 */
record Limits(
        int maxRegisters,
        int maxBits,
        int maxGap,
        Duration pause,
        WriteFunction writeFunction,
        Optional<Duration> responseTime) {
    static final Limits STANDARD = new Limits(125, 2000, 0, Duration.ZERO, WriteFunction.AUTO, Optional.empty());
    static final int MAX_WRITTEN_REGISTERS = 123;

    /** How registers are written: by function 06, by function 16, or by 06 for one and 16 for several. */
    enum WriteFunction {
        AUTO,
        SINGLE,
        MULTIPLE
    }

    Limits overriddenBy(Mapping keys) {
        return new Limits(
                keys.optional("maxRegisters").integer(1, STANDARD.maxRegisters).orElse(maxRegisters),
                keys.optional("maxBits").integer(1, STANDARD.maxBits).orElse(maxBits),
                keys.optional("maxGap").integer(0, STANDARD.maxBits).orElse(maxGap),
                keys.optional("pause")
                        .duration(Duration.ZERO, Duration.ofSeconds(5))
                        .orElse(pause),
                keys.optional("writeFunction").choice(WriteFunction.class).orElse(writeFunction),
                keys.optional("responseTime")
                        .duration(Duration.ZERO, Duration.ofMinutes(1))
                        .or(() -> responseTime));
    }

    private int maxCount(Table table) {
        return table.holdsRegisters() ? maxRegisters : maxBits;
    }

    /** Whether one request may read both. The second does not start before the first. */
    boolean joins(Extent first, Extent second) {
        return first.table() == second.table()
                && (first.table().isReadWhole()
                        || (second.address() - first.end() <= maxGap
                                && first.union(second).count() <= maxCount(first.table())));
    }
}
