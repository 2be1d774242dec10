package searchlight.kafka;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.stream.Order;
import searchlight.stream.ThresholdChange;

/** Sends orders to a running job, and reads them. */
public final class ControlTopic {
    private ControlTopic() {}

    /** Returns once the change holds for every block that is published from then on. */
    public static void send(KafkaAccess access, ThresholdChange change) throws InterruptedException {
        send(access, List.of(encode(change)));
    }

    /** The same for orders to inject, which are encoded already. */
    public static void sendInjections(KafkaAccess access, List<byte[]> records) throws InterruptedException {
        send(access, records);
    }

    /** Never throws: a record that cannot be used becomes an order that says why. */
    public static Order read(ConsumerRecord<byte[], byte[]> record) {
        try {
            if (RecordType.of(record.value()) == RecordType.INJECTION_ORDER) {
                return new Order(record.offset(), record.timestamp(), null, record.value(), null);
            }
            Fields fields = new Fields(RecordType.THRESHOLD_CHANGE.decode(record.value()));
            ThresholdChange change = new ThresholdChange(
                    fields.optional("snr_min", Double.class),
                    fields.optional("dm_min", Double.class),
                    fields.optional("width_max_ms", Double.class),
                    fields.optional("from_ns", Long.class));
            return new Order(record.offset(), record.timestamp(), change, null, null);
        } catch (BadInputException e) {
            return new Order(record.offset(), record.timestamp(), null, null, e.getMessage());
        }
    }

    /** All that the topic holds now. */
    public static List<Order> readAll(KafkaAccess access) {
        List<Order> orders = new ArrayList<>();
        try (var cursor = new PartitionCursor<>(access, Topic.CONTROL, 0, new ByteArrayDeserializer())) {
            cursor.seek(0);
            for (var record = cursor.next(); record != null; record = cursor.next()) {
                orders.add(read(record));
            }
        }
        return orders;
    }

    static byte[] encode(ThresholdChange change) {
        Map<String, @Nullable Object> fields = new HashMap<>();
        fields.put("snr_min", change.snrMin());
        fields.put("dm_min", change.dmMin());
        fields.put("width_max_ms", change.widthMaxMs());
        fields.put("from_ns", change.fromNanos());
        return RecordType.THRESHOLD_CHANGE.encode(fields);
    }

    private static void send(KafkaAccess access, List<byte[]> orders) throws InterruptedException {
        var bytes = new ByteArraySerializer();
        try (var producer = new KafkaProducer<>(access.forWriting(), bytes, bytes)) {
            for (byte[] order : orders) {
                producer.send(new ProducerRecord<>(access.name(Topic.CONTROL), 0, null, order))
                        .get();
            }
        } catch (ExecutionException e) {
            throw new KafkaException("the broker at " + access.servers() + " did not take the order", e);
        }
        Thread.sleep(Order.LEAD_MS);
    }
}
