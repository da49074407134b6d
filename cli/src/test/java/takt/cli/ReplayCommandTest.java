package takt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayCommandTest {
    private static Path plant;

    @BeforeAll
    static void record(@TempDir Path folder) throws Exception {
        plant = PastRun.leaveIn(folder);
    }

    @AfterEach
    void undoTheEdit() throws Exception {
        setLimit("4");
    }

    private static void setLimit(String limit) throws Exception {
        Files.writeString(plant.resolveSibling("pump.js"), PastRun.SCRIPT.replace("4", limit));
    }

    private static Cli replay(int exitCode, String... options) {
        Cli run = Cli.run(
                Stream.concat(Stream.of("replay", plant), Stream.of(options)).toArray());
        assertThat(run.exitCode()).as(run.out() + run.err()).isEqualTo(exitCode);
        return run;
    }

    @Test
    void anEditedScriptIsTakenUnlessTheRecordedOneIsAskedFor() throws Exception {
        assertThat(replay(0).out()).contains("with the recorded scripts", "identical: 30 scans");
        assertThat(replay(0, "--scripts", "current").out()).contains("with the current", "identical: 30 scans");

        setLimit("10");
        assertThat(replay(0, "--scripts", "recorded").out()).contains("identical: 30 scans");
        assertThat(replay(1).out())
                .containsSubsequence(
                        "with the current",
                        "scan 5 at 2026-03-01 02:00:05.000+01:00 differs",
                        "vars.pump.on: recorded true, now false",
                        "scan 25 at",
                        "different: 30 scans",
                        "2 with a new difference");
    }

    @Test
    void optionsNarrowWhatIsCompared() throws Exception {
        setLimit("10");
        assertThat(replay(1, "--differences", "1").out())
                .contains("scan 5 at", "different: 5 scans", "up to the first 1")
                .doesNotContain("scan 25");
        assertThat(replay(0, "--to", "2026-03-01 02:00:04").out()).contains("identical: 4 scans");
        assertThat(replay(1, "--from", "2026-03-01T01:00:24Z").out())
                .contains("scan 25 at")
                .doesNotContain("scan 5 at");
    }

    @Test
    void aTimeOutsideTheRecordingIsNoSuccess() {
        assertThat(replay(1, "--to", "2026-02-01").out()).contains("nothing to replay");
        assertThat(replay(1, "--from", "2026-04-01").out()).contains("nothing to replay");
    }

    @Test
    void theExportHasARowForEachRecordedChange() throws Exception {
        setLimit("10");
        Cli export = replay(0, "--export", "vars.level,vars.pump", "--from", "2026-03-01T02:00:14");
        assertThat(export.out().lines())
                .containsExactly(
                        "time,scan,vars.level,vars.pump.on",
                        "2026-03-01T01:00:14Z,14,5,true",
                        "2026-03-01T01:00:15Z,15,1,false",
                        "2026-03-01T01:00:25Z,25,6,true");
        assertThat(export.err()).contains("identical");
    }

    @Test
    void theListHasEachCheckpoint() {
        assertThat(replay(0, "--list").out().lines())
                .hasSizeBetween(3, 4)
                .allMatch(line -> line.matches("\\d+\\.rec  2026-03-01 02:00:\\S+  after scan \\d+  \\d+ bytes"))
                .first()
                .asString()
                .contains("after scan 0 ");
    }

    @Test
    void aNewerFormatIsRefused(@TempDir Path data) throws Exception {
        Files.writeString(
                Files.createDirectory(data.resolve("recording")).resolve("0000000001.rec"), "TAKTSCAN\0\0\0\2");
        assertThat(replay(Failure.BAD_INPUT, "--data", data.toString()).err()).contains("has format 2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --scripts newest                     | --scripts
            --differences 0                      | 1 or more
            --from 01/03/2026                    | is not a time
            --from 2026-03-02 --to 2026-03-01 | before --to
            --from 1h --to 2h                 | before --to
            --export vars.levl                   | vars.level
            --data nowhere                       | there is no recording
            """)
    void aMistakeIsExplained(String options, String words) {
        Cli run = replay(Failure.BAD_INPUT, options.split(" "));
        assertThat(run.err()).contains(words);
        assertThat(run.out()).isEmpty();
    }
}
