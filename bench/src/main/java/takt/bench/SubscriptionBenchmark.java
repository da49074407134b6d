package takt.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.UaException;

/** The CPU time of a whole server process for each notification, with items that all count up, against node-opcua. */
final class SubscriptionBenchmark {
    private static final int ITEMS = 10_000;
    private static final int PERIOD_MS = 100;
    private static final int WARM_UP_S = 40;
    private static final int MEASURED_S = 20;

    private static final String PLANT = """
            version: 1
            scan: { period: %dms }
            variables: { %s }
            programs: { count: { script: count.js } }
            opcua: { port: 0 }
            """;
    private static final String PROGRAM = """
            import { vars, state } from 'takt';
            const names = Object.keys(vars);
            const s = state({ count: 0 });
            export function scan() {
              s.count++;
              for (const name of names) vars[name] = s.count;
            }
            """;

    private record Load(double cpuUs, Counts counts) {}

    private static final class Counts {
        /** Each counts once, however often it came. */
        long changes;
        /** Skipped, and not delivered later either. */
        long lost;

        long repeated;
        /** Older than one that its item has had. A repeat can be that too. */
        long outOfOrder;
    }

    private static final class Tally {
        private Counts counts = new Counts();

        DoubleConsumer newItem() {
            BitSet seen = new BitSet();
            return value -> add((int) value, seen);
        }

        /** What has come since the last call. */
        synchronized Counts take() {
            Counts taken = counts;
            counts = new Counts();
            return taken;
        }

        private synchronized void add(int value, BitSet seen) {
            int newest = seen.length() - 1;
            if (value < newest) {
                counts.outOfOrder++;
            }
            if (seen.get(value)) {
                counts.repeated++;
                return;
            }
            counts.changes++;
            if (!seen.isEmpty()) {
                counts.lost += value < newest ? -1 : value - newest - 1;
            }
            seen.set(value);
        }
    }

    private SubscriptionBenchmark() {}

    static void run(Path folder, Report report) throws IOException, InterruptedException, UaException {
        String variables = IntStream.range(0, ITEMS)
                .mapToObj(i -> "v" + i + ": { type: number }")
                .collect(Collectors.joining(", "));
        Files.writeString(folder.resolve("plant.yaml"), PLANT.formatted(PERIOD_MS, variables));
        Files.writeString(folder.resolve("count.js"), PROGRAM);
        Load takt = measure(Child.takt(folder, "run", "plant.yaml"));
        Path script = Child.HOME.resolve("bench/peers/opcua-server.js");
        Load node = measure(new Child(folder, Map.of(), "node", script, freePort(), ITEMS, PERIOD_MS, folder));
        report.goal(
                2 * takt.cpuUs <= node.cpuUs,
                "A notification takes %.1f us of CPU, and %.1f us in node-opcua (goal: half).",
                takt.cpuUs,
                node.cpuUs);
        report.goal(
                takt.counts.lost == 0,
                "%d changes were lost (goal 0) at %d a second; node-opcua lost %d at %d.",
                takt.counts.lost,
                takt.counts.changes / MEASURED_S,
                node.counts.lost,
                node.counts.changes / MEASURED_S);
        // No goal: Milo's client swaps responses that come back to back, fetches them again, and delivers both twice.
        report.figure(
                "Milo's client delivered %d values twice and %d after a newer one; from node-opcua, %d and %d.",
                takt.counts.repeated, takt.counts.outOfOrder, node.counts.repeated, node.counts.outOfOrder);
    }

    private static Load measure(Child server) throws IOException, InterruptedException, UaException {
        Tally tally = new Tally();
        List<String> paths =
                IntStream.range(0, ITEMS).mapToObj(i -> "vars.v" + i).toList();
        try (server;
                Hmi hmi = new Hmi(server.awaitEndpoint())) {
            hmi.subscribe(paths, any -> tally.newItem());
            Thread.sleep(WARM_UP_S * 1000L);
            double cpuBefore = server.cpuSeconds();
            tally.take();
            Thread.sleep(MEASURED_S * 1000L);
            Counts counts = tally.take();
            return new Load((server.cpuSeconds() - cpuBefore) * 1e6 / (double) counts.changes, counts);
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
