package takt.drivers.devicenet;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import takt.drivers.profile.Options;
import takt.drivers.profile.Order;
import takt.drivers.profile.ProfileLibrary;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;
import takt.runtime.file.Problems;
import takt.runtime.plant.DeviceSpec;

/**
 * A checked device, with no {@link Place.Parameter} left. Immutable.
 *
 * @param proofs what shows that the parameter path is right
 * @param selectors what shows that the I/O words carry the parameters that the layout says
 */
record DevicePlan(
        String profile,
        String description,
        int address,
        BusSettings.Timing timing,
        Layout layout,
        DeviceMap map,
        List<Proof> proofs,
        List<Selector> selectors) {
    /** The bus thread publishes twice a second. */
    private static final Duration STALE_AFTER = Duration.ofMillis(2500);

    record Proof(int parameter, CipPath path, List<Integer> values) {}

    /** @param tags those in the word */
    record Selector(int parameter, CipPath path, String direction, int word, int expected, List<Integer> tags) {}

    /**
     * A profile, with one choice of options.
     *
     * @param declared the names of its tags under any choice
     */
    record Profile(
            String name,
            String description,
            Options options,
            Order order,
            Layout layout,
            DeviceMap map,
            List<String> declared) {
        static Profile compile(ProfileLibrary.Use use) {
            Order order = use.order().apply(Order.LITTLE_ENDIAN);
            Layout layout = Layout.STANDARD.overriddenBy(use.keys(), use.options());
            for (Node entry : use.keys().optional("variants").list()) {
                Options.Variant variant = use.options().select(entry).orElse(null);
                if (variant != null && variant.unmet() == null) {
                    layout = layout.overriddenBy(variant.keys(), use.options());
                }
            }
            return new Profile(
                    use.name(),
                    use.description(),
                    use.options(),
                    order,
                    layout,
                    MapReader.read(use.keys(), use.options(), order),
                    tagNames(use.keys()));
        }
    }

    /** The address is -1 if it could not be read. */
    static DevicePlan read(Mapping keys, BusSettings bus, ProfileLibrary<Profile> library, Path directory) {
        int address = keys.required("address", "3").integer(0, Ids.MAX_ADDRESS).orElse(-1);
        Problems problems = keys.problems();
        int errorsBefore = problems.errorCount();
        Order.Keys order = Order.Keys.read(keys);
        Profile profile = library.load(keys, order, directory)
                .orElseGet(() -> new Profile(
                        "",
                        "",
                        Options.NONE,
                        order.over(Order.LITTLE_ENDIAN),
                        Layout.STANDARD,
                        DeviceMap.EMPTY,
                        List.of()));
        BusSettings.Timing timing = bus.timing().overriddenBy(keys);
        Layout layout = profile.layout.overriddenBy(keys, profile.options);
        DeviceMap own = MapReader.read(keys, profile.options, profile.order);
        Placement placement = new Placement(layout, problems);
        DeviceMap map = placement.apply(profile.map, true).plus(placement.apply(own, false));
        layout = sized(layout, map);
        // A name that is missing because of an earlier error is not a second mistake.
        if (problems.errorCount() == errorsBefore) {
            checkKeys(keys, layout, timing, map);
            Set<String> declared = new HashSet<>(profile.declared);
            declared.addAll(tagNames(keys));
            map = MapChecks.check(map, declared, layout, keys.location(), problems);
        }
        return new DevicePlan(
                profile.name,
                profile.description,
                address,
                timing,
                layout,
                map,
                proofs(layout, placement, keys),
                selectors(layout, map, placement, keys));
    }

    DeviceSpec spec() {
        return new DeviceSpec(
                profile,
                description,
                map.points().stream().map(point -> point.tag().spec()).toList(),
                map.actions().stream().map(action -> action.command().spec()).toList(),
                List.of(),
                STALE_AFTER);
    }

    /** The narrowest format that holds all of its paths. */
    BodyFormat wantedFormat() {
        boolean wide = Stream.concat(
                        map.points().stream().map(DeviceMap.Point::place),
                        map.actions().stream()
                                .flatMap(action -> action.steps().stream())
                                .map(DeviceMap.Step::place))
                .anyMatch(place -> place instanceof Place.Attribute attribute
                        && attribute.path().isWide());
        return wide ? BodyFormat.BITS_16_16 : BodyFormat.BITS_8_8;
    }

    private static List<String> tagNames(Mapping keys) {
        return keys.optional("tags").entries().stream().map(Node::name).toList();
    }

    /** A size that no key gives is the least that holds the tags and pulses. */
    private static Layout sized(Layout layout, DeviceMap map) {
        int in = 0;
        int out = 0;
        for (DeviceMap.Point point : map.points()) {
            if (point.place() instanceof Place.Input input) {
                in = Math.max(in, input.offset() + point.codec().size());
            } else if (point.place() instanceof Place.Output output) {
                out = Math.max(out, output.offset() + point.codec().size());
            }
        }
        for (DeviceMap.Action action : map.actions()) {
            out = Math.max(out, action.pulse() == null ? 0 : action.pulse().bit() / Byte.SIZE + 1);
        }
        return layout.withSizes(sizeOr(layout.input(), in), sizeOr(layout.output(), out));
    }

    private static int sizeOr(Direction direction, int needed) {
        return direction.size() == Direction.UNKNOWN ? Math.min(needed, Direction.MAX_BYTES) : direction.size();
    }

    private static void checkKeys(Mapping keys, Layout layout, BusSettings.Timing timing, DeviceMap map) {
        if (map.points().isEmpty()) {
            keys.error("it has no tags", "Add 'profile', or 'tags' with at least one tag.");
        }
        if (layout.inhibitTime().compareTo(timing.packetRate()) > 0) {
            keys.error("'inhibitTime' is longer than 'packetRate'", "Shorten the one, or lengthen the other.");
        }
        for (Direction direction : List.of(layout.input(), layout.output())) {
            for (Node entry : keys.optional(direction.name() + "Parameters").entries()) {
                if (!direction.has(Keys.number(entry, 1, Direction.MAX_BYTES).orElse(1))) {
                    entry.error(
                            "this word is beyond the device's " + direction.size() + " " + direction.name() + " bytes",
                            "Give the device more words, or remove it.");
                }
            }
        }
    }

    private static List<Proof> proofs(Layout layout, Placement placement, Mapping keys) {
        List<Proof> proofs = new ArrayList<>();
        if (layout.parameterPath() != null) {
            layout.parameterPath().proof().forEach((parameter, values) -> {
                Place.Attribute place = placement.explicit(parameter, keys.location());
                if (place != null) {
                    proofs.add(new Proof(parameter, place.path(), values));
                }
            });
        }
        return proofs;
    }

    private static List<Selector> selectors(Layout layout, DeviceMap map, Placement placement, Mapping keys) {
        List<Selector> selectors = new ArrayList<>();
        Set<Integer> selected = new HashSet<>();
        for (Direction direction : List.of(layout.input(), layout.output())) {
            direction.selectors().forEach((word, selector) -> {
                Integer expected = direction.parameters().get(word);
                Place.Attribute place = placement.explicit(selector, keys.location());
                if (expected == null || place == null || !direction.has(word)) {
                    return;
                }
                boolean input = direction.equals(layout.input());
                List<Integer> tags = IntStream.range(0, map.points().size())
                        .filter(index -> reaches(map.points().get(index), input, word))
                        .boxed()
                        .toList();
                // A tag has one mark for a wrong word, which the check of its other word would clear.
                tags.stream()
                        .filter(index -> !selected.add(index))
                        .map(map.points()::get)
                        .forEach(point -> keys.problems()
                                .error(
                                        point.location(),
                                        point.name() + ": it spans words whose content can be chosen",
                                        "Give each word a tag of its own."));
                selectors.add(new Selector(selector, place.path(), direction.name(), word, expected, tags));
            });
        }
        return selectors;
    }

    /** Whether any of its bytes lies in this word of the inputs, or else of the outputs. */
    private static boolean reaches(DeviceMap.Point point, boolean input, int word) {
        int start;
        if (input && point.place() instanceof Place.Input place) {
            start = place.offset();
        } else if (!input && point.place() instanceof Place.Output place) {
            start = place.offset();
        } else {
            return false;
        }
        return start < Direction.offset(word + 1) && start + point.codec().size() > Direction.offset(word);
    }
}
