package takt.runtime.plant;

import java.time.Duration;
import java.time.ZoneId;

/**
 * @param firstWatchdog the budget of the programs' first scans, which run cold
 * @param startupWait how long the first scan waits for every device to be read once
 * @param timeZone what scripts see as local time
 */
public record ScanSettings(
        Duration period, Duration watchdog, Duration firstWatchdog, Duration startupWait, ZoneId timeZone) {
    /** After this long without a scan, the last one's values are not the present, and waiting requests are too late. */
    public Duration stall() {
        return period.multipliedBy(2).plusSeconds(2);
    }
}
