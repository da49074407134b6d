package takt.runtime.driver;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.Threads;
import takt.runtime.image.Timeline;
import takt.runtime.plant.Bus;
import takt.runtime.plant.Device;
import takt.runtime.plant.Outcome;

/** The controller's end of a {@link BusPort}, and the owner of the bus's thread. */
public final class BusHandle implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BusHandle.class);
    private static final long RESTART_PAUSE_NS = TimeUnit.SECONDS.toNanos(1);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(5);

    private final Bus bus;
    private final BusPort port;
    private final List<DeviceHandle> devices = new ArrayList<>();
    private long closeDeadlineNs;

    private BusHandle(Bus bus, List<Device> served, Timeline timeline, boolean sync) {
        this.bus = bus;
        List<DevicePort> ports =
                served.stream().map(device -> new DevicePort(device, timeline)).toList();
        port = new BusPort(bus.name(), timeline.clock(), ports, sync);
        for (int i = 0; i < ports.size(); i++) {
            devices.add(new DeviceHandle(served.get(i), ports.get(i), port));
        }
    }

    /** The whole bus, as the plant file sets it up. */
    public static BusHandle forScan(Bus bus, Timeline timeline) {
        return new BusHandle(bus, bus.devices(), timeline, bus.syncDeadline() != null);
    }

    /** One device with no scan behind it, for commissioning. */
    public static BusHandle forDevice(Bus bus, Device device, Timeline timeline) {
        return new BusHandle(bus, List.of(device), timeline, false);
    }

    public Bus bus() {
        return bus;
    }

    public List<DeviceHandle> devices() {
        return devices;
    }

    /** The driver's end, for a caller that plays the driver itself and so does not {@link #start()}. */
    public BusPort port() {
        return port;
    }

    public void start() {
        Thread thread = Threads.create("takt-bus-" + bus.name(), this::work);
        port.thread = thread;
        thread.start();
    }

    /** Outside run, outputs that have a safe value take it, whatever was committed. For any thread. */
    public void setRunning(boolean running) {
        port.devices().forEach(device -> device.safeState = !running);
        port.running = running;
        port.wake();
    }

    /** Tells the driver that levels were committed. */
    public void wake() {
        port.wake();
    }

    /** Asks a sync bus for fresh inputs. For the scan thread. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
    public void requestCycle() {
        port.cycleWaiter = Thread.currentThread();
        port.cycleRequested++;
        port.wake();
    }

    /** Waits for the requested inputs; false if the deadline came first. For the scan thread. */
    public boolean awaitCycle(long deadlineNs) {
        while (port.cycleCompleted != port.cycleRequested) {
            long leftNs = deadlineNs - port.clock().monotonicNs();
            if (leftNs <= 0) {
                return false;
            }
            LockSupport.parkNanos(leftNs);
        }
        return true;
    }

    /** Asks the driver to send what is outstanding and end, so that several buses can do so at once. */
    public void beginClose() {
        if (!port.closing) {
            closeDeadlineNs = System.nanoTime() + CLOSE_TIMEOUT.toNanos();
            port.closing = true;
            port.wake();
        }
    }

    @Override
    public void close() {
        beginClose();
        Thread thread = port.thread;
        if (thread == null) {
            return;
        }
        try {
            TimeUnit.NANOSECONDS.timedJoin(thread, closeDeadlineNs - System.nanoTime());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        if (thread.isAlive()) {
            LOG.error("bus {} did not close in time; its outputs may not be in their safe state", bus.name());
        }
    }

    private void work() {
        String loggedFailure = "";
        while (true) {
            try {
                bus.plan().run(port);
                abandonRequests("the bus was closed");
                return;
            } catch (RuntimeException | Error e) {
                String failure = "the driver failed: " + e;
                if (!failure.equals(loggedFailure)) {
                    LOG.error("bus {} is restarted after an internal error", bus.name(), e);
                    loggedFailure = failure;
                }
                for (DevicePort device : port.devices()) {
                    device.setOffline(failure);
                    device.publish();
                }
                long resumeNs = System.nanoTime() + RESTART_PAUSE_NS;
                port.finishTaken(Outcome.UNCONFIRMED.because(failure));
                do {
                    port.await(resumeNs - System.nanoTime());
                    abandonRequests(failure);
                } while (!port.closing && resumeNs - System.nanoTime() > 0);
                if (port.closing) {
                    return;
                }
            }
        }
    }

    private void abandonRequests(String reason) {
        for (CommandRequest request = port.pollCommand(); request != null; request = port.pollCommand()) {
            request.finish(Outcome.FAILED.because(reason));
        }
        for (ListRequest request = port.pollList(); request != null; request = port.pollList()) {
            request.fail(reason);
        }
    }
}
