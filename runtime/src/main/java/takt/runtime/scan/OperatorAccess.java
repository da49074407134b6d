package takt.runtime.scan;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import takt.runtime.alarm.AlarmEvent;
import takt.runtime.driver.ListRequest;
import takt.runtime.file.BadValueException;
import takt.runtime.image.SnapshotReader;
import takt.runtime.plant.Actor;
import takt.runtime.plant.Command;
import takt.runtime.plant.Device;
import takt.runtime.plant.Outcome;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Role;
import takt.runtime.plant.Tag;
import takt.runtime.plant.TagSpec;

/**
 * What a server may do with a running controller. Rights and audit are here, so that every server shares them. Safe for any
 * thread. Futures never complete on the scan thread, and not before a snapshot shows the result.
 */
public interface OperatorAccess {
    /** A request that was turned away before it had any effect. */
    final class RefusedException extends Exception {
        private static final long serialVersionUID = 1L;

        private final Reason reason;

        public enum Reason {
            ACCESS_DENIED,
            NOT_WRITABLE,
            /** Too many requests are waiting for the scan, or this one has waited too long. */
            BUSY,
            SHUTTING_DOWN,
            /** An engineer holds the variable at another value. */
            FORCED,
            /** The one reason that is no refusal: the value is in effect, but would be lost in a restart. */
            NOT_STORED
        }

        public RefusedException(Reason reason, String message) {
            super(message, null, false, false);
            this.reason = reason;
        }

        public Reason reason() {
            return reason;
        }
    }

    static boolean mayWrite(Role role, Tag tag) {
        return tag.access() == TagSpec.Access.WRITABLE_VARIABLE && role.includes(Role.OPERATOR);
    }

    static boolean mayCall(Role role, Command command) {
        return role.includes(command.spec().role());
    }

    Plant plant();

    /** A reader of its own for each thread that follows the scans. It is polled: the scan wakes no one. */
    SnapshotReader newReader();

    /**
     * Writes a variable at the start of the next scan. The value is checked by {@code ValueType.accept}. The future completes
     * once a scan has taken it and, if it is retained, it is on the disk; or else it fails with a {@link RefusedException}
     * as the cause.
     */
    CompletableFuture<Void> write(Actor actor, Tag tag, Object value) throws RefusedException, BadValueException;

    /**
     * Gives a device's or the system's command in the next scan; forcing, reloading and acknowledging are {@link
     * SystemCommand}s too. The future completes with its final outcome.
     */
    CompletableFuture<Outcome.Result> command(Actor actor, Command.Call call) throws RefusedException;

    /** Reads one of {@code device.spec().lists()}. It completes on a bus's thread, which must not be held up. */
    CompletableFuture<ListRequest.Records> fetch(Device device, String list);

    /** The last event of each alarm that is active, unacknowledged or shelved. */
    List<AlarmEvent> alarms();

    /** The listener is told of {@link #alarms()} at once, and then of each event in order. It must not block. */
    void onAlarm(Consumer<AlarmEvent> listener);

    /** Completes within about half a second, while the controller scans. */
    CompletableFuture<List<ProgramView>> programs();

    /** Each write and command is audited when it has ended or was refused. The listener must not block. */
    void onAudit(Consumer<AuditEntry> listener);

    /** Audits what a server has turned away by itself, such as a login or a call with wrong arguments. */
    void refused(Actor actor, String action, String target, String given, String reason);

    /** Audits what a server has done by itself, such as a login. */
    void did(Actor actor, String action);
}
