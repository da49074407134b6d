package takt.opcua;

import java.security.cert.X509Certificate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SessionManager;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.opcua.certificates.ClientCheck;
import takt.runtime.Threads;
import takt.runtime.plant.Actor;
import takt.runtime.plant.Role;

/**
 * Ends each session whose user or certificate has been removed. A subscription sends no request at which that could be
 * checked, so a thread looks every second. Writes and calls do not wait for it: they ask for the user's role themselves.
 */
final class Sessions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Sessions.class);

    private final SessionManager manager;
    private final Identities identities;
    private final ClientCheck clients;
    private final Consumer<Session> onNewRole;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("takt-opcua-sessions"));
    private Map<Session, Role> roles = Map.of();

    Sessions(SessionManager manager, Identities identities, ClientCheck clients, Consumer<Session> onNewRole) {
        this.manager = manager;
        this.identities = identities;
        this.clients = clients;
        this.onNewRole = onNewRole;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until the close.
    void start() {
        thread.scheduleWithFixedDelay(this::reviewSafely, 1, 1, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        thread.shutdown();
    }

    private void reviewSafely() {
        try {
            review(manager.getAllSessions().stream()
                    .filter(session -> session.getIdentity() != null)
                    .toList());
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.error("the rights of the OPC UA sessions could not be checked", e);
        }
    }

    private void review(List<Session> sessions) {
        Predicate<List<X509Certificate>> withdrawn =
                sessions.stream().allMatch(session -> chain(session).isEmpty()) ? chain -> false : clients.withdrawn();
        Map<Session, Role> present = new HashMap<>();
        for (Session session : sessions) {
            Actor actor = identities.actorOf(session);
            if (actor.role() == Role.NONE) {
                end(session, actor, "its user was removed or has a new password");
            } else if (!chain(session).isEmpty() && withdrawn.test(chain(session))) {
                end(session, actor, "its certificate is no longer trusted");
            } else {
                present.put(session, actor.role());
                if (roles.get(session) != actor.role()) {
                    onNewRole.accept(session);
                }
            }
        }
        roles = present;
    }

    private void end(Session session, Actor actor, String reason) {
        LOG.info("the session of {} through {} is ended: {}", actor.user(), actor.via(), reason);
        manager.killSession(session.getSessionId(), true);
    }

    private static List<X509Certificate> chain(Session session) {
        List<X509Certificate> chain = session.getSecurityConfiguration().getClientCertificateChain();
        return chain == null ? List.of() : chain;
    }
}
