package takt.opcua;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.util.Lazy;
import org.jspecify.annotations.Nullable;
import takt.opcua.PlantNode.Link;
import takt.runtime.plant.Alarm;
import takt.runtime.plant.Device;
import takt.runtime.plant.DeviceSpec;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Tag;

/** The plant as a tree of nodes: their NodeIds, names and references. For any thread. */
final class PlantNodes {
    static final String NAMESPACE_URI = "urn:takt:plant";
    /** After the standard's and the server's own. HMIs store it, so it must never move. */
    static final UShort NAMESPACE = ushort(2);

    private final Plant plant;
    private final List<PlantNode> roots = new ArrayList<>();
    /** All that have a path of the plant and are not tags, which are too many to keep twice. */
    private final Map<String, PlantNode> named = new HashMap<>();

    private final Lazy<DeviceTypes> types = new Lazy<>();

    PlantNodes(Plant plant) {
        this.plant = plant;
        named.put(Capabilities.MAX_MESSAGE_SIZE.path(), Capabilities.MAX_MESSAGE_SIZE);
        addRoot(Plant.SYSTEM, "The controller", NodeIds.BaseObjectType);
        addRoot(Plant.VARIABLES, "The plant's variables", NodeIds.BaseObjectType);
        addRoot(Plant.ALARMS, "Every alarm", NodeIds.BaseObjectType);
        plant.devices().forEach(this::addDevice);
        // By name, so that an alarm is there before any whose name goes on from its own.
        plant.alarms().stream().sorted(Comparator.comparing(Alarm::name)).forEach(this::addAlarm);
        plant.tags().forEach(tag -> attach(new PlantNode.TagNode(tag)));
        plant.commands().forEach(command -> {
            add(new PlantNode.CommandNode(command));
            add(new Trigger.Node(command));
        });
    }

    static boolean owns(NodeId id) {
        return id.getNamespaceIndex().equals(NAMESPACE);
    }

    static NodeId id(String path) {
        return new NodeId(NAMESPACE, path);
    }

    static QualifiedName name(String name) {
        return new QualifiedName(NAMESPACE, name);
    }

    /** The first name of a path: {@code system}, {@code vars}, {@code alarms} or a device. */
    static String rootOf(String path) {
        int dot = path.indexOf('.');
        return dot < 0 ? path : path.substring(0, dot);
    }

    static boolean isNotifier(PlantNode node) {
        return node instanceof PlantNode.Group && node.parentPath().isEmpty();
    }

    Optional<PlantNode> find(NodeId id) {
        return Optional.ofNullable(owns(id) && id.getIdentifier() instanceof String path ? find(path) : null);
    }

    /** What a standard node gains. */
    List<Reference> referencesOfStandard(NodeId id) {
        Stream<Link> links = Stream.empty();
        if (id.equals(NodeIds.ObjectsFolder) || id.equals(NodeIds.Server)) {
            NodeId type = id.equals(NodeIds.Server) ? NodeIds.HasNotifier : NodeIds.Organizes;
            links = roots.stream().map(root -> Link.to(type, id(root.path())));
        } else if (id.equals(NodeIds.BaseObjectType)) {
            links = Stream.of(Link.to(NodeIds.HasSubtype, id(DeviceTypes.BASE)));
        } else if (id.equals(NodeIds.Server_ServerCapabilities)) {
            links = Stream.of(Link.to(NodeIds.HasProperty, id(Capabilities.MAX_MESSAGE_SIZE.path())));
        }
        return links.map(link -> reference(id, link)).toList();
    }

    static List<Reference> references(PlantNode node) {
        List<Link> links = new ArrayList<>();
        links.add(new Link(node.referenceFromParent(), node.parent(), false));
        NodeId type = node.typeDefinition();
        if (type != null) {
            links.add(Link.to(NodeIds.HasTypeDefinition, type));
        }
        node.children().forEach(child -> links.add(Link.to(child.referenceFromParent(), id(child.path()))));
        links.addAll(node.links());
        NodeId self = id(node.path());
        return links.stream().map(link -> reference(self, link)).toList();
    }

    private @Nullable PlantNode find(String path) {
        if (path.startsWith(DeviceTypes.PREFIX)) {
            return types.get(() -> new DeviceTypes(plant.devices(), device -> group(device.name())))
                    .find(path);
        }
        int mark = path.indexOf(PlantNode.PROPERTY_MARK);
        if (mark >= 0) {
            PlantNode owner = find(path.substring(0, mark));
            return owner == null ? null : findBelow(owner, path);
        }
        Optional<Tag> tag = plant.tag(path);
        return tag.isPresent() ? new PlantNode.TagNode(tag.get()) : named.get(path);
    }

    private static @Nullable PlantNode findBelow(PlantNode owner, String path) {
        for (PlantNode child : owner.children()) {
            if (path.equals(child.path())) {
                return child;
            }
            if (path.startsWith(child.path() + ConditionField.SEPARATOR)) {
                return findBelow(child, path);
            }
        }
        return null;
    }

    private PlantNode addRoot(String path, String description, NodeId type) {
        PlantNode root = add(new PlantNode.Group(path, description, type));
        root.links().add(new Link(NodeIds.HasNotifier, NodeIds.Server, false));
        return root;
    }

    private void addDevice(Device device) {
        DeviceSpec spec = device.spec();
        List<PlantNode> members = addRoot(device.name(), spec.description(), id(DeviceTypes.path(spec.profile())))
                .children();
        members.add(new PlantNode.Property(device.name(), name("Profile"), NodeIds.String, spec.profile()));
        members.add(new PlantNode.Property(device.name(), name("Bus"), NodeIds.String, device.bus()));
        spec.lists().forEach(list -> add(new ListNode(device, list)));
    }

    private void addAlarm(Alarm alarm) {
        add(new ConditionNode(alarm, new ArrayList<>()));
        group(rootOf(alarm.source().path())).links().add(Link.to(NodeIds.HasCondition, id(alarm.path())));
    }

    private PlantNode add(PlantNode node) {
        named.put(node.path(), node);
        attach(node);
        return node;
    }

    private void attach(PlantNode node) {
        if (node.parentPath().isEmpty()) {
            roots.add(node);
        } else {
            PlantNode parent = group(node.parentPath());
            (parent instanceof ConditionNode condition ? condition.members() : parent.children()).add(node);
        }
    }

    private PlantNode group(String path) {
        PlantNode known = named.get(path);
        return known != null ? known : add(new PlantNode.Group(path, "", NodeIds.BaseObjectType));
    }

    private static Reference reference(NodeId source, Link link) {
        return new Reference(source, link.type(), link.target().expanded(), link.forward());
    }
}
