package takt.runtime.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.runtime.storage.DataFolder;

class RetainTest {
    private static final String LIMIT =
            "  limit: { type: number, initial: 1, unit: m, writable: true, retain: true }\n";
    /** Where the file counts its savings. */
    private static final int SAVINGS_AT = 12;

    private static final String MARKING =
            "const s = state({ word: '' }, { retain: true }); export function scan() { if (vars.go) s.word = 'marked'; }";

    @RegisterExtension
    final Rig rig = new Rig().storing().withVariables(LIMIT);

    @TempDir
    Path folder;

    @Test
    void aWriteIsOnTheDiskWhenItIsAnsweredAndBackBeforeTheFirstScan(@TempDir Path crashed) throws Exception {
        rig.scanning(folder, "").step();
        rig.stepUntil(rig.write("vars.limit", 4.25));
        Files.createDirectory(crashed.resolve("data"));
        Files.copy(folder.resolve("data/retained.bin"), crashed.resolve("data/retained.bin"));
        assertThat(rig.scanning(crashed, "").get("vars.limit")).isEqualTo(4.25);
        assertThat(rig.step().get("system.storage.ok")).isEqualTo(true);
    }

    @Test
    void programStateIsRetainedWhereAskedAndItsTimersGoOn() throws Exception {
        String script = """
                const kept = state({ scans: 0, delay: new TON('1h') }, { retain: true });
                const lost = state({ turns: 0 });
                export function scan() { kept.delay.run(true); vars.text = [++kept.scans, kept.delay.elapsed, ++lost.turns].join(); }
                """;
        rig.load(folder, "", script).steps(4);
        rig.clock.advanceMs(60_000);
        assertThat(rig.load(folder, "", script).steps(2).get("vars.text")).isEqualTo("6,80,2");
    }

    @Test
    void whatAProgramWritesIsSavedWithoutAShutdown() throws Exception {
        rig.scanning(folder, "vars.limit = io.pump.level;").step();
        Path file = folder.resolve("data/retained.copy");
        await().until(() -> Files.exists(file));
        byte[] before = Files.readAllBytes(file);
        rig.deliverLevel(3);
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(5))
                .until(() -> rig.steps(50) != null && !Arrays.equals(before, Files.readAllBytes(file)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "type: integer, initial: 1                  | 4",
                "type: number, initial: 1, max: 3           | 1.0",
                "type: number, initial: 1, unit: cm         | 1.0",
                "type: bool                                 | false",
                "type: enum, values: [a, b, c, d, e, f]     | a"
            })
    void aRetypedVariableKeepsItsValueOnlyIfThatStillMeansTheSame(String keys, String expected) throws Exception {
        rig.scanning(folder, "").stepUntil(rig.write("vars.limit", 4));
        rig.withVariables("  limit: { " + keys + ", retain: true }\n").scanning(folder, "");
        assertThat(rig.get("vars.limit")).hasToString(expected);
    }

    @Test
    void anEnumIsKeptByNameAndARemovedVariableReturnsWithItsValue() throws Exception {
        String source = "  source: { type: enum, values: %s, writable: true, retain: true }\n";
        rig.withVariables(LIMIT + source.formatted("[mains, generator]")).scanning(folder, "");
        rig.write("vars.source", "generator");
        rig.stepUntil(rig.write("vars.limit", 4));
        rig.withVariables(source.formatted("[none, mains, generator]"))
                .scanning(folder, "")
                .step();
        assertThat(rig.get("vars.source")).isEqualTo("generator");
        assertThat(rig.withVariables(LIMIT).scanning(folder, "").get("vars.limit"))
                .isEqualTo(4.0);
    }

    @Test
    void aDamagedFileRaisesAnAlarmAndLosesNothing() throws Exception {
        rig.scanning(folder, "").stepUntil(rig.write("vars.limit", 4));
        rig.afterEach(null);
        Files.write(folder.resolve("data/retained.bin"), new byte[0]);
        rig.scanning(folder, "").step();
        assertThat(rig.get("vars.limit")).isEqualTo(4.0);
        assertThat(rig.get("system.storage.problem")).asString().contains("retained.bin is damaged", "other copy");
        assertThat(rig.get("system.alarms.active")).isEqualTo(1L);
    }

    @Test
    void aDiskThatTakesNothingRaisesAnAlarmWhileControlGoesOn() throws Exception {
        rig.scanning(folder, "vars.n = vars.limit;").stepUntil(rig.write("vars.limit", 2));
        Path blocked = Files.createSymbolicLink(folder.resolve("data/retained.new"), Path.of("/dev/full"));
        assertThatThrownBy(() -> rig.stepUntil(rig.write("vars.limit", 3)))
                .hasMessageContaining("in effect, but cannot be saved");
        assertThat(rig.step().get("vars.n")).isEqualTo(3.0);
        assertThat(rig.get("system.storage.ok")).isEqualTo(false);
        Files.delete(blocked);
        await().pollInSameThread().pollInterval(Duration.ofMillis(5)).until(() ->
                (Boolean) rig.steps(50).get("system.storage.ok"));
    }

    @Test
    void aDiskThatHangsRaisesAnAlarmWhileControlGoesOn() throws Exception {
        rig.scanning(folder, "vars.n = vars.limit;").stepUntil(rig.write("vars.limit", 2));
        // Opening a pipe for writing waits until somebody reads it.
        Path pipe = folder.resolve("data/retained.new");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        var answer = rig.write("vars.limit", 3);
        await().atMost(Duration.ofMinutes(1))
                .pollInSameThread()
                .until(() -> rig.step().get("system.storage.problem").toString().contains("does not answer"));
        assertThat(rig.get("vars.n")).isEqualTo(3.0);
        assertThat(answer).isNotDone();
        assertThat(Files.readAllBytes(pipe)).isNotEmpty();
        Files.delete(pipe);
        await().pollInSameThread().until(() -> (Boolean) rig.steps(50).get("system.storage.ok"));
    }

    @Test
    void aChatteringAlarmIsNotSavedEachTime() throws Exception {
        rig.load(folder, "alarms: { chatter: { when: vars.go } }", "export function scan() { vars.go = !vars.go; }");
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(2))
                .until(() -> rig.step().snapshot().scan() == 200);
        rig.afterEach(null);
        byte[] stored = Files.readAllBytes(folder.resolve("data/retained.bin"));
        assertThat(ByteBuffer.wrap(stored).getLong(SAVINGS_AT)).isBetween(2L, 25L);
    }

    @Test
    void twoControllersCannotShareAFolder() throws Exception {
        rig.scanning(folder, "");
        assertThatThrownBy(() -> DataFolder.open(folder.resolve("./data"))).hasMessageContaining("another controller");
    }

    @Test
    void stateThatChangedJustBeforeAStopIsSavedWithoutAShutdown() throws Exception {
        rig.load(folder, "", MARKING).step();
        rig.stepUntil(rig.write("vars.limit", 2));
        rig.write("vars.go", true);
        rig.step().obey("system.stop");
        rig.clock.advanceMs(5000);
        awaitMarkOnDisk();
    }

    @Test
    void anOperatorsWriteDoesNotPutOffTheSavingOfState() throws Exception {
        rig.load(folder, "storage: { retainEvery: 1h }", MARKING).step();
        rig.write("vars.go", true);
        rig.step().clock.advanceMs(1_800_000);
        rig.stepUntil(rig.write("vars.limit", 2));
        rig.clock.advanceMs(1_800_000);
        awaitMarkOnDisk();
    }

    @Test
    void aValueThatCannotComeBackCostsNoOtherRetainedState() throws Exception {
        String script = """
                const s = state({ next: null, source: tag('vars.n'), list: [], scans: 0 }, { retain: true });
                export function scan() {
                  vars.text = [String(s.next), s.source.path, s.list.length, ++s.scans].join();
                  if (s.scans === 1) { s.next = () => 1; s.source = tag('vars.limit'); s.list.push(s.source, 1); }
                }
                """;
        rig.load(folder, "", script).steps(4);
        assertThat(rig.withVariables("").load(folder, "", script).step().get("vars.text"))
                .isEqualTo("null,vars.n,2,5");
    }

    private void awaitMarkOnDisk() {
        Path file = folder.resolve("data/retained.copy");
        await().pollInSameThread().until(() -> {
            rig.step();
            return Files.exists(file)
                    && Files.readString(file, StandardCharsets.ISO_8859_1).contains("marked");
        });
    }
}
