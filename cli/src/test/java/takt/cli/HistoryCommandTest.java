package takt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryCommandTest {
    private static Path plant;

    @BeforeAll
    static void record(@TempDir Path folder) throws Exception {
        plant = PastRun.leaveIn(folder);
    }

    private static Cli history(String options) {
        return Cli.run(Stream.concat(Stream.of("history", plant), Stream.of(options.split(" ")))
                .toArray());
    }

    private static List<String> rows(String options) {
        Cli run = history(options);
        assertThat(run.exitCode()).as(run.err()).isZero();
        return run.out()
                .lines()
                .skip(1)
                .map(line -> line.replaceAll(" +", " ").strip())
                .toList();
    }

    @Test
    void valuesAreMergedByTimeAndBeginWithWhatHeldAtTheStart() {
        assertThat(rows("values vars --from 2026-03-01T02:00:10 --to 2026-03-01T02:00:25 --csv"))
                .containsExactly(
                        "2026-03-01T01:00:05Z,vars.level,5,m,good,",
                        "2026-03-01T01:00:05Z,vars.pump.on,true,,good,",
                        "2026-03-01T01:00:15Z,vars.level,1,m,good,",
                        "2026-03-01T01:00:15Z,vars.pump.on,false,,good,");
    }

    @Test
    void theLastRowsAreShownOldestFirstInThePlantsTime() {
        assertThat(rows("values vars.level --last 2"))
                .containsExactly(
                        "2026-03-01 02:00:25.000+01:00 vars.level 6 m good",
                        "2026-03-01 02:00:30.001+01:00 vars.level gap");
        assertThat(rows("values vars.level --last 1 --to 2026-03-01T02:00:25"))
                .containsExactly("2026-03-01 02:00:15.000+01:00 vars.level 1 m good");
    }

    @Test
    void eventsAreFilteredAndACommentStaysText() {
        assertThat(rows("alarms alarms.high")).hasSize(4);
        assertThat(rows("alarms --severity critical")).isEmpty();
        assertThat(rows("alarms --text bert --csv")).first().asString().contains(",bert,\"'=seen, thanks\",");
        assertThat(history("audit --csv").out()).startsWith("time,user,role,via,action,target,oldValue,newValue,");
        assertThat(rows("audit --user bert")).singleElement().asString().contains("acknowledge");
        assertThat(rows("audit vars.level --last 1 --csv"))
                .containsExactly("2026-03-01T01:00:25Z,anna,operator,test,write,vars.level,1,6,done,");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            values vars.levl     | vars.level
            values --user anna   | --user for audit
            audit a b            | one name at most
            --last 0             | --last takes
            --from 1h --to 2h | before --to
            --from yesterday     | is not a time
            --data nowhere       | there is no history
            """)
    void aMistakeIsExplained(String options, String words) {
        Cli run = history(options);
        assertThat(run.err()).contains(words);
        assertThat(run.exitCode()).isEqualTo(Failure.BAD_INPUT);
    }
}
