package takt.drivers.link;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;

/** A serial port through jSerialComm. It is polled, because the library's own timeouts come in steps of 100 ms. */
final class SerialLink implements Link {
    private static final long POLL_NS = 500_000;
    /** Half of what Linux keeps for a port, which leaves room for any frame. */
    private static final int MAX_WAITING_BYTES = 2048;

    private static final long ROOM_WAIT_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int EAGAIN = 11;
    private static final int EACCES = 13;
    private static final int EBUSY = 16;

    private final SerialPort port;
    private boolean closed;

    private SerialLink(SerialPort port) {
        this.port = port;
        SerialLibrary.portOpened();
    }

    static SerialLink open(SerialEndpoint endpoint) throws IOException {
        String device;
        try {
            // Given a path that does not exist, the library would try its last name under /dev.
            device = endpoint.device();
        } catch (IOException e) {
            throw new IOException(
                    "the serial port " + endpoint + " does not exist. Plug in the adapter, or correct 'port'", e);
        }
        SerialLibrary.load();
        SerialPort port;
        try {
            port = SerialPort.getCommPort(device);
        } catch (SerialPortInvalidPortException e) {
            throw new IOException("the serial port " + endpoint + " is gone. Plug in the adapter", e);
        }
        configure(port, endpoint, device.startsWith("/dev/pts/"));
        if (!port.openPort(0)) {
            throw new IOException("cannot open " + endpoint + ": " + explain(port.getLastErrorCode()));
        }
        return new SerialLink(port);
    }

    private static void configure(SerialPort port, SerialEndpoint line, boolean pseudoTerminal) {
        int parity =
                switch (line.parity()) {
                    case NONE -> SerialPort.NO_PARITY;
                    case EVEN -> SerialPort.EVEN_PARITY;
                    case ODD -> SerialPort.ODD_PARITY;
                };
        // A pseudo-terminal has no parity or character size, and may refuse to be given them.
        port.setComPortParameters(
                line.baud(),
                pseudoTerminal ? 8 : line.dataBits(),
                line.stopBits() == 2 ? SerialPort.TWO_STOP_BITS : SerialPort.ONE_STOP_BIT,
                pseudoTerminal ? SerialPort.NO_PARITY : parity);
        port.setComPortTimeouts(SerialPort.TIMEOUT_NONBLOCKING, 0, 0);
        // Otherwise the library switches off the RS-485 mode that the system has set for a built-in port.
        port.disableRs485ModeControl();
    }

    static String explain(int errorCode) {
        return switch (SerialEndpoint.WINDOWS ? 0 : errorCode) {
            case EACCES -> "permission denied. Add this user to the port's group, usually dialout, and log in again";
            case EAGAIN, EBUSY -> "another program is using it. Stop that program";
            default ->
                "system error " + errorCode
                        + ". Check that it is a serial port, that it is free, and that it takes these settings";
        };
    }

    @Override
    public int read(byte[] buffer, int offset, int length, long timeoutNs) throws IOException {
        long deadlineNs = System.nanoTime() + timeoutNs;
        while (true) {
            // An unplugged port still says that it is open, but it fails this question.
            int available = port.bytesAvailable();
            int count = available > 0 ? port.readBytes(buffer, Math.min(available, length), offset) : available;
            if (count < 0) {
                throw unplugged();
            }
            long leftNs = deadlineNs - System.nanoTime();
            if (count > 0 || leftNs <= 0) {
                return count;
            }
            LockSupport.parkNanos(Math.min(leftNs, POLL_NS));
        }
    }

    @Override
    public void write(byte[] bytes) throws IOException {
        awaitRoom(port::bytesAwaitingWrite);
        if (port.writeBytes(bytes, bytes.length) != bytes.length) {
            throw unplugged();
        }
    }

    /** On a full port the library spins, even when told not to block, and sends the bytes whenever the adapter recovers. */
    static void awaitRoom(IntSupplier waitingBytes) throws IOException {
        long deadlineNs = System.nanoTime() + ROOM_WAIT_NS;
        for (boolean late = false; waitingBytes.getAsInt() > MAX_WAITING_BYTES; ) {
            if (late) {
                throw new IOException("the adapter takes no more data. Check the bus's cable, or replug the adapter");
            }
            LockSupport.parkNanos(POLL_NS);
            late = System.nanoTime() - deadlineNs >= 0;
        }
    }

    @Override
    public void dropWaiting() {
        port.flushIOBuffers();
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            port.closePort();
            SerialLibrary.portClosed();
        }
    }

    private static IOException unplugged() {
        return new IOException("the port no longer works. Check that the adapter is plugged in");
    }
}
