package takt.drivers.profibus;

import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import takt.drivers.profile.Condition;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Location;
import takt.runtime.file.Mapping;
import takt.runtime.file.Problems;
import takt.runtime.file.Text;
import takt.runtime.plant.Value;
import takt.runtime.plant.ValueType;

/** Finds the mistakes that show only when a device's tags, commands and keys are seen together. */
final class PlanChecks {
    private final DevicePlan plan;
    private final DeviceMap map;
    private final Mapping keys;
    private final Problems problems;
    private final Map<String, ValueType> typeOfTag = new LinkedHashMap<>();
    private final Map<Integer, String> ownerOfBit = new HashMap<>();

    private PlanChecks(DevicePlan plan, Mapping keys) {
        this.plan = plan;
        this.keys = keys;
        map = plan.map();
        problems = keys.problems();
        for (DeviceMap.Point point : map.points()) {
            // Hidden tags come last. The runtime finds the other pairs.
            if (typeOfTag.put(point.name(), point.codec().type()) != null && point.hidden()) {
                problems.error(point.location(), Text.quoted(point.name()) + " names two things", "Rename one.");
            }
        }
    }

    /** Returns the plan with each command's rivals and the clock's commands filled in. */
    static DevicePlan check(DevicePlan plan, Mapping keys) {
        PlanChecks checks = new PlanChecks(plan, keys);
        checks.map.points().forEach(checks::checkTag);
        DeviceMap resolved = new DeviceMap(
                checks.map.points(),
                checks.map.actions().stream().map(checks::checkCommand).toList());
        checks.checkDevice();
        return plan.completed(resolved, plan.traits().clockSync() ? checks.findClock() : null);
    }

    private void checkDevice() {
        if (map.points().stream().allMatch(DeviceMap.Point::hidden)) {
            keys.error("it has no tags", "Add 'profile', or 'tags' with at least one tag.");
        }
        if (plan.traits().syncOutputs() && !map.pulses().isEmpty()) {
            keys.optional("syncOutputs")
                    .error("SYNC could hold back the pulse of a command", "Remove this key, or the pulses.");
        }
        Blocks blocks = plan.blocks();
        if (blocks != null) {
            checkFits("blocks", Area.INPUTS, blocks.needs(Area.INPUTS), keys.location());
            checkFits("blocks", blocks.assignment(), blocks.needs(blocks.assignment()), keys.location());
        }
        try {
            if (plan.setup().configuration() != null) {
                plan.fit(plan.setup().configuration());
            }
        } catch (BadValueException e) {
            keys.error(String.valueOf(e.getMessage()), "");
        }
    }

    private void checkTag(DeviceMap.Point point) {
        checkFits(point.name(), point.area(), point.place().end(point.codec()), point.location());
        if (point.place().isInBlock() && plan.blocks() == null) {
            problems.error(point.location(), point.name() + ": this device has no 'blocks'", "Use 'inputByte'.");
        }
        if (point.tag().isOutput()) {
            BitSet.valueOf(point.codec().mask()).stream()
                    .forEach(bit -> claimBit(point.name(), point.place().offset() * 8 + bit, point.location()));
            if (plan.traits().clears() && point.tag().spec().safe() != null && !Levels.isSafeAtZero(point)) {
                problems.error(
                        point.location(),
                        point.name() + ": Clear would send zeros in place of its safe value",
                        "Remove 'clear: true' from the device.");
            }
        }
        for (Condition condition : point.validWhen()) {
            condition.check(typeOfTag, problems);
            int index = map.indexOf(condition.tag());
            if (index >= 0 && Values.isGuarded(map.points().get(index))) {
                problems.error(
                        condition.location(),
                        condition.tag() + " depends on other values itself",
                        "In 'validWhen', name a tag that has neither 'validWhen' nor 'dataPoint'.");
            }
        }
    }

    private DeviceMap.Action checkCommand(DeviceMap.Action action) {
        String name = action.spec().name();
        Location location = action.command().location();
        DeviceMap.Pulse pulse = action.pulse();
        DeviceMap.Write write = action.write();
        if (pulse != null) {
            checkFits(name, Area.OUTPUTS, pulse.bit() / 8 + 1, location);
            claimBit(name, pulse.bit(), location);
        } else if (write != null) {
            checkFits(name, write.place().area(), write.place().end(write.codec()), location);
        }
        action.requires().forEach(condition -> condition.check(typeOfTag, problems));
        List<String> commands =
                map.actions().stream().map(other -> other.spec().name()).toList();
        return new DeviceMap.Action(
                action.command().resolve(commands, List.copyOf(typeOfTag.keySet()), problems),
                pulse,
                write,
                action.requires());
    }

    private DevicePlan.@Nullable ClockActions findClock() {
        Layout.ClockCommands names = plan.layout().clock();
        DeviceMap.Action set = names == null ? null : action(names.set());
        DeviceMap.Action round = names == null ? null : action(names.round());
        DeviceMap.Write write = set == null ? null : set.write();
        DeviceMap.Pulse pulse = round == null ? null : round.pulse();
        if (set == null || write == null || pulse == null || !takesTime(write)) {
            keys.optional("clockSync")
                    .error(
                            "this needs 'clockCommands', naming a write of a datetime argument and a pulse",
                            "Add that key, or remove this one.");
            return null;
        }
        return new DevicePlan.ClockActions(set, pulse);
    }

    private static boolean takesTime(DeviceMap.Write write) {
        try {
            write.codec().encode(Value.of("2025-03-31T14:05:00"));
            return write.constant() == null && write.codec().type().kind() == ValueType.Kind.STRING;
        } catch (BadValueException e) {
            return false;
        }
    }

    private DeviceMap.@Nullable Action action(String name) {
        return map.actions().stream()
                .filter(action -> action.spec().name().equals(name))
                .findFirst()
                .orElse(null);
    }

    private void checkFits(String name, Area area, int end, Location location) {
        int declared =
                switch (area.kind()) {
                    case INPUTS -> plan.layout().sizes().input();
                    case OUTPUTS -> plan.layout().sizes().output();
                    case DIAGNOSIS -> Diagnosis.MAX_SIZE;
                    case DATA_SET -> plan.layout().dataSet(area).size();
                };
        int longest = area.isDataSet() ? Transfer.MAX_SIZE : Sizes.MAX;
        int size = declared == Sizes.UNKNOWN ? longest : declared;
        if (end > size) {
            problems.error(
                    location,
                    name + ": it needs " + end + " bytes of the " + area + ", and there are " + size,
                    "Correct its address or its type.");
        }
    }

    private void claimBit(String name, int bit, Location location) {
        String owner = ownerOfBit.putIfAbsent(bit, name);
        if (owner != null) {
            problems.error(location, name + ": it overlaps " + owner + " in the outputs", "Give each its own bits.");
        }
    }
}
