package takt.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static takt.console.Rig.as;
import static takt.console.Rig.soon;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import takt.console.Rig.Answer;
import takt.runtime.plant.Role;
import takt.runtime.scan.AuditEntry;

/** Who and what the console turns away. */
class GuardTest extends SharedRig {
    private static final String WRITE = "{'tag': 'vars.note', 'value': 'let in'}";

    private static String[] logIn(String user) {
        Answer answer = rig.post("login", "{'user': '" + user + "', 'password': '" + Rig.PASSWORD + "'}");
        assertThat(answer.header("Set-Cookie")).contains("HttpOnly", "SameSite=Strict");
        return new String[] {"Cookie", answer.header("Set-Cookie").split(";")[0]};
    }

    private static String role(String... headers) {
        return rig.get("session", headers).at("/role");
    }

    @Test
    void eachRoleHasItsLimitAndARefusalIsAudited() {
        assertThat(rig.post("write", WRITE).verdict()).isEqualTo("403 accessDenied");
        assertThat(rig.post("write", WRITE, as("viewer")).verdict()).isEqualTo("403 accessDenied");
        assertThat(call("viewer", "pump.jam", "").verdict()).isEqualTo("403 accessDenied");
        assertThat(call("operator", "system.force", "'vars.mode', 'off', 0").verdict())
                .isEqualTo("403 accessDenied");
        assertThat(rig.pump.received).isEmpty();
        assertThat(rig.audit)
                .filteredOn(entry -> entry.outcome().equals("refused"))
                .extracting(entry -> entry.actor().user(), AuditEntry::action)
                .containsExactly(
                        tuple("anonymous", "write"),
                        tuple("viewer", "write"),
                        tuple("viewer", "command"),
                        tuple("operator", "force"));
    }

    @Test
    void aSessionFollowsItsUserAndEndsAtLogout() throws Exception {
        rig.accounts.add("ann", Role.OPERATOR, Rig.PASSWORD);
        String[] cookie = logIn("ann");
        assertThat(rig.post("write", "{'tag': 'vars.mode', 'value': 'off'}", cookie)
                        .verdict())
                .isEqualTo("200 done");
        rig.accounts.setRole("ann", Role.VIEWER);
        assertThat(rig.post("write", WRITE, cookie).verdict()).isEqualTo("403 accessDenied");
        rig.accounts.setRole("ann", Role.ENGINEER);
        assertThat(role(cookie)).isEqualTo("engineer");
        rig.post("logout", "{}", cookie);
        assertThat(rig.get("session", cookie).at("/user")).isEqualTo("anonymous");

        String[] again = logIn("ann");
        assertThat(role(as("ann"))).isEqualTo("engineer");
        rig.accounts.setPassword("ann", "another password");
        assertThat(role(again)).isEqualTo("viewer");
        assertThat(rig.get("session", as("ann")).status()).isEqualTo(401);
    }

    @Test
    void aSessionEndsWhenIdleAndWhenOld() {
        String[] idle = logIn("engineer");
        String[] busy = logIn("engineer");
        for (int i = 0; i < 24; i++) {
            rig.advance(Duration.ofMinutes(30));
            assertThat(role(busy)).isEqualTo("engineer");
            if (i == 1) {
                assertThat(role(idle)).isEqualTo("viewer");
            }
        }
        rig.advance(Duration.ofMinutes(1));
        assertThat(role(busy)).isEqualTo("viewer");
    }

    @Test
    void wrongPasswordsAreThrottledAndEachTryIsAudited() {
        List<Answer> answers = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            answers.add(rig.get("status", Rig.basic("nobody", "wrong " + i)));
        }
        assertThat(answers.get(0).verdict()).isEqualTo("401 loginRequired");
        assertThat(answers.get(11).verdict()).isEqualTo("429 busy");
        assertThat(answers.get(11).header("Retry-After")).matches("\\d+");
        assertThat(rig.audit)
                .hasSameSizeAs(answers)
                .anyMatch(entry -> entry.reason().startsWith("too many failed logins"))
                .allMatch(entry -> entry.action().equals("login")
                        && entry.actor().user().equals("nobody")
                        && !entry.toString().contains("wrong 0"));
    }

    @ParameterizedTest
    @CsvSource({"localhost:1, 200", "PLC1.test, 200", "[::1]:80, 200", "other.test, 421", "127.0.0.1.other.test, 421"})
    void onlyKnownNamesAreAnswered(String host, int status) throws IOException {
        assertThat(rig.raw("GET /api/v1/status HTTP/1.1", "Host: " + host)).startsWith("HTTP/1.1 " + status);
    }

    @ParameterizedTest
    @CsvSource({"Origin, http://other.test", "Origin, null", "Origin, http://127.0.0.1:1", "Sec-Fetch-Site, same-site"})
    void anotherSitesPageCanNeitherWriteNorRead(String header, String value) {
        String[] cookie = logIn("operator");
        assertThat(rig.post("write", WRITE, cookie[0], cookie[1], header, value).verdict())
                .isEqualTo("403 wrongOrigin");
        assertThat(rig.get("status", header, value).verdict()).isEqualTo("403 wrongOrigin");
        assertThat(rig.get("values?tag=vars.note", "Origin", rig.server.url()).at("/tags/vars.note/value"))
                .isEmpty();
    }

    @Test
    void aFormCannotWrite() {
        HttpRequest.Builder form = rig.request("write", as("operator"))
                .header("Content-Type", "text/plain")
                .POST(HttpRequest.BodyPublishers.ofString(WRITE.replace('\'', '"')));
        assertThat(rig.send(form).status()).isEqualTo(415);
        assertThat(rig.get("write?tag=vars.note&value=x", as("operator")).status())
                .isEqualTo(405);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/main.js", "/lib/uplot.js", "/lib/uplot.css", "status"})
    void everyAnswerCarriesThePolicy(String route) {
        Answer answer = rig.get(route);
        assertThat(answer.status()).isEqualTo(200);
        assertThat(answer.header("Content-Security-Policy"))
                .contains("script-src 'self';", "frame-ancestors 'none'")
                .doesNotContain("unsafe");
        assertThat(answer.header("X-Content-Type-Options")).isEqualTo("nosniff");
    }

    @Test
    void anUnchangedFileIsNotSentAgain() {
        assertThat(rig.get("/main.js", "If-None-Match", rig.get("/main.js").header("ETag"))
                        .status())
                .isEqualTo(304);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/../Gate.class", "/%2e%2e/Gate.class", "/types.d.ts", "/missing.js", "/api/v1/values?tag=%zz"})
    void aBadPathGetsARefusalInJson(String path) throws IOException {
        assertThat(rig.raw("GET " + path + " HTTP/1.1", "Host: localhost"))
                .containsPattern("^HTTP/1.1 40[04]")
                .contains("{\"error\":");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[]",
                "{",
                "{} {}",
                "{'tags': 'vars'}",
                "{'tags': []}",
                "{'tags': [], 'tags': ['vars']}",
                "{'tags': [[[[[[[[[[]]]]]]]]]]}"
            })
    void aBadBodyIsRefused(String body) {
        assertThat(rig.post("values", body).verdict()).isEqualTo("400 badRequest");
    }

    @Test
    void whatIsTooLargeIsRefusedUnread() throws IOException {
        assertThat(rig.raw(
                        "POST /api/v1/values HTTP/1.1",
                        "Host: localhost",
                        "Content-Type: application/json",
                        "Content-Length: " + (Limits.BODY_BYTES + 1)))
                .startsWith("HTTP/1.1 413");
    }

    @Test
    void aFloodOfReadsIsRefusedAndLeavesCommandsTheirTurn() {
        int allowed = Limits.BURST_SECONDS * Limits.READS_PER_SECOND;
        long answered = Stream.generate(() -> rig.get("session"))
                .limit(allowed + 5)
                .filter(answer -> answer.status() == 200)
                .count();
        assertThat(answered).isBetween(allowed - 1L, (long) allowed);
        assertThat(write("vars.mode", "'auto'").verdict()).isEqualTo("200 done");
        rig.advance(Duration.ofSeconds(1));
        assertThat(rig.get("session").status()).isEqualTo(200);
    }

    @Test
    void watchesAreLimitedAndEndWithTheirLogin() throws Exception {
        String[] cookie = logIn("viewer");
        HttpRequest watch = rig.request("watch?tag=vars.mode", cookie).build();
        List<Stream<String>> open = new ArrayList<>();
        for (int i = 0; i < Limits.WATCHES; i++) {
            open.add(rig.client.send(watch, HttpResponse.BodyHandlers.ofLines()).body());
        }
        assertThat(rig.get("watch?tag=vars.mode").verdict()).isEqualTo("429 busy");
        open.forEach(Stream::close);

        rig.accounts.add("bob", Role.VIEWER, Rig.PASSWORD);
        HttpRequest bobs = rig.request("watch?tag=vars.mode", as("bob")).build();
        Stream<String> lines = soon().pollInterval(Duration.ofMillis(200))
                .until(
                        () -> rig.client.send(bobs, HttpResponse.BodyHandlers.ofLines()),
                        answer -> answer.statusCode() == 200)
                .body();
        rig.accounts.remove("bob");
        assertThat(lines.toList()).last().asString().contains("loginRequired");
    }
}
