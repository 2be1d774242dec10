package searchlight.clean;

import java.util.Arrays;
import java.util.BitSet;
import searchlight.domain.ByteSpectra;
import searchlight.domain.FloatSpectra;
import searchlight.domain.Spectra;

/** Finds the spectra that hold no noise, and so no data: those that are flat, and those that repeat one another. */
final class Padding {
    /** Noise does not repeat this many values in a row, even of one bit each. */
    static final int REPEATED_VALUES = 64;

    private Padding() {}

    static BitSet of(Spectra raw) {
        BitSet padding = new BitSet(raw.samples());
        int first = 0;
        for (int t = 0; t < raw.samples(); t++) {
            if (t == 0 || !repeats(raw, t)) {
                first = t;
            }
            if ((long) (t - first) * raw.channels() >= REPEATED_VALUES) {
                padding.set(first, t + 1);
            } else if (isFlat(raw, t)) {
                padding.set(t);
            }
        }
        return padding;
    }

    private static boolean repeats(Spectra raw, int t) {
        int channels = raw.channels();
        int at = t * channels;
        if (raw instanceof FloatSpectra floats) {
            return Arrays.equals(floats.data(), at - channels, at, floats.data(), at, at + channels);
        }
        byte[] bytes = ((ByteSpectra) raw).data();
        return Arrays.equals(bytes, at - channels, at, bytes, at, at + channels);
    }

    /** Whether all of a spectrum's finite values are the same. */
    private static boolean isFlat(Spectra raw, int t) {
        int channels = raw.channels();
        int at = t * channels;
        if (raw instanceof ByteSpectra bytes) {
            return Arrays.equals(bytes.data(), at, at + channels - 1, bytes.data(), at + 1, at + channels);
        }
        float[] data = ((FloatSpectra) raw).data();
        float first = Float.NaN;
        for (int i = at; i < at + channels; i++) {
            if (Float.isFinite(data[i])) {
                if (!Float.isNaN(first) && data[i] != first) {
                    return false;
                }
                first = data[i];
            }
        }
        return true;
    }
}
