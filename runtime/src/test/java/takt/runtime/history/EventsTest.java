package takt.runtime.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static takt.runtime.history.HistoryRig.ANNA;
import static takt.runtime.history.HistoryRig.at;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import takt.runtime.alarm.AlarmEvent;
import takt.runtime.plant.Actor;
import takt.runtime.plant.Role;
import takt.runtime.plant.Severity;
import takt.runtime.scan.AuditEntry;

class EventsTest {
    private static final String PLANT = """
            variables:
              n:    { type: number, writable: true, retain: true, history: true, unit: m }
              door: { type: bool, writable: true, alarm: low }
            alarms: { high: { when: vars.n, above: 4, severity: high, message: Level 100% } }
            """;

    @RegisterExtension
    final HistoryRig rig = new HistoryRig();

    @TempDir
    Path folder;

    @Test
    void eventsComeBackAsTheyHappenedAndARestartAddsNone() throws Exception {
        rig.start(folder, PLANT);
        List<AlarmEvent> events = new CopyOnWriteArrayList<>();
        List<AuditEntry> entries = new CopyOnWriteArrayList<>();
        rig.access.onAlarm(events::add);
        rig.access.onAudit(entries::add);
        rig.set("vars.n", 5).order("system.shelve", "high", 60, "Gr\u00fc\u00dfe, 'quoted'\n");
        rig.start(folder, PLANT).step().order("system.unshelve", "high");

        List<StoredAlarm> stored = rig.alarms(AlarmFilter.ALL);
        assertThat(stored)
                .extracting(StoredAlarm::kind)
                .containsExactly(AlarmEvent.Kind.RAISED, AlarmEvent.Kind.SHELVED, AlarmEvent.Kind.UNSHELVED);
        assertThat(stored).startsWith(events.stream().map(StoredAlarm::of).toArray(StoredAlarm[]::new));
        assertThat(rig.audit(AuditFilter.ALL)).hasSize(3).startsWith(entries.toArray(AuditEntry[]::new));
    }

    @Test
    void filtersTakeTheirTextLiterally() throws Exception {
        rig.start(folder, PLANT).set("vars.n", 5).set("vars.door", true).order("system.acknowledge", "high", "Seen");
        rig.access.refused(new Actor("x".repeat(100_000), Role.NONE, "test"), "login", "", "", "wrong");

        assertThat(alarms(new AlarmFilter("vars", Severity.LOW, ""))).containsExactly("vars.door raised");
        assertThat(alarms(new AlarmFilter("var", Severity.LOW, ""))).isEmpty();
        assertThat(alarms(new AlarmFilter("", Severity.MEDIUM, "")))
                .containsExactly("high raised", "high acknowledged");
        assertThat(alarms(new AlarmFilter("high", Severity.LOW, "sEEN"))).containsExactly("high acknowledged");
        assertThat(alarms(new AlarmFilter("", Severity.LOW, "%"))).hasSize(2);
        assertThat(rig.audit(new AuditFilter("anna", "write", "", "", ""))).hasSize(2);
        assertThat(rig.audit(new AuditFilter("", "", "vars.n", "done", "5"))).hasSize(1);
        assertThat(rig.audit(new AuditFilter("", "", "", "", "engineer"))).hasSize(3);
        assertThat(rig.audit(new AuditFilter("' OR ''='", "", "", "", ""))).isEmpty();
        assertThat(rig.audit(new AuditFilter("", "", "", "refused", "")))
                .singleElement()
                .satisfies(entry -> assertThat(entry.actor().user()).hasSizeLessThan(300));
    }

    @Test
    void pagesThroughEqualTimesBothWays() throws Exception {
        rig.start(folder, PLANT);
        for (int i = 0; i < 9; i++) {
            rig.access.did(ANNA, "a" + i);
            rig.clock.advanceMs(i % 3 == 2 ? 10 : 0);
        }
        assertThat(actions(Query.forward(at(10), null, 2))).containsExactly("a3", "a4", "a5", "a6", "a7", "a8");
        assertThat(actions(Query.backward(at(10), at(0), 2))).containsExactly("a5", "a4", "a3");
        assertThat(actions(Query.backward(null, null, 4)))
                .isEqualTo(IntStream.range(0, 9).mapToObj(i -> "a" + (8 - i)).toList());
        assertThatThrownBy(() -> Position.parse("1_x")).hasMessageContaining("not a continuation");
    }

    @Test
    void opensFormat1AndGoesOnWithIt() throws Exception {
        Files.copy(
                getClass().getResourceAsStream("history-1.db"),
                Files.createDirectory(folder.resolve("data")).resolve("history.db"));
        rig.clock.advanceMs(1000);
        rig.start(folder, PLANT).set("vars.n", 1);

        assertThat(rig.values("vars.n")).containsExactly("20=0.0", "40=5.5", "61=gap", "1020=1.0");
        assertThat(rig.alarms(AlarmFilter.ALL))
                .extracting(alarm -> alarm.name() + " " + alarm.kind().word() + " " + alarm.value() + " "
                        + alarm.status().words() + " " + alarm.status().comment())
                .containsExactly("high raised 5.5 active, unacknowledged ", "high acknowledged 5.5 active Seen");
        assertThat(rig.audit(AuditFilter.ALL))
                .hasSize(3)
                .startsWith(new AuditEntry(at(20), ANNA, "write", "vars.n", "0", "5.5", "done", ""));
    }

    private List<String> alarms(AlarmFilter filter) throws Exception {
        return rig.alarms(filter).stream()
                .map(alarm -> alarm.name() + " " + alarm.kind().word())
                .toList();
    }

    private List<String> actions(Query query) throws Exception {
        List<String> actions = new ArrayList<>();
        Position next = null;
        do {
            Page<AuditEntry> page = rig.history.audit(query.after(next), AuditFilter.ALL);
            page.items().forEach(entry -> actions.add(entry.action()));
            next = page.next();
        } while (next != null);
        return actions;
    }
}
