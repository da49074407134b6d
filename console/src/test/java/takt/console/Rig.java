package takt.console;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.core.ConditionFactory;
import takt.runtime.Clock;
import takt.runtime.access.UserFile;
import takt.runtime.access.Users;
import takt.runtime.history.History;
import takt.runtime.plant.Plant;
import takt.runtime.plant.PlantLoader;
import takt.runtime.plant.Role;
import takt.runtime.scan.AuditEntry;
import takt.runtime.scan.Controller;
import takt.runtime.storage.DataFolder;

/** A running controller with a pump and its console. The console's monotonic clock moves only when told. */
final class Rig implements AutoCloseable, Clock {
    static final String PASSWORD = "correct horse";

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String PLANT = """
            version: 1
            name: 'Pump "house"'
            scan: { period: 10ms, watchdog: 60s }
            buses: { field: { protocol: test } }
            devices: { pump: { bus: field } }
            variables:
              mode:     { type: enum, values: [off, manual, auto], initial: auto, writable: true }
              setpoint: { type: number, initial: 2.5, min: 0, max: 5, unit: m, writable: true, history: true }
              note:     { type: string, writable: true }
              crash:    { type: bool, writable: true }
              doubled:  { type: number }
            programs: { main: { script: main.js } }
            alarms: { high: { when: vars.setpoint, above: 4.5, severity: high, message: Set too high } }
            console: { port: 0, %s }
            """;
    private static final String PROGRAM = """
            import { vars, state, log } from 'takt';
            const s = state({ greeted: false });
            export function scan() {
              if (!s.greeted) log.info('hello');
              s.greeted = true;
              if (vars.crash) throw new Error('on request');
              vars.doubled = 2 * vars.setpoint;
            }
            """;

    final Pump pump = new Pump();
    final List<AuditEntry> audit = new CopyOnWriteArrayList<>();
    final UserFile accounts;
    final Controller controller;
    final History history;
    final ConsoleServer server;
    HttpClient client = clientBuilder().build();

    private final AtomicLong ns = new AtomicLong();
    private final DataFolder data;

    record Answer(HttpResponse<String> response) {
        int status() {
            return response.statusCode();
        }

        String text() {
            return response.body();
        }

        String header(String name) {
            return response.headers().firstValue(name).orElse("");
        }

        JsonNode json() {
            return parse(text());
        }

        String at(String pointer) {
            return json().at(pointer).asText("absent");
        }

        /** Such as "200 done" or "403 accessDenied". */
        String verdict() {
            return (status() + " "
                            + json().path(status() == 200 ? "outcome" : "error").asText())
                    .strip();
        }
    }

    /** The users are named after their roles. */
    Rig(Path folder, String consoleKeys) throws Exception {
        Files.writeString(folder.resolve("main.js"), PROGRAM);
        Plant plant = load(folder, consoleKeys, pump).orThrow();
        data = DataFolder.open(folder.resolve("data"));
        accounts = new UserFile(data.path(), 1000);
        for (Role role : List.of(Role.VIEWER, Role.OPERATOR, Role.ENGINEER)) {
            accounts.add(role.word(), role, PASSWORD);
        }
        controller = Controller.create(plant, Clock.SYSTEM, data);
        controller.access().onAudit(audit::add);
        history = History.open(controller.access(), data, Clock.SYSTEM);
        server = new ConsoleServer(
                controller.access(), new ConsoleFiles(plant), Users.open(data, this), history, this, "1.2.3");
    }

    static PlantLoader.Result load(Path folder, String consoleKeys, Pump pump) {
        return new PlantLoader(List.of(pump)).load(folder.resolve("plant.yaml"), PLANT.formatted(consoleKeys));
    }

    static HttpClient.Builder clientBuilder() {
        return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY);
    }

    static JsonNode parse(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static ConditionFactory soon() {
        return await().atMost(Duration.ofSeconds(60)).pollInterval(Duration.ofMillis(10));
    }

    static String[] as(String user) {
        return basic(user, PASSWORD);
    }

    static String[] basic(String user, String password) {
        byte[] pair = (user + ":" + password).getBytes(StandardCharsets.UTF_8);
        return new String[] {"Authorization", "Basic " + Base64.getEncoder().encodeToString(pair)};
    }

    /** Each look costs a request, so the rate limit is paid for it. */
    void awaitValue(String tag, String pointer, String expected) {
        soon().until(() -> {
            advance(Duration.ofMillis(10));
            return get("values?tag=" + tag, as("viewer"))
                    .at("/tags/" + tag + pointer)
                    .equals(expected);
        });
    }

    void advance(Duration time) {
        ns.addAndGet(time.toNanos());
    }

    /** Until the console has seen a scan since. */
    void pass(Duration time) {
        long before = controller.access().newReader().latest().scan();
        advance(time);
        soon().until(() -> controller.access().newReader().latest().scan() > before + 1);
        get("/health");
    }

    HttpRequest.Builder request(String route, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(server.url() + (route.startsWith("/") ? "" : Route.API) + route));
        return headers.length == 0 ? request : request.headers(headers);
    }

    Answer get(String route, String... headers) {
        return send(request(route, headers));
    }

    /** Single quotes in the body stand for double ones. */
    Answer post(String route, String body, String... headers) {
        return send(request(route, headers)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"'))));
    }

    Answer send(HttpRequest.Builder request) {
        try {
            return new Answer(client.send(request.build(), HttpResponse.BodyHandlers.ofString()));
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** For what the JDK's client will not send. Returns the whole answer. */
    String raw(String... lines) throws IOException {
        try (Socket socket = new Socket("127.0.0.1", URI.create(server.url()).getPort())) {
            String head = String.join("\r\n", lines) + "\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(head.getBytes(StandardCharsets.UTF_8));
            socket.shutdownOutput();
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Override
    public long monotonicNs() {
        return ns.get();
    }

    @Override
    public long wallMs() {
        return Clock.SYSTEM.wallMs();
    }

    @Override
    public void close() throws IOException {
        controller.close();
        server.close();
        history.close();
        data.close();
    }
}
