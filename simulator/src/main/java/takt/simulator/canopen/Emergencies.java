package takt.simulator.canopen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import takt.simulator.can.Bytes;
import takt.simulator.can.CanFrame;
import takt.simulator.can.CanPort;

/** The error register, the error history, and the emergency messages that wait to be sent. */
final class Emergencies {
    private static final int NO_ERROR = 0;
    static final int LIFE_GUARD = 0x8130;
    static final int PDO_TOO_SHORT = 0x8210;
    private static final int COMMUNICATION_REGISTER = 0x11;

    private static final int HISTORY = 8;
    private static final int MAX_WAITING = 16;

    private final Entry cobId;
    private final Entry inhibitTime;
    private final List<Integer> history = new ArrayList<>();
    private final Deque<byte[]> waiting = new ArrayDeque<>();
    private int code;
    private int register;
    private long inhibitLeftNs;

    Emergencies(ObjectDictionary dictionary, int nodeId) {
        dictionary.define(0x1001, 0, 1, 0).readFrom(() -> Bytes.of(register));
        dictionary
                .define(0x1003, 0, 1, 0)
                .readFrom(() -> Bytes.of(history.size()))
                .onWrite(count -> {
                    SdoAbort.unless(count[0] == 0, SdoAbort.BAD_VALUE);
                    history.clear();
                });
        for (int i = 0; i < HISTORY; i++) {
            int age = i;
            dictionary
                    .define(0x1003, age + 1, 4, 0)
                    .readFrom(() -> Bytes.littleEndian(age < history.size() ? history.get(age) : 0, 4));
        }
        cobId = dictionary.define(0x1014, 0, 4, 0x80L + nodeId);
        inhibitTime = dictionary.define(0x1015, 0, 2, 0).writable();
    }

    void raise(int errorCode, int errorRegister, byte[] detail) {
        code = errorCode;
        register = errorRegister;
        if (code != NO_ERROR) {
            history.add(0, code);
            history.subList(Math.min(HISTORY, history.size()), history.size()).clear();
        }
        if (waiting.size() < MAX_WAITING) {
            waiting.add(Arrays.copyOf(Bytes.join(Bytes.of(code, code >> 8, register), detail), CanFrame.MAX_LENGTH));
        }
    }

    void communicationError(int errorCode, boolean present) {
        if (present && code != errorCode) {
            raise(errorCode, COMMUNICATION_REGISTER, new byte[0]);
        } else if (!present && code == errorCode) {
            raise(NO_ERROR, 0, new byte[0]);
        }
    }

    void reset() {
        code = NO_ERROR;
        register = 0;
        history.clear();
        waiting.clear();
    }

    void tick(long elapsedNs, CanPort port) {
        inhibitLeftNs -= elapsedNs;
        while (!waiting.isEmpty() && inhibitLeftNs <= 0) {
            port.send(CanFrame.of(cobId.number(), waiting.remove()));
            inhibitLeftNs = inhibitTime.number() * 100_000L;
        }
    }
}
