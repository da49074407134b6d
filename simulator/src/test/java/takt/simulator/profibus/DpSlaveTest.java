package takt.simulator.profibus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static takt.simulator.modbus.Wire.bytes;
import static takt.simulator.profibus.TestMaster.DATA;
import static takt.simulator.profibus.TestMaster.DIAGNOSIS_WAITING;
import static takt.simulator.profibus.TestMaster.NOT_ENABLED;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.simulator.profibus.DpSlave.State;

class DpSlaveTest {
    /** A watchdog of 1 s, SYNC and FREEZE, group 1. */
    private static final String PARAMETERS = "B8 64 01 0B 12 34 01";

    private static final String CONFIGURATION = "21 10";
    private static final String FRESH = "02 05 00 FF 12 34";
    private static final String READY = "00 0C 00 02 12 34";

    private final GenericDpSlave slave = new GenericDpSlave(8, 0x1234, 0x21, 0x10);
    private final DpLine line = new DpLine().attach(slave);
    private final TestMaster master = new TestMaster(line, 2, 8);

    @ParameterizedTest
    @CsvSource({
        "10, 1, 0",
        "A3, 0, 4",
        "F1 00, 4, 4",
        "C2 41 8D 01 02 10, 15, 4",
        "40 7F 80 00, 128, 1",
        "4F 01 20, 2, 1"
    })
    void readsLengthsFromConfigurationBytes(String configuration, int inputs, int outputs) {
        assertThat(DataLengths.of(bytes(configuration))).isEqualTo(new DataLengths(inputs, outputs));
    }

    @Test
    void refusesAConfigurationThatNoSlaveCanHave() {
        assertThatIllegalArgumentException().isThrownBy(() -> new GenericDpSlave(1, 1, 0xC0, 1));
        assertThatIllegalArgumentException().isThrownBy(() -> new GenericDpSlave(1, 1, 0x40, 0x7F, 0x40, 0x7F));
        assertThatIllegalArgumentException().isThrownBy(() -> new GenericDpSlave(1, 1));
    }

    @Test
    void exchangesDataOnlyOnceItIsReady() {
        slave.setInputs(0, 7);
        slave.setStartUpPolls(2);

        assertThat(master.start(PARAMETERS, CONFIGURATION)).isEqualTo("02 0C 00 02 12 34");
        assertThat(master.exchange("01 02").control()).isEqualTo(NOT_ENABLED);
        assertThat(master.diagnosis()).startsWith("02");
        assertThat(master.diagnosis()).isEqualTo(READY);
        assertThat(master.inputs("03 04")).isEqualTo("07");
        assertThat(master.read(56) + " " + master.read(57)).isEqualTo("07 03 04");
        assertThat(slave.outputChanges()).isOne();
    }

    @ParameterizedTest
    @CsvSource({
        "B8 64 01 0B 12 35 01 AA, 21 10, 42", // another ident number
        "B8 00 01 0B 12 34 01 AA, 21 10, 42", // a watchdog of nothing
        "B8 64 01 0B 12 34 01 AB, 21 10, 42", // other user bytes
        "B8 64 01 0B 12 34, 21 10, 42",
        "B9 64 01 0B 12 34 01 AA, 21 10, 12", // a reserved bit
        "38 64 01 0B 12 34 01 AA, 21 10, 02", // no lock
        "B8 64 01 0B 12 34 01 AA, 10 21, 06"
    })
    void showsARefusalInTheNextDiagnosis(String parameters, String configuration, String firstByte) {
        slave.requireUserParameters(0xAA);

        assertThat(master.start(parameters, configuration)).isEqualTo(firstByte + " 05 00 FF 12 34");
        assertThat(master.start(PARAMETERS + " AA", CONFIGURATION)).isEqualTo(READY);
    }

    @Test
    void mayLackSyncAndFreeze() {
        slave.setSyncAndFreezeSupported(false);

        assertThat(master.start(PARAMETERS, CONFIGURATION)).startsWith("12 05");
        assertThat(master.start("88 64 01 0B 12 34 01", CONFIGURATION)).isEqualTo(READY);
        master.globalControl(0x28, 0);
        assertThat(master.diagnosis()).isEqualTo(READY);
    }

    @Test
    void repeatsItsReplyWithoutActingAgain() {
        master.start(PARAMETERS, CONFIGURATION);
        line.interceptNext(DpInterceptor.drop());
        assertThat(master.exchange("01 00")).isNull();
        slave.setInputs(0, 9);

        assertThat(master.inputs("02 00")).isEqualTo("00");
        assertThat(slave.outputs()).containsExactly(1, 0);

        slave.missNextRequests(1);
        assertThat(master.exchange("03 00")).isNull();
        assertThat(master.inputs("03 00")).isEqualTo("09");
        assertThat(slave.repeatedReplies()).isOne();
    }

    @Test
    void aFirstRequestIsNeverTakenForARetry() {
        assertThat(master.diagnosis()).isEqualTo(FRESH);

        assertThat(new TestMaster(line, 2, 8).read(59)).isEqualTo(CONFIGURATION);
    }

    @Test
    void theWatchdogClearsTheOutputsUnlessItsOwnMasterIsHeard() {
        master.start(PARAMETERS, CONFIGURATION);
        line.step(Duration.ofMillis(999));
        master.exchange("01 02");
        line.step(Duration.ofMillis(999));
        new TestMaster(line, 3, 8).diagnosis();
        assertThat(slave.outputs()).containsExactly(1, 2);
        line.step(Duration.ofMillis(1));

        assertThat(slave.outputs()).containsExactly(0, 0);
        assertThat(master.exchange("01 02").control()).isEqualTo(NOT_ENABLED);
        assertThat(master.diagnosis()).isEqualTo(FRESH);
        assertThat(slave.watchdogExpiries()).isOne();
    }

    @Test
    void withoutAWatchdogOnlyPowerLossEndsDataExchange() {
        master.start("80 01 01 0B 12 34 00", CONFIGURATION);
        master.exchange("01 02");
        slave.setSilent(true);
        line.step(Duration.ofHours(1));
        assertThat(master.exchange("00 00")).isNull();
        assertThat(slave.outputs()).containsExactly(1, 2);

        slave.setSilent(false);
        slave.setPowered(false);
        assertThat(master.exchange("01 02")).isNull();
        slave.setPowered(true);
        assertThat(master.diagnosis()).isEqualTo(FRESH);
        assertThat(slave.outputs()).containsExactly(0, 0);
    }

    @Test
    void leavesDataExchangeOnAWrongLengthOrAnUnlock() {
        master.start(PARAMETERS, CONFIGURATION);
        assertThat(master.exchange("").control()).isEqualTo(NOT_ENABLED);
        assertThat(slave.state()).isEqualTo(State.WAITING_FOR_PARAMETERS);

        master.start(PARAMETERS, CONFIGURATION);
        master.ask(61, "40 01 01 0B 12 34 00");
        assertThat(master.diagnosis()).isEqualTo(FRESH);
        assertThat(slave.startUps()).isEqualTo(2);
    }

    @Test
    void obeysOnlyTheMasterThatOwnsIt() {
        slave.lockTo(5);
        assertThat(master.start(PARAMETERS, CONFIGURATION)).isEqualTo("02 04 00 05 12 34");

        TestMaster owner = new TestMaster(line, 5, 8);
        owner.start(PARAMETERS, CONFIGURATION);
        owner.exchange("01 02");
        master.globalControl(0x02, 0);
        assertThat(master.exchange("00 00").control()).isEqualTo(NOT_ENABLED);
        assertThat(slave.outputs()).containsExactly(1, 2);
    }

    @Test
    void announcesAChangedDiagnosisUntilItIsRead() {
        master.start(PARAMETERS, CONFIGURATION);
        assertThat(master.exchange("00 00").control()).isEqualTo(DATA);
        slave.setDiagnosis(0x02, 0x55);

        assertThat(master.exchange("00 00").control()).isEqualTo(DIAGNOSIS_WAITING);
        assertThat(master.exchange("00 00").control()).isEqualTo(DIAGNOSIS_WAITING);
        assertThat(master.diagnosis()).isEqualTo("08 0C 00 02 12 34 02 55");
        assertThat(master.exchange("00 00").control()).isEqualTo(DATA);

        slave.setStaticDiagnosis(true);
        assertThat(master.diagnosis()).startsWith("08 0E");
        assertThat(master.exchange("00 00").control()).isEqualTo(DIAGNOSIS_WAITING);
    }

    @Test
    void aSlaveWithoutInputsAcknowledges() {
        GenericDpSlave relays = new GenericDpSlave(9, 0x1234, 0x20);
        TestMaster other = new TestMaster(line.attach(relays), 2, 9);
        other.start(PARAMETERS, "20");

        assertThat(other.exchange("01")).isEqualTo(Telegram.ACKNOWLEDGE);
        relays.setDiagnosis(0x02, 0x01);
        assertThat(other.exchange("01").encode()).isEqualTo(bytes("10 02 09 0A 15 16"));
    }

    @Test
    void syncHoldsOutputsAndFreezeHoldsInputsWithinTheGroup() {
        master.start(PARAMETERS, CONFIGURATION);
        master.globalControl(0x28, 2);
        assertThat(master.diagnosis()).isEqualTo(READY);
        master.globalControl(0x28, 3);
        slave.setInputs(0, 5);

        assertThat(master.diagnosis()).startsWith("00 3C");
        assertThat(master.inputs("01 00")).isEqualTo("00");
        assertThat(slave.outputs()).containsExactly(0, 0);
        master.globalControl(0x28, 0);
        assertThat(master.inputs("02 00")).isEqualTo("05");
        assertThat(slave.outputs()).containsExactly(1, 0);

        master.globalControl(0x3C, 0);
        slave.setInputs(0, 6);
        assertThat(master.inputs("03 00")).isEqualTo("06");
        assertThat(slave.outputs()).containsExactly(3, 0);
    }

    @Test
    void clearAlsoEmptiesWhatWaitsForSync() {
        master.start(PARAMETERS, CONFIGURATION);
        master.exchange("01 00");
        master.globalControl(0x20, 0);
        master.exchange("02 00");
        master.globalControl(0x02, 0);
        assertThat(slave.isClear()).isTrue();
        master.globalControl(0x20, 0);

        assertThat(slave.outputs()).containsExactly(0, 0);
        assertThat(slave.isClear()).isFalse();
    }

    @Test
    void theDpv1StatusBytesChooseItsFunctions() {
        slave.setRecord(1, 68, 1);
        master.start(PARAMETERS, CONFIGURATION);
        assertThat(master.ask(51, "5E 01 44 2D").control()).isEqualTo(NOT_ENABLED);

        master.start(PARAMETERS + " C4 00 00", CONFIGURATION);
        master.exchange("01 02");
        assertThat(master.exchange("").control()).isEqualTo(DATA);
        assertThat(slave.outputs()).containsExactly(0, 0);
        assertThat(slave.watchdog()).isEqualTo(Duration.ofMillis(100));
    }

    @ParameterizedTest
    @CsvSource({
        "5E 01 07 F0, 5E 01 07 03 0A 0B 0C",
        "5E 01 07 02, 5E 01 07 02 0A 0B",
        "5F 01 07 03 01 02 03, 5F 01 07 03",
        "5E 01 08 02, DE 80 B0 00",
        "5E 02 07 02, DE 80 B2 00",
        "5F 01 07 02 01 02, DF 80 B1 00",
        "5F 01 07 02 01 02 03, DF 80 B1 00",
        "5C 01 07 00, DC 80 A9 00"
    })
    void readsAndWritesRecords(String request, String result) {
        slave.setRecord(1, 7, 10, 11, 12);
        master.start(PARAMETERS + " 80 00 00", CONFIGURATION);

        assertThat(master.job(request)).isEqualTo(result);
        assertThat(slave.record(1, 7)).startsWith(result.startsWith("5F") ? 1 : 10);
    }

    @Test
    void aResultComesOnceAfterItsPolls() {
        slave.setRecord(1, 7, 10);
        slave.setRecordPolls(2);
        master.start(PARAMETERS + " 80 00 00", CONFIGURATION);
        master.ask(51, "5E 01 08 01");

        assertThat(master.job("5E 01 07 01")).isEmpty();
        master.exchange("00 00");
        assertThat(master.read(51)).isEqualTo("5E 01 07 01 0A");
        assertThat(master.read(51)).isEmpty();
        assertThat(slave.overlappedJobs()).isOne();

        slave.setRecordPolls(0);
        slave.refuseNextRecord(RecordRefusal.BUSY);
        assertThat(TestMaster.data(master.ask(51, "5E 01 07 01"))).isEqualTo("DE 80 C2 00");
    }

    @Test
    void takesANewAddressOnlyWithoutAMaster() {
        master.start(PARAMETERS, CONFIGURATION);
        assertThat(master.ask(55, "09 12 34 00").control()).isEqualTo(NOT_ENABLED);
        slave.cyclePower();
        master.ask(55, "09 12 35 00");
        assertThat(slave.address()).isEqualTo(8);

        master.ask(55, "09 12 34 01");
        new TestMaster(line, 2, 9).ask(55, "0A 12 34 00");
        assertThat(slave.address()).isEqualTo(9);
    }
}
