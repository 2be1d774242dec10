package searchlight.clean;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A coarse search of the plane over all DMs. It finds a wide pulse that is too faint for any patch to show, but which
 * raises the means of its channels all the same.
 */
final class WideSearch {
    private static final int BINS = 32;
    private static final double SNR_MIN = 5;

    private final GroupPlane plane;
    private final int binSamples;
    private final double wholeDelayPerDm;
    private final int longestSweep;
    private final float[] fine;
    private final float[][] coarse;
    /** At each bin of a dedispersed series, then up to it: the groups' sum, and their number. */
    private final float[] sums;

    private final int[] counts;

    WideSearch(GroupPlane plane, double dmMax) {
        this.plane = plane;
        binSamples = plane.samples() / BINS;
        wholeDelayPerDm = plane.delayPerDm(plane.groups() - 1);
        // With a longer sweep, no two groups would hold a pulse in one stretch.
        longestSweep = (int) Math.min(BINS * plane.groups(), Math.ceil(dmMax * wholeDelayPerDm / binSamples));
        fine = new float[plane.samples() / Series.BIN];
        coarse = new float[plane.groups()][BINS];
        sums = new float[longestSweep + BINS + 2];
        counts = new int[sums.length];
    }

    /** Roughly the strongest track, or null if none stands out. */
    @Nullable
    Track strongest() {
        for (int group = 0; group < coarse.length; group++) {
            Series.bin(plane.row(group), fine);
            Arrays.fill(coarse[group], 0);
            for (int i = 0, each = fine.length / BINS; i < fine.length; i += each) {
                for (int k = 0; k < each; k++) {
                    coarse[group][i / each] += fine[i + k];
                }
            }
        }
        Track best = null;
        // A track within the stretch moves by a bin or so from one sweep to the next.
        for (int sweep = 1; sweep <= longestSweep; sweep += 1 + sweep / 8) {
            Track found = strongest(sweep, best == null ? SNR_MIN : best.snr());
            best = found == null ? best : found;
        }
        return best;
    }

    private @Nullable Track strongest(int sweep, double snrMin) {
        int length = sweep + BINS;
        Arrays.fill(sums, 0, length + 2, 0);
        Arrays.fill(counts, 0, length + 2, 0);
        for (int group = 0; group < coarse.length; group++) {
            if (plane.isOpen(group)) {
                int at = 1 + sweep - (int) (sweep * plane.delayPerDm(group) / wholeDelayPerDm + 0.5);
                float[] bins = coarse[group];
                for (int bin = 0; bin < BINS; bin++) {
                    sums[at + bin] += bins[bin];
                }
                counts[at]++;
                counts[at + BINS]--;
            }
        }
        for (int i = 1, present = 0; i <= length; i++) {
            present += counts[i];
            counts[i] = counts[i - 1] + present;
            sums[i] += sums[i - 1];
        }
        Track best = null;
        double most = snrMin * snrMin;
        for (int width = 2; width <= BINS / 2; width *= 2) {
            double each = binSamples * (1 - (double) width / BINS);
            for (int i = 0; i + width <= length; i += 1 + width / 4) {
                float sum = sums[i + width] - sums[i];
                double variance = each * (counts[i + width] - counts[i]);
                if (sum * Math.abs(sum) > most * variance && variance > 0) {
                    most = sum * sum / variance;
                    double dm = (double) sweep * binSamples / wholeDelayPerDm;
                    best = new Track(
                            (double) (i - sweep) * binSamples,
                            dm,
                            width * binSamples,
                            0,
                            coarse.length,
                            Math.sqrt(most));
                }
            }
        }
        return best;
    }
}
