package takt.simulator.nzm;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import takt.simulator.can.Bytes;

/** The circuit-breaker with its trip unit and remote operator. Poles 0-3 are L1, L2, L3 and N. */
final class Breaker {
    static final int POLES = 4;
    private static final int NEUTRAL = 3;
    static final int EARLY_WARNING = 0;
    static final int OVERLOAD_1 = 1;
    static final int OVERLOAD_2 = 2;
    static final int MOTOR_PROTECTION = 3;
    static final int UNBALANCE = 4;

    private static final long TRAVEL_NS = 100_000_000;
    private static final double[] RANGE_LIMITS = {0.7, 1, 1.2};
    private static final double OVERLOAD_PICKUP = 1.05;
    private static final double TR_REFERENCE = 6;
    private static final double COOLING_S = 60;

    final BreakerType type;
    final Protection protection;
    final double[] demandA = new double[POLES];
    double residualDemandA;
    boolean operatorWorks = true;

    private final Runnable onTrip;
    private BreakerState state = BreakerState.OPEN;
    private @Nullable BreakerState heading;
    private long travelLeftNs;
    private @Nullable TripCause cause;
    private int trippingPoles;
    private int operations;
    private double heat;
    private double shortTimeS;
    private double residualS;

    /** @param onTrip runs while the currents of the fault still flow */
    Breaker(BreakerType type, Runnable onTrip) {
        this.type = type;
        this.onTrip = onTrip;
        protection = new Protection(type);
    }

    BreakerState state() {
        return state;
    }

    int operations() {
        return operations;
    }

    @Nullable
    TripCause cause() {
        return cause;
    }

    void acknowledge() {
        cause = null;
        trippingPoles = 0;
    }

    /** Opening also resets a tripped breaker, which cannot be closed before that. */
    void move(BreakerState position) {
        heading = null;
        if (position == BreakerState.OPEN) {
            state = position;
        } else if (state == BreakerState.OPEN) {
            state = position;
            operations++;
        }
    }

    void operateRemotely(BreakerState position) {
        if (operatorWorks && heading != position) {
            heading = position;
            travelLeftNs = TRAVEL_NS;
        }
    }

    void trip(TripCause why, int poles) {
        if (state == BreakerState.CLOSED) {
            cause = why;
            trippingPoles = poles;
            onTrip.run();
            state = BreakerState.TRIPPED;
            heading = null;
            heat = 0;
        }
    }

    void advance(long elapsedNs) {
        travelLeftNs -= elapsedNs;
        if (heading != null && travelLeftNs <= 0) {
            move(heading);
        }
        protect(elapsedNs / 1e9);
    }

    double current(int pole) {
        boolean measured = pole != NEUTRAL || type.neutral() != BreakerType.Neutral.NONE;
        return state == BreakerState.CLOSED && measured ? demandA[pole] : 0;
    }

    double residualCurrent() {
        return state == BreakerState.CLOSED ? residualDemandA : 0;
    }

    double highestPhaseCurrent() {
        return Math.max(current(0), Math.max(current(1), current(2)));
    }

    /** Status byte 1. */
    int alarms() {
        int alarms = 0;
        for (int pole = 0; pole < POLES; pole++) {
            alarms |= (1 << range(pole)) - 1;
        }
        double lowest = Math.min(current(0), Math.min(current(1), current(2)));
        return alarms
                | Bytes.bit(
                        MOTOR_PROTECTION, type.release() == BreakerType.Release.ME && polesAbove(OVERLOAD_PICKUP) != 0)
                | Bytes.bit(UNBALANCE, type.protectsMotor() && lowest < highestPhaseCurrent() / 2);
    }

    /** Status bytes 0-4. */
    byte[] status() {
        int ranges = 0;
        for (int pole = 0; pole < POLES; pole++) {
            ranges |= range(pole) << (2 * pole);
        }
        int trip = cause == null ? 0 : 1 << cause.statusBit;
        return Bytes.of(trip, alarms(), ranges, trippingPoles, polesAbove(RANGE_LIMITS[0]) << 4);
    }

    private void protect(double elapsedS) {
        double ir = protection.value(Setting.IR);
        int overloaded = type.release() == BreakerType.Release.SE ? 0 : polesAbove(OVERLOAD_PICKUP);
        int shortTime = type.hasShortTimeDelay() ? polesAbove(protection.value(Setting.ISD) / ir) : 0;
        int shorted = polesAbove(protection.value(Setting.II) / ir);
        double worst = Math.max(highestPhaseCurrent() / ir, loading(NEUTRAL)) / TR_REFERENCE;
        heat = overloaded == 0
                ? Math.max(0, heat - elapsedS / COOLING_S)
                : heat + elapsedS * worst * worst / protection.value(Setting.TR);
        shortTimeS = shortTime == 0 ? 0 : shortTimeS + elapsedS;
        residualS = residualCurrent() > protection.value(Setting.IDN) ? residualS + elapsedS : 0;
        if (shorted != 0) {
            trip(TripCause.SHORT_CIRCUIT, shorted);
        } else if (shortTimeS > protection.value(Setting.TSD)) {
            trip(TripCause.SHORT_TIME, shortTime);
        } else if (residualS > protection.value(Setting.TVDN)) {
            trip(TripCause.RESIDUAL_CURRENT, 0);
        } else if (heat >= 1) {
            trip(overloaded == 1 << NEUTRAL ? TripCause.NEUTRAL_OVERLOAD : TripCause.OVERLOAD, overloaded);
        }
    }

    /** 0 normal, 1 early warning, 2 and 3 the overload ranges. */
    private int range(int pole) {
        return (int) Arrays.stream(RANGE_LIMITS)
                .filter(limit -> loading(pole) > limit)
                .count();
    }

    private int polesAbove(double timesIr) {
        int poles = 0;
        for (int pole = 0; pole < POLES; pole++) {
            poles |= Bytes.bit(pole, loading(pole) > timesIr);
        }
        return poles;
    }

    /** The current as a multiple of what overloads this pole. */
    private double loading(int pole) {
        double share = pole == NEUTRAL ? type.neutral().share : 1;
        return share == 0 ? 0 : current(pole) / (share * protection.value(Setting.IR));
    }
}
