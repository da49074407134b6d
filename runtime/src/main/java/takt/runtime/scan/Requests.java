package takt.runtime.scan;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import takt.runtime.file.BadValueException;
import takt.runtime.plant.Alarm;
import takt.runtime.plant.Outcome;
import takt.runtime.plant.Plant;
import takt.runtime.plant.SystemCommand;
import takt.runtime.plant.SystemTag;
import takt.runtime.plant.Tag;
import takt.runtime.plant.Value;
import takt.runtime.plant.Variable;
import takt.runtime.recording.Event;
import takt.runtime.recording.Journal;
import takt.runtime.scan.OperatorAccess.RefusedException;

/** Carries out what operators have asked for, at the scan boundary. */
final class Requests {
    private static final String TOO_LATE = "the scan stood still, and did not get to it in time";

    private final Plant plant;
    private final Scan scan;
    private final Journal journal;
    private final BitSet retained = new BitSet();

    Requests(Plant plant, Scan scan, Journal journal) {
        this.plant = plant;
        this.scan = scan;
        this.journal = journal;
        plant.variables().stream()
                .filter(Variable::retain)
                .forEach(variable -> retained.set(variable.tag().slot()));
    }

    void apply() {
        // Only those that were here at the boundary, so that a busy client cannot hold the scan.
        for (int left = scan.inbox.size(); left > 0; left--) {
            Inbox.Request request = scan.inbox.take();
            if (request instanceof Inbox.Write write) {
                apply(write);
            } else if (request instanceof Inbox.Order order) {
                apply(order);
            }
        }
    }

    private void apply(Inbox.Write write) {
        Tag tag = write.tag();
        write.before().set(tag.type().format(scan.image.value(tag.slot())));
        if (isLate(write)) {
            refuse(write, RefusedException.Reason.BUSY, TOO_LATE);
            return;
        }
        if (scan.forces.holds(tag)) {
            refuse(write, RefusedException.Reason.FORCED, tag.path() + " is forced; an engineer has to release it");
            return;
        }
        if (retained.get(tag.slot()) && scan.replies.waitingForDisk() >= Inbox.CAPACITY) {
            refuse(write, RefusedException.Reason.BUSY, "too many writes are waiting for the disk");
            return;
        }
        journal.event(new Event.Written(tag, write.value(), write.user()));
        scan.variables.write(tag, write.value(), scan.time.nowMs);
        if (!retained.get(tag.slot())) {
            scan.replies.hold(() -> write.taken().complete(null));
            return;
        }
        scan.replies.holdForDisk(problem -> problem.ifPresentOrElse(
                why -> write.taken()
                        .completeExceptionally(new RefusedException(
                                RefusedException.Reason.NOT_STORED, "the value is in effect, but " + why)),
                () -> write.taken().complete(null)));
    }

    private boolean isLate(Inbox.Request request) {
        return scan.time.slotNs - request.givenNs() > plant.scan().stall().toNanos();
    }

    private void refuse(Inbox.Write write, RefusedException.Reason reason, String message) {
        scan.replies.hold(() -> write.taken().completeExceptionally(new RefusedException(reason, message)));
    }

    private void apply(Inbox.Order order) {
        Optional<SystemCommand> system = SystemCommand.of(order.call().command());
        // A device's command has an expiry of its own, and a stop is never too late.
        if (system.isPresent() && system.get() != SystemCommand.STOP && isLate(order)) {
            scan.replies.hold(order.result(), Outcome.EXPIRED.because(TOO_LATE));
            return;
        }
        journal.event(new Event.Ordered(order.call(), order.user()));
        if (system.isEmpty() && scan.modes.isRunning()) {
            scan.commands.accept(order);
        } else if (system.isEmpty()) {
            scan.commands.refuse(order, Outcome.FAILED.because("the controller is not in run"), scan.time.nowMs);
        } else if (system.get() == SystemCommand.RESET || system.get() == SystemCommand.RELOAD) {
            scan.changes.request(order);
        } else {
            long alarmEvents = scan.alarms.eventCount();
            Outcome.Result result = attempt(system.get(), order);
            if (scan.alarms.eventCount() == alarmEvents) {
                scan.replies.hold(order.result(), result);
            } else {
                // It stands whether or not it could be stored; if not, the storage alarm says so.
                scan.replies.holdForDisk(
                        problem -> scan.replies.later(() -> order.result().complete(result)));
            }
        }
    }

    private Outcome.Result attempt(SystemCommand command, Inbox.Order order) {
        try {
            String refusal = obey(command, order);
            return refusal == null ? Outcome.Result.OK : Outcome.FAILED.because(refusal);
        } catch (BadValueException e) {
            return Outcome.FAILED.because(String.valueOf(e.getMessage()));
        }
    }

    /** Returns why it could not be done, or null. */
    private @Nullable String obey(SystemCommand command, Inbox.Order order) throws BadValueException {
        List<Value> given = order.call().arguments();
        switch (command) {
            case RUN -> {
                order.before().set(scan.modes.word());
                if (scan.modes.isFaulted()) {
                    return "the controller is in fault; reset it first";
                }
                scan.modes.run();
            }
            case STOP -> {
                order.before().set(scan.modes.word());
                scan.modes.stop(order.user() + " stopped the controller");
            }
            case FORCE -> {
                Tag tag = plant.requireTag(given.get(0).text());
                order.before().set(tag.type().format(scan.forces.shownValue(tag)));
                Value value = tag.type().parse(given.get(1).text());
                return scan.forces.add(tag, value, toMs(given.get(2)), scan.modes.isRunning());
            }
            case RELEASE -> {
                Tag tag = plant.requireTag(given.get(0).text());
                order.before().set(tag.type().format(scan.forces.shownValue(tag)));
                return scan.forces.release(tag) ? null : tag.path() + " is not forced";
            }
            case RELEASE_ALL -> {
                order.before().set(scan.image.text(SystemTag.FORCE_LIST.ordinal()));
                scan.forces.releaseAll();
            }
            case ACKNOWLEDGE_ALL ->
                scan.alarms.acknowledgeAll(order.user(), given.get(0).text());
            default -> {
                return obeyAboutAlarm(command, plant.requireAlarm(given.get(0).text()), order);
            }
        }
        return null;
    }

    private @Nullable String obeyAboutAlarm(SystemCommand command, Alarm alarm, Inbox.Order order) {
        List<Value> given = order.call().arguments();
        String comment = given.get(given.size() - 1).text();
        order.before().set(scan.alarms.status(alarm).words());
        return switch (command) {
            case ACKNOWLEDGE -> scan.alarms.acknowledge(alarm, order.user(), comment);
            case COMMENT -> scan.alarms.comment(alarm, order.user(), comment);
            case UNSHELVE -> scan.alarms.unshelve(alarm, order.user());
            case SHELVE -> {
                scan.alarms.shelve(alarm, toMs(given.get(1)), order.user(), comment);
                yield null;
            }
            default -> throw new IllegalArgumentException(command + " is not about an alarm");
        };
    }

    private static long toMs(Value seconds) {
        return (long) Math.ceil(seconds.number() * 1000);
    }
}
