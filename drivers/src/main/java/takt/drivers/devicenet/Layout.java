package takt.drivers.devicenet;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import takt.drivers.profile.Condition;
import takt.drivers.profile.Options;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;

/**
 * The keys that say how a device is connected and what its I/O data holds. A profile may give them, and a device wins.
 *
 * @param idle whether the master says so when it is not in run
 * @param idleSafeWhen when that is known to stop nothing; empty once {@code idle} has been chosen explicitly
 * @param identity what the device has to report, by key
 * @param inputAssembly the instance that holds its input data; 0 if that is not known
 */
record Layout(
        Kind connection,
        Session.Allocation allocation,
        Duration inhibitTime,
        boolean idle,
        List<DeviceMap.Check> idleSafeWhen,
        Map<Identity, Integer> identity,
        Direction input,
        Direction output,
        int inputAssembly,
        @Nullable ParameterPath parameterPath) {
    static final Layout STANDARD = new Layout(
            Kind.POLLED,
            Session.Allocation.AUTO,
            Duration.ZERO,
            true,
            List.of(),
            Map.of(),
            Direction.named("input"),
            Direction.named("output"),
            0,
            null);

    enum Kind {
        POLLED(Request.POLLED),
        CHANGE_OF_STATE(Request.CHANGE_OF_STATE),
        CYCLIC(Request.CYCLIC);

        final int choice;

        Kind(int choice) {
            this.choice = choice;
        }
    }

    enum Identity {
        VENDOR("vendor"),
        DEVICE_TYPE("deviceType"),
        PRODUCT_CODE("productCode");

        final String key;

        Identity(String key) {
            this.key = key;
        }

        CipPath path() {
            return switch (this) {
                case VENDOR -> CipPath.VENDOR;
                case DEVICE_TYPE -> CipPath.DEVICE_TYPE;
                case PRODUCT_CODE -> CipPath.PRODUCT_CODE;
            };
        }
    }

    Layout overriddenBy(Mapping keys, Options options) {
        Map<Identity, Integer> expected = new LinkedHashMap<>(identity);
        for (Identity part : Identity.values()) {
            keys.optional(part.key).integer(0, 0xFFFF).ifPresent(value -> expected.put(part, value));
        }
        Node path = keys.optional("parameterPath");
        Node safeWhen = keys.optional("idleSafeWhen");
        List<DeviceMap.Check> checks = Condition.read(safeWhen, Map.of()).stream()
                .map(given -> given.withTexts(text -> Keys.fill(text, options)))
                .map(condition -> new DeviceMap.Check(condition, true))
                .toList();
        return new Layout(
                keys.optional("connection").choice(Kind.class).orElse(connection),
                keys.optional("allocation").choice(Session.Allocation.class).orElse(allocation),
                keys.optional("inhibitTime")
                        .duration(Duration.ZERO, Duration.ofMinutes(1))
                        .orElse(inhibitTime),
                keys.optional("idle").bool().orElse(idle),
                safeWhen.isPresent() || keys.optional("idle").isPresent() ? checks : idleSafeWhen,
                expected,
                input.overriddenBy(keys, options),
                output.overriddenBy(keys, options),
                keys.optional("inputAssembly").integer(1, CipPath.MAX_ID).orElse(inputAssembly),
                path.isPresent() ? ParameterPath.read(path).orElse(null) : parameterPath);
    }

    Layout withSizes(int inputBytes, int outputBytes) {
        return new Layout(
                connection,
                allocation,
                inhibitTime,
                idle,
                idleSafeWhen,
                identity,
                input.withSize(inputBytes),
                output.withSize(outputBytes),
                inputAssembly,
                parameterPath);
    }

    /** False for a device that is reached by explicit messages alone. */
    boolean hasIo() {
        return input.size() > 0 || output.size() > 0;
    }
}
