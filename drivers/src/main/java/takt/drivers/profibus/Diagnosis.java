package takt.drivers.profibus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A reply to Slave_Diag, of at least {@link #STANDARD_SIZE} bytes. */
record Diagnosis(Bytes bytes) {
    static final int STANDARD_SIZE = 6;
    static final int MAX_SIZE = 244;
    private static final int NO_OWNER = 0xFF;

    private static final List<String> CHANNEL_ERRORS = List.of(
            "",
            "short circuit",
            "undervoltage",
            "overvoltage",
            "overload",
            "overtemperature",
            "line break",
            "upper limit exceeded",
            "lower limit exceeded",
            "error");

    enum Flag {
        NOT_READY(1, "not ready"),
        CONFIGURATION_FAULT(2, "configuration fault"),
        EXTENDED(3, "has a fault"),
        UNSUPPORTED(4, "function not supported"),
        PARAMETER_FAULT(6, "parameter fault"),
        NEEDS_PARAMETERS(8, "needs parameters"),
        STATIC(9, "has no valid data"),
        WATCHDOG_ON(11, "watchdog on"),
        FROZEN(12, "inputs frozen"),
        SYNCED(13, "outputs held for SYNC"),
        OVERFLOW(23, "has more faults than fit");

        private final int bit;
        private final String words;

        Flag(int bit, String words) {
            this.bit = bit;
            this.words = words;
        }
    }

    /** @param source the slave as a whole, a module or a channel */
    record Finding(String source, String text) {}

    static Diagnosis of(Frame reply) throws SlaveLost {
        if (reply.data().size() < STANDARD_SIZE) {
            throw new SlaveLost("it gives no diagnosis (" + reply.status() + "). Check that it is a DP slave");
        }
        return new Diagnosis(reply.data());
    }

    static String ident(int number) {
        return String.format("0x%04X", number);
    }

    boolean has(Flag flag) {
        return bytes.hasBit(flag.bit);
    }

    int owner() {
        return bytes.get(3);
    }

    int ident() {
        return bytes.word(4);
    }

    void requireNotOwnedByOtherThan(int master) throws SlaveLost {
        if (owner() != NO_OWNER && owner() != master) {
            throw new SlaveLost("it belongs to the master at address " + owner()
                    + ". Wait for its watchdog to run out, or switch it off and on");
        }
    }

    List<String> flags() {
        return Arrays.stream(Flag.values())
                .filter(this::has)
                .map(flag -> flag.words)
                .toList();
    }

    /** What the blocks after the standard bytes say. A block that is cut short is shown as bytes. */
    List<Finding> findings(DiagnosisTexts texts) {
        List<Finding> found = new ArrayList<>();
        for (Bytes rest = bytes.from(STANDARD_SIZE); !rest.isEmpty(); ) {
            int kind = rest.get(0) >> 6;
            int size = kind == 2 ? 3 : rest.get(0) & 0x3F;
            if (kind == 3 || size == 0 || size > rest.size()) {
                found.add(new Finding("device", rest.toString()));
                break;
            }
            Bytes body = rest.resized(size).from(1);
            switch (kind) {
                case 0 -> texts.ofDevice(body).forEach(text -> found.add(new Finding("device", text)));
                case 1 ->
                    IntStream.range(0, body.size() * 8)
                            .filter(body::hasBit)
                            .forEach(bit -> found.add(new Finding("module " + bit, "fault")));
                default -> found.add(channel(rest.get(0) & 0x3F, body, texts));
            }
            rest = rest.from(size);
        }
        return found;
    }

    /** The findings in one line, to follow a sentence; empty if there are none. */
    String details(DiagnosisTexts texts) {
        List<Finding> found = findings(texts);
        return found.isEmpty()
                ? ""
                : found.stream()
                        .limit(8)
                        .map(finding -> finding.source + ": " + finding.text)
                        .collect(Collectors.joining("; ", " (", found.size() > 8 ? "; ...)" : ")"));
    }

    @Override
    public String toString() {
        return Stream.concat(
                                Stream.of(
                                        "ident " + ident(ident()),
                                        owner() == NO_OWNER ? "no master" : "master " + owner()),
                                flags().stream())
                        .collect(Collectors.joining(", "))
                + details(DiagnosisTexts.NONE);
    }

    private static Finding channel(int module, Bytes body, DiagnosisTexts texts) {
        int error = body.get(1) & 0x1F;
        String standard = error > 0 && error < CHANNEL_ERRORS.size() ? CHANNEL_ERRORS.get(error) : "error " + error;
        return new Finding(
                "module " + module + ", channel " + (body.get(0) & 0x3F),
                texts.ofChannel().getOrDefault(error, standard));
    }
}
