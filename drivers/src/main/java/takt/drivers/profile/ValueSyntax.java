package takt.drivers.profile;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;
import takt.runtime.file.Scalars;
import takt.runtime.file.Text;
import takt.runtime.plant.Value;
import takt.runtime.plant.ValueType;

/**
 * Reads the keys that say how a value is laid out and what it means, for any protocol.
 *
 * @param cellSize the bytes behind one address, 1 or 2. A value fills whole cells, and by default is one unsigned cell.
 */
public record ValueSyntax(int cellSize, Order order) {
    private static final int MAX_STRING_LENGTH = 250;
    private static final Pattern BIT_RANGE = Pattern.compile("(\\d{1,2}) *(?:-|\\.\\.) *(\\d{1,2})");

    /** For an address that holds a single bit, given as a byte of 0 or 1. */
    public static Optional<Codec> readBit(Mapping keys) {
        keys.optional("type").choice(List.of("bool"));
        return Optional.of(new NumberCodec(
                ValueType.BOOL,
                Field.whole(WireType.Form.UNSIGNED, 1, Order.BIG_ENDIAN),
                BigDecimal.ONE,
                BigDecimal.ZERO,
                Map.of(),
                new NumberCodec.NoData(Set.of(), Set.of())));
    }

    /** Empty after an error. */
    public Optional<Codec> read(Mapping keys) {
        int errorsBefore = keys.problems().errorCount();
        WireType type = keys.optional("type").choice(WireType.class).orElse(cellSize == 1 ? WireType.U8 : WireType.U16);
        if (keys.problems().errorCount() > errorsBefore) {
            keys.ignoreOtherKeys();
            return Optional.empty();
        }
        Order own = Order.Keys.read(keys).over(order);
        Codec codec =
                switch (type) {
                    case STRING -> readString(keys, own);
                    case DATETIME -> readDateTime(keys, own);
                    default -> readNumber(keys, type, readField(keys, type, own));
                };
        if (keys.problems().errorCount() == errorsBefore && codec.size() % cellSize != 0) {
            keys.error(
                    "the value does not fill whole registers",
                    "For one byte of a register, write 'bits: 0-7' or 'bits: 8-15'.");
        }
        return keys.problems().errorCount() == errorsBefore ? Optional.of(codec) : Optional.empty();
    }

    private Codec readString(Mapping keys, Order own) {
        int length = keys.required("length", "16").integer(1, MAX_STRING_LENGTH).orElse(1);
        return new StringCodec(length, length + length % cellSize, cellSize == 2 && own.lowByteFirst());
    }

    private Codec readDateTime(Mapping keys, Order own) {
        Node list = keys.required("parts", "[year, month, day, hour, minute, second]");
        List<DateTimeCodec.Part> parts = list.list().stream()
                .flatMap(part -> part.choice(DateTimeCodec.Part.class).stream())
                .toList();
        for (DateTimeCodec.Part part : DateTimeCodec.Part.values()) {
            int count = Collections.frequency(parts, part);
            boolean needed = part.compareTo(DateTimeCodec.Part.SECOND) < 0;
            if (list.isPresent() && part != DateTimeCodec.Part.UNUSED && (count > 1 || (needed && count == 0))) {
                list.error(
                        "a time needs year, month, day, hour and minute, and no part twice",
                        "List them in the order of the wire.");
            }
        }
        WireType type = keys.optional("partType")
                .choice(List.of("u8", "u16", "bcd8", "bcd"))
                .map(word -> WireType.valueOf(word.toUpperCase(Locale.ROOT)))
                .orElse(cellSize == 1 ? WireType.U8 : WireType.U16);
        List<DateTimeCodec.Part> onTheWire = new ArrayList<>(parts);
        if (type.size < cellSize && own.lowByteFirst()) {
            for (int i = 1; i < onTheWire.size(); i += 2) {
                Collections.swap(onTheWire, i - 1, i);
            }
        }
        return new DateTimeCodec(List.copyOf(onTheWire), Field.whole(type.form, type.size, own));
    }

    private Field readField(Mapping keys, WireType type, Order own) {
        int size = type == WireType.BOOL ? cellSize : type.size;
        Field whole = Field.whole(type.form, size, own);
        Node bit = keys.optional("bit");
        Node bits = keys.optional("bits");
        if (bit.isPresent() && bits.isPresent()) {
            bits.error("'bit' is given too", "Keep one of them.");
        } else if (type.form == WireType.Form.FLOAT && (bit.isPresent() || bits.isPresent())) {
            keys.error("a float has no bits to pick", "Use an integer type.");
            return whole;
        }
        return bit.integer(0, size * 8 - 1)
                .map(index -> new Field(WireType.Form.UNSIGNED, size, own, index, 1))
                .or(() -> bits.parse(text -> narrow(whole, text)))
                .orElse(whole);
    }

    private static Field narrow(Field whole, String text) throws BadValueException {
        Matcher range = BIT_RANGE.matcher(text);
        if (range.matches()) {
            int first = Integer.parseInt(range.group(1));
            int second = Integer.parseInt(range.group(2));
            if (Math.max(first, second) < whole.width()) {
                return new Field(
                        whole.form(),
                        whole.size(),
                        whole.order(),
                        Math.min(first, second),
                        Math.abs(first - second) + 1);
            }
        }
        throw BadValueException.outOfRange(
                Text.quoted(text) + " is not a range of this type's bits",
                "Write the first and the last bit, from 0 to " + (whole.width() - 1) + ", such as 4-7.");
    }

    private static Codec readNumber(Mapping keys, WireType wire, Field field) {
        NumberCodec.NoData noData = readNoData(keys.optional("noData"), field);
        Node values = keys.optional("values");
        if (values.isPresent()) {
            return readEnum(values, field, noData);
        }
        if (wire == WireType.BOOL || keys.optional("bit").isPresent()) {
            return new NumberCodec(ValueType.BOOL, field, BigDecimal.ONE, BigDecimal.ZERO, Map.of(), noData);
        }
        Optional<BigDecimal> givenScale = keys.optional("scale").decimal();
        Optional<BigDecimal> givenShift = keys.optional("offset").decimal();
        BigDecimal scale = givenScale.orElse(BigDecimal.ONE);
        BigDecimal shift = givenShift.orElse(BigDecimal.ZERO);
        if (scale.signum() == 0) {
            keys.optional("scale")
                    .error("a scale of 0 makes every value the same", "Give the size of one step, such as 0.1.");
        }
        String unit = keys.optional("unit").text().orElse("");
        boolean measured = givenScale.isPresent()
                || givenShift.isPresent()
                || !unit.isEmpty()
                || field.form() == WireType.Form.FLOAT;
        double first = field.min().multiply(scale).add(shift).doubleValue();
        double last = field.max().multiply(scale).add(shift).doubleValue();
        ValueType held = (measured ? ValueType.number(unit) : ValueType.integer(unit))
                .within(Math.min(first, last), Math.max(first, last));
        return new NumberCodec(readRange(keys, held), field, scale, shift, Map.of(), noData);
    }

    private static ValueType readRange(Mapping keys, ValueType held) {
        double min = keys.optional("min").parse(held::parse).map(Value::number).orElse(held.min());
        ValueType above = held.within(min, held.max());
        return above.within(
                min, keys.optional("max").parse(above::parse).map(Value::number).orElse(held.max()));
    }

    private static Codec readEnum(Node values, Field field, NumberCodec.NoData noData) {
        Map<String, Integer> names = new LinkedHashMap<>();
        Map<Long, Integer> codes = new LinkedHashMap<>();
        List<Node> items = values.isMapping() ? values.entries() : values.list();
        for (int i = 0; i < items.size(); i++) {
            Node item = items.get(i);
            String codeText = values.isMapping() ? item.name() : String.valueOf(i);
            long max = field.max().min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue();
            item.parse(name -> {
                long code = Scalars.integer(codeText, field.min().longValue(), max);
                names.putIfAbsent(name, names.size());
                if (codes.putIfAbsent(code, names.get(name)) != null) {
                    throw BadValueException.wrongType("the code " + code + " stands twice", "Remove one of them.");
                }
                return name;
            });
        }
        if (items.isEmpty() || field.form() == WireType.Form.FLOAT) {
            values.error(
                    "an enum needs an integer type and at least one name", "Write [off, on] or { 1: off, 2: on }.");
        }
        return new NumberCodec(
                ValueType.enumOf(List.copyOf(names.keySet())), field, BigDecimal.ONE, BigDecimal.ZERO, codes, noData);
    }

    private static NumberCodec.NoData readNoData(Node node, Field field) {
        Set<Long> ofField = new HashSet<>();
        Set<Long> ofWord = new HashSet<>();
        Field word = Field.whole(WireType.Form.UNSIGNED, field.size(), field.order());
        for (Node item : node.isList() ? node.list() : List.of(node)) {
            item.parse(text -> {
                BigDecimal number = Scalars.decimal(text);
                boolean pattern = text.toLowerCase(Locale.ROOT).startsWith("0x");
                boolean whole = number.stripTrailingZeros().scale() <= 0;
                if (!pattern && field.holds(number) && (whole || field.form() == WireType.Form.FLOAT)) {
                    return ofField.add(field.bitsOf(number));
                }
                if (whole && word.holds(number)) {
                    return (number.toBigInteger().bitLength() <= field.width() ? ofField : ofWord)
                            .add(number.longValue());
                }
                throw BadValueException.outOfRange(
                        text + " is never on the wire in this type",
                        "Give the raw value before any scale, such as 0xFFFF.");
            });
        }
        return new NumberCodec.NoData(Set.copyOf(ofField), Set.copyOf(ofWord));
    }
}
