package takt.runtime.script;

import static org.assertj.core.api.Assertions.assertThat;
import static takt.runtime.PumpProtocol.LABEL;
import static takt.runtime.PumpProtocol.PHASE;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.runtime.scan.Rig;

class ApiTest {
    @RegisterExtension
    final Rig rig = new Rig();

    @TempDir
    Path folder;

    @Test
    void tagsHaveJavaScriptTypes() throws Exception {
        rig.scanning(
                folder,
                "const p = io.pump; vars.text = JSON.stringify([p.level, p.motor, p.label, p.online, vars.mode, io.system.scanCount]);");
        rig.pump.set(PHASE, 1, rig.clock.monotonicNs());
        rig.pump.setText(LABEL, "Süd", rig.clock.monotonicNs());
        assertThat(rig.deliverLevel(1.5).step().get("vars.text"))
                .isEqualTo("[1.5,{\"phase\":\"manual\"},\"Süd\",true,\"auto\",1]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            io.pump.levle                  | pump.levle does not exist. Did you mean 'level'?
            io.pmup.level                  | io.pmup does not exist. Did you mean 'pump'?
            io.pump.motor.Phase            | pump.motor.Phase does not exist. Did you mean 'phase'?
            io.pump.vlave = true           | pump.vlave does not exist. Did you mean 'valve'?
            vars.moed = 'off'              | vars.moed does not exist. Did you mean 'mode'?
            io.pump.strat()                | Did you mean 'start'?
            io.pump.start.outcom           | pump.start.outcom does not exist. Did you mean 'outcome'?
            quality('pump.levle')          | pump.levle is not a tag. Did you mean 'pump.level'?
            age(io.pump.level)             | Expected a tag's path in quotes
            io.pump.motor > 1              | pump.motor is not a tag
            io.pump.level = 1              | pump.level is an input
            io.system.state = 'stop'       | system.state is an input
            io.pump.start = true           | start
            io.pump.valve = 1              | pump.valve cannot take 1. Give true or false
            io.pump.valve = undefined      | pump.valve cannot take undefined
            io.pump.speed = 101            | pump.speed cannot take 101. Give a whole number from 0 up to 100
            io.pump.speed = 1.5            | pump.speed cannot take 1.5
            vars.n = NaN                   | vars.n cannot take NaN
            vars.n = 1 / 0                 | vars.n cannot take Infinity
            vars.n = '5'                   | vars.n cannot take '5'
            vars.set = -0.1                | vars.set cannot take -0.1
            vars.mode = 'atuo'             | vars.mode cannot take 'atuo'. Did you mean 'auto'?
            vars.mode = 2                  | Give one of off, manual, auto
            vars.text = 'x'.repeat(1025)   | at most 1024 characters
            io.pump.setMode('on')          | pump.setMode, argument mode, cannot take 'on'
            io.pump.setMode()              | pump.setMode takes mode (one of off, manual, auto), but was given 0
            io.pump.start(true)            | pump.start takes no arguments
            io.pump.rename('a\\nb')        | Give one line of text
            new TON('2 parsecs')           | '2 parsecs' is not a duration
            new TON('2s').run(1)           | TON.run was given 1
            state({ late: 1 })             | state() is called inside scan()
            params.x = 1                   | TypeError
            throw 'plain text'             | plain text
            """)
    void aMistakeIsAFaultThatNamesTheLineAndTheRemedy(String statement, String message) throws Exception {
        assertThat(rig.scanning(folder, "\n" + statement + ";").step().fault()).contains("main.js:3: ", message);
    }

    @Test
    void aTagCanBeNamedByAParameter() throws Exception {
        rig.load(folder, "programs: { main: { script: main.js, params: { from: pump.level, to: vars.n } } }", """
                const from = tag(params.from), to = tag(params.to);
                export function scan() { to.value = from.value; vars.text = [from.type, from.writable, to.writable, from.quality, from.age].join(); }""");
        assertThat(rig.step().get("vars.text")).isEqualTo("number,false,true,bad,Infinity");
        assertThat(rig.deliverLevel(3).step().get("vars.text")).isEqualTo("number,false,true,good,20");
        assertThat(rig.get("vars.n")).isEqualTo(3.0);
    }

    @Test
    void programsRunInOrderEachWithItsOwnParamsAndState() throws Exception {
        rig.load(folder, """
                programs:
                  z: { script: main.js, params: { word: off, step: 010 } }
                  a: { script: main.js, params: { word: "1", step: 0x10 } }
                """, """
                const s = state({ sum: 0 });
                export function scan(cycle) { s.sum += cycle.params.step; vars.text += JSON.stringify([params.word, s.sum]); }""");
        assertThat(rig.steps(2).get("vars.text")).isEqualTo("[\"off\",10][\"1\",16][\"off\",20][\"1\",32]");
    }

    @Test
    void everyKeepsItsGridAndSkipsMissedTurns() throws Exception {
        rig.load(
                folder,
                "programs: { main: { script: main.js, every: 50ms } }",
                "export function scan({ dt }) { vars.text += dt + ' '; }");
        assertThat(rig.steps(11).get("vars.text")).isEqualTo("0 60 40 60 40 ");
        rig.clock.advanceMs(980);
        assertThat(rig.steps(4).get("vars.text")).isEqualTo("0 60 40 60 40 1000 60 ");
    }

    @Test
    void tonFollowsItsTimingChart() throws Exception {
        rig.load(folder, "", """
                const s = state({ delay: new TON('60ms') });
                export function scan() { vars.text += s.delay.run(io.pump.level > 0) ? '#' : s.delay.elapsed / 20; }""");
        "_###_######_"
                .chars()
                .forEach(input -> rig.deliverLevel(input == '#' ? 1 : 0).step());
        assertThat(rig.get("vars.text")).isEqualTo("00120012###0");
    }

    @Test
    void timersStandStillInStop() throws Exception {
        rig.load(folder, "", "const t = new TON('1s'); export function scan() { t.run(true); vars.n = t.elapsed; }")
                .steps(3);
        rig.order("system.stop");
        rig.steps(100).order("system.run");
        assertThat(rig.steps(2).get("vars.n")).isEqualTo(60.0);
    }

    @Test
    void durationsAreExact() throws Exception {
        rig.scanning(folder, "vars.text = ['1.1s', '20 ms', '2min', '1H', 15, '500us', '1d'].map(duration).join();");
        assertThat(rig.step().get("vars.text")).isEqualTo("1100,20,120000,3600000,15,0.5,86400000");
    }
}
