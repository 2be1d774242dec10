package searchlight.embedded;

import java.io.Serializable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.flink.runtime.rpc.FencedRpcEndpoint;
import org.apache.flink.runtime.rpc.FencedRpcGateway;
import org.apache.flink.runtime.rpc.MainThreadValidatorUtil;
import org.apache.flink.runtime.rpc.RpcEndpoint;
import org.apache.flink.runtime.rpc.RpcGateway;
import org.apache.flink.runtime.rpc.RpcGatewayUtils;
import org.apache.flink.runtime.rpc.RpcServer;
import org.apache.flink.runtime.rpc.exceptions.EndpointNotStartedException;
import org.apache.flink.runtime.rpc.exceptions.FencingTokenException;
import org.apache.flink.runtime.rpc.exceptions.RecipientUnreachableException;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs all that is asked of one endpoint of an {@link InProcessRpc} in order, on one thread, while it is started. */
final class RpcMailbox implements RpcServer {
    private static final Logger LOG = LoggerFactory.getLogger(RpcMailbox.class);

    private interface Work {
        void run() throws Exception;
    }

    private final RpcEndpoint endpoint;
    private final Duration usualTimeout;
    private final Executor answers;
    private final MainThreadValidatorUtil validator;
    private final ScheduledThreadPoolExecutor thread;
    private final CompletableFuture<Void> terminated = new CompletableFuture<>();

    private boolean started;
    private boolean terminating;

    /** @param answers completes the callers' futures, so that what they go on to do does not hold up the endpoint */
    RpcMailbox(RpcEndpoint endpoint, Duration usualTimeout, Executor answers) {
        this.endpoint = endpoint;
        this.usualTimeout = usualTimeout;
        this.answers = answers;
        validator = new MainThreadValidatorUtil(endpoint);
        thread = new ScheduledThreadPoolExecutor(1, new ExecutorThreadFactory("flink-" + endpoint.getEndpointId()));
        thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    }

    /** With no token, a fenced gateway has the endpoint's own. */
    <C> C gateway(Class<C> type, @Nullable Serializable token) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (self, method, args) -> {
            Class<?> declaring = method.getDeclaringClass();
            if (declaring == Object.class && method.getName().equals("equals")) {
                return self == args[0];
            } else if (declaring == Object.class || declaring == RpcGateway.class) {
                return method.invoke(this, args);
            } else if (declaring == FencedRpcGateway.class) {
                return token != null ? token : method.invoke(endpoint);
            }
            return call(method, args, token);
        }));
    }

    @Override
    public void start() {
        post(0, this::end, () -> {
            if (!started && !terminating) {
                endpoint.internalCallOnStart();
                started = true;
            }
        });
    }

    @Override
    public void stop() {
        post(0, fault -> {}, () -> started &= terminating);
    }

    /** The endpoint is served until it says that it has stopped. */
    void terminate() {
        post(0, this::end, () -> {
            if (!terminating) {
                terminating = true;
                var stopped = started ? endpoint.internalCallOnStop() : CompletableFuture.completedFuture(null);
                var unused = stopped.whenComplete((none, fault) -> post(0, this::end, () -> end(fault)));
            }
        });
    }

    @Override
    public void runAsync(Runnable work) {
        scheduleRunAsync(work, 0);
    }

    @Override
    public void scheduleRunAsync(Runnable work, long delayMs) {
        serve(delayMs, this::report, work::run);
    }

    @Override
    public <V> CompletableFuture<V> callAsync(Callable<V> work, Duration timeout) {
        return ask(() -> CompletableFuture.completedFuture(work.call()), timeout);
    }

    @Override
    public CompletableFuture<Void> getTerminationFuture() {
        return terminated;
    }

    @Override
    public String getAddress() {
        return "local:" + endpoint.getEndpointId();
    }

    @Override
    public String getHostname() {
        return "localhost";
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the gateway returns it as the future that it is
    private @Nullable Object call(Method method, Object[] args, @Nullable Serializable token) throws Exception {
        Callable<Object> work = () -> {
            if (token != null
                    && endpoint instanceof FencedRpcEndpoint<?> fenced
                    && !token.equals(fenced.getFencingToken())) {
                throw new FencingTokenException(method.getName() + " was meant for another leader");
            }
            return method.invoke(endpoint, args);
        };
        if (method.getReturnType() == void.class) {
            serve(0, this::report, work::call);
            return null;
        }
        Duration timeout = RpcGatewayUtils.extractRpcTimeout(method.getParameterAnnotations(), args, usualTimeout);
        if (method.getReturnType() == CompletableFuture.class) {
            return ask(() -> (CompletableFuture<?>) work.call(), timeout);
        }
        return callAsync(work, timeout).get();
    }

    private <V> CompletableFuture<V> ask(Callable<CompletableFuture<V>> work, Duration timeout) {
        CompletableFuture<V> answer = new CompletableFuture<>();
        serve(0, fault -> reply(() -> answer.completeExceptionally(fault)), () -> {
            var unused = work.call()
                    .whenComplete((value, fault) -> reply(() -> {
                        if (fault == null) {
                            answer.complete(value);
                        } else {
                            answer.completeExceptionally(fault);
                        }
                    }));
        });
        return answer.orTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void reply(Runnable completion) {
        try {
            answers.execute(completion);
        } catch (RejectedExecutionException closed) {
            completion.run();
        }
    }

    private void serve(long delayMs, Consumer<Throwable> onFault, Work work) {
        post(delayMs, onFault, () -> {
            if (!started) {
                throw terminating ? gone() : new EndpointNotStartedException(getAddress() + " is not started");
            }
            work.run();
        });
    }

    private void post(long delayMs, Consumer<Throwable> onFault, Work work) {
        Runnable guarded = () -> {
            validator.enterMainThread();
            try {
                work.run();
            } catch (Throwable fault) {
                onFault.accept(fault instanceof InvocationTargetException ? fault.getCause() : fault);
            } finally {
                validator.exitMainThread();
            }
        };
        try {
            var unused = thread.schedule(guarded, delayMs, TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException ended) {
            onFault.accept(gone());
        }
    }

    private void end(@Nullable Throwable fault) {
        if (thread.isShutdown()) {
            return;
        }
        started = false;
        terminating = true;
        thread.shutdown();
        reply(() -> {
            if (fault == null) {
                terminated.complete(null);
            } else {
                terminated.completeExceptionally(fault);
            }
        });
    }

    private Exception gone() {
        return new RecipientUnreachableException("a caller", getAddress(), "a call");
    }

    /** A call that wants no answer may come too early, too late or for a former leader, and is then dropped. */
    private void report(Throwable fault) {
        if (!(fault instanceof RecipientUnreachableException
                || fault instanceof EndpointNotStartedException
                || fault instanceof FencingTokenException)) {
            LOG.error("a call to {} failed", getAddress(), fault);
        }
    }
}
