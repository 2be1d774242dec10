package searchlight.sift;

/**
 * One component of a template: a Gaussian in time, with a spectrum whose logarithm is a parabola. That is a Gaussian
 * where it curves, close to a power law where it only slopes, and flat where it does neither.
 *
 * @param mhz the frequency at which the rest is stated, near the middle of its power
 * @param timeS when its centre arrives there, before scattering
 * @param varianceS2 the square of its intrinsic deviation in time
 * @param fluence its sum over time in a channel there, in deviations of one sample's noise
 * @param slope of the logarithm of the fluence, for each MHz
 * @param curvature how fast that logarithm falls with the square of the distance in MHz; never negative
 */
record Part(double mhz, double timeS, double varianceS2, double fluence, double slope, double curvature) {
    /** The boxcar that suits a Gaussian best is this many deviations wide. */
    static final double BOXCAR_SIGMAS = 2.8;

    /** Where a slope runs on into channels with no data, nothing else would stop it from overflowing. */
    private static final double MOST_GROWTH = 20;

    /** The curvature of the Gaussian spectrum that a flat one of some width suits best. */
    static double curvatureOf(double spanMhz) {
        return BOXCAR_SIGMAS * BOXCAR_SIGMAS / (2 * spanMhz * spanMhz);
    }

    boolean isFlat() {
        return slope == 0 && curvature == 0;
    }

    double fluenceAt(double otherMhz) {
        double apart = otherMhz - mhz;
        return fluence * Math.exp(Math.min(MOST_GROWTH, (slope - curvature * apart) * apart));
    }

    /** About how far in frequency its fluence changes by a factor e, or the deviation of a flat spectrum. */
    double spreadMhz(double bandwidthMhz) {
        return 1 / Math.sqrt(12 / (bandwidthMhz * bandwidthMhz) + 2 * curvature + slope * slope);
    }

    /** The same part, stated at a frequency that it reaches {@code laterS} later. */
    Part statedAt(double otherMhz, double laterS) {
        double otherSlope = slope - 2 * curvature * (otherMhz - mhz);
        return new Part(otherMhz, timeS + laterS, varianceS2, fluenceAt(otherMhz), otherSlope, curvature);
    }

    Part later(double seconds) {
        return new Part(mhz, timeS + seconds, varianceS2, fluence, slope, curvature);
    }

    Part withVariance(double newVarianceS2) {
        return new Part(mhz, timeS, newVarianceS2, fluence, slope, curvature);
    }

    Part times(double factor) {
        return new Part(mhz, timeS, varianceS2, fluence * factor, slope, curvature);
    }

    Part withSpectrum(double newSlope, double newCurvature) {
        return new Part(mhz, timeS, varianceS2, fluence, newSlope, newCurvature);
    }
}
