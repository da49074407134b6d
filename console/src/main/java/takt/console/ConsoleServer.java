package takt.console;

import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.jetty.server.AbstractConnectionFactory;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.util.thread.ScheduledExecutorScheduler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.Clock;
import takt.runtime.Threads;
import takt.runtime.access.Users;
import takt.runtime.file.Problem;
import takt.runtime.history.History;
import takt.runtime.plant.ConsoleSettings;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Role;
import takt.runtime.scan.OperatorAccess;

/** Serves a controller's web page and JSON API, as its plant's {@code console} section says. */
public final class ConsoleServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ConsoleServer.class);
    /** Jetty's own, for accepting and selecting. */
    private static final int SPARE_THREADS = 8;

    private final Server jetty;
    private final ValueRoutes values;
    private final ScheduledExecutorService ticker;
    private final Future<?> sampling;
    private final String url;

    /** @throws IOException with a message for the user */
    public ConsoleServer(
            OperatorAccess access, ConsoleFiles files, Users users, History history, Clock clock, String version)
            throws IOException {
        Plant plant = access.plant();
        ConsoleSettings settings = plant.console().orElseThrow();
        if (files.problems().stream().anyMatch(Problem::isError)) {
            throw new IOException("the console cannot start: " + files.problems());
        }
        jetty = new Server(threads(), new ScheduledExecutorScheduler("takt-console-timer", true), null);
        ServerConnector connector = listen(settings, files);
        boolean secure = files.identity.isPresent();
        url = (secure ? "https://" : "http://") + shownHost(settings, files) + ":" + connector.getLocalPort();

        String started = Json.time(clock.wallMs());
        Scans scans = new Scans(access, clock);
        Paths paths = new Paths(plant);
        Timing timing = new Timing(plant, scans);
        Logins logins = new Logins(access, users, settings, connector.getLocalPort(), clock);
        values = new ValueRoutes(access, scans, paths, logins, clock, started);
        List<Route> routes = Stream.of(
                        logins.routes(),
                        values.routes(),
                        timing.routes(),
                        new StatusRoutes(access, scans, version, started).routes(),
                        new PlantRoutes(access, version, files.mimic.orElse(null)).routes(),
                        new ChangeRoutes(access, scans, paths, clock).routes(),
                        new ProgramRoutes(access, scans).routes(),
                        new HistoryRoutes(history, paths).routes(),
                        new Metrics(plant, scans, paths, version).routes())
                .flatMap(List::stream)
                .toList();
        List<String> names = new ArrayList<>(namesOf(settings, files));
        names.add(settings.bind().toLowerCase(Locale.ROOT));
        jetty.setHandler(new Gate(routes, new Origins(names, secure), logins, clock));
        jetty.setErrorHandler(Gate::explainError);
        try {
            jetty.start();
        } catch (Exception e) {
            connector.close();
            throw new IOException("the console cannot start: " + e.getMessage(), e);
        }
        ticker = Executors.newSingleThreadScheduledExecutor(Threads.named("takt-console-timing"));
        sampling = ticker.scheduleWithFixedDelay(timing::sample, 1, 1, TimeUnit.SECONDS);
        if (settings.anonymous() == Role.NONE && users.isEmpty()) {
            LOG.warn("the console takes a login, and there are no users yet. Add one with 'takt user add'.");
        }
    }

    public String url() {
        return url;
    }

    @Override
    public void close() {
        values.endWatches();
        sampling.cancel(false);
        ticker.shutdown();
        try {
            jetty.stop();
        } catch (Exception e) {
            LOG.warn("the console did not close cleanly: {}", e.getMessage());
        }
    }

    /** One for each connection, so that clients who are slow can never leave another without. */
    private static QueuedThreadPool threads() {
        QueuedThreadPool threads = new QueuedThreadPool(Limits.CONNECTIONS + SPARE_THREADS, 4);
        threads.setName("takt-console");
        threads.setDaemon(true);
        threads.setReservedThreads(0);
        threads.setStopTimeout(500);
        return threads;
    }

    private ServerConnector listen(ConsoleSettings settings, ConsoleFiles files) throws IOException {
        InetAddress address;
        try {
            address = InetAddress.getByName(settings.bind());
        } catch (UnknownHostException e) {
            throw new IOException("the console cannot listen on " + settings.bind() + ": no such address.", e);
        }
        // The plant file was checked by the name alone.
        if (!address.isLoopbackAddress() && (files.identity.isEmpty() || settings.anonymous() != Role.NONE)) {
            throw new IOException(settings.bind() + " is not loopback here, so the console needs TLS and a login.");
        }
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setRequestHeaderSize(Limits.HEADER_BYTES);
        // Origins checks the name, and lets an address pass that the certificate does not have.
        http.addCustomizer(new SecureRequestCustomizer(false));
        SslContextFactory.Server tls = files.identity.map(ConsoleServer::tls).orElse(null);
        ConnectionFactory[] protocols = AbstractConnectionFactory.getFactories(tls, new HttpConnectionFactory(http));
        ServerConnector connector = new ServerConnector(jetty, 1, 1, protocols);
        connector.setHost(address.getHostAddress());
        connector.setPort(settings.port());
        connector.setIdleTimeout(Limits.IDLE.toMillis());
        jetty.addConnector(connector);
        jetty.addBean(new NetworkConnectionLimit(Limits.CONNECTIONS, jetty));
        try {
            connector.open();
        } catch (IOException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new IOException(
                    "the console cannot listen on " + settings.bind() + ":" + settings.port() + " ("
                            + cause.getMessage() + "). Change console.port or console.bind.",
                    e);
        }
        return connector;
    }

    private static SslContextFactory.Server tls(Identity identity) {
        SslContextFactory.Server factory = new SslContextFactory.Server();
        factory.setSslContext(identity.context());
        return factory;
    }

    private static List<String> namesOf(ConsoleSettings settings, ConsoleFiles files) {
        return Stream.concat(
                        settings.hostNames().stream(),
                        files.identity.stream().flatMap(identity -> identity.hostNames().stream()))
                .toList();
    }

    static String shownHost(ConsoleSettings settings, ConsoleFiles files) {
        String host = settings.bind().replaceAll("[\\[\\]]", "");
        if (host.equals("0.0.0.0") || host.equals("::")) {
            host = namesOf(settings, files).stream()
                    .filter(name -> !name.startsWith("*"))
                    .findFirst()
                    .orElse("localhost");
        }
        return host.contains(":") ? "[" + host + "]" : host;
    }
}
