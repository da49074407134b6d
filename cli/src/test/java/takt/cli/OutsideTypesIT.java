package takt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The declarations as the TypeScript compiler sees them, which is how an editor does. */
@EnabledIfSystemProperty(named = "takt.peers", matches = "true")
class OutsideTypesIT {
    private static final String SOUND = """
            import { alarms, io, vars, tag, quality, params, Sequencer } from 'takt'; import { test, BAD } from 'takt/test'; \
            io.tank.valve = io.ats.line1.frequency > 49 && vars.mode === 'auto'; io.ats.setMode('manual'); \
            tag(params.path); if (alarms.high.active) io.system.stop(); tag('tank.level').value.toFixed(); console.log(io.ats.setMode.outcome); \
            test('', { params: { fill: {} } }, (t) => t.set({ 'tank.level': BAD }).call('ats.setMode', 'off'));
            """;
    private static final List<String> MISTAKES = List.of(
            "io.ats.line1.frequncy;",
            "io.tnak.level;",
            "alarms.hihg.active;",
            "io.system.reload();",
            "io.tank.level = 1;",
            "io.tank.valve = 1;",
            "vars.mode = 'atuo';",
            "io.ats.setMode('manul');",
            "io.ats.setMode();",
            "quality('tank.levle');",
            "new Sequencer({ idle: { next: 'fil' }, fill: {} });",
            "test('', (t) => t.expect({ 'tank.vlave': true }));",
            "test('', (t) => t.set({ 'vars.mode': 'on' }));",
            "test('', { params: { fil: {} } }, () => {});");

    @Test
    void eachTypoIsFlaggedAndNothingElse(@TempDir Path folder) throws Exception {
        assertThat(Cli.run("init", folder).exitCode()).isZero();
        Path plant = folder.resolve("plant.yaml");
        String ats =
                "\nalarms: { high: { when: tank.level, above: 4 } }\ndevices:\n  ats: { profile: eaton-nzm-xats, bus: field, address: 2 }";
        Files.writeString(plant, Files.readString(plant).replace("\ndevices:", ats));
        assertThat(Cli.run("types", plant).exitCode()).isZero();
        Files.writeString(folder.resolve("typos.js"), SOUND + String.join("\n", MISTAKES));
        try (Stream<Path> shipped = Files.list(Cli.HOME.resolve("scripts"))) {
            for (Path script :
                    shipped.filter(file -> file.toString().endsWith(".js")).toList()) {
                Files.copy(script, folder.resolve(script.getFileName()));
            }
        }

        Path compiler = Cli.HOME.resolve("node_modules/typescript/bin/tsc");
        try (Child tsc =
                new Child(folder, Map.of(), "node", compiler, "-p", "jsconfig.json", "--skipLibCheck", "false")) {
            assertThat(tsc.awaitExit()).isNotZero();
            assertThat(tsc.output()).contains("Did you mean 'frequency'?");
            assertThat(tsc.output()
                            .lines()
                            .filter(line -> !line.startsWith(" "))
                            .map(line -> line.split(",")[0]))
                    .as(tsc.output())
                    .containsExactlyElementsOf(IntStream.range(0, MISTAKES.size())
                            .mapToObj(index -> "typos.js(" + (index + 2))
                            .toList());
        }
    }
}
