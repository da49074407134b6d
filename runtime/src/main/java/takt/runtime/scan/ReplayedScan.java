package takt.runtime.scan;

import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import takt.runtime.Clock;
import takt.runtime.Threads;
import takt.runtime.driver.BusHandle;
import takt.runtime.driver.DeviceHandle;
import takt.runtime.driver.Sample;
import takt.runtime.image.Quality;
import takt.runtime.image.Timeline;
import takt.runtime.plant.Command;
import takt.runtime.plant.Plant;
import takt.runtime.plant.ScanSettings;
import takt.runtime.plant.SystemCommand;
import takt.runtime.plant.Tag;
import takt.runtime.plant.Value;
import takt.runtime.recording.Catalog;
import takt.runtime.recording.Checkpoint;
import takt.runtime.recording.Event;
import takt.runtime.recording.ScanDecoder;
import takt.runtime.recording.Scripts;
import takt.runtime.scan.OperatorAccess.RefusedException;
import takt.runtime.script.ScriptException;
import takt.runtime.script.ScriptHost;
import takt.runtime.script.Sources;

/** A scan that is fed from a recording, from one checkpoint on. It has no buses, no disk and no operators. */
final class ReplayedScan implements AutoCloseable {
    /** Only an endless loop is to be cut off: the machine that replays may be slow or busy. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    /** On it no command ever expires: the recording says how each ended. */
    private static final Clock STANDSTILL = new Clock() {
        @Override
        public long monotonicNs() {
            return 0;
        }

        @Override
        public long wallMs() {
            return 0;
        }
    };

    private final Plant plant;
    private final boolean recordedLogic;
    private final Comparison comparison;
    private final Scan scan;
    private final Sample[] samples;
    private final int[] firstSlots;
    /** The device of each slot, by its place on the buses; -1 for a tag of none. */
    private final int[] devices;

    private final BitSet latched = new BitSet();
    private final ScheduledExecutorService watchdog =
            Executors.newSingleThreadScheduledExecutor(Threads.named("takt-watchdog"));
    private final Future<?> watching;
    private final SortedMap<String, String> ownScripts;
    private SortedMap<String, String> recordedScripts;

    /** Scripts that did not load, on their way out through the decoder. */
    static final class LoadFailure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        LoadFailure(ScriptException cause) {
            super(cause);
        }

        ScriptException cause() {
            return (ScriptException) Objects.requireNonNull(getCause());
        }
    }

    ReplayedScan(Plant plant, Checkpoint checkpoint, Catalog catalog, Replay.Source logic, Replay.Listener listener)
            throws ScriptException, ScriptHost.StateException {
        this.plant = plant;
        recordedLogic = logic == Replay.Source.RECORDED;
        recordedScripts = checkpoint.scripts().texts();
        comparison = new Comparison(plant, catalog, listener);
        Timeline timeline = new Timeline(STANDSTILL);
        List<BusHandle> buses = plant.buses().stream()
                .map(bus -> BusHandle.forScan(bus, timeline))
                .toList();
        ScanSettings settings = new ScanSettings(
                plant.scan().period(),
                PATIENCE,
                PATIENCE,
                Duration.ZERO,
                plant.scan().timeZone());
        scan = new Scan(
                plant,
                buses,
                timeline,
                new Environment(Clock.SYSTEM, Runnable::run, Runnable::run, new HeapGuard(), comparison, event -> {}),
                new Logic.Start(
                        recordedLogic ? new Sources(plant, recordedScripts) : new Sources(),
                        checkpoint.scripts().wallMs(),
                        "",
                        settings));
        ownScripts = scan.changes.released().texts(plant);
        List<DeviceHandle> handles =
                buses.stream().flatMap(bus -> bus.devices().stream()).toList();
        samples = handles.stream().map(DeviceHandle::sample).toArray(Sample[]::new);
        firstSlots =
                handles.stream().mapToInt(handle -> handle.device().firstSlot()).toArray();
        devices = new int[plant.tags().size()];
        Arrays.fill(devices, -1);
        for (int i = 0; i < samples.length; i++) {
            Arrays.fill(devices, firstSlots[i], firstSlots[i] + samples[i].values.length, i);
        }
        Checkpoints.restore(checkpoint, scan);
        restorePrograms(checkpoint, listener);
        comparison.startFrom(scan);
        scan.publish();
        listener.started(plant, scan.snapshots.newReader());
        watching = watchdog.scheduleWithFixedDelay(
                () -> scan.logic.watchdog().check(scan.modes.isRunning()), 100, 100, TimeUnit.MILLISECONDS);
    }

    Plant plant() {
        return plant;
    }

    long scanNumber() {
        return scan.time.scanNumber;
    }

    long wallMs() {
        return scan.time.nowMs + scan.time.wallOffsetMs;
    }

    /** @param whenRead is called when a scan's inputs are in place, and says whether to read on */
    ScanDecoder.Listener following(BooleanSupplier whenRead) {
        return new Feed(whenRead);
    }

    /** Runs the scan that has been read. False if the listener has seen enough. */
    boolean step() {
        for (int device = latched.nextSetBit(0); device >= 0; device = latched.nextSetBit(device + 1)) {
            scan.inputs.load(device);
        }
        latched.clear();
        scan.decide();
        scan.replies.needNoDisk();
        scan.replies.release();
        return comparison.endScan(scan);
    }

    @Override
    public void close() {
        watching.cancel(false);
        watchdog.shutdown();
        scan.logic.host().close();
    }

    private void restorePrograms(Checkpoint checkpoint, Replay.Listener listener) throws ScriptHost.StateException {
        if (scan.modes.isFaulted()) {
            scan.logic.host().close();
            return;
        }
        try {
            if (checkpoint.programState().isEmpty()) {
                throw new ScriptHost.StateException("the programs' state was too big to be recorded");
            }
            scan.logic.host().restore(checkpoint.programState(), false).forEach(listener::note);
        } catch (ScriptHost.StateException e) {
            scan.logic.host().close();
            throw e;
        }
    }

    private void take(Event event) throws ScriptException, RefusedException {
        if (event instanceof Event.Text text) {
            takeText(text.tag(), text.text());
        } else if (event instanceof Event.Written written) {
            scan.inbox.post(new Inbox.Write(written.tag(), written.value(), written.user(), 0));
        } else if (event instanceof Event.Ordered ordered
                && !loadsPrograms(ordered.call().command())) {
            scan.inbox.post(new Inbox.Order(ordered.call(), ordered.user(), 0));
        } else if (event instanceof Event.Changed changed) {
            recordedScripts = changed.scripts().texts();
            if (recordedLogic) {
                offer(changed.scripts(), null);
            }
        } else if (event instanceof Event.Reset reset) {
            recordedScripts = reset.scripts().texts();
            if (scan.modes.isFaulted()) {
                offer(reset.scripts(), reset.retainedState());
            }
        } else if (event instanceof Event.Refused refused) {
            scan.texts.refuse(refused);
        } else if (event instanceof Event.Tripped tripped) {
            // Edited scripts get their chance: the edit may be what ends the loop.
            if (recordedLogic || ownScripts.equals(recordedScripts)) {
                scan.logic.failNextRun(tripped.fault());
            }
        } else {
            comparison.recorded(event);
        }
    }

    private void takeText(Tag tag, String text) {
        int device = devices[tag.slot()];
        if (device >= 0) {
            samples[device].setText(tag.slot() - firstSlots[device], text);
        } else if (tag.isVariable()) {
            comparison.recorded(tag, Value.of(text));
        } else {
            scan.image.update(tag.slot(), text, scan.time.nowMs);
        }
    }

    private void offer(Scripts scripts, @Nullable String retainedState) throws ScriptException {
        Sources sources = recordedLogic ? new Sources(plant, scripts.texts()) : scan.changes.released();
        ScriptHost host = scan.logic.load(sources, scripts.wallMs(), Objects.requireNonNullElse(retainedState, ""));
        scan.changes.offer(host, retainedState);
    }

    private static boolean loadsPrograms(Command command) {
        return SystemCommand.of(command)
                .filter(system -> system == SystemCommand.RESET || system == SystemCommand.RELOAD)
                .isPresent();
    }

    private final class Feed implements ScanDecoder.Listener {
        private final BooleanSupplier whenRead;

        Feed(BooleanSupplier whenRead) {
            this.whenRead = whenRead;
        }

        @Override
        public void beginScan(long nowMs, long wallOffsetMs) {
            scan.time.beginScan(nowMs, wallOffsetMs);
        }

        @Override
        public void sampleValue(Tag tag, double value) {
            sample(tag).values[index(tag)] = value;
        }

        @Override
        public void sampleQuality(Tag tag, Quality quality) {
            sample(tag).qualities[index(tag)] = quality.code();
        }

        @Override
        public void sampleTime(Tag tag, double timeMs) {
            sample(tag).timesMs[index(tag)] = timeMs;
        }

        @Override
        public void latched(Tag tag) {
            latched.set(devices[tag.slot()]);
        }

        @Override
        public void input(Tag tag, double value) {
            scan.image.setNumber(tag.slot(), value);
            scan.image.setTime(tag.slot(), (double) scan.time.nowMs);
        }

        @Override
        public void result(Tag tag, double value) {
            comparison.recorded(tag, Value.of(value));
        }

        @Override
        public void event(Event event) {
            try {
                take(event);
            } catch (ScriptException e) {
                throw new LoadFailure(e);
            } catch (RefusedException e) {
                throw new IllegalStateException("a scan holds more requests than one can take", e);
            }
        }

        @Override
        public boolean endScan() {
            return whenRead.getAsBoolean();
        }

        private Sample sample(Tag tag) {
            return samples[devices[tag.slot()]];
        }

        private int index(Tag tag) {
            return tag.slot() - firstSlots[devices[tag.slot()]];
        }
    }
}
