package takt.runtime.plant;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import takt.runtime.plant.OpcUaSettings.Security;

class OpcUaSettingsTest {
    @Test
    void beyondLoopbackNothingIsOpenUnlessThePlantFileSaysSo() throws Exception {
        assertThat(read("{ bind: 0.0.0.0 }"))
                .isEqualTo(new OpcUaSettings("0.0.0.0", 4840, Role.NONE, Security.ENCRYPT, List.of()));
        assertThat(read("{ bind: 192.0.2.7, minSecurity: none, anonymous: operator, allowAnonymousControl: true,"
                        + " hostNames: [PLC1.example, '2001:db8::7'] }"))
                .isEqualTo(new OpcUaSettings(
                        "192.0.2.7", 4840, Role.OPERATOR, Security.NONE, List.of("plc1.example", "2001:db8::7")));
    }

    private static OpcUaSettings read(String section) throws Exception {
        return new PlantLoader(List.of())
                .load(Path.of("plant.yaml"), "version: 1\nopcua: " + section)
                .orThrow()
                .opcUa()
                .orElseThrow();
    }
}
