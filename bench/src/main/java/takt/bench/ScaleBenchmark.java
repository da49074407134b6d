package takt.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.UaException;
import takt.simulator.link.SocketServer;
import takt.simulator.modbus.Framing;
import takt.simulator.modbus.GenericSlave;
import takt.simulator.modbus.SlaveBus;
import takt.simulator.modbus.Table;

/** A running controller of 1,000 Modbus TCP devices with 100 tags and 10 rules each, against one of a tenth of that. */
final class ScaleBenchmark {
    private static final int DEVICES_PER_BUS = 100;
    private static final int GOAL = 12;
    /** Into the second minute, whose percentiles are free of start-up. */
    private static final int WARM_UP_S = 62;

    private static final int MEASURED_S = 15;

    private record Cost(double readyS, double scanMs, double cpuPercent, double heapMb, double residentMb) {}

    private ScaleBenchmark() {}

    static void run(Path folder, Report report) throws IOException, InterruptedException, UaException {
        GenericSlave module = new GenericSlave()
                .define(Table.INPUT_REGISTERS, 0, BenchPlant.INPUTS)
                .define(Table.COILS, 0, BenchPlant.RULES_PER_DEVICE);
        SlaveBus slaves = new SlaveBus();
        IntStream.rangeClosed(1, DEVICES_PER_BUS).forEach(unit -> slaves.attach(unit, module));
        try (SocketServer server = slaves.serveOnSocket(Framing.TCP, 0)) {
            Cost small = measure(folder.resolve("small"), 100, server.port());
            Cost large = measure(folder.resolve("large"), 1000, server.port());
            compare(report, "Time until ready", "s", small.readyS, large.readyS);
            compare(report, "Median scan", "ms", small.scanMs, large.scanMs);
            compare(report, "CPU time", "% of a core", small.cpuPercent, large.cpuPercent);
            compare(report, "Live heap", "MB", small.heapMb, large.heapMb);
            compare(report, "Resident memory", "MB", small.residentMb, large.residentMb);
        }
    }

    private static void compare(Report report, String what, String unit, double small, double large) {
        report.goal(
                large <= GOAL * small,
                "%s: %.4g %s with 100,000 tags, %.4g with 10,000: %.1f times (goal %d).",
                what,
                large,
                unit,
                small,
                large / small,
                GOAL);
    }

    private static Cost measure(Path folder, int devices, int port)
            throws IOException, InterruptedException, UaException {
        writePlant(Files.createDirectory(folder), devices, port);
        try (Child takt = Child.takt(folder, "run", "plant.yaml")) {
            String endpoint = takt.awaitEndpoint();
            double readyS = takt.seconds();
            try (Hmi hmi = new Hmi(endpoint)) {
                Thread.sleep(WARM_UP_S * 1000L);
                double cpuBefore = takt.cpuSeconds();
                Thread.sleep(MEASURED_S * 1000L);
                double cpuPercent = 100 * (takt.cpuSeconds() - cpuBefore) / MEASURED_S;
                if (hmi.read("system.state") != 0 || hmi.read("d" + (devices - 1) + ".online") != 1) {
                    throw new IllegalStateException("the plant was not at work:\n" + takt.output());
                }
                double scanMs = hmi.read("system.scanTime.p50");
                double residentMb = takt.peakMegabytes();
                return new Cost(readyS, scanMs, cpuPercent, (double) Child.liveHeapBytes(takt.pid()) / 1e6, residentMb);
            }
        }
    }

    private static void writePlant(Path folder, int devices, int port) throws IOException {
        Files.writeString(folder.resolve("rules.js"), BenchPlant.program(devices, true));
        Files.writeString(
                folder.resolve("module.yaml"),
                "version: 1\ntags:\n"
                        + lines(BenchPlant.INPUTS, i -> "in%d: { input: %d, unit: V }".formatted(i, i))
                        + lines(BenchPlant.RULES_PER_DEVICE, i -> "out%d: { coil: %d, output: true }".formatted(i, i)));
        String bus = "b%d: { protocol: modbus-tcp, host: 127.0.0.1, port: %d, fastPoll: 1s }";
        String device = "d%d: { profile: module, bus: b%d, address: %d }";
        Files.writeString(
                folder.resolve("plant.yaml"),
                "version: 1\nbuses:\n" + lines(devices / DEVICES_PER_BUS, i -> bus.formatted(i, port))
                        + "devices:\n"
                        + lines(devices, i -> device.formatted(i, i / DEVICES_PER_BUS, 1 + i % DEVICES_PER_BUS))
                        + "variables: { limit: { type: number, initial: 50 } }\n"
                        + "programs: { rules: { script: rules.js } }\nopcua: { port: 0 }\n");
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count)
                .mapToObj(i -> "  " + line.apply(i) + "\n")
                .collect(Collectors.joining());
    }
}
