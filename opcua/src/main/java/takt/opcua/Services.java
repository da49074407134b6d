package takt.opcua;

import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.servicesets.Service;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.AccessController;
import org.eclipse.milo.opcua.sdk.server.subscriptions.PublishQueue;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.sdk.server.subscriptions.SubscriptionManager;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateMonitoredItemsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.HistoryReadRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifyMonitoredItemsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ModifySubscriptionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemModifyRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.util.Lists;
import org.jspecify.annotations.Nullable;

/** Milo's server, with the services that Takt answers itself or adjusts. Handlers run on Milo's threads. */
final class Services extends org.eclipse.milo.opcua.sdk.server.OpcUaServer {
    private static final String PATH = "/";

    private final AccessController access = new OpenToRead(this);

    Services(OpcUaServerConfig config, Listener listener) {
        super(config, profile -> listener);
    }

    /** Call before the start. */
    void install(
            Endpoints endpoints,
            WriteService writes,
            CallService calls,
            HistoryService history,
            MonitoringService monitoring) {
        // Milo's own Write and Call would hold a thread for each request until the scan or the device answers.
        addServiceHandler(PATH, Service.ATTRIBUTE_WRITE, (AsyncServiceHandler)
                (context, request) -> writes.handle(context, (WriteRequest) request));
        addServiceHandler(PATH, Service.METHOD_CALL, (AsyncServiceHandler)
                (context, request) -> calls.handle(context, (CallRequest) request));
        addServiceHandler(
                PATH,
                Service.ATTRIBUTE_HISTORY_READ,
                (context, request) -> history.handle(context, (HistoryReadRequest) request));

        adjustResponse(Service.DISCOVERY_GET_ENDPOINTS, GetEndpointsResponse.class, endpoints::readdress);
        adjustResponse(Service.DISCOVERY_FIND_SERVERS, FindServersResponse.class, endpoints::readdress);
        adjustResponse(Service.SESSION_CREATE_SESSION, CreateSessionResponse.class, endpoints::readdress);
        limitResponseSizes();
        adjustMonitoring(monitoring);
        limitPublishing();
    }

    @Override
    public AccessController getAccessController() {
        return access;
    }

    <T extends UaNode> T standardNode(NodeId id, Class<T> type) {
        return type.cast(getAddressSpaceManager().getManagedNode(id).orElseThrow());
    }

    boolean hasStandardNode(NodeId id) {
        return getAddressSpaceManager().getManagedNode(id).isPresent();
    }

    /** Null if it is absent, or cannot be decoded. */
    @Nullable
    Object decode(@Nullable ExtensionObject encoded) {
        try {
            return encoded == null || encoded.isNull() ? null : encoded.decode(getStaticEncodingContext());
        } catch (RuntimeException e) {
            return null;
        }
    }

    private void adjustMonitoring(MonitoringService monitoring) {
        Service create = Service.MONITORED_ITEM_CREATE_MONITORED_ITEMS;
        ServiceHandler standard = Objects.requireNonNull(getServiceHandler(PATH, create));
        addServiceHandler(PATH, create, (context, message) -> {
            CreateMonitoredItemsRequest request = (CreateMonitoredItemsRequest) message;
            monitoring.noteTriggers(
                    request.getSubscriptionId(),
                    Lists.ofNullable(request.getItemsToCreate()).stream()
                            .map(MonitoredItemCreateRequest::getRequestedParameters));
            return monitoring.adoptEventItems(
                    context, request, (CreateMonitoredItemsResponse) standard.handle(context, request));
        });
        adjustRequest(Service.MONITORED_ITEM_MODIFY_MONITORED_ITEMS, ModifyMonitoredItemsRequest.class, request -> {
            monitoring.noteTriggers(
                    request.getSubscriptionId(),
                    Lists.ofNullable(request.getItemsToModify()).stream()
                            .map(MonitoredItemModifyRequest::getRequestedParameters));
            return request;
        });
    }

    /** Milo would keep any number of requests, and 1,024 responses that are never acknowledged: up to the whole heap. */
    private void limitPublishing() {
        AsyncServiceHandler standard =
                (AsyncServiceHandler) Objects.requireNonNull(getServiceHandler(PATH, Service.SUBSCRIPTION_PUBLISH));
        addServiceHandler(PATH, Service.SUBSCRIPTION_PUBLISH, (AsyncServiceHandler) (context, request) -> {
            try {
                SubscriptionManager session = getSessionManager()
                        .getSession(context, request.getRequestHeader())
                        .getSubscriptionManager();
                session.getSubscriptions().forEach(Services::forgetOldResponses);
                CompletableFuture<UaResponseMessageType> response = standard.handleAsync(context, request);
                refuseOldRequest(session.getPublishQueue());
                return response;
            } catch (UaException e) {
                return CompletableFuture.failedFuture(e);
            }
        });
    }

    private static void refuseOldRequest(PublishQueue waiting) {
        PublishQueue.PendingPublish oldest = waiting.size() > Limits.MAX_PUBLISH_REQUESTS ? waiting.poll() : null;
        if (oldest != null) {
            oldest.responseFuture.completeExceptionally(new UaException(StatusCodes.Bad_TooManyPublishRequests));
        }
    }

    private static void forgetOldResponses(Subscription subscription) {
        UInteger[] kept = subscription.getAvailableSequenceNumbers();
        Arrays.stream(kept, 0, Math.max(0, kept.length - Limits.MAX_UNACKNOWLEDGED))
                .forEach(subscription::acknowledge);
    }

    private void limitResponseSizes() {
        adjustRequest(
                Service.VIEW_BROWSE,
                BrowseRequest.class,
                request -> new BrowseRequest(
                        request.getRequestHeader(),
                        request.getView(),
                        Limits.entriesPerResponse(request.getRequestedMaxReferencesPerNode()),
                        request.getNodesToBrowse()));
        adjustRequest(
                Service.SUBSCRIPTION_CREATE_SUBSCRIPTION,
                CreateSubscriptionRequest.class,
                request -> new CreateSubscriptionRequest(
                        request.getRequestHeader(),
                        request.getRequestedPublishingInterval(),
                        request.getRequestedLifetimeCount(),
                        request.getRequestedMaxKeepAliveCount(),
                        Limits.entriesPerResponse(request.getMaxNotificationsPerPublish()),
                        request.getPublishingEnabled(),
                        request.getPriority()));
        adjustRequest(
                Service.SUBSCRIPTION_MODIFY_SUBSCRIPTION,
                ModifySubscriptionRequest.class,
                request -> new ModifySubscriptionRequest(
                        request.getRequestHeader(),
                        request.getSubscriptionId(),
                        request.getRequestedPublishingInterval(),
                        request.getRequestedLifetimeCount(),
                        request.getRequestedMaxKeepAliveCount(),
                        Limits.entriesPerResponse(request.getMaxNotificationsPerPublish()),
                        request.getPriority()));
    }

    private <T extends UaRequestMessageType> void adjustRequest(
            Service service, Class<T> type, UnaryOperator<T> adjust) {
        ServiceHandler standard = Objects.requireNonNull(getServiceHandler(PATH, service));
        addServiceHandler(
                PATH, service, (context, request) -> standard.handle(context, adjust.apply(type.cast(request))));
    }

    /** @param adjust also gets the URL by which the client connected */
    private <T extends UaResponseMessageType> void adjustResponse(
            Service service, Class<T> type, BiFunction<T, String, T> adjust) {
        ServiceHandler standard = Objects.requireNonNull(getServiceHandler(PATH, service));
        addServiceHandler(
                PATH,
                service,
                (context, request) ->
                        adjust.apply(type.cast(standard.handle(context, request)), context.getEndpointUrl()));
    }
}
