package searchlight.rings;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.formats.ReadOptions;
import searchlight.formats.SpotlightRingHeader;
import searchlight.rings.SpotlightLayout.Slot;
import searchlight.rings.SystemV.Segment;
import searchlight.stream.Announcement;
import searchlight.text.Numbers;

/**
 * Reads one of SPOTLIGHT's rings, attached read-only. The writer waits for nobody, so each copy is checked after it is made.
 * Blocks are placed by their time stamps. Their counter only says when the scan began, and when another has.
 */
final class SpotlightRing implements Ring {
    /** Time stamps that run ahead of the counter by up to this are blocks that the writer dropped; more is a new scan. */
    private static final long LONGEST_GAP_NANOS = 60_000_000_000L;

    private final RingSource.Spotlight source;
    private final SpotlightLayout layout;
    private final Segment headerSegment;
    private final Segment ring;
    private final ReadOptions options;

    private byte[] headerBytes = {};
    private byte[] row = {};
    private @Nullable SpotlightHost host;

    /** The newest block that has been seen, and when by this machine's clock. */
    private @Nullable Slot newest;

    private long heardNanos = System.nanoTime();

    /** Whether the writer has been seen to write. Until then its blocks may be hours old, and sent long ago. */
    private boolean live;

    private boolean scanning;

    /** Blocks up to these times are of earlier scans, and have been handed over. */
    private long earlierNanos = -1;

    private long readNanos = -1;
    private int nextRow;
    private @Nullable Slot reading;

    private SpotlightRing(RingSource.Spotlight source, Segment headerSegment, Segment ring, ReadOptions options) {
        this.source = source;
        this.layout = source.layout();
        this.headerSegment = headerSegment;
        this.ring = ring;
        this.options = options;
    }

    /** Empty if either segment is not there. */
    static Optional<Ring> attach(SystemV system, RingSource.Spotlight source, ReadOptions options) {
        Optional<Segment> header =
                system.attach(source.headerKey(), false, named(source, "header", source.headerKey()));
        Optional<Segment> ring = Optional.empty();
        try {
            if (header.isPresent()) {
                SpotlightRingHeader.checkSize(header.get().size(), header.get().name());
                ring = system.attach(source.dataKey(), false, named(source, "data", source.dataKey()));
            }
            return ring.map(data -> new SpotlightRing(source, header.orElseThrow(), data, options));
        } finally {
            if (ring.isEmpty()) {
                header.ifPresent(Segment::close);
            }
        }
    }

    @Override
    public State poll(Sink sink) throws InterruptedException {
        boolean removed = ring.isRemoved() || headerSegment.isRemoved();
        try {
            if (reading == null && !findBlock(sink, removed)) {
                return removed ? State.GONE : State.IDLE;
            }
        } catch (BadInputException e) {
            if (removed) {
                return State.GONE;
            }
            scanning = false;
            headerBytes = new byte[0];
            throw e;
        }
        readRow(sink);
        return State.BUSY;
    }

    @Override
    public boolean stallsWriter() {
        return false;
    }

    @Override
    public void rewind() {
        readNanos = earlierNanos;
        reading = null;
    }

    @Override
    public Map<String, String> fields() {
        return new SpotlightRingHeader(copyOfHeader(), headerSegment.name()).fields();
    }

    @Override
    public List<Announcement> beams() {
        SpotlightHost now = checked(copyOfHeader());
        List<Slot> run = newestRun(now, true);
        return now.beams(run.isEmpty() ? System.currentTimeMillis() * 1_000_000 : origin(now, run));
    }

    @Override
    public void close() {
        headerSegment.close();
        ring.close();
    }

    /** Begins and ends scans, and says whether there is a block to read. */
    private boolean findBlock(Sink sink, boolean removed) throws InterruptedException {
        boolean first = host == null;
        SpotlightHost now = host == null || headerBytes.length == 0 ? reread(sink) : host;
        boolean over = removed || layout.isOver(ring);
        List<Slot> run = newestRun(now, over);
        if (!run.isEmpty() && isNews(run.get(run.size() - 1))) {
            now = reread(sink);
            run = newestRun(now, over);
            notice(now, run, sink, !first);
        }
        boolean silent = System.nanoTime() - heardNanos > blockNanos(now) + source.timeoutS() * 1e9;
        run = silent ? newestRun(now, true) : run;
        List<Slot> own = run.stream().filter(block -> block.nanos() > readNanos).toList();
        if (!own.isEmpty() && !scanning) {
            begin(now, run, own.get(0), sink);
        }
        if (!own.isEmpty() && (live || sink.knowsThePast())) {
            reading = own.get(0);
            nextRow = 0;
        } else if (own.isEmpty() && scanning && (over || silent)) {
            scanning = false;
            sink.end(over ? "the writer has finished" : "the writer has fallen silent");
        }
        return reading != null;
    }

    private boolean isNews(Slot last) {
        return newest == null || last.nanos() != newest.nanos();
    }

    private void notice(SpotlightHost now, List<Slot> run, Sink sink, boolean written) throws InterruptedException {
        if (run.isEmpty()) {
            return;
        }
        Slot last = run.get(run.size() - 1);
        if (newest != null && !follows(now, newest, last)) {
            scanning = false;
            sink.end("the writer has begun again");
            earlierNanos = -1;
            readNanos = -1;
        }
        newest = last;
        heardNanos = System.nanoTime();
        live |= written;
    }

    private void begin(SpotlightHost now, List<Slot> run, Slot first, Sink sink) throws InterruptedException {
        long origin = origin(now, run);
        long endNanos = run.get(run.size() - 1).nanos() + blockNanos(now);
        sink.begin(new RingScan(
                now.format(),
                earlierNanos < 0 ? origin : first.nanos(),
                now::beams,
                new RingScan.Run(origin, endNanos, blockNanos(now))));
        scanning = true;
    }

    /** A row of every beam, so that the beams of a long block keep abreast. */
    private void readRow(Sink sink) throws InterruptedException {
        Slot block = Objects.requireNonNull(reading);
        SpotlightHost now = Objects.requireNonNull(host);
        int beams = now.header().hostBeams();
        int samples = SpotlightLayout.ROW_SAMPLES;
        long first = sink.sampleAt(block.nanos()) + (long) nextRow * samples;
        for (int beam = 0; beam < beams; beam++) {
            if (first >= 0 && sink.wants(beam, first + samples)) {
                ring.read(layout.rowByte(block.index(), beam, nextRow, beams, now.channels()), row, 0, row.length);
                if (!layout.isIntact(ring, block)) {
                    break;
                }
                sink.write(beam, first, row, samples);
            }
        }
        sink.reached(first + samples);
        if (++nextRow == layout.rows()) {
            readNanos = block.nanos();
            reading = null;
        }
    }

    /** The header as it is now. One that describes other beams ends the scan. */
    private SpotlightHost reread(Sink sink) throws InterruptedException {
        byte[] bytes = copyOfHeader();
        if (host != null && Arrays.equals(bytes, headerBytes)) {
            return host;
        }
        SpotlightHost now = checked(bytes);
        if (host != null && !host.beams(0).equals(now.beams(0))) {
            scanning = false;
            sink.end("the header has changed");
            earlierNanos = readNanos;
        }
        headerBytes = bytes;
        row = new byte[SpotlightLayout.ROW_SAMPLES * now.channels()];
        host = now;
        return now;
    }

    private SpotlightHost checked(byte[] bytes) {
        var header = new SpotlightRingHeader(bytes, headerSegment.name());
        SpotlightHost now = SpotlightHost.of(header, source.name(), source.alone(), options);
        if (!layout.fits(ring, header.hostBeams(), now.channels())) {
            throw new BadInputException(ring.name() + ": its " + ring.size() + " bytes are not a ring of the header's "
                    + header.hostBeams() + " beams of " + now.channels() + " channels, which takes "
                    + layout.bytes(layout.blockBytes(header.hostBeams(), now.channels())) + "; check --data-key");
        }
        return now;
    }

    /** The blocks that the writer has counted since it last began, oldest first. */
    private List<Slot> newestRun(SpotlightHost now, boolean stopped) {
        List<Slot> blocks = layout.whole(ring, stopped).stream()
                .filter(block -> layout.isIntact(ring, block))
                .sorted(Comparator.comparingLong(Slot::nanos))
                .toList();
        if (!blocks.isEmpty() && blocks.get(blocks.size() - 1).nanos() < 0) {
            throw new BadInputException(ring.name() + ": its blocks' time stamps are no dates; check --data-key");
        }
        checkPace(now, blocks);
        int first = blocks.size() - 1;
        while (first > 0 && follows(now, blocks.get(first - 1), blocks.get(first))) {
            first--;
        }
        return blocks.subList(Math.max(0, first), blocks.size());
    }

    /** Three equal steps that are not the header's mean that it has been misread, not that blocks were dropped. */
    private void checkPace(SpotlightHost now, List<Slot> blocks) {
        int last = blocks.size() - 1;
        if (last < 3 || blocks.get(last).count() != blocks.get(last - 3).count() + 3) {
            return;
        }
        double sampleNanos = now.format().sampleS() * 1e9;
        long step = blocks.get(last).nanos() - blocks.get(last - 1).nanos();
        boolean steady = true;
        for (int i = last - 2; i < last; i++) {
            steady &= Math.abs(blocks.get(i).nanos() - blocks.get(i - 1).nanos() - step) < sampleNanos;
        }
        if (steady && Math.abs(step - blockNanos(now)) > 2 * sampleNanos) {
            throw new BadInputException(ring.name() + ": its blocks are " + Numbers.plain(step / 1e9)
                    + " s apart, and by the header's SampInterval each lasts " + Numbers.plain(blockNanos(now) / 1e9)
                    + " s; correct the header");
        }
    }

    private boolean follows(SpotlightHost now, Slot earlier, Slot later) {
        long counted = later.count() - earlier.count();
        long ahead = later.nanos() - earlier.nanos() - counted * blockNanos(now);
        return counted >= 0
                && later.nanos() >= earlier.nanos()
                && ahead > -blockNanos(now) / 2
                && ahead <= LONGEST_GAP_NANOS;
    }

    /** When the writer's first block began, if it has dropped none. */
    private long origin(SpotlightHost now, List<Slot> run) {
        double blockNanos =
                layout.rows() * SpotlightLayout.ROW_SAMPLES * now.format().sampleS() * 1e9;
        return run.get(0).nanos() - Math.round(run.get(0).count() * blockNanos);
    }

    private long blockNanos(SpotlightHost now) {
        return Math.round(
                layout.rows() * SpotlightLayout.ROW_SAMPLES * now.format().sampleS() * 1e9);
    }

    private byte[] copyOfHeader() {
        byte[] bytes = new byte[(int) headerSegment.size()];
        headerSegment.read(0, bytes, 0, bytes.length);
        return bytes;
    }

    private static String named(RingSource.Spotlight source, String part, int key) {
        return source.name() + ", " + part + " key " + key;
    }
}
