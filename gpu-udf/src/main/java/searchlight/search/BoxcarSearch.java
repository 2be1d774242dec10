package searchlight.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import searchlight.kernels.Kernels;

/**
 * Runs boxcars along a trial's series. A sum of 2w samples is two sums of w, and one of 3w is one of 2w and one of w, so
 * each width is one pass. The end of each series is kept for the boxcars that straddle two stretches.
 */
final class BoxcarSearch {
    /** The peaks kept for one trial in one stretch. A storm at one DM therefore hides nothing at another. */
    static final int MOST_PEAKS = 48;

    /** A peak also has this S/N by the noise that cleaning promises, so most series need no measuring. */
    static final double PROMISED_SNR_MIN = 4.5;

    /** Every pass is a whole number of vectors. */
    private static final int LEAD_MULTIPLE = 16;

    private final Kernels kernels;
    /** Where a series starts in the rows below; its tail and the widest shift fit before it. */
    private final int origin;

    private final int[][] rows;
    private final List<Peak> ofTrial = new ArrayList<>();

    private List<Peak> peaks = new ArrayList<>();
    private long firstSample;
    private long found;

    BoxcarSearch(int widest, int stretchSamples, Kernels kernels) {
        this.kernels = kernels;
        origin = 2 * lead(widest);
        rows = new int[3][origin + stretchSamples];
    }

    /** No smaller boxcar is a peak, whatever noise its series turns out to have. */
    static int leastSum(double promisedSigma, int width) {
        return (int) Math.ceil(PROMISED_SNR_MIN * promisedSigma * Math.sqrt(width));
    }

    void begin(long firstSampleOfStretch) {
        firstSample = firstSampleOfStretch;
        peaks = new ArrayList<>();
        found = 0;
    }

    /** This stretch's peaks, each trial's together and the brightest first. */
    List<Peak> peaks() {
        return peaks;
    }

    /** How many there were before each trial's were cut to the brightest. */
    long found() {
        return found;
    }

    /** Searches {@code count} samples, of which {@code present} hold data, and moves the trial's tail on. */
    void search(Trial trial, int[] series, int count, int present, double promisedSigma, int[] tails, int tailStart) {
        Pass pass = new Pass(trial, series, count, present, promisedSigma);
        int widest = trial.widest();
        int end = origin + count;
        int[] single = rows[0];
        int[] twice = rows[1];
        int[] thrice = rows[2];
        System.arraycopy(tails, tailStart, single, origin - widest, widest);
        int largest = kernels.subtract(series, count, 0, single, origin);
        System.arraycopy(single, end - widest, tails, tailStart, widest);
        pass.collect(single, 1, largest);
        for (int width = 1; 2 * width <= widest; width *= 2) {
            // What lies before the tail is left from other trials, and reaches no boxcar that ends in the stretch.
            var unused = kernels.addShifted(single, single, width, twice, origin - lead(widest), origin);
            pass.collect(twice, 2 * width, kernels.addShifted(single, single, width, twice, origin, end));
            if (3 * width <= widest) {
                pass.collect(thrice, 3 * width, kernels.addShifted(twice, single, 2 * width, thrice, origin, end));
            }
            int[] spare = single;
            single = twice;
            twice = spare;
        }
        if (!ofTrial.isEmpty()) {
            found += ofTrial.size();
            ofTrial.sort(Comparator.comparingDouble(peak -> -peak.snr()));
            peaks.addAll(ofTrial.subList(0, Math.min(MOST_PEAKS, ofTrial.size())));
            ofTrial.clear();
        }
    }

    private static int lead(int widest) {
        return (widest + LEAD_MULTIPLE - 1) / LEAD_MULTIPLE * LEAD_MULTIPLE;
    }

    /** The search of one series, whose noise is measured only once a boxcar stands out. */
    private final class Pass {
        private final Trial trial;
        private final int[] series;
        private final int count;
        private final int present;
        private final double promisedSigma;
        private @Nullable Noise noise;

        Pass(Trial trial, int[] series, int count, int present, double promisedSigma) {
            this.trial = trial;
            this.series = series;
            this.count = count;
            this.present = present;
            this.promisedSigma = promisedSigma;
        }

        /** One peak for each run of sums above the threshold. */
        void collect(int[] sums, int width, int largest) {
            int least = leastSum(promisedSigma, width);
            if (largest < least) {
                return;
            }
            if (noise == null) {
                noise = 4 * present < count
                        ? new Noise(0, promisedSigma)
                        : Noise.of(series, count, present, promisedSigma, kernels);
            }
            double sigma = noise.sigma() * Math.sqrt(width);
            double level = (double) noise.centre() * width;
            int threshold = Math.max(least, (int) Math.ceil(level + PulseSearch.SNR_MIN * sigma));
            int downsample = trial.downsample();
            int end = origin + count;
            int t = largest < threshold ? end : origin;
            while ((t = kernels.firstReaching(sums, t, end, threshold)) < end) {
                int best = t;
                for (; t < end && sums[t] >= threshold; t++) {
                    best = sums[t] > sums[best] ? t : best;
                }
                ofTrial.add(new Peak(
                        trial.index(),
                        firstSample + (best - origin + 1 - width / 2.0) * downsample - 0.5 - trial.middleLag(),
                        width * downsample,
                        (sums[best] - level) / sigma,
                        Trial.stride(trial.stepSamples(), width),
                        Math.max(1, width / 2.0) * downsample));
            }
        }
    }
}
