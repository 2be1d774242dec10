package searchlight.kafka;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import searchlight.domain.BadInputException;
import searchlight.domain.Scan;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.Block;
import searchlight.stream.Outlet;

/** The topics as a ring's outlet. It gives up on a silent broker within seconds, because the ring does not wait. */
public final class TopicOutlet implements Outlet {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final long REPORTS_MS = 60_000;

    /** How many records to look back for an announcement, at the first try and at the second. */
    private static final List<Integer> LOOK_BACK = List.of(8, 64);

    private final KafkaAccess access;
    private final BeamPublisher publisher;
    private final Map<Announcement, BeamPublisher.Feed> feeds = new HashMap<>();

    /** @throws BadInputException if the broker does not answer */
    public TopicOutlet(KafkaAccess access) {
        this.access = access;
        Map<String, String> hasty = new HashMap<>(access.properties());
        hasty.putIfAbsent(ProducerConfig.MAX_BLOCK_MS_CONFIG, "5000");
        if (!hasty.containsKey(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG)) {
            hasty.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, "5000");
            hasty.putIfAbsent(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, "10000");
        }
        publisher = new BeamPublisher(
                new KafkaAccess(access.servers(), access.prefix(), hasty), BeamPublisher.Pace.FULL_SPEED);
    }

    @Override
    public Tail lastScan(int beam, int beams) throws IOException {
        return asking(() -> {
            publisher.makeRoom(beams);
            Tail tail = Tail.UNTOUCHED;
            for (int records : LOOK_BACK) {
                tail = tails(List.of(beam), records).get(0);
                if (tail.announced() != null || tail.untouched()) {
                    break;
                }
            }
            return tail;
        });
    }

    /** The last record may be an announcement or an end, so two are read. */
    @Override
    public List<Tail> tails(List<Integer> beams) throws IOException {
        return asking(() -> tails(beams, 2));
    }

    @Override
    public List<Report> confer(Report report) throws IOException {
        return asking(() -> {
            RecordMetadata own = send(report).get();
            TopicPartition status = new TopicPartition(own.topic(), own.partition());
            List<Report> reports = new ArrayList<>();
            try (var consumer = consumer(List.of(status))) {
                var oldest = consumer.offsetsForTimes(Map.of(status, own.timestamp() - REPORTS_MS));
                consumer.seek(status, Objects.requireNonNull(oldest.get(status)).offset());
                readUpTo(consumer, Map.of(status, own.offset() + 1), record -> addReport(record, reports));
            }
            return reports;
        });
    }

    @Override
    public void tell(Report report) throws IOException {
        var unused = asking(() -> send(report));
    }

    @Override
    public void write(Announcement beam, Block block) throws IOException {
        var unused = asking(() -> {
            BeamPublisher.Feed feed = feeds.containsKey(beam) ? feeds.get(beam) : publisher.open(beam);
            feeds.put(beam, feed);
            feed.write(block);
            return feed;
        });
    }

    @Override
    public void end(Announcement beam) throws IOException {
        feeds.remove(beam);
        var unused = asking(() -> publisher.send(Topic.BEAMS, beam.beam().index(), BeamRecords.end(beam)));
    }

    @Override
    public void flush() throws IOException {
        publisher.flush();
    }

    @Override
    public void check() throws IOException {
        publisher.check();
    }

    @Override
    public void close() {
        publisher.close();
    }

    private Future<RecordMetadata> send(Report report) throws IOException {
        Map<String, Object> fields = Map.of(
                "unix_ms", System.currentTimeMillis(),
                "kind", report.kind(),
                "scan", report.scan(),
                "beam", report.beam(),
                "message", report.message(),
                "values", report.values());
        return publisher.send(Topic.STATUS, 0, RecordType.STATUS.encode(fields));
    }

    private static void addReport(ConsumerRecord<?, ByteBuffer> record, List<Report> reports) {
        try {
            Fields fields = new Fields(
                    RecordType.STATUS.decode(Objects.requireNonNullElse(record.value(), ByteBuffer.allocate(0))));
            Map<String, Double> values = new HashMap<>();
            Map<?, ?> stored = fields.required("values", Map.class);
            stored.forEach((key, value) -> values.put(key.toString(), (Double) value));
            reports.add(new Report(
                    fields.text("kind"), fields.text("scan"), fields.whole("beam"), fields.text("message"), values));
        } catch (BadInputException foreign) {
            // Another program's record is no reader's report.
        }
    }

    private List<Tail> tails(List<Integer> beams, int records) {
        List<TopicPartition> partitions = beams.stream()
                .map(beam -> new TopicPartition(access.name(Topic.BEAMS), beam))
                .toList();
        Map<Integer, Tail> tails = new HashMap<>();
        try (var consumer = consumer(partitions)) {
            Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            ends.forEach((partition, end) -> {
                consumer.seek(partition, Math.max(starts.getOrDefault(partition, 0L), end - records));
                tails.put(partition.partition(), new Tail("", 0, null, false, end == 0));
            });
            Map<String, Scan> announced = new HashMap<>();
            readUpTo(consumer, ends, record -> {
                BeamMessage message = BeamRecords.view(record);
                if (message.start() != null) {
                    announced.put(message.start().scan().id(), message.start().scan());
                }
                tails.computeIfPresent(record.partition(), (beam, last) -> after(last, message, announced));
            });
        }
        return beams.stream().map(tails::get).toList();
    }

    private static Tail after(Tail last, BeamMessage message, Map<String, Scan> announced) {
        Block block = message.block();
        return block != null
                ? new Tail(block.scan(), block.endSample(), announced.get(block.scan()), false, false)
                : new Tail(
                        last.scan(),
                        last.endSample(),
                        announced.get(last.scan()),
                        last.ended() || last.scan().equals(message.end()),
                        false);
    }

    /** It reads past the job's open transaction, which would otherwise hide the readers' reports. */
    private KafkaConsumer<ByteBuffer, ByteBuffer> consumer(List<TopicPartition> partitions) {
        Properties properties = access.forReading();
        properties.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted");
        properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, "10");
        properties.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, Integer.toString(Broker.TIMEOUT_MS));
        var consumer = new KafkaConsumer<>(properties, new ByteBufferDeserializer(), new ByteBufferDeserializer());
        consumer.assign(partitions);
        return consumer;
    }

    private static void readUpTo(
            KafkaConsumer<ByteBuffer, ByteBuffer> consumer,
            Map<TopicPartition, Long> ends,
            Consumer<ConsumerRecord<?, ByteBuffer>> reader) {
        long heardNanos = System.nanoTime();
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
            for (var record : consumer.poll(POLL)) {
                heardNanos = System.nanoTime();
                if (record.offset() < ends.getOrDefault(new TopicPartition(record.topic(), record.partition()), 0L)) {
                    reader.accept(record);
                }
            }
            if (System.nanoTime() - heardNanos > Broker.TIMEOUT_MS * 1_000_000L) {
                throw new TimeoutException("it sent no records");
            }
        }
    }

    /** Turns a broker's silence, in any of its forms, into an {@link IOException}. */
    private <T> T asking(Callable<T> call) throws IOException {
        try {
            return call.call();
        } catch (BadInputException e) {
            if (e.getCause() instanceof KafkaException) {
                throw new IOException(e.getMessage(), e);
            }
            throw e;
        } catch (KafkaException | ExecutionException e) {
            throw new IOException("the broker at " + access.servers() + " failed: " + e.getMessage(), e);
        } catch (IOException | RuntimeException e) {
            throw e;
        } catch (Exception e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while waiting for the broker", e);
        }
    }
}
