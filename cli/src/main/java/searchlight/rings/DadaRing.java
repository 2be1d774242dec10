package searchlight.rings;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.Scan;
import searchlight.formats.DadaObservation;
import searchlight.formats.ReadOptions;
import searchlight.formats.RingFormat;
import searchlight.stream.Announcement;

/** Reads a PSRDADA unit: a ring of data, and under the next key one of headers. Each observation is a scan of one beam. */
final class DadaRing implements Ring {
    /** How long spectra may wait for a block to fill. */
    private static final long HOLD_NANOS = 250_000_000;

    private static final int PROBE_BYTES = 1 << 15;

    private final RingSource.Dada source;
    private final ReadOptions options;
    private final Deque<Runnable> closers;
    private final DadaBuffers data;
    private final DadaPlace place;
    private final DadaHeaders headers;

    /** A transfer that had ended before we came may have been sent long ago. */
    private final long endedBefore;

    private boolean observing;
    private long transfer;
    private long expectedBuffer;

    /** Null while an observation is passed over. */
    private @Nullable DadaBlocks blocks;

    private long firstBuffer;
    private long firstByte;

    /** Where the observation's first byte in the ring lies in the scan. */
    private long scanByte;

    private long flushedNanos;

    /** How many buffers a dead writer had filled and opened. Another writer goes on in its transfer, after those. */
    private long deadFilled = -1;

    private long deadOpened = -1;
    private long deadTransfer = -1;

    private DadaRing(
            RingSource.Dada source, DadaBuffers data, DadaBuffers text, Deque<Runnable> closers, ReadOptions options) {
        this.source = source;
        this.options = options;
        this.closers = closers;
        this.data = data;
        DadaLock headerLock = source.passive() ? null : DadaLock.take(text);
        if (headerLock != null) {
            closers.push(headerLock::close);
        }
        place = source.passive() ? new DadaView(data) : DadaLock.take(data);
        closers.push(place::close);
        headers = new DadaHeaders(text, headerLock);
        endedBefore = source.passive() ? data.ended() : 0;
    }

    /** Empty if either ring is not there. */
    static Optional<Ring> attach(SystemV system, RingSource.Dada source, ReadOptions options) {
        Deque<Runnable> closers = new ArrayDeque<>();
        Optional<Ring> ring = Optional.empty();
        try {
            var data = DadaBuffers.attach(system, source.key(), !source.passive(), source.name());
            data.ifPresent(buffers -> closers.push(buffers::close));
            var text = data.flatMap(unused ->
                    DadaBuffers.attach(system, source.key() + 1, !source.passive(), source.name() + ", its headers"));
            text.ifPresent(buffers -> closers.push(buffers::close));
            ring = text.map(buffers -> new DadaRing(source, data.orElseThrow(), buffers, closers, options));
            return ring;
        } finally {
            if (ring.isEmpty()) {
                closers.forEach(Runnable::run);
            }
        }
    }

    @Override
    public State poll(Sink sink) throws InterruptedException {
        boolean removed = data.sync().isRemoved();
        if (data.isWriterDead()) {
            deadTransfer = data.ended();
            deadFilled = data.filled();
            deadOpened = data.opened();
        }
        boolean ready = place.isReady();
        if (observing && (place.transfer() != transfer || place.buffer() != expectedBuffer)) {
            end(sink, "the ring has moved on");
        } else if (observing && transfer == deadTransfer && expectedBuffer == deadFilled && firstBuffer < deadFilled) {
            end(sink, "the writer has died");
        }
        if (ready && (observing || begin(sink))) {
            readBuffer(sink);
            return State.BUSY;
        }
        if (removed || System.nanoTime() - flushedNanos > HOLD_NANOS) {
            flush(sink);
        }
        return removed ? State.GONE : State.IDLE;
    }

    @Override
    public boolean stallsWriter() {
        return !source.passive();
    }

    @Override
    public void flush(Sink sink) throws InterruptedException {
        flushedNanos = System.nanoTime();
        if (blocks != null) {
            blocks.flush(sink);
        }
    }

    @Override
    public Map<String, String> fields() {
        return header(newestHeader()).fields();
    }

    @Override
    public List<Announcement> beams() {
        long buffer = newestHeader();
        DadaObservation header = header(buffer);
        RingScan scan = scan(header, header.format(new byte[0], options), buffer);
        return scan.beams().apply(scan.startNanos());
    }

    @Override
    public void close() {
        closers.forEach(Runnable::run);
        closers.clear();
    }

    /** Says whether the header has come. One that is refused leaves its data to be passed over. */
    private boolean begin(Sink sink) throws InterruptedException {
        OptionalLong found = headers.find(data, place);
        if (found.isEmpty()) {
            return false;
        }
        observing = true;
        transfer = place.transfer();
        expectedBuffer = place.buffer();
        boolean successor = transfer == deadTransfer && expectedBuffer >= deadFilled;
        firstBuffer = successor ? deadOpened : data.firstBuffer(transfer);
        firstByte = successor ? 0 : data.firstByte(transfer);

        DadaObservation header = header(found.getAsLong());
        RingFormat format = header.format(firstSpectra(header), options);
        RingScan scan = scan(header, format, found.getAsLong());
        scanByte = header.offsetBytes() - firstSample(header) * format.spectrumBytes();
        sink.begin(scan);
        if (transfer >= endedBefore || sink.knowsThePast()) {
            blocks = new DadaBlocks(
                    format, scan.beams().apply(scan.startNanos()).get(0).scan());
        }
        return true;
    }

    private void readBuffer(Sink sink) throws InterruptedException {
        long buffer = expectedBuffer++;
        if (blocks != null && buffer >= firstBuffer) {
            long from = buffer == firstBuffer ? firstByte : 0;
            blocks.add(
                    byteOf(buffer) + from,
                    byteOf(buffer) + data.endByte(buffer),
                    (at, into, first, count) -> data.copy(buffer, stallsWriter(), from + at, into, first, count),
                    sink);
        }
        if (data.isLast(transfer, buffer)) {
            end(sink, "its data have ended");
        }
        place.advance();
    }

    private void end(Sink sink, String why) throws InterruptedException {
        flush(sink);
        blocks = null;
        observing = false;
        sink.end(why);
        headers.clear();
    }

    /** Where a buffer's byte 0 lies in the scan. */
    private long byteOf(long buffer) {
        return scanByte + (buffer - firstBuffer) * data.bufferBytes() - firstByte;
    }

    private byte[] firstSpectra(DadaObservation header) {
        int spectrumBytes = header.spectrumBytes();
        long buffer = Math.max(expectedBuffer, firstBuffer);
        long from = buffer == firstBuffer ? firstByte : 0;
        long before = header.offsetBytes() + (buffer - firstBuffer) * data.bufferBytes() - firstByte + from;
        from += Math.floorMod(-before, spectrumBytes);
        long bytes = Math.min(Math.max(PROBE_BYTES, spectrumBytes), data.endByte(buffer) - from);
        byte[] spectra = new byte[(int) Math.max(0, bytes) / spectrumBytes * spectrumBytes];
        return spectra.length > 0 && data.copy(buffer, stallsWriter(), from, spectra, 0, spectra.length)
                ? spectra
                : new byte[0];
    }

    /**
     * The beams of several rings are one scan by what their headers share. A beam alone is told from an observation under the
     * same header by that header's place in this ring.
     */
    private RingScan scan(DadaObservation header, RingFormat format, long headerBuffer) {
        int beams = beams(header);
        int index = beams == 1 ? 0 : source.beam() >= 0 ? source.beam() : header.beamIndex();
        if (index < 0 || index >= beams) {
            throw new BadInputException(source.name() + ": BEAM is not one of 1 to " + beams
                    + "; give the beam's number, counted from 0, as --dada-beam, and check --dada-beams");
        }
        String identity = beams > 1 ? "" : source.key() + " " + data.sync().id() + " " + headerBuffer;
        long startNanos = header.startNanos() + Math.round(firstSample(header) * format.sampleS() * 1e9);
        Scan scan = format.scan(startNanos, beams, identity);
        List<Announcement> beam = List.of(new Announcement(scan, format.beam(index), source.name()));
        return new RingScan(format, startNanos, agreed -> beam, null);
    }

    /** A beam alone starts with its first whole spectrum, as a file does. Several must all count from UTC_START. */
    private long firstSample(DadaObservation header) {
        return beams(header) > 1 ? 0 : (header.offsetBytes() + header.spectrumBytes() - 1) / header.spectrumBytes();
    }

    private int beams(DadaObservation header) {
        return source.beams() > 0 ? source.beams() : header.beams();
    }

    private long newestHeader() {
        return headers.newest()
                .orElseThrow(() -> new BadInputException(source.name() + ": no header has been written to it yet"));
    }

    private DadaObservation header(long buffer) {
        byte[] text = headers.text(buffer)
                .orElseThrow(() -> new BadInputException(source.name() + ": a header was overwritten as it was read"));
        return new DadaObservation(text, source.name());
    }
}
