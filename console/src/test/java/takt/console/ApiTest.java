package takt.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static takt.console.Rig.as;
import static takt.console.Rig.soon;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.console.Rig.Answer;
import takt.runtime.scan.AuditEntry;

/** What the JSON API answers to those who may ask. */
class ApiTest extends SharedRig {
    @Test
    void thePlantIsDescribed() {
        JsonNode plant = rig.get("plant").json();
        assertThat(plant.at("/devices/0/lists/0").asText()).isEqualTo("trips");
        assertThat(plant.path("tags")).contains(Rig.parse("""
                {"path": "vars.setpoint", "type": "number", "min": 0.0, "max": 5.0, "unit": "m", "access": "writable",
                 "history": true}"""));
        assertThat(plant.path("commands").findValuesAsText("path")).contains("pump.jam", "system.force");
    }

    @Test
    void aLostDeviceKeepsItsValueMarkedBad() {
        Answer good = rig.post("values", "{'tags': ['pump.motor', 'pump.neverRead']}");
        assertThat(good.json().path("tags").fieldNames())
                .toIterable()
                .containsExactly("pump.motor.current", "pump.motor.running", "pump.neverRead");
        assertThat(good.text())
                .contains("\"pump.motor.current\":{\"value\":12.5,\"quality\":\"good\",\"unit\":\"A\",\"ageMs\":");
        assertThat(good.text()).contains("\"pump.neverRead\":{\"value\":null,\"quality\":\"bad\"");
        assertThat(rig.get("/metrics?tag=pump.motor").text())
                .contains("{tag=\"pump.motor.current\",unit=\"A\"} 12.5\n");

        rig.pump.connected = false;
        rig.awaitValue("pump.motor.current", "/reason", "no communication");
        assertThat(rig.get("values?tag=pump.motor.current").text()).contains("\"value\":12.5,\"quality\":\"bad\"");
        assertThat(rig.get("status").at("/devices/0/comm/lastError")).isEqualTo("the cable is out");
        assertThat(rig.get("/metrics?tag=pump.motor").text())
                .contains("takt_device_online{device=\"pump\",bus=\"field\"} 0\n")
                .doesNotContain("pump.motor.current");
        rig.pump.connected = true;
        rig.awaitValue("pump.motor.current", "/quality", "good");
    }

    @Test
    void aWriteIsAnsweredOnceAScanHasTakenIt() {
        assertThat(write("vars.setpoint", "1.25").verdict()).isEqualTo("200 done");
        assertThat(rig.get("values?tag=vars.doubled").at("/tags/vars.doubled/value"))
                .isEqualTo("2.5");
        assertThat(write("vars.setpoint", "'1.5'").verdict()).isEqualTo("200 done");
        assertThat(rig.audit)
                .extracting(
                        entry -> entry.actor().user(),
                        entry -> entry.actor().via(),
                        AuditEntry::oldValue,
                        AuditEntry::newValue)
                .endsWith(tuple("operator", "console 127.0.0.1", "1.25", "1.5"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            vars.setpoint | 5.1     | 422 badValue    | 5
            vars.setpoint | 1e999   | 422 badValue    | Infinity
            vars.setpoint | 'NaN'   | 422 badValue    | NaN
            vars.setpoint | true    | 422 badValue    | number
            vars.setpoint | null    | 400 badRequest  | value
            vars.mode     | 'atuo'  | 422 badValue    | Did you mean 'auto'?
            vars.doubled  | 1       | 409 notWritable | vars.doubled
            vars.mdoe     | 'auto'  | 404 notFound    | Did you mean 'vars.mode'?
            """)
    void aBadWriteIsExplainedAndChangesNothing(String tag, String value, String verdict, String hint) {
        List<String> before = rig.get("values?tag=vars").json().findValuesAsText("value");
        Answer answer = write(tag, value);
        assertThat(answer.verdict()).isEqualTo(verdict);
        assertThat(answer.at("/message")).contains(hint);
        assertThat(rig.get("values?tag=vars").json().findValuesAsText("value")).isEqualTo(before);
    }

    @Test
    void aCommandGivesItsOutcome() {
        Answer jammed = call("operator", "pump.jam", "");
        assertThat(jammed.verdict()).isEqualTo("200 failed");
        assertThat(jammed.at("/reason")).isEqualTo("it is jammed");
        assertThat(call("operator", "pump.name", "").verdict()).isEqualTo("422 badValue");
        assertThat(rig.pump.received).containsExactly("pump.jam()");
    }

    @Test
    void aRepeatedRequestIsCarriedOutOnceAndALateOneNever() {
        String named = "{'command': 'pump.name', 'arguments': ['%s'], '%s': '%s'}";
        for (int i = 0; i < 2; i++) {
            assertThat(rig.post("call", named.formatted("Aa", "id", "7"), as("operator"))
                            .verdict())
                    .isEqualTo("200 done");
        }
        // This text has the same hashCode.
        assertThat(rig.post("call", named.formatted("BB", "id", "7"), as("operator"))
                        .verdict())
                .isEqualTo("400 badRequest");
        Instant past = Instant.now().minusSeconds(1);
        assertThat(rig.post("call", named.formatted("late", "deadline", past), as("operator"))
                        .verdict())
                .isEqualTo("408 late");
        assertThat(rig.post("call", named.formatted("late", "dedline", past), as("operator"))
                        .at("/message"))
                .contains("Did you mean 'deadline'?");
        assertThat(rig.pump.received).containsExactly("pump.name(Aa)");
        assertThat(rig.audit)
                .filteredOn(entry -> entry.target().equals("pump.name"))
                .extracting(AuditEntry::outcome)
                .containsExactly("done", "refused");
    }

    @Test
    void aForceShowsUntilItIsReleased() {
        assertThat(call("engineer", "system.force", "'vars.mode', 'off', 600").verdict())
                .isEqualTo("200 done");
        assertThat(rig.get("values?tag=vars.mode").text()).contains("\"value\":\"off\",\"quality\":\"forced\"");
        Answer status = rig.get("status");
        assertThat(status.at("/forces/0/value")).isEqualTo("off");
        assertThat(Instant.parse(status.at("/forces/0/until"))).isAfter(Instant.now());
        assertThat(write("vars.mode", "'manual'").verdict()).isEqualTo("409 forced");
        assertThat(call("engineer", "system.release", "'vars.mode'").verdict()).isEqualTo("200 done");
        assertThat(rig.get("status").json().path("forces")).isEmpty();
    }

    @Test
    void aForcedTextCannotPassForAnotherForce() {
        String text = "'a\\nvars.mode = off\\rb until 2030-01-01T00:00:00Z'";
        assertThat(call("engineer", "system.force", "'vars.note', " + text + ", 0")
                        .verdict())
                .isEqualTo("200 done");
        JsonNode forces = rig.get("status").json().path("forces");
        call("engineer", "system.releaseAll", "");
        assertThat(forces.findValuesAsText("tag")).containsExactly("vars.note");
        assertThat(forces.at("/0/until").isNull()).as("%s", forces).isTrue();
    }

    @Test
    void anAlarmIsAcknowledgedAndShelvedAndItsEventsAreKept() {
        write("vars.setpoint", "5");
        soon().until(() -> rig.get("alarms").text().contains("Set too high"));
        assertThat(call("operator", "system.acknowledge", "'high'").verdict()).isEqualTo("200 done");
        assertThat(call("operator", "system.shelve", "'high', 60, '=1+1'").verdict())
                .isEqualTo("200 done");
        JsonNode alarm = rig.get("alarms").json().findParents("name").stream()
                .filter(one -> one.path("name").asText().equals("high"))
                .findFirst()
                .orElseThrow();
        assertThat(alarm.path("acknowledged").asBoolean()).isTrue();
        assertThat(alarm.path("shelvedUntil").isTextual()).isTrue();
        write("vars.setpoint", "2");

        assertThat(rig.get("history/alarms?name=high").json().findValuesAsText("event"))
                .containsSubsequence("shelved", "acknowledged", "raised");
        assertThat(rig.get("history/alarms?name=high&format=csv").text())
                .startsWith("time,name,event")
                .contains("'=1+1")
                .doesNotContain(",=1+1");
        assertThat(rig.get("history/audit?action=shelve").at("/rows/0/user")).isEqualTo("operator");
    }

    @Test
    void historyComesInPagesAsATrendAndAsCsv() {
        write("vars.setpoint", "0.5");
        rig.pass(Duration.ZERO);
        Instant from = Instant.now();
        soon().until(() -> rig.controller.access().newReader().latest().time().isAfter(from));
        for (String value : List.of("0.1", "0.2", "0.3")) {
            write("vars.setpoint", value);
            rig.history.catchUp();
        }
        String stretch = "?tag=vars.setpoint&from=" + from + "&to=" + from.plusSeconds(3600);
        Answer first = rig.get("history/values" + stretch + "&limit=3");
        assertThat(first.json().findValuesAsText("value")).containsExactly("0.5", "0.1", "0.2");
        Answer second = rig.get("history/values" + stretch + "&limit=3&after=" + first.at("/next"));
        assertThat(second.json().findValuesAsText("value")).containsExactly("0.3");
        assertThat(second.json().path("next").isNull()).isTrue();
        assertThat(rig.get("history/trend" + stretch + "&buckets=1").text()).contains("\"min\":0.1,", "\"last\":0.3,");
        assertThat(rig.get("history/values" + stretch + "&format=csv").text().lines())
                .hasSize(5)
                .last()
                .asString()
                .endsWith("Z,vars.setpoint,0.3,m,good");
        assertThat(rig.get("history/values?tag=vars.mode").at("/message")).contains("history: true");
    }

    @Test
    void aWatchTellsOfEachChange() throws Exception {
        write("vars.note", "'first'");
        try (Stream<String> body = rig.client
                .send(rig.request("watch?tag=vars.note").build(), HttpResponse.BodyHandlers.ofLines())
                .body()) {
            Iterator<String> values = body.flatMap(line -> Rig.parse(line).findValuesAsText("value").stream())
                    .iterator();
            assertThat(values.next()).isEqualTo("first");
            write("vars.note", "'two\\nlines'");
            assertThat(values.next()).isEqualTo("two\nlines");
        }
    }

    @Test
    void aDevicesListIsRead() {
        assertThat(rig.get("list?device=pump&list=trips").text())
                .isEqualTo("{\"columns\":[\"cause\",\"current\"],\"rows\":[[\"overload\",80.0]]}");
        assertThat(rig.get("list?device=pump&list=trip").at("/message")).contains("Did you mean 'trips'?");
    }

    @Test
    void aFaultPointsAtItsLineAndFailsTheHealthCheck() {
        Answer running = rig.get("programs");
        assertThat(running.at("/programs/0/state/0/name")).isEqualTo("greeted");
        assertThat(running.at("/programs/0/log/0/text")).isEqualTo("hello");
        assertThat(rig.get("/health").status()).isEqualTo(200);

        write("vars.crash", "true");
        rig.awaitValue("system.state", "/value", "fault");
        Answer faulted = rig.get("programs");
        String source = rig.get("sources")
                .json()
                .path("files")
                .path(faulted.at("/fault/file"))
                .asText();
        assertThat(source.lines().toList().get(Integer.parseInt(faulted.at("/fault/line")) - 1))
                .contains("throw");
        assertThat(rig.get("/health").status()).isEqualTo(503);
        assertThat(rig.get("/metrics").text()).contains("takt_state{state=\"fault\"} 1\n");

        write("vars.crash", "false");
        assertThat(call("operator", "system.reset", "").verdict()).isEqualTo("200 done");
        assertThat(call("operator", "system.run", "").verdict()).isEqualTo("200 done");
    }

    @Test
    void metricsAreInPrometheusFormat() {
        String label = "\\w+=\"([^\"\\\\]|\\\\.)*\"";
        assertThat(rig.get("/metrics").text().lines())
                .contains("takt_scan_period_seconds 0.01", "# TYPE takt_scans_total counter")
                .anyMatch(line -> line.startsWith("takt_info{plant=\"Pump \\\"house\\\"\",version=\"1.2.3\""))
                .allMatch(line -> line.matches(
                        "# (HELP|TYPE) takt_\\w+ .+|takt_\\w+(\\{" + label + "(," + label + ")*})? [-+.\\deE]+"));
    }
}
