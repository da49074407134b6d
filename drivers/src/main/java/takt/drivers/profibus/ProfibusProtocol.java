package takt.drivers.profibus;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import takt.drivers.profile.ProfileLibrary;
import takt.runtime.driver.BusPlan;
import takt.runtime.driver.BusSection;
import takt.runtime.driver.Protocol;
import takt.runtime.file.Node;

/** A PROFIBUS DP class 1 master, alone on its line. */
public final class ProfibusProtocol implements Protocol {
    private static final String NAME = "profibus-dp";

    private final ProfileLibrary<DevicePlan.Profile> library = newLibrary();

    static ProfileLibrary<DevicePlan.Profile> newLibrary() {
        return new ProfileLibrary<>(NAME, DevicePlan.Profile::compile);
    }

    @Override
    public List<String> names() {
        return List.of(NAME);
    }

    @Override
    public BusPlan plan(BusSection bus) {
        BusSettings settings = BusSettings.read(bus);
        GsdShelf gsds = new GsdShelf(bus.directory());
        Map<String, DevicePlan> devices = new LinkedHashMap<>();
        Map<Integer, String> taken = new HashMap<>();
        taken.put(settings.address(), "the master");
        for (BusSection.DeviceSection section : bus.devices()) {
            DevicePlan device = DevicePlan.read(section.keys(), settings, library, bus.directory(), gsds);
            devices.put(section.name(), device);
            Node address = section.keys().optional("address");
            if (device.address() >= 0 && taken.containsKey(device.address())) {
                address.error(
                        taken.get(device.address()) + " has the address " + device.address() + " too",
                        "Give each station its own. The master's is the bus's 'address'.");
            } else if (device.address() == Frame.LAST_ADDRESS) {
                address.warning("most slaves exchange no data at 126, their address as delivered", "Give it another.");
            }
            taken.putIfAbsent(device.address(), section.name());
        }
        ProfibusPlan plan = new ProfibusPlan(settings, devices);
        if (plan.kinds().size() > Groups.COUNT) {
            bus.keys()
                    .error(
                            "its slaves need more than " + Groups.COUNT + " groups",
                            "Use fewer combinations of clear, syncOutputs, freezeInputs and clockSync.");
        }
        return plan;
    }
}
