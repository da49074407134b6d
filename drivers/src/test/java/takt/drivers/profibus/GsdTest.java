package takt.drivers.profibus;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.runtime.file.Problem;
import takt.simulator.profibus.Service;

/** Both files are invented, in the manner of those that vendors ship. */
class GsdTest extends Rig {
    private static final String RACK = """
            ; Gerätestammdatei für Prüfzwecke "
            #Profibus_DP
            Vendor_Name = "Müller; Söhne"   ; a semicolon within quotes
            IDENT_NUMBER=0x1234
            Station_Type = 0
            9.6_supp = 1
            19.2_supp = 1
            45.45_supp = 1
            500_supp = 1
            Sync_Mode_supp = 1
            Min_Slave_Intervall = 500
            Modular_Station = 1
            Max_Module = 3
            PrmText = 1
            Text(0) = "0-10 V"
            Text(2) = "4-20 mA"
            EndPrmText
            ExtUserPrmData = 1 "Meßbereich"
            BitArea(4-5) 0 0,2
            Prm_Text_Ref = 1
            EndExtUserPrmData
            ExtUserPrmData = 2 "Offset"
            Signed16 -2 -100-100
            EndExtUserPrmData
            Ext_User_Prm_Data_Const(0) = 0x00,0x07, \\ ; continued
            ; past a comment
                0x00, 0x00
            Ext_User_Prm_Data_Ref(2) = 2
            Unit_Diag_Bit(1) = "Übertemperatur"
            Unit_Diag_Area = 4-5
            Value(2) = "Fuse blown"
            Unit_Diag_Area_End
            Channel_Diag(16) = "Fühlerbruch"
            Module = "16  DO" 0x21
            1
            EndModule
            Module = "1 AI" \\
                0x11
            2
            Ext_Module_Prm_Data_Len = 1
            Ext_User_Prm_Data_Const(0) = 0x81
            Ext_User_Prm_Data_Ref(0) = 1
            EndModule
            \u001A""";

    private static final String BREAKER = """
            #Profibus_DP
            Ident_Number = 0x80C0
            19.2_supp = 1
            DPV1_Slave = 1
            Modular_Station = 1
            User_Prm_Data_Len = 4
            User_Prm_Data = 0x00,0x00,0x00,0x55
            Module = "Type 1" 0x21,0x56
            EndModule
            Module = "Type 2" 0x21,0x5C
            EndModule
            """;

    private static final String MODULES = "gsd: slave.gsd, modules: [16 DO, 1 AI]";

    @BeforeEach
    void writeRack(@TempDir Path folder) throws IOException {
        directory = folder;
        write(RACK);
    }

    private void write(String text) throws IOException {
        Files.writeString(directory.resolve("slave.gsd"), text.replace("\n", "\r\n"), StandardCharsets.ISO_8859_1);
    }

    @Test
    void theFileGivesConfigurationDefaultsAndInterval() {
        assertThat(tryLoad(io(MODULES)).problems()).isEmpty();
        io.requireUserParameters(0, 7, 0xFF, 0xFE, 0x81);
        connect(io(MODULES));
        assertThat(requests(Service.GET_CFG)).isEmpty();

        line.clearRequests();
        pass(1000);
        assertThat(requests(Service.DATA_EXCHANGE)).hasSizeBetween(15, 21);
    }

    @Test
    void settingsAreChosenByNameOrNumber() {
        connect(
                io(
                        "gsd: slave.gsd, settings: { Offset: 100 }, modules: [16 DO, { name: 1 AI, settings: { Meßbereich: 4-20 mA } }]"));

        assertThat(io.parameters().orElseThrow().userBytes()).containsExactly(0, 7, 0, 100, 0xA1);
    }

    @Test
    void aDiagnosisIsToldInTheFilesWords() {
        connect(io(MODULES));
        io.setDiagnosis(0x02, 0x22, 0x81, 0x40, 0x10);

        expectError("io", "device: Übertemperatur; device: Fuse blown; module 1, channel 0: Fühlerbruch");
    }

    @Test
    void theFileLetsTheOptionChooseTheBreakersBasicType() throws IOException {
        write(BREAKER);
        com20.requireUserParameters(0x80, 0, 0, 0x55);
        connect(tie("gsd: slave.gsd, options: { basicType: 2 }"));

        assertThat(com20.basicType()).isEqualTo(2);
        assertThat(read("tie.ratedCurrent")).isEqualTo(250.0);
    }

    @ParameterizedTest
    @CsvSource({"9600, true", "45450, true", "500000, true", "93750, false", "187500, false"})
    void theBaudRateHasToBeInTheFile(int baud, boolean listed) {
        busKeys = "baud: " + baud;

        assertThat(tryLoad(io(MODULES)).problems().stream().anyMatch(Problem::isError))
                .isNotEqualTo(listed);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            gsd: missing.gsd | missing.gsd
            gsd: slave.gsd | it needs 'modules'
            modules: [16 DO] | Add 'gsd'
            gsd: slave.gsd, modules: [16 DO, 1 AJ] | '1 AI'
            gsd: slave.gsd, modules: [16 DO] | the tags need 2
            gsd: slave.gsd, modules: [16 DO, 1 AI, 1 AI, 1 AI] | the slave takes 3
            gsd: slave.gsd, modules: [16 DO, 1 AI], ident: 1 | it is for the ident number 0x1234
            gsd: slave.gsd, modules: [16 DO, 1 AI], freezeInputs: true | does not support FREEZE
            gsd: slave.gsd, modules: [16 DO, 1 AI], settings: { Ofset: 1 } | 'Offset'
            gsd: slave.gsd, modules: [16 DO, 1 AI], settings: { Offset: 101 } | 101 is not allowed
            gsd: slave.gsd, modules: [16 DO, { name: 1 AI, settings: { Meßbereich: 1 } }] | 1 is not allowed
            gsd: slave.gsd, modules: [16 DO, 1 AI], configuration: [0x21, 0x11] | Keep one of them
            """)
    void aWrongChoiceIsReportedInThePlantFile(String keys, String words) {
        assertThat(tryLoad(io(keys)).problems())
                .anySatisfy(problem -> assertThat(problem.toString()).contains("plant.yaml:5", words));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            "#Profibus_DP"   | <xml>            | no GSD file
            0x1234           | 0x12345          | slave.gsd:4
            Station_Type = 0 | Station_Type = 1 | describes a master
            EndPrmText       | Text(3)          | slave.gsd:14
            Ref(2) = 2       | Ref(2) = 9       | no ExtUserPrmData 9
            0x81             | 0x181            | slave.gsd:41
            Const(0) = 0x81  | Const(1) = 0x81  | take 2 bytes, not 1
            """)
    void aMistakeInTheFileIsReportedThere(String right, String wrong, String words) throws IOException {
        write(RACK.replace(right, wrong));

        assertThat(tryLoad(io(MODULES)).problems()).singleElement().asString().contains(words);
    }

    @Test
    void aHugeFileIsRefused() throws IOException {
        write(" ".repeat(GsdFile.MAX_BYTES + 1));

        assertThat(tryLoad(io(MODULES)).problems()).singleElement().asString().contains("larger than 4 MB");
    }

    @Test
    void aMangledFileGivesAPlanOrAnErrorAndNeverAnException() throws IOException {
        Random random = new Random(1);
        String marks = "\"\\;=(),-\n 09x";
        int refused = 0;
        for (int i = 0; i < 400; i++) {
            StringBuilder text = new StringBuilder(RACK);
            int at = random.nextInt(text.length());
            write(text.replace(at, at + random.nextInt(6), "" + marks.charAt(random.nextInt(marks.length())))
                    .toString());
            refused += tryLoad(io(MODULES)).problems().stream().anyMatch(Problem::isError) ? 1 : 0;
        }
        assertThat(refused).isBetween(1, 399);
    }
}
