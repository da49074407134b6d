package takt.simulator.xats;

/** One motor-operated breaker, and the controller's watch on it. */
final class Breaker {
    private static final long TRAVEL_NS = Delay.TENTH_NS;

    private final Line line;
    private final Parameters parameters;
    private final EventRing events;
    private final Alarms alarms;
    private final Counters counters;
    private final Delay travel = new Delay();
    private final Delay timeout = new Delay();
    private boolean closed;
    private boolean commandedClosed;
    private boolean jammed;

    Breaker(Line line, Parameters parameters, EventRing events, Alarms alarms, Counters counters) {
        this.line = line;
        this.parameters = parameters;
        this.events = events;
        this.alarms = alarms;
        this.counters = counters;
        closed = line == Line.LINE1;
        commandedClosed = closed;
    }

    boolean isClosed() {
        return closed;
    }

    boolean isTripped() {
        return alarms.isActive(Alarm.tripped(line));
    }

    boolean isWithdrawn() {
        return alarms.isActive(Alarm.withdrawn(line));
    }

    private boolean hasTimedOut() {
        return alarms.isActive(Alarm.timeout(line));
    }

    boolean canClose() {
        return !isTripped() && !isWithdrawn() && !hasTimedOut();
    }

    boolean isOpening() {
        return closed && !commandedClosed;
    }

    boolean isClosing() {
        return !closed && commandedClosed;
    }

    void jam(boolean on) {
        jammed = on;
    }

    void step(long elapsedNs, boolean close, Mode mode) {
        commandedClosed = close;
        if (isTripped() || isWithdrawn()) {
            commandedClosed = false;
            moveTo(false);
        }
        if (travel.run(closed != commandedClosed && !jammed, elapsedNs, TRAVEL_NS)) {
            moveTo(commandedClosed);
            travel.run(false, 0, 0);
            countTransfer(mode);
        }
        long timeoutNs = parameters.secondsAsNs(Parameters.BREAKER_TIMEOUT);
        if (timeout.run(closed != commandedClosed, elapsedNs, timeoutNs) && !hasTimedOut()) {
            alarms.detect(Alarm.timeout(line), true);
            counters.increment(line.pick(Counter.BREAKER1_ALARMS, Counter.BREAKER2_ALARMS));
        }
    }

    /** The word at 2075 or 2077. */
    int status() {
        return Bits.of(closed, isTripped(), isWithdrawn(), commandedClosed, isClosing(), isOpening());
    }

    private void moveTo(boolean position) {
        closed = events.track(closed, position, line.event(Events.BREAKER_CLOSED), line.event(Events.BREAKER_OPENED));
    }

    private void countTransfer(Mode mode) {
        if (closed) {
            counters.increment(
                    mode.isAutomatic()
                            ? line.pick(Counter.BREAKER1_AUT_TRANSFERS, Counter.BREAKER2_AUT_TRANSFERS)
                            : line.pick(Counter.BREAKER1_MAN_TRANSFERS, Counter.BREAKER2_MAN_TRANSFERS));
        }
    }
}
