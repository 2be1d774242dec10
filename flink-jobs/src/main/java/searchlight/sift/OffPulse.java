package searchlight.sift;

import java.util.Arrays;
import searchlight.domain.CleanStretch;
import searchlight.domain.Pulse;
import searchlight.kernels.Kernels;
import searchlight.search.Noise;
import searchlight.waterfall.Waterfall.Profile;

/**
 * The series around a pulse, which says how much of its S/N to believe. On clean data that is all of it. Where the
 * baseline wanders, the pulse is measured from its flanks, against boxcars of the same width measured from theirs.
 */
final class OffPulse {
    /** Values are in units of this much of a sigma. */
    private static final int UNITS = 256;

    private static final int MIN_VALUES = 12;
    /**
     * Cleaning may leave a ripple of this share of a bright pulse about it, and a dip of this share where such pulses come
     * in a row. Neither is noise.
     */
    private static final double OWN_RIPPLE = 0.025;

    private static final double MOST_DIP = 0.4;
    /** A boxcar's flanks are the boxcars this near to this far from it, on both sides. */
    private static final int NEAR_FLANK = 2;

    private static final int FAR_FLANK = 5;
    private static final int FLANK_BOXCARS = FAR_FLANK - NEAR_FLANK + 1;

    private final Kernels kernels;
    private final int width;
    /** The sums of boxcars laid end to end, one of them on the pulse; NaN for that one and where data are lacking. */
    private final double[] boxcars;

    private final int onPulse;
    private final double sampleSigma;

    /** The pulse itself is masked in {@code part}, with its tail and its other parts. */
    OffPulse(Pulse pulse, SubBand part, int stretchSamples, Kernels kernels) {
        this.kernels = kernels;
        Boxcar box = Boxcar.of(pulse, part.band());
        width = box.width();
        onPulse = Math.max(1, 3 * stretchSamples / 2 / width);
        boxcars = new double[Math.max(onPulse + 1, 2 * stretchSamples / width)];
        Profile profile = part.profile(pulse.dm(), box.first() - (long) onPulse * width, boxcars.length * width);
        int least = Math.max(1, Arrays.stream(profile.channels()).max().orElse(0) / 2);
        double[] values = new double[profile.sums().length];
        for (int t = 0; t < values.length; t++) {
            boolean usable = Math.abs(t / width - onPulse) >= NEAR_FLANK && profile.channels()[t] >= least;
            values[t] = usable
                    ? UNITS * (profile.sums()[t] / (CleanStretch.SIGMA * Math.sqrt(profile.channels()[t])))
                    : Double.NaN;
            boxcars[t / width] += values[t];
        }
        // Steps from sample to sample see the white noise alone.
        double[] steps = new double[values.length / 2];
        Arrays.setAll(steps, i -> (values[2 * i] - values[2 * i + 1]) * Math.sqrt(0.5));
        sampleSigma = sigma(steps, UNITS);
    }

    /** The S/N of a pulse's boxcar above its flanks, against the noise that the cleaner promises. */
    static double snrAboveFlanks(Pulse pulse, SubBand part) {
        Boxcar box = Boxcar.of(pulse, part.band());
        int width = box.width();
        Profile profile = part.profile(pulse.dm(), box.first() - (long) FAR_FLANK * width, (2 * FAR_FLANK + 1) * width);
        double sum = 0;
        double count = 0;
        double flankSum = 0;
        double flankCount = 0;
        for (int t = 0; t < profile.sums().length; t++) {
            int apart = Math.abs(t / width - FAR_FLANK);
            if (apart == 0) {
                sum += profile.sums()[t];
                count += profile.channels()[t];
            } else if (apart >= NEAR_FLANK) {
                flankSum += profile.sums()[t];
                flankCount += profile.channels()[t];
            }
        }
        double baseline = count * flankSum / Math.max(1, flankCount);
        return (sum - baseline) / (CleanStretch.SIGMA * Math.sqrt(Math.max(1, count)));
    }

    /** A pulse's S/N, given its own and that of the levels under it against the noise that the cleaner promises. */
    double snr(double promisedSnr, double levelSnr, double snrMin) {
        double unit = UNITS * Math.sqrt(width);
        double white = sampleSigma * Math.sqrt(width);
        double plain = Math.max(white, sigma(boxcars, white));
        double[] aboveFlanks = new double[boxcars.length];
        Arrays.setAll(aboveFlanks, i -> Double.isNaN(boxcars[i]) ? Double.NaN : boxcars[i] - flanks(i));
        // The median of n values has pi / 2n of their variance.
        double flankNoise = Math.sqrt(1 + Math.PI / 4 / FLANK_BOXCARS);
        double flanked = Math.max(white, sigma(aboveFlanks, white * flankNoise) / flankNoise);
        double baseline = flanks(onPulse);
        boolean wanders = (flanked < plain || baseline > 2 * white) && !Double.isNaN(baseline);
        // A low baseline may restore what a pulse has above the threshold, but lifts no pulse over it.
        double lowest = Math.min(Math.min(0, levelSnr), -MOST_DIP * (promisedSnr - snrMin));
        double under = wanders ? Math.max(baseline / unit, lowest) : levelSnr;
        double sigma = wanders ? flanked : plain;
        double own = OWN_RIPPLE * promisedSnr * unit;
        double least = Math.min(white, unit);
        return (promisedSnr - under) * unit / Math.sqrt(Math.max(least * least, sigma * sigma - own * own));
    }

    /**
     * The median of a boxcar's flanks, which move out past what is masked; NaN if it has none. A mean would take the next
     * pulse of a fast pulsar for a baseline.
     */
    private double flanks(int boxcar) {
        double[] values = new double[2 * FLANK_BOXCARS];
        int count = 0;
        for (int side = -1; side <= 1; side += 2) {
            int wanted = count + FLANK_BOXCARS;
            for (int i = boxcar + side * NEAR_FLANK; i >= 0 && i < boxcars.length && count < wanted; i += side) {
                if (!Double.isNaN(boxcars[i])) {
                    values[count++] = boxcars[i];
                }
            }
        }
        Arrays.sort(values, 0, count);
        return count == 0 ? Double.NaN : (values[(count - 1) / 2] + values[count / 2]) / 2;
    }

    /** The deviation of the values that are not NaN, if they refute the expected one. */
    private double sigma(double[] values, double expected) {
        int[] whole = new int[values.length];
        int count = 0;
        for (double value : values) {
            if (!Double.isNaN(value)) {
                whole[count++] = (int) Math.round(value);
            }
        }
        return count < MIN_VALUES
                ? expected
                : Noise.of(whole, count, count, expected, kernels).sigma();
    }
}
