package takt.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import takt.runtime.testing.TestRunner;

/** While it is open, the programs' log goes into the last events of the running test. */
final class TestLog implements AutoCloseable {
    private final Logger programs = (Logger) LoggerFactory.getLogger("takt.program");
    private final @Nullable Level levelBefore = programs.getLevel();
    private final AppenderBase<ILoggingEvent> appender;

    TestLog(TestRunner runner) {
        appender = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                runner.log(event.getLoggerName(), event.getFormattedMessage());
            }
        };
        appender.setContext(programs.getLoggerContext());
        appender.start();
        programs.addAppender(appender);
        programs.setAdditive(false);
        programs.setLevel(Level.INFO);
    }

    @Override
    public void close() {
        programs.detachAppender(appender);
        programs.setAdditive(true);
        programs.setLevel(levelBefore);
    }
}
