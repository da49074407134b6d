package takt.cli.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Names;
import takt.runtime.file.Text;
import takt.runtime.plant.Bus;
import takt.runtime.plant.Device;
import takt.runtime.plant.Value;

/** What an engineer can do to a simulated plant, as lines of text. */
public final class Actions {
    public static final String HELP = """
            fail-mains, restore-mains
            fail-generator, repair-generator
            trip DEVICE                   a motor relay or a breaker
            open DEVICE, close DEVICE     a breaker, by hand
            pull NAME, plug NAME          the cable of a device, or of a whole bus
            set DEVICE.NAME VALUE         what 'show DEVICE' lists, or an address: set tank.holding:0 0xFFFF
            show [DEVICE]
            help, quit\
            """;

    private static final List<String> VERBS = List.of(
            "fail-mains",
            "restore-mains",
            "fail-generator",
            "repair-generator",
            "trip",
            "open",
            "close",
            "pull",
            "plug",
            "set",
            "show",
            "help",
            "quit");

    /** One that has been checked. For any thread. */
    public interface Action {
        /** Returns what to tell the engineer. */
        List<String> run() throws BadValueException;
    }

    private interface Deed {
        void run() throws BadValueException;
    }

    private final Simulation simulation;
    private final Site site;
    private final Runnable quit;

    public Actions(Simulation simulation, Site site, Runnable quit) {
        this.simulation = simulation;
        this.site = site;
        this.quit = quit;
    }

    public Action parse(String line) throws BadValueException {
        List<String> words = List.of(line.strip().split("\\s+", 3));
        Action action = parse(words.get(0), words);
        return () -> {
            synchronized (simulation) {
                return action.run();
            }
        };
    }

    private Action parse(String verb, List<String> words) throws BadValueException {
        return switch (verb) {
            case "fail-mains", "restore-mains" ->
                confirmed(words, "", () -> site.setMainsPresent(verb.equals("restore-mains")));
            case "fail-generator", "repair-generator" -> {
                if (!site.hasGenerator()) {
                    throw BadValueException.wrongType(
                            "the plant has no transfer switch, and so no generator", "Use fail-mains.");
                }
                yield confirmed(words, "", () -> site.setGeneratorReady(verb.equals("repair-generator")));
            }
            case "trip", "open", "close" -> confirmed(words, "DEVICE", operate(verb, argument(words, "DEVICE")));
            case "pull", "plug" -> {
                List<String> devices = devicesAt(argument(words, "NAME"));
                yield confirmed(
                        words,
                        "NAME",
                        () -> devices.forEach(name -> simulation.setConnected(name, verb.equals("plug"))));
            }
            case "set" -> {
                requireForm(words, "DEVICE.NAME VALUE");
                yield confirmed(words, "DEVICE.NAME VALUE", set(words.get(1), words.get(2)));
            }
            case "show" -> words.size() == 1 ? this::showAll : show(argument(words, "DEVICE"));
            case "help" -> () -> HELP.lines().toList();
            case "quit" -> confirmed(words, "", quit::run);
            default ->
                throw BadValueException.wrongType(Text.quoted(verb) + " is not an action", Names.suggest(verb, VERBS));
        };
    }

    private static Action confirmed(List<String> words, String form, Deed deed) throws BadValueException {
        requireForm(words, form);
        return () -> {
            try {
                deed.run();
            } catch (IllegalArgumentException | IllegalStateException refusal) {
                // A model refuses by these, and they would end the prompt or the simulation's clock.
                throw BadValueException.wrongType(
                        String.join(" ", words) + ": " + refusal.getMessage(), "'show' lists what the devices do.");
            }
            return List.of("done: " + String.join(" ", words));
        };
    }

    private static String argument(List<String> words, String form) throws BadValueException {
        requireForm(words, form);
        return words.get(1);
    }

    private static void requireForm(List<String> words, String form) throws BadValueException {
        String usage = (words.get(0) + " " + form).strip();
        if (words.size() != usage.split(" ", -1).length) {
            throw BadValueException.wrongType(
                    Text.quoted(String.join(" ", words)) + " has the wrong number of words", "Write: " + usage);
        }
    }

    private SimulatedDevice device(String name) throws BadValueException {
        if (!simulation.names().contains(name)) {
            throw BadValueException.wrongType(
                    "the plant has no device " + Text.quoted(name), Names.suggest(name, simulation.names()));
        }
        return simulation.device(name);
    }

    private Deed operate(String verb, String name) throws BadValueException {
        Runnable action = device(name).actions().get(verb);
        if (action == null) {
            throw BadValueException.wrongType(
                    name + " has nothing to " + verb, "'show " + name + "' lists what can be set.");
        }
        return action::run;
    }

    private List<String> devicesAt(String name) throws BadValueException {
        if (simulation.names().contains(name)) {
            return List.of(name);
        }
        List<Bus> buses = simulation.plant().buses();
        return buses.stream()
                .filter(bus -> bus.name().equals(name))
                .map(bus -> bus.devices().stream().map(Device::name).toList())
                .findFirst()
                .orElseThrow(() -> BadValueException.wrongType(
                        "the plant has no device or bus " + Text.quoted(name),
                        Names.suggest(
                                name,
                                Stream.concat(
                                                simulation.names().stream(),
                                                buses.stream().map(Bus::name))
                                        .toList())));
    }

    private Deed set(String path, String text) throws BadValueException {
        String[] parts = path.split("\\.", 2);
        SimulatedDevice device = device(parts[0]);
        String name = parts.length == 2 ? parts[1] : "";
        SimulatedDevice.Setting setting = device.setting(name)
                .orElseThrow(() -> BadValueException.wrongType(
                        Text.quoted(path) + " cannot be set",
                        Names.suggest(name, new TreeSet<>(device.settings().keySet()))));
        try {
            Value value = setting.type().parse(text);
            return () -> setting.setter().set(value);
        } catch (BadValueException e) {
            throw e.about(path);
        }
    }

    private List<String> showAll() {
        List<String> lines = new ArrayList<>();
        for (Device device : simulation.plant().devices()) {
            SimulatedDevice simulated = simulation.device(device.name());
            List<String> parts = new ArrayList<>();
            new TreeMap<>(simulated.state()).forEach((what, state) -> parts.add(what + " " + state));
            lines.add(device.name() + ": " + String.join(", ", parts));
        }
        return lines;
    }

    private Action show(String name) throws BadValueException {
        SimulatedDevice device = device(name);
        return () -> {
            Map<String, String> shown = new TreeMap<>(device.state());
            device.settings()
                    .forEach((what, setting) -> shown.merge(
                            what, "can be set to " + setting.type().describe(), (state, how) -> state + "; " + how));
            return shown.entrySet().stream()
                    .map(entry -> name + "." + entry.getKey() + ": " + entry.getValue())
                    .toList();
        };
    }
}
