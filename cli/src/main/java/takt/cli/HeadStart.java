package takt.cli;

import java.util.concurrent.CompletableFuture;
import takt.opcua.OpcUaServer;
import takt.runtime.Threads;
import takt.runtime.plant.Plant;
import takt.runtime.script.ScriptLoader;

/**
 * Loads the large libraries on a second core while the first reads the plant and its scripts. Each is awaited before its
 * first use, since two threads that initialise the same classes can deadlock.
 */
final class HeadStart {
    private final CompletableFuture<Void> engine = CompletableFuture.runAsync(HeadStart::loadEngine, HeadStart::run);
    private CompletableFuture<Void> servers = CompletableFuture.completedFuture(null);

    void beginServers(Plant plant) {
        if (plant.opcUa().isPresent()) {
            servers = CompletableFuture.runAsync(OpcUaServer::loadClasses, HeadStart::run);
        }
    }

    void awaitEngine() {
        engine.join();
    }

    void awaitServers() {
        servers.join();
    }

    private static void loadEngine() {
        Compilers.giveWay();
        ScriptLoader.loadEngine();
        // By now the script compiler has its thread too.
        Compilers.giveWay();
    }

    private static void run(Runnable work) {
        Threads.start("takt-head-start", work);
    }
}
