package searchlight.embedded;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.flink.api.common.TaskInfoImpl;
import org.apache.flink.api.common.operators.ProcessingTimeService;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.util.IOUtils;
import searchlight.results.Notice;
import searchlight.results.Result;

/** The job's sink from one start to a crash, called as Flink calls it, with checkpoints that fail when a test says so. */
final class SinkAttempt implements AutoCloseable {
    /** @param transactions without their producers, as after a restore */
    record Checkpoint(long number, List<KafkaWriterState> writer, List<KafkaCommittable> transactions) {}

    private final PrecommittingStatefulSinkWriter<Result, KafkaWriterState, KafkaCommittable> writer;
    private final Committer<KafkaCommittable> committer;
    private final List<KafkaCommittable> pending = new ArrayList<>();
    private long number;

    /** @param restored null for the first attempt */
    @SuppressWarnings("unchecked")
    SinkAttempt(Sink<Result> any, Checkpoint restored) throws Exception {
        var sink = (TwoPhaseCommittingStatefulSink<Result, KafkaWriterState, KafkaCommittable>) any;
        Map<String, Object> answers = Map.of(
                "getTaskInfo", new TaskInfoImpl("results", 1, 0, 1, restored == null ? 0 : 1),
                "getRestoredCheckpointId", restored == null ? OptionalLong.empty() : OptionalLong.of(restored.number()),
                "metricGroup", UnregisteredMetricsGroup.createSinkWriterMetricGroup(),
                "metadataConsumer", Optional.empty(),
                "getProcessingTimeService",
                        answering(ProcessingTimeService.class, Map.of("getCurrentProcessingTime", 0L)));
        committer = sink.createCommitter(answering(CommitterInitContext.class, answers));
        WriterInitContext context = answering(WriterInitContext.class, answers);
        if (restored != null) {
            number = restored.number();
            commit(restored.transactions());
        }
        writer = restored == null ? sink.createWriter(context) : sink.restoreWriter(context, restored.writer());
    }

    /** Writes a notice before each. */
    void failCheckpoints(int count, String message) throws Exception {
        for (int i = 0; i < count; i++) {
            snapshot(message);
        }
    }

    Checkpoint completeCheckpoint(String message) throws Exception {
        List<KafkaWriterState> state = snapshot(message);
        List<KafkaCommittable> saved = pending.stream()
                .map(one -> new KafkaCommittable(one.getProducerId(), one.getEpoch(), one.getTransactionalId(), null))
                .toList();
        commit(pending);
        pending.clear();
        return new Checkpoint(number, state, saved);
    }

    @Override
    public void close() {
        IOUtils.closeAllQuietly(writer, committer);
    }

    private List<KafkaWriterState> snapshot(String message) throws Exception {
        writer.write(
                Result.of(Notice.general(Notice.Kind.HEARTBEAT, message, Map.of())),
                answering(SinkWriter.Context.class, Map.of()));
        writer.flush(false);
        pending.addAll(writer.prepareCommit());
        return writer.snapshotState(++number);
    }

    @SuppressWarnings("unchecked")
    private void commit(List<KafkaCommittable> transactions) throws Exception {
        for (KafkaCommittable transaction : transactions) {
            Committer.CommitRequest<KafkaCommittable> request =
                    answering(Committer.CommitRequest.class, Map.of("getCommittable", transaction));
            committer.commit(List.of(request));
        }
    }

    /** Gives null for the methods that are not named. */
    private static <T> T answering(Class<T> type, Map<String, Object> answers) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (self, method, args) -> answers.get(method.getName())));
    }
}
