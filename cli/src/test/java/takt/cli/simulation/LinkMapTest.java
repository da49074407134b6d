package takt.cli.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkMapTest {
    @TempDir
    Path folder;

    private String sample() throws Exception {
        return Files.readString(
                Path.of(getClass().getResource("/simulation/format-1.links").toURI()));
    }

    /** Under the lock that a running simulator holds. */
    private Map<String, Map<String, String>> read(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("links"), text);
        try (FileChannel simulator = FileChannel.open(file, StandardOpenOption.WRITE)) {
            simulator.lock();
            return LinkMap.read(file, Path.of("plant.yaml"));
        }
    }

    @Test
    void aMapOfFormat1Opens() throws Exception {
        assertThat(read(sample()))
                .isEqualTo(Map.of("gateway", Map.of("host", "127.0.0.1", "port", "15021", "protocol", "modbus-tcp")));
    }

    @Test
    void aNewerFormatIsRefused() {
        assertThatThrownBy(() -> read(sample().replace("version: 1", "version: 2")))
                .hasMessageContaining("not a link map of version 1");
    }

    @Test
    void itNeverOverwritesAnotherFile() throws IOException {
        Path file = Files.writeString(folder.resolve("plant.yaml"), "version: 1\n");
        assertThatThrownBy(() -> LinkMap.claim(file)).hasMessageContaining("is not a link map");
        assertThat(file).hasContent("version: 1");
    }
}
