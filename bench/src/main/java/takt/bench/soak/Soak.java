package takt.bench.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import takt.bench.Child;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Folders;
import takt.runtime.file.Scalars;

/** {@code bench/run soak}: a real controller under seeded faults, checked from the devices' side. See docs/soak.md. */
public final class Soak {
    private static final String USAGE = "usage: bench/run soak [DURATION [SEED]] [--sabotage]";

    record Settings(Duration duration, long seed, boolean sabotage) {
        static Settings parse(String... args) throws BadValueException {
            List<String> rest = new ArrayList<>(List.of(args));
            boolean sabotage = rest.remove("--sabotage");
            if (rest.size() > 2) {
                throw BadValueException.outOfRange("there are too many arguments", "");
            }
            return new Settings(
                    Scalars.duration(
                            rest.isEmpty() ? "30min" : rest.get(0), Duration.ofSeconds(20), Duration.ofDays(7)),
                    rest.size() < 2 ? 1 : Scalars.integer(rest.get(1), 0, Integer.MAX_VALUE),
                    sabotage);
        }
    }

    private Soak() {}

    public static void main(String[] args) throws InterruptedException {
        System.exit(run(args));
    }

    private static int run(String... args) throws InterruptedException {
        Optional<Path> faketime = WallClock.findLibrary();
        try {
            Settings settings = Settings.parse(args);
            if (faketime.isEmpty()) {
                System.err.println("soak: it needs Linux and libfaketime (Debian: apt-get install libfaketime).");
                return 1;
            }
            return run(settings, faketime.get()) ? 0 : 1;
        } catch (BadValueException e) {
            System.err.println("soak: " + e.getMessage() + "\n" + USAGE);
            return 2;
        } catch (IOException e) {
            System.err.println("soak: " + e.getMessage());
            return 1;
        }
    }

    private static boolean run(Settings settings, Path faketime) throws IOException, InterruptedException {
        // The launcher builds now if it must, and not under a moved clock.
        Child.run(Child.LAUNCHER, "--version").require();
        Path folder = Files.createTempDirectory("takt-soak");
        Path log = folder.resolve("soak.log");
        System.out.println("soaking for " + Scalars.format(settings.duration()) + " with seed " + settings.seed()
                + "; see " + log);
        boolean passed;
        try (Journal journal = new Journal(log);
                Wiring wiring = new Wiring(folder, settings.seed())) {
            passed = new Trial(settings, folder, new WallClock(faketime, folder), wiring, journal).run(System.out);
        }
        if (passed) {
            Folders.delete(folder);
        }
        System.out.println(passed ? "passed" : "FAILED. The log, the plant and its data are kept in " + folder);
        return passed;
    }
}
