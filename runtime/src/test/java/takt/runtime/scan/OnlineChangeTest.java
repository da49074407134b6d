package takt.runtime.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.runtime.PumpProtocol;
import takt.runtime.image.SnapshotReader;
import takt.runtime.plant.Outcome;

class OnlineChangeTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @TempDir
    Path folder;

    @Test
    void aRunningTimerCarriesOverAndNoScanIsLost() throws Exception {
        String script = """
                const s = state({ delay: new TON('1h'), scans: 0 });
                const { delay } = s;
                export function scan() {
                  delay.run(true);
                  vars.n = ++s.scans * 20 - s.delay.elapsed;
                  io.pump.valve = true;
                  vars.text = '%s';
                }
                """;
        rig.load(folder, "", script.formatted("old")).steps(5);
        SnapshotReader reader = rig.controller.access().newReader();
        CompletableFuture<Outcome.Result> reload = edit(script.formatted("new"));
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(2))
                .atMost(Duration.ofMinutes(1))
                .until(() -> {
                    rig.step();
                    assertThat(reader.latest().present(rig.tag("vars.n"))).isEqualTo(20.0);
                    assertThat(rig.wire(PumpProtocol.VALVE)).isOne();
                    return reload.isDone();
                });
        assertThat(reload.get()).isEqualTo(Outcome.Result.OK);
        assertThat(rig.get("vars.text")).isEqualTo("new");
        assertThat(rig.get("system.reloads")).isEqualTo(1L);
    }

    @Test
    void theOldProgramsGoOnWhileAHandOverIsLateAndItLeavesNoTrace() throws Exception {
        // The new script declares one more value, so that the state is merged, which never removes a key.
        String script = """
                const s = state({ scans: 0, %s });
                export function scan() {
                  vars.text = '%s ' + Object.keys(s).filter((key) => key.startsWith('seen')).length;
                  delete s['seen' + s.scans];
                  s['seen' + ++s.scans] = true;
                  vars.n = s.scans;
                }
                """;
        rig.load(folder, "", script.formatted("", "old")).steps(2);
        CompletableFuture<Outcome.Result> reload = edit(script.formatted("more: 0", "new"));
        rig.step();
        awaitIdleBackground();

        CompletableFuture<Void> release = new CompletableFuture<>();
        rig.controller.background.execute(release::join);
        rig.controller.background.execute(release::join);
        rig.steps(5);
        assertThat(rig.get("vars.text")).isEqualTo("old 1");
        release.complete(null);

        // One pause to undo the late one, and one to try again.
        for (int pause = 0; pause < 2; pause++) {
            awaitIdleBackground();
            rig.step();
            assertThat(rig.get("vars.text")).isEqualTo("old 1");
        }
        awaitIdleBackground();
        rig.step();
        assertThat(rig.get("vars.text")).isEqualTo("new 1");
        assertThat(rig.get("vars.n")).isEqualTo(((Long) rig.get("system.scanCount")).doubleValue());
        assertThat(rig.stepUntil(reload)).isEqualTo(Outcome.Result.OK);
    }

    private void awaitIdleBackground() {
        ThreadPoolExecutor pool = rig.controller.background;
        await().atMost(Duration.ofMinutes(1)).until(() -> pool.getCompletedTaskCount() == pool.getTaskCount());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "export function scan() { let 5; }                    | main.js:2: error: program main: SyntaxError",
                "export function scan() { io.pump.valv = true; }      | main.js:2: ReferenceError: pump.valv",
                "export function scan() { for (;;); }                 | it ran for more than"
            })
    void aBadScriptLeavesTheOldOneRunningAndSaysWhy(String script, String reason) throws Exception {
        rig.load(folder, "", "export function scan() { vars.n++; }").step();
        Outcome.Result result = rig.stepUntil(edit(script));
        assertThat(result.outcome()).isEqualTo(Outcome.FAILED);
        assertThat(result.reason()).contains(reason);
        assertThat(rig.get("system.reloadError")).isEqualTo(result.reason());
        assertThat(rig.get("vars.n")).isEqualTo(((Long) rig.get("system.scanCount")).doubleValue());
    }

    @Test
    void aScriptThatPassesItsRehearsalAndThrowsInItsFirstScanIsRolledBack() throws Exception {
        rig.load(folder, "", "export function scan() { vars.n++; io.pump.valve = true; }");
        rig.deliverLevel(1).step();
        // The rehearsal knows no outcomes of commands.
        assertThat(rig.obey("pump.wipe").outcome()).isEqualTo(Outcome.FAILED);
        Outcome.Result result = rig.stepUntil(edit("""
                export function scan() {
                  vars.n = -1; io.pump.valve = false; io.pump.start();
                  if (io.pump.wipe.outcome === 'failed') throw new Error('only for real');
                }
                """));
        assertThat(result.reason()).contains("main.js:4", "only for real");
        assertThat(rig.get("vars.n")).isEqualTo(((Long) rig.get("system.scanCount")).doubleValue());
        assertThat(rig.wire(PumpProtocol.VALVE)).isOne();
        assertThat(rig.serveCommands()).isEmpty();
        assertThat(rig.get("system.state")).isEqualTo("run");
    }

    @Test
    void theRehearsalLeavesNoTraceInModuleVariables() throws Exception {
        rig.scanning(folder, "").step();
        rig.stepUntil(edit("let first = true; export function scan() { if (first) vars.n++; first = false; }"));
        assertThat(rig.get("vars.n")).isEqualTo(1.0);
    }

    @Test
    void aFixThatIsLoadedInFaultRunsAfterTheReset() throws Exception {
        rig.scanning(folder, "throw new Error('broken');").step();
        assertThat(rig.stepUntil(edit("export function scan() { vars.n = 7; }")).reason())
                .contains("after a reset");
        assertThat(rig.get("system.state")).isEqualTo("fault");
        rig.obey("system.reset");
        rig.obey("system.run");
        assertThat(rig.get("vars.n")).isEqualTo(7.0);
    }

    @Test
    void everyKindOfValueCarriesOver() throws Exception {
        String script = """
                class Point { constructor(x) { this.x = x; } twice() { return 2 * this.x; } }
                const STEPS = [{ name: 'first' }, { name: 'second' }];
                const s = state({ step: STEPS[0], list: [], map: new Map(), floats: new Float64Array(2), at: new Point(0), a: 1, b: 2 });
                export function scan() {
                  if (s.list.length === 0) {
                    s.step = STEPS[1];
                    s.list.push(NaN, -0, -Infinity, undefined, 2n ** 70n, '\\ud800', new Date(5), new Set([1]), new Point(4), s.list);
                    s.map.set(tag('vars.n'), new TON('3s')).get(tag('vars.n')).run(true);
                    s.floats[1] = 0.1;
                    delete s.a; s.added = true; s.a = 3;
                  }
                  const [nan, zero, low, none, big, half, date, set, point, self] = s.list;
                  vars.text = '%s ' + [s.step.name, STEPS[0].name, nan, 1 / zero, low, none, big, half.charCodeAt(0), +date, set.has(1),
                    point.twice(), self === s.list, s.map.get(tag('vars.n')).preset, s.floats[1], Object.keys(s).slice(-3)];
                }
                """;
        rig.load(folder, "", script.formatted("old")).step();
        String before = (String) rig.get("vars.text");
        assertThat(before).contains("second,first,NaN,-Infinity", "8,true,3000,0.1,b,added,a");
        rig.stepUntil(edit(script.formatted("new")));
        assertThat(rig.get("vars.text")).isEqualTo(before.replace("old ", "new "));
    }

    @Test
    void whatTheScriptDeclaresAnewFollowsTheScript() throws Exception {
        rig.load(folder, "", """
                const s = state({ kept: 0, retyped: 0, gone: 0, delay: new TON('1h'), pumps: { a: { runs: 0 } }, mean: new MovingAverage(3) });
                export function scan() { s.kept = s.retyped = s.gone = s.pumps.a.runs = 5; s.delay.run(true); s.mean.run(8); }
                """).steps(10);
        rig.stepUntil(edit("""
                const t = state({ delay: new TON('150ms'), mean: new MovingAverage(50) });
                const s = state({ kept: 0, retyped: 'idle', added: 9, pumps: { b: { runs: 1 }, a: { runs: 0, stops: 2 } } });
                export function scan() { if (vars.text === '') vars.text = JSON.stringify([s, t.delay.run(true), t.delay.preset, t.mean.run(0) > 0]); }
                """));
        assertThat(rig.get("vars.text")).isEqualTo("""
                [{"kept":5,"retyped":"idle","added":9,"pumps":{"b":{"runs":1},"a":{"runs":5,"stops":2}}},true,150,true]""");
    }

    @Test
    void stateThatCannotCarryOverTurnsTheChangeDown() throws Exception {
        String script =
                "const s = state({ next: null }); export function scan() { s.next = () => %d; vars.n = s.next(); }";
        rig.load(folder, "", script.formatted(1)).step();
        assertThat(rig.stepUntil(edit(script.formatted(2))).reason()).contains("The state next holds a function");
        assertThat(rig.get("vars.n")).isEqualTo(1.0);
    }

    @Test
    void programsCanBeInspected() throws Exception {
        rig.load(
                folder,
                "",
                "const s = state({ t: new TON('2s'), names: ['a'] }); export function scan() { log.warn('hi'); }");
        ProgramView view = rig.stepUntil(rig.controller.access().programs()).get(0);
        assertThat(view.state()).contains(Map.entry("t.settings.presetMs", "2000"), Map.entry("names.0", "'a'"));
        assertThat(view.sources().get(view.script())).contains("log.warn");
        assertThat(view.log().get(0).text()).isEqualTo("hi");
    }

    @Test
    void twoProgramsThatWriteOneOutputAreReported() throws Exception {
        Files.writeString(
                folder.resolve("other.js"),
                Rig.IMPORTS + "export function scan() { io.pump.speed = 1; if (vars.go) io.pump.valve = true; }");
        rig.load(
                folder,
                "programs: { other: { script: other.js }, main: { script: main.js } }",
                "export function scan() { io.pump.valve = true; }");
        assertThat(rig.step().controller.sharedOutputs()).isEmpty();
        rig.write("vars.go", true);
        assertThat(rig.step().controller.sharedOutputs())
                .singleElement()
                .asString()
                .contains("other and main write pump.valve");
    }

    private CompletableFuture<Outcome.Result> edit(String script) throws Exception {
        Files.writeString(folder.resolve("main.js"), Rig.IMPORTS + script);
        return rig.order("system.reload");
    }
}
