package searchlight.clean;

import org.jspecify.annotations.Nullable;

/**
 * Measures a sweep that is shorter than its pulse, which boxcars can hardly tell from none. In a coarse table of bands
 * and times, such a pulse is a spectrum times an envelope, plus the envelope's slope times each band's lag. Interference
 * has the first term alone, whatever its shape.
 */
final class LagFit {
    private static final int MOST_BANDS = 8;
    private static final int BINS = 16;
    private static final double SNR_MIN = 4.5;

    private final GroupPlane plane;
    private final BoxSums sums;

    LagFit(GroupPlane plane, BoxSums sums) {
        this.plane = plane;
        this.sums = sums;
    }

    /** The patch turned to its DM, or null unless a lag is significant and explains most of what the first term leaves. */
    @Nullable
    Track sweepOf(Track patch, double pivot) {
        int from = Math.max(0, patch.from() - patch.width() - 2);
        int to = Math.min(plane.samples(), patch.to() + patch.width() + 2);
        int binSamples = Math.max(1, (to - from) / BINS);
        int bins = (to - from) / binSamples;
        int bands = Math.min(MOST_BANDS, patch.groups());
        double[][] table = new double[bands][bins];
        double[] lags = new double[bands];
        for (int band = 0; band < bands; band++) {
            int first = patch.first() + patch.groups() * band / bands;
            int end = patch.first() + patch.groups() * (band + 1) / bands;
            fill(table[band], first, end, from, binSamples);
            lags[band] = plane.delayPerDm((first + end) / 2);
        }

        double[] spectrum = new double[bands];
        double[] envelope = separate(table, spectrum);
        double[] slope = new double[bins];
        for (int bin = 0; bin < bins; bin++) {
            int before = Math.max(0, bin - 1);
            int after = Math.min(bins - 1, bin + 1);
            slope[bin] = (envelope[before] - envelope[after]) / ((after - before) * binSamples);
        }
        centre(slope);
        removeFrom(slope, envelope);
        for (int band = 0; band < bands; band++) {
            lags[band] *= spectrum[band];
        }
        removeFrom(lags, spectrum);

        double along = 0;
        double left = 0;
        for (int band = 0; band < bands; band++) {
            removeFrom(table[band], envelope);
            along += lags[band] * dot(table[band], slope);
            left += dot(table[band], table[band]);
        }
        double power = dot(lags, lags) * dot(slope, slope);
        double snr = along / Math.sqrt(power);
        double freedom = (bands - 1.0) * (bins - 2);
        double unexplained = left - snr * snr - freedom - 2 * Math.sqrt(2 * freedom);
        return snr > SNR_MIN && unexplained < snr * snr / 2 ? patch.turned(along / power, pivot) : null;
    }

    /** One band's bins, with mean 0 and noise of 1. */
    private void fill(double[] row, int first, int end, int from, int binSamples) {
        double noise = Math.sqrt((double) binSamples * (end - first));
        for (int group = first; group < end; group++) {
            for (int bin = 0; bin < row.length; bin++) {
                row[bin] += sums.sum(group, from + bin * binSamples, from + (bin + 1) * binSamples) / noise;
            }
        }
        centre(row);
    }

    /** Fits the table as a spectrum, which it writes, times the envelope that it returns. */
    private static double[] separate(double[][] table, double[] spectrum) {
        double[] envelope = new double[0];
        for (int round = 0; round < 3; round++) {
            envelope = new double[table[0].length];
            for (int band = 0; band < table.length; band++) {
                for (int bin = 0; bin < envelope.length; bin++) {
                    envelope[bin] += (round == 0 ? 1 : spectrum[band]) * table[band][bin];
                }
            }
            for (int band = 0; band < table.length; band++) {
                spectrum[band] = dot(table[band], envelope) / dot(envelope, envelope);
            }
        }
        return envelope;
    }

    private static void centre(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        for (int i = 0; i < values.length; i++) {
            values[i] -= sum / values.length;
        }
    }

    /** Leaves {@code values} orthogonal to {@code part}. */
    private static void removeFrom(double[] values, double[] part) {
        double share = dot(values, part) / dot(part, part);
        for (int i = 0; i < values.length; i++) {
            values[i] -= share * part[i];
        }
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
