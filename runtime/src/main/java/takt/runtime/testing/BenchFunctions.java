package takt.runtime.testing;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.graalvm.polyglot.Value;
import org.graalvm.polyglot.proxy.ProxyArray;
import org.graalvm.polyglot.proxy.ProxyExecutable;
import org.graalvm.polyglot.proxy.ProxyObject;
import org.jspecify.annotations.Nullable;
import takt.runtime.driver.CommandRequest;
import takt.runtime.file.BadValueException;
import takt.runtime.plant.Command;
import takt.runtime.plant.Outcome;
import takt.runtime.plant.Tag;

/** A {@link Bench} as {@code chart.js} declares it. */
final class BenchFunctions {
    private final Bench bench;

    private BenchFunctions(Bench bench) {
        this.bench = bench;
    }

    static ProxyObject of(Bench bench, Guard guard) {
        BenchFunctions functions = new BenchFunctions(bench);
        Map<String, Object> members = new HashMap<>();
        members.put("periodMs", (double) bench.plant.scan().period().toMillis());
        members.put("moveTo", action(args -> bench.clock.moveTo(args[0].asLong())));
        members.put("scan", (ProxyExecutable) args -> guard.scan(bench));
        members.put("fault", (ProxyExecutable) args -> bench.fault());
        members.put("takeCommand", (ProxyExecutable) args -> functions.takeCommand());
        members.put("get", (ProxyExecutable) args -> toScript(bench.snapshot().present(functions.tag(args))));
        members.put("isBad", (ProxyExecutable)
                args -> bench.snapshot().quality(functions.tag(args)).word().equals("bad"));
        members.put("since", (ProxyExecutable) args -> LastEvents.time(bench.lastEvents.lastMs(args[0].asString())));
        members.put("set", action(args -> bench.set(functions.tag(args), fromScript(args[1]))));
        members.put("setBad", action(args -> bench.setBad(functions.tag(args))));
        members.put("readEvery", action(args -> bench.readEvery(args[0].asString(), args[1].asLong())));
        members.put("setClock", action(args -> bench.setWallClock(args[0].asString())));
        members.put("checkValue", action(args -> checkValue(functions.tag(args), args[1])));
        members.put("checkCommand", action(args -> bench.command(args[0].asString())));
        members.put("order", action(functions::order));
        return ProxyObject.fromMap(members);
    }

    static ProxyExecutable action(Consumer<Value[]> body) {
        return args -> {
            body.accept(args);
            return true;
        };
    }

    private Tag tag(Value[] args) {
        return bench.tag(args[0].asString());
    }

    private void order(Value[] args) {
        List<Object> arguments = new ArrayList<>();
        for (int i = 1; i < args.length; i++) {
            arguments.add(fromScript(args[i]));
        }
        bench.order(bench.command(args[0].asString()), arguments);
    }

    private @Nullable ProxyObject takeCommand() {
        CommandRequest request = bench.takeCommand();
        if (request == null) {
            return null;
        }
        Command.Call call = request.call();
        List<Object> arguments = new ArrayList<>();
        for (int i = 0; i < call.arguments().size(); i++) {
            arguments.add(toScript(call.command()
                    .spec()
                    .arguments()
                    .get(i)
                    .type()
                    .present(call.arguments().get(i))));
        }
        ProxyExecutable send = args -> {
            note(call, () -> "sent " + call);
            return request.claim();
        };
        ProxyExecutable finish = action(args -> {
            Outcome outcome = Outcome.valueOf(args[0].asString().toUpperCase(Locale.ROOT));
            Outcome.Result result = outcome.because(args[1].asString());
            request.finish(result);
            if (outcome != Outcome.DONE) {
                note(call, () -> call + " " + result);
            }
        });
        return ProxyObject.fromMap(Map.of(
                "path", call.command().path(),
                "text", call.toString(),
                "given", ProxyArray.fromList(arguments),
                "send", send,
                "finish", finish));
    }

    private void note(Command.Call call, Supplier<String> text) {
        bench.lastEvents.add(call.command().path(), bench.clock.elapsedMs(), text);
    }

    /** A misspelt enum value is a mistake in the test, and should not look like one in the logic. */
    private static void checkValue(Tag tag, Value expected) {
        try {
            tag.type().accept(fromScript(expected));
        } catch (BadValueException e) {
            throw new TestFailure(String.valueOf(e.about(tag.path()).getMessage()));
        }
    }

    private static Object toScript(Object value) {
        return value instanceof Long whole ? Double.valueOf(whole.doubleValue()) : value;
    }

    /** Anything but a boolean, a number or a string stays as it is, for the tag's type to refuse. */
    private static Object fromScript(Value value) {
        if (value.isBoolean()) {
            return value.asBoolean();
        }
        if (value.isNumber() && value.fitsInDouble()) {
            return value.asDouble();
        }
        return value.isString() ? value.asString() : value;
    }
}
