package searchlight.search;

import java.util.Arrays;
import searchlight.dedisperse.PartSums;
import searchlight.kernels.Kernels;

/**
 * A first look at a series, in 16 bits and with the noise that cleaning promises. It clears nearly every series of
 * noise, and never one that has a peak, so it saves time and changes no result.
 */
final class Glance {
    /** Three boxcars smaller than this add up within a short. */
    private static final int SAFE = Short.MAX_VALUE / 3;

    private final Kernels kernels;
    /** Where a series starts in the rows below. Its tail fits before it, and zeros for the widest shift before that. */
    private final int origin;

    private final short[] series;
    private final short[][] boxcars;

    Glance(int widest, int stretchSamples, Kernels kernels) {
        this.kernels = kernels;
        origin = 2 * lead(widest);
        series = new short[origin + lead(stretchSamples)];
        boxcars = new short[2][series.length];
    }

    /** If no boxcar of a trial can be a peak, moves its tail on and returns true. Otherwise it changes nothing. */
    boolean clears(PartSums sums, int row, Trial trial, int count, double sigma, int[] tails, int tailStart) {
        SubBand band = trial.band();
        int widest = trial.widest();
        int limit = Math.min(SAFE, BoxcarSearch.leastSum(sigma, 1));
        if (count % Kernels.LINE != 0
                || !sums.fitsShorts(band.firstPart(), band.endPart())
                || sums.sum(row, band.firstPart(), band.endPart(), series, origin) >= limit) {
            return false;
        }
        int from = origin - lead(widest);
        int end = origin + count;
        Arrays.fill(series, from - widest, origin - widest, (short) 0);
        for (int t = 0; t < widest; t++) {
            int sample = tails[tailStart + t];
            if (Math.abs(sample) >= SAFE) {
                return false;
            }
            series[origin - widest + t] = (short) sample;
        }
        short[] single = series;
        for (int width = 1, turn = 0; 2 * width <= widest; width *= 2, turn ^= 1) {
            short[] twice = boxcars[turn];
            Arrays.fill(twice, from - widest, from, (short) 0);
            int twiceLimit =
                    Math.min(4 * width <= widest ? SAFE : Short.MAX_VALUE, BoxcarSearch.leastSum(sigma, 2 * width));
            int thriceLimit = Math.min(Short.MAX_VALUE, BoxcarSearch.leastSum(sigma, 3 * width));
            if (!kernels.doubleBoxcars(single, width, twice, from, end, twiceLimit, thriceLimit)) {
                return false;
            }
            single = twice;
        }
        for (int t = 0; t < widest; t++) {
            tails[tailStart + t] = series[end - widest + t];
        }
        return true;
    }

    private static int lead(int samples) {
        return (samples + Kernels.LINE - 1) / Kernels.LINE * Kernels.LINE;
    }
}
