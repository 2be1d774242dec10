package searchlight.embedded;

import java.io.Serializable;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RpcOptions;
import org.apache.flink.runtime.rpc.AddressResolution;
import org.apache.flink.runtime.rpc.FencedRpcGateway;
import org.apache.flink.runtime.rpc.RpcEndpoint;
import org.apache.flink.runtime.rpc.RpcGateway;
import org.apache.flink.runtime.rpc.RpcServer;
import org.apache.flink.runtime.rpc.RpcService;
import org.apache.flink.runtime.rpc.RpcSystem;
import org.apache.flink.runtime.rpc.exceptions.RpcConnectionException;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.apache.flink.util.concurrent.FutureUtils;
import org.apache.flink.util.concurrent.ScheduledExecutor;
import org.apache.flink.util.concurrent.ScheduledExecutorServiceAdapter;
import org.jspecify.annotations.Nullable;

/**
 * Carries the calls between the parts of a cluster that all run in this process. Flink's own carrier is made for a network:
 * it unpacks a jar and starts two actor systems, which takes a fifth of a small search's time.
 */
final class InProcessRpc implements RpcSystem {
    private static final String NO_NETWORK = "this cluster has no other process to talk to";

    /** By address. */
    private final Map<String, RpcMailbox> mailboxes = new ConcurrentHashMap<>();

    @Override
    public RpcServiceBuilder localServiceBuilder(Configuration configuration) {
        return new Service(configuration.get(RpcOptions.ASK_TIMEOUT_DURATION));
    }

    @Override
    public RpcServiceBuilder remoteServiceBuilder(Configuration configuration, @Nullable String host, String ports) {
        throw new UnsupportedOperationException(NO_NETWORK);
    }

    @Override
    public String getRpcUrl(String host, int port, String name, AddressResolution resolution, Configuration unused) {
        throw new UnsupportedOperationException(NO_NETWORK);
    }

    @Override
    public InetSocketAddress getInetSocketAddressFromRpcUrl(String url) {
        throw new UnsupportedOperationException(NO_NETWORK);
    }

    @Override
    public long getMaximumMessageSizeInBytes(Configuration configuration) {
        return Integer.MAX_VALUE;
    }

    /** Some endpoints that are closed together. It has nothing to be configured, so it is its own builder. */
    private final class Service implements RpcService, RpcServiceBuilder {
        private final Duration timeout;
        private final Map<String, RpcEndpoint> endpoints = new ConcurrentHashMap<>();
        private final ScheduledExecutorService pool =
                Executors.newScheduledThreadPool(2, new ExecutorThreadFactory("flink-rpc"));

        Service(Duration timeout) {
            this.timeout = timeout;
        }

        @Override
        public <C extends RpcEndpoint & RpcGateway> RpcServer startServer(C endpoint, Map<String, String> logContext) {
            RpcMailbox mailbox = new RpcMailbox(endpoint, timeout, pool);
            String address = mailbox.getAddress();
            mailboxes.put(address, mailbox);
            endpoints.put(address, endpoint);
            var unused = mailbox.getTerminationFuture().whenComplete((none, fault) -> {
                mailboxes.remove(address);
                endpoints.remove(address);
            });
            return mailbox;
        }

        @Override
        public void stopServer(RpcServer server) {
            ((RpcMailbox) server).terminate();
        }

        @Override
        public <C extends RpcGateway> C getSelfGateway(Class<C> type, RpcServer server) {
            return ((RpcMailbox) server).gateway(type, null);
        }

        @Override
        public <C extends RpcGateway> CompletableFuture<C> connect(String address, Class<C> type) {
            return gateway(address, null, type);
        }

        @Override
        public <F extends Serializable, C extends FencedRpcGateway<F>> CompletableFuture<C> connect(
                String address, F token, Class<C> type) {
            return gateway(address, token, type);
        }

        @Override
        public ScheduledExecutor getScheduledExecutor() {
            return new ScheduledExecutorServiceAdapter(pool);
        }

        /** Empty, as that of Flink's own local service is. */
        @Override
        public String getAddress() {
            return "";
        }

        @Override
        public int getPort() {
            return -1;
        }

        @Override
        public CompletableFuture<Void> closeAsync() {
            List<CompletableFuture<Void>> ends =
                    endpoints.values().stream().map(RpcEndpoint::closeAsync).toList();
            return FutureUtils.completeAll(ends).whenComplete((none, fault) -> pool.shutdownNow());
        }

        @Override
        public RpcService createAndStart() {
            return this;
        }

        @Override
        public RpcServiceBuilder withComponentName(String name) {
            return this;
        }

        @Override
        public RpcServiceBuilder withBindAddress(String address) {
            return this;
        }

        @Override
        public RpcServiceBuilder withBindPort(int port) {
            return this;
        }

        @Override
        public RpcServiceBuilder withExecutorConfiguration(FixedThreadPoolExecutorConfiguration threads) {
            return this;
        }

        @Override
        public RpcServiceBuilder withExecutorConfiguration(ForkJoinExecutorConfiguration threads) {
            return this;
        }

        private <C extends RpcGateway> CompletableFuture<C> gateway(
                String address, @Nullable Serializable token, Class<C> type) {
            RpcMailbox mailbox = mailboxes.get(address);
            return mailbox == null
                    ? CompletableFuture.failedFuture(new RpcConnectionException("nothing is at " + address))
                    : CompletableFuture.completedFuture(mailbox.gateway(type, token));
        }
    }
}
