package takt.cli.simulation;

import java.util.HashMap;
import java.util.Map;
import takt.simulator.demo.Load;
import takt.simulator.srw.OperationMode;
import takt.simulator.srw.ParameterPath;
import takt.simulator.srw.SrwRelay;

/** A {@code weg-srw01} with its motor, commissioned as its options say. */
final class SimulatedRelay implements SimulatedDevice {
    private static final int LOCAL_REMOTE = 220;
    private static final int ALWAYS_LOCAL = 0;
    private static final int ALWAYS_REMOTE = 1;
    private static final int FUNCTION_OF_O1 = 277;
    private static final int OUTPUTS = 8;
    private static final int FROM_LADDER = 1;
    private static final int FROM_FIELDBUS = 2;
    private static final int DATA_PROFILE = 727;
    private static final int INPUTS = 4;
    private static final int OVERLOAD_TRIP = 5;
    private static final double COUNT_A = 0.1;

    private final SrwRelay model;

    /** The model counts in 0.1 A. For a unit that counts finer, the same counts stand for a smaller motor. */
    private final double size;

    /** @param selectors the parameters that choose the content of its words, with their values */
    SimulatedRelay(Section device, int bitrate, Map<Integer, Integer> selectors) {
        model = SrwRelay.commissioned(
                device.address(),
                bitrate,
                mode(device.option("mode", "overload")),
                Integer.parseInt(device.option("inputWords", "1")),
                Integer.parseInt(device.option("outputWords", "1")));
        model.set(DATA_PROFILE, device.option("dataProfile", "odva").equals("weg") ? 1 : 0);
        selectors.forEach(model::set);
        for (int function = FUNCTION_OF_O1; function < FUNCTION_OF_O1 + OUTPUTS; function++) {
            if (model.parameter(function) == FROM_LADDER) {
                model.set(function, FROM_FIELDBUS);
            }
        }
        switch (device.option("parameterPath", "")) {
            case "by-instance" -> model.setParameterPath(ParameterPath.INSTANCE_PER_HUNDRED);
            case "by-number" -> model.setParameterPath(ParameterPath.INSTANCE_PER_PARAMETER);
            default -> {}
        }
        size = Double.parseDouble(device.option("currentStep", "0.1")) / COUNT_A;
    }

    private static OperationMode mode(String name) {
        return switch (name) {
            case "transparent" -> OperationMode.TRANSPARENT;
            case "direct" -> OperationMode.DIRECT;
            case "reverse" -> OperationMode.REVERSING;
            case "star-delta" -> OperationMode.STAR_DELTA;
            case "dahlander" -> OperationMode.DAHLANDER;
            case "pole-changing" -> OperationMode.POLE_CHANGING;
            case "plc" -> OperationMode.PLC;
            default -> OperationMode.OVERLOAD;
        };
    }

    @Override
    public SrwRelay model() {
        return model;
    }

    @Override
    public Map<String, String> state() {
        String motor = model.isRunning() ? "running" : "stopped";
        return Map.of("motor", model.isTripped() ? "tripped" : motor);
    }

    @Override
    public Map<String, Setting> settings() {
        Map<String, Setting> settings = new HashMap<>(Map.of(
                "load", Setting.number("%", 1, 1000, percent -> model.setLoad(percent / 100)),
                "ratedPower", Setting.number("W", 100, 500_000, watts -> model.setRatedPower(watts / size)),
                "remote", Setting.flag(on -> model.set(LOCAL_REMOTE, on ? ALWAYS_REMOTE : ALWAYS_LOCAL)),
                "contactor", Setting.flag(model::setExternalContactor)));
        for (int i = 1; i <= INPUTS; i++) {
            int input = i;
            settings.put("input" + input, Setting.flag(on -> model.setInput(input, on)));
        }
        return settings;
    }

    @Override
    public Map<String, Runnable> actions() {
        return Map.of("trip", () -> model.trip(OVERLOAD_TRIP));
    }

    @Override
    public void feed(boolean live, Load motors) {
        model.setMotorSupply(live);
    }

    @Override
    public Load drawn() {
        return new Load(size * model.activePower(), size * model.reactivePower());
    }
}
