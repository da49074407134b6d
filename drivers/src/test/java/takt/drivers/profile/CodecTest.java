package takt.drivers.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Problems;
import takt.runtime.file.YamlFile;
import takt.runtime.image.Quality;
import takt.runtime.plant.Value;
import takt.runtime.plant.ValueType;

class CodecTest {
    private static Codec codec(String keys) {
        Problems problems = new Problems();
        Optional<Codec> codec = new ValueSyntax(2, Order.BIG_ENDIAN)
                .read(YamlFile.parse("{ " + keys + " }", "test", problems).orElseThrow());
        assertThat(problems.finish()).isEmpty();
        return codec.orElseThrow();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            scale: 0.1                                            | 08FD             | NUMBER  | 230.1
            type: i16                                             | FFFE             | INTEGER | -2
            type: i16, scale: 0.5, offset: -40                    | 0051             | NUMBER  | 0.5
            type: u32                                             | FFFFFFFE         | INTEGER | 4294967294
            type: u32, wordOrder: low-first                       | 00020001         | INTEGER | 65538
            type: u32, byteOrder: low-first                       | 01000200         | INTEGER | 65538
            type: i32, wordOrder: low-first, byteOrder: low-first | FEFFFFFF         | INTEGER | -2
            type: u32, wordOrder: reversed                        | 04030201         | INTEGER | 16909060
            type: u16, wordOrder: reversed                        | 0102             | INTEGER | 258
            type: i64, wordOrder: low-first                       | 0000000000010000 | INTEGER | 4294967296
            type: u64, unit: Wh                                   | 8AC7230489E80000 | NUMBER  | 10000000000000000000
            type: f32                                             | 4366199A         | NUMBER  | 230.1
            type: f32, scale: 1000                                | 3FC00000         | NUMBER  | 1500
            type: f64                                             | BFF8000000000000 | NUMBER  | -1.5
            type: bcd                                             | 1234             | INTEGER | 1234
            type: bcd32, scale: 0.01                              | 00123456         | NUMBER  | 1234.56
            type: bcd, bits: 8-15                                 | 5900             | INTEGER | 59
            type: i16, bits: 4-7                                  | 00F0             | INTEGER | -1
            type: u32, bit: 17                                    | 00020000         | BOOL    | true
            type: bool                                            | 0001             | BOOL    | true
            values: [off, on]                                     | 0001             | ENUM    | on
            bits: 2-3, values: { 0: open, 2: closed }             | 0008             | ENUM    | closed
            type: string, length: 3                               | 41424300         | STRING  | ABC
            type: string, length: 4, byteOrder: low-first         | 42410043         | STRING  | ABC
            type: datetime, partType: bcd8, parts: [year, month, day, hour, minute, second] | 250331140500 | STRING | 2025-03-31T14:05:00
            type: datetime, partType: u8, parts: [year, month, day, hour, minute, second], byteOrder: low-first | 030C05040706 | STRING | 2012-03-04T05:06:07
            """)
    void decodesAndEncodes(String keys, String hex, ValueType.Kind kind, String text) throws BadValueException {
        Codec codec = codec(keys);
        Value value = codec.type().parse(text);

        assertThat(codec.type().kind()).isEqualTo(kind);
        assertThat(codec.decode(HexFormat.of().parseHex("AA" + hex), 1)).isEqualTo(new Reading(Quality.GOOD, value));
        assertThat(codec.encode(value)).asHexString().isEqualTo(hex);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type: bcd                          | 12A4             | INVALID
            values: [off, on]                  | 0002             | INVALID
            type: f32                          | 7FC00000         | INVALID
            type: f64, scale: 10               | 7FEFFFFFFFFFFFFF | INVALID
            type: u64                          | 0020000000000001 | INVALID
            type: datetime, partType: u8, parts: [year, month, day, hour, minute, second] | 19021E000000 | INVALID
            type: i16, noData: [1, 0x8000]     | 8000             | NO_DATA
            type: i16, noData: -32768          | 8000             | NO_DATA
            type: u64, noData: 0xFFFFFFFFFFFFFFFF | FFFFFFFFFFFFFFFF | NO_DATA
            type: f32, noData: -9999           | C61C3C00         | NO_DATA
            type: f32, noData: 0x7FC00000      | 7FC00000         | NO_DATA
            type: bcd, noData: 0xFFFF          | FFFF             | NO_DATA
            bits: 8-15, noData: 0xFF           | FF01             | NO_DATA
            bit: 3, noData: 0xFFFF             | FFFF             | NO_DATA
            bit: 3, noData: 0xFFFF             | 00FF             | GOOD
            """)
    void tellsBadValues(String keys, String hex, Quality quality) {
        assertThat(codec(keys).decode(HexFormat.of().parseHex(hex), 0).quality())
                .isEqualTo(quality);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            type: u16                 | 0       | 65535
            type: i16, scale: -0.1    | -3276.7 | 3276.8
            type: bcd                 | 0       | 9999
            type: i16, bits: 0-2      | -4      | 3
            """)
    void theRangeIsWhatTheWireHolds(String keys, double min, double max) {
        Codec codec = codec(keys);

        assertThat(List.of(codec.type().min(), codec.type().max())).containsExactly(min, max);
        assertThatThrownBy(() -> codec.encode(Value.of(max + 1))).isInstanceOf(BadValueException.class);
        assertThatThrownBy(() -> codec.encode(Value.of(min - 1))).isInstanceOf(BadValueException.class);
    }

    @Property(seed = "1", tries = 200)
    void aScaledValueIsTheDecimalThatItLooksLikeAndEncodesBack(
            @ForAll int raw, @ForAll @IntRange(max = 6) int decimals, @ForAll boolean lowWord, @ForAll boolean lowByte)
            throws BadValueException {
        Codec codec = codec("type: i32, scale: 1e-%d, wordOrder: %s-first, byteOrder: %s-first"
                .formatted(decimals, lowWord ? "low" : "high", lowByte ? "low" : "high"));
        byte[] bytes = new Order(lowWord, lowByte).put(raw, 4);

        Value value = codec.decode(bytes, 0).value();

        assertThat(value.number()).isEqualTo(Double.parseDouble(raw + "e-" + decimals));
        assertThat(codec.encode(value)).isEqualTo(bytes);
    }

    @Property(seed = "2", tries = 200)
    void aFloatEncodesBack(@ForAll int bits) throws BadValueException {
        Codec codec = codec("type: f32");
        byte[] bytes = ByteBuffer.allocate(4).putInt(bits).array();
        Reading reading = codec.decode(bytes, 0);

        assertThat(reading.quality().isGood()).isEqualTo(Float.isFinite(Float.intBitsToFloat(bits)));
        if (reading.quality().isGood() && reading.value().number() != 0) {
            assertThat(codec.encode(reading.value())).isEqualTo(bytes);
        }
    }

    @Property(seed = "3", tries = 200)
    void mergingAFieldKeepsTheOtherBits(
            @ForAll int word, @ForAll @IntRange(max = 27) int low, @ForAll @IntRange(max = 31) int value)
            throws BadValueException {
        Codec codec = codec("type: u32, bits: " + low + "-" + (low + 4));

        byte[] merged = codec.merge(
                codec.encode(Value.of(value)),
                ByteBuffer.allocate(4).putInt(word).array(),
                0);

        assertThat(ByteBuffer.wrap(merged).getInt()).isEqualTo(word & ~(31 << low) | value << low);
    }
}
