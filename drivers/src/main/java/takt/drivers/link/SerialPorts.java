package takt.drivers.link;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Lists this machine's serial ports. */
public final class SerialPorts {
    private static final Path STABLE_NAMES = Path.of("/dev/serial/by-id");

    /** @param stablePath one that survives replugging; empty if there is none */
    public record Port(String path, String description, String stablePath, boolean permitted) {}

    private SerialPorts() {}

    /** @throws IOException with a message for the user, if the serial library cannot load */
    public static List<Port> list() throws IOException {
        SerialLibrary.load();
        return Arrays.stream(SerialPort.getCommPorts())
                .map(port -> describe(port.getSystemPortPath(), port.getPortDescription()))
                .sorted(Comparator.comparing(Port::path))
                .toList();
    }

    private static Port describe(String path, String description) {
        if (SerialEndpoint.WINDOWS) {
            return new Port(path, description, "", true);
        }
        Path device = Path.of(path);
        return new Port(path, description, stableLinkTo(device), Files.isReadable(device) && Files.isWritable(device));
    }

    private static String stableLinkTo(Path device) {
        try (Stream<Path> links = Files.list(STABLE_NAMES)) {
            for (Path link : links.sorted().toList()) {
                if (Files.exists(link) && Files.isSameFile(link, device)) {
                    return link.toString();
                }
            }
            return "";
        } catch (IOException noAdapterOnUsb) {
            return "";
        }
    }
}
