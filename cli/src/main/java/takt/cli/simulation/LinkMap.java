package takt.cli.simulation;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import takt.runtime.file.Json;
import takt.runtime.file.Location;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;
import takt.runtime.file.Problems;
import takt.runtime.file.YamlFile;
import takt.runtime.plant.Bus;
import takt.runtime.plant.Plant;
import takt.runtime.storage.DataFolder;

/**
 * The file in which a simulator says where its buses are. The simulator keeps it locked, so a file that a killed one has
 * left behind leads nobody to ports that belong to others by now. Messages of exceptions are for the user.
 */
public final class LinkMap implements AutoCloseable {
    /** The folder within a data folder that keeps a simulation apart. */
    public static final String FOLDER = "simulated";

    private static final int VERSION = 1;
    private static final String PROTOCOL = "protocol";
    private static final String HEADER = "# Written by takt simulate, for --simulated.\n";

    private final Path path;
    private final FileChannel file;

    private LinkMap(Path path, FileChannel file) {
        this.path = path;
        this.file = file;
    }

    /** Where a simulation of this plant keeps its files, unless it is told otherwise. */
    public static Path folder(Path plantFile) {
        return plantFile.resolveSibling("data").resolve(FOLDER);
    }

    public static Path usualPath(Path plantFile) {
        return folder(plantFile).resolve(plantFile.getFileName() + ".links");
    }

    /** Takes the file for a simulator, and empties it. */
    public static LinkMap claim(Path path) throws IOException {
        FileChannel file;
        try {
            Files.createDirectories(path.toAbsolutePath().resolveSibling(".").normalize());
            file = FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw new IOException(
                    "cannot write the link map (" + DataFolder.explain(e) + "). Name another file with --links.", e);
        }
        ByteBuffer start = ByteBuffer.allocate(HEADER.length());
        file.read(start, 0);
        boolean foreign = file.size() > 0 && !HEADER.equals(new String(start.array(), StandardCharsets.UTF_8));
        if (foreign || file.tryLock() == null) {
            file.close();
            throw new IOException(
                    (foreign ? path + " is not a link map." : "another simulator is using " + path + ". Stop it.")
                            + " --links names another file.");
        }
        file.truncate(0);
        return new LinkMap(path, file);
    }

    public void write(Plant plant, Map<String, Link> links) throws IOException {
        StringBuilder text = new StringBuilder(HEADER + "version: " + VERSION + "\nbuses:\n");
        for (Bus bus : plant.buses()) {
            Map<String, String> keys = new TreeMap<>(Map.of(PROTOCOL, bus.protocol()));
            Optional.ofNullable(links.get(bus.name())).ifPresent(link -> keys.putAll(link.keys()));
            text.append(keys.entrySet().stream()
                    .map(key -> key.getKey() + ": " + Json.string(key.getValue()))
                    .collect(Collectors.joining(", ", "  " + bus.name() + ": { ", " }\n")));
        }
        ByteBuffer bytes = StandardCharsets.UTF_8.encode(text.toString());
        while (bytes.hasRemaining()) {
            file.write(bytes);
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            Files.deleteIfExists(path);
        }
    }

    /** The keys of each bus, from a simulator that is running. */
    public static Map<String, Map<String, String>> read(Path path, Path plantFile) throws IOException {
        Problems problems = new Problems();
        Optional<Mapping> root =
                isLocked(path) ? YamlFile.read(path, new Location(path.toString(), 0), problems) : Optional.empty();
        if (root.isEmpty()) {
            throw new IOException("no simulator is ready at " + path + ". Start 'takt simulate " + plantFile
                    + "' first, and wait for its line 'ready'.");
        }
        if (root.get().optional("version").integer(VERSION, VERSION).isEmpty()) {
            throw new IOException(path + " is not a link map of version " + VERSION + ". Simulate with this Takt.");
        }
        Map<String, Map<String, String>> buses = new HashMap<>();
        for (Node bus : root.get().optional("buses").entries()) {
            Map<String, String> keys = new HashMap<>();
            bus.entries().forEach(key -> key.text().ifPresent(value -> keys.put(key.name(), value)));
            buses.put(bus.name(), keys);
        }
        return buses;
    }

    /** Points every bus of a plant file at its simulator. One that has none is an error, so none keeps its real port. */
    public static void redirect(Mapping root, Map<String, Map<String, String>> links) {
        for (Node bus : root.optional("buses").entries()) {
            bus.mapping().ifPresent(keys -> {
                Map<String, String> link = links.getOrDefault(bus.name(), Map.of());
                String protocol = keys.optional(PROTOCOL).text().orElse("").strip();
                if (!link.containsKey("port")
                        || !link.getOrDefault(PROTOCOL, protocol).equalsIgnoreCase(protocol)
                        || (keys.optional("host").isPresent() && !link.containsKey("host"))) {
                    bus.error("the simulator does not serve this bus", "Start it again with this plant file.");
                }
                for (String key : List.of("host", "port", "bitrate")) {
                    Optional.ofNullable(link.get(key)).ifPresent(value -> keys.replace(key, value));
                }
            });
        }
    }

    private static boolean isLocked(Path path) throws IOException {
        try (FileChannel file = FileChannel.open(path, StandardOpenOption.READ)) {
            return file.tryLock(0, Long.MAX_VALUE, true) == null;
        } catch (NoSuchFileException absent) {
            return false;
        } catch (OverlappingFileLockException heldHere) {
            return true;
        } catch (IOException e) {
            throw new IOException("cannot read the link map (" + DataFolder.explain(e) + ")", e);
        }
    }
}
