package takt.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.Map;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfigLimits;
import org.eclipse.milo.opcua.sdk.server.nodes.UaObjectNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;

/** Makes the standard nodes under Server say what this server does. Milo fills in the limits that it enforces itself. */
final class Capabilities {
    /** The standard has no node for this limit, so it is one of Takt's. */
    static final PlantNode MAX_MESSAGE_SIZE = new PlantNode.Property(
            "server/MaxMessageSize",
            NodeIds.Server_ServerCapabilities,
            PlantNodes.name("MaxMessageSize"),
            NodeIds.UInt32,
            uint(EncodingLimits.DEFAULT_MAX_MESSAGE_SIZE));

    private Capabilities() {}

    static void publish(Services server) {
        // Milo offers this switch to every client; the Write service refuses it, and the node should say so.
        UaVariableNode diagnostics =
                server.standardNode(NodeIds.Server_ServerDiagnostics_EnabledFlag, UaVariableNode.class);
        diagnostics.setAccessLevel(Attributes.READ);
        diagnostics.setUserAccessLevel(Attributes.READ);
        server.standardNode(NodeIds.Server, UaObjectNode.class).setEventNotifier(Attributes.EVENTS_AND_THEIR_HISTORY);

        publishLimits(server);
        publishHistory(server);
    }

    private static void publishLimits(Services server) {
        OpcUaServerConfigLimits limits = server.getConfig().getLimits();
        int perSession = limits.getMaxMonitoredItemsPerSession().intValue();
        add(
                server,
                NodeIds.Server_ServerCapabilities_MaxMonitoredItemsPerSubscription,
                "MaxMonitoredItemsPerSubscription",
                perSession);
        add(
                server,
                NodeIds.Server_ServerCapabilities_MaxSelectClauseParameters,
                "MaxSelectClauseParameters",
                Limits.MAX_SELECTED_FIELDS);
        add(
                server,
                NodeIds.Server_ServerCapabilities_MaxWhereClauseParameters,
                "MaxWhereClauseParameters",
                Limits.MAX_WHERE_OPERANDS);
        add(
                server,
                NodeIds.Server_ServerCapabilities_MaxMonitoredItemsQueueSize,
                "MaxMonitoredItemsQueueSize",
                Limits.MAX_QUEUE);
    }

    private static void publishHistory(Services server) {
        UaObjectNode history = server.standardNode(NodeIds.HistoryServerCapabilities, UaObjectNode.class);
        for (Object member : history.getPropertyNodes()) {
            if (member instanceof UaVariableNode flag && flag.getDataType().equals(NodeIds.Boolean)) {
                flag.setValue(new DataValue(new Variant(false)));
            }
        }
        Map.<NodeId, Object>of(
                        NodeIds.HistoryServerCapabilities_AccessHistoryDataCapability,
                        true,
                        NodeIds.HistoryServerCapabilities_AccessHistoryEventsCapability,
                        true,
                        NodeIds.HistoryServerCapabilities_MaxReturnDataValues,
                        uint(Limits.MAX_HISTORY_VALUES),
                        NodeIds.HistoryServerCapabilities_MaxReturnEventValues,
                        uint(Limits.MAX_HISTORY_EVENTS))
                .forEach((id, value) ->
                        server.standardNode(id, UaVariableNode.class).setValue(new DataValue(new Variant(value))));
    }

    private static void add(Services server, NodeId id, String name, int limit) {
        UaVariableNode node = new UaVariableNode.UaVariableNodeBuilder(
                        server.getOpcUaNamespace().getNodeContext())
                .setNodeId(id)
                .setBrowseName(new QualifiedName(0, name))
                .setDisplayName(LocalizedText.english(name))
                .setDataType(NodeIds.UInt32)
                .setTypeDefinition(NodeIds.PropertyType)
                .setAccessLevel(Attributes.READ)
                .setUserAccessLevel(Attributes.READ)
                .setMinimumSamplingInterval(1000.0)
                .setValue(new DataValue(new Variant(uint(limit))))
                .buildAndAdd();
        node.addReference(new Reference(id, NodeIds.HasProperty, NodeIds.Server_ServerCapabilities.expanded(), false));
    }
}
