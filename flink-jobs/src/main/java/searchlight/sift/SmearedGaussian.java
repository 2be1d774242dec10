package searchlight.sift;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.Erfc;

/** A Gaussian of unit area about 0, convolved with a boxcar. */
final class SmearedGaussian {
    private static final int REACH_SIGMAS = 4;
    private static final int STEPS_PER_SIGMA = 256;
    /** A narrower boxcar changes nothing that matters, and would divide the table's error by its width. */
    private static final double LEAST_HALF_SIGMAS = 0.25;
    /** The integral of the normal distribution function, from the reach below 0 up to 0. */
    private static final double[] RAMP = new double[REACH_SIGMAS * STEPS_PER_SIGMA + 2];

    static {
        Arrays.setAll(RAMP, i -> {
            double x = (double) i / STEPS_PER_SIGMA - REACH_SIGMAS;
            return x * Erfc.value(-x / Math.sqrt(2)) / 2 + Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
        });
    }

    private final double perSigma;
    private final double halfSigmas;

    SmearedGaussian(double sigma, double boxcar) {
        perSigma = 1 / sigma;
        halfSigmas = Math.max(LEAST_HALF_SIGMAS, boxcar / 2 * perSigma);
    }

    /** How far it reaches to either side. */
    double reach() {
        return (REACH_SIGMAS + halfSigmas) / perSigma;
    }

    /** The share of it that lies before a point. */
    double before(double x) {
        return (ramp(x * perSigma + halfSigmas) - ramp(x * perSigma - halfSigmas)) / (2 * halfSigmas);
    }

    /** It exceeds max(0, x) by the same on both sides of 0. */
    private static double ramp(double x) {
        double position = (REACH_SIGMAS - Math.abs(x)) * STEPS_PER_SIGMA;
        double straight = x > 0 ? x : 0;
        if (!(position > 0)) {
            return straight + RAMP[0];
        }
        int below = (int) position;
        return straight + RAMP[below] + (position - below) * (RAMP[below + 1] - RAMP[below]);
    }
}
