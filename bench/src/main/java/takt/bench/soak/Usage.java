package takt.bench.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import takt.bench.Child;

/** What a JVM holds, measured from outside. */
record Usage(long heapKb, long threads, long handles) {
    /** One for each quarter. */
    static final int LEAST_SAMPLES = 4;

    /** Until then the script compiler is still at work, in the heap. */
    private static final Duration WARM_UP = Duration.ofMinutes(2);

    /** The allowances are for pools and caches that fill as they are used. */
    private record Measure(String unit, long warmAllowance, long coldAllowance, ToLongFunction<Usage> amount) {}

    private static final List<Measure> MEASURES = List.of(
            new Measure("kB of heap", 8000, 32_000, Usage::heapKb),
            new Measure("threads", 8, 12, Usage::threads),
            new Measure("file handles", 8, 8, Usage::handles));

    static Usage of(long jvmPid) throws IOException, InterruptedException {
        return new Usage(Child.liveHeapBytes(jvmPid) / 1000, count(jvmPid, "task"), count(jvmPid, "fd"));
    }

    /**
     * Compares the lowest of the second quarter with the lowest of the last, since a leak lifts the floor and a busy moment
     * does not. The first quarter is warm-up. Returns the figures in words.
     */
    static String judge(List<Usage> samples, Duration span, Findings findings) {
        int count = samples.size();
        if (count < LEAST_SAMPLES) {
            findings.add(Findings.Check.RESOURCES, "there are too few samples to tell");
            return count + " samples";
        }
        boolean warm = span.dividedBy(4).compareTo(WARM_UP) >= 0;
        return MEASURES.stream()
                .map(measure -> {
                    long early = lowest(samples.subList(count / 4, count / 2), measure);
                    long late = lowest(samples.subList(3 * count / 4, count), measure);
                    String figures = early + " -> " + late + " " + measure.unit;
                    long allowance = warm ? measure.warmAllowance : measure.coldAllowance;
                    if (late - early > allowance) {
                        findings.add(Findings.Check.RESOURCES, figures + " is more than " + allowance + " up");
                    }
                    return figures;
                })
                .collect(Collectors.joining(", "));
    }

    private static long lowest(List<Usage> samples, Measure measure) {
        return samples.stream().mapToLong(measure.amount).min().orElseThrow();
    }

    private static long count(long pid, String folder) throws IOException {
        try (Stream<Path> entries = Files.list(Path.of("/proc", String.valueOf(pid), folder))) {
            return entries.count();
        }
    }
}
