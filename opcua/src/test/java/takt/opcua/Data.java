package takt.opcua;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import takt.opcua.certificates.CertificateFolder;
import takt.runtime.Clock;
import takt.runtime.access.UserFile;
import takt.runtime.access.Users;
import takt.runtime.file.Folders;
import takt.runtime.history.History;
import takt.runtime.plant.OpcUaSettings;
import takt.runtime.plant.Role;
import takt.runtime.scan.AuditEntry;
import takt.runtime.scan.Controller;
import takt.runtime.storage.DataFolder;

/** A controller's temporary data folder, with its users, history and audit trail. */
final class Data implements AutoCloseable {
    /** Making a key takes longer than most tests. */
    private static byte[] firstKey;

    final Path path = Files.createTempDirectory("takt-opcua");
    final UserFile users = new UserFile(path, 1000);
    final CertificateFolder certificates = CertificateFolder.open(path);
    final List<AuditEntry> audit = new CopyOnWriteArrayList<>();
    final OpcUaServer.Shared shared;

    Data(Controller controller) throws IOException {
        DataFolder folder = DataFolder.open(path);
        controller.access().onAudit(audit::add);
        shared = new OpcUaServer.Shared(
                controller.access(),
                folder,
                Users.open(folder, Clock.SYSTEM),
                History.open(controller.access(), folder, Clock.SYSTEM));
    }

    OpcUaServer serve(String bind, int port, Role anonymous) throws IOException {
        return serve(new OpcUaSettings(bind, port, anonymous, OpcUaSettings.Security.NONE, List.of()));
    }

    OpcUaServer serve(OpcUaSettings settings) throws IOException {
        Path key = Files.createDirectories(certificates.path()).resolve("server.key");
        if (firstKey != null && !Files.exists(key)) {
            Files.write(key, firstKey);
        }
        OpcUaServer server = OpcUaServer.start(shared, settings, "1.2.3", () -> {});
        firstKey = Files.readAllBytes(key);
        return server;
    }

    /** The audit trail, an entry a line. */
    List<String> trail() {
        return audit.stream()
                .map(entry -> String.join(
                                " ",
                                entry.actor().user(),
                                entry.action(),
                                entry.target(),
                                entry.newValue(),
                                entry.outcome())
                        .replaceAll(" +", " "))
                .toList();
    }

    @Override
    public void close() throws IOException {
        shared.history().close();
        shared.data().close();
        Folders.delete(path);
    }
}
