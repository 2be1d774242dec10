package searchlight.plot;

import java.util.Arrays;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.domain.Pulse;
import searchlight.kernels.Kernels;
import searchlight.waterfall.Waterfall;

/**
 * The cleaned data around a pulse, dedispersed, in units of their noise. Times are in bins of a third of its width or so,
 * with the pulse in the middle. A value is NaN where there were no data.
 */
public final class Portrait {
    static final int BINS = 128;
    static final int TRIALS = 81;

    /** On either side of the image, for the other DMs to shift in. */
    private static final int SPARE_BINS = 64;

    /** The ends of the DM axis smear the pulse over this many bins. */
    private static final double SMEARED_BINS = 56;

    private static final int MOST_SUB_BANDS = 128;

    private final Band band;
    private final Pulse pulse;
    private final int binSamples;
    private final int pulseBins;
    private final long firstSample;
    private final double lowDm;
    private final double highDm;

    /** [sub-band][bin], with the spare bins. */
    private final float[][] sums;

    private final float[][] counts;

    /** Blank until {@link #fill} has been called. */
    public Portrait(Band band, Pulse pulse) {
        this.band = band;
        this.pulse = pulse;
        int width = (int) Math.max(1, Math.round(pulse.widthS() / band.sampleS()));
        binSamples = Math.max(1, Math.round(width / 3f));
        pulseBins = Math.round((float) width / binSamples);
        long pulseStart = Math.round(pulse.timeS() / band.sampleS() - (pulseBins * binSamples - 1) / 2.0);
        firstSample = pulseStart - (long) (SPARE_BINS + firstPulseBin()) * binSamples;
        double reachDm = Math.min(1e5, SMEARED_BINS * binS() / band.sweepS(1));
        lowDm = Math.max(0, pulse.dm() - reachDm);
        highDm = pulse.dm() + reachDm;
        sums = new float[Math.min(MOST_SUB_BANDS, band.channels())][BINS + 2 * SPARE_BINS];
        counts = new float[sums.length][sums[0].length];
    }

    /** Whether it needs any of some samples. */
    public boolean needs(long first, int samples) {
        long end =
                firstSample + (long) sums[0].length * binSamples + Math.round(band.sweepS(pulse.dm()) / band.sampleS());
        return first < end && first + samples > firstSample;
    }

    public void fill(CleanBeam beam, Kernels kernels) {
        Waterfall waterfall = new Waterfall(beam, kernels);
        for (int s = 0; s < sums.length; s++) {
            Waterfall.Profile series = waterfall.profile(
                    pulse.dm(), firstSample, sums[s].length * binSamples, firstChannel(s), firstChannel(s + 1));
            for (int t = 0; t < series.sums().length; t++) {
                sums[s][t / binSamples] += series.sums()[t];
                counts[s][t / binSamples] += series.channels()[t];
            }
        }
    }

    /** The whole band. */
    float[] profile() {
        return series(0, sums.length, pulse.dm(), 1);
    }

    /** From the top of the band down, in as many rows as leave the pulse visible in each. */
    float[][] waterfall() {
        int visible = (int) (pulse.snr() * pulse.snr() / (5 * pulseBins));
        int rows = Math.min(sums.length, Math.max(16, Math.min(64, Integer.highestOneBit(visible))));
        float[][] image = new float[rows][];
        Arrays.setAll(image, row -> series(row * sums.length / rows, (row + 1) * sums.length / rows, pulse.dm(), 1));
        return image;
    }

    /** The S/N of a boxcar as wide as the pulse, from the highest DM down. Tracks turn about the middle of the sweep. */
    float[][] bowTie() {
        float[][] image = new float[TRIALS][];
        Arrays.setAll(image, row -> series(0, sums.length, highDm - (highDm - lowDm) * row / (TRIALS - 1), pulseBins));
        return image;
    }

    /** The S/N of the pulse's own bins in each row of an image that is not smoothed. */
    float[] onPulse(float[][] image) {
        float[] snrs = new float[image.length];
        for (int row = 0; row < image.length; row++) {
            for (int bin = 0; bin < pulseBins; bin++) {
                snrs[row] += image[row][firstPulseBin() + bin] / (float) Math.sqrt(pulseBins);
            }
        }
        return snrs;
    }

    /** The image's edges, from the pulse's centre. */
    Extent timeMs() {
        double startS = (firstSample + (long) SPARE_BINS * binSamples - 0.5) * band.sampleS() - pulse.timeS();
        return new Extent(1e3 * startS, 1e3 * (startS + BINS * binS()));
    }

    Extent frequencyMhz() {
        return new Extent(band.lowEdgeMhz(), band.highEdgeMhz());
    }

    Extent dm() {
        double half = (highDm - lowDm) / (TRIALS - 1) / 2;
        return new Extent(lowDm - half, highDm + half);
    }

    private float[] series(int fromSubBand, int toSubBand, double dm, int boxcarBins) {
        float[] sum = new float[BINS + boxcarBins];
        float[] count = new float[sum.length];
        double pivotS = band.sweepS(dm - pulse.dm()) / 2;
        for (int s = fromSubBand; s < toSubBand; s++) {
            double mhz = band.frequencyMhz((firstChannel(s) + firstChannel(s + 1)) / 2);
            int from = SPARE_BINS
                    - boxcarBins / 2
                    + (int) Math.round((band.delayS(dm - pulse.dm(), mhz) - pivotS) / binS());
            for (int bin = 0; bin < sum.length; bin++) {
                sum[bin] += sums[s][from + bin];
                count[bin] += counts[s][from + bin];
            }
        }
        float[] snrs = new float[BINS];
        for (int bin = 0; bin < BINS; bin++) {
            float total = 0;
            float present = 0;
            for (int i = bin; i < bin + boxcarBins; i++) {
                total += sum[i];
                present += count[i];
            }
            snrs[bin] = total / (CleanStretch.SIGMA * (float) Math.sqrt(present));
        }
        return snrs;
    }

    private int firstPulseBin() {
        return (BINS - pulseBins) / 2;
    }

    private int firstChannel(int subBand) {
        return subBand * band.channels() / sums.length;
    }

    private double binS() {
        return binSamples * band.sampleS();
    }
}
