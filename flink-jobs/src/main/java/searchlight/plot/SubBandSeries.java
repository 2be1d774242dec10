package searchlight.plot;

import searchlight.domain.Band;
import searchlight.domain.ChannelRange;
import searchlight.domain.CleanStretch;
import searchlight.waterfall.Waterfall;

/** Some channels' dedispersed time series, summed into sub-bands and into a portrait's bins. */
final class SubBandSeries {
    /** On either side of the image, for the other DMs to shift in. */
    static final int SPARE_BINS = 64;

    static final int ALL_BINS = Portrait.BINS + 2 * SPARE_BINS;

    private static final int MOST_SUB_BANDS = 128;

    private final Band band;
    private final ChannelRange channels;
    private final int binSamples;

    /** [sub-band][bin], with the spare bins. */
    private final float[][] sums;

    private final float[][] counts;

    SubBandSeries(Band band, ChannelRange channels, int binSamples) {
        this.band = band;
        this.channels = channels;
        this.binSamples = binSamples;
        sums = new float[Math.min(MOST_SUB_BANDS, channels.count())][ALL_BINS];
        counts = new float[sums.length][ALL_BINS];
    }

    void fill(Waterfall waterfall, double dm, long firstSample) {
        for (int s = 0; s < sums.length; s++) {
            Waterfall.Profile series =
                    waterfall.profile(dm, firstSample, ALL_BINS * binSamples, firstChannel(s), firstChannel(s + 1));
            for (int t = 0; t < series.sums().length; t++) {
                sums[s][t / binSamples] += series.sums()[t];
                counts[s][t / binSamples] += series.channels()[t];
            }
        }
    }

    int subBands() {
        return sums.length;
    }

    /** The S/N of a boxcar about each bin. At another DM, tracks turn about the middle of these channels' sweep. */
    float[] snrs(int fromSubBand, int toSubBand, double extraDm, int boxcarBins) {
        float[] sum = new float[Portrait.BINS + boxcarBins];
        float[] count = new float[sum.length];
        double pivotS = (delayS(extraDm, channels.first()) + delayS(extraDm, channels.end() - 1)) / 2;
        for (int s = fromSubBand; s < toSubBand; s++) {
            double lagS = delayS(extraDm, (firstChannel(s) + firstChannel(s + 1)) / 2) - pivotS;
            int from = SPARE_BINS - boxcarBins / 2 + (int) Math.round(lagS / (binSamples * band.sampleS()));
            for (int bin = 0; bin < sum.length; bin++) {
                sum[bin] += sums[s][from + bin];
                count[bin] += counts[s][from + bin];
            }
        }
        float[] snrs = new float[Portrait.BINS];
        for (int bin = 0; bin < snrs.length; bin++) {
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

    private double delayS(double dm, int channel) {
        return band.delayS(dm, band.frequencyMhz(channel));
    }

    private int firstChannel(int subBand) {
        return channels.first() + subBand * channels.count() / sums.length;
    }
}
