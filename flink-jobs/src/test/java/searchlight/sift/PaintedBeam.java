package searchlight.sift;

import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.kernels.Backend;
import searchlight.settings.Settings;

/** Cleaned data that hold a formula of frequency and time. Neither the cleaner nor the injector has a hand in them. */
final class PaintedBeam implements CleanBeam {
    static final Band BAND = Band.between(1100, 1500, 256, 1e-3);

    private static final int SAMPLES = 1024;

    private final CleanStretch[] stretches = new CleanStretch[2];
    private final double matchedSnr;

    /** The signal is scaled to a matched S/N. Noise has a deviation of 1 where {@code noise} is 1. */
    PaintedBeam(DoubleBinaryOperator signal, double snr, double noise, long seed) {
        double[][] image = new double[BAND.channels()][stretches.length * SAMPLES];
        double power = 0;
        for (int c = 0; c < image.length; c++) {
            for (int t = 0; t < image[c].length; t++) {
                image[c][t] = signal.applyAsDouble(BAND.frequencyMhz(c), t * BAND.sampleS());
                power += image[c][t] * image[c][t];
            }
        }
        double scale = power == 0 ? 0 : snr / Math.sqrt(power);
        SplittableRandom random = new SplittableRandom(seed);
        double along = 0;
        for (int i = 0; i < stretches.length; i++) {
            stretches[i] = new CleanStretch(BAND.channels(), SAMPLES);
            stretches[i].live().set(0, BAND.channels());
            for (int c = 0; c < image.length; c++) {
                for (int t = 0; t < SAMPLES; t++) {
                    double mean = scale * image[c][i * SAMPLES + t];
                    long level = Math.round(CleanStretch.SIGMA * (mean + noise * random.nextGaussian()));
                    stretches[i].data()[c * SAMPLES + t] = (byte) Math.max(-127, Math.min(127, level));
                    along += mean * level / CleanStretch.SIGMA;
                }
            }
        }
        matchedSnr = along / snr;
    }

    /** When a pulse of some DM that is at the top of the band at one time reaches a frequency. */
    static double arrivalS(double topS, double dm, double mhz) {
        return topS + 4148.8064239 * dm * (Math.pow(mhz, -2) - Math.pow(BAND.topMhz(), -2));
    }

    static double gaussian(double apart, double fwhm) {
        double x = 2 * apart / fwhm;
        return Math.abs(x) > 5 ? 0 : Math.pow(0.5, x * x);
    }

    /** A dispersed pulse, Gaussian in time and in frequency. */
    static DoubleBinaryOperator blob(double topS, double dm, double fwhmS, double centreMhz, double fwhmMhz) {
        return (mhz, timeS) -> gaussian(mhz - centreMhz, fwhmMhz) * gaussian(timeS - arrivalS(topS, dm, mhz), fwhmS);
    }

    static DoubleBinaryOperator flat(double topS, double dm, double fwhmS) {
        return blob(topS, dm, fwhmS, 1300, 1e9);
    }

    static DoubleBinaryOperator sum(DoubleBinaryOperator... signals) {
        return (mhz, timeS) -> {
            double sum = 0;
            for (DoubleBinaryOperator signal : signals) {
                sum += signal.applyAsDouble(mhz, timeS);
            }
            return sum;
        };
    }

    /** What the true signal, used as the filter, gives in these very data. */
    double matchedSnr() {
        return matchedSnr;
    }

    MaskedBeam masked() {
        return MaskedBeam.of(this, Settings.DEFAULTS.get(Backend.SETTING).kernels(), 4000);
    }

    @Override
    public Band band() {
        return BAND;
    }

    @Override
    public int stretchSamples() {
        return SAMPLES;
    }

    @Override
    public CleanStretch stretch(long index) {
        return index >= 0 && index < stretches.length ? stretches[(int) index] : null;
    }
}
