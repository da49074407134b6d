package takt.opcua;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.jspecify.annotations.Nullable;
import takt.runtime.plant.Command;
import takt.runtime.plant.Role;
import takt.runtime.plant.Tag;
import takt.runtime.plant.ValueType;
import takt.runtime.scan.OperatorAccess;

/** A node of the plant's namespace. Most are views of the plant, made when asked for, so that a large plant costs little. */
interface PlantNode {
    /** Joins a standard member's name to its owner's path. No name in a plant can contain it. */
    char PROPERTY_MARK = '#';

    /** The string in its NodeId. */
    String path();

    NodeClass nodeClass();

    default String description() {
        return "";
    }

    default QualifiedName browseName() {
        return PlantNodes.name(path().substring(path().lastIndexOf('.') + 1));
    }

    /** Empty for a node directly under Objects. */
    default String parentPath() {
        return path().substring(0, Math.max(0, path().lastIndexOf('.')));
    }

    default NodeId parent() {
        return parentPath().isEmpty() ? NodeIds.ObjectsFolder : PlantNodes.id(parentPath());
    }

    default NodeId referenceFromParent() {
        return parentPath().isEmpty() ? NodeIds.Organizes : NodeIds.HasComponent;
    }

    /** Null for a method or a type. */
    default @Nullable NodeId typeDefinition() {
        return null;
    }

    /** Null unless it is a variable. */
    default @Nullable NodeId dataType() {
        return null;
    }

    /** A variable's value, if that never changes. */
    default @Nullable Object constant() {
        return null;
    }

    /** Whether the role may write this variable or call this method. */
    default boolean isOpenTo(Role role) {
        return false;
    }

    default List<PlantNode> children() {
        return List.of();
    }

    /** Its references besides those to parent, type and children. */
    default List<Link> links() {
        return List.of();
    }

    record Link(NodeId type, NodeId target, boolean forward) {
        static Link to(NodeId type, NodeId target) {
            return new Link(type, target, true);
        }
    }

    /** {@code system}, {@code vars}, {@code alarms}, a device, or a group within one of them. */
    record Group(String path, String description, NodeId typeDefinition, List<PlantNode> children, List<Link> links)
            implements PlantNode {
        Group(String path, String description, NodeId typeDefinition) {
            this(path, description, typeDefinition, new ArrayList<>(), new ArrayList<>());
        }

        @Override
        public NodeClass nodeClass() {
            return NodeClass.Object;
        }
    }

    /** A variable that holds one of Takt's values. */
    interface Typed extends PlantNode {
        ValueType type();

        @Override
        default NodeClass nodeClass() {
            return NodeClass.Variable;
        }

        @Override
        default NodeId typeDefinition() {
            return Types.variableType(type());
        }

        @Override
        default NodeId dataType() {
            return Types.dataType(type());
        }

        @Override
        default List<PlantNode> children() {
            ValueType type = type();
            List<PlantNode> properties = new ArrayList<>();
            if (type.kind() == ValueType.Kind.ENUM) {
                LocalizedText[] names =
                        type.values().stream().map(LocalizedText::english).toArray(LocalizedText[]::new);
                properties.add(new Property(path(), "EnumStrings", NodeIds.LocalizedText, names));
            }
            if (Types.hasUnit(type)) {
                properties.add(new Property(path(), "EngineeringUnits", NodeIds.EUInformation, Units.of(type.unit())));
            }
            if (Types.hasRange(type)) {
                properties.add(new Property(path(), "EURange", NodeIds.Range, new Range(type.min(), type.max())));
            }
            return properties;
        }
    }

    record TagNode(Tag tag) implements Typed {
        @Override
        public String path() {
            return tag.path();
        }

        @Override
        public String description() {
            return tag.spec().description();
        }

        @Override
        public ValueType type() {
            return tag.type();
        }

        @Override
        public boolean isOpenTo(Role role) {
            return OperatorAccess.mayWrite(role, tag);
        }
    }

    record CommandNode(Command command) implements PlantNode {
        @Override
        public String path() {
            return command.path();
        }

        @Override
        public NodeClass nodeClass() {
            return NodeClass.Method;
        }

        @Override
        public String description() {
            return command.spec().description();
        }

        @Override
        public boolean isOpenTo(Role role) {
            return command.refusal() == null && OperatorAccess.mayCall(role, command);
        }

        @Override
        public List<PlantNode> children() {
            Argument[] arguments =
                    command.spec().arguments().stream().map(Types::argument).toArray(Argument[]::new);
            return arguments.length == 0
                    ? List.of()
                    : List.of(new Property(path(), "InputArguments", NodeIds.Argument, arguments));
        }
    }

    /** A property whose value never changes. */
    record Property(String path, NodeId parent, QualifiedName browseName, NodeId dataType, Object constant)
            implements PlantNode {
        Property(String parentPath, QualifiedName name, NodeId dataType, Object constant) {
            this(parentPath + PROPERTY_MARK + name.name(), PlantNodes.id(parentPath), name, dataType, constant);
        }

        /** One that OPC UA defines. */
        Property(String parentPath, String name, NodeId dataType, Object constant) {
            this(parentPath, new QualifiedName(0, name), dataType, constant);
        }

        @Override
        public String parentPath() {
            return path.substring(0, Math.max(0, path.lastIndexOf(PROPERTY_MARK)));
        }

        @Override
        public NodeClass nodeClass() {
            return NodeClass.Variable;
        }

        @Override
        public NodeId referenceFromParent() {
            return NodeIds.HasProperty;
        }

        @Override
        public NodeId typeDefinition() {
            return NodeIds.PropertyType;
        }
    }
}
