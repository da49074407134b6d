package takt.drivers.profibus;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Names;
import takt.runtime.file.Node;
import takt.runtime.file.Scalars;
import takt.runtime.file.Text;

/** Works out the user bytes of Set_Prm for a slave or a module: the file's constants and defaults, then the user's choices. */
final class GsdSettings {
    private static final String CONSTANT = "Ext_User_Prm_Data_Const";
    private static final String REFERENCE = "Ext_User_Prm_Data_Ref";
    private static final Pattern INTEGER = Pattern.compile("(un)?signed(8|16|32)");
    private static final int MAX = SlaveParameters.MAX_USER_BYTES;

    /** Bits count from the lowest of the last byte. */
    private record Field(int size, int lowBit, int width, boolean signed) {
        long min() {
            return signed ? -(1L << (width - 1)) : 0;
        }

        long max() {
            return (1L << (signed ? width - 1 : width)) - 1;
        }

        Bytes put(Bytes data, int offset, long value) {
            Bytes changed = data.resized(Math.max(data.size(), offset + size));
            for (int i = 0; i < width; i++) {
                int bit = lowBit + i;
                changed = changed.withBit((offset + size - 1 - bit / 8) * 8 + bit % 8, (value >> i & 1) != 0);
            }
            return changed;
        }
    }

    private final GsdFile gsd;
    private final Map<String, Node> choices = new LinkedHashMap<>();
    private final Set<String> offered = new LinkedHashSet<>();

    private GsdSettings(GsdFile gsd, @Nullable Node settings) {
        this.gsd = gsd;
        if (settings != null) {
            settings.entries().forEach(entry -> choices.put(GsdLine.tidy(entry.name()), entry));
        }
    }

    /** The older keywords count only where the newer are missing. */
    static Bytes ofStation(GsdFile gsd, Node settings) throws GsdLine.Fault {
        GsdFile.Section station = gsd.station;
        Bytes data = Bytes.EMPTY;
        if (station.find(CONSTANT).isEmpty() && station.find(REFERENCE).isEmpty()) {
            Optional<GsdLine> plain = station.find("User_Prm_Data");
            data = plain.isPresent() ? plain.get().bytes() : data;
            data = data.resized(station.number("User_Prm_Data_Len", MAX, data.size()));
        }
        return new GsdSettings(gsd, settings).fill(station, data);
    }

    static Bytes ofModule(GsdFile gsd, GsdFile.Section module, @Nullable Node settings) throws GsdLine.Fault {
        for (GsdLine line : module.lines()) {
            if (line.keyword().matches("[fx]_ext_.*")) {
                throw line.fault("Takt does not support PROFIsafe or extended parameters");
            }
        }
        Optional<GsdLine> length = module.find("Ext_Module_Prm_Data_Len");
        Bytes zeros = Bytes.EMPTY.resized(length.isPresent() ? length.get().number(0, MAX) : 0);
        Bytes data = new GsdSettings(gsd, settings).fill(module, zeros);
        // The surplus would be taken for the next module's parameters.
        if (length.isPresent() && data.size() > zeros.size()) {
            throw length.get().fault("the module's parameters take " + data.size() + " bytes, not " + zeros.size());
        }
        return data;
    }

    private Bytes fill(GsdFile.Section section, Bytes start) throws GsdLine.Fault {
        Bytes data = start;
        for (GsdLine constant : section.all(CONSTANT)) {
            data = data.overwritten(constant.index(MAX - 1), constant.bytes());
        }
        for (GsdLine reference : section.all(REFERENCE)) {
            data = apply(gsd.setting(reference), data, reference.index(MAX - 1));
        }
        choices.forEach((name, choice) -> {
            if (!offered.contains(name)) {
                choice.error("the GSD file has no such setting here", Names.suggest(name, offered));
            }
        });
        return data;
    }

    private Bytes apply(GsdFile.Section setting, Bytes data, int offset) throws GsdLine.Fault {
        GsdLine type = setting.lines().stream()
                .filter(line -> line.is("Bit")
                        || line.is("BitArea")
                        || INTEGER.matcher(line.keyword()).matches())
                .findFirst()
                .orElseThrow(() -> setting.head().fault("this setting has no type that Takt knows"));
        Field field = field(type);
        String[] defaultAndAllowed = type.value().split("\\s+", 2);
        String name = setting.head().text();
        offered.add(name);
        Node choice = choices.get(name);
        String allowed = defaultAndAllowed.length > 1 ? defaultAndAllowed[1] : field.min() + "-" + field.max();
        long usual = type.number(defaultAndAllowed[0], field.min(), field.max());
        if (choice == null) {
            return field.put(data, offset, usual);
        }
        Map<String, Long> named = valueNames(setting, field);
        List<GsdLine.Range> ranges = new ArrayList<>();
        for (String part : allowed.split(",", -1)) {
            ranges.add(type.range(part, field.min(), field.max()));
        }
        return field.put(
                data,
                offset,
                choice.parse(text -> choose(text, named, ranges, allowed)).orElse(usual));
    }

    /** A name comes before a number, so that 10 picks the value that is called "10". */
    private static long choose(String text, Map<String, Long> named, List<GsdLine.Range> ranges, String allowed)
            throws BadValueException {
        Long known = named.get(GsdLine.tidy(text));
        if (known == null && !named.isEmpty() && !text.matches("-?\\d+|0x\\p{XDigit}+")) {
            throw BadValueException.wrongType(
                    Text.quoted(text) + " is none of its values", Names.suggest(text, named.keySet()));
        }
        long value = known != null ? known : Scalars.integer(text, Integer.MIN_VALUE, 0xFFFF_FFFFL);
        if (ranges.stream().noneMatch(range -> value >= range.first() && value <= range.last())) {
            throw BadValueException.outOfRange(
                    value + " is not allowed", "The GSD file allows " + Text.quoted(allowed) + ".");
        }
        return value;
    }

    private Map<String, Long> valueNames(GsdFile.Section setting, Field field) throws GsdLine.Fault {
        Map<String, Long> named = new LinkedHashMap<>();
        for (GsdLine reference : setting.all("Prm_Text_Ref")) {
            for (GsdLine line : gsd.valueNames(reference).all("Text")) {
                // One list of names may serve settings of several sizes.
                long value = line.number(line.index(), Integer.MIN_VALUE, 0xFFFF_FFFFL);
                if (value >= field.min() && value <= field.max()) {
                    named.putIfAbsent(line.text(), value);
                }
            }
        }
        return named;
    }

    private static Field field(GsdLine type) throws GsdLine.Fault {
        Matcher integer = INTEGER.matcher(type.keyword());
        if (integer.matches()) {
            int width = Integer.parseInt(integer.group(2));
            return new Field(width / 8, 0, width, integer.group(1) == null);
        }
        GsdLine.Range bits = type.range(type.index(), 0, 7);
        return new Field(1, (int) bits.first(), (int) (bits.last() - bits.first()) + 1, false);
    }
}
