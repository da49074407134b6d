package takt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import takt.runtime.access.UserFile;
import takt.runtime.plant.Role;

/** The console in headless Chromium. The steps are in src/test/browser. */
@EnabledIfSystemProperty(named = "takt.peers", matches = "true")
class OutsideConsoleIT {
    private static final String URL = "^ready.*console at (http://[\\d.:]+)";
    private static final String PASSWORD = "only looking";

    @TempDir
    Path folder;

    private void browse(String script, String url) throws Exception {
        Path steps = Cli.HOME.resolve("cli/src/test/browser").resolve(script);
        // A starting Chromium can keep a small machine from scanning for longer than the watchdog allows.
        try (Child browser = new Child(folder, Map.of(), "nice", "node", steps, url, PASSWORD)) {
            browser.process.waitFor(2, TimeUnit.MINUTES);
            assertThat(browser.awaitExit()).as(browser.output()).isZero();
            assertThat(browser.output()).contains("all checks held");
        }
    }

    @Test
    void anOperatorRunsTheDemo() throws Exception {
        Path data = folder.resolve("data");
        new UserFile(Files.createDirectories(data.resolve("simulated")), 1000).add("vera", Role.VIEWER, PASSWORD);
        try (Child demo = Child.takt(folder, "demo", "--free-ports", "--steady-mains", "--data", data)) {
            String url = demo.awaitOutput(URL);
            browse("demo.js", url);
            Map<String, String> login = Map.of("TAKT_USER", "vera", "TAKT_PASSWORD", PASSWORD);
            try (Child set = Child.takt(folder, login, "set", "vars.mode", "auto", "--url", url)) {
                assertThat(set.awaitExit()).isEqualTo(1);
                assertThat(set.output()).contains("this role may not write vars.mode");
            }
        }
    }

    @Test
    void aLargePlantWithMarkupInItsTextsFaultsAndIsLost() throws Exception {
        Files.writeString(folder.resolve("mimic.svg"), """
                <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 60" onload="window.ran=1">
                  <script>window.ran=1</script>
                  <a href="javascript:window.ran=1"><rect width="40" height="20" onclick="window.ran=1"/></a>
                  <text y="50" data-value="vars.label"/>
                  <circle cx="380" cy="20" r="10" data-toggle="vars.crash" data-confirm="false"/>
                </svg>
                """);
        Files.writeString(folder.resolve("main.js"), """
                import { vars, log } from 'takt';
                export function scan() {
                  log.info(vars.label);
                  if (vars.crash) throw new Error(vars.label);
                }
                """);
        String many = IntStream.range(0, 10_000)
                .mapToObj("  many.n%1$d: { type: number, initial: %1$d, unit: V }\n"::formatted)
                .collect(Collectors.joining());
        Path plant = Files.writeString(folder.resolve("plant.yaml"), """
                version: 1
                scan: { period: 100ms, watchdog: 30s }
                console: { port: 0, anonymous: operator, mimic: mimic.svg }
                programs: { main: { script: main.js } }
                alarms: { always: { when: vars.crash, is: false, message: &markup <img src=x onerror=window.ran=1> } }
                variables:
                  label: { type: string, initial: *markup, description: *markup, writable: true }
                  crash: { type: bool, writable: true }
                """ + many);
        try (Child takt = Child.takt(folder, "run", plant)) {
            browse("awkward.js", takt.awaitOutput(URL));
            assertThat(takt.output()).contains("mimic.svg:2: warning: <script> is left out");
        }
    }
}
