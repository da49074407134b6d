package takt.runtime.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static takt.runtime.PumpProtocol.SPEED;
import static takt.runtime.PumpProtocol.VALVE;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import takt.runtime.plant.Outcome;

class ModeTest {
    private static final String DRIVE =
            "export function scan() { io.pump.valve = true; io.pump.speed = 50; vars.n++;\n";

    @RegisterExtension
    final Rig rig = new Rig();

    @TempDir
    Path folder;

    @Test
    void inStopOutputsAreSafeOrHoldAndInputsAreStillPublished() throws Exception {
        rig.load(folder, "", DRIVE + "}").step();
        assertThat(rig.get("system.state")).isEqualTo("run");
        assertThat(rig.wire(VALVE)).isEqualTo(1);

        assertThat(rig.obey("system.stop")).isEqualTo(Outcome.Result.OK);
        rig.deliverLevel(4).step();
        assertThat(rig.get("system.state")).isEqualTo("stop");
        assertThat(rig.bus.isRunning()).isFalse();
        assertThat(List.of(rig.wire(VALVE), rig.wire(SPEED))).containsExactly(0.0, 50.0);
        assertThat(List.of("pump.valve", "pump.level", "vars.n")).map(rig::get).containsExactly(false, 4.0, 1.0);

        rig.obey("system.run");
        assertThat(rig.wire(VALVE)).isEqualTo(1);
    }

    @Test
    void ofWhatHasWaitedThroughAStallOnlyAStopIsCarriedOut() throws Exception {
        rig.scanning(folder, "").step();
        CompletableFuture<Void> write = rig.write("vars.go", true);
        CompletableFuture<Outcome.Result> stop = rig.order("system.stop");
        CompletableFuture<Outcome.Result> run = rig.order("system.run");
        rig.clock.advanceMs(2100);
        assertThat(rig.stepUntil(stop)).isEqualTo(Outcome.Result.OK);
        assertThat(rig.stepUntil(run).outcome()).isEqualTo(Outcome.EXPIRED);
        assertThatThrownBy(write::join).hasMessageContaining("did not get to it in time");
        assertThat(List.of("system.state", "vars.go")).map(rig::get).containsExactly("stop", false);

        CompletableFuture<Void> inTime = rig.write("vars.go", true);
        rig.clock.advanceMs(2000);
        rig.stepUntil(inTime);
        assertThat(rig.get("vars.go")).isEqualTo(true);
    }

    @Test
    void runningAgainDoesNotBringBackAnOldLevelOrAnOldCommand() throws Exception {
        rig.scanning(folder, "if (vars.n++ === 0) { io.pump.valve = true; io.pump.start(); }")
                .deliverLevel(0)
                .step();
        rig.order("system.stop");
        rig.order("system.run");
        rig.steps(2);
        assertThat(rig.get("system.state")).isEqualTo("run");
        assertThat(rig.wire(VALVE)).isEqualTo(0);
        assertThat(rig.serveCommands()).isEmpty();
        assertThat(rig.get("pump.lastCommand.outcome")).isEqualTo("dropped");
    }

    @Test
    void onStopCommandsGoOutOnceForEachTimeThatRunIsLeft() throws Exception {
        rig.load(folder, "onStop: [pump.stop, pump.setMode off]", DRIVE + "}")
                .deliverLevel(0)
                .step();
        assertThat(rig.serveCommands()).isEmpty();
        rig.order("system.stop");
        rig.order("system.stop");
        assertThat(rig.step().serveCommands()).containsExactly("pump.stop()", "pump.setMode(off)");
        rig.controller.close();
        assertThat(rig.serveCommands()).isEmpty();
    }

    @Test
    void outsideRunAnOperatorsCommandFails() throws Exception {
        rig.scanning(folder, "").deliverLevel(0);
        CompletableFuture<Outcome.Result> sameScan = rig.order("pump.start");
        rig.obey("system.stop");
        assertThat(sameScan.get().outcome()).isEqualTo(Outcome.DROPPED);
        assertThat(rig.obey("pump.start")).hasToString("failed: the controller is not in run");
        assertThat(rig.serveCommands()).isEmpty();
    }

    @Test
    void aProgramCanStopTheController() throws Exception {
        rig.load(folder, "", DRIVE + "io.pump.start(); io.system.stop(); }")
                .deliverLevel(0)
                .steps(3);
        assertThat(rig.get("system.state")).isEqualTo("stop");
        assertThat(rig.wire(VALVE)).isEqualTo(0);
        assertThat(rig.serveCommands()).isEmpty();
    }

    @Test
    void aFaultStaysUntilResetWhichEndsInStopWithFreshUneditedPrograms() throws Exception {
        rig.load(
                folder,
                "",
                "const s = state({ scans: 0 });\n" + DRIVE + "vars.text = '' + ++s.scans; if (vars.go) null.x; }");
        rig.steps(2).write("vars.go", true);
        rig.steps(3);
        assertThat(rig.get("system.state")).isEqualTo("fault");
        assertThat(rig.fault())
                .startsWith(folder.resolve("main.js") + ":4: TypeError")
                .endsWith("(program main, scan 3)");
        assertThat(rig.wire(VALVE)).isEqualTo(0);
        assertThat(rig.obey("system.run").reason()).contains("reset it first");
        rig.obey("system.stop");
        assertThat(rig.get("system.state")).isEqualTo("fault");

        Files.writeString(folder.resolve("main.js"), "half an edit {");
        rig.write("vars.go", false);
        assertThat(rig.obey("system.reset")).isEqualTo(Outcome.Result.OK);
        assertThat(List.of("system.state", "system.fault")).map(rig::get).containsExactly("stop", "");
        assertThat(rig.wire(VALVE)).isEqualTo(0);

        rig.order("system.run");
        assertThat(rig.step().get("vars.text")).isEqualTo("1");
        assertThat(rig.wire(VALVE)).isEqualTo(1);
    }

    @Test
    void aHeapThatFillsBetweenScansIsAFaultToo() throws Exception {
        rig.load(folder, "", DRIVE + "}").step();
        rig.heapIsFull.set(true);
        rig.controller.supervise();
        assertThat(rig.step().fault()).contains("memory is running out");
        assertThat(rig.wire(VALVE)).isEqualTo(0);

        rig.heapIsFull.set(false);
        rig.obey("system.reset");
        rig.obey("system.run");
        assertThat(rig.step().get("system.state")).isEqualTo("run");
    }

    @Test
    void everyOnStopCallOfOneCommandGoesOut() throws Exception {
        rig.load(folder, "onStop: [pump.rename a, pump.rename b]", DRIVE + "}");
        rig.deliverLevel(0).step().order("system.stop");
        assertThat(rig.step().serveCommands()).containsExactly("pump.rename(a)", "pump.rename(b)");
    }

    @Test
    void noOnStopCallOutlastsACommandThatReplacesIt() throws Exception {
        rig.load(folder, "onStop: [pump.rename a, pump.rename b]", DRIVE + "}");
        rig.deliverLevel(0).step().order("system.stop");
        rig.order("system.run");
        rig.order("pump.rename", "c");
        assertThat(rig.step().serveCommands()).containsExactly("pump.rename(c)");
    }

    @Test
    void aCallInTheScanThatStopsTheControllerShowsAsDropped() throws Exception {
        rig.scanning(folder, "io.pump.stop(); if (vars.go) io.system.stop();");
        rig.deliverLevel(0).step().serveCommands();
        assertThat(rig.step().get("pump.lastCommand.outcome")).isEqualTo("done");
        rig.write("vars.go", true);
        assertThat(rig.step().get("pump.lastCommand.outcome")).isEqualTo("dropped");
    }
}
