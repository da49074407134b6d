package takt.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaMonitoredItem;
import org.eclipse.milo.opcua.sdk.client.subscriptions.OpcUaSubscription;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DataChangeTrigger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.DeadbandType;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MonitoringMode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.DataChangeFilter;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoredItemCreateResult;
import org.eclipse.milo.opcua.stack.core.types.structured.MonitoringParameters;
import org.eclipse.milo.opcua.stack.core.types.structured.PublishResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import takt.runtime.plant.Role;

class SubscriptionTest {
    private Rig rig;
    private OpcUaSubscription subscription;

    private record Monitor(OpcUaMonitoredItem item, List<DataValue> received) {
        List<Object> values() {
            return received.stream()
                    .map(sent -> sent.statusCode().isGood() ? sent.value().value() : Rig.name(sent.statusCode()))
                    .toList();
        }

        void awaitValues(Object... expected) {
            await().until(() -> received.size() >= expected.length);
            assertThat(values()).containsExactly(expected);
        }

        void awaitLast(Object expected) {
            await().until(this::values, values -> values.get(values.size() - 1).equals(expected));
        }
    }

    @BeforeEach
    void start() throws Exception {
        rig = new Rig(Rig.PLANT, Role.VIEWER);
        subscription = new OpcUaSubscription(rig.client, 10);
        subscription.create();
    }

    @AfterEach
    void stop() throws Exception {
        rig.close();
    }

    @Test
    void aPulseOfOneScanArrives() throws Exception {
        Monitor flag = monitor("vars.flag", item -> {});
        assertThat(flag.item.getRevisedSamplingInterval()).contains(0.0);
        rig.scanWith("vars.flag", true);
        rig.scanWith("vars.flag", false);
        rig.controller.step();
        rig.scanWith("vars.flag", true);
        flag.awaitValues(false, true, false, true);
    }

    @Test
    void aSamplingIntervalHoldsChangesBack() throws Exception {
        Monitor slow = monitor("vars.count", item -> item.setSamplingInterval(3_600_000));
        Monitor fast = monitor("vars.count", item -> {});
        for (long count = 1; count <= 3; count++) {
            rig.scanWith("vars.count", count);
            fast.awaitLast(count);
        }
        assertThat(slow.values()).containsExactly(0L);

        slow.item.setSamplingInterval(0);
        subscription.synchronizeMonitoredItems();
        slow.awaitValues(0L, 3L);
    }

    @Test
    void theLastChangeArrivesThoughNoScanFollowsIt() throws Exception {
        Monitor count = monitor("vars.count", item -> item.setSamplingInterval(500));
        for (int i = 1; i <= 100; i++) {
            rig.scanWith("vars.count", i);
        }
        count.awaitLast(100L);
        assertThat(count.values()).hasSizeLessThan(100);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 100})
    void aValueThatChangesOnceAnIntervalLosesNothingHoweverLateTheServerLooks(int intervalMs) throws Exception {
        SteppedClock clock = restartOnSteppedClock();
        Monitor count = monitor("vars.count", item -> item.setSamplingInterval(intervalMs));
        for (int i = 1; i <= 10; i++) {
            // Early and late by turns, as a device's readings are.
            clock.advance(intervalMs * (i % 2 == 0 ? 12 : 8) / 10);
            rig.scanWith("vars.count", i);
        }
        count.awaitValues(LongStream.rangeClosed(0, 10).boxed().toArray());
    }

    @Test
    void nothingIsGoodWhileTheScansStandStill() throws Exception {
        SteppedClock clock = restartOnSteppedClock();
        Monitor setpoint = monitor("vars.setpoint", item -> {});
        rig.controller.supervise();

        clock.advance(2020);
        rig.controller.supervise();
        assertThat(rig.value("vars.setpoint")).isEqualTo(2.5);

        clock.advance(1);
        rig.controller.supervise();
        assertThat(Rig.name(rig.read("vars.setpoint").statusCode())).isEqualTo("Bad_Timeout");
        setpoint.awaitValues(2.5, "Bad_Timeout");

        rig.controller.step();
        assertThat(rig.value("vars.setpoint")).isEqualTo(2.5);
        setpoint.awaitValues(2.5, "Bad_Timeout", 2.5);
    }

    @Test
    void deadbandsHideSmallChanges() throws Exception {
        Monitor absolute = monitor("vars.setpoint", filter(DataChangeTrigger.StatusValue, DeadbandType.Absolute, 0.5));
        Monitor percent = monitor("vars.setpoint", filter(DataChangeTrigger.StatusValue, DeadbandType.Percent, 20));
        for (double level : new double[] {2.75, 3.25, 3.5, 4.0}) {
            rig.scanWith("vars.setpoint", level);
        }
        absolute.awaitValues(2.5, 3.25, 4.0);
        percent.awaitValues(2.5, 4.0);
    }

    @Test
    void triggersChooseAmongStatusValueAndTime() throws Exception {
        rig.controller.start();
        Monitor status = monitor("pump1.level", filter(DataChangeTrigger.Status, DeadbandType.None, 0));
        Monitor value = monitor("pump1.level", item -> {});
        Monitor time = monitor("pump1.level", filter(DataChangeTrigger.StatusValueTimestamp, DeadbandType.None, 0));
        String waiting = "Bad_WaitingForInitialData";

        rig.bus.measure(PumpBus.LEVEL, 1);
        time.awaitValues(waiting, 1.0);
        rig.bus.measure(PumpBus.LEVEL, 1);
        time.awaitValues(waiting, 1.0, 1.0);
        rig.bus.measure(PumpBus.LEVEL, 2);
        time.awaitValues(waiting, 1.0, 1.0, 2.0);
        rig.bus.publish(device -> device.setOffline("unplugged"));

        value.awaitValues(waiting, 1.0, 2.0, "Bad_NoCommunication");
        status.awaitValues(waiting, 1.0, "Bad_NoCommunication");
    }

    @Test
    void aDisabledItemMissesChangesAndResumesWithThePresentValue() throws Exception {
        Monitor paused = monitor("vars.count", item -> {});
        Monitor witness = monitor("vars.count", item -> {});
        subscription.setMonitoringMode(MonitoringMode.Disabled, List.of(paused.item));
        rig.scanWith("vars.count", 1);
        rig.scanWith("vars.count", 2);
        witness.awaitLast(2L);
        subscription.setMonitoringMode(MonitoringMode.Reporting, List.of(paused.item));
        paused.awaitValues(0L, 2L);
    }

    @Test
    void aSamplingItemKeepsTheNewestThatItsQueueHolds() throws Exception {
        Monitor queued = monitor("vars.count", item -> item.setQueueSize(uint(2)));
        Monitor witness = monitor("vars.count", item -> {});
        subscription.setMonitoringMode(MonitoringMode.Sampling, List.of(queued.item));
        for (int i = 1; i <= 5; i++) {
            rig.scanWith("vars.count", i);
        }
        witness.awaitLast(5L);
        assertThat(queued.values()).containsExactly(0L);
        subscription.setMonitoringMode(MonitoringMode.Reporting, List.of(queued.item));
        queued.awaitValues(0L, 4L, 5L);
    }

    @Test
    void aClientThatNeverCollectsHoldsNoOneUp() throws Exception {
        OpcUaClient idle = Rig.connect(rig.server.endpointUrl());
        UInteger id = idle.createSubscription(10, uint(100_000), uint(10), uint(0), true, ubyte(0))
                .getSubscriptionId();
        MonitoredItemCreateRequest request = new MonitoredItemCreateRequest(
                Rig.valueOf(Rig.id("vars.count")),
                MonitoringMode.Reporting,
                new MonitoringParameters(uint(1), 0.0, null, UInteger.MAX, true));
        MonitoredItemCreateResult created = idle.createMonitoredItems(id, TimestampsToReturn.Both, List.of(request))
                .getResults()[0];
        assertThat(created.getRevisedQueueSize()).isEqualTo(uint(1000));

        Monitor count = monitor("vars.count", item -> {});
        for (int i = 1; i <= 3000; i++) {
            rig.scanWith("vars.count", i);
        }
        count.awaitLast(3000L);

        // Now it collects, and never acknowledges.
        PublishResponse last = null;
        for (int sent = 0, value = 0;
                sent < 60;
                sent = last.getNotificationMessage().getSequenceNumber().intValue()) {
            rig.scanWith("vars.count", ++value);
            last = idle.publish(List.of());
        }
        assertThat(last.getAvailableSequenceNumbers()).hasSizeBetween(50, 52);
        idle.disconnect();
    }

    @Test
    void publishRequestsDoNotPileUp() throws Exception {
        OpcUaClient eager = Rig.connect(rig.server.endpointUrl());
        eager.createSubscription(3_600_000, uint(3), uint(1), uint(0), true, ubyte(0));
        CompletableFuture<?>[] requests = Stream.generate(() -> eager.publishAsync(List.of()))
                .limit(Limits.MAX_PUBLISH_REQUESTS + 1)
                .toArray(CompletableFuture<?>[]::new);
        assertThatThrownBy(CompletableFuture.anyOf(requests)::join).hasMessageContaining("Bad_TooManyPublishRequests");
        eager.disconnect();
    }

    @Test
    void standardNodesPropertiesAndMethodsStillWork() throws Exception {
        Monitor clock = monitor(NodeIds.Server_ServerStatus_CurrentTime, item -> {});
        await().until(() -> clock.received.size() >= 2);
        assertThat(rig.decode(
                        monitor("vars.setpoint#EURange", item -> {}).values().get(0)))
                .isEqualTo(new Range(0.0, 5.0));

        Monitor note = monitor("vars.note", item -> {});
        Variant[] arguments = {new Variant(subscription.getSubscriptionId().orElseThrow())};
        rig.client.call(List.of(new CallMethodRequest(NodeIds.Server, NodeIds.Server_ResendData, arguments)));
        note.awaitValues("hello", "hello");
    }

    private static Consumer<OpcUaMonitoredItem> filter(DataChangeTrigger trigger, DeadbandType type, double deadband) {
        return item -> item.setFilter(new DataChangeFilter(trigger, uint(type.getValue()), deadband));
    }

    private SteppedClock restartOnSteppedClock() throws Exception {
        rig.close();
        SteppedClock clock = new SteppedClock();
        rig = new Rig(Rig.PLANT, Role.VIEWER, clock);
        rig.controller.step();
        subscription = new OpcUaSubscription(rig.client, 10);
        subscription.create();
        return clock;
    }

    private Monitor monitor(String path, Consumer<OpcUaMonitoredItem> settings) throws UaException {
        return monitor(Rig.id(path), settings);
    }

    /** Asks for every change unless the settings say otherwise, and waits for the first value. */
    private Monitor monitor(NodeId id, Consumer<OpcUaMonitoredItem> settings) throws UaException {
        Monitor monitor = new Monitor(OpcUaMonitoredItem.newDataItem(id), new CopyOnWriteArrayList<>());
        monitor.item.setSamplingInterval(0);
        monitor.item.setQueueSize(uint(200));
        monitor.item.setDataValueListener((item, value) -> monitor.received.add(value));
        settings.accept(monitor.item);
        subscription.addMonitoredItem(monitor.item);
        subscription.synchronizeMonitoredItems();
        await().until(() -> !monitor.received.isEmpty());
        return monitor;
    }
}
