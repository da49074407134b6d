package takt.runtime.storage;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import takt.runtime.Threads;

/** Saves retained values on a thread of its own, so that the scan never waits for the disk. */
public final class RetainStore implements AutoCloseable {
    private static final String SUBJECT = "retained values";
    private static final Duration STUCK_AFTER = Duration.ofSeconds(5);
    private static final Duration CLOSE_LIMIT = Duration.ofSeconds(5);

    private final RetainedFiles files;
    private final StorageHealth health;
    private final RetainedFiles.Loaded loaded;
    private final Queue<Job> jobs = new ConcurrentLinkedQueue<>();
    private final Thread thread = Threads.create("takt-retain", this::work);
    private volatile boolean closing;
    private volatile boolean busy;
    private volatile boolean failing;
    private volatile long busySinceNs;

    private record Job(Supplier<Retained> content, Consumer<Optional<String>> done) {}

    /** @throws IOException with a message for the user, if what is stored must not be overwritten */
    public RetainStore(DataFolder folder) throws IOException {
        files = new RetainedFiles(folder.path());
        health = folder.health();
        try {
            loaded = files.load();
        } catch (FileSystemException e) {
            throw new IOException("cannot read the retained values (" + DataFolder.explain(e) + ").", e);
        }
        thread.start();
    }

    public Retained loaded() {
        return loaded.retained();
    }

    /** What was wrong with the files at the start; empty if nothing was. */
    public String damage() {
        return loaded.damage();
    }

    /** Whether a saving is under way. Holding back the next one keeps a stuck disk from filling the memory. */
    public boolean isBusy() {
        return busy;
    }

    /** Whether the saving under way has taken so long that the disk seems to hang. By the real clock, as the disk is real. */
    public boolean isStuck() {
        return busy && System.nanoTime() - busySinceNs > STUCK_AFTER.toNanos();
    }

    public boolean isFailing() {
        return failing;
    }

    /** @param done is told, on the store's thread, once the content is on the disk, or else why it is not */
    public void save(Supplier<Retained> content, Consumer<Optional<String>> done) {
        busySinceNs = System.nanoTime();
        busy = true;
        jobs.add(new Job(content, done));
        LockSupport.unpark(thread);
    }

    /** Waits for what has been handed in. */
    @Override
    public void close() {
        closing = true;
        LockSupport.unpark(thread);
        try {
            thread.join(CLOSE_LIMIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void work() {
        while (!closing || !jobs.isEmpty()) {
            Job job = jobs.poll();
            if (job == null) {
                LockSupport.park();
                continue;
            }
            Optional<String> problem = write(job.content());
            problem.ifPresentOrElse(text -> health.report(SUBJECT, text), () -> health.clear(SUBJECT));
            failing = problem.isPresent();
            busy = false;
            job.done().accept(problem);
        }
    }

    private Optional<String> write(Supplier<Retained> content) {
        try {
            files.save(content.get());
            return Optional.empty();
        } catch (IOException e) {
            return Optional.of("cannot be saved: " + DataFolder.explain(e));
        } catch (OutOfMemoryError e) {
            return Optional.of("cannot be saved: the memory ran out");
        }
    }
}
