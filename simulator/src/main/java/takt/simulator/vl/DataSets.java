package takt.simulator.vl;

import static takt.simulator.profibus.RecordRefusal.unless;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import takt.simulator.profibus.Octets;
import takt.simulator.profibus.RecordRefusal;

/** The layouts of the COM20's DP-V1 data sets. All but 97 start with four zero bytes; most end with property bytes. */
final class DataSets {
    static final int CLOCK = 68;
    static final int DETAILS = 97;
    static final int IDENTIFICATION = 100;
    static final int COMMUNICATION = 160;
    static final int DEVICE = 162;

    // Property bytes
    private static final int READ_WRITE = 0x70;
    static final int READ_ONLY = 0x73;
    static final int SWITCHED_OFF = 0x43;
    static final int NOT_AVAILABLE = 0x03;
    static final int VALID = 0x10;

    private static final int HEADER_BYTES = 4;
    private static final int CLOCK_BYTES = 45;
    private static final int CLOCK_OUTPUTS = 12;
    private static final int COMMUNICATION_BYTES = 77;
    private static final int ADDRESS = 5;
    private static final int BASIC_TYPE = 6;
    private static final int POINTS = 8;
    private static final int POINTS_END = 36;

    /** Data set 160. */
    record Communication(int address, int basicType, List<Integer> points) {}

    private DataSets() {}

    static byte[] clock(LocalDateTime time) {
        return ByteBuffer.allocate(CLOCK_BYTES)
                .put(HEADER_BYTES, BcdTime.encode(time))
                .put(40, Octets.of(READ_WRITE, READ_WRITE))
                .array();
    }

    static LocalDateTime parseClock(byte[] data) throws RecordRefusal {
        checkFrame(data, CLOCK_BYTES);
        // On the real module this byte can switch the breaker, by a coding that is not known here.
        unless(data[CLOCK_OUTPUTS] == 0, RecordRefusal.UNSUPPORTED);
        return BcdTime.decode(Arrays.copyOfRange(data, HEADER_BYTES, HEADER_BYTES + BcdTime.BYTES))
                .orElseThrow(() -> new RecordRefusal(RecordRefusal.BAD_RANGE));
    }

    static byte[] communication(Communication now) {
        return ByteBuffer.allocate(COMMUNICATION_BYTES)
                .put(ADDRESS, Octets.of(now.address(), now.basicType()))
                .put(
                        POINTS,
                        Words.bytes(now.points().stream()
                                .mapToInt(Integer::intValue)
                                .toArray()))
                .put(71, Octets.of(READ_WRITE, READ_ONLY, 0, READ_WRITE))
                .array();
    }

    static Communication parseCommunication(byte[] data) throws RecordRefusal {
        checkFrame(data, COMMUNICATION_BYTES);
        int[] points = Words.of(Arrays.copyOfRange(data, POINTS, POINTS_END));
        return new Communication(
                data[ADDRESS] & 0xFF,
                data[BASIC_TYPE] & 0xFF,
                Arrays.stream(points).boxed().toList());
    }

    /** The places of its property bytes are not known, so it has none. */
    static byte[] details(int ratedAmperes) {
        return ByteBuffer.allocate(223)
                .put(26, text("ETU0000000012345"))
                .putShort(146, (short) ratedAmperes)
                .put(170, text("COM2000000067890"))
                .array();
    }

    static byte[] identification() {
        return ByteBuffer.allocate(100)
                .put(12, text("SIEMENS"))
                .put(32, text("SENTRON VL"))
                .put(56, Octets.of(3, 1, 2, 6)) // family, bus family, moulded case, system
                .put(62, text("MCCB"))
                .put(78, text("1.00"))
                .putInt(82, Com20.IDENT)
                .put(88, text("00067890"))
                .put(96, text("1.03"))
                .array();
    }

    static byte[] device(TripUnit tripUnit) {
        return ByteBuffer.allocate(75)
                .put(4, text("COM2000000067890"))
                .put(20, text(tripUnit.name()))
                .put(42, text("V06.01.02"))
                .put(70, Octets.of(READ_ONLY, READ_ONLY, NOT_AVAILABLE, NOT_AVAILABLE, READ_ONLY))
                .array();
    }

    private static void checkFrame(byte[] data, int length) throws RecordRefusal {
        unless(data.length == length, RecordRefusal.BAD_LENGTH);
        unless(ByteBuffer.wrap(data).getInt() == 0, RecordRefusal.BAD_PARAMETER);
    }

    private static byte[] text(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
