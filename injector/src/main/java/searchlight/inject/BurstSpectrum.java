package searchlight.inject;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import searchlight.domain.Band;

/**
 * How a burst's fluence, in units of each channel's noise, is shared among frequencies.
 *
 * @param index the power of frequency
 * @param centreMhz the middle of the part of the band that it fills, or 0 for the band's own
 * @param bandwidthMhz the full width at half maximum of that part; 0 for no limit
 * @param scintillationMhz the decorrelation bandwidth of its scintillation, or 0 for none
 * @param seed picks the scintillation pattern
 * @param gaussian whether that part is a Gaussian, rather than flat with soft edges
 */
public record BurstSpectrum(
        double index, double centreMhz, double bandwidthMhz, double scintillationMhz, long seed, boolean gaussian)
        implements Serializable {
    public static final BurstSpectrum FLAT = new BurstSpectrum(0, 0, 0, 0, 0);

    /** How many paths interfere in the scintillation pattern. */
    private static final int RAYS = 24;

    public BurstSpectrum {
        Limits.require("spectral-index", index, -50, 50);
        Limits.require("centre-mhz", centreMhz, 0, 1e6);
        Limits.require(gaussian ? "gaussian-mhz" : "bandwidth-mhz", bandwidthMhz, 0, 1e6);
        Limits.require("scintillation-mhz", scintillationMhz, 0, 1e6);
    }

    public BurstSpectrum(double index, double centreMhz, double bandwidthMhz, double scintillationMhz, long seed) {
        this(index, centreMhz, bandwidthMhz, scintillationMhz, seed, false);
    }

    public BurstSpectrum withIndex(double newIndex) {
        return new BurstSpectrum(newIndex, centreMhz, bandwidthMhz, scintillationMhz, seed, gaussian);
    }

    public BurstSpectrum within(double newCentreMhz, double newBandwidthMhz) {
        return new BurstSpectrum(index, newCentreMhz, newBandwidthMhz, scintillationMhz, seed);
    }

    /** With a Gaussian in place of the part that is flat with soft edges. */
    public BurstSpectrum peakingAt(double newCentreMhz, double fwhmMhz) {
        return new BurstSpectrum(index, newCentreMhz, fwhmMhz, scintillationMhz, seed, true);
    }

    public BurstSpectrum scintillating(double newScintillationMhz, long newSeed) {
        return new BurstSpectrum(index, centreMhz, bandwidthMhz, newScintillationMhz, newSeed, gaussian);
    }

    /** Each channel's weight from the power law and the scintillation, which all sub-bursts share. */
    double[] weights(Band band) {
        double[] weights = new double[band.channels()];
        Arrays.setAll(weights, c -> Math.pow(band.frequencyMhz(c) / band.centreMhz(), index));
        if (scintillationMhz > 0) {
            scintillate(band, weights);
        }
        return weights;
    }

    /** The weight of a frequency in the limited band, once that has drifted by {@code shiftMhz}. */
    double window(Band band, double frequencyMhz, double shiftMhz) {
        if (bandwidthMhz == 0 && shiftMhz == 0) {
            return 1;
        }
        double middleMhz = (centreMhz > 0 ? centreMhz : band.centreMhz()) + shiftMhz;
        double x = 2 * (frequencyMhz - middleMhz) / (bandwidthMhz > 0 ? bandwidthMhz : band.bandwidthMhz());
        double root = gaussian ? x : x * x * x;
        return Math.exp(-Math.log(2) * root * root);
    }

    /**
     * Rays with random phases and exponentially distributed delays give exponentially distributed intensities with a
     * Lorentzian correlation across frequency. Scintles narrower than a channel average out within it.
     */
    private void scintillate(Band band, double[] weights) {
        SplittableRandom random = new SplittableRandom(seed);
        double resolvedMhz = Math.max(scintillationMhz, band.channelMhz() / 2);
        double depth = Math.sqrt(scintillationMhz / resolvedMhz);
        double[] real = new double[weights.length];
        double[] imaginary = new double[weights.length];
        for (int ray = 0; ray < RAYS; ray++) {
            double radiansPerMhz = random.nextExponential() / resolvedMhz;
            double phase = random.nextDouble(2 * Math.PI);
            for (int c = 0; c < weights.length; c++) {
                double angle = phase + radiansPerMhz * (band.topMhz() - band.frequencyMhz(c));
                real[c] += Math.cos(angle);
                imaginary[c] += Math.sin(angle);
            }
        }
        for (int c = 0; c < weights.length; c++) {
            double intensity = (real[c] * real[c] + imaginary[c] * imaginary[c]) / RAYS;
            weights[c] *= 1 + depth * (intensity - 1);
        }
    }
}
