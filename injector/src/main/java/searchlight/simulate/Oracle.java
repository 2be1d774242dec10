package searchlight.simulate;

import java.io.IOException;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.RawBeam;
import searchlight.domain.Spectra;
import searchlight.inject.Burst;

/**
 * The S/N that a search is measured against: the best boxcar of any width at a burst's true DM, with the true noise
 * level, on the same noisy data. It shares no code with the search, not even the law of dispersion.
 */
public final class Oracle {
    /** The noise of a simulated 8-bit beam with no bandpass. Rounding adds a variance of 1/12. */
    private static final double MEAN = 80;

    private static final double VARIANCE = 64 + 1.0 / 12;
    private static final double WINDOW_S = 0.6;
    private static final double WINDOW_WIDTHS = 3;

    private Oracle() {}

    /** For an 8-bit beam with no bandpass and no interference. Only the samples that the beam has count. */
    public static double snr(BeamSource source, Burst burst) throws IOException {
        Band band = source.scan().band();
        int window = (int) (Math.max(WINDOW_S, WINDOW_WIDTHS * burst.widthMs() / 1e3) / band.sampleS());
        long[] starts = new long[band.channels()];
        for (int c = 0; c < starts.length; c++) {
            double delayS =
                    4148.8064239 * burst.dm() * (Math.pow(band.frequencyMhz(c), -2) - Math.pow(band.topMhz(), -2));
            starts[c] = Math.round(burst.timeS() / band.sampleS()) - window / 2 + Math.round(delayS / band.sampleS());
        }
        double[] sums = new double[window];
        int[] counts = new int[window];
        Spectra spectra = source.scan().newSpectra(window);
        long end = Math.min(source.samples(), starts[starts.length - 1] + window);
        try (RawBeam beam = source.open()) {
            for (long first = Math.max(0, starts[0]); first < end; first += window) {
                beam.read(first, spectra);
                for (int c = 0; c < starts.length; c++) {
                    long to = Math.min(end, Math.min(first, starts[c]) + window);
                    for (long sample = Math.max(first, starts[c]); sample < to; sample++) {
                        sums[(int) (sample - starts[c])] += spectra.value((int) (sample - first), c) - MEAN;
                        counts[(int) (sample - starts[c])]++;
                    }
                }
            }
        }
        double best = 0;
        for (int from = 0; from < window; from++) {
            double sum = 0;
            double count = 0;
            for (int t = from; t < window; t++) {
                sum += sums[t];
                count += counts[t];
                best = Math.max(best, sum / Math.sqrt(VARIANCE * Math.max(1, count)));
            }
        }
        return best;
    }
}
