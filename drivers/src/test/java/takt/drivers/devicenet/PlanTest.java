package takt.drivers.devicenet;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.drivers.Drivers;
import takt.runtime.driver.BusPlan;
import takt.runtime.plant.PlantLoader;

class PlanTest {
    private static final String BUS = "port: 'socketcan:can0'";

    private static PlantLoader.Result load(String bus, String device) {
        return new PlantLoader(Drivers.protocols()).load(Path.of("plant.yaml"), """
                version: 1
                buses: { b: { protocol: devicenet, %s } }
                devices: { d: { bus: b, %s } }
                """.formatted(bus, device));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            address: 0, profile: weg-srw01 | 0 is already the address of the master
            address: 64, profile: weg-srw01 | 63
            address: 1, profile: eaton-nzm-xats | this bus speaks 'devicenet'
            address: 1 | it has no tags
            address: 1, profile: weg-srw01, options: { inputWords: 13 } | '13'
            address: 1, profile: weg-srw01, inputParameters: { 10: 5 } | beyond the device's 1 input bytes
            address: 1, profile: weg-srw01, inputParameters: { x: 5 } | has to be a number
            address: 1, profile: weg-srw01, inputSize: 2 * inputWord | inputWords
            address: 1, profile: weg-srw01, inhibitTime: 1s | longer than 'packetRate'
            address: 1, profile: weg-srw01, options: { dataProfile: weg, outputWords: 2 }, outputParameters: { 2: 163 } | would write 0 to parameter 163
            address: 1, profile: weg-srw01, options: { dataProfile: weg, inputWords: 3 }, tags: { a: { inputByte: 2, type: u32 } } | it spans words
            address: 1, outputParameters: { 1: 9 }, tags: { a: { parameter: 9, output: true } } | add 'initial' or 'safe'
            address: 1, tags: { a: { parameter: 9 } } | no word of the I/O data carries
            address: 1, parameterPath: { class: 9, instance: 1, attribute: number }, tags: { a: { parameter: 300 } } | too large
            address: 1, parameterPath: { class: 9, instance: 1, attribute: 100 + rest }, tags: { a: { parameter: 105 } } | would get the same
            address: 1, parameterPath: { class: 9, instance: 0 * number, attribute: 1 }, tags: { a: { parameter: 5 } } | would get the same
            address: 1, profile: weg-srw01, tags: { a: { parameter: 9, type: u32 } } | a parameter has 16 bits
            address: 1, tags: { a: { holding: 0 } } | it has no address
            address: 1, tags: { a: { class: 1 } } | 'attribute' is missing
            address: 1, inputSize: 2, tags: { a: { inputByte: 1, type: u16 } } | it needs 3 input bytes
            address: 1, tags: { a: { inputByte: 0, output: true } } | only I/O data can hold a level
            address: 1, tags: { a: { outputByte: 0 } } | Add 'output: true'
            address: 1, tags: { a: { inputByte: 0, setter: true } } | only a whole attribute
            address: 1, tags: { a: { class: 1, attribute: 5, bit: 0, setter: true } } | only a whole attribute
            address: 1, tags: { a: { inputByte: 0, otherwise: b } } | this needs an enum
            address: 1, tags: { a: { outputByte: 0, output: true }, b: { outputByte: 0, bit: 1, output: true } } | overlaps the output a
            address: 1, tags: { a: { outputByte: 0, bit: 0, output: true, follows: b }, b: { inputByte: 0 } } | cannot follow b
            address: 1, tags: { a: { outputByte: 0, output: true } }, commands: { go: { outputByte: 0, bit: 1, pulse: 50ms } } | overlaps the output a
            address: 1, tags: { a: { inputByte: 0 } }, commands: { go: { outputByte: 0, bit: 1 } } | 'pulse' is missing
            address: 1, tags: { a: { inputByte: 0 } }, commands: { go: { outputByte: 0, bit: 1, pulse: 50ms, confirm: { tag: b, is: 1 } } } | 'b' is not a tag
            address: 1, tags: { a: { inputByte: 0 } }, commands: { go: { class: 9, attribute: 1 } } | either 'value' or 'argument'
            address: 1, profile: weg-srw01, commands: { go: { parameter: 9, value: 1, requiresIfKnown: { tag: remot, is: true } } } | 'remot' is not a tag
            address: 1, profile: weg-srw01, idleSafeWhen: { tag: remot, is: true } | 'remot' is not a tag
            """)
    void aMistakeIsReportedOnItsLine(String device, String words) {
        assertThat(load(BUS, device).problems())
                .isNotEmpty()
                .allMatch(problem -> problem.location().line() == 3)
                .anySatisfy(problem -> assertThat(problem.toString()).contains(words));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            port: /dev/ttyACM0 | is not a CAN port
            port: 'slcan:/dev/ttyACM0' | 'bitrate' is missing
            port: 'slcan:/dev/ttyACM0', bitrate: 250 | [125000, 250000, 500000]
            port: 'socketcand:127.0.0.1:0/can0' | 65535
            """)
    void aMistakeInTheBusIsReported(String bus, String words) {
        assertThat(load(bus, "address: 1, profile: weg-srw01").problems())
                .singleElement()
                .asString()
                .contains(words);
    }

    @Test
    void eachModeLoadsWithEachDataProfile() {
        for (String mode : "transparent overload direct reverse star-delta dahlander pole-changing plc".split(" ")) {
            for (String profile : List.of("odva", "weg")) {
                String options = "mode: " + mode + ", dataProfile: " + profile;
                assertThat(load(BUS, "address: 1, profile: weg-srw01, options: { " + options + " }")
                                .problems())
                        .as(options)
                        .isEmpty();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"contactors.reverse, true", "parameters.operationMode, direct"})
    void onlyRequiresIfKnownMayNameATagThatTheOptionsOrTheLayoutLeaveOut(String tag, String value) {
        String device = "address: 1, profile: weg-srw01, options: { mode: direct }, parameterPath: none,"
                + " commands: { go: { class: 9, attribute: 1, value: 1, %s: { tag: %s, is: %s } } }";

        assertThat(load(BUS, device.formatted("requiresIfKnown", tag, value)).problems())
                .isEmpty();
        assertThat(load(BUS, device.formatted("requires", tag, value)).problems())
                .singleElement()
                .asString()
                .contains("is not a tag");
    }

    @Test
    void theForecastCountsEachFragment() {
        BusPlan plan = load(
                        BUS + ", bitrate: 125000, packetRate: 10ms",
                        "address: 1, inputSize: 70, tags: { a: { inputByte: 0 } }")
                .orThrow()
                .buses()
                .get(0)
                .plan();

        // Ten frames of 135 bits and an empty poll of 55.
        BusPlan.Forecast forecast = plan.forecast(Duration.ofMillis(5)).orElseThrow();
        assertThat(forecast.summary()).isEqualTo("a round of I/O takes up to 12ms on the wire");
        assertThat(forecast.warnings()).hasSize(2);
    }

    private static BusPlan.Forecast forecast(String busKeys, String deviceKeys) {
        return load(BUS + ", bitrate: 125000, " + busKeys, "address: 1, " + deviceKeys)
                .orThrow()
                .buses()
                .get(0)
                .plan()
                .forecast(null)
                .orElseThrow();
    }

    @Test
    void theForecastWarnsOfAFastPollThatWasAskedFor() {
        String device = "inputSize: 140, tags: { a: { inputByte: 0 } }";

        assertThat(forecast("fastPoll: 20ms", device).warnings())
                .singleElement()
                .asString()
                .contains("'fastPoll' allows");
        assertThat(forecast("", device).warnings()).isEmpty();
    }

    @Test
    void theForecastSaysWhatIdlePollsMayDoUntilThePlantFileChooses() {
        assertThat(forecast("", "profile: weg-srw01").summary()).contains("Note for d: with P313 at 1 or 2");
        assertThat(forecast("", "profile: weg-srw01, idle: true").summary()).doesNotContain("P313");
    }

    @Test
    void idleSafeWhenMayNameAnOption() {
        String condition = "{ tag: parameters.operationMode, is: '{mode}', otherwise: 'it is not in {mode} mode' }";

        assertThat(forecast("", "profile: weg-srw01, idleSafeWhen: " + condition)
                        .summary())
                .contains("not in overload mode");
    }
}
