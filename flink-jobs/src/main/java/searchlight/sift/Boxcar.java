package searchlight.sift;

import searchlight.domain.Band;
import searchlight.domain.Pulse;

/** A pulse's samples in the highest channel. */
record Boxcar(long first, int width) {
    static Boxcar of(Pulse pulse, Band band) {
        int width = (int) Math.max(1, Math.round(pulse.widthS() / band.sampleS()));
        return new Boxcar(Math.round(pulse.timeS() / band.sampleS() - (width - 1) / 2.0), width);
    }
}
