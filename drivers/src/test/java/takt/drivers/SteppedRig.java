package takt.drivers;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import takt.runtime.driver.BusHandle;
import takt.runtime.driver.CommandRequest;
import takt.runtime.driver.DeviceHandle;
import takt.runtime.file.BadValueException;
import takt.runtime.image.Quality;
import takt.runtime.plant.Outcome;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Tag;
import takt.runtime.plant.TagSpec;

/** A test in the scan's place, on one bus whose clock it steps. */
public abstract class SteppedRig {
    public Plant plant;
    public BusHandle bus;

    private final Map<String, Double> levels = new HashMap<>();

    protected abstract long nowNs();

    /** Steps the clock until this holds, and fails if it never does. */
    public abstract void until(BooleanSupplier condition, String what);

    public void pass(int ms) {
        long endNs = nowNs() + TimeUnit.MILLISECONDS.toNanos(ms);
        until(() -> nowNs() >= endNs, "time passes");
    }

    /** The newest value of a tag if it is good, or else its quality. */
    public Object read(String path) {
        DeviceHandle device = device(path);
        device.latch();
        Tag tag = plant.tag(path).orElseThrow();
        int index = tag.slot() - device.device().firstSlot();
        Quality quality = Quality.of(device.sample().qualities[index]);
        return quality.isGood() ? tag.type().present(device.sample().value(index)) : quality;
    }

    public String lastError(String device) {
        return (String) read(device(device).device().name() + ".comm.lastError");
    }

    public String expectError(String device, String words) {
        until(() -> lastError(device).contains(words), "the error says '" + words + "'");
        return lastError(device);
    }

    public void drive(String path, double level) {
        levels.put(path, level);
        DeviceHandle device = device(path);
        device.commitLevels(device.device().tags().stream()
                .filter(tag -> tag.access() == TagSpec.Access.OUTPUT)
                .mapToDouble(tag -> levels.getOrDefault(tag.path(), Double.NaN))
                .toArray());
        bus.wake();
    }

    public CommandRequest send(String path, String... arguments) {
        try {
            return device(path).send(plant.command(path).orElseThrow().parse(Arrays.asList(arguments)), nowNs());
        } catch (BadValueException e) {
            throw new AssertionError(e);
        }
    }

    public Outcome.Result outcome(CommandRequest request) {
        until(() -> request.result() != null, request.call() + " ends");
        return request.result();
    }

    public DeviceHandle device(String path) {
        String name = path.split("\\.")[0];
        return bus.devices().stream()
                .filter(handle -> handle.device().name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
