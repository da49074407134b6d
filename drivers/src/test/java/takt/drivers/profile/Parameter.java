package takt.drivers.profile;

import java.util.List;
import java.util.Optional;
import takt.runtime.plant.Command;
import takt.runtime.plant.Device;
import takt.runtime.plant.Tag;

/** A setting of a device, as {@code takt parameters} expects it: a tag in the group {@code parameters}, with a setter. */
public record Parameter(Tag tag, Command setter) {
    private static final String GROUP = "parameters.";
    private static final List<String> LINK_GROUPS =
            List.of(GROUP + "rs232.", GROUP + "rs485.", GROUP + "devicenet.", GROUP + "profibus.");
    private static final String SAVE = "saveParameters";

    /** In the profile's order. */
    public static List<Parameter> of(Device device) {
        return device.tags().stream()
                .filter(tag -> tag.spec().name().startsWith(GROUP))
                .flatMap(tag ->
                        command(device, CommandSyntax.setterName(tag.spec().name()))
                                .map(setter -> new Parameter(tag, setter))
                                .stream())
                .toList();
    }

    /** The command that has to follow the setters on a device that does not keep its settings by itself. */
    public static Optional<Command> saveCommand(Device device) {
        return command(device, SAVE);
    }

    /** Whether a change can cut the master off from the device. */
    public boolean isOfLink() {
        return LINK_GROUPS.stream().anyMatch(tag.spec().name()::startsWith);
    }

    private static Optional<Command> command(Device device, String name) {
        return device.commands().stream()
                .filter(command -> command.spec().name().equals(name))
                .findFirst();
    }
}
