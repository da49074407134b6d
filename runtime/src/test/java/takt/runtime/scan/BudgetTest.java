package takt.runtime.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import takt.runtime.plant.ScanSettings;

class BudgetTest {
    private final Budget budget = new Budget(new ScanSettings(
            Duration.ofMillis(20), Duration.ofMillis(500), Duration.ofSeconds(3), Duration.ZERO, ZoneOffset.UTC));

    @Test
    void theFirstQuickScanEndsTheColdBudgetUntilTheNextLoad() {
        assertThat(budgetsOfScansTaking(800, 51, 50, 400, 1)).containsExactly(3000L, 3000L, 3000L, 500L, 500L);
        budget.restart();
        assertThat(budgetsOfScansTaking(1, 1)).containsExactly(3000L, 500L);
    }

    @Test
    void programsThatStaySlowLoseItAfterTenScans() {
        assertThat(budgetsOfScansTaking(LongStream.generate(() -> 600).limit(11).toArray()))
                .endsWith(3000L, 500L);
    }

    private List<Long> budgetsOfScansTaking(long... durationsMs) {
        return LongStream.of(durationsMs)
                .mapToObj(ms -> {
                    long allowedMs = budget.next().toMillis();
                    budget.took(Duration.ofMillis(ms).toNanos());
                    return allowedMs;
                })
                .toList();
    }
}
