package takt.runtime.testing;

import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import takt.runtime.driver.BusHandle;
import takt.runtime.driver.BusPort;
import takt.runtime.driver.CommandRequest;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Names;
import takt.runtime.file.Problem;
import takt.runtime.file.Text;
import takt.runtime.image.Snapshot;
import takt.runtime.image.SnapshotReader;
import takt.runtime.plant.Actor;
import takt.runtime.plant.Command;
import takt.runtime.plant.Device;
import takt.runtime.plant.DeviceTag;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Role;
import takt.runtime.plant.SystemCommand;
import takt.runtime.plant.SystemTag;
import takt.runtime.plant.Tag;
import takt.runtime.plant.TagSpec;
import takt.runtime.plant.Value;
import takt.runtime.scan.Controller;
import takt.runtime.scan.OperatorAccess.RefusedException;
import takt.runtime.script.ScriptException;

/** The real controller of one test, with the test as its clock, its devices and its operator. */
@SuppressWarnings("FutureReturnValueIgnored") // A test sees the effect in the next scan.
final class Bench implements AutoCloseable {
    /** A Monday. */
    private static final LocalDateTime START = LocalDateTime.of(2026, 1, 5, 0, 0);

    private static final Actor TESTER = Actor.anonymous(Role.ENGINEER, "test");

    final Plant plant;
    final TestClock clock;
    final LastEvents lastEvents = new LastEvents();

    private final Controller controller;
    private final SnapshotReader reader;
    private final List<BusPort> ports = new ArrayList<>();
    private final Map<String, PlayedDevice> devices = new HashMap<>();
    private final List<Tag> watched = new ArrayList<>();
    private final Queue<CommandRequest> commands = new ArrayDeque<>();

    Bench(Plant plant) throws ScriptException {
        this.plant = plant;
        clock = new TestClock(START.atZone(plant.scan().timeZone()).toInstant().toEpochMilli());
        controller = Controller.create(plant, clock);
        reader = controller.access().newReader();
        for (BusHandle bus : controller.buses()) {
            ports.add(bus.port());
            for (int i = 0; i < bus.devices().size(); i++) {
                Device device = bus.devices().get(i).device();
                devices.put(
                        device.name(),
                        new PlayedDevice(device, bus.port().devices().get(i)));
            }
        }
        watched.add(plant.tag(SystemTag.STATE));
        plant.tags().stream()
                .filter(tag -> tag.access() != TagSpec.Access.INPUT)
                .forEach(watched::add);
        plant.tags().stream()
                .filter(tag -> owner(tag).equals(Plant.ALARMS) && tag.path().endsWith(".active"))
                .forEach(watched::add);
    }

    /** Runs one scan at the clock's time. True if it sent a command or the controller is in fault. */
    boolean scan() {
        for (PlayedDevice device : devices.values()) {
            device.deliver(clock.monotonicNs());
        }
        // The inputs are there already, and a scan that waited for a sync bus would wait for a clock that stands still.
        ports.forEach(port -> port.completeCycle(port.requestedCycle() + 1));
        controller.step();
        Snapshot now = reader.latest();
        for (Tag tag : watched) {
            if (now.differs(tag.slot(), reader.previous())) {
                Value value = now.value(tag);
                if (!value.equals(reader.previous().value(tag))) {
                    note(tag, "", value);
                }
            }
        }
        for (BusPort port : ports) {
            for (CommandRequest request = port.pollCommand(); request != null; request = port.pollCommand()) {
                commands.add(request);
            }
        }
        return !commands.isEmpty() || !fault().isEmpty();
    }

    @Nullable
    CommandRequest takeCommand() {
        return commands.poll();
    }

    String fault() {
        return reader.current().value(plant.tag(SystemTag.FAULT)).text();
    }

    List<Problem> warnings() {
        return controller.sharedOutputs();
    }

    Snapshot snapshot() {
        return reader.current();
    }

    /** An input or an output's read-back as its device delivers it, or a variable as an operator writes it. */
    void set(Tag tag, Object given) {
        try {
            Value value = tag.type().accept(given);
            if (owner(tag).equals(Plant.VARIABLES)) {
                controller.access().write(TESTER, tag, given);
            } else if (tag.spec().equals(DeviceTag.ONLINE.spec())) {
                played(tag).setOnline(value.number() != 0);
            } else {
                delivering(tag).set(tag, value);
            }
            note(tag, "set ", value);
        } catch (BadValueException e) {
            throw new TestFailure(String.valueOf(e.about(tag.path()).getMessage()));
        } catch (RefusedException e) {
            throw new TestFailure(e.getMessage() + ". A test writes variables as an operator does.");
        }
    }

    void setBad(Tag tag) {
        delivering(tag).setBad(tag);
        lastEvents.add(tag.path(), clock.elapsedMs(), () -> "set " + tag.path() + " = BAD");
    }

    void readEvery(String name, long ms) {
        PlayedDevice device = devices.get(name);
        if (device == null) {
            throw unknown(name, "device", devices.keySet());
        }
        device.readEvery(ms);
    }

    /** @param time in ISO 8601; in the plant's time zone unless it has an offset */
    void setWallClock(String time) {
        try {
            ZonedDateTime moment = time.matches(".*T.*[-+Z].*")
                    ? ZonedDateTime.parse(time)
                    : LocalDateTime.parse(time).atZone(plant.scan().timeZone());
            clock.setWallMs(moment.toInstant().toEpochMilli());
            lastEvents.add("clock", clock.elapsedMs(), () -> "set the clock to " + time);
        } catch (DateTimeParseException e) {
            throw new TestFailure(Text.quoted(time) + " is not a date and time. Write it as '2026-03-29T01:59:00'.");
        }
    }

    /** Gives a command as an engineer. */
    void order(Command command, List<Object> arguments) {
        if (Set.of(plant.command(SystemCommand.RESET), plant.command(SystemCommand.RELOAD))
                .contains(command)) {
            throw new TestFailure("A test cannot give " + command.path()
                    + ": it loads scripts in the background, which takes no definite number of scans.");
        }
        try {
            Command.Call call = command.call(arguments);
            controller.access().command(TESTER, call);
            lastEvents.add(command.path(), clock.elapsedMs(), () -> "the operator gives " + call);
        } catch (BadValueException | RefusedException e) {
            throw new TestFailure(String.valueOf(e.getMessage()));
        }
    }

    Tag tag(String path) {
        return plant.tag(path)
                .orElseThrow(() -> unknown(
                        path, "tag", plant.tags().stream().map(Tag::path).toList()));
    }

    Command command(String path) {
        return plant.command(path)
                .orElseThrow(() -> unknown(
                        path,
                        "command",
                        plant.commands().stream().map(Command::path).toList()));
    }

    /** The watchdog's look at the memory and, if the scan is stuck, at a clock that has run out. For any thread. */
    void supervise(boolean stuck) {
        if (stuck) {
            clock.skip(plant.scan().firstWatchdog().plusMillis(1));
        }
        controller.supervise();
    }

    @Override
    public void close() {
        controller.close();
    }

    static TestFailure unknown(String name, String what, Collection<String> known) {
        return new TestFailure(
                "The plant has no " + what + " " + Text.quoted(name) + ". " + Names.suggest(name, known));
    }

    private void note(Tag tag, String verb, Value value) {
        lastEvents.add(
                tag.path(),
                clock.elapsedMs(),
                () -> verb + tag.path() + " = " + tag.type().format(value));
    }

    private PlayedDevice played(Tag tag) {
        PlayedDevice device = devices.get(owner(tag));
        if (device == null) {
            throw notDelivered(tag);
        }
        return device;
    }

    private PlayedDevice delivering(Tag tag) {
        if (!played(tag).delivers(tag)) {
            throw notDelivered(tag);
        }
        return played(tag);
    }

    private static TestFailure notDelivered(Tag tag) {
        return new TestFailure(tag.path() + " is kept by the controller. A test cannot set it or make it bad.");
    }

    private static String owner(Tag tag) {
        return tag.path().substring(0, tag.path().indexOf('.'));
    }
}
