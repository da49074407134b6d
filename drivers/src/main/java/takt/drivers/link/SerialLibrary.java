package takt.drivers.link;

import com.fazecast.jSerialComm.SerialPort;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** Loads jSerialComm's native code, and keeps it loaded while the process ends. Safe for any thread. */
final class SerialLibrary {
    private static final long EXIT_GRACE_NS = TimeUnit.SECONDS.toNanos(8);
    private static final long EXIT_POLL_NS = TimeUnit.MILLISECONDS.toNanos(5);
    private static final AtomicInteger OPEN_PORTS = new AtomicInteger();

    private static boolean loaded;

    private SerialLibrary() {}

    static synchronized void load() throws IOException {
        if (loaded) {
            return;
        }
        try {
            // The library closes all ports at exit, which would cut off the safe state. It runs this hook first.
            SerialPort.addShutdownHook(new Thread(SerialLibrary::awaitPortsClosed, "takt-serial-exit"));
            // Where it can unpack nothing, the library starts without complaint and fails at its first native call.
            SerialPort.getCommPorts();
            loaded = true;
        } catch (LinkageError e) {
            throw new IOException(
                    "the serial library cannot load its native code from "
                            + System.getProperty("java.io.tmpdir")
                            + ", which may be read-only or mounted noexec. Restart with"
                            + " TAKT_JAVA_OPTS=-Djava.io.tmpdir=DIR, naming a folder that allows programs",
                    e);
        }
    }

    static void portOpened() {
        OPEN_PORTS.incrementAndGet();
    }

    static void portClosed() {
        OPEN_PORTS.decrementAndGet();
    }

    private static void awaitPortsClosed() {
        long deadlineNs = System.nanoTime() + EXIT_GRACE_NS;
        while (OPEN_PORTS.get() > 0 && deadlineNs - System.nanoTime() > 0) {
            LockSupport.parkNanos(EXIT_POLL_NS);
        }
    }
}
