package takt.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.NotificationMessage;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransport;
import org.eclipse.milo.opcua.stack.transport.client.tcp.OpcTcpClientTransportConfig;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import takt.runtime.plant.Role;

@SuppressWarnings("FutureReturnValueIgnored")
class PublishOrderTest {
    private final PublishOrder order = new PublishOrder();
    private final EmbeddedChannel connection = new EmbeddedChannel();
    private final List<String> sent = new ArrayList<>();

    @BeforeEach
    void stopTheClock() {
        connection.freezeTime();
    }

    @Test
    void aResponseWaitsForThoseBeforeItInItsSubscription() {
        data("a3", 7, 3);
        data("a2", 7, 2);
        data("b1", 8, 1);
        assertThat(sent).containsExactly("b1");
        data("a1", 7, 1);
        assertThat(sent).containsExactly("b1", "a1", "a2", "a3");
    }

    @Test
    void aKeepAliveWaitsTooAndUsesUpNoNumber() {
        arrive("alive", response(7, 2, 0));
        data("3", 7, 3);
        data("1", 7, 1);
        assertThat(sent).containsExactly("1", "alive");
        data("2", 7, 2);
        assertThat(sent).containsExactly("1", "alive", "2", "3");
    }

    @Test
    void anEmptyMessageThatIsKeptUsesUpItsNumber() {
        arrive("empty", response(7, 1, 0, uint(1)));
        data("2", 7, 2);
        assertThat(sent).containsExactly("empty", "2");
    }

    @Test
    void aNumberThatNeverComesIsGivenUp() {
        data("2", 7, 2);
        connection.advanceTimeBy(PublishOrder.PATIENCE_S, TimeUnit.SECONDS);
        connection.runPendingTasks();
        data("3", 7, 3);
        assertThat(sent).containsExactly("2", "3");
    }

    @Test
    void aFaultDoesNotWait() {
        UaException fault = new UaException(StatusCodes.Bad_NoSubscription);
        assertThat(order.inTurn(CompletableFuture.failedFuture(fault), connection.eventLoop()))
                .isCompletedExceptionally();
    }

    /** Looks at the socket, because Milo's client can itself swap responses that come close together. */
    @Test
    @Timeout(120)
    void aBacklogThatManyRequestsCollectAtOnceArrivesInOrder() throws Exception {
        int items = 3000;
        List<UInteger> arrived = Collections.synchronizedList(new ArrayList<>());
        OpcTcpClientTransport socket = new OpcTcpClientTransport(
                OpcTcpClientTransportConfig.newBuilder().build()) {
            @Override
            public void handleResponse(long requestId, UaResponseMessageType response) {
                if (response instanceof PublishResponse published
                        && published.getNotificationMessage().getNotificationData().length > 0) {
                    arrived.add(published.getNotificationMessage().getSequenceNumber());
                }
                super.handleResponse(requestId, response);
            }
        };
        try (Rig rig = new Rig(Rig.PLANT, Role.VIEWER)) {
            OpcUaClient client = new OpcUaClient(rig.client.getConfig(), socket).connect();
            UInteger id = client.createSubscription(10, uint(100_000), uint(1), uint(1), true, ubyte(0))
                    .getSubscriptionId();
            MonitoredItemCreateRequest item = new MonitoredItemCreateRequest(
                    Rig.valueOf(Rig.id("vars.count")),
                    MonitoringMode.Reporting,
                    new MonitoringParameters(uint(1), 0.0, null, uint(1), true));
            client.createMonitoredItems(id, TimestampsToReturn.Neither, Collections.nCopies(items, item));
            while (arrived.size() < items) {
                CompletableFuture.allOf(Stream.generate(() -> client.publishAsync(List.of()))
                                .limit(100)
                                .toArray(CompletableFuture<?>[]::new))
                        .join();
            }
            client.disconnect();
        }
        assertThat(arrived).isSorted();
    }

    private void data(String name, int subscription, int number) {
        arrive(name, response(subscription, number, 1, uint(number)));
    }

    private void arrive(String name, PublishResponse response) {
        order.inTurn(CompletableFuture.completedFuture(response), connection.eventLoop())
                .thenRun(() -> sent.add(name));
        connection.runPendingTasks();
    }

    private static PublishResponse response(int subscription, int number, int notifications, UInteger... kept) {
        ExtensionObject[] data = new ExtensionObject[notifications];
        Arrays.fill(data, ExtensionObject.of(ByteString.NULL_VALUE, NodeId.NULL_VALUE));
        NotificationMessage message = new NotificationMessage(uint(number), DateTime.MIN_VALUE, data);
        return new PublishResponse(null, uint(subscription), kept, false, message, null, null);
    }
}
