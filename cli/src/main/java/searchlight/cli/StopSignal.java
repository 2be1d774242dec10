package searchlight.cli;

import java.io.PrintWriter;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * Lets a command finish its work after Ctrl-C or SIGTERM; a second one ends the process. A shutdown hook would not do,
 * because Flink's own hooks would take the cluster apart at the same time.
 */
final class StopSignal {
    private static final CompletableFuture<Void> RECEIVED = new CompletableFuture<>();

    /** Off unless the process is ours, as it is not in a test. */
    private static volatile boolean enabled;

    private StopSignal() {}

    static void enable() {
        enabled = true;
    }

    /** From now on a signal completes this, and no longer ends the process. */
    static CompletableFuture<Void> await() throws ReflectiveOperationException {
        if (enabled) {
            // By reflection, because the compiler's warning about sun.misc cannot be suppressed.
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            var receive =
                    MethodHandles.lookup().findStatic(StopSignal.class, "receive", MethodType.methodType(void.class));
            Object ours =
                    MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(receive, 0, signal));
            for (String name : List.of("INT", "TERM")) {
                signal.getMethod("handle", signal, handler)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), ours);
            }
        }
        return RECEIVED;
    }

    /** The same for a search, which says at the signal what it still has to do. */
    static CompletableFuture<Void> awaitSearching(PrintWriter err) throws ReflectiveOperationException {
        return await().thenRun(() -> err.println("Stopping once the triggers so far have their files. Ctrl-C again"
                + " stops at once, and leaves folders incomplete and no report."));
    }

    static void receive() {
        if (!RECEIVED.complete(null)) {
            Runtime.getRuntime().halt(Failures.INTERRUPTED);
        }
    }
}
