package takt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

class TestCommandTest {
    private static final String IMPORTS = "import { test, usePlant, BAD, near } from 'takt/test';\n";

    @TempDir
    Path folder;

    @BeforeEach
    void writePlant() throws IOException {
        Files.writeString(folder.resolve("plant.yaml"), """
                version: 1
                timeZone: Europe/Berlin
                buses: { field: { protocol: modbus-tcp, host: 127.0.0.1, sync: true } }
                devices:
                  tank:
                    bus: field
                    address: 1
                    tags:
                      level: { input: 0, scale: 0.1 }
                      open:  { discrete: 0 }
                      valve: { coil: 0, output: true, safe: false }
                      lamp:  { coil: 1, output: true }
                    commands:
                      dose: { holding: 1, argument: litres }
                variables:
                  act:  { type: enum, values: [off, dose, throw, spin], writable: true }
                  seen: { type: string }
                  hour: { type: number }
                alarms: { lost: { when: tank.online, is: false, delay: 2s } }
                programs:
                  fill: { script: fill.js, params: &shared { delay: 2s, word: off } }
                  copy: { script: copy.js, params: *shared }
                """);
        Files.writeString(folder.resolve("fill.js"), """
                import { io, vars, state, params, log, TON } from 'takt';
                const s = state({ low: new TON(params.delay) });
                export function scan() {
                  if (s.low.run(io.tank.level < 1) && !io.tank.valve) log.info('filling');
                  io.tank.valve = s.low.q;
                  if (vars.act === 'dose') io.tank.dose(5);
                  if (vars.act === 'throw') throw new Error('on purpose');
                  while (vars.act === 'spin');
                  io.tank.lamp = false;
                }
                """);
        Files.writeString(folder.resolve("copy.js"), """
                import { io, vars, params } from 'takt';
                export function scan({ now }) {
                  if (now % 1000 !== 0) return;
                  vars.seen = `${params.delay} ${params.word} ${io.tank.dose.outcome} ${io.tank.dose.reason}`;
                  io.tank.lamp = true;
                  vars.hour = new Date().getHours();
                }
                """);
    }

    /** The tests start at line 2. */
    private Cli run(String tests, Object... options) throws IOException {
        Files.writeString(folder.resolve("a.test.js"), IMPORTS + tests);
        Object[] arguments = new Object[options.length + 2];
        arguments[0] = "test";
        arguments[1] = folder;
        System.arraycopy(options, 0, arguments, 2, options.length);
        return Cli.run(arguments);
    }

    @Test
    void aChartDrivesInputsTimeCommandsAndParams() throws IOException {
        Cli run = run("""
                test('time is exact', (t) => {
                  t.set({ 'tank.level': 3 }).at('1s').set({ 'tank.level': 0.5 }).follow('tank.open', 'tank.valve', '1s');
                  t.expectFor('2s', { 'tank.valve': false }).expect({ 'tank.valve': true, 'tank.level': near(0.4, 0.2) });
                  t.expectWithin('5s', { 'tank.open': true }).assert(t.now === 4000);
                  t.set({ 'tank.level': BAD }).expect({ 'tank.level': BAD }).expect({ 'tank.level': 0.5 });
                  t.set({ 'tank.online': false }).expect({ 'tank.online': false, 'tank.open': BAD });
                  t.setClock('2026-07-01T10:30:00Z').after('1s').expect({ 'vars.hour': 12 });
                });
                test('commands', (t) => {
                  t.onCommand('tank.dose', (litres) => ({ outcome: 'failed', reason: `no ${litres}`, after: '500ms' }));
                  t.set({ 'vars.act': 'dose' }).expect({ commands: ['tank.dose(5)'] }).after('20ms');
                  t.expectFor('1480ms', { commands: [] }).expect({ commands: ['tank.dose(5)'], 'vars.seen': /failed no 5/ });
                  t.set({ 'vars.act': 'off' }).after('1s').onCommand('tank.dose', { outcome: 'expired' });
                  t.call('tank.dose', 7).expectFor('2s', { 'tank.lastCommand.outcome': 'pending', commands: [] });
                  t.expect({ 'tank.lastCommand.outcome': 'expired' });
                });
                test('params of one program', { params: { fill: { delay: '100ms' } } }, (t) => {
                  t.after('100ms').expect({ 'tank.valve': true, 'vars.seen': '2s off none ' });
                  t.set({ 'vars.act': 'throw' }).expectFault('fill.js:7: Error: on purpose').expect({ 'tank.valve': false });
                });
                test('forces and alarms', (t) => {
                  t.call('system.force', 'vars.seen', 'held', 0).expect({ 'vars.seen': 'held' });
                  t.set({ 'tank.online': false }).expectWithin('3s', { 'alarms.lost.active': true });
                });
                test('an hour', { period: '1s' }, (t) => t.at('1h').expect({ 'system.scanCount': 3601, 'system.syncMisses': 0 }));
                """);
        assertThat(run.out()).contains("5 passed, 0 failed").containsOnlyOnce("warning");
        assertThat(run.exitCode()).isZero();
    }

    @Test
    void aFailureShowsTimeTagsAndHistoryAlsoAsXml() throws Exception {
        Path report = folder.resolve("reports/junit.xml");
        Cli run = run("""
                test('<fills> \\x1b & \\ud800', (t) => {
                  t.set({ 'tank.level': 3 }).at('1min').set({ 'tank.level': 0.5 });
                  t.expectFor('5s', { 'tank.valve': false, 'tank.level': 0.5 });
                });
                test('passes', (t) => t.expect({ 'tank.valve': false }));
                """, "--junit", report);
        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out())
                .containsSubsequence(
                        "at 1min 2s, ",
                        "a.test.js:4: not as expected for '5s'",
                        "tank.valve: expected false, but it is true (since 1min 2s)",
                        "1min 0s  set tank.level = 0.5",
                        "1min 2s  log: fill: filling",
                        "1 passed, 1 failed")
                .doesNotContain("tank.level: expected", "\u001b");
        Document xml = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(report.toFile());
        XPath path = XPathFactory.newInstance().newXPath();
        assertThat(path.evaluate("concat(//testsuite/@tests, //testsuite/@failures, count(//failure))", xml))
                .isEqualTo("211");
        assertThat(path.evaluate("//testcase[failure]/@name", xml)).isEqualTo("<fills> \\u001b & ?");
        assertThat(path.evaluate("//failure", xml)).contains("tank.valve: expected false");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            t.expect({ 'tank.levle': 1 })                      | Did you mean 'tank.level'?
            t.expect({ 'vars.act': 'dos' })                    | Did you mean 'dose'?
            t.set({ 'tank.level': null })                      | tank.level: null is of the wrong type
            t.set({ 'vars.seen': 'x' })                        | vars.seen is not a writable variable
            t.set({ 'system.state': 'stop' })                  | system.state is kept by the controller
            t.expect({ 'tank.level': BAD })                    | expected BAD, but it is 0
            t.expect({ commands: ['tank.dose(5)'] })           | commands: expected tank.dose(5), but sent none
            t.expectWithin('1s', { 'tank.valve': true })       | at 1s,
            t.after('2s').at('1s')                             | at('1s') lies in the past
            t.after('1s')                                      | The test expects nothing
            t.expectFault('x')                                 | but there is none
            t.eachScan(() => t.after('1s')).after('1s')        | cannot move the clock
            t.at('3s').set({ 'vars.act': 'throw' }).after(100) | fill.js:7: Error: on purpose (program fill, scan 151)
            """)
    void aMistakeFailsItsTest(String body, String message) throws IOException {
        Cli run = run("test('one', (t) => { " + body + " });");
        assertThat(run.out()).contains("FAILED one", message).containsPattern("a.test.js:2|expects nothing");
        assertThat(run.exitCode()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            test('a', (t) => {                         | a.test.js:2: SyntaxError
            test('a', async () => {})                  | a.test.js:2: A test moves the clock itself
            test('a', () => {}); test('a', () => {})   | Two tests are named 'a'
            usePlant('no.yaml'); test('a', () => {})   | no.yaml does not exist
            import { io } from 'takt'                  | a test imports 'takt/test'
            import './lost.js'                         | there is no such .js or .mjs file
            void 0                                     | there is no test in it
            """)
    void aBadFileIsExitCodeTwo(String text, String message) throws IOException {
        Cli run = run(text);
        assertThat(run.out()).contains(message, "1 file not loaded");
        assertThat(run.exitCode()).isEqualTo(2);
    }

    @Test
    void programsThatDoNotLoadFailEachTestButOneThatExpectsIt() throws IOException {
        Cli run = run("""
                const params = { fill: { delay: 'soon' } };
                test('expected', { params }, (t) => t.expectFault(/'soon' is not a duration/));
                test('unexpected', { params }, (t) => t.expect({ 'tank.valve': false }));
                test('no program', { params: { fil: {} } }, (t) => t.expectFault('fil'));
                """);
        assertThat(run.out())
                .containsSubsequence(
                        "ok     expected", "The programs do not load", "fill.js:2", "Did you mean 'fill'?", "2 failed");
    }

    @Test
    void endlessLoopsEndWithTheirPlaceAndTheOtherTestsRun() throws IOException {
        Cli run = run("""
                test('program', (t) => t.set({ 'vars.act': 'spin' }).expect({ 'tank.valve': false }));
                test('test', (t) => { for (;;); });
                test('time', (t) => { for (;;) t.after('1s'); });
                test('unknown tag', (t) => t.get('x'));
                """, "--timeout", "1s");
        assertThat(run.out())
                .containsSubsequence(
                        "fill.js:8: the watchdog expired",
                        "a.test.js:3: the test ran for 1s without a scan",
                        "a.test.js:4: the test ",
                        "The plant has no tag 'x'",
                        "0 passed, 4 failed");
    }

    @Test
    void testsAreFoundFilteredAndReadHoweverTheyWereSaved() throws IOException {
        assertThat(Cli.run("test", folder).err()).contains("there is no *.test.js");
        Files.createDirectories(folder.resolve("deep/node_modules"));
        Files.writeString(folder.resolve("deep/node_modules/foreign.test.js"), "not JavaScript");
        Files.writeString(
                folder.resolve("deep/b.test.js"),
                IMPORTS + "test('größer', (t) => t.expect({ 'tank.open': false }));\r\ntest('other', () => {});",
                StandardCharsets.UTF_16);
        assertThat(Cli.run("test", folder.resolve("plant.yaml"), "--filter", "öß")
                        .out())
                .contains("ok     größer", "1 passed, 0 failed:");
        assertThat(Cli.run("test", folder, "--filter", "nothing").exitCode()).isEqualTo(2);

        Files.writeString(
                folder.resolve("deep/b.test.js"),
                IMPORTS + "test('größer', (t) => t.expect({ 'tank.open': false }));",
                StandardCharsets.ISO_8859_1);
        assertThat(Cli.run("test", folder).out()).contains("read as Windows-1252", "ok     größer");
    }
}
