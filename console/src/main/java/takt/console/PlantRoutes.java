package takt.console;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import takt.runtime.driver.ListRequest;
import takt.runtime.file.Names;
import takt.runtime.file.Text;
import takt.runtime.history.History;
import takt.runtime.plant.Bus;
import takt.runtime.plant.Command;
import takt.runtime.plant.CommandSpec;
import takt.runtime.plant.Device;
import takt.runtime.plant.Plant;
import takt.runtime.plant.Tag;
import takt.runtime.plant.ValueType;
import takt.runtime.scan.OperatorAccess;

/** What the plant has: its buses, devices, tags, commands and mimic, and the lists that its devices keep. */
final class PlantRoutes {
    private static final Duration LIST_PATIENCE = Duration.ofSeconds(60);

    private final OperatorAccess access;
    private final Plant plant;
    private final String version;
    private final byte @Nullable [] mimic;
    private byte @Nullable [] description;

    PlantRoutes(OperatorAccess access, String version, @Nullable ObjectNode mimic) {
        this.access = access;
        this.version = version;
        this.mimic = mimic == null ? null : Json.bytes(mimic);
        plant = access.plant();
    }

    List<Route> routes() {
        return List.of(
                Route.get("plant", exchange -> exchange.send(200, Exchange.JSON, description())),
                Route.get("mimic", this::mimic),
                Route.get("list", this::list));
    }

    private void mimic(Exchange exchange) throws Refusal, IOException {
        if (mimic == null) {
            throw Refusal.notFound("the plant file names no mimic");
        }
        exchange.send(200, Exchange.JSON, mimic);
    }

    private void list(Exchange exchange) throws Refusal, IOException {
        String name = exchange.parameter("device");
        String list = exchange.parameter("list");
        Device device = plant.devices().stream()
                .filter(one -> one.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound("the plant has no device " + Text.quoted(name)));
        if (!device.spec().lists().contains(list)) {
            throw Refusal.notFound(name + " has no list " + Text.quoted(list) + ". "
                    + Names.suggest(list, device.spec().lists()));
        }
        try {
            ListRequest.Records records =
                    Exchange.await(access.fetch(device, list), LIST_PATIENCE, name + " has not sent the list yet");
            exchange.send(Json.object().putPOJO("columns", records.columns()).putPOJO("rows", records.rows()));
        } catch (ExecutionException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new Refusal(502, "deviceFailed", name + " did not give its " + list + ": " + cause.getMessage());
        }
    }

    private synchronized byte[] description() {
        if (description == null) {
            description = Json.bytes(describe());
        }
        return description;
    }

    private ObjectNode describe() {
        ObjectNode body = Json.object()
                .put("name", plant.name())
                .put("version", version)
                .put("periodMs", plant.scan().period().toMillis())
                .put("hasMimic", mimic != null);
        ArrayNode buses = body.putArray("buses");
        for (Bus bus : plant.buses()) {
            buses.addObject().put("name", bus.name()).put("protocol", bus.protocol());
        }
        ArrayNode devices = body.putArray("devices");
        for (Device device : plant.devices()) {
            devices.addObject()
                    .put("name", device.name())
                    .put("bus", device.bus())
                    .put("profile", device.spec().profile())
                    .put("description", device.spec().description())
                    .putPOJO("lists", device.spec().lists());
        }
        ArrayNode tags = body.putArray("tags");
        plant.tags().forEach(tag -> describe(tag, tags.addObject()));
        ArrayNode commands = body.putArray("commands");
        plant.commands().forEach(command -> describe(command, commands.addObject()));
        return body;
    }

    private static void describe(Tag tag, ObjectNode row) {
        describe(tag.type(), row.put("path", tag.path()));
        row.put(
                "access",
                switch (tag.access()) {
                    case INPUT -> "input";
                    case OUTPUT -> "output";
                    case VARIABLE -> "variable";
                    case WRITABLE_VARIABLE -> "writable";
                });
        if (History.isKept(tag)) {
            row.put("history", true);
        }
        if (!tag.spec().description().isEmpty()) {
            row.put("description", tag.spec().description());
        }
    }

    private static void describe(Command command, ObjectNode row) {
        CommandSpec spec = command.spec();
        ArrayNode arguments = row.put("path", command.path())
                .put("description", spec.description())
                .put("role", spec.role().word())
                .put("destructive", spec.destructive())
                .put("refusal", command.refusal())
                .putArray("arguments");
        for (CommandSpec.Argument argument : spec.arguments()) {
            describe(argument.type(), arguments.addObject().put("name", argument.name()));
        }
    }

    private static void describe(ValueType type, ObjectNode row) {
        row.put("type", type.kind().name().toLowerCase(Locale.ROOT));
        if (type.kind() == ValueType.Kind.ENUM) {
            row.putPOJO("values", type.values());
        }
        if (type.kind() == ValueType.Kind.NUMBER || type.kind() == ValueType.Kind.INTEGER) {
            if (type.min() > -ValueType.MAX_INTEGER) {
                row.put("min", type.min());
            }
            if (type.max() < ValueType.MAX_INTEGER) {
                row.put("max", type.max());
            }
        }
        if (type.textFormat() != null) {
            row.put("format", type.describe());
        }
        if (!type.unit().isEmpty()) {
            row.put("unit", type.unit());
        }
    }
}
