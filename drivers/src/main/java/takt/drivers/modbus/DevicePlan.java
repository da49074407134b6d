package takt.drivers.modbus;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import takt.drivers.profile.Condition;
import takt.drivers.profile.Options;
import takt.drivers.profile.Order;
import takt.drivers.profile.ProfileLibrary;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;
import takt.runtime.file.Problems;
import takt.runtime.plant.DeviceSpec;

/**
 * A checked device. Immutable.
 *
 * @param addressOffset what is added to each address of its map on the way to the wire
 */
record DevicePlan(
        String profile,
        String description,
        int address,
        int addressOffset,
        Limits limits,
        BusSettings.Periods periods,
        DeviceMap map,
        Dependencies dependencies) {
    /** A profile, with one choice of options. */
    record Profile(String name, String description, Options options, Order order, Limits limits, DeviceMap map) {
        static Profile compile(ProfileLibrary.Use use) {
            Order order = use.order().apply(Order.BIG_ENDIAN);
            int offset = use.keys()
                    .optional("addressOffset")
                    .integer(-500_000, 65_535)
                    .orElse(0);
            return new Profile(
                    use.name(),
                    use.description(),
                    use.options(),
                    order,
                    Limits.STANDARD.overriddenBy(use.keys()),
                    MapReader.read(use.keys(), use.options(), order, offset));
        }
    }

    /** The address is -1 if it could not be read. */
    static DevicePlan read(Mapping keys, BusSettings bus, ProfileLibrary<Profile> library, Path directory) {
        int address = keys.required("address", "1")
                .integer(bus.firstAddress(), bus.lastAddress())
                .orElse(-1);
        Problems problems = keys.problems();
        int errorsBefore = problems.errorCount();
        Order.Keys order = Order.Keys.read(keys);
        Profile profile = library.load(keys, order, directory)
                .orElseGet(() -> new Profile(
                        "", "", Options.NONE, order.over(Order.BIG_ENDIAN), Limits.STANDARD, DeviceMap.EMPTY));
        Limits limits = profile.limits.overriddenBy(keys);
        DeviceMap map = profile.map.plus(MapReader.read(keys, profile.options, profile.order, 0));
        MapChecks.check(map, limits, problems);
        Node offset = keys.optional("addressOffset");
        int addressOffset = offset.integer(-65_535, 65_535).orElse(0);
        Dependencies dependencies = Dependencies.NONE;
        // A name that is missing because of an earlier error is not a second mistake.
        if (problems.errorCount() == errorsBefore) {
            if (map.points().stream().allMatch(DeviceMap.Point::hidden)) {
                keys.error(
                        "it has no tags, so nothing can show that it answers",
                        "Add 'profile', or 'tags' with at least one tag.");
            }
            if (!map.extents().allMatch(extent -> extent.shifted(addressOffset).exists())) {
                offset.error("it moves addresses out of 0-65535", "Give the difference alone, such as -1.");
            }
            map = resolveCommands(map, problems);
            dependencies = Dependencies.resolve(map, problems);
        }
        return new DevicePlan(
                profile.name,
                profile.description,
                address,
                addressOffset,
                limits,
                bus.periods().overriddenBy(keys),
                map,
                dependencies);
    }

    private static DeviceMap resolveCommands(DeviceMap map, Problems problems) {
        List<String> tags = map.points().stream().map(DeviceMap.Point::name).toList();
        List<String> commands = map.actions().stream()
                .map(action -> action.command().spec().name())
                .toList();
        Map<String, Links> linksOfTag = new HashMap<>();
        map.points().forEach(point -> linksOfTag.put(point.name(), point.links()));
        List<DeviceMap.Action> actions = map.actions().stream()
                .map(action -> new DeviceMap.Action(
                        action.command().resolve(commands, tags, problems),
                        action.steps(),
                        withGuards(action.requires(), linksOfTag)))
                .toList();
        return new DeviceMap(map.points(), actions, map.lists(), map.identity(), map.unlock());
    }

    /** A command tests a tag's bare registers, so it has to require all that makes them mean something. */
    private static List<Condition> withGuards(List<Condition> requires, Map<String, Links> linksOfTag) {
        Set<Condition> all = new LinkedHashSet<>();
        Queue<Condition> waiting = new ArrayDeque<>(requires);
        while (!waiting.isEmpty()) {
            Condition condition = waiting.remove();
            Links links = linksOfTag.get(condition.tag());
            if (all.add(condition) && links != null) {
                waiting.addAll(links.presentWhen());
                waiting.addAll(links.validWhen());
            }
        }
        return List.copyOf(all);
    }

    DeviceSpec spec(Duration staleAfter) {
        return new DeviceSpec(
                profile,
                description,
                map.points().stream()
                        .filter(point -> !point.hidden())
                        .map(point -> point.tag().spec())
                        .toList(),
                map.actions().stream().map(action -> action.command().spec()).toList(),
                map.lists().stream().map(DeviceMap.RecordList::name).toList(),
                staleAfter);
    }
}
