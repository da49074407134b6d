package takt.bench;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import takt.runtime.Threads;

/**
 * Sends the requests of ten open pages at their pace: eight on the overview and two on Logic, each following 100 tags. It
 * is a process of its own, at low priority, since browsers share neither the controller's heap nor, as a rule, its cores.
 * Each line of input, {@code true} or {@code false}, opens or closes them, and is answered with the requests so far.
 */
public final class OpenConsoles {
    static final int COUNT = 10;

    private static final int ON_LOGIC = 2;

    private final String url;
    private final AtomicLong answered = new AtomicLong();
    private volatile boolean open;

    private OpenConsoles(String url) {
        this.url = url;
    }

    static Process start(String url) throws IOException {
        return new ProcessBuilder(
                        "nice",
                        "-n19",
                        System.getProperty("java.home") + "/bin/java",
                        "-XX:TieredStopAtLevel=1",
                        "-Dhttp.maxConnections=" + 5 * COUNT,
                        "-cp",
                        System.getProperty("java.class.path"),
                        OpenConsoles.class.getName(),
                        url)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
    }

    public static void main(String[] arguments) throws IOException {
        OpenConsoles consoles = new OpenConsoles(arguments[0]);
        for (int number = 0; number < COUNT; number++) {
            consoles.repeat(250, "values?tag=d" + number);
            consoles.repeat(1000, "alarms");
            consoles.repeat(5000, "session");
            if (number < ON_LOGIC) {
                consoles.repeat(500, "programs");
            } else {
                consoles.repeat(1000, "status");
                consoles.repeat(2000, "timing");
            }
        }
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String order = orders.readLine(); order != null; order = orders.readLine()) {
            consoles.open = Boolean.parseBoolean(order);
            System.out.println(consoles.answered.get());
        }
    }

    private void repeat(long everyMs, String route) {
        Thread thread = Threads.create("console-page", () -> {
            try {
                while (true) {
                    LockSupport.parkNanos(everyMs * 1_000_000);
                    if (open) {
                        get(route);
                    }
                }
            } catch (IOException e) {
                System.err.println(e.getMessage());
                System.exit(1);
            }
        });
        thread.start();
    }

    private void get(String route) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url + "/api/v1/" + route).toURL().openConnection(Proxy.NO_PROXY);
        try (InputStream in = connection.getInputStream()) {
            in.transferTo(OutputStream.nullOutputStream());
        }
        answered.incrementAndGet();
    }
}
