package takt.drivers.profibus;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import takt.runtime.file.Location;
import takt.runtime.file.Problems;
import takt.runtime.file.Text;

/**
 * One statement of a GSD file, such as {@code Ext_User_Prm_Data_Const(0) = 0x00, 0x01}, with its comments removed and its
 * continued lines joined.
 *
 * @param keyword in lower case
 * @param index what stands in brackets after the keyword
 */
record GsdLine(Location location, String keyword, String index, String value) {
    private static final int MAX_CHARS = 20_000;

    private static final Pattern STATEMENT =
            Pattern.compile("([^\\s=(]*+)\\s*+(?:\\(([^)]*+)\\))?\\s*+=?\\s*+(.*)", Pattern.DOTALL);
    private static final Pattern NUMBER = Pattern.compile("-?(?:0[xX]\\p{XDigit}{1,10}|\\d{1,12})");
    private static final Pattern RANGE = Pattern.compile("(-?\\w+)\\s*-\\s*(-?\\w+)");

    /** A mistake in a GSD file. */
    static final class Fault extends Exception {
        private static final long serialVersionUID = 1L;

        private final transient Location location;

        Fault(Location location, String message) {
            super(message, null, false, false);
            this.location = location;
        }

        void report(Problems problems) {
            problems.error(
                    location,
                    String.valueOf(getMessage()),
                    "Get the GSD file from the vendor again, or give 'configuration' and 'userParameters' without it.");
        }
    }

    /** @param text with LF line ends */
    static List<GsdLine> split(String text, String file) throws Fault {
        List<GsdLine> lines = new ArrayList<>();
        StringBuilder joined = new StringBuilder();
        boolean quoted = false;
        int number = 0;
        int first = 0;
        // DOS editors end a file with Ctrl-Z. The last line end closes a statement that is left open.
        for (String raw : (text.replace('\u001A', '\n') + "\n").split("\n", -1)) {
            number++;
            first = joined.length() == 0 ? number : first;
            int end = 0;
            while (end < raw.length() && (quoted || raw.charAt(end) != ';')) {
                quoted ^= raw.charAt(end++) == '"';
            }
            String code = raw.substring(0, end).stripTrailing();
            boolean continued = code.endsWith("\\");
            joined.append(code, 0, code.length() - (continued ? 1 : 0));
            if (joined.length() > MAX_CHARS) {
                throw new Fault(new Location(file, first), "a statement may have " + MAX_CHARS + " characters");
            }
            // A line that is all comment may stand within a continued list.
            if (!continued && !(code.isEmpty() && end < raw.length())) {
                parse(joined.toString().strip(), new Location(file, first)).ifPresent(lines::add);
                joined.setLength(0);
                quoted = false;
            }
        }
        return lines;
    }

    boolean is(String word) {
        return keyword.equalsIgnoreCase(word);
    }

    Fault fault(String message) {
        return new Fault(location, message);
    }

    int number(int min, int max) throws Fault {
        return (int) number(value, min, max);
    }

    int index(int max) throws Fault {
        return (int) number(index, 0, max);
    }

    /** Decimal, or hexadecimal after 0x. */
    long number(String text, long min, long max) throws Fault {
        String digits = text.strip().toLowerCase(Locale.ROOT);
        long number = NUMBER.matcher(digits).matches()
                ? Long.parseLong(digits.replace("0x", ""), digits.contains("x") ? 16 : 10)
                : Long.MIN_VALUE;
        if (number < min || number > max) {
            throw fault(Text.quoted(text.strip()) + " is not a number from " + min + " to " + max);
        }
        return number;
    }

    /** {@code 2-5}, or one number for both ends. */
    Range range(String text, long min, long max) throws Fault {
        Matcher ends = RANGE.matcher(text.strip());
        long first = number(ends.matches() ? ends.group(1) : text, min, max);
        return new Range(first, ends.matches() ? number(ends.group(2), first, max) : first);
    }

    record Range(long first, long last) {}

    /** The list of bytes that follows any text in quotes. */
    Bytes bytes() throws Fault {
        String list = value.substring(value.lastIndexOf('"') + 1).strip();
        List<String> items = Pattern.compile("[,\\s]+")
                .splitAsStream(list)
                .filter(item -> !item.isEmpty())
                .toList();
        int[] values = new int[items.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = (int) number(items.get(i), 0, 0xFF);
        }
        return Bytes.of(values);
    }

    /** What stands in quotes, with each run of spaces as one. */
    String text() throws Fault {
        int start = value.indexOf('"');
        int end = value.lastIndexOf('"');
        if (start == end) {
            throw fault("a text in quotes is missing");
        }
        return tidy(value.substring(start + 1, end));
    }

    /** The number before the text in quotes. */
    int leadingNumber() throws Fault {
        int quote = value.indexOf('"');
        return (int) number(quote < 0 ? value : value.substring(0, quote), 0, 0xFFFF);
    }

    static String tidy(String name) {
        return name.strip().replaceAll("\\s+", " ");
    }

    private static Optional<GsdLine> parse(String statement, Location location) {
        Matcher parts = STATEMENT.matcher(statement);
        return statement.isEmpty() || !parts.matches()
                ? Optional.empty()
                : Optional.of(new GsdLine(
                        location,
                        parts.group(1).toLowerCase(Locale.ROOT),
                        Objects.requireNonNullElse(parts.group(2), ""),
                        parts.group(3)));
    }
}
