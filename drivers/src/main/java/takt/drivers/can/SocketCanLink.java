package takt.drivers.can;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Collections;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tel.schich.javacan.CanChannels;
import tel.schich.javacan.CanId;
import tel.schich.javacan.CanSocketOptions;
import tel.schich.javacan.JavaCAN;
import tel.schich.javacan.NetworkDevice;
import tel.schich.javacan.RawCanChannel;
import tel.schich.javacan.platform.Platform;
import tel.schich.javacan.platform.linux.LinuxNativeOperationException;

/** A Linux CAN interface through JavaCAN. Frames are the kernel's {@code struct can_frame}. */
final class SocketCanLink implements CanLink {
    private static final Logger LOG = LoggerFactory.getLogger(SocketCanLink.class);
    private static final String NATIVE_PATH = "javacan.native.javacan-core.path";
    private static final String OTHER_LINKS = "or use an slcan: or socketcand: port";
    private static final int LENGTH_AT = 4;
    private static final int DATA_AT = 8;

    private static final int EINTR = 4;
    private static final int ENODEV = 19;
    private static final int EPROTONOSUPPORT = 93;
    private static final int EAFNOSUPPORT = 97;
    private static final int ENETDOWN = 100;
    private static final int ENOBUFS = 105;

    private static final int LOST_ARBITRATION = 0x02;
    private static final int CONTROLLER_PROBLEM = 0x04;
    private static final int NO_ACKNOWLEDGE = 0x20;
    private static final int BUS_OFF = 0x40;

    private static boolean loaded;

    private final RawCanChannel channel;
    private final String device;
    private final ByteBuffer received = JavaCAN.allocateOrdered(RawCanChannel.MTU);
    private final ByteBuffer sent = JavaCAN.allocateOrdered(RawCanChannel.MTU);

    private SocketCanLink(RawCanChannel channel, String device) {
        this.channel = channel;
        this.device = device;
    }

    static SocketCanLink open(String device) throws IOException {
        loadNativeCode();
        RawCanChannel channel = null;
        try {
            channel = CanChannels.newRawChannel();
            channel.setOption(CanSocketOptions.SO_RCVTIMEO, Duration.ofNanos(TextStream.READ_WAIT_NS));
            channel.setOption(CanSocketOptions.SO_SNDTIMEO, Duration.ofMillis(10));
            channel.setOption(CanSocketOptions.ERR_FILTER, CanId.ERR_MASK & ~LOST_ARBITRATION);
            channel.bind(NetworkDevice.lookup(device));
            return new SocketCanLink(channel, device);
        } catch (IOException e) {
            if (channel != null) {
                channel.close();
            }
            throw explained(e, device);
        }
    }

    /** Each processor's jar holds its library under the same name, so the right one is picked by the jar's name. */
    private static synchronized void loadNativeCode() throws IOException {
        if (loaded) {
            return;
        }
        String jar = "-" + Platform.detectCpuArch() + ".jar!";
        URL library =
                Collections.list(SocketCanLink.class.getClassLoader().getResources("native/libjavacan-core.so"))
                        .stream()
                        .filter(url -> Platform.isLinux() && url.toString().contains(jar))
                        .findFirst()
                        .orElseThrow(() -> new IOException(
                                "SocketCAN needs Linux on x86-64 or ARM. Use such a computer, " + OTHER_LINKS));
        Path file = Files.createTempFile("takt-javacan", ".so");
        try (InputStream code = library.openStream()) {
            Files.copy(code, file, StandardCopyOption.REPLACE_EXISTING);
            System.setProperty(NATIVE_PATH, file.toString());
            JavaCAN.initialize();
            loaded = true;
        } catch (LinkageError e) {
            throw new IOException(
                    "the SocketCAN library cannot load its native code from " + file.getParent()
                            + ", which may be mounted noexec. Restart with TAKT_JAVA_OPTS=-Djava.io.tmpdir=DIR,"
                            + " naming a folder that allows programs",
                    e);
        } finally {
            Files.deleteIfExists(file);
        }
    }

    private static IOException explained(IOException e, String device) {
        String message =
                switch (e instanceof LinuxNativeOperationException system ? system.getErrorNumber() : 0) {
                    case EAFNOSUPPORT, EPROTONOSUPPORT ->
                        "this kernel has no SocketCAN. Load it with 'modprobe can_raw', " + OTHER_LINKS;
                    case ENODEV -> "there is no SocketCAN interface " + device + ". See 'ip link', and correct 'port'";
                    case ENETDOWN ->
                        "the SocketCAN interface is down. Run 'ip link set " + device + " up type can bitrate RATE'";
                    case ENOBUFS, LinuxNativeOperationException.EAGAIN ->
                        "frames do not leave " + device + ". Check the bit rate, the wiring and its txqueuelen";
                    default -> "SocketCAN failed on " + device + ": " + e.getMessage();
                };
        return new IOException(message, e);
    }

    @Override
    public void read(Listener listener) throws IOException {
        try {
            channel.readUnsafe(received.clear());
        } catch (LinuxNativeOperationException e) {
            if (e.mayTryAgain() || e.getErrorNumber() == EINTR) {
                return;
            }
            throw explained(e, device);
        }
        decode(received, listener);
    }

    static void decode(ByteBuffer raw, Listener listener) throws IOException {
        int id = raw.getInt(0);
        int length = raw.get(LENGTH_AT) & 0xFF;
        if (CanId.isError(id)) {
            String remedy = ". Check the bit rate, the wiring and the termination";
            if ((id & BUS_OFF) != 0) {
                throw new IOException("the controller is bus-off" + remedy + ", and give the interface a restart-ms");
            } else if ((id & NO_ACKNOWLEDGE) != 0) {
                listener.fault("no node acknowledges frames" + remedy);
            } else if ((id & CONTROLLER_PROBLEM) != 0) {
                listener.fault("the CAN controller has overrun, or its error level has changed" + remedy);
            } else {
                listener.fault("bus error of class 0x" + Integer.toHexString(CanId.getError(id)) + remedy);
            }
        } else if (!CanId.isExtended(id) && length <= CanFrame.MAX_BYTES) {
            byte[] data = new byte[length];
            raw.get(DATA_AT, data);
            listener.frame(
                    CanId.isRemoteTransmissionRequest(id)
                            ? CanFrame.remoteRequest(id & CanFrame.MAX_ID, length)
                            : CanFrame.of(id & CanFrame.MAX_ID, data));
        }
    }

    static ByteBuffer encode(CanFrame frame, ByteBuffer raw) {
        return raw.clear()
                .order(ByteOrder.nativeOrder())
                .putInt(0, frame.id() | (frame.remote() ? CanId.RTR_FLAG : 0))
                .put(LENGTH_AT, (byte) frame.length())
                .put(DATA_AT, frame.data());
    }

    @Override
    public void write(CanFrame frame) throws IOException {
        try {
            channel.writeUnsafe(encode(frame, sent));
        } catch (IOException e) {
            throw explained(e, device);
        }
    }

    /** The kernel keeps what it has queued for the interface; only a privileged process could drop that. */
    @Override
    public void abort() {
        close();
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            LOG.debug("the socket did not close cleanly", e);
        }
    }
}
