package takt.opcua;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.GlobalEventExecutor;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.transport.TransportProfile;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransport;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.tcp.OpcTcpServerTransportConfig;
import org.eclipse.milo.opcua.stack.transport.server.tcp.RateLimitingHandler;
import org.eclipse.milo.opcua.stack.transport.server.uasc.UascServerHelloHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import takt.runtime.file.Text;

/**
 * The TCP port. Milo's own transport only logs why it could not bind and does not tell which free port it got, so the socket
 * is opened here first and Milo's protocol handlers are put behind it.
 */
final class Listener implements OpcServerTransport {
    private static final Logger LOG = LoggerFactory.getLogger(Listener.class);
    private static final int MAX_UNSENT_BYTES = 32 << 20;

    private final ServerSocketChannel socket;
    private final InetAddress address;
    private final RefusalLog refusals = new RefusalLog();
    private final ChannelGroup channels = new DefaultChannelGroup(GlobalEventExecutor.INSTANCE, true);

    private Listener(ServerSocketChannel socket, InetAddress address) {
        this.socket = socket;
        this.address = address;
    }

    static Listener open(String bind, int port) throws IOException {
        InetAddress address = parse(bind);
        ServerSocketChannel socket = null;
        try {
            socket = ServerSocketChannel.open(
                    address instanceof Inet4Address ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
            socket.bind(new InetSocketAddress(address, port));
            return new Listener(socket, address);
        } catch (IOException | UnsupportedOperationException e) {
            if (socket != null) {
                socket.close();
            }
            throw new IOException(
                    "OPC UA cannot listen on " + Text.printable(bind) + " port " + port + ": " + e.getMessage() + ". "
                            + remedy(address),
                    e);
        }
    }

    boolean isLoopback() {
        return address.isLoopbackAddress();
    }

    /** An address of the listener as it stands in a URL. */
    String host() {
        InetAddress reachable = address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address;
        String text = NetUtil.toAddressString(reachable);
        return reachable instanceof Inet4Address ? text : "[" + text + "]";
    }

    /** The address that the plant file names, unless that stands for all or for loopback. */
    Optional<String> chosenAddress() {
        return address.isAnyLocalAddress() || isLoopback()
                ? Optional.empty()
                : Optional.of(NetUtil.toAddressString(address));
    }

    /** What clients may call this machine, as far as it can tell without a name server. */
    List<String> likelyHosts() {
        List<String> hosts = new ArrayList<>(List.of("localhost", "127.0.0.1", "::1"));
        try {
            hosts.add(Files.readString(Path.of("/proc/sys/kernel/hostname")).strip());
            if (address.isAnyLocalAddress()) {
                NetworkInterface.networkInterfaces()
                        .flatMap(NetworkInterface::inetAddresses)
                        .filter(own -> !own.isLinkLocalAddress())
                        .forEach(own -> hosts.add(NetUtil.toAddressString(own)));
            }
        } catch (IOException e) {
            LOG.debug("the machine's own names are not known: {}", e.getMessage());
        }
        hosts.removeIf(host -> !host.matches("[A-Za-z0-9:][A-Za-z0-9.:-]*"));
        return hosts;
    }

    int port() {
        return socket.socket().getLocalPort();
    }

    /** Milo calls it for each endpoint, and all of them share the socket. */
    @Override
    public void bind(ServerApplicationContext milo, InetSocketAddress alreadyBound) {
        if (!channels.isEmpty()) {
            return;
        }
        ServerApplicationContext application = new OrderedApplication(milo, new PublishOrder());
        OpcTcpServerTransportConfig config =
                OpcTcpServerTransportConfig.newBuilder().build();
        ChannelFactory<NioServerSocketChannel> adoptSocket = () -> new NioServerSocketChannel(socket);
        channels.add(new ServerBootstrap()
                .group(config.getEventLoop())
                .channelFactory(adoptSocket)
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.SO_KEEPALIVE, true)
                .childOption(
                        ChannelOption.WRITE_BUFFER_WATER_MARK,
                        new WriteBufferWaterMark(MAX_UNSENT_BYTES, MAX_UNSENT_BYTES))
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel client) {
                        channels.add(client);
                        client.pipeline()
                                .addLast(
                                        RateLimitingHandler.getInstance(),
                                        new BacklogGuard(),
                                        refusals,
                                        new UascServerHelloHandler(
                                                config, application, TransportProfile.TCP_UASC_UABINARY));
                    }
                })
                .register()
                .syncUninterruptibly()
                .channel());
    }

    @Override
    public void unbind() {
        channels.close().awaitUninterruptibly();
        try {
            socket.close();
        } catch (IOException e) {
            LOG.warn("the OPC UA port did not close: {}", e.getMessage());
        }
    }

    /** Takes no host names, because a look-up can hold up the start for as long as the name server is away. */
    private static InetAddress parse(String bind) throws IOException {
        InetAddress address = bind.equals("localhost")
                ? InetAddress.getLoopbackAddress()
                : NetUtil.createInetAddressFromIpAddressString(bind);
        if (address == null) {
            throw new IOException("OPC UA cannot listen on " + Text.quoted(bind) + ": it is not an IP address. "
                    + "Set 'bind' under 'opcua' to an address of this machine, such as 127.0.0.1.");
        }
        return address;
    }

    /** The system's own message depends on its language, so the cause is found by looking. */
    private static String remedy(InetAddress address) throws IOException {
        boolean isOwn = address.isAnyLocalAddress()
                || (address.isLoopbackAddress() && address instanceof Inet4Address)
                || NetworkInterface.getByInetAddress(address) != null;
        return isOwn
                ? "Stop the program that uses the port, or set another 'port' (1024 or above) under 'opcua'."
                : "Set 'bind' under 'opcua' to an address of this machine, such as 127.0.0.1.";
    }

    /** Drops a client that asks for data and does not take it, before its replies fill the controller's memory. */
    private static final class BacklogGuard extends ChannelInboundHandlerAdapter {
        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // Nothing follows the close.
        public void channelWritabilityChanged(ChannelHandlerContext context) {
            Channel client = context.channel();
            if (client.isActive() && !client.isWritable()) {
                LOG.warn("OPC UA client {} does not read its replies and is disconnected", client.remoteAddress());
                client.close();
            }
        }
    }
}
