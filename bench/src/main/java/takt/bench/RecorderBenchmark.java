package takt.bench;

import java.io.IOException;
import java.util.Arrays;
import takt.runtime.script.ScriptException;

/** What recording adds to a scan. Two controllers take turns, since the machine's speed drifts by more than that. */
final class RecorderBenchmark {
    private static final int WARM_UP_ROUNDS = 200;
    private static final int ROUNDS = 101;
    private static final int SCANS = 201;

    private RecorderBenchmark() {}

    static void run(Report report) throws IOException, ScriptException {
        double[] plainUs = new double[ROUNDS];
        double[] addedUs = new double[ROUNDS];
        double[] addedPercent = new double[ROUNDS];
        try (SteppedPlant plain = new SteppedPlant(true, false);
                SteppedPlant recording = new SteppedPlant(true, true)) {
            for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
                int place = Math.max(0, round);
                plainUs[place] = scanUs(plain);
                addedUs[place] = scanUs(recording) - plainUs[place];
                addedPercent[place] = 100 * addedUs[place] / plainUs[place];
            }
        }
        report.goal(
                median(addedPercent) <= 20,
                "Recording adds %.1f us to a scan of %.1f us: %.0f%% (goal 20%%).",
                median(addedUs),
                median(plainUs),
                median(addedPercent));
    }

    private static double scanUs(SteppedPlant plant) {
        double[] timesUs = new double[SCANS];
        for (int i = 0; i < SCANS; i++) {
            plant.prepare();
            long startNs = System.nanoTime();
            plant.scan();
            timesUs[i] = (double) (System.nanoTime() - startNs) / 1000;
        }
        return median(timesUs);
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
