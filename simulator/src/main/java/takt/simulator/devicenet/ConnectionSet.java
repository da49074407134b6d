package takt.simulator.devicenet;

import takt.simulator.can.Bytes;
import takt.simulator.can.CanFrame;

/** A slave's connections: the predefined master/slave set with its owner, and those opened through UCMM. */
final class ConnectionSet {
    private static final int NO_OWNER = 255;
    static final int CHANGE_INSTANCE = 4;

    private static final int EXPLICIT_INSTANCE = 1;
    private static final int POLL_INSTANCE = 2;
    private static final int FIRST_UCMM_INSTANCE = 10;
    private static final int MAX_UCMM_CONNECTIONS = 3;

    private static final int EXPLICIT = 0x01;
    private static final int POLL = 0x02;
    private static final int STROBE_OR_MULTICAST = 0x0C;
    private static final int CHANGE_OF_STATE = 0x10;
    private static final int CYCLIC = 0x20;
    private static final int UNASKED = CHANGE_OF_STATE | CYCLIC;
    private static final int NO_ACKNOWLEDGE = 0x40;

    private static final int OTHER_MASTER = 1;
    private static final int BAD_CHOICE = 2;

    private final Session session;
    private final Connection[] instances = new Connection[FIRST_UCMM_INSTANCE + MAX_UCMM_CONNECTIONS];
    private int choice;
    private int owner = NO_OWNER;

    ConnectionSet(Session session) {
        this.session = session;
    }

    int choice() {
        return choice;
    }

    int owner() {
        return owner;
    }

    boolean isPolled() {
        return (choice & POLL) != 0;
    }

    boolean isAcknowledged() {
        return (choice & NO_ACKNOWLEDGE) == 0;
    }

    /** Whether an I/O connection is in that state. */
    boolean has(Connection.State state) {
        return isIn(POLL_INSTANCE, state) || isIn(CHANGE_INSTANCE, state);
    }

    Connection instance(int number) throws CipError {
        CipError.unless(number < instances.length && instances[number] != null, CipError.NO_SUCH_OBJECT);
        return instances[number];
    }

    /** Returns whether a connection consumes frames with that identifier. */
    boolean offer(CanFrame frame) {
        boolean consumed = false;
        for (Connection connection : instances) {
            if (connection != null && connection.consumedId == frame.id()) {
                connection.consume(frame.data());
                consumed = true;
            }
        }
        return consumed;
    }

    void tick(long elapsedNs) {
        for (int number = 0; number < instances.length; number++) {
            if (instances[number] != null) {
                instances[number].tick(elapsedNs);
            }
            if (isIn(number, Connection.State.ABSENT)) {
                delete(number);
            }
        }
        if (choice != 0 && !has(Connection.State.ESTABLISHED) && !ownerHasExplicitConnection()) {
            free(choice);
        }
    }

    /** @param data the choice and the allocator's MAC ID */
    byte[] allocate(byte[] data) throws CipError {
        CipError.requireLength(data, 2);
        int asked = Bytes.u8(data, 0);
        int master = Bytes.u8(data, 1);
        CipError.unless(master <= Ids.MAC_MASK, CipError.BAD_PARAMETER);
        CipError.unless(owner == NO_OWNER || owner == master, CipError.OBJECT_STATE_CONFLICT, OTHER_MASTER);
        requireValid(asked);
        CipError.unless((asked & choice) == 0, CipError.ALREADY_IN_STATE, BAD_CHOICE);
        int wanted = asked | choice;
        CipError.unless((wanted & UNASKED) != UNASKED, CipError.BAD_VALUE, BAD_CHOICE);
        CipError.unless((wanted & EXPLICIT) != 0 || session.slave.isUcmmCapable(), CipError.BAD_VALUE, BAD_CHOICE);
        choice = wanted;
        owner = master;
        if ((asked & EXPLICIT) != 0) {
            int mac = session.setup.mac();
            instances[EXPLICIT_INSTANCE] = new ExplicitConnection(
                    session,
                    Ids.group2(Ids.EXPLICIT_RESPONSE, mac),
                    Ids.group2(Ids.EXPLICIT_REQUEST, mac),
                    owner,
                    owner);
        }
        if ((asked & (POLL | UNASKED)) != 0 && instances[POLL_INSTANCE] == null) {
            instances[POLL_INSTANCE] = new PollConnection(session);
        }
        if ((asked & UNASKED) != 0) {
            instances[CHANGE_INSTANCE] = new ChangeConnection(session, (asked & CYCLIC) != 0, isAcknowledged());
        }
        return Bytes.of(session.slave.bodyFormat().ordinal());
    }

    /** Releases all that is named, or nothing. */
    void release(byte[] data, int requester) throws CipError {
        CipError.requireLength(data, 1);
        int asked = Bytes.u8(data, 0);
        CipError.unless(owner == NO_OWNER || owner == requester, CipError.OBJECT_STATE_CONFLICT, OTHER_MASTER);
        requireValid(asked);
        CipError.unless((asked & NO_ACKNOWLEDGE) == 0, CipError.BAD_VALUE, BAD_CHOICE);
        CipError.unless((asked & choice) == asked, CipError.ALREADY_IN_STATE, BAD_CHOICE);
        free(asked);
    }

    /** Opens a connection in group 1 or 3. The slave answers on the message ID that the client sends on. */
    byte[] open(byte[] data, int client) throws CipError {
        CipError.requireLength(data, 2);
        int group = Bytes.u8(data, 1) >> 4;
        int messageId = data[1] & 0x0F;
        CipError.unless(group != 1, CipError.NO_RESOURCE, 1);
        CipError.unless(group == 0 || group == 3, CipError.BAD_PARAMETER, 1);
        CipError.unless(messageId < (group == 0 ? 12 : Ids.UCMM_RESPONSE), CipError.BAD_PARAMETER, 2);
        int base = group == 0 ? Ids.group1(messageId, 0) : Ids.group3(messageId, 0);
        int free = 0;
        for (int number = instances.length - 1; number >= FIRST_UCMM_INSTANCE; number--) {
            if (instances[number] == null) {
                free = number;
            } else {
                CipError.unless(instances[number].consumedId != (base | client), CipError.NO_RESOURCE, 4);
            }
        }
        CipError.unless(free != 0, CipError.NO_RESOURCE, 2);
        int mac = session.setup.mac();
        instances[free] = new ExplicitConnection(session, base | mac, base | client, client, mac);
        return Bytes.of(session.slave.bodyFormat().ordinal(), (messageId << 4) | messageId, free, 0);
    }

    byte[] close(byte[] data) throws CipError {
        CipError.requireLength(data, 2);
        int number = Bytes.u16(data, 0);
        instance(number).state = Connection.State.ABSENT;
        delete(number);
        return new byte[0];
    }

    private static void requireValid(int asked) throws CipError {
        boolean suppressesNothing = (asked & NO_ACKNOWLEDGE) != 0 && (asked & UNASKED) == 0;
        CipError.unless(asked != 0 && asked < 0x80 && !suppressesNothing, CipError.BAD_VALUE, BAD_CHOICE);
        CipError.unless((asked & STROBE_OR_MULTICAST) == 0, CipError.NO_RESOURCE, BAD_CHOICE);
    }

    private void delete(int number) {
        switch (number) {
            case EXPLICIT_INSTANCE -> free(EXPLICIT);
            case POLL_INSTANCE -> free(POLL | UNASKED);
            case CHANGE_INSTANCE -> free(UNASKED);
            default -> instances[number] = null;
        }
    }

    private void free(int bits) {
        choice &= ~bits;
        if ((choice & UNASKED) == 0) {
            choice &= ~NO_ACKNOWLEDGE;
            instances[CHANGE_INSTANCE] = null;
        }
        if ((choice & (POLL | UNASKED)) == 0) {
            instances[POLL_INSTANCE] = null;
        }
        if ((choice & EXPLICIT) == 0) {
            instances[EXPLICIT_INSTANCE] = null;
        }
        if (choice == 0) {
            owner = NO_OWNER;
        }
    }

    private boolean ownerHasExplicitConnection() {
        for (Connection connection : instances) {
            if (connection instanceof ExplicitConnection explicit && explicit.client == owner) {
                return true;
            }
        }
        return false;
    }

    private boolean isIn(int number, Connection.State state) {
        return instances[number] != null && instances[number].state == state;
    }
}
