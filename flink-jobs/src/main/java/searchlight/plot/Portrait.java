package searchlight.plot;

import java.util.Arrays;
import searchlight.domain.Band;
import searchlight.domain.ChannelRange;
import searchlight.domain.CleanBeam;
import searchlight.domain.Pulse;
import searchlight.kernels.Kernels;
import searchlight.waterfall.Waterfall;

/**
 * The cleaned data around a pulse, dedispersed, in units of their noise. Times are in bins of a third of its width or so,
 * with the pulse in the middle. A value is NaN where there were no data.
 */
public final class Portrait {
    static final int BINS = 128;

    /** On either side of the pulse's own DM, which is a trial too. None is negative. */
    private static final int SIDE_TRIALS = 40;

    /** The ends of the DM axis smear the pulse over this many bins. */
    private static final double SMEARED_BINS = 56;

    private final Band band;
    private final Pulse pulse;
    private final ChannelRange channels;
    private final int binSamples;
    private final int pulseBins;
    private final long firstSample;
    private final double stepDm;
    private final int trialsBelow;
    private final SubBandSeries whole;

    /** In the pulse's own part of the band. */
    private final SubBandSeries own;

    /** Blank until {@link #fill} has been called. */
    public Portrait(Band band, Pulse pulse) {
        this.band = band;
        this.pulse = pulse;
        channels = ChannelRange.of(pulse, band);
        int width = (int) Math.max(1, Math.round(pulse.widthS() / band.sampleS()));
        binSamples = Math.max(1, Math.round(width / 3f));
        pulseBins = Math.round((float) width / binSamples);
        long pulseStart = Math.round(pulse.timeS() / band.sampleS() - (pulseBins * binSamples - 1) / 2.0);
        firstSample = pulseStart - (long) (SubBandSeries.SPARE_BINS + firstPulseBin()) * binSamples;
        stepDm = Math.min(1e5, SMEARED_BINS * binS() / channels.unitSweepS(band)) / SIDE_TRIALS;
        trialsBelow = (int) Math.max(0, Math.min(SIDE_TRIALS, pulse.dm() / stepDm));
        whole = new SubBandSeries(band, ChannelRange.all(band), binSamples);
        own = fillsBand() ? whole : new SubBandSeries(band, channels, binSamples);
    }

    /** Whether it needs any of some samples. */
    public boolean needs(long first, int samples) {
        long end = firstSample
                + (long) SubBandSeries.ALL_BINS * binSamples
                + Math.round(band.sweepS(pulse.dm()) / band.sampleS());
        return first < end && first + samples > firstSample;
    }

    public void fill(CleanBeam beam, Kernels kernels) {
        Waterfall waterfall = new Waterfall(beam, kernels);
        whole.fill(waterfall, pulse.dm(), firstSample);
        if (!fillsBand()) {
            own.fill(waterfall, pulse.dm(), firstSample);
        }
    }

    boolean fillsBand() {
        return channels.count() == band.channels();
    }

    /** In the pulse's own part of the band. */
    float[] profile() {
        return own.snrs(0, own.subBands(), 0, 1);
    }

    /** The whole band's, or nothing where that is the pulse's own. */
    float[] bandProfile() {
        return fillsBand() ? new float[0] : whole.snrs(0, whole.subBands(), 0, 1);
    }

    /** The whole band from the top down, in as many rows as leave the pulse visible in each. */
    float[][] waterfall() {
        double share = (double) channels.count() / band.channels();
        int visible = (int) Math.max(pulse.snr() * pulse.snr() / (5 * pulseBins * share), 3 / share);
        return waterfall(Math.max(16, Math.min(64, Integer.highestOneBit(visible))));
    }

    float[][] waterfall(int mostRows) {
        int subBands = whole.subBands();
        int rows = Math.min(subBands, mostRows);
        float[][] image = new float[rows][];
        Arrays.setAll(image, row -> whole.snrs(row * subBands / rows, (row + 1) * subBands / rows, 0, 1));
        return image;
    }

    /** The S/N of a boxcar as wide as the pulse and in its own part of the band, from the highest DM down. */
    float[][] bowTie() {
        float[][] image = new float[SIDE_TRIALS + 1 + trialsBelow][];
        Arrays.setAll(image, row -> own.snrs(0, own.subBands(), (SIDE_TRIALS - row) * stepDm, pulseBins));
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
        double startS =
                (firstSample + (long) SubBandSeries.SPARE_BINS * binSamples - 0.5) * band.sampleS() - pulse.timeS();
        return new Extent(1e3 * startS, 1e3 * (startS + BINS * binS()));
    }

    Extent frequencyMhz() {
        return new Extent(band.lowEdgeMhz(), band.highEdgeMhz());
    }

    Extent ownMhz() {
        Band part = channels.in(band);
        return new Extent(part.lowEdgeMhz(), part.highEdgeMhz());
    }

    Extent dm() {
        return new Extent(pulse.dm() - (trialsBelow + 0.5) * stepDm, pulse.dm() + (SIDE_TRIALS + 0.5) * stepDm);
    }

    int pulseBins() {
        return pulseBins;
    }

    private int firstPulseBin() {
        return (BINS - pulseBins) / 2;
    }

    private double binS() {
        return binSamples * band.sampleS();
    }
}
