package takt.drivers.canopen;

import static takt.drivers.canopen.SlotSyntax.INDEX;
import static takt.drivers.canopen.SlotSyntax.MAILBOX;
import static takt.drivers.canopen.SlotSyntax.RPDO;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import takt.drivers.profile.CommandSyntax;
import takt.drivers.profile.Condition;
import takt.drivers.profile.Options;
import takt.drivers.profile.Order;
import takt.drivers.profile.StepSyntax;
import takt.drivers.profile.TagSyntax;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;
import takt.runtime.plant.CommandSpec;
import takt.runtime.plant.Identifiers;
import takt.runtime.plant.Value;
import takt.runtime.plant.ValueType;

/** Reads the sections that describe a node, of a profile or of a device alike. */
final class MapReader {
    private static final int MAX_STEPS = 32;
    private static final Duration USUAL_CONFIRM = Duration.ofSeconds(5);

    private final Options options;
    private final SlotSyntax slots;
    private final Criteria.Scope known = new Criteria.Scope(new LinkedHashMap<>(), new LinkedHashMap<>());
    private final List<DeviceMap.Point> points;
    private final List<DeviceMap.Action> actions;
    private final List<DeviceMap.RecordList> lists;
    private final List<DeviceMap.Setting> startup;
    private final Map<Integer, DeviceMap.TpdoPlan> tpdos;
    private final Map<Integer, DeviceMap.RpdoPlan> rpdos;
    private final @Nullable MailboxPlan mailbox;

    private MapReader(Mapping keys, Options options, Order order, DeviceMap base) {
        this.options = options;
        mailbox = keys.optional(MAILBOX)
                .mapping()
                .map(own -> MailboxPlan.read(own, base.mailbox()))
                .orElse(base.mailbox());
        slots = new SlotSyntax(order, mailbox != null);
        points = new ArrayList<>(base.points());
        actions = new ArrayList<>(base.actions());
        lists = new ArrayList<>(base.lists());
        startup = new ArrayList<>(base.startup());
        tpdos = new HashMap<>(base.tpdos());
        rpdos = new HashMap<>(base.rpdos());
        known.conditions().putAll(base.conditions());
        Condition.readNamed(keys.optional("conditions"), known.conditions());
        points.forEach(
                point -> known.tags().put(point.name(), point.tag().spec().type()));
    }

    /** Adds what the keys describe to the base. */
    static DeviceMap read(Mapping keys, Options options, Order order, DeviceMap base) {
        MapReader reader = new MapReader(keys, options, order, base);
        reader.each(keys.optional("tags"), reader::readTag);
        int setters = reader.actions.size() - base.actions().size();
        reader.each(keys.optional("commands"), reader::readCommand);
        // Tags are read first because commands name them, but the commands are listed before the setters.
        Collections.rotate(reader.actions.subList(base.actions().size(), reader.actions.size()), -setters);
        reader.each(keys.optional("lists"), reader::readList);
        reader.eachPdo(keys.optional("tpdos"), reader::readTpdo);
        reader.eachPdo(keys.optional("rpdos"), reader::readRpdo);
        keys.optional("startup").list().forEach(item -> item.mapping().ifPresent(reader::readSetting));
        return new DeviceMap(
                List.copyOf(reader.points),
                List.copyOf(reader.actions),
                List.copyOf(reader.lists),
                List.copyOf(reader.startup),
                Map.copyOf(reader.tpdos),
                Map.copyOf(reader.rpdos),
                Map.copyOf(reader.known.conditions()),
                reader.mailbox);
    }

    private void each(Node section, BiConsumer<String, Options.Variant> reader) {
        for (Node entry : section.entries()) {
            if (Identifiers.checkPath(entry)) {
                options.select(entry).ifPresent(variant -> reader.accept(entry.name(), variant));
            }
        }
    }

    private void eachPdo(Node section, BiConsumer<Integer, Mapping> reader) {
        for (Node entry : section.entries()) {
            if (entry.name().matches("[1-" + SlotSyntax.PDO_COUNT + "]")) {
                options.select(entry)
                        .filter(variant -> variant.unmet() == null)
                        .ifPresent(variant -> reader.accept(Integer.valueOf(entry.name()), variant.keys()));
            } else {
                entry.error("there is no such PDO", "Give a number from 1 to " + SlotSyntax.PDO_COUNT + ".");
            }
        }
    }

    private void readTag(String name, Options.Variant variant) {
        Mapping keys = variant.keys();
        if (variant.unmet() != null) {
            return;
        }
        Conversion conversion = SlotSyntax.hasAddress(keys) ? null : Conversion.read(keys, null, known);
        Slot slot = null;
        if (conversion == null) {
            slot = slots.read(keys, SlotSyntax.ANY).orElse(null);
            if (slot == null) {
                return;
            }
            conversion = Conversion.read(keys, slot.codec().type(), known);
        }
        ValueType type = conversion != null
                ? conversion.type()
                : Objects.requireNonNull(slot).codec().type();
        TagSyntax.Declared tag = TagSyntax.read(name, keys, type);
        Slot target = tag.isOutput() || tag.setter().isPresent() ? readTarget(keys, slot, tag.isOutput()) : null;
        if (target != null && conversion != null && (tag.isOutput() || !conversion.isReversible())) {
            keys.error("this converted value cannot be written", "Use a setter, with a 'table' in each case.");
        }
        Criteria presentWhen = Criteria.read(keys.optional("presentWhen"), known);
        DeviceMap.Point point = new DeviceMap.Point(
                tag,
                slot,
                target,
                conversion,
                presentWhen,
                presentWhen.and(Criteria.read(keys.optional("validWhen"), known)),
                keys.location());
        points.add(point);
        known.tags().put(name, type);
        tag.setter()
                .ifPresent(setter -> actions.add(new DeviceMap.Action(
                        setter,
                        List.of(new DeviceMap.GuardedStep(new DeviceMap.Assign(point), Criteria.NONE)),
                        point.validWhen(),
                        Criteria.NONE,
                        USUAL_CONFIRM)));
    }

    private @Nullable Slot readTarget(Mapping keys, @Nullable Slot slot, boolean output) {
        Node write = keys.optional("write");
        if (slot == null) {
            keys.error("a tag with no address cannot be written", "Give it one, such as 'index: 0x2000'.");
            return null;
        }
        if (write.isMapping()) {
            Slot target = slots.read(write.mapping().orElseThrow(), output ? List.of(INDEX, RPDO) : List.of(INDEX))
                    .orElse(null);
            if (target != null
                    && !holdsTheSame(target.codec().type(), slot.codec().type())) {
                write.error(
                        "this is not of the tag's type", "Give both the same kind of value, and the same 'values'.");
            }
            return target;
        }
        if (write.isPresent() && slot.area() instanceof Area.Memory) {
            return slots.inMailbox(write, slot.codec());
        }
        if (write.isPresent() || !(slot.area() instanceof Area.Entry || (output && slot.area() instanceof Area.Rpdo))) {
            keys.error(
                    "it cannot be written where it is read",
                    "Add 'write: { index: 0x2000 }', or 'write: ADDRESS' for a tag in the mailbox.");
        }
        return slot;
    }

    private static boolean holdsTheSame(ValueType first, ValueType second) {
        return first.kind() == second.kind() && first.values().equals(second.values());
    }

    private void readCommand(String name, Options.Variant variant) {
        Mapping keys = variant.keys();
        Node listed = keys.optional("steps");
        List<Mapping> stepKeys = listed.isPresent()
                ? listed.list().stream()
                        .flatMap(step -> step.mapping().stream())
                        .toList()
                : List.of(keys);
        if (stepKeys.isEmpty() || stepKeys.size() > MAX_STEPS) {
            listed.error(
                    "a command has 1 to " + MAX_STEPS + " steps", "Write them as [{ index: 0x2000, value: 1 }, ...].");
        }
        List<CommandSpec.Argument> arguments = new ArrayList<>();
        List<DeviceMap.GuardedStep> steps = new ArrayList<>();
        for (Mapping step : stepKeys) {
            // The first step always goes, so that a command is never done without having been sent.
            Criteria onlyIf = steps.isEmpty() || variant.unmet() != null
                    ? Criteria.NONE
                    : Criteria.read(step.optional("if"), known);
            readStep(step, arguments).ifPresent(read -> steps.add(new DeviceMap.GuardedStep(read, onlyIf)));
            if (variant.unmet() != null) {
                step.ignoreOtherKeys();
            }
        }
        CommandSyntax.Declared command = CommandSyntax.read(name, keys, arguments);
        if (variant.unmet() != null) {
            actions.add(new DeviceMap.Action(
                    command.unavailable(name + " is not available with " + variant.unmet()),
                    List.of(),
                    Criteria.NONE,
                    Criteria.NONE,
                    USUAL_CONFIRM));
            return;
        }
        actions.add(new DeviceMap.Action(
                command,
                List.copyOf(steps),
                Criteria.read(keys.optional("requires"), known),
                Criteria.read(keys.optional("confirm"), known),
                keys.optional("confirmWithin")
                        .duration(Duration.ofMillis(10), Duration.ofMinutes(1))
                        .orElse(USUAL_CONFIRM)));
    }

    private Optional<DeviceMap.Step> readStep(Mapping keys, List<CommandSpec.Argument> arguments) {
        Node code = keys.optional("code");
        if (code.isPresent()) {
            slots.needMailbox(code);
            return code.integer(1, CommandCell.MAX_CODE).map(DeviceMap.Code::new);
        }
        // A PDO is sent again with each change of its outputs, and would repeat a command in it.
        return slots.read(keys, List.of(INDEX, MAILBOX)).map(slot -> {
            if (slot.area() instanceof Area.Memory && slot.sharesAByte()) {
                keys.error("a command writes whole bytes of the mailbox", "For single bits, give a tag a setter.");
            }
            Value constant = StepSyntax.read(keys, slot.codec(), arguments).orElse(null);
            return new DeviceMap.Write(slot, constant, arguments.size() - 1);
        });
    }

    private void readSetting(Mapping keys) {
        slots.read(keys, List.of(INDEX)).ifPresent(slot -> {
            if (!slot.whole() || slot.codec().isPartial()) {
                keys.error("a start-up write sets a whole object", "Remove 'byte', 'bit' and 'bits'.");
            }
            StepSyntax.constant(keys.required("value", "1"), slot.codec())
                    .ifPresent(
                            value -> startup.add(new DeviceMap.Setting((Area.Entry) slot.area(), slot.codec(), value)));
        });
    }

    private void readTpdo(int number, Mapping keys) {
        DeviceMap.TpdoPlan usual = tpdos.getOrDefault(number, DeviceMap.TpdoPlan.USUAL);
        tpdos.put(
                number,
                new DeviceMap.TpdoPlan(
                        keys.optional("size").integer(1, SlotSyntax.PDO_BYTES).orElse(usual.size()),
                        keys.optional("refresh")
                                .duration(Duration.ofMillis(10), Duration.ofHours(1))
                                .orElse(usual.refresh()),
                        keys.optional("remoteRequest").bool().orElse(usual.remoteRequest())));
    }

    private void readRpdo(int number, Mapping keys) {
        Node fill = keys.optional("fill");
        if (fill.list().size() > SlotSyntax.PDO_BYTES) {
            fill.error("a PDO has " + SlotSyntax.PDO_BYTES + " bytes at most", "Shorten the list.");
        }
        DeviceMap.RpdoPlan usual = rpdos.getOrDefault(number, DeviceMap.RpdoPlan.USUAL);
        rpdos.put(
                number,
                new DeviceMap.RpdoPlan(
                        fill.isPresent() ? octets(fill, 0, 0xFF) : usual.fill(),
                        usual.requires().and(Criteria.read(keys.optional("requires"), known))));
    }

    private void readList(String name, Options.Variant variant) {
        Mapping keys = variant.keys();
        if (variant.unmet() != null) {
            return;
        }
        Node select = keys.required("select", "[0x10, 0x11]");
        if (mailbox == null || mailbox.freeze() == null) {
            keys.error("a list needs a mailbox with 'freeze'", "Describe it, or read the values as tags.");
            keys.ignoreOtherKeys();
            return;
        }
        Criteria.Scope scope = new Criteria.Scope(new LinkedHashMap<>(known.tags()), known.conditions());
        List<DeviceMap.Column> columns = new ArrayList<>();
        for (Node entry : keys.required("columns", "{ code: { mailbox: 108 } }").entries()) {
            Identifiers.checkName(entry);
            entry.mapping()
                    .ifPresent(own -> slots.read(own, List.of(MAILBOX)).ifPresent(slot -> {
                        DeviceMap.Column column = new DeviceMap.Column(
                                entry.name(),
                                slot,
                                Conversion.read(own, slot.codec().type(), scope));
                        columns.add(column);
                        scope.tags().put(column.name(), column.type());
                    }));
        }
        Slot newest = keys.optional("newest")
                .mapping()
                .flatMap(own -> slots.read(own, List.of(MAILBOX)))
                .orElse(null);
        lists.add(
                new DeviceMap.RecordList(name, octets(select, 1, CommandCell.MAX_CODE), List.copyOf(columns), newest));
    }

    private static List<Integer> octets(Node list, int least, int most) {
        return list.list().stream()
                .flatMap(item -> item.integer(least, most).stream())
                .toList();
    }
}
