package takt.runtime.plant;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import takt.runtime.file.Location;
import takt.runtime.file.Mapping;
import takt.runtime.file.Node;

/**
 * The plant file's {@code console} section.
 *
 * @param bind the address to listen on
 * @param port 0 for any free port
 * @param anonymous the role of a client that has not logged in
 * @param hostNames further names and addresses by which browsers may call the controller, in lower case
 */
public record ConsoleSettings(
        String bind, int port, Role anonymous, List<String> hostNames, Optional<Tls> tls, Optional<NamedFile> mimic) {
    public static final int DEFAULT_PORT = 8080;

    /** @param namedAt where the plant file names it */
    public record NamedFile(Path path, Location namedAt) {}

    /** Both are PEM files. */
    public record Tls(NamedFile certificate, NamedFile key) {}

    /** By its looks alone: no name is resolved. */
    public static boolean isLoopback(String host) {
        return host.matches("(?i)localhost|127(\\.\\d{1,3}){3}|::1|\\[::1]");
    }

    static ConsoleSettings read(Mapping keys, Path directory) {
        String bind = keys.optional("bind").text().orElse("127.0.0.1");
        boolean loopback = isLoopback(bind);
        Node anonymous = keys.optional("anonymous");
        Role role = anonymous.choice(Role.class).orElse(loopback ? Role.VIEWER : Role.NONE);
        if (!loopback && role != Role.NONE) {
            anonymous.error("beyond loopback, everyone has to log in", "Remove this key, and add users.");
        }
        if (!loopback && !keys.optional("tls").isPresent()) {
            keys.optional("bind")
                    .error(
                            "beyond loopback, the console needs TLS",
                            "Add 'tls: { certificate: console.crt, key: console.key }'.");
        }
        return new ConsoleSettings(
                bind,
                keys.optional("port").integer(0, 65_535).orElse(DEFAULT_PORT),
                role,
                HostNames.read(keys),
                keys.optional("tls").mapping().flatMap(tls -> readTls(tls, directory)),
                file(keys.optional("mimic"), directory));
    }

    private static Optional<Tls> readTls(Mapping keys, Path directory) {
        Optional<NamedFile> certificate = file(keys.required("certificate", "console.crt"), directory);
        Optional<NamedFile> key = file(keys.required("key", "console.key"), directory);
        return certificate.flatMap(found -> key.map(secret -> new Tls(found, secret)));
    }

    private static Optional<NamedFile> file(Node name, Path directory) {
        return name.parse(text -> new NamedFile(PlantLoader.resolve(directory, text), name.location()));
    }
}
