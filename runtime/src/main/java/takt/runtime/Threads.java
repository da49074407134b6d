package takt.runtime;

import java.util.concurrent.ThreadFactory;

/** Takt's threads have names, and none of them keeps the process alive. */
public final class Threads {
    /** The same wherever scripts run, so that a recursion which fits in a scan also fits in a rehearsal and a replay. */
    private static final long SCRIPT_STACK_BYTES = 4 << 20;

    private Threads() {}

    /** Not yet started. */
    public static Thread create(String name, Runnable work) {
        return daemon(new Thread(work, name));
    }

    /** Not yet started. */
    public static Thread createForScripts(String name, Runnable work) {
        return daemon(new Thread(null, work, name, SCRIPT_STACK_BYTES));
    }

    public static void start(String name, Runnable work) {
        create(name, work).start();
    }

    public static ThreadFactory named(String name) {
        return work -> create(name, work);
    }

    private static Thread daemon(Thread thread) {
        thread.setDaemon(true);
        return thread;
    }
}
