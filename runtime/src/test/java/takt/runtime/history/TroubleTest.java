package takt.runtime.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;
import static takt.runtime.history.HistoryRig.ANNA;
import static takt.runtime.history.HistoryRig.NUMBER;

import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import takt.runtime.image.Quality;
import takt.runtime.image.Snapshots;
import takt.runtime.scan.AuditEntry;

class TroubleTest {
    private static final int PAGE_BYTES = 4096;

    @RegisterExtension
    final HistoryRig rig = new HistoryRig();

    @TempDir
    Path folder;

    @Test
    void aLockRaisesTheAlarmLosesNothingAndIsGotOver() throws Exception {
        rig.start(folder, NUMBER).set("vars.n", 1).history.flush();
        try (Database other = Database.open(rig.file(), false)) {
            other.execute("BEGIN IMMEDIATE");
            assertThat(rig.set("vars.n", 2).history.flush()).isFalse();
            assertThat(rig.problem()).contains("locked by another program");
            rig.set("vars.n", 3);
            assertThat(rig.access.alarms())
                    .extracting(event -> event.alarm().name())
                    .containsExactly("system.storage");
            assertThat(rig.values("vars.n")).containsExactly("20=1.0");
        }
        await().atMost(Duration.ofMinutes(1)).until(() -> rig.problem().isEmpty());

        assertThat(rig.values("vars.n")).containsExactly("20=1.0", "40=2.0", "60=3.0");
        assertThat(rig.audit(AuditFilter.ALL)).hasSize(3);
    }

    @Test
    void aFullDiskIsNamedAndTheBatchIsWrittenWholeOnceThereIsRoom() throws Exception {
        rig.start(folder, NUMBER).step().afterEach(null);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(rig.file())))
                .isEqualTo("rw-------");
        Store store =
                new Store(rig.file(), rig.history.tags(), rig.access.plant().storage(), rig.clock);
        Backlog backlog = new Backlog(rig.clock);
        long endMs = HistoryRig.at(3000).toEpochMilli();
        backlog.offer(
                LongStream.range(endMs - 2000, endMs)
                        .mapToObj(ms -> new Change(0, ms, 1.5, Quality.GOOD))
                        .toList(),
                endMs);
        Backlog.Batch batch = backlog.take();
        // SQLite fails at this limit as it does on a full disk. It ends with the connection.
        store.open().execute("PRAGMA max_page_count = 1");

        SQLException full = catchThrowableOfType(SQLException.class, () -> store.write(batch, true));
        assertThat(Database.explain(rig.file(), full)).endsWith("history.db is full");
        assertThat(Database.isDamage(full)).isFalse();
        store.close();
        store.write(batch, true);
        store.close();
        assertThat(new HistoryFile(rig.data.path())
                        .values("vars.n", Query.forward(HistoryRig.at(1000), null, 0), false)
                        .items())
                .hasSize(2000);
    }

    @Test
    void whileTheFileCannotBeWrittenTheQueueIsBoundedAndLossIsOwnedUpTo() throws Exception {
        Path obstacle = Files.createDirectories(folder.resolve("data/history.db"));
        assertThat(rig.start(folder, NUMBER).history.flush()).isFalse();
        for (int i = 0; i < Share.REFUSALS.maxWaiting + 7; i++) {
            rig.access.refused(ANNA, "write", "vars.n", "x", "no");
        }
        for (int i = 0; i < Share.ACTIONS.maxWaiting + 3; i++) {
            rig.access.did(ANNA, "something");
        }
        assertThat(rig.problem()).contains("cannot be opened");
        Files.delete(obstacle);
        rig.history.flush();

        assertThat(rig.history.flush()).isTrue();
        assertThat(rig.audit(new AuditFilter("anna", "something", "", "", ""))).hasSize(Share.ACTIONS.maxWaiting);
        assertThat(rig.audit(new AuditFilter("", "store", "", "", "")))
                .extracting(entry -> entry.target() + " " + entry.reason().charAt(0))
                .containsExactly("actions 3", "refusals 7");
        assertThat(rig.problem()).contains("lost");
        rig.clock.advanceNs(Keeper.LOSS_SHOWN.toNanos());
        rig.history.flush();
        assertThat(rig.problem()).isEmpty();
    }

    @Test
    void scansThatWereMissedOrFoundNoRoomBecomeAGap() throws Exception {
        rig.start(folder, NUMBER);
        Backlog backlog = new Backlog(rig.clock);
        Sampler sampler = new Sampler(rig.history.tags(), rig.access.newReader(), Duration.ofMillis(20), backlog);
        rig.step();
        sampler.catchUp();
        rig.steps(Snapshots.DEPTH);
        sampler.catchUp();
        assertThat(show(backlog.take().changes())).containsExactly("20=0.0", "21=null", "60=0.0");

        backlog.offer(Collections.nCopies(Backlog.MAX_CHANGES, new Change(0, 0, 0.0, Quality.GOOD)), 0);
        rig.set("vars.n", 1).set("vars.n", 2);
        sampler.catchUp();
        Backlog.Batch full = backlog.take();
        assertThat(show(full.changes()
                        .subList(Backlog.MAX_CHANGES, full.changes().size())))
                .containsExactly("341=null");
        assertThat(full.overflowed()).isTrue();
        rig.step();
        sampler.catchUp();
        assertThat(show(backlog.take().changes())).containsExactly("400=2.0");
    }

    @Test
    void aFileOfRubbishIsSetAside() throws Exception {
        Files.writeString(Files.createDirectory(folder.resolve("data")).resolve("history.db"), "rubbish ".repeat(1000));
        rig.start(folder, NUMBER).set("vars.n", 1);

        assertThat(rig.values("vars.n")).containsExactly("20=1.0");
        assertThat(rig.problem()).contains("was damaged and is kept as history.db.damaged");
        assertThat(folder.resolve("data/history.db.damaged")).content().startsWith("rubbish");
        assertThat(rig.audit(AuditFilter.ALL)).extracting(AuditEntry::action).contains("store");
    }

    @Test
    void theAuditTrailIsRescuedFromAFileThatIsCutShort() throws Exception {
        rig.start(folder, NUMBER).set("vars.n", 1).history.flush();
        for (int i = 0; i < 500; i++) {
            rig.access.refused(ANNA, "write", "vars.n", "x".repeat(300), "no");
        }
        rig.afterEach(null);
        try (RandomAccessFile file = new RandomAccessFile(rig.file().toFile(), "rw")) {
            file.setLength(file.length() - 10 * PAGE_BYTES);
        }
        rig.start(folder, NUMBER).set("vars.n", 2);

        assertThat(rig.audit(new AuditFilter("anna", "", "", "done", "")))
                .extracting(AuditEntry::newValue)
                .containsExactly("1", "2");
        assertThat(rig.problem()).contains("damaged");
    }

    @Test
    void damageThatOnlyAReaderMeetsIsDealtWithToo() throws Exception {
        rig.start(folder, NUMBER).set("vars.n", 1).afterEach(null);
        long page;
        try (Database database = Database.open(rig.file(), true)) {
            page = database.number("SELECT rootpage FROM sqlite_schema WHERE name = 'alarms_by_time'", 0);
        }
        try (RandomAccessFile file = new RandomAccessFile(rig.file().toFile(), "rw")) {
            file.seek((page - 1) * PAGE_BYTES);
            file.write(new byte[PAGE_BYTES]);
        }
        assertThat(rig.start(folder, NUMBER).step().history.flush()).isTrue();
        assertThat(rig.problem()).isEmpty();

        assertThatThrownBy(() -> rig.alarms(AlarmFilter.ALL)).hasMessageContaining("is damaged");
        rig.history.flush();
        assertThat(rig.alarms(AlarmFilter.ALL)).isEmpty();
        assertThat(rig.values("vars.n")).as("the present value is carried over").containsExactly("40=0.0");
        assertThat(rig.audit(AuditFilter.ALL)).extracting(AuditEntry::action).containsExactly("write", "store");
    }

    @Test
    void aDeletedFileIsBegunAgain() throws Exception {
        Path odd = Files.createDirectory(folder.resolve("what? 100% #1"));
        rig.start(odd, NUMBER).set("vars.n", 1).history.flush();
        Files.delete(rig.file());
        rig.set("vars.n", 2).history.flush();

        assertThat(rig.values("vars.n")).containsExactly("20=1.0", "40=2.0");
    }

    @Test
    void aNewerFormatIsLeftAlone() throws Exception {
        rig.start(folder, NUMBER).set("vars.n", 1).afterEach(null);
        try (Database database = Database.open(rig.file(), false)) {
            database.execute("PRAGMA user_version = 2");
        }
        byte[] before = Files.readAllBytes(rig.file());

        assertThat(rig.start(folder, NUMBER).set("vars.n", 2).history.flush()).isFalse();
        assertThat(rig.problem()).contains("has format 2");
        assertThatThrownBy(() -> rig.values("vars.n")).hasMessageContaining("has format 2");
        rig.afterEach(null);
        assertThat(rig.file()).hasBinaryContent(before);
    }

    private static List<String> show(List<Change> changes) {
        return changes.stream()
                .map(change -> change.timeMs() - HistoryRig.at(0).toEpochMilli() + "=" + change.value())
                .toList();
    }
}
