package takt.drivers.canopen;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import takt.drivers.Drivers;
import takt.drivers.profile.Parameter;
import takt.runtime.driver.BusPlan;
import takt.runtime.plant.Device;
import takt.runtime.plant.PlantLoader;
import takt.runtime.plant.TagSpec;

class PlanTest {
    private static final String NZM = "profile: moeller-nzm-xdmi612";
    private static final String MAILBOX =
            "request: 0x2021, status: 0x2020, response: 0x2022, latch: 4, latchValue: 5, commandCell: 0";

    private static PlantLoader.Result load(String busKeys, String deviceKeys) {
        String text = """
                version: 1
                buses:
                  b: { protocol: canopen, port: "socketcand:127.0.0.1:1/can0", %s }
                devices:
                  d: { bus: b, address: 5, %s }
                """.formatted(busKeys, deviceKeys);
        return new PlantLoader(Drivers.protocols()).load(Path.of("plant.yaml"), text);
    }

    private static Device nzm(String options) {
        return load("", NZM + ", options: { " + options + " }")
                .orThrow()
                .devices()
                .get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tags: { a: { type: u16 } }                                          | it has no address
            tags: { a: { index: 0x2000, tpdo: 1 } }                             | more than one address
            tags: { a: { tpdo: 5 } }                                            | tpdo
            tags: { a: { tpdo: 1, byte: 7, type: u16 } }                        | past the 8 bytes
            tpdos: { 1: { size: 2 } }, tags: { a: { tpdo: 1, byte: 2 } }        | past the end of its PDO
            tags: { a: { tpdo: 1, output: true } }                              | cannot be written where it is read
            tags: { a: { rpdo: 1, setter: true } }                              | cannot be written where it is read
            tags: { a: { rpdo: 1, output: true }, b: { rpdo: 1, bit: 3, output: true } } | writes the same bits
            tags: { a: { mailbox: 4 } }                                         | has no mailbox
            tags: { a: { index: 0x2000, output: true, write: { rpdo: 1 } } }    | the rest of RPDO 1
            tags: { a: { index: 0x2000, scaleBy: { tags: a } } }                | not a tag
            tags: { a: { index: 0x2000, validWhen: { tag: b, is: 1 } } }        | not a tag
            tags: { a: { index: 0x2000, table: [1, 2], output: true } }         | cannot be written
            tags: { a: { index: 0x2000, table: [] } }                           | the list is empty
            tags: { a: { index: 0x2000, table: [10, 20], scale: 0.5 } }         | another entry of the table
            tags: { a: { tpdo: 1 }, b: { tpdo: 2, scaleBy: { tags: a, from: { 0: 0 } } } } | a scale of 0
            tags: { a: { index: 0x2000, subindex: 1 } }                         | unknown key
            commands: { go: { rpdo: 1, value: 1 } }                             | cannot be used here
            commands: { go: { index: 0x2000, value: 256 } }                     | 256
            commands: { go: { code: 4 } }                                       | has no mailbox
            startup: [{ index: 0x2000, bit: 1, value: true }]                   | a whole object
            supervision: guarding                                               | socketcand does not pass
            """)
    void aMistakeIsNamedWithItsLine(String keys, String words) {
        assertThat(load("", keys).problems()).singleElement().satisfies(problem -> {
            assertThat(problem.message()).contains(words);
            assertThat(problem.location().line()).isEqualTo(5);
            assertThat(problem.remedy()).isNotEmpty();
        });
    }

    @Test
    void aDeviceCannotHaveTheMastersAddress() {
        assertThat(load("address: 5", NZM).problems().toString()).contains("already the address of Takt itself");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "remoteOperator: none, currents: percent-of-ir, ratedCurrent: 220",
                "starter: direct, starterOutputs: writable, remoteOperator: none",
                "starter: reversing, starterOutputs: writable, currents: percent-of-transformer",
                "starter: star-delta",
                "starter: reversing-star-delta"
            })
    void everyVariantOfTheProfileLoads(String options) {
        assertThat(load("", NZM + ", options: { " + options + " }").problems()).isEmpty();
    }

    @Test
    void noOutputThatSwitchesTheBreakerOrTheMotorCanBeWritten() {
        assertThat(outputs("")).containsExactly("output0", "output1", "output2", "output3");
        assertThat(outputs("starter: direct")).isEmpty();
        assertThat(outputs("starter: reversing, starterOutputs: writable")).containsExactly("output2", "output3");
        assertThat(outputs("remoteOperator: none")).hasSize(6);
    }

    @Test
    void aDeviceAddsToWhatItsProfileSaysOfAnRpdo() {
        DeviceMap.RpdoPlan guarded = firstRpdo("requires: connected");
        DeviceMap.RpdoPlan filled = firstRpdo("fill: [0x14, 0, 1]");

        assertThat(guarded.fill()).containsExactly(0x14, 0, 0);
        assertThat(guarded.requires().tags()).containsExactly("parameters.dmi.output0Function", "connection");
        assertThat(filled.fill()).containsExactly(0x14, 0, 1);
        assertThat(filled.requires().tags()).containsExactly("parameters.dmi.output0Function");
    }

    @Test
    void aDevicesOwnMailboxKeepsTheGuardAgainstFrozenData() {
        MailboxPlan mailbox =
                map("mailbox: { " + MAILBOX + ", commandTimeout: 9s }").mailbox();

        assertThat(mailbox.commandTimeout()).hasSeconds(9);
        assertThat(mailbox.freeze()).isEqualTo(new MailboxPlan.Freeze(3, 4, 0x1A));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 0x80})
    void whatLeavesDiagnosisModeHasToBeACode(int leave) {
        String mailbox = ", mailbox: { " + MAILBOX + ", freeze: { address: 3, bit: 4, leave: " + leave + " } }";

        assertThat(load("", NZM + mailbox).problems())
                .singleElement()
                .asString()
                .contains("leave", "127");
    }

    private static DeviceMap.RpdoPlan firstRpdo(String keys) {
        return map("rpdos: { 1: { " + keys + " } }").rpdo(1);
    }

    private static DeviceMap map(String keys) {
        BusPlan plan = load("", NZM + ", " + keys).orThrow().buses().get(0).plan();
        return ((CanOpenProtocol.Plan) plan).devices().get("d").map();
    }

    @Test
    void everySettingIsAParameterAndWhatActsOnTheBreakerNeedsTheOptIn() {
        Device device = nzm("");

        assertThat(Parameter.of(device))
                .map(parameter -> parameter.tag().spec().name())
                .contains("parameters.protection.longTimeCurrent", "parameters.dmi.language")
                .containsExactlyElementsOf(device.spec().tags().stream()
                        .map(TagSpec::name)
                        .filter(name -> name.startsWith("parameters."))
                        .toList());
        assertThat(device.commands())
                .filteredOn(command -> command.spec().name().matches("trip|acceptBreaker|parameters\\.protection.*"))
                .hasSize(11)
                .allSatisfy(command -> assertThat(command.refusal()).contains("allowDestructive"));
    }

    private static List<String> outputs(String options) {
        return nzm(options).spec().tags().stream()
                .filter(tag -> tag.access() == TagSpec.Access.OUTPUT)
                .map(TagSpec::name)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"250000, 39ms, 0", "20000, 486ms, 1"})
    void theForecastCountsEachMailboxExchange(int bitrate, String round, int warnings) {
        BusPlan plan = load("bitrate: " + bitrate, NZM).orThrow().buses().get(0).plan();

        // Seven windows of five exchanges, and the one that verifies them; each is two frames of 135 bits.
        BusPlan.Forecast forecast = plan.forecast(null).orElseThrow();
        assertThat(forecast.summary()).startsWith("a round of SDO reads takes about " + round);
        assertThat(forecast.warnings()).hasSize(warnings);
    }
}
