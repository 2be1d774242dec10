package searchlight.embedded;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RpcOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.util.ExceptionUtils;
import searchlight.job.JobEnds;
import searchlight.job.Topology;
import searchlight.settings.Settings;

/** A Flink cluster in this process, and the one job that runs on it. */
final class LocalFlink implements AutoCloseable {
    private static final Duration NEVER = Duration.ofDays(20);

    private final MiniCluster cluster;
    private final JobID job;
    private final CompletableFuture<JobResult> result;

    /** @param own settings of the cluster and of the job that replace ours */
    LocalFlink(JobEnds ends, Settings settings, int parallelism, Path scratch, Configuration own) throws Exception {
        this(ends, settings, parallelism, scratch, own, ends.isLive() ? OneJobCluster::new : HeadlessCluster::new);
    }

    LocalFlink(
            JobEnds ends,
            Settings settings,
            int parallelism,
            Path scratch,
            Configuration own,
            Function<MiniClusterConfiguration, MiniCluster> clusters)
            throws Exception {
        Configuration configuration = configuration(parallelism, ends.isLive(), scratch);
        configuration.addAll(own);
        FutureTask<JobGraph> graph = new FutureTask<>(() -> graph(ends, settings, new Configuration(configuration)));
        new Thread(graph, "job graph").start();
        cluster = clusters.apply(new MiniClusterConfiguration.Builder()
                .setConfiguration(configuration)
                .setNumSlotsPerTaskManager(parallelism)
                .setCommonBindAddress(Listener.LOOPBACK)
                .build());
        try {
            cluster.start();
            job = cluster.submitJob(graph.get()).get().getJobID();
        } catch (Exception e) {
            cluster.close();
            throw e;
        }
        result = awaitResult();
    }

    MiniCluster cluster() {
        return cluster;
    }

    /** Completes when the job has ended, well or badly. */
    CompletableFuture<?> ended() {
        return result;
    }

    /** Throws what made the job fail, if it has failed. */
    void check() throws Exception {
        if (result.isDone()) {
            result.get().toJobExecutionResult(getClass().getClassLoader());
        }
    }

    /** Whether every subtask has restored its state and takes data. Throws what keeps one from starting. */
    boolean isRunning() throws Exception {
        check();
        Optional<ErrorInfo> failure = lastFailure();
        if (failure.isPresent()) {
            throw new IOException(
                    failure.get().getException().deserializeError(getClass().getClassLoader()));
        }
        boolean any = false;
        for (AccessExecutionVertex task :
                cluster.getArchivedExecutionGraph(job).get().getAllExecutionVertices()) {
            any = true;
            if (task.getExecutionState() != ExecutionState.RUNNING) {
                return false;
            }
        }
        return any;
    }

    /** A TaskManager gives up on a task that will not stop, and this cluster starts no other. */
    boolean hasLostItsTaskManager() throws ExecutionException, InterruptedException {
        return cluster.requestClusterOverview().get().getNumTaskManagersConnected() == 0;
    }

    /** What last made the job restart. */
    Optional<ErrorInfo> lastFailure() throws ExecutionException, InterruptedException {
        return Optional.ofNullable(cluster.getArchivedExecutionGraph(job).get().getFailureInfo());
    }

    /**
     * Commits all that is under way, and ends the job.
     *
     * @param drain whether the job is over for good, so that stages give up what they hold back
     */
    CompletableFuture<String> stopWithSavepoint(Path folder, boolean drain) {
        return cluster.stopWithSavepoint(job, location(folder), drain, SavepointFormatType.CANONICAL)
                .thenCombine(result, (savepoint, ended) -> savepoint);
    }

    /** A folder as Flink wants it: a URI whose path is not escaped. */
    static String location(Path folder) {
        return "file:" + folder.toAbsolutePath();
    }

    @Override
    public void close() throws ExecutionException, InterruptedException {
        cluster.closeAsync().get();
    }

    private static JobGraph graph(JobEnds ends, Settings settings, Configuration configuration) {
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(configuration);
        Topology.build(env, ends, settings);
        StreamGraph graph = env.getStreamGraph();
        graph.setJobName(Topology.JOB_NAME);
        return graph.getJobGraph();
    }

    /** Flink's wait for ever lasts 248 days. */
    private CompletableFuture<JobResult> awaitResult() {
        return cluster.requestJobResult(job)
                .exceptionallyCompose(fault -> ExceptionUtils.findThrowable(fault, TimeoutException.class)
                                .isPresent()
                        ? awaitResult()
                        : CompletableFuture.failedFuture(fault));
    }

    private static Configuration configuration(int parallelism, boolean live, Path scratch) {
        // Only small records cross between tasks. Each pair of subtasks needs some buffers.
        long bufferBytes = live ? 16 << 10 : 4 << 10;
        MemorySize network = new MemorySize(bufferBytes * (4L * parallelism * parallelism + 64L * parallelism + 128));
        return new Configuration()
                .set(CoreOptions.DEFAULT_PARALLELISM, parallelism)
                .set(CoreOptions.TMP_DIRS, scratch.toString())
                .set(WebOptions.TMP_DIR, scratch.toString())
                .set(TaskManagerOptions.MEMORY_SEGMENT_SIZE, new MemorySize(bufferBytes))
                .set(TaskManagerOptions.NETWORK_MEMORY_MIN, network)
                .set(TaskManagerOptions.NETWORK_MEMORY_MAX, network)
                .set(RestOptions.ADDRESS, Listener.LOOPBACK)
                .set(RestOptions.BIND_ADDRESS, Listener.LOOPBACK)
                .set(RestOptions.BIND_PORT, "0")
                .set(JobManagerOptions.ADDRESS, Listener.LOOPBACK)
                .set(JobManagerOptions.BIND_HOST, Listener.LOOPBACK)
                .set(TaskManagerOptions.HOST, Listener.LOOPBACK)
                .set(TaskManagerOptions.BIND_HOST, Listener.LOOPBACK)
                .set(WebOptions.SUBMIT_ENABLE, false)
                .set(WebOptions.CANCEL_ENABLE, false)
                // Within one process nothing can be lost but by a pause, such as a laptop's sleep.
                .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, NEVER)
                .set(RpcOptions.ASK_TIMEOUT_DURATION, Duration.ofMinutes(5));
    }
}
