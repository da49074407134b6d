package takt.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnJre;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked outside the checkout and run without a JDK or Maven, with socat in the place of systemd. */
@EnabledIfSystemProperty(named = "takt.peers", matches = "true")
class OutsideArchiveIT {
    @TempDir
    static Path folder;

    private static Path home;
    private static Map<String, String> bare;

    @BeforeAll
    static void unpack() throws Exception {
        Path parent = Files.createDirectory(folder.resolve("with space"));
        String name = "takt-" + System.getProperty("takt.version");
        try (Child tar = new Child(parent, Map.of(), "tar", "-xzf", Cli.HOME.resolve("target/" + name + ".tar.gz"))) {
            assertThat(tar.awaitExit()).as(tar.output()).isZero();
        }
        home = parent.resolve(name);
        Path tools = Files.createDirectory(folder.resolve("tools"));
        for (String tool : List.of("bash", "dirname", "mkdir", "readlink", "sed")) {
            Files.createSymbolicLink(tools.resolve(tool), Path.of("/usr/bin", tool));
        }
        Files.createSymbolicLink(folder.resolve("takt"), home.resolve("bin/takt"));
        bare = Map.of("PATH", tools.toString(), "JAVA_HOME", "/nowhere");
    }

    @Test
    void theDemoRunsCompiledAndFeedsTheServiceManager() throws Exception {
        Path notices = folder.resolve("notify");
        Map<String, String> environment = new HashMap<>(bare);
        environment.putAll(Map.of("NOTIFY_SOCKET", notices.toString(), "WATCHDOG_USEC", "400000"));
        try (Child manager = new Child(folder, Map.of(), "socat", "-u", "UNIX-RECV:" + notices, "STDOUT")) {
            await().until(() -> Files.exists(notices));
            try (Child demo = new Child(
                            folder, environment, folder.resolve("takt"), "demo", "--free-ports", "--steady-mains");
                    Hmi hmi = new Hmi(demo.awaitEndpoint())) {
                demo.awaitOutput("^ready.*scripts compiled");
                manager.awaitOutput("READY=1\nWATCHDOG=1\nSTATUS=in run\nWATCHDOG=1");
                hmi.write("vars.simulation.failMains", true);
                hmi.awaitValue("ats.line1.voltageL1N", 0.0);
                assertThat(demo.terminate()).isZero();
                manager.awaitOutput("STOPPING=1");
            }
        }
    }

    @Test
    void aUsersProjectIsMadeTestedAndRun() throws Exception {
        for (List<String> words : List.of(List.of("init", "mine"), List.of("test", "mine"))) {
            try (Child takt = new Child(folder, bare, folder.resolve("takt"), words.get(0), words.get(1))) {
                assertThat(takt.awaitExit()).as(takt.output()).isZero();
            }
        }
        Path plant = Files.writeString(folder.resolve("idle.yaml"), "version: 1");
        try (Child takt =
                new Child(folder, bare, folder.resolve("takt"), "run", plant, "--cpu", "1000", "--priority", "5")) {
            takt.awaitOutput("^ready");
            takt.awaitOutput("the scan runs on any CPU");
            takt.awaitOutput("real-time priority 5|normal priority \\(the right is missing");
        }
    }

    @Test
    @EnabledOnJre(JRE.JAVA_17)
    void aCollectorThatTheCompilerCannotUseIsRefusedWithARemedy() throws Exception {
        Map<String, String> environment = new HashMap<>(bare);
        environment.put("TAKT_JAVA_OPTS", "-XX:-UseG1GC -XX:+UseZGC");
        try (Child takt = new Child(folder, environment, folder.resolve("takt"), "--version")) {
            assertThat(takt.awaitExit()).isEqualTo(2);
            assertThat(takt.output()).contains("-XX:+UseZGC", "set TAKT_COMPILER=off");
        }
        environment.put("TAKT_COMPILER", "off");
        try (Child takt = new Child(folder, environment, folder.resolve("takt"), "--version")) {
            assertThat(takt.awaitExit()).as(takt.output()).isZero();
        }
    }

    @Test
    void bashCompletesACommand() throws Exception {
        String script =
                "source \"$0\"; COMP_WORDS=(takt rep) COMP_CWORD=1 COMP_LINE='takt rep'; _complete_takt; echo \"${COMPREPLY[@]}\"";
        try (Child bash = new Child(folder, Map.of(), "bash", "-c", script, home.resolve("share/takt.bash"))) {
            bash.awaitExit();
            assertThat(bash.output().strip()).isEqualTo("replay");
        }
    }
}
