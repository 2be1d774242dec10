package searchlight.search;

import java.util.Arrays;
import searchlight.kernels.Kernels;

/**
 * The level and deviation of a series, measured so that a signal counts as neither. Cleaning promises a level of 0 and a
 * deviation, more precisely than one stretch can measure them, so each stands unless the series refutes it.
 *
 * <p>A level is refuted only by three quarters of the series, which no pulse fills. The deviation comes from the
 * samples below the level, where no pulse is. Both clip the samples at 3 sigma.
 */
public record Noise(int centre, double sigma) {
    private static final double CLIP_SIGMAS = 3;
    /** The mean of min(|x|, 3) for a unit Gaussian. */
    private static final double CLIPPED_SPREAD = 0.79712;
    /** That mean's deviation over its value, times the root of the number of samples. */
    private static final double SPREAD_NOISE = 0.755;

    private static final int BLOCKS = 16;
    private static final int MOST_ROUNDS = 8;

    /** Measures the first {@code count} values, of which {@code present} hold data and the rest are 0. */
    public static Noise of(int[] series, int count, int present, double expectedSigma, Kernels kernels) {
        int centre = 0;
        double sigma = expectedSigma;
        double below = 0;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            int limit = Math.min(Integer.MAX_VALUE / count, (int) Math.ceil(CLIP_SIGMAS * sigma));
            int shift = level(series, count, centre, limit) - centre;
            centre += shift;
            // The mean of |x| - x is twice that of the part below the level. A sample at the level counts as half.
            long absent = (long) count - present;
            long depth = (long) kernels.clippedSpread(series, count, centre, limit)
                    - kernels.clippedSum(series, count, centre, limit)
                    - 2 * absent * Math.max(0, Math.min(limit, centre));
            below = (present - kernels.clippedSum(series, count, centre, 1) - absent * Integer.signum(centre)) / 2.0;
            double before = sigma;
            sigma = below < 1 ? before : depth / (2 * CLIPPED_SPREAD * below);
            if (Math.abs(shift) < before / 2 && sigma < 1.25 * before) {
                break;
            }
        }
        double errors = (sigma / expectedSigma - 1) * Math.sqrt(Math.max(0, below)) / SPREAD_NOISE;
        // A faint, wide pulse lifts samples above the level, so the series must be surer that it is quieter.
        boolean refuted = errors > 3 || errors < -5;
        // Zero-DM removal leaves almost nothing of the lowest trials, and that is no reason to magnify what is left.
        return new Noise(centre, refuted ? Math.max(sigma, expectedSigma / 2) : expectedSigma);
    }

    /** 0 if that lies between the quartiles of the blocks' means, and their median if it lies far outside. */
    private static int level(int[] series, int count, int centre, int limit) {
        int blocks = Math.min(BLOCKS, count);
        int[] means = new int[blocks];
        for (int block = 0; block < blocks; block++) {
            int from = (int) ((long) count * block / blocks);
            int to = (int) ((long) count * (block + 1) / blocks);
            means[block] = centre + mean(series, from, to, centre, limit);
        }
        Arrays.sort(means);
        int median = (means[(blocks - 1) / 2] + means[blocks / 2]) / 2;
        int lower = means[(blocks - 1) / 4];
        int upper = means[blocks - 1 - (blocks - 1) / 4];
        return lower > 0 ? Math.min(median, 2 * lower) : upper < 0 ? Math.max(median, 2 * upper) : 0;
    }

    /** Leaves out the samples above the limit, as pulses, unless they are most of the block. */
    private static int mean(int[] series, int from, int to, int centre, int limit) {
        int clipped = 0;
        int above = 0;
        for (int t = from; t < to; t++) {
            int difference = series[t] - centre;
            clipped += Math.max(-limit, Math.min(limit, difference));
            above += (limit - difference) >>> 31;
        }
        int out = 2 * above > to - from ? 0 : above;
        return (clipped - out * limit) / (to - from - out);
    }
}
