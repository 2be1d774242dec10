package searchlight.embedded;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import searchlight.job.Checkpointing;
import searchlight.job.KafkaEnds;
import searchlight.kafka.Broker;
import searchlight.kafka.KafkaAccess;
import searchlight.settings.Settings;

/** The job between the topics, in this process. It resumes from its state folder, and restarts itself after a fault. */
public final class LiveJob implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveJob.class);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration WATCH = Duration.ofSeconds(2);
    private static final Duration SAVEPOINT_PATIENCE = Duration.ofSeconds(20);

    private final StateFolder state;
    private final LocalFlink flink;
    private final boolean resumed;

    /** Returns once the job takes data. */
    public LiveJob(
            StateFolder state, KafkaAccess access, Settings settings, int parallelism, Listener webUi, Listener metrics)
            throws Exception {
        this.state = state;
        try (Broker broker = Broker.reach(access)) {
            state.belongTo(broker.clusterId(), access.prefix());
        }
        KafkaEnds ends = KafkaEnds.prepare(access, settings);
        Configuration own = configuration(settings, state.checkpoints(), webUi);
        own.addAll(LocalPrometheus.configuration(metrics));
        String log = state.logs().resolve("searchlight.0.log").toString();
        own.set(WebOptions.LOG_PATH, log).set(TaskManagerOptions.TASK_MANAGER_LOG_PATH, log);
        Optional<Path> resumePoint = state.resumePoint();
        resumePoint.ifPresent(snapshot -> own.set(StateRecoveryOptions.SAVEPOINT_PATH, LocalFlink.location(snapshot))
                .set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM));
        this.resumed = resumePoint.isPresent();
        this.flink = new LocalFlink(ends, settings, parallelism, state.scratch(), own);
        try {
            while (!flink.isRunning()) {
                Thread.sleep(POLL.toMillis());
            }
        } catch (Exception e) {
            flink.close();
            throw e;
        }
    }

    /** A broker that keeps its topics in the state folder. */
    public static LocalKafka embeddedBroker(StateFolder state, Listener listener) throws Exception {
        return new LocalKafka(state.kafka(), listener, Map.of());
    }

    public boolean hasResumed() {
        return resumed;
    }

    /** Runs until it is told to stop, and then leaves a savepoint. Throws if the job ends for any other reason. */
    public void runUntil(CompletableFuture<?> stop) throws Exception {
        long reportedMs = 0;
        CountDownLatch over = new CountDownLatch(1);
        var unused = CompletableFuture.anyOf(flink.ended(), stop).whenComplete((value, fault) -> over.countDown());
        while (!over.await(WATCH.toMillis(), TimeUnit.MILLISECONDS)) {
            if (flink.hasLostItsTaskManager()) {
                throw new IOException("a stage hung, and Flink has given up on it. See " + state.logs()
                        + ", and start again: the job resumes from its last checkpoint");
            }
            ErrorInfo failure = flink.lastFailure().orElse(null);
            if (failure != null && failure.getTimestamp() > reportedMs) {
                reportedMs = failure.getTimestamp();
                LOG.warn("the job restarts from its last checkpoint, after: {}", rootOf(failure.getException()));
            }
        }
        flink.check();
        try {
            flink.stopWithSavepoint(state.savepoints(), false)
                    .get(SAVEPOINT_PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("no savepoint could be taken; the next run resumes from the last checkpoint and loses nothing", e);
        }
    }

    @Override
    public void close() throws ExecutionException, InterruptedException {
        flink.close();
    }

    LocalFlink flink() {
        return flink;
    }

    private static String rootOf(Throwable fault) {
        return fault.getCause() == null ? String.valueOf(fault.getMessage()) : rootOf(fault.getCause());
    }

    static Configuration configuration(Settings settings, Path checkpoints, @Nullable Listener webUi) {
        Configuration own = Checkpointing.configuration(settings)
                .set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, LocalFlink.location(checkpoints))
                .set(CheckpointingOptions.CREATE_CHECKPOINT_SUB_DIR, false);
        if (webUi != null) {
            own.set(RestOptions.ADDRESS, webUi.host())
                    .set(RestOptions.BIND_ADDRESS, webUi.host())
                    .set(RestOptions.BIND_PORT, Integer.toString(webUi.port()))
                    .set(WebOptions.REFRESH_INTERVAL, Duration.ofSeconds(2));
        }
        return own;
    }
}
