package takt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateIT {
    @TempDir
    Path folder;

    private static void type(Child simulator, String line) throws IOException {
        simulator.process.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
        simulator.process.getOutputStream().flush();
    }

    @Test
    void thePumpHouseRunsWithEveryDeviceOnline() throws Exception {
        Path example = Cli.HOME.resolve("config/pump-house");
        assertThat(Cli.run("check", example.resolve("plant.yaml")).exitCode()).isZero();
        Files.copy(example.resolve("fill.js"), folder.resolve("fill.js"));
        // Only the controller's own servers differ from the example.
        Path plant = Files.writeString(
                folder.resolve("plant.yaml"),
                Files.readString(example.resolve("plant.yaml")).replaceAll("port: (4840|8080)", "port: 0"));

        try (Child simulator = Child.takt(folder, "simulate", plant, "--free-ports", "--do", "set tank.level 1.5")) {
            simulator.awaitOutput("^ready: Pump house, 7 devices");
            assertThat(Cli.run("command", plant, "feeder.open", "--simulated").exitCode())
                    .isZero();
            try (Child controller = Child.takt(folder, "run", plant, "--simulated");
                    Hmi hmi = new Hmi(controller.awaitEndpoint())) {
                for (String device : List.of("ats", "meter", "feeder", "tie", "main", "pump1", "tank")) {
                    hmi.awaitValue(device + ".online", true);
                }
                hmi.awaitValue("tank.level", 1.5);
                simulator.awaitOutput("(?s)feeder.state: open.*tank.valve: true");

                List<String> cut = List.of("tie", "main", "tank");
                for (String line : List.of("fail-mains", "trip pump1", "pull tie", "pull can", "pull tank", "what")) {
                    type(simulator, line);
                }
                simulator.awaitOutput("not done: 'what' is not an action");
                hmi.awaitValue("pump1.tripped", true);
                cut.forEach(device -> hmi.awaitValue(device + ".online", false));
                for (String device : cut) {
                    type(simulator, "plug " + device);
                }
                cut.forEach(device -> hmi.awaitValue(device + ".online", true));
                hmi.awaitValue("ats.line2.breaker.closed", true);
                assertThat(controller.terminate()).isZero();
            }
            assertThat(folder.resolve("data").toFile().list()).containsExactly("simulated");
            type(simulator, "quit");
            assertThat(simulator.awaitExit()).isZero();
        }
    }

    @Test
    void aSimulatedRunKeepsOutOfTheDataFolderThatItIsGiven() throws Exception {
        Path plant = Files.writeString(folder.resolve("plant.yaml"), """
                version: 1
                buses: { line: { protocol: modbus-rtu, port: line.tty } }
                devices: { tank: { bus: line, address: 1, tags: { level: { holding: 0 } } } }
                """);
        Path data = folder.resolve("real");
        try (Child simulator = Child.takt(folder, "simulate", plant, "--free-ports")) {
            simulator.awaitOutput("^ready");
            try (Child controller = Child.takt(folder, "run", plant, "--simulated", "--data", data)) {
                controller.awaitOutput("Data goes to");
                assertThat(controller.terminate()).isZero();
            }
        }

        assertThat(data.toFile().list()).containsExactly("simulated");
        assertThat(Cli.run("replay", plant, "--data", data).err()).contains("--data " + data.resolve("simulated"));
    }

    @Test
    void aPlantRunsAsItIsWhereItsPortsCanBeTakenAndAKilledSimulatorMisleadsNobody() throws Exception {
        Path plant = Files.writeString(folder.resolve("plant.yaml"), """
                version: 1
                buses: { line: { protocol: modbus-rtu, port: line.tty, timeout: 5s } }
                devices: { tank: { bus: line, address: 1, tags: { level: { holding: 0, scale: 0.1 } } } }
                """);
        try (Child simulator = Child.takt(folder, "simulate", plant, "--at", "100ms", "set tank.level 4.2")) {
            simulator.process.getOutputStream().close();
            simulator.awaitOutput("(?s)^ready.*also works without.*done: set tank.level");
            assertThat(Cli.run("read", plant, "tank").out()).contains("4.2");
            Cli second = Cli.run("simulate", plant);
            assertThat(second.exitCode()).isEqualTo(1);
            assertThat(second.err()).contains("another simulator");
        }
        assertThat(folder.resolve("line.tty")).isSymbolicLink();
        assertThat(Files.exists(folder.resolve("line.tty"))).isFalse();
        Cli stale = Cli.run("read", plant, "tank", "--simulated");
        assertThat(stale.exitCode()).isEqualTo(1);
        assertThat(stale.err()).contains("no simulator is ready");
        Cli wrong = Cli.run("simulate", plant, "--at", "1s", "trip tnak");
        assertThat(wrong.exitCode()).isEqualTo(2);
        assertThat(wrong.err()).contains("tank");
    }
}
