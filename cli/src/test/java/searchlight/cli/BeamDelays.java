package searchlight.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.Topic;

/** How far the sender let each beam fall behind, by the broker's timestamps alone. */
final class BeamDelays {
    private BeamDelays() {}

    /**
     * For each beam, the most seconds by which one of its records followed the same record of the first beam to send it.
     * The beams must have sent the same number of records since {@code sinceMs}, and be done.
     */
    static double[] worstS(KafkaAccess access, int beams, long sinceMs) {
        List<List<Long>> arrivalsMs = arrivalsMs(access, beams, sinceMs);
        double[] worstS = new double[beams];
        for (int i = 0; i < arrivalsMs.get(0).size(); i++) {
            long firstMs = Long.MAX_VALUE;
            for (List<Long> beam : arrivalsMs) {
                firstMs = Math.min(firstMs, beam.get(i));
            }
            for (int beam = 0; beam < beams; beam++) {
                worstS[beam] = Math.max(worstS[beam], (arrivalsMs.get(beam).get(i) - firstMs) / 1e3);
            }
        }
        return worstS;
    }

    private static List<List<Long>> arrivalsMs(KafkaAccess access, int beams, long sinceMs) {
        List<TopicPartition> partitions = IntStream.range(0, beams)
                .mapToObj(beam -> new TopicPartition(access.name(Topic.BEAMS), beam))
                .toList();
        List<List<Long>> arrivalsMs = new ArrayList<>();
        Map<TopicPartition, Long> since = new HashMap<>();
        for (TopicPartition partition : partitions) {
            arrivalsMs.add(new ArrayList<>());
            since.put(partition, sinceMs);
        }
        try (var consumer =
                new KafkaConsumer<>(access.forReading(), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.assign(partitions);
            consumer.offsetsForTimes(since).forEach((partition, first) -> consumer.seek(partition, first.offset()));
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(100))
                        .forEach(record -> arrivalsMs.get(record.partition()).add(record.timestamp()));
            }
        }
        return arrivalsMs;
    }
}
