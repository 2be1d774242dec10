package searchlight.job;

import java.io.IOException;
import java.lang.reflect.Field;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.Committer.CommitRequest;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.lineage.LineageVertex;
import org.apache.flink.streaming.api.lineage.LineageVertexProvider;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import searchlight.kafka.Broker;
import searchlight.kafka.KafkaAccess;
import searchlight.results.Result;

/**
 * Flink's Kafka sink, made to start from an old savepoint. On restoring, that sink commits its last transaction again. A
 * broker forgets an idle producer after a week, and the sink would take its answer for a failure at every restart.
 *
 * <p>The sink also uses each transactional id again. If checkpoints that did so have failed, the id of a restored transaction
 * holds a later one, which the sink neither commits nor aborts. It is aborted here, or it would hold up every subscriber.
 */
record CommittingSink(KafkaSink<Result> kafka, KafkaAccess access)
        implements TwoPhaseCommittingStatefulSink<Result, KafkaWriterState, KafkaCommittable>,
                SupportsPostCommitTopology<KafkaCommittable>,
                LineageVertexProvider {
    private static final Logger LOG = LoggerFactory.getLogger(CommittingSink.class);

    @Override
    public Committer<KafkaCommittable> createCommitter(CommitterInitContext context) {
        Committer<KafkaCommittable> committer = kafka.createCommitter(context);
        return new Committer<>() {
            @Override
            public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
                    throws IOException, InterruptedException {
                List<String> refused = new ArrayList<>();
                committer.commit(requests.stream()
                        .<CommitRequest<KafkaCommittable>>map(request -> new Forgiving(request, refused))
                        .toList());
                if (!refused.isEmpty()) {
                    try (Broker broker = new Broker(access)) {
                        broker.abortTransactions(refused);
                    }
                }
            }

            @Override
            public void close() throws Exception {
                committer.close();
            }
        };
    }

    @Override
    public PrecommittingStatefulSinkWriter<Result, KafkaWriterState, KafkaCommittable> createWriter(
            WriterInitContext context) throws IOException {
        return withoutAdminClient(kafka.createWriter(context));
    }

    @Override
    public PrecommittingStatefulSinkWriter<Result, KafkaWriterState, KafkaCommittable> restoreWriter(
            WriterInitContext context, Collection<KafkaWriterState> saved) {
        return withoutAdminClient(kafka.restoreWriter(context, saved));
    }

    @Override
    public SimpleVersionedSerializer<KafkaCommittable> getCommittableSerializer() {
        return kafka.getCommittableSerializer();
    }

    @Override
    public SimpleVersionedSerializer<KafkaWriterState> getWriterStateSerializer() {
        return kafka.getWriterStateSerializer();
    }

    @Override
    public void addPostCommitTopology(DataStream<CommittableMessage<KafkaCommittable>> committed) {
        kafka.addPostCommitTopology(committed);
    }

    @Override
    public LineageVertex getLineageVertex() {
        return kafka.getLineageVertex();
    }

    /** The writer needs its admin client only to start, and never closes it: each restart would leave a thread behind. */
    private static <W> W withoutAdminClient(W writer) {
        try {
            Field field = writer.getClass().getDeclaredField("adminClient");
            field.setAccessible(true);
            if (field.get(writer) instanceof Admin admin) {
                field.set(writer, null);
                admin.close(Duration.ZERO);
            }
        } catch (ReflectiveOperationException e) {
            LOG.info("this version of the Kafka sink keeps its admin client elsewhere", e);
        }
        return writer;
    }

    /** @param refused gets the transaction's id if the broker will never commit it */
    private record Forgiving(CommitRequest<KafkaCommittable> request, List<String> refused)
            implements CommitRequest<KafkaCommittable> {
        @Override
        public void signalFailedWithUnknownReason(Throwable fault) {
            if (ExceptionUtils.findThrowable(fault, InvalidPidMappingException.class)
                    .isEmpty()) {
                request.signalFailedWithUnknownReason(fault);
                return;
            }
            LOG.warn("the broker has forgotten the job's last transaction. If the job was stopped cleanly nothing is"
                    + " lost; if it crashed, the results of its last checkpoint may be");
            signalFailedWithKnownReason(fault);
        }

        @Override
        public void signalFailedWithKnownReason(Throwable fault) {
            refused.add(getCommittable().getTransactionalId());
            request.signalFailedWithKnownReason(fault);
        }

        @Override
        public KafkaCommittable getCommittable() {
            return request.getCommittable();
        }

        @Override
        public int getNumberOfRetries() {
            return request.getNumberOfRetries();
        }

        @Override
        public void retryLater() {
            request.retryLater();
        }

        @Override
        public void updateAndRetryLater(KafkaCommittable committable) {
            request.updateAndRetryLater(committable);
        }

        @Override
        public void signalAlreadyCommitted() {
            request.signalAlreadyCommitted();
        }
    }
}
