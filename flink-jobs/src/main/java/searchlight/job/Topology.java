package searchlight.job;

import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import searchlight.operators.Archive;
import searchlight.operators.ClassifyOperator;
import searchlight.operators.CrossBeamOperator;
import searchlight.operators.FollowUpOperator;
import searchlight.operators.LaneKeys;
import searchlight.operators.Monitor;
import searchlight.operators.Progress;
import searchlight.operators.Publish;
import searchlight.operators.ScoreOperator;
import searchlight.operators.SearchOperator;
import searchlight.results.Result;
import searchlight.results.Trigger;
import searchlight.settings.Settings;

/** The whole job. It is the same from files and from Kafka. Savepoints find operators by their uids, so those stay. */
public final class Topology {
    public static final String JOB_NAME = "Searchlight";

    /** For the keyed operators that have one subtask. A checkpoint walks every key group, even an empty one. */
    private static final int FEW_KEY_GROUPS = 16;

    private Topology() {}

    public static void build(StreamExecutionEnvironment env, JobEnds ends, Settings settings) {
        env.configure(required());
        Archive archive = ends.archive();
        LaneKeys lanes = ends.laneKeys();

        var progress = ends.beams(env)
                .keyBy(message -> lanes.keyOf(message.lane()), Types.INT)
                .connect(ends.orders(env).broadcast(SearchOperator.ORDERS))
                .process(new SearchOperator(settings, archive))
                .name("Search each beam")
                .uid("search");

        var events = progress.keyBy(Progress::scanKey, Types.STRING)
                .process(new CrossBeamOperator(settings, archive))
                .setParallelism(1)
                .setMaxParallelism(FEW_KEY_GROUPS)
                .name("Coincidence and grouping")
                .uid("cross-beam");

        var triggers = events.keyBy(event -> lanes.keyOf(event.place().lane()), Types.INT)
                .transform(
                        "Cut out and classify",
                        TypeInformation.of(Trigger.class),
                        new ClassifyOperator(settings, archive, ends.isLive()))
                .uid("classify");

        var followed = triggers.transform(
                        "Locate, name and file",
                        TypeInformation.of(Trigger.class),
                        new FollowUpOperator(settings, archive, ends.isLive()))
                .uid("follow-up");

        var results = followed.flatMap(new Publish(settings, ends.isLive()))
                .setParallelism(1)
                .name("Trigger")
                .uid("trigger")
                .union(
                        progress.getSideOutput(Publish.ASIDE),
                        events.getSideOutput(Publish.ASIDE),
                        triggers.getSideOutput(Publish.ASIDE),
                        followed.getSideOutput(Publish.ASIDE));

        if (ends.isLive()) {
            results = results.union(ScoreOperator.scores(progress.getSideOutput(ScoreOperator.NOTES), results)
                    .setParallelism(1)
                    .setMaxParallelism(FEW_KEY_GROUPS)
                    .name("Score injections")
                    .uid("score"));
        }

        results.transform("Monitor", TypeInformation.of(Result.class), new Monitor(ends.isLive()))
                .setParallelism(1)
                .uid("monitor")
                .sinkTo(ends.sink())
                .setParallelism(1)
                .name("Results")
                .uid("results");
    }

    private static Configuration required() {
        return new Configuration()
                .set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING)
                .set(PipelineOptions.MAX_PARALLELISM, LaneKeys.KEY_GROUPS)
                .set(PipelineOptions.GENERIC_TYPES, false)
                .set(PipelineOptions.OBJECT_REUSE, true);
    }
}
