package searchlight.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.TaskManagerOptions;
import searchlight.domain.BadInputException;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.job.QueueEnds;
import searchlight.operators.MemoryBudget;
import searchlight.results.Result;
import searchlight.search.PulseSearch;
import searchlight.settings.Settings;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.BeamPlace;
import searchlight.stream.Block;
import searchlight.stream.Losses;
import searchlight.stream.Outlet;

/** Runs the job on a ring's beams as they come, with no broker and no checkpoints. A search that is behind holds the reader up. */
public final class RingSearch {
    private static final int QUEUED = 8;
    private static final long BUFFER_BYTES = 64 << 10;

    /** The spool keeps the longest sweep and so much more sky, or these bytes if they are more. */
    private static final double SPARE_S = 60;

    private static final long LEAST_SPOOL_BYTES = 2L << 30;

    /** Reads a ring into an outlet until it is stopped. */
    public interface Reader {
        void readInto(Outlet outlet) throws InterruptedException;
    }

    private final Settings settings;
    private final int parallelism;
    private final List<BeamSource> searched = new CopyOnWriteArrayList<>();

    public RingSearch(Settings settings, int parallelism) {
        this.settings = settings;
        this.parallelism = parallelism;
    }

    /** The beams that have ended, to which each is added as it does. Their samples are not kept. */
    public List<BeamSource> searched() {
        return searched;
    }

    /** Returns when the reader has, and all that it gave is searched. Throws what made a stage fail. */
    public void run(Reader reader, Consumer<Result> listener) throws Exception {
        MemorySize network = new MemorySize(BUFFER_BYTES * (4L * parallelism * parallelism + 64L * parallelism + 128));
        Configuration forBlocks = new Configuration()
                .set(TaskManagerOptions.MEMORY_SEGMENT_SIZE, new MemorySize(BUFFER_BYTES))
                .set(TaskManagerOptions.NETWORK_MEMORY_MIN, network)
                .set(TaskManagerOptions.NETWORK_MEMORY_MAX, network);
        try (Scratch scratch = Scratch.create()) {
            Inlet inlet = new Inlet(new Spool(scratch.folder()), new ArrayBlockingQueue<>(QUEUED));
            try (QueueEnds ends = new QueueEnds(inlet, parallelism, listener);
                    LocalFlink flink = new LocalFlink(ends, settings, parallelism, scratch.folder(), forBlocks)) {
                Feed feed = new Feed(inlet, flink);
                reader.readInto(feed);
                feed.finish();
                flink.ended().get();
                flink.check();
            }
        }
    }

    private record Searched(Scan scan, Beam beam, long samples, String name) implements BeamSource {
        @Override
        public RawBeam open() {
            return (first, into) -> into.clear(0, into.samples());
        }
    }

    private record Inlet(Spool spool, BlockingQueue<Optional<BeamMessage>> queue) implements QueueEnds.Feeder {
        @Override
        public Optional<BeamMessage> next() throws InterruptedException {
            return queue.take();
        }

        @Override
        public RawBeam open(BeamPlace place, Losses losses) {
            return spool.open(place.announced(), losses);
        }
    }

    /** It never breaks as a broker does: a fault of the job or of the disk ends the search. */
    private final class Feed implements Outlet {
        private final Inlet inlet;
        private final LocalFlink flink;
        private final Map<Integer, Tail> tails = new HashMap<>();
        private final Map<Integer, Announcement> open = new HashMap<>();
        private final Map<Integer, Long> offsets = new HashMap<>();
        private long spoolBytes = LEAST_SPOOL_BYTES;

        Feed(Inlet inlet, LocalFlink flink) {
            this.inlet = inlet;
            this.flink = flink;
        }

        /** Whatever was sent in this process is known. */
        @Override
        public Tail lastScan(int beam, int beams) {
            return tails.getOrDefault(beam, Tail.UNTOUCHED);
        }

        @Override
        public List<Tail> tails(List<Integer> beams) {
            return beams.stream().map(beam -> lastScan(beam, beams.size())).toList();
        }

        @Override
        public List<Report> confer(Report report) {
            return List.of(report);
        }

        /** The reader's notes have said it, and the job counts the gaps. */
        @Override
        public void tell(Report report) {}

        @Override
        public void write(Announcement beam, Block block) throws InterruptedException {
            int lane = beam.beam().index();
            if (!open.containsKey(lane)) {
                if (open.isEmpty()) {
                    admit(beam.scan());
                }
                open.put(lane, beam);
                send(lane, slot -> slot.start(beam));
            }
            byte[] bytes = Arrays.copyOfRange(block.bytes(), block.dataAt(), block.dataAt() + block.dataBytes());
            Block copy = new Block(block.scan(), block.firstSample(), block.samples(), bytes, 0, bytes.length);
            try {
                inlet.spool().add(lane, copy, spoolBytes);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            tails.put(lane, new Tail(block.scan(), block.endSample(), beam.scan(), false, false));
            send(lane, slot -> slot.block(copy));
        }

        @Override
        public void end(Announcement beam) throws InterruptedException {
            int lane = beam.beam().index();
            if (open.remove(lane) != null) {
                long samples = lastScan(lane, 1).endSample();
                tails.put(lane, new Tail(beam.scan().id(), samples, beam.scan(), true, false));
                searched.removeIf(
                        old -> old.scan().equals(beam.scan()) && old.beam().index() == lane);
                searched.add(new Searched(beam.scan(), beam.beam(), samples, beam.name()));
                send(lane, slot -> slot.end(beam.scan().id()));
            }
        }

        @Override
        public void flush() {}

        @Override
        public void check() {
            try {
                flink.check();
            } catch (Exception e) {
                throw new IllegalStateException("the search failed", e);
            }
        }

        @Override
        public void close() {}

        void finish() throws InterruptedException {
            for (Announcement beam : List.copyOf(open.values())) {
                end(beam);
            }
            put(Optional.empty());
        }

        /** The refusal is wrapped, since the reader would take it for one of a header, and wait for the next. */
        private void admit(Scan scan) {
            try {
                int fitting = MemoryBudget.beamsThatFit(scan, settings);
                if (fitting < scan.beams()) {
                    throw new BadInputException("a ring's " + scan.beams() + " beams are searched at once, and "
                            + fitting + " fit in memory. Lower --dm-max, or raise -Xmx in JAVA_OPTS");
                }
                double mostDm = Arrays.stream(
                                PulseSearch.plan(scan.band(), settings).dms())
                        .max()
                        .orElse(0);
                double samples =
                        (scan.band().sweepS(mostDm) + SPARE_S) / scan.band().sampleS();
                spoolBytes = Math.max(LEAST_SPOOL_BYTES, (long) (samples * Block.spectrumBytes(scan) * scan.beams()));
            } catch (BadInputException e) {
                throw new IllegalStateException(e);
            }
        }

        private void send(int lane, Function<BeamMessage.Slot, BeamMessage> message) throws InterruptedException {
            long offset = offsets.merge(lane, 1L, Long::sum) - 1;
            put(Optional.of(message.apply(new BeamMessage.Slot(lane, offset, System.currentTimeMillis()))));
        }

        private void put(Optional<BeamMessage> message) throws InterruptedException {
            while (!inlet.queue().offer(message, 100, TimeUnit.MILLISECONDS)) {
                check();
            }
        }
    }
}
