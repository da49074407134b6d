package takt.runtime.plant;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.runtime.PumpProtocol;
import takt.runtime.file.Problem;

class PlantLoaderTest {
    private static final String PLANT = """
            version: 1
            name: Pumpwerk Süd
            scan: { period: 20 ms }
            buses: { field: { protocol: Test } }
            devices: { pump: { bus: field } }
            variables:
              mode:  { type: Enum, values: [off, on, no], initial: no }
              count: { type: integer, initial: 010, max: 0x10 }
            opcua:
            """;

    @TempDir
    Path folder;

    private final PlantLoader loader = new PlantLoader(List.of(new PumpProtocol()));

    private List<String> problems(String text) {
        return loader.load(Path.of("plant.yaml"), text).problems().stream()
                .map(Problem::toString)
                .toList();
    }

    private static void assertIsTheExample(Plant plant) {
        assertThat(plant.name()).isEqualTo("Pumpwerk Süd");
        assertThat(plant.scan().period()).hasMillis(20);
        assertThat(plant.tag("vars.mode").orElseThrow().type().values()).containsExactly("off", "on", "no");
        assertThat(plant.variables())
                .map(variable -> variable.initial().number())
                .containsExactly(2.0, 10.0);
        assertThat(plant.tag("vars.count").orElseThrow().type().max()).isEqualTo(16);
        assertThat(plant.opcUa())
                .contains(new OpcUaSettings("127.0.0.1", 4840, Role.VIEWER, OpcUaSettings.Security.NONE, List.of()));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "UTF-32LE,true"
    })
    void scalarsAreReadByTheirExpectedTypeInAnyUnicodeEncoding(String charset, boolean mark) throws Exception {
        String text = (mark ? "\uFEFF" : "") + PLANT.replace("\n", "\r\n");
        PlantLoader.Result result =
                loader.load(Files.writeString(folder.resolve("p.yaml"), text, Charset.forName(charset)));
        assertThat(result.problems()).isEmpty();
        assertIsTheExample(result.orThrow());
    }

    @Test
    void aLegacyCodePageIsReadWithAWarning() throws Exception {
        PlantLoader.Result result =
                loader.load(Files.writeString(folder.resolve("p.yaml"), PLANT, Charset.forName("windows-1252")));
        assertIsTheExample(result.orThrow());
        assertThat(result.problems()).singleElement().asString().contains("p.yaml:2: warning", "Windows-1252");
    }

    @Test
    void oneLegacyLetterLeavesTheOthersAlone() throws Exception {
        Path file = Files.writeString(folder.resolve("p.yaml"), "version: 1\nname: 5 °C ");
        Files.write(file, new byte[] {(byte) 0xE9, 't', (byte) 0xE9}, StandardOpenOption.APPEND);
        PlantLoader.Result result = loader.load(file);
        assertThat(result.orThrow().name()).isEqualTo("5 °C été");
        assertThat(result.problems()).singleElement().asString().contains("p.yaml:2: warning");
    }

    @Test
    void whatCameAlongFromAWebPageIsNamed() {
        assertThat(problems("version:\u00A01\nname: x\n"))
                .singleElement()
                .asString()
                .contains("Line 1 has a no-break");
        assertThat(problems("```yaml\nversion: 1\n```\n"))
                .singleElement()
                .asString()
                .contains("Markdown");
    }

    @Test
    void everyProblemIsReportedAtOnceAndOnlyOnce() {
        assertThat(problems("""
                version: 1
                scan: { perod: 20ms, watchdog: 500 }
                buses:
                  field: { protocl: test }
                devices:
                  pump: { bus: feild, address: 1 }
                variables:
                  a: { type: number, initial: 2,5 }
                  a: { type: bool }
                  b: { type: enum, values: [off, auto], initial: atuo }
                  c: { initial: 1 }
                  2nd: { type: bool }
                onStop: [pump.stop]
                """))
                .containsExactly(
                        "plant.yaml:2: error: watchdog: '500' has no unit. Write a number and one of us, ms, s, min, h or d, such as 20ms.",
                        "plant.yaml:2: error: unknown key 'perod' in scan. Did you mean 'period'?",
                        "plant.yaml:4: error: unknown key 'protocl' in field. Did you mean 'protocol'?",
                        "plant.yaml:6: error: bus: 'feild' is not known. Did you mean 'field'?",
                        "plant.yaml:8: error: the comma in '2,5' could mark decimals or thousands. Write decimals with a point and no thousands separator, such as 1200.5.",
                        "plant.yaml:9: error: duplicate key 'a' in variables, first on line 8. Rename or remove one of them.",
                        "plant.yaml:10: error: initial: 'atuo' is not known. Did you mean 'auto'?",
                        "plant.yaml:11: error: c: the key 'type' is missing. Add it, such as 'type: number'.",
                        "plant.yaml:12: error: '2nd' is not a valid name. Start with a letter and use up to 64 letters, digits and _, such as pump1. Dots make groups, up to 8 deep.");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            version: 1                | version: 2                              | 1 | Use a newer Takt
            20 ms                     | 1.5ms                                   | 3 | whole milliseconds
            Test }                    | test, syncDeadline: 5ms }               | 4 | no effect without sync
            { pump:                   | { system:                               | 5 | Takt's own
            initial: 010, max: 0x10   | initial: 17, max: 16                    | 8 | out of range
            initial: 010, max: 0x10   | min: 1                                  | 8 | would start at 0
            initial: 010, max: 0x10   | min: 3, max: 2                          | 8 | min 3 is above max 2
            count:                    | mode.x:                                 | 6 | 'mode' names two things
            [off, on, no]             | [no, no]                                | 7 | each only once
            opcua:                    | opcua: 4840                             | 9 | expected keys and values
            opcua:                    | opcua: { anonymous: admin }             | 9 | none, viewer, operator, engineer
            opcua:                    | opcua: { bind: 0.0.0.0, anonymous: operator } | 9 | allowAnonymousControl
            opcua:                    | opcua: { hostNames: ["plc1:4840"] }     | 9 | is not a host name
            opcua:                    | opcua: { port: }                        | 9 | the value is missing
            opcua:                    | console: { bind: 0.0.0.0 }              | 9 | the console needs TLS
            opcua:                    | console: { bind: plc1, anonymous: viewer, tls: { certificate: c, key: k } } | 9 | has to log in
            opcua:                    | console: { tls: { certificate: c } }    | 9 | the key 'key' is missing
            opcua:                    | console: { hostNames: ["plc1:8080"] }   | 9 | is not a host name
            opcua:                    | onStop: [pump.sotp]                     | 9 | Did you mean 'pump.stop'?
            opcua:                    | onStop: [pump.setMode]                  | 9 | takes 1 argument, not 0
            opcua:                    | onStop: [pump.wipe]                     | 9 | allowDestructive
            opcua:                    | timeZone: Europe/Berlni                 | 9 | Did you mean 'Europe/Berlin'?
            opcua:                    | programs: { a: { script: a.js, every: 5ms } } | 9 | from 20ms
            opcua:                    | programs: { a: { script: a.js, params: &p { me: *p } } } | 9 | alias that holds itself
            opcua:                    | opcua: "open                            | 10 | bad YAML
            `  count:`                | `\tcount:`                              | 8 | Indent with spaces
            """)
    void eachMistakeHasALineAndARemedy(String good, String bad, int line, String message) {
        assertThat(problems(PLANT.replace(good, bad)))
                .singleElement()
                .asString()
                .startsWith("plant.yaml:" + line + ": error")
                .contains(message);
    }

    @Test
    void anchorsAndMergesWork() {
        Plant plant = loader.load(Path.of("p.yaml"), """
                version: 1
                variables:
                  a: &limit { type: number, initial: 1, max: 5 }
                  b: { <<: *limit, initial: 2 }
                """).orThrow();
        assertThat(plant.variables().get(1).initial().number()).isEqualTo(2);
        assertThat(plant.tag("vars.b").orElseThrow().type().max()).isEqualTo(5);
    }

    @Test
    void aDeviceSaysWhichCommandsOperatorsMayGiveAndWhichTagsHaveHistory() {
        String device = """
                version: 1
                buses: { field: { protocol: test } }
                devices: { pump: { bus: field, operatorCommands: [%s], history: { %s: { deadband: 0.1 } } } }
                storage: { recordingSize: 1.5GB, historyAge: 7d }
                """;
        Plant plant = loader.load(Path.of("plant.yaml"), device.formatted("stop", "level"))
                .orThrow();
        assertThat(plant.command("pump.stop").orElseThrow().spec().role()).isEqualTo(Role.OPERATOR);
        assertThat(plant.command("pump.start").orElseThrow().spec().role()).isEqualTo(Role.ENGINEER);
        assertThat(plant.tag("pump.level").orElseThrow().spec().marks().historyDeadband())
                .isEqualTo(0.1);
        assertThat(plant.storage().recordingBytes()).isEqualTo(1_500_000_000);
        assertThat(problems(device.formatted("wipe", "valve")).toString())
                .contains("wipe always takes an engineer", "only a number has a deadband");
    }

    @Test
    void filesBeyondTheLimitsAreRefused() throws Exception {
        assertThat(problems("a: " + "[".repeat(10_000)))
                .singleElement()
                .asString()
                .contains("32 levels");

        StringBuilder bomb =
                new StringBuilder("version: 1\nprograms:\n  a:\n    script: a.js\n    params:\n      l0: &l0 [x, x]\n");
        IntStream.range(1, 28)
                .forEach(i -> bomb.append("      l%d: &l%d [*l%d, *l%d]\n".formatted(i, i, i - 1, i - 1)));
        assertThat(problems(bomb.toString())).singleElement().asString().contains("more than 100000 values");

        Path huge = Files.write(folder.resolve("huge.yaml"), new byte[(16 << 20) + 1]);
        assertThat(loader.load(huge).problems()).singleElement().asString().contains("larger than 16 MiB");
    }

    @Test
    void nestingEndsAt32Levels() {
        // The file, programs, a and params are four of them.
        IntFunction<String> nested = levels -> "version: 1\nprograms: { a: { script: a.js, params: { p: "
                + "[".repeat(levels - 4) + "x" + "]".repeat(levels - 4) + " } } }";
        assertThat(problems(nested.apply(32))).isEmpty();
        assertThat(problems(nested.apply(33))).singleElement().asString().contains("32 levels");
    }

    @Test
    void aliasesOfListsAndMappingsEndAt10000() {
        IntFunction<String> aliased = count ->
                "version: 1\nprograms: { a: { script: a.js, params: { p: [&l []" + ", *l".repeat(count) + "] } } }";
        assertThat(problems(aliased.apply(10_000))).isEmpty();
        assertThat(problems(aliased.apply(10_001))).singleElement().asString().contains("10000 aliases");
    }

    @Test
    void tagsEndAt250000() {
        // Each of these alarms has three tags.
        int room = 250_000 - SystemTag.values().length;
        String full = IntStream.range(0, room / 3)
                .mapToObj(i -> "  a" + i + ": {}\n")
                .collect(Collectors.joining("", "version: 1\nalarms:\n", "variables:\n"));
        IntFunction<String> with = variables -> IntStream.range(0, variables)
                .mapToObj(i -> "  v" + i + ": { type: bool }\n")
                .collect(Collectors.joining("", full, ""));
        assertThat(problems(with.apply(room % 3))).isEmpty();
        assertThat(problems(with.apply(room % 3 + 1)))
                .singleElement()
                .asString()
                .contains("250000 tags, not 250001");
    }

    @Test
    void aFileThatIsMissingOrEmptyOrBinaryIsNamed() {
        assertThat(loader.load(folder.resolve("none.yaml")).problems())
                .singleElement()
                .asString()
                .contains("none.yaml does not exist");
        assertThat(problems("# nothing")).singleElement().asString().contains("the file is empty");
        assertThat(problems("version: 1\nname: \u0001"))
                .singleElement()
                .asString()
                .contains("plant.yaml:2:", "U+0001");
    }
}
