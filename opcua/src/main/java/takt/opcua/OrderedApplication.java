package takt.opcua;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishRequest;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** Puts the {@link PublishOrder} between Milo's services and the socket. In a service handler it would come too early. */
record OrderedApplication(ServerApplicationContext milo, PublishOrder order) implements ServerApplicationContext {
    @Override
    public CompletableFuture<UaResponseMessageType> handleServiceRequest(
            ServiceRequestContext context, UaRequestMessageType request) {
        CompletableFuture<UaResponseMessageType> response = milo.handleServiceRequest(context, request);
        return request instanceof PublishRequest
                ? order.inTurn(response, context.getChannel().eventLoop())
                : response;
    }

    @Override
    public List<EndpointDescription> getEndpointDescriptions() {
        return milo.getEndpointDescriptions();
    }

    @Override
    public CertificateManager getCertificateManager() {
        return milo.getCertificateManager();
    }

    @Override
    public EncodingContext getEncodingContext() {
        return milo.getEncodingContext();
    }

    @Override
    public Long getNextSecureChannelId() {
        return milo.getNextSecureChannelId();
    }

    @Override
    public Long getNextSecureChannelTokenId() {
        return milo.getNextSecureChannelTokenId();
    }
}
