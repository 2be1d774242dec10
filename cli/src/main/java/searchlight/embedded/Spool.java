package searchlight.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import searchlight.domain.RawBeam;
import searchlight.domain.Spectra;
import searchlight.stream.Announcement;
import searchlight.stream.Block;
import searchlight.stream.Losses;

/** The newest blocks of a search with no broker, a file each, from which cut-outs and triggers' files are read. */
final class Spool {
    private record Kept(String scan, int beam, long firstSample, int samples, int bytes, Path file) {
        long endSample() {
            return firstSample + samples;
        }
    }

    private final Path folder;
    private final Deque<Kept> kept = new ArrayDeque<>();
    private long bytes;
    private long files;

    /** For each beam, the end of the last block that was removed. */
    private final Map<List<Object>, Long> removedUntil = new HashMap<>();

    Spool(Path folder) {
        this.folder = folder;
    }

    /** Keeps a block that fills its array, and removes the oldest beyond a size. For one thread. */
    void add(int beam, Block block, long mostBytes) throws IOException {
        Path file = Files.write(folder.resolve("block-" + files++), block.bytes());
        synchronized (this) {
            kept.add(new Kept(block.scan(), beam, block.firstSample(), block.samples(), block.dataBytes(), file));
            bytes += block.dataBytes();
            while (bytes > mostBytes) {
                Kept oldest = kept.remove();
                bytes -= oldest.bytes();
                removedUntil.put(List.of(oldest.scan(), oldest.beam()), oldest.endSample());
                Files.delete(oldest.file());
            }
        }
    }

    RawBeam open(Announcement beam, Losses losses) {
        return (first, into) -> read(beam, first, into, losses);
    }

    private void read(Announcement beam, long first, Spectra into, Losses losses) throws IOException {
        long end = first + into.samples();
        into.clear(0, into.samples());
        for (Kept part : overlapping(beam, first, end, losses)) {
            long from = Math.max(first, part.firstSample());
            long until = Math.min(end, part.endSample());
            try {
                byte[] data = Files.readAllBytes(part.file());
                new Block(part.scan(), part.firstSample(), part.samples(), data, 0, data.length)
                        .copyTo(
                                from,
                                into,
                                (int) (from - first),
                                (int) (until - from),
                                beam.scan().rising());
            } catch (NoSuchFileException justRemoved) {
                losses.lost(from, until);
            }
        }
    }

    private synchronized List<Kept> overlapping(Announcement beam, long first, long end, Losses losses) {
        String scan = beam.scan().id();
        int index = beam.beam().index();
        long removed = Math.min(end, removedUntil.getOrDefault(List.of(scan, index), 0L));
        if (Math.max(0, first) < removed) {
            losses.lost(Math.max(0, first), removed);
        }
        return kept.stream()
                .filter(part -> part.beam() == index && part.scan().equals(scan))
                .filter(part -> part.firstSample() < end && part.endSample() > first)
                .toList();
    }
}
