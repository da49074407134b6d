package takt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.awaitility.core.ConditionTimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main job, from the launcher to an HMI. */
class DemoIT {
    private static final int HAND = 0;
    private static final int METER = 2;

    @TempDir
    Path folder;

    private static void awaitLoads(Hmi hmi, boolean lighting, boolean cooling, boolean workshop) {
        hmi.awaitValue("loads.lighting.closed", lighting);
        hmi.awaitValue("loads.cooling.closed", cooling);
        hmi.awaitValue("loads.workshop.closed", workshop);
    }

    private static void awaitPumps(Hmi hmi, boolean first, boolean second, boolean third) {
        hmi.awaitValue("pump1.running", first);
        hmi.awaitValue("pump2.running", second);
        hmi.awaitValue("pump3.running", third);
    }

    @Test
    void theMainsFailsLoadsAreShedAndAnOperatorTakesOver() throws Exception {
        try (Child demo = Child.compiled(folder, "demo", "--free-ports", "--steady-mains");
                Hmi hmi = new Hmi(demo.awaitEndpoint())) {
            try {
                play(demo, hmi);
            } catch (ConditionTimeoutException e) {
                throw new AssertionError(e.getMessage() + "\n" + demo.output(), e);
            }
        }
    }

    @Test
    void itKeepsOutOfTheDataFolderThatItIsGiven() throws Exception {
        Path data = folder.resolve("real");
        try (Child demo = Child.takt(folder, "demo", "--free-ports", "--data", data)) {
            demo.awaitOutput("Data goes to");
            assertThat(demo.terminate()).isZero();
        }

        assertThat(data.toFile().list()).containsExactly("simulated");
        assertThat(data.resolve("simulated").resolve("recording")).isNotEmptyDirectory();
    }

    private static void play(Child demo, Hmi hmi) throws Exception {
        boolean hasCompiler = Set.of(17, 25).contains(Runtime.version().feature());
        assertThat(hmi.text("system.engine")).isEqualTo(hasCompiler ? "0" : "1");
        // However slow the machine, the pumps never fill the reservoir to this.
        hmi.write("vars.levelSetpoint", 4.5);
        awaitLoads(hmi, true, true, true);
        awaitPumps(hmi, true, true, false);

        aWriteStartsAMotor(hmi);
        pumpsRestartInOrderOnTheGenerator(demo, hmi);
        aMeasuredOverloadStopsPumps(demo, hmi);
        anOperatorTakesOver(hmi);
        aTripAndAPulledCableShow(hmi);
        theTieCutsThePumpsOff(hmi);

        assertThat(hmi.call("ats.setMode", "manual").isGood()).isTrue();
        hmi.awaitValue("ats.mode", 1);
        assertThat(hmi.text("system.fault")).isEmpty();
        assertThat(demo.terminate()).isZero();
    }

    private static void aWriteStartsAMotor(Hmi hmi) throws Exception {
        hmi.write("vars.pump3.mode", HAND);
        hmi.awaitValue("pump3.running", true);
        hmi.awaitValue("pump3.currentL1", 22.9);
        await().atMost(Child.PATIENCE).untilAsserted(() -> {
            double measured = number(hmi, "meter.activePower");
            assertThat(measured - number(hmi, "loads.activePower")).isCloseTo(3 * 13_500, within(1_000.0));
            assertThat(number(hmi, "main.currentL1")).isCloseTo(number(hmi, "meter.currentL1"), within(3.0));
            assertThat(number(hmi, "feeder.currentL1")).isCloseTo(number(hmi, "main.currentL1") - 69, within(3.0));
            assertThat(number(hmi, "tie.currentL1")).isEqualTo(69);
        });
    }

    private static void pumpsRestartInOrderOnTheGenerator(Child demo, Hmi hmi) throws Exception {
        hmi.write("vars.simulation.failMains", true);
        hmi.awaitValue("ats.line1.voltageL1N", 0.0);
        hmi.awaitValue("ats.line2.breaker.closed", true);
        demo.awaitOutput("(?s)Mains failed.*workshop shed.*on the generator.*cooling restored.*pump3 running");
        assertThat(Pattern.compile("pump\\d (starting|running)")
                        .matcher(demo.output().split("Mains failed")[1])
                        .results()
                        .map(MatchResult::group))
                .containsExactly(
                        "pump1 starting", "pump1 running",
                        "pump2 starting", "pump2 running",
                        "pump3 starting", "pump3 running");
        awaitPumps(hmi, true, true, true);
        awaitLoads(hmi, true, true, false);
        assertThat(hmi.text("loads.workshop.contactor")).isEqualTo("false");
    }

    private static void aMeasuredOverloadStopsPumps(Child demo, Hmi hmi) throws Exception {
        hmi.write("vars.simulation.overload", true);
        awaitPumps(hmi, true, false, false);
        demo.awaitOutput("(?s)overload: \\d+ W.*pump3 stopping");
        hmi.write("vars.simulation.overload", false);
    }

    private static void anOperatorTakesOver(Hmi hmi) throws Exception {
        hmi.write("vars.mode", 1);
        hmi.write("vars.manual.cooling", false);
        hmi.write("vars.manual.workshop", true);
        awaitLoads(hmi, true, false, true);

        hmi.write("vars.mode", 2);
        hmi.write("vars.simulation.failMains", false);
        hmi.awaitValue("ats.line1.breaker.closed", true);
        hmi.awaitValue("ats.line2.breaker.closed", false);
        awaitLoads(hmi, true, true, true);
        awaitPumps(hmi, true, true, true);
    }

    private static void aTripAndAPulledCableShow(Hmi hmi) throws Exception {
        hmi.write("vars.simulation.pullCable", METER);
        hmi.write("vars.simulation.tripMotor", 1);
        hmi.awaitValue("pump1.tripped", true);
        hmi.write("vars.simulation.tripMotor", 0);
        hmi.awaitValue("meter.online", false);
        assertThat(hmi.read("meter.activePower").getStatusCode().isGood()).isFalse();
        hmi.write("vars.simulation.pullCable", 0);
        hmi.awaitValue("meter.online", true);
        assertThat(hmi.text("pump1.running")).isEqualTo("false");
        hmi.write("vars.reset", true);
        hmi.awaitValue("pump1.running", true);
    }

    private static void theTieCutsThePumpsOff(Hmi hmi) throws Exception {
        assertThat(hmi.call("tie.open").isGood()).isTrue();
        awaitPumps(hmi, false, false, false);
        hmi.awaitValue("vars.pumpsIsolated", true);
        awaitLoads(hmi, true, true, true);
        assertThat(hmi.call("tie.close").isGood()).isTrue();
        hmi.awaitValue("pump1.running", true);
    }

    /** NaN while it is bad. */
    private static double number(Hmi hmi, String path) throws Exception {
        return hmi.read(path).getValue().getValue() instanceof Number number ? number.doubleValue() : Double.NaN;
    }
}
