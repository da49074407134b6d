package takt.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Talks to a running controller's JSON API. Whatever goes wrong becomes a {@link Failure} in the user's words. */
final class ApiClient {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    /** Longer than the controller itself waits for an outcome. */
    private static final Duration CHANGE_PATIENCE = Duration.ofSeconds(70);

    private static final Duration DEADLINE = Duration.ofSeconds(5);

    private final URI address;
    private final String authorization;
    private final @Nullable SSLSocketFactory tls;

    /** @param authorization empty for no login */
    ApiClient(URI address, String authorization, @Nullable SSLSocketFactory tls) {
        this.address = address;
        this.authorization = authorization;
        this.tls = tls;
    }

    static ObjectNode object() {
        return JSON.createObjectNode();
    }

    JsonNode get(String route) throws Failure {
        return ask(route, null);
    }

    JsonNode values(List<String> tags) throws Failure {
        return ask("values", object().putPOJO("tags", tags));
    }

    /**
     * Sends a write or a command, and returns what to tell of it if it is done. The deadline is by the controller's clock,
     * and the id makes it harmless that the JDK repeats a request whose connection broke.
     */
    String change(String route, ObjectNode request, String what) throws Failure {
        Instant now;
        try {
            now = Instant.parse(get("session").path("now").asText());
        } catch (DateTimeParseException e) {
            throw stranger();
        }
        request.put("id", UUID.randomUUID().toString())
                .put("deadline", now.plus(DEADLINE).toString());
        JsonNode answer;
        try (InputStream in = open(route, request, CHANGE_PATIENCE)) {
            answer = parse(in.readAllBytes());
        } catch (IOException e) {
            throw Failure.ofJob("no answer came (" + e.getMessage() + "). " + what
                    + " may or may not have been done: look before you try again.");
        }
        String outcome = answer.path("outcome").asText();
        String reason = answer.path("reason").asText();
        String told = what + " " + outcome + (reason.isEmpty() ? "" : ": " + reason);
        if (!outcome.equals("done")) {
            throw Failure.ofJob(told);
        }
        return told;
    }

    /** Passes on each line of a watch until the taker returns false. */
    void watch(List<String> tags, Predicate<JsonNode> taker) throws Failure {
        String query = tags.stream()
                .map(tag -> "tag=" + URLEncoder.encode(tag, StandardCharsets.UTF_8))
                .collect(Collectors.joining("&"));
        try (BufferedReader lines = new BufferedReader(
                new InputStreamReader(open("watch?" + query, null, PATIENCE), StandardCharsets.UTF_8))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                JsonNode news = parse(line.getBytes(StandardCharsets.UTF_8));
                if (news.has("error")) {
                    throw Failure.ofJob(news.path("message").asText());
                }
                if (!taker.test(news)) {
                    return;
                }
            }
            throw Failure.ofJob("the controller has ended the watch");
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    private JsonNode ask(String route, @Nullable JsonNode body) throws Failure {
        try (InputStream in = open(route, body, PATIENCE)) {
            return parse(in.readAllBytes());
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    private InputStream open(String route, @Nullable JsonNode body, Duration patience) throws IOException, Failure {
        HttpURLConnection connection = (HttpURLConnection)
                URI.create(address + "/api/v1/" + route).toURL().openConnection(Proxy.NO_PROXY);
        if (tls != null && connection instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(tls);
        }
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout((int) PATIENCE.toMillis());
        connection.setReadTimeout((int) patience.toMillis());
        if (!authorization.isEmpty()) {
            connection.setRequestProperty("Authorization", authorization);
        }
        if (body != null) {
            connection.setRequestProperty("Content-Type", "application/json");
            connection.setDoOutput(true);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(JSON.writeValueAsBytes(body));
            }
        }
        if (connection.getResponseCode() == HttpURLConnection.HTTP_OK) {
            return connection.getInputStream();
        }
        try (InputStream in = connection.getErrorStream()) {
            throw in == null ? stranger() : refused(parse(in.readAllBytes()));
        }
    }

    private Failure refused(JsonNode refusal) {
        String message = refusal.path("message").asText();
        String logIn = authorization.isEmpty() ? ". Log in with --user." : "";
        return switch (refusal.path("error").asText()) {
            case "" -> stranger();
            case "badRequest", "notFound", "badValue", "notWritable", "tooLarge" -> Failure.ofUsage(message);
            case "loginRequired", "accessDenied" -> Failure.ofJob(message + logIn);
            default -> Failure.ofJob(message);
        };
    }

    private JsonNode parse(byte[] bytes) throws IOException, Failure {
        try {
            JsonNode answer = JSON.readTree(bytes);
            if (!answer.isObject()) {
                throw stranger();
            }
            return answer;
        } catch (JsonProcessingException e) {
            throw stranger();
        }
    }

    private Failure stranger() {
        return Failure.ofJob("what answers at " + address + " is not a Takt console. Check --url.");
    }

    private Failure unreachable(IOException e) {
        return Failure.ofJob(
                e instanceof SSLException
                        ? "no TLS connection to " + address + " (" + e.getMessage()
                                + "). For a certificate of your own, give --cacert."
                        : "no answer from " + address + " (" + e.getMessage()
                                + "). Does the controller run, with a console section? --url names another.");
    }
}
