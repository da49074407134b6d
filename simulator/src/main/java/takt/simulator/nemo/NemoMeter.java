package takt.simulator.nemo;

import java.time.Duration;
import java.util.function.LongSupplier;
import takt.simulator.modbus.Functions;
import takt.simulator.modbus.Pdus;
import takt.simulator.modbus.Refusal;
import takt.simulator.modbus.Request;
import takt.simulator.modbus.Slave;

/**
 * An IME NEMO 96HD. It starts at 230 V and 50 Hz with no load, ratios of 1 and empty slots. Values are those on the
 * primary side; phases, slots and channels count from 1. Energy, demand and alarms move only in {@link #step}. Any
 * thread may call it.
 */
public final class NemoMeter implements Slave {
    private static final Duration PAUSE = Duration.ofMillis(20);

    private static final int MANUAL_FIRMWARE = 318;
    private static final Duration MAX_TICK = Duration.ofSeconds(1);

    private final LongSupplier nanoClock;
    private final Measurements now = new Measurements();
    private final Setup setup;
    private final Reads reads;
    private final Writes writes;
    private boolean pauseEnforced = true;
    private long repliedAtNs;
    private int requestsTooSoon;
    private Duration restartTime = Duration.ZERO;
    private Duration restartLeft = Duration.ZERO;

    public NemoMeter() {
        this(MANUAL_FIRMWARE);
    }

    /** The firmware version is in hundredths: 230 for 2.30. */
    public NemoMeter(int firmware) {
        this(firmware, System::nanoTime);
    }

    /** The clock times only the pause after a reply. */
    public NemoMeter(int firmware, LongSupplier nanoClock) {
        require(firmware >= 100, "Give the firmware version in hundredths, such as 230 for 2.30");
        this.nanoClock = nanoClock;
        repliedAtNs = nanoClock.getAsLong() - PAUSE.toNanos();
        setup = new Setup(firmware);
        reads = new Reads(setup, now);
        writes = new Writes(setup, now, () -> restartLeft = restartTime);
    }

    @Override
    public boolean supports(int function) {
        return function == Functions.READ_HOLDING_REGISTERS || function == Functions.WRITE_MULTIPLE_REGISTERS;
    }

    @Override
    public synchronized byte[] handle(Request request) throws Refusal {
        boolean tooSoon = pauseEnforced && nanoClock.getAsLong() - repliedAtNs < PAUSE.toNanos();
        requestsTooSoon += tooSoon ? 1 : 0;
        if (tooSoon || !restartLeft.isZero()) {
            return new byte[0];
        }
        if (request.isWrite()) {
            return writes.write(request);
        }
        writes.lock();
        return Pdus.registers(request, reads.read(request.address(), request.count()));
    }

    @Override
    public synchronized void replying() {
        repliedAtNs = nanoClock.getAsLong();
    }

    public synchronized void step(Duration elapsed) {
        require(!elapsed.isNegative(), "Time cannot run backwards");
        restartLeft = restartLeft.minus(shorter(restartLeft, elapsed));
        for (Duration left = elapsed; !left.isZero(); ) {
            Duration tick = shorter(left, MAX_TICK);
            now.step(tick, setup.demandPeriod(), setup.tariff());
            setup.slots.forEach(slot -> slot.step(tick, now));
            left = left.minus(tick);
        }
    }

    /** Spreads a load evenly over the phases; the currents follow. Negative watts are exported. */
    public synchronized void setLoad(double voltsToNeutral, double watts, double vars) {
        for (int phase = 1; phase <= 3; phase++) {
            setPhase(phase, voltsToNeutral, watts / 3, vars / 3);
        }
    }

    /** Positive vars are inductive. The current follows. */
    public synchronized void setPhase(int phase, double volts, double watts, double vars) {
        Power power = new Power(watts, vars);
        require(Double.isFinite(volts + power.voltAmperes()), "Voltage and power must be finite");
        require(volts > 0 || (volts == 0 && power.voltAmperes() == 0), "Power needs a positive voltage");
        phase(phase).set(volts, volts == 0 ? 0 : power.voltAmperes() / volts, power);
    }

    public synchronized void setDistortion(int phase, double voltagePercent, double currentPercent) {
        require(voltagePercent >= 0 && currentPercent >= 0, "Distortion cannot be negative");
        phase(phase).voltageThdPercent = voltagePercent;
        phase(phase).currentThdPercent = currentPercent;
    }

    public synchronized void setNeutralCurrent(double amperes) {
        require(amperes >= 0, "A current cannot be negative");
        now.neutralAmperes = amperes;
    }

    public synchronized void setFrequency(double hertz) {
        require(hertz >= 0, "A frequency cannot be negative");
        now.hertz = hertz;
    }

    public synchronized void setPhasesReversed(boolean reversed) {
        now.phasesReversed = reversed;
    }

    /** In Wh or varh. */
    public synchronized void setEnergy(Energy counter, double wattHours) {
        require(wattHours >= 0, "An energy counter cannot be negative");
        now.setWattHours(counter, wattHours);
    }

    public synchronized void setOperatingTime(Duration time) {
        require(!time.isNegative(), "An operating time cannot be negative");
        now.operatingTime = time;
    }

    /** Sets and saves the ratios, as the keypad does. They change the units, not the values. */
    public synchronized void setRatios(int current, double voltage) {
        long hundredths = Math.round(100 * voltage);
        require(current >= 1 && current <= Setup.MAX_CURRENT_RATIO, "The CT ratio must be within 1-9999");
        require(
                hundredths >= 100 && hundredths <= Setup.MAX_VOLTAGE_RATIO_HUNDREDTHS,
                "The VT ratio must be within 1-655.35");
        setup.currentRatio.set(0, current);
        setup.currentRatio.save();
        setup.voltageRatioHundredths.set(0, (int) hundredths);
        setup.voltageRatioHundredths.save();
    }

    public synchronized int currentRatio() {
        return setup.currentRatio.word(0);
    }

    public synchronized double voltageRatio() {
        return setup.voltageRatioHundredths.word(0) / 100.0;
    }

    public synchronized void setWordOrder(WordOrder order) {
        setup.wordOrder = order;
    }

    /** While enforced, as at first, a request within {@link #PAUSE} of the last reply is counted and ignored. */
    public synchronized void setPauseEnforced(boolean enforced) {
        pauseEnforced = enforced;
    }

    public synchronized int requestsTooSoon() {
        return requestsTooSoon;
    }

    /** How many writes were refused for want of the key. */
    public synchronized int writesWithoutKey() {
        return writes.refusedLocked();
    }

    /** How much stepped time the meter stays silent after a write to 3100; none at first. */
    public synchronized void setRestartTime(Duration time) {
        require(!time.isNegative(), "A restart time cannot be negative");
        restartTime = time;
    }

    /** Loses the key and whatever was not saved. */
    public synchronized void cyclePower() {
        writes.lock();
        setup.settings().forEach(Setting::revert);
    }

    /** Puts a new module, with its first settings, into slot 1, 2 or 3. */
    public synchronized NemoMeter fit(int slot, PlugIn module) {
        require(slot >= 1 && slot <= Setup.LAST_SLOT && module.fits(slot), module + " does not fit slot " + slot);
        setup.slots.set(slot, new Slot(module));
        return this;
    }

    /** Word W{@code index} of a module's working settings, or with slot 0 of the standard set-up. */
    public synchronized int setting(int slot, int index) {
        return (slot == 0 ? setup.standard : setup.slots.get(slot).settings).word(index);
    }

    public synchronized void setTemperature(int channel, double celsius) {
        require(Math.abs(celsius) <= Short.MAX_VALUE, "The temperature does not fit in a word");
        now.celsius[index(channel)] = celsius;
    }

    /** Closing an input of an I/O module counts one pulse, unless that input selects the tariff. */
    public synchronized void setInput(int slot, int channel, boolean closed) {
        Slot io = holding(slot, PlugIn.IO);
        boolean counts = !(slot == 2 && channel == 1 && io.selectsTariff());
        if (counts && closed && !io.inputClosed[index(channel)]) {
            addPulses(slot, channel, 1);
        }
        io.inputClosed[index(channel)] = closed;
    }

    public synchronized void addPulses(int slot, int channel, long pulses) {
        require(pulses >= 0, "A number of pulses cannot be negative");
        holding(slot, PlugIn.IO).pulsesCounted[index(channel)] += pulses;
    }

    /** A relay of an alarm or I/O module. */
    public synchronized boolean isRelayClosed(int slot, int channel) {
        require(setup.slots.get(slot).hasRelays(), "Slot " + slot + " has no relays");
        return setup.slots.get(slot).isRelayClosed(index(channel));
    }

    public synchronized boolean areRelaysRemote(int slot) {
        return holding(slot, PlugIn.IO).remote;
    }

    public synchronized long pulsesSent(int slot, int channel) {
        return holding(slot, PlugIn.PULSE).pulsesSent(index(channel));
    }

    public synchronized double outputMilliamperes(int slot, int channel) {
        return holding(slot, PlugIn.ANALOGUE).milliamperes(index(channel), now);
    }

    private Phase phase(int number) {
        require(number >= 1 && number <= 3, "The phase must be 1, 2 or 3");
        return now.phases.get(number - 1);
    }

    private Slot holding(int slot, PlugIn module) {
        require(setup.slots.get(slot).module == module, "Slot " + slot + " does not hold " + module);
        return setup.slots.get(slot);
    }

    private static int index(int channel) {
        require(channel == 1 || channel == 2, "The channel must be 1 or 2");
        return channel - 1;
    }

    private static Duration shorter(Duration a, Duration b) {
        return a.compareTo(b) < 0 ? a : b;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}
