package takt.drivers.devicenet;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import takt.runtime.file.Location;
import takt.runtime.file.Names;
import takt.runtime.file.Problems;
import takt.runtime.file.Text;
import takt.runtime.plant.ValueType;

/** Finds the mistakes that show only when a device's tags, commands and layout are seen together. */
final class MapChecks {
    private final DeviceMap map;
    private final Layout layout;
    private final Problems problems;
    private final List<String> tags;
    private final Set<String> declared;
    private final Map<String, ValueType> typeOfTag = new HashMap<>();
    private final Map<Integer, String> outputOfBit = new HashMap<>();

    private MapChecks(DeviceMap map, Set<String> declared, Layout layout, Problems problems) {
        this.map = map;
        this.declared = declared;
        this.layout = layout;
        this.problems = problems;
        tags = map.points().stream().map(DeviceMap.Point::name).toList();
        map.points().forEach(point -> typeOfTag.put(point.name(), point.codec().type()));
    }

    /**
     * Returns the map with each command's rivals filled in.
     *
     * @param declared the names of its tags, and of those that its options or its layout leave out
     */
    static DeviceMap check(DeviceMap map, Set<String> declared, Layout layout, Location device, Problems problems) {
        MapChecks checks = new MapChecks(map, declared, layout, problems);
        map.points().forEach(checks::checkTag);
        checks.checkOutputParameters(device);
        layout.idleSafeWhen().forEach(checks::checkCondition);
        List<String> commands = map.actions().stream()
                .map(action -> action.command().spec().name())
                .toList();
        return new DeviceMap(
                map.points(),
                map.actions().stream()
                        .map(action -> checks.checkCommand(action, commands))
                        .toList());
    }

    private void checkTag(DeviceMap.Point point) {
        int size = point.codec().size();
        if (point.place() instanceof Place.Input input) {
            checkFits(point.name(), input.offset() + size, layout.input(), point.location());
        } else if (point.place() instanceof Place.Output output) {
            checkFits(point.name(), output.offset() + size, layout.output(), point.location());
            BitSet.valueOf(point.codec().mask()).stream().forEach(bit -> {
                checkFree(point.name(), output.offset() * Byte.SIZE + bit, point.location());
                outputOfBit.put(output.offset() * Byte.SIZE + bit, point.name());
            });
        }
        String follows = point.follows();
        if (follows != null && isTag(follows, point.location())) {
            DeviceMap.Point leader = map.points().get(map.indexOf(follows));
            ValueType own = point.codec().type();
            ValueType other = leader.codec().type();
            if (!(leader.place() instanceof Place.Input)
                    || other.kind() != own.kind()
                    || !other.values().equals(own.values())) {
                problems.error(
                        point.location(),
                        point.name() + ": it cannot follow " + follows,
                        "Name a tag of the same type in the input data.");
            }
        }
    }

    private void checkOutputParameters(Location device) {
        layout.output().parameters().forEach((word, parameter) -> {
            if (layout.output().has(word) && !outputOfBit.containsKey(Direction.offset(word) * Byte.SIZE)) {
                problems.error(
                        device,
                        "output word " + word + " has no tag, so every poll would write 0 to parameter " + parameter,
                        "Add a tag such as { parameter: " + parameter + ", output: true, initial: 0 }.");
            }
        });
    }

    private DeviceMap.Action checkCommand(DeviceMap.Action action, List<String> commands) {
        String name = action.command().spec().name();
        DeviceMap.Pulse pulse = action.pulse();
        if (pulse != null) {
            checkFits(
                    name,
                    pulse.bit() / Byte.SIZE + 1,
                    layout.output(),
                    action.command().location());
            checkFree(name, pulse.bit(), action.command().location());
            pulse.confirm().forEach(this::checkCondition);
        }
        action.requires().forEach(this::checkCondition);
        return new DeviceMap.Action(
                action.command().resolve(commands, tags, problems), pulse, action.steps(), action.requires());
    }

    private void checkCondition(DeviceMap.Check check) {
        String tag = check.condition().tag();
        boolean leftOut = declared.contains(tag) && !typeOfTag.containsKey(tag);
        if (!(check.ifKnown() && leftOut)) {
            check.condition().check(typeOfTag, problems);
        }
    }

    private boolean isTag(String name, Location location) {
        if (!tags.contains(name)) {
            problems.error(location, Text.quoted(name) + " is not a tag of this device", Names.suggest(name, tags));
        }
        return tags.contains(name);
    }

    private void checkFits(String name, int end, Direction direction, Location location) {
        if (end > direction.size()) {
            problems.error(
                    location,
                    name + ": it needs " + end + " " + direction.name() + " bytes, and the device has "
                            + direction.size(),
                    "Correct its address, its type or '" + direction.name() + "Size'.");
        }
    }

    private void checkFree(String name, int bit, Location location) {
        String owner = outputOfBit.get(bit);
        if (owner != null) {
            problems.error(location, name + ": it overlaps the output " + owner, "Give each its own bytes or bits.");
        }
    }
}
