package searchlight.clean;

import java.util.BitSet;

/**
 * Each channel's mean and deviation in a stretch, and whether it is fit to use. A channel is suspect if its highest
 * sample or its lag-1 autocorrelation stands out from both the band's and its neighbourhood's. A bright burst does that
 * too, so a suspect is measured again without its stronger half, and flagged only if it still stands out.
 */
final class ChannelLevels {
    /** A channel with less, in raw counts, is constant. */
    private static final double LEAST_VARIANCE = 0.005;

    /** Noise makes a suspect of one channel in a thousand. The second look has a fence one lower, which few of them pass. */
    private static final float FENCE_SIGMAS = 5;

    /** The spread among channels of the highest of many Gaussian samples. */
    private static final float PEAK_SPREAD = 0.3f;

    /** Whatever is wider than half of one of these parts of the band is left to the later steps. */
    private static final int NEIGHBOURHOODS = 8;

    private static final int MIN_NEIGHBOURHOOD = 32;

    private final int channels;
    private final int samples;
    private final RowKernels kernels;
    private final Moments moments = new Moments();
    private final double[] means;
    private final double[] variances;
    private final float[] scales;
    private final float[] peaks;
    private final float[] correlations;

    private record Fence(Quantiles peak, Quantiles correlation) {}

    ChannelLevels(int channels, int samples, RowKernels kernels) {
        this.channels = channels;
        this.samples = samples;
        this.kernels = kernels;
        means = new double[channels];
        variances = new double[channels];
        scales = new float[channels];
        peaks = new float[channels];
        correlations = new float[channels];
    }

    /** Over the samples last given to {@link #measure}, as is the variance. */
    double mean(int channel) {
        return means[channel];
    }

    double variance(int channel) {
        return variances[channel];
    }

    /** A raw value times this has variance 1, apart from any one strong pulse. */
    float scale(int channel) {
        return scales[channel];
    }

    /** Measures a channel's mean and variance over some runs, as {@link Runs#outside} gives them. False if constant. */
    boolean measure(int channel, byte[] rows, int[] runs) {
        sum(channel, rows, runs);
        means[channel] = moments.mean();
        variances[channel] = moments.variance();
        return variances[channel] > LEAST_VARIANCE;
    }

    /** As {@link #measure}, and also sets its scale and what {@link #flag} will judge it by. */
    boolean describe(int channel, byte[] rows, int[] runs) {
        return measure(channel, rows, runs) && takeShape(channel);
    }

    /** Takes the unfit channels out of {@code fit}, and returns all suspects: those that stay have a new scale. */
    BitSet flag(byte[] rows, BitSet missing, BitSet fit) {
        BitSet unusable = (BitSet) fit.clone();
        unusable.flip(0, channels);
        int present = samples - missing.cardinality();
        BitSet suspects = new BitSet();
        Fence ofBand = fence(0, channels, unusable, present, 200);
        int parts = Math.max(1, Math.min(NEIGHBOURHOODS, channels / MIN_NEIGHBOURHOOD));
        for (int part = 0; part < parts; part++) {
            int from = channels * part / parts;
            int to = channels * (part + 1) / parts;
            Fence nearby = fence(from, to, unusable, present, MIN_NEIGHBOURHOOD);
            for (int c = fit.nextSetBit(from); c >= 0 && c < to; c = fit.nextSetBit(c + 1)) {
                if (standsOut(c, ofBand, nearby, FENCE_SIGMAS)) {
                    suspects.set(c);
                    BitSet leftOut = (BitSet) missing.clone();
                    int pulse = strongestWindow(rows, c, present / 2);
                    leftOut.set(pulse, pulse + present / 2);
                    sum(c, rows, Runs.outside(leftOut, samples));
                    fit.set(c, takeShape(c) && !standsOut(c, ofBand, nearby, FENCE_SIGMAS - 1));
                }
            }
        }
        return suspects;
    }

    private void sum(int channel, byte[] rows, int[] runs) {
        moments.clear();
        for (int i = 0; i < runs.length; i += 2) {
            kernels.addMoments(rows, channel * samples + runs[i], channel * samples + runs[i + 1], moments);
        }
    }

    private boolean takeShape(int channel) {
        double variance = moments.variance();
        if (variance <= LEAST_VARIANCE) {
            return false;
        }
        double scale = 1 / Math.sqrt(variance);
        scales[channel] = (float) scale;
        peaks[channel] = (float) ((moments.peak() - moments.mean()) * scale);
        correlations[channel] = (float) (1 - moments.meanStep() * scale * scale / 2);
        return true;
    }

    private Fence fence(int from, int to, BitSet unusable, int present, int sampled) {
        return new Fence(
                Quantiles.sampled(peaks, from, to, unusable, sampled).atLeast(PEAK_SPREAD),
                Quantiles.sampled(correlations, from, to, unusable, sampled).atLeast((float) Math.sqrt(1.0 / present)));
    }

    private boolean standsOut(int c, Fence ofBand, Fence nearby, float sigmas) {
        return standsOut(c, ofBand, sigmas) && standsOut(c, nearby, sigmas);
    }

    private boolean standsOut(int c, Fence fence, float sigmas) {
        return peaks[c] - fence.peak.median() > sigmas * fence.peak.sigma()
                || Math.abs(correlations[c] - fence.correlation.median()) > sigmas * fence.correlation.sigma();
    }

    /** The start of the window with the most power above the mean. */
    private int strongestWindow(byte[] rows, int channel, int length) {
        int at = channel * samples;
        int mean = (int) Math.round(means[channel]);
        long power = 0;
        long most = 0;
        int start = 0;
        for (int t = length; t < samples; t++) {
            int entering = Math.max(0, (rows[at + t] & 0xFF) - mean);
            int leaving = Math.max(0, (rows[at + t - length] & 0xFF) - mean);
            power += (long) entering * entering - (long) leaving * leaving;
            if (power > most) {
                most = power;
                start = t - length + 1;
            }
        }
        return start;
    }
}
