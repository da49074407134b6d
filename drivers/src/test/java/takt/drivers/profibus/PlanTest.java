package takt.drivers.profibus;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.runtime.driver.BusPlan;

class PlanTest extends Rig {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            address: 2, profile: siemens-vl-com20 | the master has the address 2 too
            address: 127, profile: siemens-vl-com20 | 126
            address: 126, profile: siemens-vl-com20 | their address as delivered
            address: 1, profile: siemens-vl-com21 | this bus speaks 'profibus-dp'
            address: 1, profile: siemens-vl-com20, syncOutputs: true | could hold back the pulse
            address: 1, profile: siemens-vl-com20, configuration: [0x21, 0x5C] | has 26 bytes of inputs, and not 14
            address: 1, profile: siemens-vl-com20, tags: { on: { outputByte: 0, bit: 1, output: true } } | overlaps on
            address: 1 | it has no tags
            address: 1, tags: { a: { holding: 0 } } | exactly one address
            address: 1, inputSize: 2, tags: { a: { inputByte: 1, type: u16 } } | it needs 3 bytes of the inputs
            address: 1, tags: { a: { inputByte: 0, output: true } } | only the cyclic outputs
            address: 1, tags: { a: { outputByte: 0 } } | Add 'output: true'
            address: 1, tags: { a: { inputByte: 0, setter: true } } | only a data set
            address: 1, tags: { a: { dataPoint: 380 } } | has no 'blocks'
            address: 1, tags: { a: { inputByte: 0, validWhen: { tag: b, is: 1 } } } | 'b' is not a tag
            address: 1, clear: true, tags: { a: { outputByte: 0, output: true, safe: 5 } } | in place of its safe value
            address: 1, clockSync: true, tags: { a: { inputByte: 0 } } | needs 'clockCommands'
            address: 1, configuration: [0xC0, 1], tags: { a: { inputByte: 0 } } | ends within a module
            address: 1, tags: { a: { inputByte: 0 } }, commands: { go: { outputByte: 0, bit: 1 } } | 'pulse' is missing
            """)
    void aMistakeIsReportedWithItsRemedy(String device, String words) {
        assertThat(tryLoad("d: { bus: dp, " + device + " }").problems())
                .anySatisfy(problem -> assertThat(problem.toString()).contains(words));
    }

    @ParameterizedTest
    @CsvSource({"baud: 115200, 187500", "baud: 12000000, 1500000", "baud: 1500000, few adapters", "parity: none, parity"
    })
    void aLineThatAUartCannotHoldIsReported(String keys, String words) {
        busKeys = keys;

        assertThat(tryLoad(tie("")).problems()).singleElement().asString().contains("plant.yaml:3", words);
    }

    @Test
    void aTagOfThePlantCannotTakeThePlaceOfAHiddenOneInConditions(@TempDir Path profiles) throws IOException {
        Path profile = Files.writeString(profiles.resolve("gauge.yaml"), """
                version: 1
                tags:
                  ok: { inputByte: 0, bit: 0, hidden: true }
                  level: { inputByte: 1, validWhen: { tag: ok, is: true } }
                """);

        assertThat(tryLoad("d: { bus: dp, address: 1, profile: '" + profile
                                + "', tags: { ok: { inputByte: 2, bit: 0 } } }")
                        .problems())
                .singleElement()
                .asString()
                .contains("'ok' names two things");
    }

    @Test
    void thePlantFileCannotMakeTheClockWriteBackWhatItRead() {
        Layout layout = load(tie("dataSets: { 68: { size: 46 } }")).plan("tie").layout();

        assertThat(layout.dataSet(Area.dataSet(1, 68))).isEqualTo(new Layout.DataSet(46, true));
    }

    @Test
    void theForecastWarnsOfAShortWatchdogAndAShortDeadline() {
        BusPlan.Forecast forecast =
                load(tie("watchdog: 200ms")).forecast(Duration.ofMillis(10)).orElseThrow();

        assertThat(forecast.summary()).contains("about 24ms");
        assertThat(forecast.warnings())
                .satisfiesExactly(
                        warning -> assertThat(warning.message()).contains("can run out"),
                        warning -> assertThat(warning.message()).contains("syncDeadline"));
        assertThat(load(tie("")).forecast(null).orElseThrow().warnings()).isEmpty();
    }
}
