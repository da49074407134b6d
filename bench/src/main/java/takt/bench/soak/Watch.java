package takt.bench.soak;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.jspecify.annotations.Nullable;
import takt.bench.Hmi;

/** Reads what the controller shows, and holds it against the simulators. Safe for any thread. */
final class Watch {
    /** How long a tag may stay bad while nothing is wrong with its device, in all. */
    static final long RECOVERY_NS = TimeUnit.SECONDS.toNanos(60);

    private static final int PUBLISH_MS = 50;
    private static final int QUEUE = 100;
    private static final String STORAGE = "system.storage.ok";
    private static final List<String> SYSTEM = List.of("system.state", "system.scanCount", STORAGE);

    /** The devices and buses that have a fault now, and {@code disk}. */
    final Set<String> struck = ConcurrentHashMap.newKeySet();

    private final Map<String, Truth> truths = new LinkedHashMap<>();
    private final Map<String, List<String>> dependsOn = new HashMap<>();
    private final Map<String, Long> badForNs = new HashMap<>();
    private final List<String> paths;
    private final Findings findings;
    private @Nullable Takt watched;
    private long lookedNs;
    private long scanCount;
    private long storedScans;
    private List<String> bad = List.of("everything");
    private long slowestRecoveryNs;

    Watch(List<Unit> units, Findings findings) {
        this.findings = findings;
        for (Unit unit : units) {
            for (Truth truth : unit.truths) {
                truths.put(truth.path, truth);
                dependsOn.put(truth.path, List.of(unit.name, unit.bus));
            }
        }
        dependsOn.put(STORAGE, List.of("disk"));
        paths = Stream.concat(SYSTEM.stream(), truths.keySet().stream()).toList();
    }

    List<String> tags() {
        return List.copyOf(truths.keySet());
    }

    /** For one thread. Reads show a value that stands still, and the subscription one that lasts a single scan. */
    void look(Takt takt) throws UaException {
        if (!takt.equals(watched)) {
            watched = takt;
            scanCount = 0;
            lookedNs = System.nanoTime();
            // The time on the way counts toward the value's age.
            takt.hmi.subscribe(tags(), PUBLISH_MS, QUEUE, path -> value -> judge(path, value, System.nanoTime()));
        }
        long askedNs = System.nanoTime();
        List<Double> values = takt.hmi.values(paths).stream().map(Hmi::number).toList();
        for (int i = SYSTEM.size(); i < paths.size(); i++) {
            judge(paths.get(i), values.get(i), askedNs);
        }
        if (values.get(0) != 0) {
            findings.add(
                    Findings.Check.HEALTH,
                    "the controller has left run: "
                            + takt.hmi.value("system.fault").value());
        }
        boolean storing = values.get(2) == 1;
        takeStock(
                dependsOn.keySet().stream()
                        .filter(path -> path.equals(STORAGE)
                                ? !storing
                                : values.get(paths.indexOf(path)).isNaN())
                        .toList(),
                values.get(1).longValue(),
                askedNs);
    }

    /** What was not good at the last look. */
    synchronized List<String> bad() {
        return bad;
    }

    /** The scans that were seen while nothing was wrong with the disk. */
    synchronized long storedScans() {
        return storedScans;
    }

    synchronized long slowestRecoveryNs() {
        return slowestRecoveryNs;
    }

    String summary() {
        long judged = truths.values().stream().mapToLong(Truth::judged).sum();
        long oldestNs =
                truths.values().stream().mapToLong(Truth::oldestNs).max().orElse(0);
        return judged + " good values of " + truths.size() + " tags; the oldest was out of date for "
                + Journal.seconds(oldestNs);
    }

    private synchronized void takeStock(List<String> nowBad, long scans, long nowNs) {
        bad = nowBad;
        badForNs.keySet().retainAll(bad);
        for (String path : bad) {
            if (Objects.requireNonNull(dependsOn.get(path)).stream().noneMatch(struck::contains)) {
                long forNs = badForNs.merge(path, nowNs - lookedNs, Long::sum);
                slowestRecoveryNs = Math.max(slowestRecoveryNs, forNs);
                if (forNs > RECOVERY_NS) {
                    findings.add(Findings.Check.HEALTH, path + " has not recovered in " + Journal.seconds(forNs));
                    badForNs.remove(path);
                }
            }
        }
        storedScans += bad.contains(STORAGE) || struck.contains("disk") ? 0 : scans - scanCount;
        scanCount = scans;
        lookedNs = nowNs;
    }

    private void judge(String path, double value, long askedNs) {
        if (!Double.isNaN(value)) {
            Objects.requireNonNull(truths.get(path)).judge(value, askedNs);
        }
    }
}
