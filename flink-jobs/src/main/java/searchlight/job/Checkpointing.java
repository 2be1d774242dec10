package searchlight.job;

import java.time.Duration;
import java.util.List;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestartStrategyOptions;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/** How the live job keeps its place and gets back to it. A cluster's own configuration may override any of this. */
public final class Checkpointing {
    private static final Setting<Double> INTERVAL_S = Setting.number(
            "checkpoint-s",
            0.5,
            0.05,
            600,
            "Live: the seconds between checkpoints, with which triggers are committed.");

    static final List<Setting<?>> SETTINGS = List.of(INTERVAL_S);

    private Checkpointing() {}

    public static Configuration configuration(Settings settings) {
        Duration interval = Duration.ofMillis(Math.round(settings.get(INTERVAL_S) * 1e3));
        return new Configuration()
                .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, interval)
                .set(CheckpointingOptions.FS_SMALL_FILE_THRESHOLD, MemorySize.ofMebiBytes(1))
                .set(CheckpointingOptions.TOLERABLE_FAILURE_NUMBER, 3)
                .set(
                        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
                        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION)
                .set(
                        ExecutionOptions.BUFFER_TIMEOUT,
                        Duration.ZERO) // records are few or large, so none waits for others
                .set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay")
                .set(RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_MAX_BACKOFF, Duration.ofSeconds(10));
    }
}
