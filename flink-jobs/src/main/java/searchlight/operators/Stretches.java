package searchlight.operators;

import java.io.IOException;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.stream.Block;

/** Regroups one beam's blocks, of any size, into stretches that are counted from the scan's start. It holds one at a time. */
final class Stretches {
    private final boolean rising;
    private final Spectra stretch;

    /** The next sample to fill. */
    private long position;

    Stretches(Scan scan, int length) {
        this.rising = scan.rising();
        this.stretch = scan.newSpectra(length);
    }

    Spectra current() {
        return stretch;
    }

    long position() {
        return position;
    }

    /** How much of an unfinished stretch is there. */
    int filled() {
        return (int) (position % stretch.samples());
    }

    /** Passes over the stretches before that of a sample. */
    void skipTo(long sample) {
        position = sample - sample % stretch.samples();
    }

    /** Takes the next part of a block, or of the gap before it, and says whether that has made the stretch whole. */
    boolean fill(Block block) {
        boolean inGap = position < block.firstSample();
        long untilSample = inGap ? block.firstSample() : block.endSample();
        int count = (int) Math.min(untilSample - position, stretch.samples() - filled());
        if (inGap) {
            stretch.clear(filled(), count);
        } else {
            block.copyTo(position, stretch, filled(), count, rising);
        }
        return advance(count);
    }

    /** The same for the stored samples before {@code endSample}. It must stand at the start of a stretch. */
    boolean fill(RawBeam stored, long endSample) throws IOException {
        stored.read(position, stretch);
        return advance((int) Math.min(endSample - position, stretch.samples()));
    }

    /** Makes an unfinished stretch whole, as if the rest were missing. */
    void pad() {
        int count = stretch.samples() - filled();
        stretch.clear(filled(), count);
        position += count;
    }

    private boolean advance(int count) {
        position += count;
        return filled() == 0;
    }
}
