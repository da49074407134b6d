package takt.cli.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import takt.simulator.link.PtyServer;
import takt.simulator.link.SocketServer;
import takt.simulator.modbus.Framing;
import takt.simulator.modbus.SlaveBus;

class PortsTest {
    @TempDir
    Path folder;

    private Link serial(Ports ports, String path) throws IOException {
        PtyServer server = new SlaveBus().serveOnPty(Framing.RTU);
        return ports.serial(path, server.path(), server);
    }

    private static SocketServer listen(int port) throws IOException {
        return new SlaveBus().serveOnSocket(Framing.TCP, port);
    }

    @Test
    void aSerialPathIsMadeOnlyWhereNothingIsAndGoesAgain() throws IOException {
        Files.writeString(folder.resolve("real"), "an adapter");
        Files.createSymbolicLink(folder.resolve("unplugged"), folder.resolve("gone"));
        Files.createSymbolicLink(folder.resolve("leftOver"), Path.of("/proc/0/fd/9"));
        try (Ports ports = new Ports(Ports.Named.WHERE_POSSIBLE, folder)) {
            assertThat(serial(ports, "real").obstacle()).isEqualTo("real exists");
            assertThat(serial(ports, "unplugged").obstacle()).isEqualTo("unplugged exists");
            assertThat(serial(ports, "no/folder").obstacle()).isEqualTo("no/folder cannot be created");
            for (String name : List.of("new", "leftOver")) {
                Link link = serial(ports, name);
                assertThat(link.obstacle()).isEmpty();
                assertThat(folder.resolve(name).toRealPath())
                        .isEqualTo(Path.of(link.port()).toRealPath());
            }
        }
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("real", "unplugged");
        assertThat(folder.resolve("real")).hasContent("an adapter");
    }

    @Test
    void withFreePortsNoPathIsMade() throws IOException {
        try (Ports ports = new Ports(Ports.Named.NONE, folder)) {
            assertThat(serial(ports, "new").obstacle()).isNotEmpty();
            assertThat(Files.exists(folder.resolve("new"), LinkOption.NOFOLLOW_LINKS))
                    .isFalse();
        }
    }

    @Test
    void aTcpPortIsTakenOnlyIfItIsFreeAndOnLoopback() throws IOException {
        int port;
        try (SocketServer other = listen(0);
                Ports ports = new Ports(Ports.Named.WHERE_POSSIBLE, folder);
                Ports strict = new Ports(Ports.Named.TCP, folder)) {
            port = other.port();
            Link link = ports.socket("a", "127.0.0.1", port, PortsTest::listen);
            assertThat(link.obstacle()).contains("in use");
            assertThat(link.port()).isNotEqualTo(String.valueOf(port));
            assertThatThrownBy(() -> strict.socket("a", "127.0.0.1", other.port(), PortsTest::listen))
                    .hasMessageContaining("cannot listen");
        }
        List<Integer> asked = new ArrayList<>();
        Ports.Listener listener = wanted -> {
            asked.add(wanted);
            return listen(0);
        };
        try (Ports ports = new Ports(Ports.Named.WHERE_POSSIBLE, folder)) {
            assertThat(ports.socket("a", "localhost", port, listener).obstacle())
                    .isEmpty();
            assertThat(ports.socket("b", "gateway.invalid", port, listener).keys())
                    .containsEntry("host", "127.0.0.1");
        }
        assertThat(asked).containsExactly(port, 0);
    }
}
