package takt.bench.soak;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import takt.bench.Hmi;

/** All that is done to the controller while it runs. Each fault is mended again before its lane ends. */
final class Havoc {
    /** Longer than a good value may be old, so that one which is left standing shows. */
    private static final int LONGEST_MS = 9000;

    private static final List<String> FILE_LIMITS = List.of("0", "40", "30000");
    private static final List<Integer> JUMPS_S = List.of(30, 3600, 400 * 86_400);
    private static final List<String> BROKEN_REVISIONS = List.of(")", "{ valueOf: null }");
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Site site;
    private final Watch watch;
    private final Lanes lanes;
    private final Journal journal;
    private final Findings findings;
    private int revision;
    private int visitors;

    Havoc(Site site, Watch watch, Lanes lanes, Journal journal, Findings findings) {
        this.site = site;
        this.watch = watch;
        this.lanes = lanes;
        this.journal = journal;
        this.findings = findings;
    }

    /** Each bus has a lane for its own faults and one for those of its devices, so that the two overlap. */
    void start(Wiring wiring, List<Unit> units) {
        for (String bus : units.stream().map(unit -> unit.bus).distinct().toList()) {
            List<Fault> ofDevices = units.stream()
                    .filter(unit -> unit.bus.equals(bus))
                    .flatMap(unit -> unit.faults.stream())
                    .toList();
            deal(bus + "-devices", ofDevices, 12_000);
            deal(
                    bus,
                    wiring.faults.stream()
                            .filter(fault -> fault.target().equals(bus))
                            .toList(),
                    20_000);
        }
        deal("disk", FILE_LIMITS.stream().map(this::fullDisk).toList(), 30_000);
        every("clock", 12_000, this::jump);
        every("changes", 10_000, this::change);
        every("visitors", 1000, this::visit);
    }

    private Fault fullDisk(String limit) {
        return new Fault(Fault.DISK, "disk", full -> site.takt().limitFiles(full ? limit : "unlimited"));
    }

    /** Goes through the faults in a random order, so that a brief run has as many kinds as it can. */
    private void deal(String lane, List<Fault> faults, int longestPauseMs) {
        Deque<Fault> deck = new ArrayDeque<>();
        every(lane, longestPauseMs, random -> {
            if (deck.isEmpty()) {
                List<Fault> shuffled = new ArrayList<>(faults);
                Collections.shuffle(shuffled, random);
                deck.addAll(shuffled);
            }
            Fault fault = deck.remove();
            journal.count(fault.kind(), fault.target());
            watch.struck.add(fault.target());
            fault.action().set(true);
            lanes.pause(random.nextInt(random.nextBoolean() ? LONGEST_MS : LONGEST_MS / 10));
            fault.action().set(false);
            watch.struck.remove(fault.target());
            journal.note("mended: " + fault.target());
        });
    }

    private void every(String lane, int longestPauseMs, Lanes.Round round) {
        lanes.start(lane, random -> {
            boolean goOn = lanes.pause(random.nextInt(longestPauseMs));
            // What would begin while the controller starts waits for it.
            while (goOn && !site.takt().isUp()) {
                goOn = lanes.pause(100);
            }
            if (goOn) {
                round.run(random);
            }
        });
    }

    /** It counts once the controller's own time stamps show it. */
    private void jump(Random random) throws IOException, InterruptedException {
        int reach = JUMPS_S.get(random.nextInt(JUMPS_S.size()));
        long offsetS = (random.nextBoolean() ? 1L : -1L) * random.nextInt(reach / 2, reach);
        site.clock.setOffset(offsetS);
        site.visit("reading the clock", takt -> {
            long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
            while (!shows(takt, offsetS)) {
                if (System.nanoTime() - deadlineNs > 0) {
                    findings.add(Findings.Check.HEALTH, "the time stamps do not follow the wall clock");
                    return;
                }
                if (!lanes.pause(200)) {
                    return;
                }
            }
            journal.count("clock jumps", "to " + offsetS + " s");
        });
    }

    private static boolean shows(Takt takt, long offsetS) throws UaException {
        DateTime stamp = takt.hmi.value("vars.checksum").sourceTime();
        return stamp != null && Math.abs((stamp.getJavaTime() - System.currentTimeMillis()) / 1000 - offsetS) < 3;
    }

    /** One script in three is broken, and has to leave the old one running. */
    private void change(Random random) throws IOException, InterruptedException {
        boolean broken = ++revision % 3 == 0;
        String text = broken ? BROKEN_REVISIONS.get(random.nextInt(BROKEN_REVISIONS.size())) : String.valueOf(revision);
        site.visit("an online change", takt -> {
            double before = Hmi.number(takt.hmi.value("vars.revision"));
            site.revise(takt, text);
            boolean taken = takt.hmi.call("system", "reload").join().isGood();
            double after = Hmi.number(takt.hmi.value("vars.revision"));
            journal.count(broken ? "broken scripts" : "online changes", text);
            if (takt.isUp() && (taken == broken || after != (broken ? before : revision))) {
                findings.add(
                        Findings.Check.HEALTH,
                        "revision " + text + " is " + (taken ? "taken" : "turned down") + ", and " + after + " runs");
            }
        });
    }

    /** Clients take turns: one says goodbye, one vanishes, and one hangs up within its first message. */
    private void visit(Random random) throws IOException, InterruptedException {
        int manner = visitors++ % 3;
        int stayMs = random.nextInt(1000);
        site.visit("a client's visit", takt -> {
            if (manner == 2) {
                hangUp(takt);
                return;
            }
            try (Hmi hmi = new Hmi(takt.endpoint())) {
                hmi.subscribe(
                        Stream.concat(watch.tags().stream(), Stream.of("vars.checksum"))
                                .toList(),
                        path -> value -> {});
                lanes.pause(stayMs);
                if (manner == 1) {
                    hmi.vanish();
                }
            }
            journal.count("clients", manner == 1 ? "vanished" : "left");
        });
    }

    private void hangUp(Takt takt) throws IOException {
        URI endpoint = URI.create(takt.endpoint());
        try (Socket socket = new Socket(endpoint.getHost(), endpoint.getPort())) {
            socket.getOutputStream().write("HELF".getBytes(StandardCharsets.US_ASCII));
            journal.count("clients", "hung up");
        } catch (IOException e) {
            if (takt.isUp()) {
                throw e;
            }
        }
    }
}
