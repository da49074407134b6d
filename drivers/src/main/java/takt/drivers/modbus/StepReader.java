package takt.drivers.modbus;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import takt.drivers.profile.StepSyntax;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;
import takt.runtime.plant.CommandSpec;
import takt.runtime.plant.Value;

/** Reads the writes of commands and setters. */
record StepReader(SlotReader slots) {
    private static final int MAX_STEPS = 32;

    /** A command's one write, or its {@code steps}. Adds the arguments that they take. */
    List<DeviceMap.Step> readCommand(Mapping keys, List<CommandSpec.Argument> arguments) {
        Node listed = keys.optional("steps");
        List<Mapping> stepKeys = listed.isPresent()
                ? listed.list().stream()
                        .flatMap(step -> step.mapping().stream())
                        .toList()
                : List.of(keys);
        if (listed.isList() ? listed.list().isEmpty() || stepKeys.size() > MAX_STEPS : stepKeys.isEmpty()) {
            listed.error(
                    "a command has 1 to " + MAX_STEPS + " steps", "Write them as [{ holding: 0, value: 1 }, ...].");
        }
        List<DeviceMap.Step> steps = new ArrayList<>();
        for (Mapping step : stepKeys) {
            if (!steps.isEmpty() && steps.get(steps.size() - 1).answer() == Query.Answer.NONE) {
                step.error("nothing can follow a write that gets no reply", "Make this a command of its own.");
            }
            slots.read(step, SlotReader.WRITABLE)
                    .ifPresent(slot -> steps.add(readStep(step, slots.inRecord(slot, step), arguments)));
        }
        return List.copyOf(steps);
    }

    Optional<DeviceMap.Step> readUnlock(Mapping keys) {
        return slots.read(keys, SlotReader.WRITABLE).map(slot -> {
            if (slot.codec().isPartial()) {
                keys.error("the key has to fill its registers", "Remove 'bit' or 'bits'.");
            }
            Value key = StepSyntax.constant(keys.required("value", "0x5AA5"), slot.codec())
                    .orElse(null);
            return new DeviceMap.Step(slot, key, -1, null, Query.Answer.USUAL);
        });
    }

    /**
     * @param own the tag's own registers
     * @param whole the same within its record
     */
    DeviceMap.Step readSetter(Node setter, Extent own, Slot whole) {
        Mapping keys = setter.isMapping() ? setter.mapping().orElseThrow() : null;
        Table table = own.table().holdsBits() ? Table.COIL : Table.HOLDING;
        Extent same = new Extent(table, whole.extent().address(), whole.extent().count());
        if (keys == null) {
            return new DeviceMap.Step(new Slot(same, whole.codec()), null, 0, whole.extent(), Query.Answer.USUAL);
        }
        Extent written = slots.readAddress(keys.optional(table.key), table)
                .map(start -> same.shifted(start.address() - own.address()))
                .orElse(same);
        SlotReader.checkEnd(keys, written);
        return step(keys, new Slot(written, whole.codec()), null, 0, whole.extent());
    }

    private DeviceMap.Step readStep(Mapping keys, Slot slot, List<CommandSpec.Argument> arguments) {
        Value constant = StepSyntax.read(keys, slot.codec(), arguments).orElse(null);
        return step(keys, slot, constant, arguments.size() - 1, slot.extent());
    }

    private DeviceMap.Step step(Mapping keys, Slot slot, @Nullable Value constant, int argument, Extent usualOthers) {
        Node others = keys.optional("othersFrom");
        Extent othersFrom = null;
        if (!others.text().equals(Optional.of("none"))) {
            othersFrom = slots.readAddress(others, usualOthers.table())
                    .map(start -> new Extent(start.table(), start.address(), usualOthers.count()))
                    .orElse(usualOthers);
            SlotReader.checkEnd(keys, othersFrom);
        }
        Query.Answer answer = keys.optional("reply").choice(Query.Answer.class).orElse(Query.Answer.USUAL);
        return new DeviceMap.Step(slot, constant, argument, othersFrom, answer);
    }
}
