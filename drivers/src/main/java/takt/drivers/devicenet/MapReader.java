package takt.drivers.devicenet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import takt.drivers.profile.Codec;
import takt.drivers.profile.CommandSyntax;
import takt.drivers.profile.Condition;
import takt.drivers.profile.Options;
import takt.drivers.profile.Order;
import takt.drivers.profile.StepSyntax;
import takt.drivers.profile.TagSyntax;
import takt.drivers.profile.ValueSyntax;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;
import takt.runtime.plant.CommandSpec;
import takt.runtime.plant.Identifiers;
import takt.runtime.plant.Value;

/** Reads {@code tags} and {@code commands}, of a profile or of a device alike. */
final class MapReader {
    private static final String INPUT = "inputByte";
    private static final String OUTPUT = "outputByte";
    private static final String CLASS = "class";
    private static final String PARAMETER = "parameter";
    private static final int MAX_STEPS = 32;
    private static final int MAX_SERVICE = 0x7F;

    private final Options options;
    private final Order order;
    private final Map<String, List<Condition>> named = new HashMap<>();
    private final List<DeviceMap.Point> points = new ArrayList<>();
    private final List<DeviceMap.Action> actions = new ArrayList<>();

    private MapReader(Options options, Order order) {
        this.options = options;
        this.order = order;
    }

    static DeviceMap read(Mapping keys, Options options, Order order) {
        MapReader reader = new MapReader(options, order);
        Condition.readNamed(keys.optional("conditions"), reader.named);
        reader.each(keys.optional("commands"), reader::readCommand);
        reader.each(keys.optional("tags"), reader::readTag);
        return new DeviceMap(List.copyOf(reader.points), List.copyOf(reader.actions));
    }

    private void each(Node section, BiConsumer<String, Options.Variant> reader) {
        for (Node entry : section.entries()) {
            if (Identifiers.checkPath(entry)) {
                options.select(entry).ifPresent(variant -> reader.accept(entry.name(), variant));
            }
        }
    }

    private void readTag(String name, Options.Variant variant) {
        Mapping keys = variant.keys();
        Place place =
                readPlace(keys, List.of(INPUT, OUTPUT, CLASS, PARAMETER), true).orElse(null);
        Codec plain = place == null ? null : readCodec(keys, place).orElse(null);
        if (place == null || plain == null) {
            keys.ignoreOtherKeys();
            return;
        }
        Codec codec = OpenEnum.wrap(plain, keys);
        TagSyntax.Declared tag = TagSyntax.read(name, keys, codec.type());
        Node initial = keys.optional("initial");
        Node follows = keys.optional("follows");
        if (tag.isOutput() != (place instanceof Place.Output) && !(place instanceof Place.Parameter)) {
            keys.error(
                    tag.isOutput() ? "only I/O data can hold a level" : "the device never sends its output data",
                    tag.isOutput() ? "Use '" + OUTPUT + "', or 'setter: true'." : "Add 'output: true'.");
        } else if (!tag.isOutput() && (initial.isPresent() || follows.isPresent())) {
            keys.error("'initial' and 'follows' are for outputs", "Remove them.");
        }
        tag.setter().ifPresent(setter -> {
            checkWritable(keys, place, codec);
            DeviceMap.Step step = new DeviceMap.Step(Request.SET, place, codec, null, 0);
            add(new DeviceMap.Action(setter, null, List.of(step), List.of()), variant);
        });
        DeviceMap.Point point = new DeviceMap.Point(
                tag,
                place,
                codec,
                StepSyntax.constant(initial, codec).orElse(null),
                follows.text().orElse(null),
                keys.location());
        if (variant.unmet() == null) {
            points.add(point);
        }
    }

    private void readCommand(String name, Options.Variant variant) {
        Mapping keys = variant.keys();
        List<CommandSpec.Argument> arguments = new ArrayList<>();
        List<DeviceMap.Step> steps = new ArrayList<>();
        DeviceMap.Pulse pulse = null;
        Node listed = keys.optional("steps");
        if (keys.optional(OUTPUT).isPresent()) {
            pulse = readPulse(keys);
            if (listed.isPresent()) {
                listed.error("a pulse has no steps", "Keep '" + OUTPUT + "' or 'steps'.");
            }
        } else if (!listed.isPresent()) {
            readStep(keys, arguments).ifPresent(steps::add);
        } else if (listed.list().isEmpty() || listed.list().size() > MAX_STEPS) {
            listed.error("a command has 1 to " + MAX_STEPS + " steps", "Write [{ parameter: 1, value: 1 }, ...].");
        } else {
            listed.list()
                    .forEach(step -> step.mapping()
                            .flatMap(own -> readStep(own, arguments))
                            .ifPresent(steps::add));
        }
        List<DeviceMap.Check> requires = new ArrayList<>(readChecks(keys.optional("requires"), false));
        requires.addAll(readChecks(keys.optional("requiresIfKnown"), true));
        add(new DeviceMap.Action(CommandSyntax.read(name, keys, arguments), pulse, steps, requires), variant);
    }

    private void add(DeviceMap.Action action, Options.Variant variant) {
        CommandSyntax.Declared command = action.command();
        String unmet = variant.unmet();
        actions.add(unmet == null ? action : DeviceMap.Action.unavailable(command, "is not available with " + unmet));
    }

    private DeviceMap.Pulse readPulse(Mapping keys) {
        int offset = keys.optional(OUTPUT).integer(0, Direction.MAX_BYTES - 1).orElse(0);
        int bit = keys.required("bit", "0").integer(0, Byte.SIZE - 1).orElse(0);
        return new DeviceMap.Pulse(
                offset * Byte.SIZE + bit,
                keys.required("pulse", "100ms")
                        .duration(Duration.ofMillis(1), Duration.ofSeconds(1))
                        .orElse(Duration.ZERO),
                readChecks(keys.optional("confirm"), false),
                keys.optional("confirmWithin")
                        .duration(Duration.ofMillis(10), Duration.ofMinutes(1))
                        .orElse(Duration.ofSeconds(2)));
    }

    private List<DeviceMap.Check> readChecks(Node node, boolean ifKnown) {
        return Condition.read(node, named).stream()
                .map(given -> given.withTexts(text -> Keys.fill(text, options)))
                .map(condition -> new DeviceMap.Check(condition, ifKnown))
                .toList();
    }

    private Optional<DeviceMap.Step> readStep(Mapping keys, List<CommandSpec.Argument> arguments) {
        int service = keys.optional("service").integer(1, MAX_SERVICE).orElse(Request.SET);
        Node value = keys.optional("value");
        Node argument = keys.optional("argument");
        Place place = readPlace(keys, List.of(CLASS, PARAMETER), service == Request.SET)
                .orElse(null);
        if (place != null && service != Request.SET && !value.isPresent() && !argument.isPresent()) {
            return Optional.of(new DeviceMap.Step(service, place, null, null, -1));
        }
        Codec codec = place == null ? null : readCodec(keys, place).orElse(null);
        if (place == null || codec == null) {
            keys.ignoreOtherKeys();
            return Optional.empty();
        }
        checkWritable(keys, place, codec);
        Value constant = StepSyntax.read(keys, codec, arguments).orElse(null);
        return Optional.of(new DeviceMap.Step(service, place, codec, constant, arguments.size() - 1));
    }

    private static void checkWritable(Mapping keys, Place place, Codec codec) {
        boolean whole = place instanceof Place.Parameter
                || (place instanceof Place.Attribute attribute && attribute.offset() == Place.Attribute.WHOLE);
        if (!whole || codec.isPartial()) {
            keys.error(
                    "a command can write only a whole attribute or parameter",
                    "Give one, without 'byte', 'bit' or 'bits'.");
        }
    }

    private Optional<Codec> readCodec(Mapping keys, Place place) {
        boolean word = place instanceof Place.Parameter;
        Optional<Codec> codec = new ValueSyntax(word ? Direction.WORD_BYTES : 1, order).read(keys);
        if (word && codec.isPresent() && codec.get().size() != Direction.WORD_BYTES) {
            keys.error("a parameter has 16 bits", "Use u16 or i16, or give its class, instance and attribute.");
            return Optional.empty();
        }
        return codec;
    }

    private static Optional<Place> readPlace(Mapping keys, List<String> allowed, boolean needsAttribute) {
        List<String> given =
                allowed.stream().filter(key -> keys.optional(key).isPresent()).toList();
        if (given.size() != 1) {
            keys.error(
                    given.isEmpty() ? "it has no address" : "it has more than one address",
                    "Give one of " + String.join(", ", allowed)
                            + (allowed.contains(OUTPUT) ? "." : ", or " + OUTPUT + " for a pulse."));
            return Optional.empty();
        }
        Node address = keys.optional(given.get(0));
        return switch (given.get(0)) {
            case INPUT -> address.integer(0, Direction.MAX_BYTES - 1).map(Place.Input::new);
            case OUTPUT -> address.integer(0, Direction.MAX_BYTES - 1).map(Place.Output::new);
            case PARAMETER -> address.integer(0, ParameterPath.MAX_PARAMETER).map(Place.Parameter::new);
            default -> {
                int instance =
                        keys.optional("instance").integer(0, CipPath.MAX_ID).orElse(1);
                int attribute = (needsAttribute ? keys.required("attribute", "1") : keys.optional("attribute"))
                        .integer(0, CipPath.MAX_ATTRIBUTE)
                        .orElse(CipPath.NO_ATTRIBUTE);
                int offset =
                        keys.optional("byte").integer(0, Direction.MAX_BYTES).orElse(Place.Attribute.WHOLE);
                yield address.integer(1, CipPath.MAX_ID)
                        .map(classId -> new Place.Attribute(new CipPath(classId, instance, attribute), offset, false));
            }
        };
    }
}
