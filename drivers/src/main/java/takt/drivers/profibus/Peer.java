package takt.drivers.profibus;

import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import takt.runtime.driver.DevicePort;

/** The master's conversation with one slave: the frame count bit, and the retries that rest on it. */
final class Peer {
    /**
     * @param reply null if every attempt was lost
     * @param repeated whether an attempt was lost, which the slave may have acted on
     * @param problem why there is no reply, with a remedy
     */
    record Answer(@Nullable Frame reply, boolean repeated, String problem) {}

    /** For so many timeouts, a reply that is missing may still come. */
    private static final int TIMEOUTS_OF_DOUBT = 10;

    final Line line;
    final DevicePort port;

    private final int address;
    private final int retries;
    /** The first frame has no valid count bit, and so is never taken for a repeat. */
    private int countBits = Frame.FCB;

    private int missing;
    private long missedNs;

    Peer(Line line, DevicePort port, int address) {
        this.line = line;
        this.port = port;
        this.address = address;
        retries = line.settings().retries();
    }

    /** With all retries; the slave is lost if none is answered. */
    Frame require(DpService service, Bytes data) throws IOException, SlaveLost {
        line.prepare();
        return replyOf(ask(service, data, service.needsFullReply(), () -> true));
    }

    static Frame replyOf(Answer answer) throws SlaveLost {
        if (answer.reply == null) {
            throw new SlaveLost(answer.problem);
        }
        return answer.reply;
    }

    /**
     * Sends at once, so the line has to be prepared. A retry is the same frame, which a slave that has already acted on
     * it answers from memory.
     */
    Answer ask(DpService service, Bytes data, boolean needsFullReply, BooleanSupplier mayRepeat) throws IOException {
        Frame request = Frame.request(service, address, line.settings().address(), countBits, data);
        countBits = Frame.FCB;
        int unheard = 0;
        for (int attempt = 0; ; attempt++) {
            port.countRequest();
            Frame reply = line.ask(request, needsFullReply);
            if (reply != null) {
                countBits = Frame.FCV | (~request.control() & Frame.FCB);
                for (int i = 0; i < unheard; i++) {
                    miss(line.dropLateReply(request) ? 0 : 1);
                }
                return new Answer(reply, attempt > 0, "");
            }
            unheard += line.heardDamage() ? 0 : 1;
            String problem = countLoss();
            line.prepare();
            if (attempt == retries || !mayRepeat.getAsBoolean()) {
                miss(unheard);
                return new Answer(null, true, problem);
            }
        }
    }

    /** How many replies to earlier frames may still come. Nothing in a reply says which frame it answers. */
    int missingReplies() {
        return line.nowNs() - missedNs < TIMEOUTS_OF_DOUBT * line.settings().timeoutNs() ? missing : 0;
    }

    /**
     * How many replies it takes to be sure that one is fresh. Each missing one can pass for a reply, and put the count bit
     * out of step, so that the slave answers one more frame from memory.
     */
    int repliesForCertainty() {
        return 1 + 2 * missingReplies();
    }

    private void miss(int replies) {
        if (replies > 0) {
            missing = Math.min(missingReplies() + replies, retries + 1);
            missedNs = line.nowNs();
        }
    }

    private String countLoss() {
        if (line.heardDamage()) {
            String problem =
                    "its reply is damaged. Check the terminations, and that no other slave has address " + address;
            port.countError(problem);
            return problem;
        }
        String problem = "no reply from address " + address + ". Check its power, address and wiring, and 'baud'";
        port.countTimeout(problem);
        return problem;
    }
}
