package searchlight.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import searchlight.domain.BadInputException;

/** Follows what the job has committed to some of its topics. */
public final class ResultReader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ResultReader.class);

    /**
     * One record, decoded.
     *
     * @param arrivalMs when the broker took it, which is before it was committed
     */
    public record Received(RecordType type, Map<String, @Nullable Object> fields, long arrivalMs) {}

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final List<TopicPartition> partitions = new ArrayList<>();

    /** Starts with the oldest records, or else with the next to be committed. */
    public ResultReader(KafkaAccess access, boolean fromStart, Topic... topics) {
        consumer = new KafkaConsumer<>(access.forReading(), new ByteArrayDeserializer(), new ByteArrayDeserializer());
        for (Topic topic : topics) {
            consumer.partitionsFor(access.name(topic))
                    .forEach(partition -> partitions.add(new TopicPartition(partition.topic(), partition.partition())));
        }
        consumer.assign(partitions);
        if (!fromStart) {
            consumer.endOffsets(partitions).forEach(consumer::seek);
        }
    }

    /** What comes within a time, perhaps nothing. A record that is not ours is skipped with a warning. */
    public List<Received> poll(Duration patience) {
        List<Received> received = new ArrayList<>();
        for (var record : consumer.poll(patience)) {
            try {
                RecordType type = RecordType.of(record.value());
                received.add(new Received(type, type.decode(record.value()), record.timestamp()));
            } catch (BadInputException e) {
                LOG.warn("skipped offset {} of {}: {}", record.offset(), record.topic(), e.getMessage());
            }
        }
        return received;
    }

    /** Whether all that is committed has been read. */
    public boolean isAtEnd() {
        return consumer.endOffsets(partitions).entrySet().stream()
                .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
    }

    /** Whether all that was written has been read, or aborted. A commit is accepted some time before its records show. */
    public boolean hasReadAll(Broker broker) {
        return broker.ends(partitions).entrySet().stream()
                .allMatch(end -> consumer.position(end.getKey()) >= end.getValue());
    }

    /** Whether the broker answers within a few seconds. */
    public boolean isReachable() {
        try {
            return !consumer.endOffsets(partitions, Duration.ofMillis(Broker.TIMEOUT_MS))
                    .isEmpty();
        } catch (TimeoutException outage) {
            return false;
        }
    }

    @Override
    public void close() {
        consumer.close();
    }
}
