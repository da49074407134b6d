package takt.cli.simulation;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import takt.runtime.Threads;
import takt.runtime.file.BadValueException;
import takt.runtime.file.Text;

/** Carries out the actions that are typed in. The end of the input ends the prompt, and not the simulation. */
public final class Prompt {
    private static final int MAX_LINE = 2000;
    private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(500);

    private final Reader in;
    private final Actions actions;
    private final PrintWriter out;

    private Prompt(InputStream in, Actions actions, PrintWriter out) {
        this.in = new InputStreamReader(in, StandardCharsets.UTF_8);
        this.actions = actions;
        this.out = out;
    }

    public static void start(InputStream in, Actions actions, PrintWriter out) {
        Threads.start("takt-prompt", new Prompt(in, actions, out)::run);
    }

    private void run() {
        StringBuilder line = new StringBuilder();
        for (int character = next(); character >= 0; character = next()) {
            if (character == '\n') {
                obey(line.toString());
                line.setLength(0);
            } else if (line.length() <= MAX_LINE) {
                line.append((char) character);
            }
        }
        obey(line.toString());
    }

    /** A job in the background cannot read its terminal, until it is brought to the foreground. */
    private int next() {
        while (true) {
            try {
                return in.read();
            } catch (IOException inBackground) {
                LockSupport.parkNanos(RETRY_NS);
            }
        }
    }

    private void obey(String line) {
        try {
            if (line.length() > MAX_LINE) {
                out.println("not done: a line may have " + MAX_LINE + " characters");
            } else if (!line.isBlank()) {
                actions.parse(line).run().forEach(answer -> out.println(Text.printable(answer)));
            }
        } catch (BadValueException e) {
            out.println(Text.printable("not done: " + e.getMessage()));
        }
    }
}
