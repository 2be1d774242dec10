package searchlight.clean;

import java.util.Arrays;
import java.util.BitSet;

/** Arithmetic on time series whose length is a multiple of {@link #BIN}. Sums run in several chains at once, for speed. */
final class Series {
    static final int BIN = RowKernels.SHARP_SAMPLES;

    private Series() {}

    /** Gives a series mean 0, and zeros the samples left out. */
    static void centre(float[] series, BitSet leftOut) {
        zero(series, leftOut);
        float sum = 0;
        for (int t = 0; t < series.length; t += BIN) {
            sum += binAt(series, t);
        }
        float mean = sum / Math.max(1, series.length - leftOut.cardinality());
        for (int t = 0; t < series.length; t++) {
            series[t] -= mean;
        }
        zero(series, leftOut);
    }

    static void zero(float[] series, BitSet samples) {
        Runs.forEach(samples, (from, to) -> Arrays.fill(series, from, to, 0));
    }

    static void scale(float[] series, float factor) {
        for (int t = 0; t < series.length; t++) {
            series[t] *= factor;
        }
    }

    /** {@code sum += factor * series}. */
    static void add(float[] series, float factor, float[] sum) {
        for (int t = 0; t < sum.length; t++) {
            sum[t] += factor * series[t];
        }
    }

    /** Sums each {@link #BIN} samples. */
    static void bin(float[] series, float[] bins) {
        for (int bin = 0; bin < bins.length; bin++) {
            bins[bin] = binAt(series, bin * BIN);
        }
    }

    private static float binAt(float[] series, int t) {
        return ((series[t] + series[t + 1]) + (series[t + 2] + series[t + 3]))
                + ((series[t + 4] + series[t + 5]) + (series[t + 6] + series[t + 7]));
    }

    /** {@code sums[t]} becomes the sum of the first {@code t} samples. */
    static void accumulate(float[] series, float[] sums) {
        float sum = 0;
        for (int t = 0; t < series.length; t += 2) {
            sums[t + 1] = sum + series[t];
            sum += series[t] + series[t + 1];
            sums[t + 2] = sum;
        }
    }

    static double dot(float[] a, float[] b) {
        float sum0 = 0;
        float sum1 = 0;
        float sum2 = 0;
        float sum3 = 0;
        for (int t = 0; t < a.length; t += 4) {
            sum0 += a[t] * b[t];
            sum1 += a[t + 1] * b[t + 1];
            sum2 += a[t + 2] * b[t + 2];
            sum3 += a[t + 3] * b[t + 3];
        }
        return (double) sum0 + sum1 + sum2 + sum3;
    }
}
