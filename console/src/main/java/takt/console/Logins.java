package takt.console;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import takt.runtime.Clock;
import takt.runtime.access.Login;
import takt.runtime.access.LoginException;
import takt.runtime.access.Users;
import takt.runtime.plant.Actor;
import takt.runtime.plant.ConsoleSettings;
import takt.runtime.plant.Role;
import takt.runtime.scan.OperatorAccess;

/** Tells who is asking: a browser by its cookie, a program by Basic authentication, and anyone else as anonymous. */
final class Logins {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final String BASIC = "Basic ";

    private final OperatorAccess access;
    private final Users users;
    private final ConsoleSettings settings;
    private final Clock clock;
    private final Sessions sessions;
    private final String salt = secret();
    /** Cookies are not kept apart by port, and one machine may run several controllers. */
    private final String cookieName;

    Logins(OperatorAccess access, Users users, ConsoleSettings settings, int port, Clock clock) {
        this.access = access;
        this.users = users;
        this.settings = settings;
        this.clock = clock;
        sessions = new Sessions(clock);
        cookieName = (settings.tls().isPresent() ? "__Host-takt-" : "takt-") + port;
    }

    List<Route> routes() {
        return List.of(
                new Route("GET", Route.API + "session", Route.Kind.OPEN, this::session),
                Route.post("login", Route.Kind.OPEN, this::logIn),
                Route.post("logout", Route.Kind.OPEN, this::logOut));
    }

    Actor identify(Exchange exchange) throws Refusal {
        String authorization = exchange.header("Authorization");
        if (!authorization.isEmpty()) {
            return identifyByPassword(authorization, exchange);
        }
        return exchange.cookie(cookieName)
                .flatMap(token -> resume(digest("cookie " + token), exchange))
                .orElse(Actor.anonymous(settings.anonymous(), exchange.via()));
    }

    /** A password that has passed is remembered as a session, or each request would cost a hash. */
    private Actor identifyByPassword(String authorization, Exchange exchange) throws Refusal {
        String key = digest(exchange.address() + " " + authorization);
        Optional<Actor> known = resume(key, exchange);
        if (known.isPresent()) {
            return known.get();
        }
        List<String> given = credentials(authorization);
        if (given.size() != 2) {
            throw Refusal.loginRequired("give a name and a password by Basic authentication");
        }
        return open(key, given.get(0), given.get(1), exchange);
    }

    private static List<String> credentials(String authorization) {
        if (!authorization.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
            return List.of();
        }
        try {
            byte[] bytes = Base64.getDecoder()
                    .decode(authorization.substring(BASIC.length()).strip());
            return List.of(new String(bytes, StandardCharsets.UTF_8).split(":", 2));
        } catch (IllegalArgumentException e) {
            return List.of();
        }
    }

    private Optional<Actor> resume(String key, Exchange exchange) {
        return sessions.use(key)
                .map(login -> users.actor(login, exchange.via()))
                .filter(actor -> actor.role() != Role.NONE);
    }

    private Actor open(String key, String name, String password, Exchange exchange) throws Refusal {
        try {
            Login login = users.login(name, password, exchange.address());
            sessions.open(key, login);
            Actor actor = users.actor(login, exchange.via());
            access.did(actor, "login");
            return actor;
        } catch (LoginException e) {
            String reason = String.valueOf(e.getMessage());
            access.refused(new Actor(name, Role.NONE, exchange.via()), "login", "", "", reason);
            throw e.reason() == LoginException.Reason.WRONG_NAME_OR_PASSWORD
                    ? Refusal.loginRequired(reason)
                    : Refusal.busy(reason, e.retryAfter());
        }
    }

    private void session(Exchange exchange) throws Refusal, IOException {
        describe(identify(exchange), exchange);
    }

    private void logIn(Exchange exchange) throws Refusal, IOException {
        Body body = exchange.body("user", "password");
        String token = secret();
        Actor actor = open(digest("cookie " + token), body.text("user"), body.text("password"), exchange);
        end(exchange);
        setCookie(token, "", exchange);
        describe(actor, exchange);
    }

    private void logOut(Exchange exchange) throws IOException {
        end(exchange);
        setCookie("", "; Max-Age=0", exchange);
        describe(Actor.anonymous(settings.anonymous(), exchange.via()), exchange);
    }

    private void end(Exchange exchange) {
        exchange.cookie(cookieName)
                .flatMap(token -> sessions.close(digest("cookie " + token)))
                .ifPresent(login -> access.did(users.actor(login, exchange.via()), "logout"));
    }

    private void setCookie(String token, String life, Exchange exchange) {
        String secure = settings.tls().isPresent() ? "; Secure" : "";
        exchange.setHeader(
                "Set-Cookie", cookieName + "=" + token + "; Path=/; HttpOnly; SameSite=Strict" + secure + life);
    }

    private void describe(Actor actor, Exchange exchange) throws IOException {
        exchange.send(Json.object()
                .put("user", actor.user())
                .put("role", actor.role().word())
                .put("hasUsers", !users.isEmpty())
                .put("now", Json.time(clock.wallMs())));
    }

    private String digest(String secret) {
        return Digest.of(salt + secret);
    }

    private static String secret() {
        byte[] bytes = new byte[32];
        RANDOM.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
