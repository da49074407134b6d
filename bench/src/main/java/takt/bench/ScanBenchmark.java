package takt.bench;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import takt.runtime.script.ScriptException;

/** One whole scan of the {@link SteppedPlant}. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public class ScanBenchmark {
    @Param({"looped", "written-out"})
    public String rules;

    private SteppedPlant plant;

    public ScanBenchmark() {}

    @Setup(Level.Trial)
    public void load() throws IOException, ScriptException {
        plant = new SteppedPlant(rules.equals("looped"), false);
    }

    @Setup(Level.Invocation)
    public void prepare() {
        plant.prepare();
    }

    /** After warm-up, for time and, with the gc profiler, for garbage. */
    @Benchmark
    @BenchmarkMode(Mode.SampleTime)
    @Warmup(iterations = 6, time = 5)
    @Measurement(iterations = 5, time = 2)
    public void warm() {
        plant.scan();
    }

    /** The very first scan, in which every line is new to the interpreter. */
    @Benchmark
    @BenchmarkMode(Mode.SingleShotTime)
    @Fork(3)
    public void first() {
        plant.scan();
    }

    @TearDown(Level.Trial)
    public void close() throws IOException {
        plant.close();
    }
}
