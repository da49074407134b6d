package takt.drivers.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import takt.simulator.link.Pty;

class SerialLinkTest {
    @TempDir
    Path folder;

    private static SerialEndpoint endpoint(String path) {
        return new SerialEndpoint(path, 9600, 8, SerialEndpoint.Parity.EVEN, 1);
    }

    /** Opens a port and exits; like the controller, it sends its last bytes from a shutdown hook. */
    static final class Child {
        public static void main(String[] arguments) {
            try {
                Link link = endpoint(arguments[0]).open();
                Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                    try (link) {
                        link.read(new byte[1], 0, 1, TimeUnit.MILLISECONDS.toNanos(300));
                        link.write(new byte[] {42});
                        // Closing drops what has not left, so this waits as a driver does for its reply.
                        link.read(new byte[1], 0, 1, TimeUnit.MILLISECONDS.toNanos(500));
                    } catch (IOException e) {
                        System.out.println(e.getMessage());
                    }
                }));
            } catch (IOException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    private static String runChild(String port, Path temporary) throws IOException {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.io.tmpdir=" + temporary,
                        "-Duser.home=" + temporary,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName(),
                        port)
                .redirectErrorStream(true)
                .start();
        return new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    @Test
    void aPortStillWorksWhileTheProcessEnds() throws IOException {
        assumeTrue(Pty.isSupported());
        try (Pty pty = Pty.open()) {
            String output = runChild(pty.path(), folder);

            byte[] received = new byte[1];
            pty.read(received, Duration.ofSeconds(10));
            assertThat(received).as(output).containsExactly(42);
        }
    }

    /** A test cannot mount a folder noexec. A file in the folder's place keeps the library from loading just as well. */
    @Test
    void aLibraryThatCannotLoadNamesTheSettingThatMovesIt() throws IOException {
        Path file = Files.createFile(folder.resolve("file"));

        assertThat(runChild(file.toString(), file)).contains("noexec", "-Djava.io.tmpdir=DIR");
    }

    /** A pseudo-terminal never reports waiting bytes. */
    @Test
    void aWriteWaitsForABusyPortAndFailsOnAStalledOne() throws IOException {
        Iterator<Integer> draining = List.of(4000, 0).iterator();
        SerialLink.awaitRoom(draining::next);
        assertThat(draining).isExhausted();

        assertThatThrownBy(() -> SerialLink.awaitRoom(() -> 4000)).hasMessageContaining("takes no more data");
    }

    @Test
    void aPortThatIsNoneOrIsForbiddenSaysWhatToDo() throws IOException {
        assumeTrue(Pty.isSupported());
        Path file = Files.createFile(folder.resolve("file"));
        assertThatThrownBy(endpoint(file.toString())::open).hasMessageContaining("Check that it is a serial port");

        Files.setPosixFilePermissions(file, Set.of());

        assertThat(SerialLink.explain(13)).contains("permission denied", "dialout");
        // Nothing is forbidden to root.
        assertThatThrownBy(endpoint(file.toString())::open)
                .hasMessageContaining(Files.isReadable(file) ? "serial port" : "dialout");
    }
}
