package takt.opcua;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.AddressSpaceFragment;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.SimpleAddressSpaceFilter;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.subscriptions.Subscription;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ViewDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;
import takt.runtime.image.Snapshot;
import takt.runtime.image.SnapshotReader;
import takt.runtime.plant.Role;
import takt.runtime.plant.Tag;
import takt.runtime.scan.OperatorAccess;

/** Answers Milo's questions about the plant's namespace: browsing, reading and monitoring. For any thread. */
final class PlantAddressSpace implements AddressSpaceFragment {
    private final Services server;
    private final PlantNodes nodes;
    private final SnapshotReader reader;
    private final int alarmCount;
    private final ChangeFeed changes;
    private final AlarmFeed alarms;
    private final MonitoringService monitoring;
    private final Identities identities;
    private final AddressSpaceFilter filter = new Routing();

    PlantAddressSpace(
            Services server,
            PlantNodes nodes,
            OperatorAccess controller,
            ChangeFeed changes,
            AlarmFeed alarms,
            MonitoringService monitoring,
            Identities identities) {
        this.server = server;
        this.nodes = nodes;
        this.changes = changes;
        this.alarms = alarms;
        this.monitoring = monitoring;
        this.identities = identities;
        reader = controller.newReader();
        alarmCount = controller.plant().alarms().size();
    }

    @Override
    public AddressSpaceFilter getFilter() {
        return filter;
    }

    @Override
    public List<ReferenceResult> browse(BrowseContext context, ViewDescription view, List<NodeId> ids) {
        return ids.stream()
                .map(id -> nodes.find(id)
                        .<ReferenceResult>map(node -> ReferenceResult.of(PlantNodes.references(node)))
                        .orElseGet(ReferenceResult::unknown))
                .toList();
    }

    @Override
    public ReferenceResult.ReferenceList gather(BrowseContext context, ViewDescription view, NodeId id) {
        return ReferenceResult.of(nodes.referencesOfStandard(id));
    }

    @Override
    public List<DataValue> read(
            ReadContext context, Double maxAge, TimestampsToReturn timestamps, List<ReadValueId> wanted) {
        Role role = identities.roleOf(context);
        DataValue[] values = new DataValue[wanted.size()];
        Tag[] tags = new Tag[wanted.size()];
        for (int i = 0; i < values.length; i++) {
            PlantNode variable = whoseValueIs(wanted.get(i));
            if (variable instanceof PlantNode.TagNode node) {
                tags[i] = node.tag();
            } else if (variable instanceof ConditionNode.Member member) {
                values[i] = Attributes.live(member, alarms.present(member.alarm()), wanted.get(i));
            } else {
                values[i] = fixed(wanted.get(i), role);
            }
        }
        // Browsing reads many attributes and no values, and so does not hold up those who read values.
        if (Arrays.stream(tags).anyMatch(Objects::nonNull)) {
            readOneScan(tags, wanted, values);
        }
        return Arrays.stream(values)
                .map(value -> DataValue.derivedValue(value, timestamps))
                .toList();
    }

    @Override
    public List<StatusCode> write(WriteContext context, List<WriteValue> values) {
        throw new IllegalStateException("writes go through WriteService");
    }

    @Override
    public RevisedDataItemParameters onCreateDataItem(ReadValueId item, Double samplingInterval, UInteger queueSize) {
        return new RevisedDataItemParameters(samplingInterval, granted(queueSize));
    }

    @Override
    public RevisedDataItemParameters onModifyDataItem(ReadValueId item, Double samplingInterval, UInteger queueSize) {
        return onCreateDataItem(item, samplingInterval, queueSize);
    }

    @Override
    public RevisedEventItemParameters onCreateEventItem(ReadValueId item, UInteger queueSize) {
        return new RevisedEventItemParameters(Limits.eventQueueSize(alarmCount, alarms.watchCount()));
    }

    @Override
    public RevisedEventItemParameters onModifyEventItem(ReadValueId item, UInteger queueSize) {
        return onCreateEventItem(item, queueSize);
    }

    @Override
    public void onDataItemsCreated(List<DataItem> items) {
        items.forEach(this::sampleAfresh);
    }

    @Override
    public void onDataItemsModified(List<DataItem> items) {
        items.forEach(this::sampleAfresh);
    }

    @Override
    public void onDataItemsDeleted(List<DataItem> items) {
        items.forEach(this::forget);
    }

    @Override
    public void onMonitoringModeChanged(List<MonitoredItem> items) {
        for (MonitoredItem item : items) {
            if (item instanceof DataItem dataItem) {
                sampleAfresh(dataItem);
            }
        }
    }

    /** Tells a session that monitors its own rights what they are now. */
    void showRights(Session session) {
        for (Subscription subscription : session.getSubscriptionManager().getSubscriptions()) {
            for (MonitoredItem item : subscription.getMonitoredItems().values()) {
                ReadValueId wanted = item.getReadValueId();
                boolean isRight = AttributeId.UserAccessLevel.isEqual(wanted.getAttributeId())
                        || AttributeId.UserExecutable.isEqual(wanted.getAttributeId());
                if (isRight && PlantNodes.owns(wanted.getNodeId()) && item instanceof DataItem dataItem) {
                    sampleAfresh(dataItem);
                }
            }
        }
    }

    private void sampleAfresh(DataItem item) {
        ReadValueId wanted = item.getReadValueId();
        PlantNode variable = whoseValueIs(wanted);
        if (!item.isSamplingEnabled()) {
            forget(item);
        } else if (variable instanceof PlantNode.TagNode node) {
            changes.watch(item, node.tag(), monitoring.mayWantTimes(item));
        } else if (variable instanceof ConditionNode.Member member) {
            alarms.follow(member.alarm(), item, state -> Watch.send(item, Attributes.live(member, state, wanted)));
        } else {
            Watch.send(item, fixed(wanted, identities.roleOf(item.getSession())));
        }
    }

    private void forget(DataItem item) {
        if (whoseValueIs(item.getReadValueId()) instanceof ConditionNode.Member member) {
            alarms.forget(member.alarm(), item);
        } else {
            changes.forget(item);
        }
    }

    private synchronized void readOneScan(Tag[] tags, List<ReadValueId> wanted, DataValue[] values) {
        reader.latest();
        reader.markStaleIfStalled();
        Snapshot snapshot = reader.current();
        DateTime now = DateTime.now();
        for (int i = 0; i < values.length; i++) {
            if (tags[i] != null) {
                values[i] = Attributes.live(tags[i], snapshot, wanted.get(i), now);
            }
        }
    }

    private @Nullable PlantNode whoseValueIs(ReadValueId wanted) {
        return AttributeId.Value.isEqual(wanted.getAttributeId())
                ? nodes.find(wanted.getNodeId())
                        .filter(node -> node.nodeClass() == NodeClass.Variable)
                        .orElse(null)
                : null;
    }

    private DataValue fixed(ReadValueId wanted, Role role) {
        return nodes.find(wanted.getNodeId())
                .map(node -> Attributes.fixed(node, role, wanted))
                .orElseGet(() -> new DataValue(StatusCodes.Bad_NodeIdUnknown));
    }

    private UInteger granted(UInteger queueSize) {
        return Limits.queueSize(queueSize, server.getMonitoredItemCount().get());
    }

    /**
     * The plant's nodes, and of the standard nodes the sizing of queues, which Milo would grant as asked, and the items for
     * events, which Milo's notifier would keep.
     */
    private static final class Routing extends SimpleAddressSpaceFilter {
        @Override
        protected boolean filterNode(NodeId id) {
            return PlantNodes.owns(id);
        }

        @Override
        protected boolean filterMonitoredItem(NodeId id) {
            return PlantNodes.owns(id);
        }

        @Override
        public boolean filterOnCreateDataItem(org.eclipse.milo.opcua.sdk.server.OpcUaServer milo, ReadValueId item) {
            return true;
        }

        @Override
        public boolean filterOnModifyDataItem(org.eclipse.milo.opcua.sdk.server.OpcUaServer milo, ReadValueId item) {
            return true;
        }

        @Override
        public boolean filterOnCreateEventItem(org.eclipse.milo.opcua.sdk.server.OpcUaServer milo, ReadValueId item) {
            return true;
        }

        @Override
        public boolean filterOnModifyEventItem(org.eclipse.milo.opcua.sdk.server.OpcUaServer milo, ReadValueId item) {
            return true;
        }

        @Override
        public boolean filterOnEventItemsCreated(org.eclipse.milo.opcua.sdk.server.OpcUaServer milo, ReadValueId item) {
            return true;
        }

        @Override
        public boolean filterOnEventItemsModified(
                org.eclipse.milo.opcua.sdk.server.OpcUaServer milo, ReadValueId item) {
            return true;
        }
    }
}
