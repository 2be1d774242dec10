package searchlight.kafka;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** Reads what one partition already holds, record by record. A broker that stays away for a minute is an error. */
final class PartitionCursor<V> implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(500);

    private final KafkaConsumer<V, V> consumer;
    private final TopicPartition partition;
    private Iterator<ConsumerRecord<V, V>> fetched = Collections.emptyIterator();
    private long knownEnd;

    /** Its records are views of what was fetched. */
    static PartitionCursor<ByteBuffer> ofBeam(KafkaAccess access, int beam) {
        return new PartitionCursor<>(access, Topic.BEAMS, beam, new ByteBufferDeserializer());
    }

    PartitionCursor(KafkaAccess access, Topic topic, int number, Deserializer<V> bytes) {
        Properties properties = access.forReading();
        // A fetch that waits at the end of the partition would hold up the next question on the same connection.
        properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "10");
        consumer = new KafkaConsumer<>(properties, bytes, bytes);
        partition = new TopicPartition(access.name(topic), number);
        consumer.assign(List.of(partition));
    }

    /** Goes to an offset, or to the oldest record if retention has removed that one. */
    void seek(long offset) {
        consumer.seek(partition, offset);
        fetched = Collections.emptyIterator();
    }

    /** The next record, or null at the partition's end. */
    @Nullable
    ConsumerRecord<V, V> next() {
        while (!fetched.hasNext()) {
            if (consumer.position(partition) >= knownEnd && consumer.position(partition) >= askForEnd()) {
                return null;
            }
            fetched = consumer.poll(POLL).iterator();
            if (!fetched.hasNext()) {
                askForEnd();
            }
        }
        return fetched.next();
    }

    /** Once {@link #next} has given null, the offset of the next record to come. */
    long position() {
        return consumer.position(partition);
    }

    @Override
    public void close() {
        consumer.close();
    }

    private long askForEnd() {
        knownEnd =
                Objects.requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
        return knownEnd;
    }
}
