package takt.runtime.scan;

import java.time.Duration;
import takt.runtime.plant.ScanSettings;

/** How long the programs may take in their next scan. They start cold, and large ones stay slow for a few scans. */
final class Budget {
    private static final int MOST_COLD_SCANS = 10;

    private final ScanSettings settings;
    private int coldScansLeft = MOST_COLD_SCANS;

    Budget(ScanSettings settings) {
        this.settings = settings;
    }

    Duration next() {
        return coldScansLeft > 0 ? settings.firstWatchdog() : settings.watchdog();
    }

    void took(long durationNs) {
        if (coldScansLeft > 0) {
            coldScansLeft = 10 * durationNs > settings.watchdog().toNanos() ? coldScansLeft - 1 : 0;
        }
    }

    /** For programs that have just been loaded. */
    void restart() {
        coldScansLeft = MOST_COLD_SCANS;
    }
}
