package takt.runtime.testing;

import java.time.Duration;
import java.util.List;

/**
 * @param message empty if it passed; else the place in the test file, the plant time and the cause, on one line or more
 * @param lastEvents the last changes, commands and log lines before a failure, oldest first
 */
public record TestResult(
        String name,
        Status status,
        List<String> message,
        List<String> lastEvents,
        Duration plantTime,
        Duration realTime) {
    public enum Status {
        PASSED,
        FAILED,
        /** The test file or its plant could not be loaded, so that none of its tests ran. */
        BAD_FILE
    }
}
