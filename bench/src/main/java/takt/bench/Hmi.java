package takt.bench;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;

/** An OPC UA session that names nodes by their tag paths, and takes each value as a number. Safe for any thread. */
public final class Hmi implements AutoCloseable {
    private static final int TIMEOUT_MS = 180_000;
    private static final int SESSION_MS = 30_000;
    private static final int PUBLISH_MS = 100;
    private static final int QUEUE = 10;

    private final OpcUaClient client;
    private final UShort namespace;

    public Hmi(String endpoint) throws UaException {
        client = OpcUaClient.create(
                endpoint,
                offered -> offered.stream()
                        .filter(each ->
                                String.valueOf(each.getSecurityPolicyUri()).endsWith("#None"))
                        .findFirst(),
                transport -> transport.setConnectTimeout(uint(TIMEOUT_MS)).setAcknowledgeTimeout(uint(TIMEOUT_MS)),
                config -> config.setRequestTimeout(uint(TIMEOUT_MS)).setSessionTimeout(uint(SESSION_MS)));
        try {
            client.connect();
            namespace = findNamespace(client);
        } catch (UaException e) {
            close();
            throw e;
        }
    }

    /** A flag as 0 or 1; NaN unless it is good. */
    public static double number(DataValue value) {
        Object content = value.statusCode().isGood() ? value.value().value() : null;
        if (content instanceof Boolean on) {
            return on ? 1 : 0;
        }
        return content instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    public List<DataValue> values(List<String> paths) throws UaException {
        return client.readValues(
                0, TimestampsToReturn.Source, paths.stream().map(this::node).toList());
    }

    public DataValue value(String path) throws UaException {
        return values(List.of(path)).get(0);
    }

    /** Throws unless the value is good. */
    double read(String path) throws UaException {
        DataValue value = value(path);
        require(value.statusCode(), path);
        return number(value);
    }

    public StatusCode tryWrite(String path, Object value) throws UaException {
        return client.writeValues(List.of(node(path)), List.of(DataValue.valueOnly(new Variant(value))))
                .get(0);
    }

    void write(String path, Object value) throws UaException {
        require(tryWrite(path, value), path);
    }

    /** Ends with Bad_ConnectionClosed if no answer comes. */
    public CompletableFuture<StatusCode> call(String object, String method, Object... arguments) {
        Variant[] variants = Stream.of(arguments).map(Variant::new).toArray(Variant[]::new);
        return client.callAsync(List.of(new CallMethodRequest(node(object), node(object + "." + method), variants)))
                .thenApply(response -> Objects.requireNonNull(response.getResults())[0].getStatusCode())
                .exceptionally(lost -> new StatusCode(StatusCodes.Bad_ConnectionClosed));
    }

    void callSystem(String command) throws UaException {
        require(call("system", command).join(), command);
    }

    /** Asks for every change of these tags. Each good value goes to its tag's listener. */
    public void subscribe(List<String> paths, Function<String, DoubleConsumer> listeners) throws UaException {
        subscribe(paths, PUBLISH_MS, QUEUE, listeners);
    }

    public void subscribe(List<String> paths, int publishMs, int queue, Function<String, DoubleConsumer> listeners)
            throws UaException {
        OpcUaSubscription subscription = new OpcUaSubscription(client, publishMs);
        subscription.create();
        List<OpcUaMonitoredItem> items = new ArrayList<>();
        for (String path : paths) {
            DoubleConsumer listener = listeners.apply(path);
            OpcUaMonitoredItem item = OpcUaMonitoredItem.newDataItem(node(path));
            item.setSamplingInterval(0);
            item.setQueueSize(uint(queue));
            item.setDataValueListener((from, value) -> {
                if (value.statusCode().isGood()) {
                    listener.accept(number(value));
                }
            });
            items.add(item);
        }
        subscription.addMonitoredItems(items);
        subscription.synchronizeMonitoredItems();
    }

    /** Drops the connection, and leaves the session and its subscriptions to the server. */
    public void vanish() {
        client.getTransport().disconnect().join();
        close();
    }

    /** Waits only briefly for the goodbye, so that it does not go on calling the port of a server that has gone. */
    @Override
    public void close() {
        client.disconnectAsync().completeOnTimeout(client, 1, TimeUnit.SECONDS).join();
        client.getTransport().disconnect().join();
    }

    private NodeId node(String path) {
        return new NodeId(namespace, path);
    }

    private static UShort findNamespace(OpcUaClient client) throws UaException {
        UShort index = client.getNamespaceTable().getIndex("urn:takt:plant");
        if (index == null) {
            throw new UaException(StatusCodes.Bad_NotFound, "the server has not named the plant's namespace");
        }
        return index;
    }

    private static void require(StatusCode status, String what) throws UaException {
        if (!status.isGood()) {
            throw new UaException(status, what + ": " + status);
        }
    }
}
