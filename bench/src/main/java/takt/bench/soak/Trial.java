package takt.bench.soak;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import takt.bench.Child;
import takt.bench.soak.Findings.Check;
import takt.simulator.RealTimeRunner;

/** The course of one soak: short lives that end in kill -9, one long life, calm, and the replay. */
final class Trial {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration SAMPLE_PERIOD = Duration.ofSeconds(20);
    private static final int LONGEST_SHORT_LIFE_MS = 30_000;
    private static final String KILLS = "kills";
    private static final Pattern REPLAYED = Pattern.compile("^identical: (\\d+) scans", Pattern.MULTILINE);

    /** A second's scans: what the recorder may not have handed over when it is killed, or when the disk fills. */
    private static final int SCANS_AT_RISK = 50;

    private final Soak.Settings settings;
    private final Wiring wiring;
    private final Journal journal;
    private final Findings findings;
    private final Field field;
    private final List<Unit> commanded;
    private final Site site;
    private final Watch watch;
    private final Writes writes;
    private final Operator operator;
    private final Sabotage sabotage = new Sabotage();
    private final List<Usage> samples = new ArrayList<>();

    Trial(Soak.Settings settings, Path folder, WallClock clock, Wiring wiring, Journal journal) throws IOException {
        this.settings = settings;
        this.wiring = wiring;
        this.journal = journal;
        findings = new Findings(journal::note);
        field = new Field(wiring, findings);
        commanded = field.units.stream()
                .filter(unit -> !unit.orders.useful().isEmpty())
                .toList();
        site = new Site(
                folder,
                wiring.gatewayPort(),
                clock,
                script -> settings.sabotage() ? Sabotage.edit(script) : script,
                journal,
                findings);
        watch = new Watch(field.units, findings);
        writes = new Writes(findings);
        operator = new Operator(site, journal);
    }

    /** Prints the report, and returns whether there was no violation. */
    @SuppressWarnings("try") // The devices only have to run.
    boolean run(PrintStream out) throws IOException, InterruptedException {
        try (RealTimeRunner devices = RealTimeRunner.start(field::step)) {
            site.start();
            try (Lanes watching = newLanes()) {
                watching.start("watch", random -> {
                    site.visit("a read", watch::look);
                    watching.pause(50);
                });
                awaitAllGood();
                work();
                awaitLastSetpoint();
            }
            sabotage.closeClients();
            site.takt().stop();
        }
        field.step(Duration.ofMillis(10));
        if (settings.sabotage()) {
            Sabotage.damageRecording(site.data);
        }
        report(out);
        return findings.isEmpty();
    }

    private Duration longLife() {
        return settings.duration().multipliedBy(3).dividedBy(4);
    }

    private Lanes newLanes() {
        return new Lanes(settings.seed(), findings);
    }

    private void work() throws IOException, InterruptedException {
        try (Lanes working = newLanes()) {
            working.start("writes", random -> {
                operator.write(writes);
                working.pause(random.nextInt(100));
            });
            for (Unit unit : commanded) {
                working.start(unit.name, random -> {
                    operator.order(unit, random);
                    working.pause(random.nextInt(300, 2000));
                });
            }
            try (Lanes faults = newLanes()) {
                new Havoc(site, watch, faults, journal, findings).start(wiring, field.units);
                liveShortLives(settings.duration().minus(longLife()));
                liveLong(longLife());
            }
            journal.note("calm");
            awaitAllGood();
            // Checks that have seen nothing prove nothing.
            if (!Lanes.await(
                    PATIENCE,
                    () -> writes.goodAnswers() > 0 && perUnit(Orders::arrived).allMatch(n -> n > 0))) {
                findings.add(Check.HEALTH, "no write was acknowledged, or a device has never had a command");
            }
        }
    }

    /** Every other kill comes while the disk is full, when a write is the hardest to keep. */
    private void liveShortLives(Duration time) throws IOException, InterruptedException {
        Random random = new Random(settings.seed());
        long endNs = System.nanoTime() + time.toNanos();
        for (int life = 0; System.nanoTime() - endNs < 0; life++) {
            long lifeNs = TimeUnit.MILLISECONDS.toNanos(random.nextInt(LONGEST_SHORT_LIFE_MS));
            TimeUnit.NANOSECONDS.sleep(Math.min(lifeNs, endNs - System.nanoTime()));
            if (life % 2 == 0) {
                journal.count(Fault.DISK, "until the kill");
                site.takt().limitFiles("40");
                TimeUnit.MILLISECONDS.sleep(random.nextInt(200, 600));
            }
            journal.count(KILLS, "SIGKILL");
            site.takt().kill();
            if (settings.sabotage()) {
                Sabotage.loseRetainedValues(site.data);
            }
            site.start();
        }
    }

    private void liveLong(Duration time) throws IOException, InterruptedException {
        long count = Math.max(2L * Usage.LEAST_SAMPLES, time.dividedBy(SAMPLE_PERIOD));
        long startNs = System.nanoTime();
        for (long i = 1; i <= count && site.takt().isUp(); i++) {
            TimeUnit.NANOSECONDS.sleep(startNs + time.toNanos() / count * i - System.nanoTime());
            for (int strikes = settings.sabotage() ? 4 : 0; strikes > 0; strikes--) {
                sabotage.strike(wiring, site.takt());
            }
            Usage usage = site.takt().usage();
            samples.add(usage);
            journal.note(usage.toString());
        }
    }

    private void awaitAllGood() throws InterruptedException {
        if (!Lanes.await(PATIENCE, () -> watch.bad().isEmpty())) {
            findings.add(Check.HEALTH, "with no fault in the plant, these stay bad: " + watch.bad());
        }
    }

    private void awaitLastSetpoint() throws IOException, InterruptedException {
        operator.write(writes);
        if (!Lanes.await(PATIENCE, () -> writes.isLast(field.setpoint()))) {
            findings.add(Check.WRITES, "the last setpoint does not reach the module, which has " + field.setpoint());
        }
    }

    private void report(PrintStream out) throws IOException, InterruptedException {
        String resources = Usage.judge(samples, longLife(), findings);
        String recording = replay();
        out.println(journal.summary());
        findings.print(Check.VALUES, watch.summary(), out);
        findings.print(
                Check.COMMANDS,
                perUnit(Orders::given).sum() + " ordered, "
                        + perUnit(Orders::arrived).sum()
                        + " reached their device; the slowest in time took "
                        + Journal.seconds(perUnit(Orders::slowestNs).max().orElse(0)),
                out);
        findings.print(Check.WRITES, writes.summary(), out);
        findings.print(Check.RESOURCES, resources, out);
        findings.print(Check.RECORDING, recording, out);
        findings.print(Check.HEALTH, "the slowest recovery took " + Journal.seconds(watch.slowestRecoveryNs()), out);
    }

    private String replay() throws IOException, InterruptedException {
        Child.Result replay = Child.run(Child.LAUNCHER, "replay", site.plant, "--scripts", "recorded");
        List<String> lines = replay.output().lines().toList();
        lines.forEach(line -> journal.note("  replay: " + line));
        Matcher replayed = REPLAYED.matcher(replay.output());
        if (replay.exitCode() != 0 || !replayed.find()) {
            findings.add(Check.RECORDING, lines.isEmpty() ? "takt replay says nothing" : lines.get(lines.size() - 1));
            return "takt replay exits with " + replay.exitCode();
        }
        long least = watch.storedScans() - (long) SCANS_AT_RISK * (journal.total(KILLS) + journal.total(Fault.DISK));
        if (Long.parseLong(replayed.group(1)) < least) {
            findings.add(Check.RECORDING, "it should hold at least " + least + " scans");
        }
        return replayed.group(1) + " scans replay identically; " + watch.storedScans() + " ran with a sound disk";
    }

    private LongStream perUnit(ToLongFunction<Orders> figure) {
        return commanded.stream().map(unit -> unit.orders).mapToLong(figure);
    }
}
