package takt.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import takt.opcua.Trigger;
import takt.runtime.file.Csv;
import takt.runtime.history.History;
import takt.runtime.plant.Command;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Role;
import takt.runtime.plant.Tag;
import takt.runtime.plant.ValueType;
import takt.runtime.scan.OperatorAccess;

@CommandLine.Command(name = "tags", description = "Print the tags and commands as CSV, for import into an HMI.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TagsCommand implements Callable<Integer> {
    private static final List<String> COLUMNS = List.of(
            "path",
            "nodeId",
            "type",
            "unit",
            "min",
            "max",
            "access",
            "role",
            "values",
            "arguments",
            "history",
            "description");
    private static final String NODE_PREFIX = "ns=2;s=";

    @Spec
    CommandSpec spec;

    @Mixin
    PlantFile file;

    @Override
    public Integer call() throws Failure {
        Plant plant = file.loadDevices();
        PrintWriter out = spec.commandLine().getOut();
        out.print(Csv.row(COLUMNS));
        for (Tag tag : plant.tags()) {
            Role writer = OperatorAccess.mayWrite(Role.OPERATOR, tag) ? Role.OPERATOR : Role.NONE;
            out.print(Csv.row(variable(
                    tag.path(),
                    tag.type(),
                    writer,
                    History.isKept(tag),
                    tag.spec().description())));
        }
        for (Command command : plant.commands()) {
            if (command.refusal() == null) {
                out.print(Csv.row(method(command)));
                out.print(Csv.row(trigger(command)));
            }
        }
        if (out.checkError()) {
            throw Failure.ofJob("the output could not be written");
        }
        return 0;
    }

    private static List<Object> variable(
            String path, ValueType type, Role writer, boolean history, String description) {
        boolean numeric = type.kind() == ValueType.Kind.NUMBER || type.kind() == ValueType.Kind.INTEGER;
        return List.of(
                path,
                NODE_PREFIX + path,
                dataType(type),
                type.unit(),
                numeric && type.min() > -ValueType.MAX_INTEGER ? type.min() : "",
                numeric && type.max() < ValueType.MAX_INTEGER ? type.max() : "",
                writer == Role.NONE ? "read" : "write",
                writer == Role.NONE ? "" : writer.word(),
                IntStream.range(0, type.values().size())
                        .mapToObj(number -> number + "=" + type.values().get(number))
                        .collect(Collectors.joining("|")),
                "",
                history,
                description);
    }

    private static List<Object> method(Command command) {
        String arguments = command.spec().arguments().stream()
                .map(argument -> argument.name() + ": " + argument.type().describe())
                .collect(Collectors.joining("|"));
        return List.of(
                command.path(),
                NODE_PREFIX + command.path(),
                "Method",
                "",
                "",
                "",
                "call",
                command.spec().role().word(),
                "",
                arguments,
                false,
                command.spec().description());
    }

    private static List<Object> trigger(Command command) {
        return variable(
                Trigger.path(command),
                Trigger.type(command),
                command.spec().role(),
                false,
                command.spec().description());
    }

    private static String dataType(ValueType type) {
        return switch (type.kind()) {
            case BOOL -> "Boolean";
            case NUMBER -> "Double";
            case INTEGER -> "Int64";
            case ENUM -> "UInt32";
            case STRING -> "String";
        };
    }
}
