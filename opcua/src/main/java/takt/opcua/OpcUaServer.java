package takt.opcua;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.ObjectTypeManager;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigBuilder;
import org.eclipse.milo.opcua.sdk.server.VariableTypeManager;
import org.eclipse.milo.opcua.sdk.server.model.ObjectTypeInitializer;
import org.eclipse.milo.opcua.sdk.server.model.VariableTypeInitializer;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.security.DefaultCertificateManager;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.types.DefaultDataTypeManager;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.structured.BuildInfo;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.opcua.certificates.ApplicationGroup;
import takt.opcua.certificates.CertificateFolder;
import takt.opcua.certificates.ClientCheck;
import takt.opcua.certificates.ServerCertificate;
import takt.runtime.access.Users;
import takt.runtime.history.History;
import takt.runtime.plant.OpcUaSettings;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Role;
import takt.runtime.scan.OperatorAccess;
import takt.runtime.storage.DataFolder;

/** Serves a controller's tags, commands, alarms and history over OPC UA. Safe for any thread. */
public final class OpcUaServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(OpcUaServer.class);
    private static final String PRODUCT_URI = "urn:takt";

    private final Services services;
    private final ChangeFeed changes;
    private final AlarmFeed alarms = new AlarmFeed();
    private final Sessions sessions;
    private final String endpointUrl;

    /** What the server shares with the rest of the controller. */
    public record Shared(OperatorAccess controller, DataFolder data, Users users, History history) {}

    private OpcUaServer(Shared shared, OpcUaSettings settings, Listener listener, String productVersion)
            throws IOException {
        OperatorAccess controller = shared.controller();
        Identities identities = new Identities(settings.anonymous(), shared.users(), controller);
        ApplicationGroup certificates = openCertificates(shared, settings, listener);
        Endpoints endpoints = new Endpoints(listener, settings);
        endpointUrl = endpoints.url();
        services = new Services(
                describe(controller.plant(), productVersion)
                        .setApplicationUri(certificates.own().applicationUri())
                        .setEndpoints(endpoints.offered(certificates.own().certificate(), identities.tokenPolicies()))
                        .setCertificateManager(
                                new DefaultCertificateManager(new MemoryCertificateQuarantine(), certificates))
                        .setIdentityValidator(identities)
                        .build(),
                listener);
        if (!services.getNamespaceTable().add(PlantNodes.NAMESPACE_URI).equals(PlantNodes.NAMESPACE)) {
            throw new IllegalStateException("Milo has taken the plant's namespace index");
        }
        Plant plant = controller.plant();
        PlantNodes nodes = new PlantNodes(plant);
        changes = new ChangeFeed(controller.newReader(), plant.scan().period());
        MonitoringService monitoring = new MonitoringService(services, alarms);
        ConditionMethods conditions = new ConditionMethods(controller, new Commands(controller), alarms);
        PlantAddressSpace space =
                new PlantAddressSpace(services, nodes, controller, changes, alarms, monitoring, identities);
        services.getAddressSpaceManager().registerFirst(space);
        services.install(
                endpoints,
                new WriteService(services, nodes, controller, identities),
                new CallService(services, nodes, controller, identities, conditions),
                new HistoryService(services, nodes, plant, shared.history()),
                monitoring);
        Capabilities.publish(services);
        conditions.showRights(services, identities);
        sessions = new Sessions(services.getSessionManager(), identities, certificates.clients(), space::showRights);
    }

    /** Does much of the first {@link #start}'s work, for a caller that has a core to spare before then. */
    public static void loadClasses() {
        NamespaceTable namespaces = new NamespaceTable();
        DefaultDataTypeManager.createAndInitialize(namespaces);
        ObjectTypeInitializer.initialize(namespaces, new ObjectTypeManager());
        VariableTypeInitializer.initialize(namespaces, new VariableTypeManager());
    }

    /**
     * Returns once clients can connect.
     *
     * @param whenBound is called as soon as the port is taken; the rest of the start takes a second or more
     * @throws IOException if the address, the port or the data folder cannot be used; the message gives cause and remedy
     */
    public static OpcUaServer start(Shared shared, OpcUaSettings settings, String productVersion, Runnable whenBound)
            throws IOException {
        Listener listener = Listener.open(settings.bind(), settings.port());
        try {
            whenBound.run();
            OpcUaServer server = new OpcUaServer(shared, settings, listener, productVersion);
            server.alarms.listenTo(shared.controller());
            server.services.startup().join();
            server.changes.start();
            server.sessions.start();
            warnOfExposure(listener, settings, shared.users());
            return server;
        } catch (IOException | RuntimeException e) {
            listener.unbind();
            throw e;
        }
    }

    /** Where a client on this machine connects, with the port that was really bound. */
    public String endpointUrl() {
        return endpointUrl;
    }

    /** Disconnects all clients and frees the port. The controller goes on. */
    @Override
    public void close() {
        sessions.close();
        services.shutdown().join();
        changes.close();
        alarms.close();
    }

    private static OpcUaServerConfigBuilder describe(Plant plant, String productVersion) {
        return OpcUaServerConfig.builder()
                .setApplicationName(LocalizedText.english("Takt: " + plant.name()))
                .setProductUri(PRODUCT_URI)
                .setBuildInfo(
                        new BuildInfo(PRODUCT_URI, "Takt", "Takt", productVersion, productVersion, DateTime.MIN_VALUE))
                .setLimits(new Limits());
    }

    private static ApplicationGroup openCertificates(Shared shared, OpcUaSettings settings, Listener listener)
            throws IOException {
        CertificateFolder folder = CertificateFolder.open(shared.data().path());
        List<String> required = Stream.concat(settings.hostNames().stream(), listener.chosenAddress().stream())
                .toList();
        return new ApplicationGroup(
                ServerCertificate.open(
                        folder,
                        required,
                        listener.likelyHosts(),
                        Instant.now(),
                        shared.data().health()),
                new ClientCheck(folder, shared.controller()));
    }

    private static void warnOfExposure(Listener listener, OpcUaSettings settings, Users users) {
        if (settings.anonymous() == Role.NONE && users.isEmpty()) {
            LOG.warn("no one can log in to OPC UA yet. Add a user with 'takt user add'.");
        }
        if (!listener.isLoopback() && settings.minSecurity() == OpcUaSettings.Security.NONE) {
            LOG.warn(
                    "OPC UA on {} port {} takes unencrypted connections without a certificate, and gives the role {} to"
                            + " whoever does not log in. Keep it on a protected network.",
                    settings.bind(),
                    listener.port(),
                    settings.anonymous().word());
        }
    }
}
