package takt.runtime.scan;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.Clock;
import takt.runtime.alarm.AlarmEvent;
import takt.runtime.driver.BusHandle;
import takt.runtime.driver.ListRequest;
import takt.runtime.file.BadValueException;
import takt.runtime.image.SnapshotReader;
import takt.runtime.plant.Actor;
import takt.runtime.plant.Alarm;
import takt.runtime.plant.Command;
import takt.runtime.plant.Device;
import takt.runtime.plant.Outcome;
import takt.runtime.plant.Plant;
import takt.runtime.plant.SystemCommand;
import takt.runtime.plant.Tag;
import takt.runtime.plant.TagSpec;
import takt.runtime.scan.OperatorAccess.RefusedException;

/** The one way in for all servers: it checks rights and values, passes requests to the scan, and audits each. */
final class Operators implements OperatorAccess {
    private static final Logger LOG = LoggerFactory.getLogger(Operators.class);
    private static final int MAX_AUDITED_CHARS = 2000;

    private final Plant plant;
    private final Clock clock;
    private final Scan scan;
    private final List<BusHandle> buses;
    private final AlarmBoard alarms;
    private final List<Consumer<AuditEntry>> auditors = new CopyOnWriteArrayList<>();

    private record Attempt(Instant time, Actor actor, String action, String target, String given) {}

    Operators(Plant plant, Clock clock, Scan scan, List<BusHandle> buses, AlarmBoard alarms) {
        this.plant = plant;
        this.clock = clock;
        this.scan = scan;
        this.buses = buses;
        this.alarms = alarms;
    }

    @Override
    public Plant plant() {
        return plant;
    }

    @Override
    public SnapshotReader newReader() {
        return scan.snapshots.newReader();
    }

    @Override
    public CompletableFuture<Void> write(Actor actor, Tag tag, Object value)
            throws RefusedException, BadValueException {
        Inbox.Write write;
        try {
            if (tag.access() != TagSpec.Access.WRITABLE_VARIABLE) {
                throw new RefusedException(
                        RefusedException.Reason.NOT_WRITABLE, tag.path() + " is not a writable variable");
            }
            if (!OperatorAccess.mayWrite(actor.role(), tag)) {
                throw new RefusedException(
                        RefusedException.Reason.ACCESS_DENIED, "this role may not write " + tag.path());
            }
            write = new Inbox.Write(tag, tag.type().accept(value), actor.user(), clock.monotonicNs());
            scan.inbox.post(write);
        } catch (RefusedException | BadValueException e) {
            refused(actor, "write", tag.path(), value.toString(), String.valueOf(e.getMessage()));
            throw e;
        }
        Attempt attempt = attempt(actor, "write", tag.path(), tag.type().format(write.value()));
        CompletableFuture<Void> audited = write.taken().whenComplete((done, failure) -> {
            boolean applied = failure == null
                    || (failure instanceof RefusedException refusal
                            && refusal.reason() == RefusedException.Reason.NOT_STORED);
            String reason = failure == null ? "" : String.valueOf(failure.getMessage());
            audit(attempt, write.before().get(), applied ? Outcome.DONE.word() : AuditEntry.REFUSED, reason);
        });
        // A stage that its caller cancels or times out never runs, so the caller gets a copy.
        return audited.copy();
    }

    @Override
    public CompletableFuture<Outcome.Result> command(Actor actor, Command.Call call) throws RefusedException {
        Attempt attempt = attempt(actor, call);
        Inbox.Order order = new Inbox.Order(call, actor.user(), clock.monotonicNs());
        try {
            if (!OperatorAccess.mayCall(actor.role(), call.command())) {
                throw new RefusedException(
                        RefusedException.Reason.ACCESS_DENIED,
                        "this role may not call " + call.command().path());
            }
            scan.inbox.post(order);
        } catch (RefusedException e) {
            audit(attempt, "", AuditEntry.REFUSED, String.valueOf(e.getMessage()));
            throw e;
        }
        return order.result()
                .thenApply(result -> {
                    audit(attempt, order.before().get(), result.outcome().word(), result.reason());
                    return result;
                })
                .copy();
    }

    @Override
    public CompletableFuture<ListRequest.Records> fetch(Device device, String list) {
        return buses.stream()
                .flatMap(bus -> bus.devices().stream())
                .filter(handle -> handle.device().name().equals(device.name()))
                .findFirst()
                .orElseThrow()
                .fetch(list);
    }

    @Override
    public List<AlarmEvent> alarms() {
        return alarms.standing();
    }

    @Override
    public void onAlarm(Consumer<AlarmEvent> listener) {
        alarms.listen(listener);
    }

    @Override
    public CompletableFuture<List<ProgramView>> programs() {
        return scan.monitor.inspect();
    }

    @Override
    public void onAudit(Consumer<AuditEntry> listener) {
        auditors.add(listener);
    }

    @Override
    public void refused(Actor actor, String action, String target, String given, String reason) {
        audit(attempt(actor, action, target, given), "", AuditEntry.REFUSED, reason);
    }

    @Override
    public void did(Actor actor, String action) {
        audit(attempt(actor, action, "", ""), "", Outcome.DONE.word(), "");
    }

    private Attempt attempt(Actor actor, Command.Call call) {
        Command command = call.command();
        List<String> given = call.words();
        if (SystemCommand.of(command).isEmpty()) {
            return attempt(actor, "command", command.path(), String.join(", ", given));
        }
        String first = given.isEmpty() ? "" : command.spec().arguments().get(0).name();
        boolean named = first.equals("tag") || first.equals("alarm");
        String target = named
                ? plant.alarm(given.get(0))
                        .filter(alarm -> first.equals("alarm"))
                        .map(Alarm::path)
                        .orElse(given.get(0))
                : Plant.SYSTEM;
        return attempt(
                actor, command.spec().name(), target, String.join(", ", given.subList(named ? 1 : 0, given.size())));
    }

    private Attempt attempt(Actor actor, String action, String target, String given) {
        return new Attempt(Instant.ofEpochMilli(clock.wallMs()), actor, action, cut(target), cut(given));
    }

    private void audit(Attempt attempt, @Nullable String oldValue, String outcome, String reason) {
        AuditEntry entry = new AuditEntry(
                attempt.time(),
                attempt.actor(),
                attempt.action(),
                attempt.target(),
                cut(Objects.requireNonNullElse(oldValue, "")),
                attempt.given(),
                outcome,
                cut(reason));
        for (Consumer<AuditEntry> auditor : auditors) {
            try {
                auditor.accept(entry);
            } catch (RuntimeException e) {
                LOG.error("an audit entry was not taken", e);
            }
        }
    }

    private static String cut(String text) {
        return text.length() > MAX_AUDITED_CHARS ? text.substring(0, MAX_AUDITED_CHARS) + "..." : text;
    }
}
