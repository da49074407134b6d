package takt.drivers.modbus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import takt.runtime.file.BadValueException;
import takt.runtime.image.Quality;
import takt.runtime.plant.Outcome;
import takt.runtime.plant.TagSpec;
import takt.simulator.modbus.Interceptor;
import takt.simulator.modbus.Request;
import takt.simulator.vl.BreakerState;
import takt.simulator.vl.Com21;
import takt.simulator.vl.Conductor;
import takt.simulator.vl.Protection;
import takt.simulator.vl.TripCause;
import takt.simulator.vl.TripUnit;
import takt.simulator.vl.VlBreaker;

/** Slow tags are polled once an hour here, so each change that shows has come by its flag or its command. */
class SiemensVlTest {
    private static final LocalDateTime NOON = LocalDateTime.of(2025, 3, 30, 12, 34, 56);

    private final Rig rig = new Rig();
    private VlBreaker breaker = new VlBreaker(TripUnit.ETU586_LSIG_ALARM, 250);

    @AfterEach
    void closeRig() {
        rig.close();
    }

    private void start(Wiring wiring, String busKeys, String keys) throws IOException {
        breaker.setTravelTime(Duration.ZERO);
        rig.slaves.attach(126, new Com21(breaker, 126));
        rig.start(
                wiring,
                busKeys + ", fastPoll: 2ms, slowPoll: 1h",
                "q: { profile: siemens-vl-com21, bus: b, address: 126, " + keys + " }");
        rig.expect("q.online", true);
    }

    private void start() throws IOException {
        start(Wiring.TCP, Rig.PATIENT, "allowDestructive: true");
    }

    private void done(String command, String... arguments) throws BadValueException {
        assertThat(rig.command("q." + command, arguments)).as(command).isEqualTo(Outcome.Result.OK);
    }

    private void expect(String group, Object... namesAndValues) {
        rig.expectEach("q." + group, namesAndValues);
    }

    @Test
    void readsEveryTagAndThenPollsOneBlock() throws IOException {
        breaker = new VlBreaker(TripUnit.ETU586_LSIG_ALARM, 800);
        breaker.setMgFrame(true);
        breaker.setPoles(3);
        breaker.setOperatingTime(Duration.ofHours(70_000));
        start(Wiring.RTU, Rig.PATIENT, "");

        rig.expectBadTags(
                "q",
                "parameters.protection.groundFaultCurrent",
                "parameters.protection.groundFaultDelay",
                "lastTrip.time");
        expect(
                "",
                "ratedCurrent",
                800.0,
                "identity.poles",
                3.0,
                "position",
                1L,
                "counters.operatingTime",
                70_000 * 3600.0);
        expect("", "identity.model", "etu586", "tripUnit.functions", "LSIGalarm", "tripUnit.status", "ok");
        expect("parameters.protection.", "longTimeCurrent", 800.0, "longTimeDelay", 10.0, "shortTimeDelay", 0.2);
        expect("parameters.rs485.", "address", 126L, "speed", "19200", "parity", "even");
        assertThat((String) rig.read("q.identity.softwareVersion")).matches("V06\\.\\d+\\.\\d+");
        assertThat((String) rig.read("q.module.softwareVersion")).matches("07\\.\\d+\\.\\d+");
        rig.expect("q.comm.errors", 0L);
        rig.awaitRequests("q", 20);
        rig.slaves.clearRequests();
        rig.awaitRequests("q", 10);
        assertThat(rig.slaves.requests()).containsOnly(new Request(126, 3, 5000, 24, List.of()));
    }

    @Test
    void closesCarriesCurrentAndOpens() throws Exception {
        breaker.setCurrents(100, 260, 120);
        breaker.setCurrent(Conductor.NEUTRAL, 30);
        breaker.setCurrent(Conductor.GROUND, 4);
        breaker.setArcFlashMode(true);
        breaker.setZsiInput(true);
        start();
        expect("", "state", "open", "status.open", true, "currentL1", 0.0);

        done("close");

        expect("current", "L1", 100.0, "L2", 260.0, "L3", 120.0, "N", 30.0, "Ground", 4.0, "Max", 260.0);
        expect("", "state", "closed", "status.closed", true, "currentMaxPhase", "L2", "currentAverage", 160.0);
        expect("", "overload", true, "warnings.overload", true, "warnings.overloadPhase", "L2");
        expect("", "arcFlashMode", true, "zsi.input", true, "writeEnabled", true);
        done("open");
        expect("maximum.current", "", 260.0, "N", 30.0, "Ground", 4.0, "Average", 160.0);
        done("resetMaxima");
        expect("", "state", "open", "maximum.current", 0.0);
        assertThat(breaker.operations()).isEqualTo(2);
        assertThat(rig.plant.command("q.open").orElseThrow().spec().winsOver()).containsExactly("close");
    }

    @ParameterizedTest
    @CsvSource({
        "LONG_TIME, longTime, longTimeTrips",
        "INSTANTANEOUS, instantaneous, shortCircuitTrips",
        "SHORT_TIME, shortTime, shortCircuitTrips",
        "GROUND_FAULT, groundFault, groundFaultTrips",
        "THERMAL, temperature, trips"
    })
    void aTripShowsItsCauseUntilItIsReset(TripCause cause, String name, String counter) throws Exception {
        breaker.setClock(NOON);
        start();
        expect("", "counters." + counter, 0L, "lastTrip.time", Quality.NO_DATA);

        breaker.trip(cause, Conductor.L3, 1800);

        expect("", "state", "tripped", "tripCause", name, "tripPhase", "L3", "tripCurrent", 1800.0);
        expect("", "trips." + name, true, "counters." + counter, 1L, "lastTrip.time", NOON.toString());
        done("reset");
        expect("", "tripCause", "none", "tripCurrent", 0.0, "counters.trips", 1L);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 6})
    void listsTheLoggedTripsOldestFirst(int count) throws Exception {
        List<String> causes =
                List.of("longTime", "instantaneous", "shortTime", "groundFault", "temperature", "neutral");
        for (int i = 0; i < count; i++) {
            breaker.setClock(NOON.plusDays(i));
            breaker.trip(TripCause.values()[i], Conductor.L1, 900);
        }
        start();

        List<List<Object>> rows = rig.device("q").fetch("tripLog").get().rows();

        assertThat(rows).hasSize(Math.min(count, 5));
        for (int i = 0; i < rows.size(); i++) {
            int trip = count - rows.size() + i;
            assertThat(rows.get(i)).startsWith(NOON.plusDays(trip).toString()).endsWith(causes.get(trip));
        }
        done("resetTripLog");
        done(count == 2 ? "resetTripCounters" : "resetDiagnosticCounters");
        assertThat(List.of(breaker.loggedTrips(), breaker.countedTrips())).containsOnly(0);
    }

    @Test
    void writesEachProtectionSettingAndKeepsItsNeighbour() throws Exception {
        start();
        String table = """
                setLongTimeCurrent 200 CONTINUOUS_AMPERES 200
                setLongTimeDelay 2.5 LONG_TIME_DELAY_TENTHS 25
                setInstantaneousCurrent 2100 INSTANTANEOUS_AMPERES 2100
                setShortTimeCurrent 900 SHORT_TIME_AMPERES 900
                setShortTimeDelay 0.3 SHORT_TIME_DELAY_MS 300
                setShortTimeI2t true SHORT_TIME_AND_GROUND_I2T 0x0100
                setGroundFaultI2t true SHORT_TIME_AND_GROUND_I2T 0x0101
                setGroundFaultCurrent 80 GROUND_AMPERES 80
                setGroundFaultDelay 0.4 GROUND_DELAY_MS 400
                setZsi bothOutOnly ZSI 0x23
                setThermalMemory true THERMAL_MEMORY 1
                setPreAlarmEnabled false PRE_ALARM_AND_SHORT_TIME_ENABLED 0x0001
                setShortTimeEnabled false PRE_ALARM_AND_SHORT_TIME_ENABLED 0
                setPreAlarmPickup 85.5 PRE_ALARM_PERMILLE 855
                setGroundFaultMethod residual GROUND_TYPE 0x0100
                setGroundAlarmEnabled false INSTANTANEOUS_AND_GROUND_ALARM_ENABLED 0x0100
                setInstantaneousEnabled false INSTANTANEOUS_AND_GROUND_ALARM_ENABLED 0
                setGroundAlarmCurrent 70 GROUND_ALARM_AMPERES 70
                setGroundAlarmDelay 0.1 GROUND_ALARM_DELAY_MS 100
                """;

        for (String row : table.lines().toList()) {
            String[] cells = row.split(" ");
            done("parameters.protection." + cells[0], cells[1]);
            assertThat(breaker.setting(Protection.valueOf(cells[2]))).as(row).isEqualTo(Integer.decode(cells[3]));
        }

        expect("parameters.protection.", "preAlarmPickup", 85.5, "zsi", "bothOutOnly", "groundFaultMethod", "residual");
        breaker.setSetting(Protection.CONTINUOUS_AMPERES, 150);
        rig.expect("q.parameters.protection.longTimeCurrent", 150.0);
    }

    @Test
    void settingsNeedTheOptIn() throws Exception {
        start(Wiring.TCP, Rig.PATIENT, "");

        assertThat(rig.command("q.parameters.protection.setLongTimeCurrent", "200")
                        .reason())
                .contains("allowDestructive");
        assertThat(rig.writes()).isEmpty();
    }

    @Test
    void anEtu555TakesNoSettingsAndLacksSomeTags() throws Exception {
        breaker = new VlBreaker(TripUnit.ETU555_LSI, 250);
        start();

        assertThat(rig.command("q.parameters.protection.setLongTimeCurrent", "200")
                        .toString())
                .startsWith("failed: only the ETU586");
        expect(
                "",
                "parameters.protection.instantaneousEnabled",
                Quality.NO_DATA,
                "warnings.overloadPhase",
                Quality.NO_DATA);
        rig.expect("q.parameters.protection.longTimeCurrent", 250.0);
        assertThat(rig.writes()).isEmpty();
    }

    @Test
    void writeProtectionFailsEachCommandWithThatReasonBeforeAPollShowsIt() throws Exception {
        start();
        rig.expect("q.module.writeEnabled", true);

        breaker.setWriteProtected(true);

        for (List<String> call : List.of(
                List.of("close"),
                List.of("open"),
                List.of("reset"),
                List.of("setClock", NOON.toString()),
                List.of("parameters.setUserText", "x"),
                List.of("parameters.protection.setLongTimeCurrent", "200"))) {
            assertThat(rig.command("q." + call.get(0), call.stream().skip(1).toArray(String[]::new))
                            .toString())
                    .startsWith("failed: write protection is on");
        }
        assertThat(rig.writes()).isEmpty();
    }

    @Test
    void aLostReplyToTheCheckDelaysACommandAndDoesNotFailIt() throws Exception {
        start(Wiring.TCP, "timeout: 300ms, retries: 3", "");
        AtomicBoolean lost = new AtomicBoolean();
        rig.slaves.intercept(Interceptor.drop().when(request -> request.address() == 5166 && !lost.getAndSet(true)));

        done("close");

        assertThat(lost).isTrue();
        assertThat(breaker.closeCommands()).isEqualTo(1);
    }

    @Test
    void aFailedSelfTestShowsAndAnUnknownResultIsBad() throws Exception {
        breaker.setTripUnitStatus(3);
        start();
        rig.expect("q.tripUnit.status", "ramError");

        breaker.setTripUnitStatus(9);
        rig.expect("q.tripUnit.status", Quality.INVALID);
    }

    @Test
    void withoutItsTripUnitTheModuleAnswersButTheTripUnitsValuesAreBad() throws Exception {
        breaker.setState(BreakerState.CLOSED);
        start();
        rig.expect("q.identity.model", "etu586");

        breaker.setTripUnitLost(true);

        rig.expect("q.state", Quality.DEVICE_FAILURE);
        assertThat(rig.plant.devices().get(0).spec().tags().stream()
                        .map(TagSpec::name)
                        .filter(name -> rig.read("q." + name) != Quality.DEVICE_FAILURE))
                .contains("module.tripUnitLost")
                .allMatch(name -> name.matches(
                        "(module|lastTrip|parameters.rs485)\\..*|clock|parameters.userText|counters.*Errors"));
        rig.expect("q.online", true);
        rig.expectError("q", "lost its trip unit");
        assertThat(rig.command("q.reset").reason()).contains("lost its trip unit");
        done("open");

        breaker.setSetting(Protection.CONTINUOUS_AMPERES, 150);
        rig.slaves.intercept(exchange -> {
            rig.note("q.parameters.protection.longTimeCurrent");
            exchange.send(exchange.reply());
        });
        breaker.setTripUnitLost(false);
        Rig.eventually(() -> assertThat(rig.noted).contains(150.0));
        assertThat(rig.noted).doesNotContain(250.0);
    }

    @Test
    void setsTheClockTheTextAndTheLine() throws Exception {
        start();

        done("setClock", "2009-05-27T11:15:30");
        done("parameters.setUserText", "Feeder 7, Süd");
        done("parameters.rs485.setParity", "odd");
        done("parameters.rs485.setSpeed", "9600");

        // The manual's own example.
        assertThat(rig.writes().get(0)).isEqualTo(new Request(126, 16, 0x142A, 4, List.of(0x0905, 0x2711, 0x1530, 4)));
        expect("", "clock", "2009-05-27T11:15:30", "parameters.userText", "Feeder 7, Süd");
        expect("parameters.rs485.", "parity", "odd", "speed", "9600", "address", 126L);
        done("syncClock");
        rig.expect("q.clock", "2009-05-27T11:30:00");
        done("resetAddressLock");
        assertThatThrownBy(() -> rig.send("q.parameters.setUserText", "x".repeat(65)))
                .hasMessageContaining("at most 64");
    }

    @Test
    void aZsiTestLeavesTheInterlockingAsItIs() throws Exception {
        breaker.setSetting(Protection.ZSI, 0x13);
        start();

        done("zsi.startTest");
        expect("zsi.", "output", true, "shortTime", true, "groundFault", true);
        done("zsi.endTest");

        rig.expect("q.zsi.output", false);
        assertThat(breaker.setting(Protection.ZSI)).isEqualTo(0x13);
    }
}
