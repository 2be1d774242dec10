package searchlight.inject;

import searchlight.domain.BadInputException;
import searchlight.domain.Band;

/** Works out a model burst's share of each sample, channel by channel. */
final class BurstPainter {
    /** A channel this far below the brightest is left untouched. */
    private static final double FAINTEST = 1e-4;

    private static final float[] NOTHING = {};

    private final Burst burst;
    private final Band band;
    private final SubBursts train;

    BurstPainter(Burst burst, Band band) {
        this.burst = burst;
        this.band = band;
        this.train = burst.subBursts();
    }

    BurstImage paint() {
        double longestS = burst.endS(band) - burst.startS(band) - band.sweepS(burst.dm());
        BurstImage.checkSize(longestS / band.sampleS() * band.channels());
        double[] weights = burst.spectrum().weights(band);
        long[] starts = new long[band.channels()];
        float[][] values = new float[band.channels()][];
        ChannelProfile profile = null;
        boolean anyLit = false;
        for (int c = 0; c < band.channels(); c++) {
            double frequencyMhz = band.frequencyMhz(c);
            double smearS = band.smearS(burst.dm(), frequencyMhz);
            double scatteringS = burst.scatteringS(band, frequencyMhz);
            if (profile == null || !profile.suits(smearS, scatteringS)) {
                profile = new ChannelProfile(burst.sigmaS(), smearS, scatteringS, band.sampleS());
            }
            double arrivalS = burst.timeS() + band.delayS(burst.dm(), frequencyMhz);
            starts[c] = sampleAt(arrivalS - train.spanS() / 2 + profile.startS());
            values[c] = paintChannel(profile, frequencyMhz, weights[c], arrivalS, starts[c]);
            anyLit |= values[c].length > 0;
        }
        if (!anyLit) {
            throw new BadInputException("the burst lies outside the band of " + Math.round(band.bottomMhz()) + " to "
                    + Math.round(band.topMhz()) + " MHz; change centre-mhz or "
                    + (burst.spectrum().gaussian() ? "gaussian-mhz" : "bandwidth-mhz"));
        }
        return new BurstImage(band, burst.dm(), starts, values);
    }

    private float[] paintChannel(
            ChannelProfile profile, double frequencyMhz, double weight, double arrivalS, long start) {
        float[] values = NOTHING;
        for (int pulse = 0; pulse < train.count(); pulse++) {
            double offsetMs = train.offsetMs(pulse);
            double window = burst.spectrum().window(band, frequencyMhz, offsetMs * train.driftMhzPerMs());
            if (window < FAINTEST) {
                continue;
            }
            if (values.length == 0) {
                values = new float[(int) (sampleAt(arrivalS + train.spanS() / 2 + profile.endS()) - start + 1)];
            }
            double firstEdgeS = (start + 0.5) * band.sampleS() - arrivalS - offsetMs / 1e3;
            double before = 0;
            for (int i = 0; i < values.length; i++) {
                double after = profile.arrivedBy(firstEdgeS + i * band.sampleS());
                values[i] += (float) (weight * window * (after - before));
                before = after;
            }
        }
        return values;
    }

    /** Sample i gathers what arrives within half a sample of its time. */
    private long sampleAt(double timeS) {
        return Math.round(timeS / band.sampleS());
    }
}
