package takt.runtime.script;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Value;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import takt.runtime.file.Location;
import takt.runtime.file.Problem;
import takt.runtime.plant.Command;
import takt.runtime.plant.Program;

/** A plant's programs, loaded and bound to a process image. One thread at a time runs them; any thread may close them. */
public final class ScriptHost implements AutoCloseable {
    // Places in the control block, as in shared.js.
    static final int NOW_MS = 0;
    static final int WALL_MS = 1;
    static final int RUN_MS = 2;
    static final int PROGRAM = 3;
    static final int OBSERVED = 4;
    static final int CONTROL_SIZE = 5;

    private static final Object[] NO_ARGUMENTS = {};

    private final Context context;
    private final Value api;
    private final Value runScan;
    private final DoubleBuffer control;
    private final List<Program> programs;
    private final ModuleFiles files;
    private final Origin origin;
    private final boolean compiled;
    private final boolean retainsState;

    /** What the programs tell the controller, on the thread that runs them. */
    public interface Listener {
        Listener SILENT = new Listener() {};

        default void log(Level level, String program, String text) {}

        default boolean takesText(Command command, int argument, String text) {
            return command.takes(argument, text);
        }

        /** Called only while the host is {@link ScriptHost#observe observed}. */
        default void afterProgram(int index) {}
    }

    /**
     * What it takes to load the same programs again.
     *
     * @param wallMs what {@code Date} gave while the modules loaded
     * @param warnings what was odd about the files but did not keep them from loading
     */
    public record Origin(Sources sources, long wallMs, List<Problem> warnings) {}

    /** State that could not be saved or restored. */
    public static final class StateException extends Exception {
        private static final long serialVersionUID = 1L;

        public StateException(String message) {
            super(message, null, false, false);
        }

        StateException(RuntimeException cause) {
            super(String.valueOf(cause.getMessage()).replaceFirst("^\\w+Error: ", ""), cause, false, false);
        }
    }

    ScriptHost(
            Context context,
            Value api,
            DoubleBuffer control,
            List<Program> programs,
            ModuleFiles files,
            Origin origin) {
        this.context = context;
        this.api = api;
        runScan = api.invokeMember("finishLoading");
        retainsState = api.invokeMember("retainsState").asBoolean();
        this.control = control;
        this.programs = programs;
        this.files = files;
        this.origin = origin;
        compiled = Sandbox.compiles(context);
    }

    static ByteBuffer newControlBlock() {
        return ByteBuffer.allocateDirect(CONTROL_SIZE * Double.BYTES).order(ByteOrder.nativeOrder());
    }

    public boolean isCompiled() {
        return compiled;
    }

    public Origin origin() {
        return origin;
    }

    public boolean retainsState() {
        return retainsState;
    }

    public void observe(boolean afterEachProgram) {
        control.put(OBSERVED, afterEachProgram ? 1 : 0);
    }

    /** The programs' state as JSON: all of it, or what they asked to have retained. */
    public String save(boolean retainedOnly) throws StateException {
        return call("saveState", Value::asString, retainedOnly);
    }

    /**
     * For programs that have not run yet. Restoring what they saved themselves undoes it.
     * Returns what did not carry over, in words. After an exception, close the host.
     */
    public List<String> restore(String json, boolean retainedOnly) throws StateException {
        return call("restoreState", ScriptHost::texts, json, retainedOnly);
    }

    /** One program's state for people to read: name, value, name, value and so on. */
    public List<String> describe(int program) throws StateException {
        return call("describeState", ScriptHost::texts, program);
    }

    void makeAllDue() throws StateException {
        call("makeAllDue", Value::isNull);
    }

    /**
     * Runs the programs that are due, in order. After a fault, the image may be half written and this host must be closed.
     *
     * @param nowMs the scan's time on the timeline
     * @param wallMs the same moment by the wall clock
     * @param runMs time spent in run, which is what timers count
     * @return null if all went well
     */
    public @Nullable ScriptFault scan(long nowMs, long wallMs, long runMs) {
        if (programs.isEmpty()) {
            return null;
        }
        control.put(NOW_MS, (double) nowMs).put(WALL_MS, (double) wallMs).put(RUN_MS, (double) runMs);
        try {
            runScan.executeVoid(NO_ARGUMENTS);
            return null;
        } catch (PolyglotException e) {
            return ScriptFault.of(e, current(), files);
        } catch (IllegalStateException | OutOfMemoryError | StackOverflowError e) {
            // Closed from outside just before the call, or out of memory while the error was being described.
            return new ScriptFault(
                    current().name(), new Location(current().script().toString(), 0), e.toString());
        }
    }

    /** Also ends a scan that is under way, in a manner that the script cannot catch, and waits until it has ended. */
    @Override
    public void close() {
        context.close(true);
    }

    private <T> T call(String function, Function<Value, T> convert, Object... arguments) throws StateException {
        try {
            return convert.apply(api.invokeMember(function, arguments));
        } catch (PolyglotException | IllegalStateException e) {
            throw new StateException(e);
        }
    }

    private static List<String> texts(Value array) {
        return LongStream.range(0, array.getArraySize())
                .mapToObj(index -> array.getArrayElement(index).asString())
                .toList();
    }

    private Program current() {
        return programs.get((int) control.get(PROGRAM));
    }
}
