package searchlight.clean;

import java.util.Arrays;

/**
 * Measures the groups' noise. It is not just that of independent channels: real channels leak into their neighbours and
 * real samples into the next, and a strong signal swells the deviation that its channels were divided by.
 */
final class GroupNoise {
    /** A step between bins counts for no more than this many deviations. */
    private static final float CLIP_SIGMAS = 4;

    private static final double CHANCE_SIGMAS = 5;

    private final GroupPlane plane;
    private final float[] bins;
    private final float[] sharedBins;
    private final float[] own;
    private final float[] sorted;

    GroupNoise(GroupPlane plane) {
        this.plane = plane;
        bins = new float[plane.samples() / Series.BIN];
        sharedBins = new float[bins.length];
        own = new float[plane.groups()];
        sorted = new float[plane.groups()];
    }

    /** Divides every group by the typical one's noise, once what all share is taken out, and returns that noise. */
    float normalise(float[] shared) {
        Series.bin(shared, sharedBins);
        int open = 0;
        for (int group = 0; group < own.length; group++) {
            own[group] = plane.isOpen(group) ? binnedSigma(group) : 0;
            open += plane.isOpen(group) ? 1 : 0;
        }
        // A group's own noise is part of what is shared.
        float typical = Math.max(1, median() * (float) Math.sqrt(open / Math.max(1.0, open - 1)));
        for (int group = 0; group < own.length; group++) {
            plane.normalise(group, typical);
        }
        return typical;
    }

    /**
     * Scales up each group whose noise turns out lower, now that the strong signals are gone, and returns whether there
     * was any. A group's samples measure its noise well, and the typical group tells how its bins compare with them.
     */
    boolean renormalise() {
        Arrays.fill(sharedBins, 0);
        float[] sigmas = new float[own.length];
        for (int group = 0; group < own.length; group++) {
            sigmas[group] = (float) Math.sqrt(variance(group));
            own[group] = sigmas[group] > 0 ? binnedSigma(group) / sigmas[group] : 0;
        }
        float binned = Math.max(1, median());
        boolean any = false;
        for (int group = 0; group < own.length; group++) {
            float sigma = sigmas[group] * binned;
            if (sigma > 0 && sigma < 1 - CHANCE_SIGMAS / Math.sqrt(2.0 * openSamples(group))) {
                plane.normalise(group, sigma);
                any = true;
            }
        }
        return any;
    }

    /** From the steps between a group's open bins, which neither a drift nor a few spikes change. */
    private float binnedSigma(int group) {
        Series.bin(plane.row(group), bins);
        Series.add(sharedBins, -1, bins);
        for (int bin = 0; bin + 1 < bins.length; bin++) {
            bins[bin] = Math.abs(bins[bin + 1] - bins[bin]);
        }
        bins[bins.length - 1] = 0;
        Runs.forEach(
                plane.closed(group),
                (from, to) -> Arrays.fill(bins, Math.max(0, from / Series.BIN - 1), (to - 1) / Series.BIN + 1, 0));
        float stepSigma = (float) Math.sqrt(2 * Series.BIN);
        float sum = 0;
        int steps = 0;
        for (float step : bins) {
            sum += step < CLIP_SIGMAS * stepSigma ? step : CLIP_SIGMAS * stepSigma;
            steps += step > 0 ? 1 : 0;
        }
        return sum / Math.max(1, steps) / stepSigma * (float) Math.sqrt(Math.PI / 2);
    }

    private float variance(int group) {
        return (float) Series.dot(plane.row(group), plane.row(group)) / Math.max(1, openSamples(group));
    }

    private int openSamples(int group) {
        return plane.samples() - plane.closed(group).cardinality();
    }

    private float median() {
        int count = 0;
        for (int group = 0; group < own.length; group++) {
            sorted[count] = own[group];
            count += plane.isOpen(group) ? 1 : 0;
        }
        return count == 0 ? 0 : Quantiles.median(sorted, count);
    }
}
