package takt.drivers.profile;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Location;
import takt.runtime.file.Names;
import takt.runtime.file.Node;
import takt.runtime.file.Problems;
import takt.runtime.file.Scalars;
import takt.runtime.file.Text;
import takt.runtime.plant.ValueType;

/**
 * A scale that other tags of the device decide, for any protocol. Immutable.
 *
 * @param steps the scale from each product of the tags upwards, empty where it is not known; with no steps, the product is
 *     the scale
 */
public record Scaling(List<String> tags, NavigableMap<BigDecimal, Optional<BigDecimal>> steps, Location location) {
    /** Reads {@code scaleBy}. */
    public static Optional<Scaling> read(Node node) {
        return node.mapping().map(keys -> {
            Node named = keys.required("tags", "[currentRatio, voltageRatio]");
            List<String> tags = (named.isList() ? named.list() : List.of(named))
                    .stream().flatMap(item -> item.text().stream()).toList();
            if (named.isList() && named.list().isEmpty()) {
                named.error("the list is empty", "Name the tags whose product decides the scale.");
            }
            NavigableMap<BigDecimal, Optional<BigDecimal>> steps = new TreeMap<>();
            for (Node step : keys.optional("from").entries()) {
                step.parse(text -> Map.entry(Scalars.decimal(step.name()), readStep(text)))
                        .ifPresent(entry -> steps.put(entry.getKey(), entry.getValue()));
            }
            return new Scaling(tags, Collections.unmodifiableNavigableMap(steps), keys.location());
        });
    }

    private static Optional<BigDecimal> readStep(String text) throws BadValueException {
        if (text.equals("none")) {
            return Optional.empty();
        }
        BigDecimal scale = Scalars.decimal(text);
        if (scale.signum() == 0) {
            throw BadValueException.outOfRange(
                    "a scale of 0 makes every value the same", "Write none to make the tag bad.");
        }
        return Optional.of(scale);
    }

    public void check(Map<String, ValueType> typeOfTag, Problems problems) {
        for (String tag : tags) {
            ValueType type = typeOfTag.get(tag);
            if (type == null || !Condition.isNumeric(type)) {
                problems.error(
                        location,
                        "scaleBy: " + Text.quoted(tag) + " is not a tag that holds a number",
                        type == null ? Names.suggest(tag, typeOfTag.keySet()) : "Name a number.");
            }
        }
    }

    /** Empty if this product has no scale. A product of 0 has none by itself, since it would make every value the same. */
    public Optional<BigDecimal> scaleAt(BigDecimal product) {
        if (steps.isEmpty()) {
            return Optional.of(product.stripTrailingZeros()).filter(scale -> scale.signum() != 0);
        }
        return Optional.ofNullable(steps.floorEntry(product)).flatMap(Map.Entry::getValue);
    }
}
