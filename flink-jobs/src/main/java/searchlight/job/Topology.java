package searchlight.job;

import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.transformations.TwoInputTransformation;
import searchlight.operators.Archive;
import searchlight.operators.ClassifyOperator;
import searchlight.operators.CrossBeamOperator;
import searchlight.operators.FollowUpOperator;
import searchlight.operators.LaneKeys;
import searchlight.operators.LiveSearchOperator;
import searchlight.operators.Monitor;
import searchlight.operators.Progress;
import searchlight.operators.Publish;
import searchlight.operators.ScanKeys;
import searchlight.operators.ScoreOperator;
import searchlight.operators.SearchOperator;
import searchlight.results.Result;
import searchlight.results.Trigger;
import searchlight.settings.Settings;

/** The whole job. It is the same from files and from Kafka. Savepoints find operators by their uids, so those stay. */
public final class Topology {
    public static final String JOB_NAME = "Searchlight";

    private static final String SEARCH = "Search each beam";

    /** For the keyed operators that have one subtask. A checkpoint walks every key group, even an empty one. */
    private static final int FEW_KEY_GROUPS = 16;

    private Topology() {}

    public static void build(StreamExecutionEnvironment env, JobEnds ends, Settings settings) {
        env.configure(required());
        Archive archive = ends.archive();
        LaneKeys lanes = ends.laneKeys();

        var progress = (ends instanceof KafkaEnds topics
                        ? searchTopic(env, topics, settings)
                        : searchMessages(env, ends, settings))
                .name(SEARCH)
                .uid("search");

        var events = progress.keyBy(Progress::scanKey, Types.STRING)
                .transform(
                        "Coincidence and grouping",
                        TypeInformation.of(Trigger.class),
                        new ScanKeys(new CrossBeamOperator(settings, archive)))
                .setParallelism(1)
                .setMaxParallelism(FEW_KEY_GROUPS)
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

    /** Each subtask is told which partitions are its own, and reads them itself. */
    private static SingleOutputStreamOperator<Progress> searchTopic(
            StreamExecutionEnvironment env, KafkaEnds topics, Settings settings) {
        KeySelector<Integer, Integer> key = topics.laneKeys()::keyOf;
        var search = topics.lanes(env)
                .keyBy(key, Types.INT)
                .connect(topics.orders(env).broadcast())
                .transform(
                        SEARCH,
                        TypeInformation.of(Progress.class),
                        new LiveSearchOperator(settings, topics.archive(), topics.readers()));
        // Of its own accord Flink keys the state of two inputs only if both are keyed.
        @SuppressWarnings("unchecked")
        var inputs = (TwoInputTransformation<Integer, ?, Progress>) search.getTransformation();
        inputs.setStateKeySelectors(key, null);
        inputs.setStateKeyType(Types.INT);
        return search;
    }

    private static SingleOutputStreamOperator<Progress> searchMessages(
            StreamExecutionEnvironment env, JobEnds ends, Settings settings) {
        LaneKeys lanes = ends.laneKeys();
        return ends.beams(env)
                .keyBy(message -> lanes.keyOf(message.lane()), Types.INT)
                .connect(ends.orders(env).broadcast(SearchOperator.ORDERS))
                .process(new SearchOperator(settings, ends.archive()));
    }

    private static Configuration required() {
        return new Configuration()
                .set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING)
                .set(PipelineOptions.MAX_PARALLELISM, LaneKeys.KEY_GROUPS)
                .set(PipelineOptions.GENERIC_TYPES, false)
                .set(PipelineOptions.OBJECT_REUSE, true);
    }
}
