package takt.drivers.canopen;

import java.time.Duration;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import takt.runtime.file.Mapping;

/**
 * The objects and the rules of a {@link Mailbox}. Immutable.
 *
 * @param latch the address whose reading refreshes the buffer
 * @param latchValue what that address always holds
 * @param commandCell the address that takes command codes
 */
record MailboxPlan(
        Area.Entry request,
        Area.Entry status,
        Area.Entry response,
        int latch,
        int latchValue,
        int commandCell,
        Duration commandTimeout,
        @Nullable Freeze freeze) {
    static final int ADDRESSES = 256;

    /** A mode that stops the process data: the bit that shows it, and the code that ends it. */
    record Freeze(int address, int bit, int leave) {}

    /** @param inherited the profile's, if these are a device's keys */
    static MailboxPlan read(Mapping keys, @Nullable MailboxPlan inherited) {
        return new MailboxPlan(
                entry(keys, "request"),
                entry(keys, "status"),
                entry(keys, "response"),
                octet(keys, "latch"),
                octet(keys, "latchValue"),
                octet(keys, "commandCell"),
                keys.optional("commandTimeout")
                        .duration(Duration.ofMillis(10), Duration.ofMinutes(1))
                        .orElse(inherited == null ? Duration.ofSeconds(3) : inherited.commandTimeout),
                // Without the profile's, frozen data would be shown as live.
                keys.optional("freeze")
                        .mapping()
                        .map(MailboxPlan::readFreeze)
                        .orElse(inherited == null ? null : inherited.freeze));
    }

    /** The addresses that every read includes. */
    BitSet header() {
        BitSet header = new BitSet();
        header.set(latch);
        header.set(commandCell);
        if (freeze != null) {
            header.set(freeze.address);
        }
        return header;
    }

    boolean isFrozen(Mailbox.Image image) {
        return freeze != null && ((image.at(freeze.address) >> freeze.bit) & 1) != 0;
    }

    boolean isLeaveCode(int code) {
        return freeze != null && code == freeze.leave;
    }

    private static Freeze readFreeze(Mapping keys) {
        return new Freeze(
                octet(keys, "address"),
                keys.required("bit", "0").integer(0, 7).orElse(0),
                keys.required("leave", "0x1A").integer(1, CommandCell.MAX_CODE).orElse(1));
    }

    private static Area.Entry entry(Mapping keys, String key) {
        return new Area.Entry(keys.required(key, "0x2021").integer(1, 0xFFFF).orElse(0), 0);
    }

    private static int octet(Mapping keys, String key) {
        return keys.required(key, "4").integer(0, 0xFF).orElse(0);
    }
}
