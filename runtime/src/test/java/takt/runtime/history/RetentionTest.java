package takt.runtime.history;

import static org.assertj.core.api.Assertions.assertThat;
import static takt.runtime.history.HistoryRig.ANNA;
import static takt.runtime.history.HistoryRig.NUMBER;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import takt.runtime.scan.AuditEntry;

class RetentionTest {
    private static final String TWO = """
            variables:
              n:     { type: number, writable: true, history: true, alarm: { above: 4 } }
              still: { type: number, initial: 7, history: true }
              text:  { type: string, writable: true, history: true }
            """;

    @RegisterExtension
    final HistoryRig rig = new HistoryRig();

    @TempDir
    Path folder;

    @Test
    void whatIsTooOldGoesButEachTagKeepsTheValueThatHeldThen() throws Exception {
        String plant = TWO + "storage: { historyAge: 1min }\n";
        rig.start(folder, plant).set("vars.n", 5).set("vars.n", 6);
        runFor(40);
        assertThat(rig.values("vars.n")).containsExactly("20=5.0", "40=6.0");
        rig.set("vars.n", 1);
        runFor(40);

        assertThat(rig.values("vars.n")).containsExactly("40=6.0", "40060=1.0");
        assertThat(rig.values("vars.still")).containsExactly("20=7.0");
        assertThat(rig.alarms(AlarmFilter.ALL)).extracting(StoredAlarm::value).containsExactly("1");
        assertThat(rig.audit(AuditFilter.ALL)).extracting(AuditEntry::newValue).containsExactly("1");

        rig.start(folder, plant);
        runFor(40);
        assertThat(rig.audit(AuditFilter.ALL)).as("age adds up over restarts").isEmpty();
    }

    @Test
    void aWrongClockDeletesNothing() throws Exception {
        rig.start(folder, NUMBER).set("vars.n", 1).set("vars.n", 2).afterEach(null);
        rig.clock.jumpWallMs(Duration.ofDays(3650).toMillis());
        rig.start(folder, NUMBER);
        runFor(40);

        assertThat(rig.values("vars.n")).startsWith("20=1.0", "40=2.0");
        assertThat(rig.audit(AuditFilter.ALL)).hasSize(2);
    }

    @Test
    void floodsKeepToTheSizeAndDisplaceNoAction() throws Exception {
        rig.start(folder, TWO + "storage: { historySize: 1MB }\n").set("vars.n", 5);
        for (int round = 0; round < 4; round++) {
            for (int i = 0; i < 1000; i++) {
                rig.access.refused(ANNA, "write", "vars.n", "x".repeat(300), "no " + round + "." + i);
                rig.access.did(ANNA, "login");
            }
            rig.history.flush();
        }
        rig.start(folder, """
                variables: { still: { type: number, initial: 7, history: true }, text: { type: string, history: true } }
                programs: { flood: { script: %s } }
                storage: { historySize: 1MB }
                """.formatted(
                        Files.writeString(folder.resolve("flood.js"), """
                import { vars } from 'takt';
                export function scan({ now }) { vars.text = String(now).padEnd(500); }
                """).getFileName()));
        rig.steps(4000).history.flush();

        assertThat(rig.audit(new AuditFilter("", "write", "", "done", ""))).hasSize(1);
        assertThat(rig.alarms(AlarmFilter.ALL)).isNotEmpty();
        List<AuditEntry> refusals = rig.audit(new AuditFilter("", "", "", "refused", ""));
        assertThat(refusals)
                .hasSizeBetween(50, 100)
                .last()
                .extracting(AuditEntry::reason)
                .isEqualTo("no 3.999");
        assertThat(rig.values("vars.still")).containsExactly("40=7.0");
        assertThat(rig.values("vars.text"))
                .hasSizeBetween(500, 2000)
                .last()
                .asString()
                .startsWith("80020=");
        assertThat(rig.problem()).isEmpty();
        rig.afterEach(null);
        assertThat(Files.size(rig.file())).isBetween(500_000L, 1_000_000L);
    }

    @Test
    void aFloodOfRefusedLoginsKeepsToItsOwnRoom() throws Exception {
        Files.copy(
                getClass().getResourceAsStream("history-1.db"),
                Files.createDirectory(folder.resolve("data")).resolve("history.db"));
        rig.start(folder, NUMBER + "storage: { historySize: 1MB }\n");
        rig.access.did(ANNA, "login");
        rig.access.refused(ANNA, "command", "main.close", "", "no");
        for (int i = 0; i < 1000; i++) {
            rig.access.refused(ANNA, "login", "", "", "too many failed logins");
        }

        assertThat(rig.audit(new AuditFilter("", "login", "", "refused", ""))).hasSizeBetween(30, 100);
        assertThat(rig.audit(new AuditFilter("", "login", "", "done", ""))).hasSize(1);
        assertThat(rig.audit(new AuditFilter("", "command", "", "refused", ""))).hasSize(1);
    }

    private void runFor(int seconds) {
        rig.history.flush();
        for (int i = 0; i < seconds; i++) {
            rig.clock.advanceMs(980);
            rig.step();
        }
        rig.history.flush();
    }
}
