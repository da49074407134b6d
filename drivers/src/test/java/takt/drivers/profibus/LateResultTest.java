package takt.drivers.profibus;

import static org.assertj.core.api.Assertions.assertThat;
import static takt.drivers.profibus.SteppedLine.MS;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import takt.runtime.driver.CommandRequest;
import takt.runtime.image.Quality;
import takt.runtime.plant.Outcome;
import takt.simulator.profibus.DpInterceptor;
import takt.simulator.profibus.Service;
import takt.simulator.profibus.Telegram;

/** DP-V1 results that come during the next transfer. */
class LateResultTest extends Rig {
    /** An exchange between two transfers would absorb the late result. */
    private static final String RARE_EXCHANGES = "fastPoll: 1min, watchdog: 30s";

    private static final int WRITTEN = 0x5F;
    private static final int READ_REFUSED = 0xDE;

    private int delayed;
    private long lastDueNs;

    @ParameterizedTest
    @CsvSource({"true, FAILED, 2025", "false, DONE, 2030"})
    void theResultOfAnEarlierWriteConfirmsNoOther(boolean cablePulled, Outcome expected, int year) {
        connect(tie(RARE_EXCHANGES));
        CommandRequest[] second = new CommandRequest[1];
        delayTwice(WRITTEN, () -> {
            second[0] = send("tie.setClock", "2030-01-01T12:00:00");
            com20.setSilent(cablePulled);
        });
        done("tie.setClock", "2025-01-01T12:00:00");

        assertThat(outcome(second[0]).outcome()).isEqualTo(expected);
        assertThat(breaker.clock().getYear()).isEqualTo(year);
    }

    @Test
    void theRefusalOfOneDataSetIsNotTakenForAnothers() {
        io.setRecord(1, 5, 7);
        delayTwice(READ_REFUSED, () -> {});
        connect(io(RARE_EXCHANGES, "absent: { dataSet: 4, byte: 0 }, filter: { dataSet: 5, byte: 0 }"));

        assertThat(delayed).isEqualTo(2);
        assertThat(read("io.absent")).isEqualTo(Quality.REFUSED);
        assertThat(read("io.filter")).hasToString("7");
    }

    @Test
    void aRefusalThatMayBeAnEarlierFramesLeavesAWriteUnconfirmed() {
        connect(tie(""));
        line.interceptNext(DpInterceptor.drop());
        until(() -> com20.repeatedReplies() > 0, "an exchange is repeated");
        Telegram noResource = Telegram.of(2, 8, Frame.NO_RESOURCE, -1, -1, new byte[0]);
        line.intercept(DpInterceptor.replace(reply -> noResource).when(is(Service.DPV1)));

        assertThat(command("tie.setClock", "2025-01-01T12:00:00").outcome()).isEqualTo(Outcome.UNCONFIRMED);
        assertThat(breaker.clock().getYear()).isEqualTo(2025);
    }

    /** Such a result comes only during the retry, and that of the retry after the wait for it. Replies keep their order. */
    private void delayTwice(int function, Runnable afterRetry) {
        line.intercept((request, reply, wire) -> {
            long nowNs = time.monotonicNs();
            if (delayed < 2 && request.service() == Service.DPV1 && reply.data().indexOf(function) == 0) {
                lastDueNs = nowNs + (++delayed == 1 ? 115 : 150) * MS;
                time.deliver(lastDueNs - nowNs, reply.encode());
                if (delayed == 2) {
                    afterRetry.run();
                }
            } else if (nowNs < lastDueNs) {
                lastDueNs += 10 * MS;
                time.deliver(lastDueNs - nowNs, reply.encode());
            } else {
                wire.write(reply.encode());
            }
        });
    }
}
