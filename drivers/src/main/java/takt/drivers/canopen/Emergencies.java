package takt.drivers.canopen;

import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.driver.DevicePort;
import takt.runtime.plant.TagSpec;
import takt.runtime.plant.ValueType;

/** The EMCY messages that a node has sent, as tags. For the bus thread. */
final class Emergencies {
    /** The error code and the error register. */
    static final int LEAST_BYTES = 3;

    private static final Area.Entry ERROR_REGISTER = new Area.Entry(0x1001, 0);
    /** Read like any other tag, because a message may be lost, or sent before Takt listens. */
    static final String REGISTER_TAGS = """
            tags:
              emergency.active: { index: 0x1001, type: bool, poll: slow, description: The error register is not 0 }
            """;
    /** They follow the tags of the map. */
    static final List<TagSpec> TAGS = List.of(
            TagSpec.input("emergency.code", ValueType.integer(""), "The error code of the last EMCY message"),
            TagSpec.input("emergency.message", ValueType.STRING, "That message in words"),
            TagSpec.input("emergency.count", ValueType.integer(""), "EMCY messages that reported an error"));

    private static final Logger LOG = LoggerFactory.getLogger(Emergencies.class);
    private static final long LOG_PAUSE_NS = TimeUnit.SECONDS.toNanos(1);

    private final Session session;
    private int code;
    private String message = "";
    private long count;
    private long heardNs;
    private long nextLogNs;

    Emergencies(Session session) {
        this.session = session;
        heardNs = session.nowNs();
        nextLogNs = heardNs;
    }

    static String describe(byte[] data) {
        int code = (int) Frames.number(data, 0, 2);
        String rest = HexFormat.ofDelimiter(" ").withUpperCase().formatHex(data, LEAST_BYTES, data.length);
        return "%s (%04X), register %02X, data %s"
                .formatted(name(code), code, data[2], rest)
                .strip();
    }

    void receive(byte[] data, long atNs) {
        code = (int) Frames.number(data, 0, 2);
        message = describe(data);
        count += code == 0 ? 0 : 1;
        heardNs = atNs;
        session.values.store(session.values.in(ERROR_REGISTER), new byte[] {data[2]}, atNs);
        if (atNs - nextLogNs >= 0) {
            nextLogNs = atNs + LOG_PAUSE_NS;
            LOG.warn("{} reports: {}", session.port.name(), message);
        }
    }

    void copyTo(DevicePort port) {
        int first = session.values.cells.size();
        port.set(first, code, heardNs);
        port.setText(first + 1, message, heardNs);
        port.set(first + 2, (double) count, heardNs);
    }

    private static String name(int code) {
        return switch (code) {
            case 0x8110 -> "CAN overrun";
            case 0x8120 -> "CAN error passive";
            case 0x8130 -> "life guard or heartbeat error";
            case 0x8140 -> "recovered from bus off";
            case 0x8150 -> "CAN identifier collision";
            case 0x8210 -> "PDO too short";
            case 0x8220 -> "PDO too long";
            case 0x8250 -> "RPDO timeout";
            default -> className(code);
        };
    }

    private static String className(int code) {
        return switch (code >> 12) {
            case 0x0 -> "error reset";
            case 0x1 -> "generic error";
            case 0x2 -> "current";
            case 0x3 -> "voltage";
            case 0x4 -> "temperature";
            case 0x5 -> "device hardware";
            case 0x6 -> "device software";
            case 0x7 -> "additional module";
            case 0x8 -> "monitoring";
            case 0x9 -> "external error";
            case 0xF -> code >> 8 == 0xFF ? "device-specific error" : "additional function";
            default -> "unknown error";
        };
    }
}
