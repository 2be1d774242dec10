package searchlight.kafka;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import searchlight.stream.BeamMessage;
import searchlight.stream.LaneReader;

/** Reads some partitions of the beams topic. A block's samples stay in the buffer into which they were fetched. */
public final class BeamConsumer implements LaneReader {
    private final KafkaConsumer<ByteBuffer, ByteBuffer> consumer;
    private final String topic;
    private final Set<TopicPartition> followed = new HashSet<>();

    /** Where each starts that the consumer does not have yet. Thousands are given to it at once. */
    private final Map<TopicPartition, Long> added = new HashMap<>();

    public BeamConsumer(KafkaAccess access) {
        consumer = new KafkaConsumer<>(access.forReading(), new ByteBufferDeserializer(), new ByteBufferDeserializer());
        topic = access.name(Topic.BEAMS);
    }

    @Override
    public void follow(int lane, long offset) {
        added.put(new TopicPartition(topic, lane), offset);
    }

    @Override
    public List<BeamMessage> poll(Duration patience) throws InterruptedException {
        if (followed.addAll(added.keySet())) {
            consumer.assign(followed);
        }
        added.forEach(consumer::seek);
        added.clear();
        List<BeamMessage> messages = new ArrayList<>();
        if (followed.isEmpty()) {
            Thread.sleep(patience.toMillis());
        } else {
            consumer.poll(patience).forEach(record -> messages.add(BeamRecords.view(record)));
        }
        return messages;
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
