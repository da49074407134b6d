package takt.bench.soak;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import takt.bench.Hmi;

/** Gives commands and writes a setpoint, whatever state the plant is in. */
final class Operator {
    private static final String SETPOINT = "vars.setpoint";
    private static final Set<Long> NOT_SENT = Set.of(
            StatusCodes.Bad_RequestNotAllowed, StatusCodes.Bad_NoCommunication, StatusCodes.Bad_OperationAbandoned);

    private final Site site;
    private final Journal journal;

    Operator(Site site, Journal journal) {
        this.site = site;
        this.journal = journal;
    }

    /** Reads before it writes, so that no write covers up a loss. */
    void write(Writes writes) throws IOException, InterruptedException {
        site.visit("a write", takt -> {
            writes.judge(SETPOINT, Hmi.number(takt.hmi.value(SETPOINT)));
            long value = writes.next();
            if (takt.hmi.tryWrite(SETPOINT, (double) value).isGood()) {
                writes.acknowledge(value);
            }
        });
    }

    /** Gives one command that would change the device, by a method or through the program, and sees it to its end. */
    void order(Unit unit, Random random) throws IOException, InterruptedException {
        boolean byMethod = random.nextBoolean();
        site.visit("a command", takt -> {
            List<Orders.Verb> useful = unit.orders.useful();
            if (useful.isEmpty()) {
                return;
            }
            Orders.Order order = unit.orders.give(useful.get(0));
            journal.note("order: " + unit.name + " " + order.verb.name() + (byMethod ? ", by method" : ", by program"));
            try {
                if (byMethod) {
                    call(takt.hmi, unit, order);
                } else {
                    passToProgram(takt.hmi, unit, order);
                }
            } finally {
                Lanes.await(Duration.ofMinutes(1), () -> unit.orders.isSettled(order));
            }
        });
    }

    private static void passToProgram(Hmi hmi, Unit unit, Orders.Order order) throws UaException {
        try {
            hmi.tryWrite("vars.order." + unit.name, order.verb.name());
        } finally {
            unit.orders.taken(order, System.nanoTime());
        }
    }

    private void call(Hmi hmi, Unit unit, Orders.Order order) throws UaException {
        CompletableFuture<StatusCode> answer = unit.name.equals("ats")
                ? hmi.call(unit.name, "setMode", order.verb.name())
                : hmi.call(unit.name, order.verb.name());
        try {
            // The call returns only when the command has ended. A read behind it shows how long the way there took.
            hmi.value(SETPOINT);
        } finally {
            unit.orders.taken(order, System.nanoTime());
        }
        StatusCode status = answer.join();
        journal.note("answer: " + unit.name + " " + order.verb.name() + " " + status);
        Orders.Claim failure = NOT_SENT.contains(status.value()) ? Orders.Claim.NOT_SENT : Orders.Claim.UNKNOWN;
        unit.orders.ended(order, status.isGood() ? Orders.Claim.DONE : failure, System.nanoTime());
    }
}
