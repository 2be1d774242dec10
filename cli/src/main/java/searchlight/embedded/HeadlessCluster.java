package searchlight.embedded;

import java.lang.reflect.Constructor;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.failure.FailureEnricher;
import org.apache.flink.runtime.blob.BlobServer;
import org.apache.flink.runtime.clusterframework.types.ResourceID;
import org.apache.flink.runtime.dispatcher.DispatcherOperationCaches;
import org.apache.flink.runtime.dispatcher.ExecutionGraphInfoStore;
import org.apache.flink.runtime.dispatcher.PartialDispatcherServices;
import org.apache.flink.runtime.dispatcher.SessionDispatcherFactory;
import org.apache.flink.runtime.dispatcher.VoidHistoryServerArchivist;
import org.apache.flink.runtime.dispatcher.runner.DefaultDispatcherRunnerFactory;
import org.apache.flink.runtime.entrypoint.ClusterInformation;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponent;
import org.apache.flink.runtime.entrypoint.component.DispatcherResourceManagerComponentFactory;
import org.apache.flink.runtime.heartbeat.HeartbeatServices;
import org.apache.flink.runtime.highavailability.HighAvailabilityServices;
import org.apache.flink.runtime.jobmanager.HaServicesJobPersistenceComponentFactory;
import org.apache.flink.runtime.metrics.MetricRegistry;
import org.apache.flink.runtime.metrics.groups.JobManagerMetricGroup;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.resourcemanager.ResourceManagerGateway;
import org.apache.flink.runtime.resourcemanager.ResourceManagerId;
import org.apache.flink.runtime.resourcemanager.ResourceManagerServiceImpl;
import org.apache.flink.runtime.resourcemanager.StandaloneResourceManagerFactory;
import org.apache.flink.runtime.rest.RestService;
import org.apache.flink.runtime.rpc.FatalErrorHandler;
import org.apache.flink.runtime.rpc.RpcService;
import org.apache.flink.runtime.security.token.DelegationTokenManager;
import org.apache.flink.runtime.webmonitor.retriever.MetricQueryServiceRetriever;
import org.apache.flink.runtime.webmonitor.retriever.impl.RpcGatewayRetriever;
import org.apache.flink.util.Reference;
import org.apache.flink.util.concurrent.FixedRetryStrategy;

/** A cluster for a search of files, which nobody watches: it starts no web server, and its parts call each other directly. */
final class HeadlessCluster extends MiniCluster {
    HeadlessCluster(MiniClusterConfiguration configuration) {
        super(configuration, () -> Reference.owned(new InProcessRpc()));
    }

    @Override
    protected DispatcherResourceManagerComponentFactory createDispatcherResourceManagerComponentFactory() {
        return HeadlessCluster::startMasters;
    }

    private static DispatcherResourceManagerComponent startMasters(
            Configuration configuration,
            ResourceID id,
            Executor io,
            RpcService calls,
            HighAvailabilityServices leaders,
            BlobServer blobs,
            HeartbeatServices heartbeats,
            DelegationTokenManager tokens,
            MetricRegistry metrics,
            ExecutionGraphInfoStore endedJobs,
            MetricQueryServiceRetriever unused,
            Collection<FailureEnricher> enrichers,
            FatalErrorHandler onFatal)
            throws Exception {
        var resourceManager = ResourceManagerServiceImpl.create(
                StandaloneResourceManagerFactory.getInstance(),
                configuration,
                id,
                calls,
                leaders,
                heartbeats,
                tokens,
                onFatal,
                new ClusterInformation(Listener.LOOPBACK, blobs.getPort()),
                null,
                metrics,
                Listener.LOOPBACK,
                io);
        resourceManager.start();
        var toResourceManager = new RpcGatewayRetriever<>(
                calls,
                ResourceManagerGateway.class,
                ResourceManagerId::fromUuid,
                new FixedRetryStrategy(100, Duration.ofMillis(20)));
        var resourceLeader = leaders.getResourceManagerLeaderRetriever();
        resourceLeader.start(toResourceManager);

        DispatcherOperationCaches operations = new DispatcherOperationCaches();
        var dispatcher = DefaultDispatcherRunnerFactory.createSessionRunner(SessionDispatcherFactory.INSTANCE)
                .createDispatcherRunner(
                        leaders.getDispatcherLeaderElection(),
                        onFatal,
                        new HaServicesJobPersistenceComponentFactory(leaders),
                        io,
                        calls,
                        new PartialDispatcherServices(
                                configuration,
                                leaders,
                                toResourceManager,
                                blobs,
                                heartbeats,
                                () -> JobManagerMetricGroup.createJobManagerMetricGroup(metrics, Listener.LOOPBACK),
                                endedJobs,
                                onFatal,
                                VoidHistoryServerArchivist.INSTANCE,
                                null,
                                io,
                                operations,
                                enrichers));

        // Flink's only public way to this class goes through a web server.
        Constructor<?> masters = DispatcherResourceManagerComponent.class.getDeclaredConstructors()[0];
        masters.setAccessible(true);
        return (DispatcherResourceManagerComponent) masters.newInstance(
                dispatcher,
                resourceManager,
                leaders.getDispatcherLeaderRetriever(),
                resourceLeader,
                new NoServer(),
                onFatal,
                operations);
    }

    private static final class NoServer implements RestService {
        @Override
        public int getRestPort() {
            return -1;
        }

        @Override
        public CompletableFuture<Void> closeAsync() {
            return CompletableFuture.completedFuture(null);
        }
    }
}
