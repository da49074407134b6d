package takt.drivers.profibus;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import takt.runtime.driver.CommandRequest;
import takt.runtime.driver.DevicePort;
import takt.runtime.driver.ListRequest;
import takt.runtime.image.Quality;
import takt.runtime.plant.Outcome;

/** One slave's time in data exchange, from the end of its start-up until it is lost. */
final class Session {
    private static final int MISSES_IN_A_ROW = 3;
    private static final long STALE_MARGIN_NS = TimeUnit.SECONDS.toNanos(1);

    /** What a session needs to know of the master. */
    interface Context {
        /** Takes in the commands that have come meanwhile. True if the controller is still in the state that it was in. */
        boolean catchUp();

        boolean isRunning();

        /** Whether a slave has failed in this round. Many may have, so retries wait until every watchdog has been fed. */
        boolean isHurried();

        Groups groups();
    }

    final DevicePlan plan;
    final int group;
    final Pulses pulses;
    final DataSets dataSets;
    final Levels levels;
    final Values values;
    final DevicePort port;

    private final Peer peer;
    private final Context context;
    private final Startup.Ready ready;
    private final Bytes zeros;
    private final long staleAfterNs;
    private final int diagnosisSize;
    private final List<ListRequest> lists = new ArrayList<>();

    private Diagnosis diagnosis;
    private boolean diagnosisWanted;
    private long diagnosedNs;
    private long exchangedNs;
    private @Nullable Bytes delivered;
    /** Whether the last exchange was acknowledged outside Clear, so that the slave would see an edge. */
    private boolean operating;

    private boolean heldForClock;
    private boolean clockBitIsOwed;
    private int misses;

    Session(Peer peer, DevicePlan plan, ProfibusPlan bus, Values values, Startup.Ready ready, Context context) {
        this.peer = peer;
        this.plan = plan;
        this.values = values;
        this.ready = ready;
        this.context = context;
        port = peer.port;
        group = bus.group(plan);
        zeros = Bytes.EMPTY.resized(ready.sizes().output());
        staleAfterNs = plan.timing().fastPoll().toNanos() + 2 * bus.roundNs() + STALE_MARGIN_NS;
        diagnosisSize = plan.needs(Area.DIAGNOSIS);
        pulses = new Pulses(values, plan.map());
        dataSets = new DataSets(peer, plan, values);
        levels = new Levels(port, plan.map(), zeros.size());
        values.forgetAll();
        diagnosis = ready.diagnosis();
        exchangedNs = peer.line.nowNs();
        note(diagnosis, exchangedNs, true);
    }

    void add(CommandRequest request) {
        DeviceMap.Action action = plan.map().actions().get(request.index());
        pulses.yieldTo(action.spec());
        if (action.pulse() != null) {
            pulses.add(request, action);
        } else {
            dataSets.add(new CommandErrand(request, action, context::catchUp));
        }
    }

    void add(ListRequest request) {
        lists.add(request);
        diagnosisWanted = true;
    }

    /** Whether the slave has answered an exchange. */
    boolean hasExchanged() {
        return delivered != null;
    }

    /** Whether the last exchange failed. */
    boolean hasMissed() {
        return misses > 0;
    }

    long exchangedNs() {
        return exchangedNs;
    }

    boolean mayExchange(long nowNs) {
        return nowNs - exchangedNs >= plan.setup().minIntervalNs();
    }

    /** Whether it has a reason for an exchange before its period is up. */
    boolean hasNews() {
        return diagnosisWanted || clockBitIsOwed || levelsAreOwed();
    }

    /** Whether something has yet to reach the slave. */
    boolean isOwed() {
        return pulses.isBusy() || dataSets.hasErrand() || levelsAreOwed();
    }

    /** Outside run. One that holds its levels has none to hold before the first is set, as in a session that only reads. */
    boolean mayClear() {
        boolean holdsNothing = plan.layout().clear() == null && !levels.isDriven();
        return !pulses.isBusy() && (plan.traits().clears() || holdsNothing);
    }

    private boolean levelsAreOwed() {
        return !wantedLevels().equals(delivered);
    }

    /** Tells it that SYNC holds its outputs for the clock, or no longer does. The diagnosis has to confirm either. */
    void holdForClock(boolean held) {
        heldForClock = held;
        clockBitIsOwed = true;
        diagnosisWanted = true;
    }

    /** Marks what has not been read for too long. For any moment. */
    void expire(long nowNs) {
        boolean inputs = values.expireIfOlder(Area.INPUTS, nowNs - staleAfterNs);
        boolean outputs = values.expireIfOlder(Area.OUTPUTS, nowNs - staleAfterNs);
        if (dataSets.expire(nowNs) || inputs || outputs) {
            values.show(nowNs);
        }
    }

    /** One Data_Exchange, with the diagnosis and the broadcasts that belong to it. */
    void exchange() throws IOException, SlaveLost {
        if (strayModes() != 0) {
            context.groups().send(strayModes(), group);
            diagnosisWanted = true;
        }
        if (diagnosisWanted || diagnosis.has(Diagnosis.Flag.STATIC) || (isDiagnosisOld() && !context.isHurried())) {
            diagnose();
        }
        peer.line.prepare();
        exchangedNs = peer.line.nowNs();
        Frame reply = transmit();
        if (reply != null) {
            // A diagnosis may say that these inputs mean nothing, so it comes before they are shown.
            if (reply.code() == Frame.DATA_HIGH) {
                diagnose();
            }
            values.put(Area.INPUTS, reply.data(), exchangedNs);
            if (diagnosis.has(Diagnosis.Flag.STATIC) || (strayModes() & Groups.UNFREEZE) != 0) {
                values.spoil(
                        Area.INPUTS, diagnosis.has(Diagnosis.Flag.STATIC) ? Quality.DEVICE_FAILURE : Quality.STALE);
            }
        }
        publish();
    }

    void stepDataSets() throws IOException, SlaveLost {
        if (diagnosisWanted) {
            diagnose();
        } else {
            // After a loss, the diagnosis shows whether the slave is still there, and makes the count bit valid again.
            diagnosisWanted = !dataSets.step();
        }
        publish();
    }

    void end(String reason) {
        pulses.abandon(reason);
        dataSets.abandon(reason);
        lists.forEach(list -> list.fail(reason));
        lists.clear();
    }

    /** Null if the slave did not take the frame, but may still be there. */
    private @Nullable Frame transmit() throws IOException, SlaveLost {
        boolean unchanged = context.catchUp();
        boolean cleared = context.groups().isClear(group);
        Bytes wanted = wantedLevels();
        Bytes outputs = pulses.apply(wanted, unchanged && operating && !cleared && actsAtOnce(), exchangedNs);
        DevicePlan.ClockActions clock = plan.clock();
        if (clock != null && heldForClock && diagnosis.has(Diagnosis.Flag.SYNCED)) {
            outputs = outputs.withBit(clock.round().bit(), true);
        }
        boolean rising = pulses.isRising();
        boolean patient = !rising && !context.isHurried();
        Peer.Answer answer = peer.ask(
                DpService.DATA_EXCHANGE,
                cleared && ready.failSafe() ? Bytes.EMPTY : outputs,
                ready.sizes().input() > 0,
                () -> patient || (rising && context.catchUp() && pulses.mayRepeat()));
        Frame reply = answer.reply();
        if (reply == null || !reply.isPositive()) {
            miss(answer, patient);
            return null;
        }
        if (ready.sizes().input() > 0 && reply.data().size() != ready.sizes().input()) {
            throw new SlaveLost("it sends " + reply.data().size() + " input bytes, and its configuration has "
                    + ready.sizes().input());
        }
        misses = 0;
        delivered = wanted;
        clockBitIsOwed = false;
        operating = !cleared;
        DeviceMap.Action acted =
                pulses.acknowledged(outputs, heldForClock, peer.repliesForCertainty(), peer.line.nowNs());
        if (acted != null) {
            dataSets.refresh(
                    acted.command(),
                    peer.line.nowNs()
                            + Objects.requireNonNull(acted.pulse()).length().toNanos());
        }
        values.put(Area.OUTPUTS, outputs, exchangedNs);
        return reply;
    }

    /** @param patient whether the frame had all its retries */
    private void miss(Peer.Answer answer, boolean patient) throws SlaveLost {
        Frame reply = answer.reply();
        String problem = answer.problem();
        if (reply != null) {
            problem = reply.code() == Frame.SERVICE_OFF
                    ? "it has left data exchange, as after a loss of power or when its watchdog ran out"
                    : "it does not take its outputs: " + reply.status();
            port.countError(problem);
        }
        pulses.missed((answer.repeated() ? Outcome.UNCONFIRMED : Outcome.FAILED).because(problem));
        operating = false;
        boolean gone = reply == null ? patient : reply.code() == Frame.SERVICE_OFF;
        if (gone || ++misses >= MISSES_IN_A_ROW) {
            throw new SlaveLost(problem);
        }
    }

    private void diagnose() throws IOException, SlaveLost {
        long askedNs = peer.line.nowNs();
        Diagnosis read = Diagnosis.of(peer.require(DpService.SLAVE_DIAG, Bytes.EMPTY));
        read.requireNotOwnedByOtherThan(peer.line.settings().address());
        if (read.has(Diagnosis.Flag.NOT_READY) || read.has(Diagnosis.Flag.NEEDS_PARAMETERS)) {
            throw new SlaveLost("it has left data exchange: " + String.join(", ", read.flags())
                    + read.details(plan.setup().texts()));
        }
        note(read, askedNs, !complaint(read).equals(complaint(diagnosis)));
        if (!lists.isEmpty()) {
            List<List<Object>> rows = new ArrayList<>();
            read.flags().forEach(flag -> rows.add(List.of("station", flag)));
            read.findings(plan.setup().texts()).forEach(found -> rows.add(List.of(found.source(), found.text())));
            lists.forEach(list -> list.complete(new ListRequest.Records(List.of("source", "text"), rows)));
            lists.clear();
        }
    }

    private void note(Diagnosis read, long askedNs, boolean isNews) {
        if (isNews && !complaint(read).isEmpty()) {
            port.countError(complaint(read));
        }
        diagnosis = read;
        diagnosedNs = askedNs;
        diagnosisWanted = false;
        // A slave leaves out the blocks that have nothing to say.
        values.put(Area.DIAGNOSIS, read.bytes().resized(diagnosisSize), askedNs);
        if (read.has(Diagnosis.Flag.STATIC)) {
            values.spoil(Area.INPUTS, Quality.DEVICE_FAILURE);
        }
        values.show(peer.line.nowNs());
    }

    private String complaint(Diagnosis read) {
        if (read.has(Diagnosis.Flag.STATIC)) {
            return "it has no valid data" + read.details(plan.setup().texts());
        }
        return read.has(Diagnosis.Flag.EXTENDED)
                ? "it reports a fault" + read.details(plan.setup().texts())
                : "";
    }

    private void publish() {
        if (hasExchanged()) {
            port.setOnline();
            values.show(peer.line.nowNs());
            port.publish();
        }
    }

    private Bytes wantedLevels() {
        return plan.traits().clears() && !context.isRunning() ? zeros : levels.image();
    }

    private boolean actsAtOnce() {
        return !heldForClock && !diagnosis.has(Diagnosis.Flag.SYNCED) && !diagnosis.has(Diagnosis.Flag.STATIC);
    }

    /** The commands that end the modes which the slave is in and should not be, as after a lost broadcast. */
    private int strayModes() {
        boolean maySync = heldForClock || plan.traits().syncOutputs();
        return (diagnosis.has(Diagnosis.Flag.SYNCED) && !maySync ? Groups.UNSYNC : 0)
                | (diagnosis.has(Diagnosis.Flag.FROZEN) && !plan.traits().freezeInputs() ? Groups.UNFREEZE : 0);
    }

    private boolean isDiagnosisOld() {
        return diagnosisSize > 0
                && peer.line.nowNs() - diagnosedNs >= plan.timing().slowPoll().toNanos();
    }
}
