package takt.cli;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.Threads;
import takt.runtime.image.Snapshot;
import takt.runtime.image.SnapshotReader;
import takt.runtime.plant.SystemTag;
import takt.runtime.plant.Tag;
import takt.runtime.scan.OperatorAccess;

/** Tells systemd, if that started Takt, that it is ready, and feeds its watchdog for as long as scans complete. */
final class ServiceManager implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceManager.class);
    private static final long LONGEST_INTERVAL_US = 1_000_000;

    private final Linux linux;
    private final int socket;
    private final byte[] address;
    private final Tag state;
    private final SnapshotReader reader;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(Threads.named("takt-service-manager"));
    private final Future<?> feeding;
    private long lastScan;
    private boolean complained;

    private ServiceManager(Linux linux, String path, long watchdogUs, OperatorAccess access) {
        this.linux = linux;
        socket = linux.socket(Linux.AF_UNIX, Linux.SOCK_DGRAM, 0);
        // An @ stands for the zero that starts an abstract name.
        byte[] name = path.replaceFirst("^@", "\0").getBytes(StandardCharsets.UTF_8);
        address = ByteBuffer.allocate(Short.BYTES + name.length)
                .order(ByteOrder.nativeOrder())
                .putShort(Linux.AF_UNIX)
                .put(name)
                .array();
        state = access.plant().tag(SystemTag.STATE);
        reader = access.newReader();
        long intervalUs =
                watchdogUs > 0 ? Math.min(LONGEST_INTERVAL_US, Math.max(1000, watchdogUs / 4)) : LONGEST_INTERVAL_US;
        feeding = timer.scheduleWithFixedDelay(this::feed, 0, intervalUs, TimeUnit.MICROSECONDS);
    }

    /** Null if no service manager is listening. */
    static @Nullable ServiceManager connect(Map<String, String> environment, OperatorAccess access) {
        String path = environment.getOrDefault("NOTIFY_SOCKET", "");
        if (path.isEmpty()) {
            return null;
        }
        String watchdogUs = environment.getOrDefault("WATCHDOG_USEC", "");
        try {
            return new ServiceManager(
                    Linux.load(), path, watchdogUs.matches("\\d{1,18}") ? Long.parseLong(watchdogUs) : 0, access);
        } catch (IOException | LastErrorException e) {
            LOG.error("the service manager cannot be told that Takt is ready: {}", e.getMessage());
            return null;
        }
    }

    @Override
    public synchronized void close() {
        feeding.cancel(false);
        timer.shutdown();
        send("STOPPING=1");
        linux.close(socket);
    }

    private synchronized void feed() {
        Snapshot newest = reader.latest();
        if (newest.scan() > lastScan && !timer.isShutdown()) {
            send((lastScan == 0 ? "READY=1\n" : "") + "WATCHDOG=1\nSTATUS=in " + newest.present(state));
            lastScan = newest.scan();
        }
    }

    private void send(String lines) {
        byte[] data = (lines + "\n").getBytes(StandardCharsets.UTF_8);
        try {
            linux.sendto(socket, data, new NativeLong(data.length), Linux.MSG_DONTWAIT, address, address.length);
        } catch (LastErrorException e) {
            if (!complained) {
                complained = true;
                LOG.warn("the service manager does not take notifications: {}", e.getMessage());
            }
        }
    }
}
