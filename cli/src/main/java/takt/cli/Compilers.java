package takt.cli;

import com.sun.jna.LastErrorException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The threads that compile Java and scripts. They keep a core busy for seconds, and nothing waits for their results. */
final class Compilers {
    private static final Logger LOG = LoggerFactory.getLogger(Compilers.class);

    /** No nicer: a collection stops the scan until the script compiler's thread has had a turn. */
    private static final int NICER_BY = 5;

    private Compilers() {}

    /** Lowers the priority of those that exist now, which takes no right. */
    static void giveWay() {
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/self/task"))) {
            Linux linux = Linux.load();
            int nice = linux.getpriority(Linux.PRIO_PROCESS, 0) + NICER_BY;
            for (Path thread : threads) {
                if (isCompiler(thread)) {
                    int id = Integer.parseInt(String.valueOf(thread.getFileName()));
                    linux.setpriority(Linux.PRIO_PROCESS, id, nice);
                }
            }
        } catch (IOException | LastErrorException e) {
            LOG.debug("the compilers keep their priority: {}", e.getMessage());
        }
    }

    private static boolean isCompiler(Path thread) throws IOException {
        try {
            return Files.readString(thread.resolve("comm")).strip().matches("(C[12] |Truffle)Compiler.*");
        } catch (NoSuchFileException e) {
            return false;
        }
    }
}
