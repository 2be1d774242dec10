package searchlight.clean;

import java.util.Arrays;
import java.util.BitSet;

/** The middle and the spread of some values, unmoved by outliers in up to half of them. */
record Quantiles(float median, float sigma) {
    /** A Gaussian's deviation over its median absolute deviation. */
    static final float SIGMA_PER_MAD = 1.4826f;

    /** Of the first {@code count} values, which it overwrites. */
    static Quantiles of(float[] values, int count) {
        if (count == 0) {
            return new Quantiles(0, 0);
        }
        float median = median(values, count);
        for (int i = 0; i < count; i++) {
            values[i] = Math.abs(values[i] - median);
        }
        return new Quantiles(median, SIGMA_PER_MAD * median(values, count));
    }

    /** Of about {@code wanted} values, taken evenly from those {@code from} up to {@code to} that are not left out. */
    static Quantiles sampled(float[] values, int from, int to, BitSet leftOut, int wanted) {
        // An odd step does not keep pace with patterns that repeat at a power of two.
        int step = (to - from - leftOut.get(from, to).cardinality()) / wanted | 1;
        float[] sample = new float[(to - from) / step + 1];
        int count = 0;
        for (int i = leftOut.nextClearBit(from); i < to; i = leftOut.nextClearBit(i + step)) {
            sample[count++] = values[i];
        }
        return of(sample, count);
    }

    /** The same with a spread of no less than {@code least}. */
    Quantiles atLeast(float least) {
        return new Quantiles(median, Math.max(least, sigma));
    }

    /** Of the first {@code count} values, which it sorts. */
    static float median(float[] values, int count) {
        Arrays.sort(values, 0, count);
        return (values[(count - 1) / 2] + values[count / 2]) / 2;
    }
}
