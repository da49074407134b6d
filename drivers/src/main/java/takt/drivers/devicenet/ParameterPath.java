package takt.drivers.devicenet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;

/**
 * Where a device keeps its numbered parameters, each a 16-bit word.
 *
 * @param proof parameters with the values that they may have. The path is not used until all were read so.
 * @param remedy what to do if they are not
 */
record ParameterPath(
        Formula classId, Formula instance, Formula attribute, Map<Integer, List<Integer>> proof, String remedy) {
    static final int MAX_PARAMETER = 0xFFFF;

    private static final List<String> VARIABLES = List.of("number", "hundreds", "rest");

    /** Empty if the device is to have no path. */
    static Optional<ParameterPath> read(Node node) {
        if (!node.isMapping()) {
            node.choice(List.of("none"));
            return Optional.empty();
        }
        Mapping keys = node.mapping().orElseThrow();
        Map<Integer, List<Integer>> proof = new LinkedHashMap<>();
        for (Node entry : keys.optional("proof").entries()) {
            List<Integer> values = (entry.isList() ? entry.list() : List.of(entry))
                    .stream().flatMap(item -> item.integer(0, 0xFFFF).stream()).toList();
            Keys.number(entry, 0, MAX_PARAMETER).ifPresent(parameter -> proof.put(parameter, values));
        }
        int errorsBefore = keys.problems().errorCount();
        ParameterPath path = new ParameterPath(
                formula(keys.required("class", "100")),
                formula(keys.required("instance", "number")),
                formula(keys.required("attribute", "1")),
                proof,
                keys.optional("remedy").text().orElse("Correct 'parameterPath'"));
        if (keys.problems().errorCount() == errorsBefore && !path.tellsParametersApart()) {
            keys.error(
                    "different parameters would get the same class, instance and attribute",
                    "Use 'number' in one of them, or 'hundreds' in one and 'rest' in another.");
        }
        return Optional.of(path);
    }

    /** Null if no path can hold the result. */
    @Nullable
    CipPath of(int parameter) {
        Map<String, Integer> values = Map.of("number", parameter, "hundreds", parameter / 100, "rest", parameter % 100);
        long ownClass = classId.value(values);
        long ownInstance = instance.value(values);
        long ownAttribute = attribute.value(values);
        return Math.max(ownClass, ownInstance) > CipPath.MAX_ID || ownAttribute > CipPath.MAX_ATTRIBUTE
                ? null
                : new CipPath((int) ownClass, (int) ownInstance, (int) ownAttribute);
    }

    private boolean tellsParametersApart() {
        return uses("number") || (uses("hundreds") && uses("rest"));
    }

    private boolean uses(String variable) {
        return Stream.of(classId, instance, attribute)
                .anyMatch(part -> part.factor() != 0 && part.variable().equals(variable));
    }

    private static Formula formula(Node node) {
        return node.parse(text -> Formula.parse(text, VARIABLES)).orElse(new Formula(0, 0, ""));
    }
}
