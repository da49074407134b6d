package takt.bench.soak;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.UaException;
import takt.bench.Hmi;
import takt.runtime.recording.Segments;
import takt.simulator.modbus.Frame;
import takt.simulator.modbus.Interceptor;

/** Plants one defect for each check, to show that it fails. */
final class Sabotage {
    private static final String DEFECTS = """
            const planted = state({ sinceStrayMs: 0 });
            const hoard = [];
            function sabotage(dt) {
              while (hoard.length < io.system.scanCount) hoard.push(new Float64Array(12500));
              planted.sinceStrayMs += dt;
              if (planted.sinceStrayMs > 4000) {
                io.pump.reset();
                planted.sinceStrayMs = 0;
              }
            }
            """;

    private final List<Hmi> leaked = new ArrayList<>();

    /** The program leaks 5 MB a second, across online changes, and gives a command that nobody has ordered. */
    static String edit(String script) {
        return script.replace("  vars.revision =", "  sabotage(dt);\n  vars.revision =") + DEFECTS;
    }

    /** A reply with a sound frame and a wrong number, and connections that stay open. */
    void strike(Wiring wiring, Takt takt) throws IOException {
        wiring.gateway.interceptNext(Interceptor.replace(reply -> {
                    byte[] pdu = reply.pdu().clone();
                    pdu[pdu.length - 1] ^= 1;
                    return new Frame(reply.transaction(), reply.unit(), pdu);
                })
                .when(request -> !request.isWrite()));
        try {
            leaked.add(new Hmi(takt.endpoint()));
        } catch (UaException e) {
            throw new IOException(e);
        }
    }

    void closeClients() {
        leaked.forEach(Hmi::close);
    }

    /** Between a kill and the next start. */
    static void loseRetainedValues(Path data) throws IOException {
        Files.deleteIfExists(data.resolve("retained.bin"));
        Files.deleteIfExists(data.resolve("retained.copy"));
    }

    static void damageRecording(Path data) throws IOException {
        Path largest = Segments.list(Segments.folder(data)).stream()
                .max(Comparator.comparing(file -> file.toFile().length()))
                .orElseThrow();
        byte[] bytes = Files.readAllBytes(largest);
        bytes[bytes.length / 2] ^= 1;
        Files.write(largest, bytes);
    }
}
