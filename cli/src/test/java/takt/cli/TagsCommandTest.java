package takt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TagsCommandTest {
    @Test
    void listsTagsMethodsAndTriggersWithTheirRights(@TempDir Path folder) throws Exception {
        Cli tags = Cli.run("tags", Files.writeString(folder.resolve("plant.yaml"), """
                version: 1
                buses: { b: { protocol: modbus-tcp, host: 127.0.0.1 } }
                devices: { ats: { profile: eaton-nzm-xats, bus: b, address: 1, operatorCommands: [] } }
                variables:
                  level: { type: number, min: -1, max: 5, unit: m, writable: true, history: true, description: "=A1, B" }
                  mode:  { type: enum, values: [off, auto] }
                """));

        assertThat(tags.out().lines())
                .startsWith("path,nodeId,type,unit,min,max,access,role,values,arguments,history,description")
                .contains(
                        "vars.level,\"ns=2;s=vars.level\",Double,m,-1,5,write,operator,,,true,\"'=A1, B\"",
                        "vars.mode,\"ns=2;s=vars.mode\",UInt32,,,,read,,0=off|1=auto,,false,")
                .anyMatch(row -> row.startsWith("ats.setMode,\"ns=2;s=ats.setMode\",Method,,,,call,engineer,,\"mode: "))
                .anyMatch(row -> row.matches("ats.setMode.trigger,.*,UInt32,,,,write,engineer,0=off\\|.*"))
                .anyMatch(row -> row.matches("system.stop.trigger,.*,Boolean,,,,write,operator,.*"))
                .anyMatch(row -> row.matches("system.force.trigger,.*,String,,,,write,engineer,.*"))
                .noneMatch(row -> row.startsWith("ats.restoreDefaults"));
        assertThat(tags.exitCode()).isZero();
    }
}
