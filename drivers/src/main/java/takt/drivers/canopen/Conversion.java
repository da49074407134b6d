package takt.drivers.canopen;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import takt.drivers.profile.Reading;
import takt.drivers.profile.Scaling;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;
import takt.runtime.file.Text;
import takt.runtime.image.Quality;
import takt.runtime.plant.Value;
import takt.runtime.plant.ValueType;

/** Makes a value from a raw one and from other tags, such as amperes from a dial's position and the rating. Immutable. */
record Conversion(ValueType type, List<Case> cases) {
    private static final String SCALE_BY = "scaleBy";
    private static final String NONE = "none";
    /** Lets 58.3 A choose the step of 58.275 A. */
    private static final double TOLERANCE = 0.001;

    /**
     * @param table the value for each raw number, with NaN for none; empty to keep the raw value
     */
    record Case(Criteria when, List<Double> table, @Nullable Scaling scaling) {}

    /**
     * Reads {@code cases}, or the keys of a single case. Null if there are neither.
     *
     * @param raw the type on the wire; null for a tag with no address
     */
    static @Nullable Conversion read(Mapping keys, @Nullable ValueType raw, Criteria.Scope known) {
        Node listed = keys.optional("cases");
        if (!listed.isPresent()
                && !keys.optional(SCALE_BY).isPresent()
                && !keys.optional(tableKey(raw)).isPresent()) {
            return null;
        }
        if (raw != null && !isNumeric(raw)) {
            keys.error("only a number can be converted", "Remove 'values' and 'bit', or give a numeric type.");
        }
        if (raw != null
                && (keys.optional("min").isPresent() || keys.optional("max").isPresent())) {
            keys.error(
                    "min and max cannot limit a converted value", "Remove them; its table says what may be written.");
        }
        boolean flag =
                raw == null && keys.optional("type").choice(List.of("bool")).isPresent();
        ValueType type = flag
                ? ValueType.BOOL
                : ValueType.number(keys.optional("unit").text().orElse(""));
        Stream<Mapping> each =
                listed.isPresent() ? listed.list().stream().flatMap(item -> item.mapping().stream()) : Stream.of(keys);
        List<Case> cases = each.map(own -> readCase(own, raw, type, known)).toList();
        if (raw != null
                && cases.stream().anyMatch(one -> !one.table.isEmpty())
                && (keys.optional("scale").isPresent()
                        || keys.optional("offset").isPresent())) {
            keys.error(
                    "'scale' and 'offset' would pick another entry of the table",
                    "Remove them, and put the final values into the table.");
        }
        return new Conversion(type, cases);
    }

    private static String tableKey(@Nullable ValueType raw) {
        return raw == null ? "value" : "table";
    }

    private static Case readCase(Mapping keys, @Nullable ValueType raw, ValueType type, Criteria.Scope known) {
        Node given = keys.optional(tableKey(raw));
        if (raw != null && given.isList() && given.list().isEmpty()) {
            given.error("the list is empty", "Give the value for each raw number from 0.");
        }
        List<Double> table = (raw == null ? List.of(given) : given.list())
                .stream()
                        .flatMap(item ->
                                item
                                        .parse(text -> text.equals(NONE)
                                                ? Double.NaN
                                                : type.parse(text).number())
                                        .stream())
                        .toList();
        Optional<Scaling> scaling = Scaling.read(keys.optional(SCALE_BY));
        scaling.ifPresent(present -> present.check(known.tags(), keys.problems()));
        return new Case(
                Criteria.read(keys.optional("if"), known),
                raw == null && table.isEmpty() ? List.of(1.0) : table,
                scaling.orElse(null));
    }

    private static boolean isNumeric(ValueType type) {
        return type.kind() == ValueType.Kind.NUMBER || type.kind() == ValueType.Kind.INTEGER;
    }

    /** The tags that it names. */
    List<String> tags() {
        return cases.stream()
                .flatMap(each -> Stream.concat(
                        each.when.tags().stream(),
                        Stream.ofNullable(each.scaling).flatMap(scaling -> scaling.tags().stream())))
                .toList();
    }

    boolean isReversible() {
        return cases.stream().noneMatch(each -> each.table.isEmpty());
    }

    /** By the first case that holds. */
    Reading apply(double raw, Function<String, Reading> tags) {
        for (Case each : cases) {
            Criteria.Verdict verdict = each.when.judge(tags);
            if (!verdict.quality().isGood()) {
                return Reading.bad(verdict.quality());
            }
            if (verdict.holds()) {
                return apply(each, raw, tags);
            }
        }
        return Reading.bad(Quality.NO_DATA);
    }

    private static Reading apply(Case chosen, double raw, Function<String, Reading> tags) {
        if (!chosen.table.isEmpty() && (raw < 0 || raw >= chosen.table.size() || raw != Math.rint(raw))) {
            return Reading.bad(Quality.INVALID);
        }
        double base = chosen.table.isEmpty() ? raw : chosen.table.get((int) raw);
        if (Double.isNaN(base)) {
            return Reading.bad(Quality.NO_DATA);
        }
        Reading reading = new Reading(Quality.GOOD, Value.of(base));
        if (chosen.scaling == null) {
            return reading;
        }
        BigDecimal product = BigDecimal.ONE;
        for (String tag : chosen.scaling.tags()) {
            Reading factor = tags.apply(tag);
            if (!factor.quality().isGood()) {
                return factor;
            }
            product = product.multiply(BigDecimal.valueOf(factor.value().number()));
        }
        return chosen.scaling.scaleAt(product).map(reading::times).orElse(Reading.bad(Quality.NO_DATA));
    }

    /** The lowest raw number that stands for this value. A value between two steps is refused, never rounded. */
    int reverse(double value, Function<String, Reading> tags) throws BadValueException {
        Set<Double> steps = new TreeSet<>();
        int codes = cases.stream().mapToInt(each -> each.table.size()).max().orElse(0);
        for (int code = 0; code < codes; code++) {
            Reading step = apply(code, tags);
            if (step.quality().isGood()) {
                if (Math.abs(step.value().number() - value) <= Math.abs(value) * TOLERANCE) {
                    return code;
                }
                steps.add(step.value().number());
            }
        }
        if (steps.isEmpty()) {
            throw BadValueException.outOfRange("the device's steps are not known", "See why the tag is bad.");
        }
        throw BadValueException.outOfRange(
                Text.number(value) + " is not one of the device's steps",
                steps.stream().map(Text::number).collect(Collectors.joining(", ", "Give one of ", ".")));
    }
}
