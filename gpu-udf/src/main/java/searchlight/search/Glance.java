package searchlight.search;

import java.util.Arrays;
import searchlight.dedisperse.PartSums;
import searchlight.kernels.Kernels;

/**
 * A first look at a series, in 16 bits and with the noise that cleaning promises. It clears nearly every series of
 * noise, and never one that has a peak, so it saves time and changes no result.
 */
final class Glance {
    /** Two boxcars smaller than this add up within a short. */
    private static final int SAFE = Short.MAX_VALUE / 2;

    private final Kernels kernels;
    /** Where a series starts in the rows. Its tail fits before it, and zeros for the widest shift before that. */
    private final int origin;
    /** The series, and two rows to work in. */
    private final short[][] rows;
    /** For the widths 1, 2, 4 and so on, the sum that stands out at a deviation of 1, rounded down. */
    private final float[] leastSums;

    private final short[] limits;

    /** How many samples before the origin the last trial wrote. All before them are 0. */
    private int written;

    Glance(int longestTail, int stretchSamples, Kernels kernels) {
        this.kernels = kernels;
        origin = 2 * longestTail;
        rows = new short[3][origin + stretchSamples];
        limits = new short[octaves(longestTail)];
        leastSums = new float[limits.length];
        for (int octave = 0; octave < limits.length; octave++) {
            leastSums[octave] = Math.nextDown((float) (BoxcarSearch.PROMISED_SNR_MIN * Math.sqrt(1 << octave)));
        }
    }

    /** If no boxcar of a trial stands out, moves its tail on and returns true. Otherwise the tail stays as it is. */
    boolean clears(PartSums sums, int row, Trial trial, int count, double sigma, short[] tails, int tailStart) {
        SubBand band = trial.band();
        if (count % Kernels.LINE != 0 || !sums.fitsShorts(band.firstPart(), band.endPart())) {
            return false;
        }
        int tail = trial.tail();
        if (written > tail) {
            for (short[] each : rows) {
                Arrays.fill(each, origin - written, origin - tail, (short) 0);
            }
        }
        written = tail;
        System.arraycopy(tails, tailStart, rows[0], origin - tail, tail);
        sums.sum(row, band.firstPart(), band.endPart(), rows[0], origin);
        int octaves = octaves(trial.widest());
        for (int octave = 0; octave < octaves; octave++) {
            int most = octave > 0 && octave + 1 == octaves ? Short.MAX_VALUE : SAFE;
            limits[octave] = (short) Math.min(most, (int) (leastSums[octave] * sigma));
        }
        if (!kernels.boxcarsWithin(rows, origin - tail, origin + count, limits, octaves)) {
            return false;
        }
        System.arraycopy(rows[0], origin + count - tail, tails, tailStart, tail);
        return true;
    }

    /** How many powers of two are no wider than this. */
    private static int octaves(int widest) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(widest);
    }
}
