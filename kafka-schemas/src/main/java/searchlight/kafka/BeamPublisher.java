package searchlight.kafka;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.BeamSource;
import searchlight.domain.GmrtBand;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.stream.Announcement;
import searchlight.stream.Block;

/** Feeds the beams topic as a beamformer would: for each beam an announcement, its blocks, and an end. */
public final class BeamPublisher implements AutoCloseable {
    /** A little above a block of the survey. Larger ones save nothing, and every client and broker must buffer them. */
    private static final int USUAL_BLOCK_BYTES = 4 << 20;

    private static final double USUAL_BLOCK_S = 1.05;
    private static final double ANNOUNCE_EVERY_S = 5;

    /**
     * How to publish.
     *
     * @param speed in seconds of sky to a second; infinite for as fast as the broker takes them
     * @param blockSamples the spectra in a block, or 0 for about a second of them
     */
    public record Pace(double speed, int blockSamples) {
        public static final Pace FULL_SPEED = new Pace(Double.POSITIVE_INFINITY, 0);
        public static final Pace REAL_TIME = new Pace(1, 0);

        public int samplesFor(Scan scan) {
            long spectrumBytes = Block.spectrumBytes(scan);
            long most = (Topic.MAX_RECORD_BYTES - (1 << 16)) / spectrumBytes;
            if (blockSamples < 0 || blockSamples > most) {
                throw new BadInputException("--block-samples: a block of this scan holds 1 to " + most + " spectra");
            }
            long usual = Math.min(USUAL_BLOCK_BYTES / spectrumBytes, (long)
                    (USUAL_BLOCK_S / scan.band().sampleS()));
            boolean likeSurvey = usual >= GmrtBand.BLOCK_SAMPLES && usual < 2 * GmrtBand.BLOCK_SAMPLES;
            return blockSamples > 0 ? blockSamples : likeSurvey ? GmrtBand.BLOCK_SAMPLES : (int) Math.max(1, usual);
        }
    }

    /** Is told the seconds of sky in each block that goes out, and may hold up the next. */
    public interface Watcher {
        void published(double skyS) throws InterruptedException;
    }

    private final KafkaAccess access;
    private final Pace pace;
    private final Broker broker;
    private final KafkaProducer<byte[], byte[]> producer;
    private final AtomicReference<Exception> failure = new AtomicReference<>();

    /** The last block's record. The producer has copied it by the time that it is sent, so the next is written over it. */
    private final AtomicReference<byte @Nullable []> spare = new AtomicReference<>();

    private int partitions;

    /** @throws BadInputException if the broker does not answer */
    public BeamPublisher(KafkaAccess access, Pace pace) {
        this.access = access;
        this.pace = pace;
        this.broker = Broker.reach(access);
        Properties properties = access.forWriting();
        // A partition that is just coming up may refuse a producer's first request and take its second. It then refuses
        // the first for ever, as out of order.
        properties.putIfAbsent(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, "1");
        this.producer = new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /**
     * Publishes scans one after another, and the beams of each side by side. Returns when the broker has them all.
     *
     * @param beams grouped by scan
     */
    public void publish(List<BeamSource> beams, Watcher onBlock) throws IOException, InterruptedException {
        makeRoom(beams.stream().mapToInt(beam -> beam.scan().beams()).max().orElse(1));
        for (Scan scan : beams.stream().map(BeamSource::scan).distinct().toList()) {
            publishScan(
                    scan,
                    beams.stream().filter(beam -> beam.scan().equals(scan)).toList(),
                    onBlock);
        }
        flush();
    }

    /** Announces a beam whose spectra come bit by bit, as from a pipe. */
    public Feed open(Announcement announced) throws IOException {
        makeRoom(announced.scan().beams());
        return new Feed(announced);
    }

    /** Waits until the broker has all that was written. */
    public void flush() throws IOException {
        producer.flush();
        check();
    }

    /** Drops what has not been {@linkplain #flush flushed}. */
    @Override
    public void close() {
        producer.close(Duration.ZERO);
        broker.close();
    }

    private void publishScan(Scan scan, List<BeamSource> beams, Watcher onBlock)
            throws IOException, InterruptedException {
        Spectra block = scan.newSpectra(pace.samplesFor(scan));
        List<RawBeam> readers = new ArrayList<>();
        List<Feed> feeds = new ArrayList<>();
        try {
            for (BeamSource beam : beams) {
                readers.add(beam.open());
            }
            for (BeamSource beam : beams) {
                feeds.add(open(Announcement.of(beam)));
            }
            long longest = beams.stream().mapToLong(BeamSource::samples).max().orElse(0);
            for (long first = 0; first <= longest; first += block.samples()) {
                for (int i = 0; i < beams.size(); i++) {
                    long left = beams.get(i).samples() - first;
                    int samples = (int) Math.min(block.samples(), Math.max(0, left));
                    if (samples > 0) {
                        readers.get(i).read(first, block);
                        feeds.get(i).write(block, samples);
                        onBlock.published(samples * scan.band().sampleS());
                    }
                    if (left >= 0 && left < block.samples()) {
                        feeds.get(i).end();
                    }
                }
            }
        } finally {
            for (RawBeam reader : readers) {
                reader.close();
            }
        }
    }

    void makeRoom(int beams) {
        if (beams > partitions) {
            broker.createTopics(beams, Broker.DEFAULT_RETENTION_S);
            partitions = beams;
        }
    }

    Future<RecordMetadata> send(Topic topic, int partition, byte[] value) throws IOException {
        var record = new ProducerRecord<byte[], byte[]>(access.name(topic), partition, null, value);
        Future<RecordMetadata> taken = producer.send(record, (sent, fault) -> failure.compareAndSet(null, fault));
        check();
        return taken;
    }

    void check() throws IOException {
        Exception fault = failure.get();
        if (fault != null) {
            throw new IOException("the broker at " + access.servers() + " did not take a block: " + fault);
        }
    }

    /** One beam on its way to the topic. */
    public final class Feed {
        private final Announcement announced;
        private final long startNanos;
        private long nextSample;
        private double announcedAtS;

        private Feed(Announcement announced) throws IOException {
            this.announced = announced;
            send(BeamRecords.start(announced));
            startNanos = System.nanoTime();
        }

        /** Sends the first {@code samples} spectra as the next block, once the pace says that the last is recorded. */
        public void write(Spectra spectra, int samples) throws IOException, InterruptedException {
            write(Block.of(announced.scan(), nextSample, spectra, samples));
        }

        /** The same for a block that says where it starts. */
        void write(Block next) throws IOException, InterruptedException {
            double sampleS = announced.scan().band().sampleS();
            if (next.firstSample() * sampleS >= announcedAtS + ANNOUNCE_EVERY_S) {
                announcedAtS = next.firstSample() * sampleS;
                send(BeamRecords.start(announced));
            }
            byte[] block = BeamRecords.block(announced.beam().index(), next, spare.getAndSet(null));
            nextSample = next.endSample();
            long dueNanos = startNanos + (long) (nextSample * sampleS / pace.speed() * 1e9);
            TimeUnit.NANOSECONDS.sleep(dueNanos - System.nanoTime());
            send(block);
            spare.set(block);
        }

        public void end() throws IOException {
            send(BeamRecords.end(announced));
        }

        private void send(byte[] value) throws IOException {
            var unused = BeamPublisher.this.send(Topic.BEAMS, announced.beam().index(), value);
        }
    }
}
