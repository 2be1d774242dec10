package searchlight.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import searchlight.domain.FloatSpectra;
import searchlight.formats.FileBeam.Part;
import searchlight.text.Faults;

/** The recordings of one beam that follow each other. */
final class Chain {
    /** A longer break between two files starts another scan. */
    static final double MAX_GAP_S = 1;

    private static final int COMPARED_VALUES = 1 << 14;

    private final List<Part> parts = new ArrayList<>();

    Chain(Recording first) {
        parts.add(new Part(first, 0));
    }

    Recording first() {
        return parts.get(0).recording();
    }

    Recording last() {
        return lastPart().recording();
    }

    /** Its recordings, placed by their time stamps in a scan that starts with {@code origin}. */
    List<Part> partsAfter(Recording origin) {
        long offset = first().startIn(origin);
        return parts.stream()
                .map(part -> new Part(part.recording(), offset + part.firstSample()))
                .toList();
    }

    /** Whether it has not ended when a later beam, of any band, starts. */
    boolean runsAtStartOf(Chain later) {
        double afterS = (later.first().startNanos() - first().startNanos()) / 1e9;
        return Math.round(afterS / first().band().sampleS()) < lastPart().endSample();
    }

    /** The samples that are missing before a recording; negative where it overlaps. */
    long gapBefore(Recording next) {
        return next.startIn(first()) - lastPart().endSample();
    }

    /** Whether this is the same beam, going on. One file's own breaks may be of any length. */
    boolean isContinuedBy(Recording next) {
        long gap = gapBefore(next);
        boolean sameFile = next.file().equals(last().file());
        return next.startIn(last()) > 0
                && (sameFile || gap <= 1 || gap * next.band().sampleS() <= MAX_GAP_S)
                && next.pointing().couldBe(last().pointing())
                && next.sharesBandWith(last())
                && next.bits() == last().bits()
                && (gap >= -1 || repeatsOurEnd(next));
    }

    void add(Recording next, ReadOptions options) {
        long gap = gapBefore(next);
        if (gap != 0) {
            options.note(next.name()
                    + (gap > 0
                            ? ": " + gap + " spectra are missing between it and "
                            : ": it repeats " + Math.min(-gap, next.samples()) + " spectra of ")
                    + last().name()
                    + (gap > 0 ? "; searching across the gap" : "; searching them once"));
        }
        if (next.samples() + gap > 0) {
            parts.add(new Part(next, next.startIn(first())));
        }
    }

    /**
     * Files that share a time but not its samples are not one beam, and neither may be cut. Two beams may both start or end
     * with padding, so the middle of the overlap is compared as well as its ends.
     */
    private boolean repeatsOurEnd(Recording next) {
        long start = next.startIn(first()) - lastPart().firstSample();
        long overlap = Math.min(-gapBefore(next), next.samples());
        int count = (int)
                Math.min(overlap, Math.max(1, COMPARED_VALUES / next.band().channels()));
        return start >= 0
                && LongStream.of(0, (overlap - count) / 2, overlap - count)
                        .allMatch(at -> Arrays.equals(values(last(), start + at, count), values(next, at, count)));
    }

    private float[] values(Recording recording, long first, int count) {
        int channels = recording.band().channels();
        FloatSpectra spectra = new FloatSpectra(channels, count, new float[channels * count]);
        try (RecordingReader reader = new RecordingReader(recording, first())) {
            reader.read(first, spectra, 0, count);
        } catch (IOException e) {
            throw Faults.unreadable(recording.path(), e);
        }
        return spectra.data();
    }

    private Part lastPart() {
        return parts.get(parts.size() - 1);
    }
}
