package takt.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import takt.runtime.Clock;
import takt.runtime.Threads;
import takt.runtime.driver.DevicePort;
import takt.runtime.file.Folders;
import takt.runtime.plant.Plant;
import takt.runtime.scan.Controller;
import takt.runtime.script.ScriptException;
import takt.runtime.storage.DataFolder;

/** The {@link BenchPlant}, scanned by hand at its worst: every device has a new sample, and every output changes. */
final class SteppedPlant implements AutoCloseable {
    private final Path folder = Files.createTempDirectory("takt-bench");
    private final DataFolder data = DataFolder.open(folder.resolve("data"));
    private final Controller controller;
    private final List<DevicePort> devices;
    /** As in a controller, the samples come from another core's cache, and the outputs go there. */
    private final Thread bus = Threads.create("bench-bus", this::serve);

    private volatile boolean polling;
    private volatile boolean closed;
    private boolean high;

    SteppedPlant(boolean looped, boolean recording) throws IOException, ScriptException {
        Plant plant = BenchPlant.load(folder, looped, recording ? "" : "storage: { recordingSize: off }\n");
        controller = Controller.create(plant, Clock.SYSTEM, data);
        devices = controller.buses().get(0).port().devices();
        bus.start();
    }

    /** The work of the bus's and the recorder's threads, which is not timed. A recorder that fell behind would cost nothing. */
    void prepare() {
        controller.awaitRecorder();
        polling = true;
        LockSupport.unpark(bus);
        while (polling) {
            Thread.onSpinWait();
        }
    }

    void scan() {
        controller.step();
    }

    /** A scan that has faulted is fast too, so this checks the result. */
    @Override
    public void close() throws IOException {
        closed = true;
        LockSupport.unpark(bus);
        for (DevicePort device : devices) {
            device.refreshOutputs();
            if (device.output(BenchPlant.INPUTS) != (high ? 1 : 0)
                    || !controller.buses().get(0).port().isRunning()) {
                throw new IllegalStateException("the rules did not run");
            }
        }
        controller.close();
        data.close();
        Folders.delete(folder);
    }

    private void serve() {
        while (!closed) {
            if (polling) {
                poll();
                polling = false;
            }
            LockSupport.park();
        }
    }

    private void poll() {
        high = !high;
        long nowNs = System.nanoTime();
        for (int i = 0; i < devices.size(); i++) {
            DevicePort device = devices.get(i);
            device.refreshOutputs();
            for (int input = 0; input < BenchPlant.INPUTS; input++) {
                device.set(input, high ? 60.5 : 40.5, nowNs);
            }
            device.setOnline();
            device.publish();
        }
    }
}
