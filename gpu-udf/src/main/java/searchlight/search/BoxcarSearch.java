package searchlight.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import searchlight.kernels.Kernels;

/**
 * Runs boxcars along a trial's series. A sum of 2w samples is two sums of w, and one of 3w is one of 2w and one of w, so
 * each width is one pass. The end of each series is kept, held within 16 bits, for the boxcars that straddle two
 * stretches.
 */
final class BoxcarSearch {
    /** The peaks kept for one trial in one stretch. A storm at one DM therefore hides nothing at another. */
    static final int MOST_PEAKS = 48;

    /**
     * A series is searched only if a boxcar whose width is a power of two has this S/N by the noise that cleaning
     * promises. So {@link Glance} can clear most series, and few need their noise measured.
     */
    static final double PROMISED_SNR_MIN = 4.8;

    private final Kernels kernels;
    /** Where a series starts in the rows below; its tail and the widest shift fit before it. */
    private final int origin;

    /** The series, and two rows for the boxcars of twice the width in turn. */
    private final int[][] rows;

    private final int[] thrice;
    private final List<Peak> ofTrial = new ArrayList<>();

    private List<Peak> peaks = new ArrayList<>();
    private long firstSample;
    private long found;

    BoxcarSearch(int longestTail, int stretchSamples, Kernels kernels) {
        this.kernels = kernels;
        origin = 2 * longestTail;
        rows = new int[3][origin + stretchSamples];
        thrice = new int[origin + stretchSamples];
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
    void search(Trial trial, int[] series, int count, int present, double promisedSigma, short[] tails, int tailStart) {
        int tail = trial.tail();
        int[] single = rows[0];
        for (int t = 0; t < tail; t++) {
            single[origin - tail + t] = tails[tailStart + t];
        }
        int largest = kernels.subtract(series, count, 0, single, origin);
        for (int t = 0; t < tail; t++) {
            tails[tailStart + t] =
                    (short) Math.max(-Short.MAX_VALUE, Math.min(Short.MAX_VALUE, single[origin + count - tail + t]));
        }
        if (!standsOut(trial, count, largest, promisedSigma)) {
            return;
        }
        Noise noise = 4 * present < count
                ? new Noise(0, promisedSigma)
                : Noise.of(series, count, present, promisedSigma, kernels);
        int end = origin + count;
        collect(trial, single, end, 1, largest, noise);
        for (int width = 1; 2 * width <= trial.widest(); width *= 2) {
            int[] twice = single == rows[1] ? rows[2] : rows[1];
            collect(trial, twice, end, 2 * width, doubled(single, width, twice, tail, end), noise);
            if (3 * width <= trial.widest()) {
                collect(
                        trial,
                        thrice,
                        end,
                        3 * width,
                        kernels.addShifted(twice, single, 2 * width, thrice, origin, end),
                        noise);
            }
            single = twice;
        }
        if (!ofTrial.isEmpty()) {
            found += ofTrial.size();
            ofTrial.sort(Comparator.comparingDouble(peak -> -peak.snr()));
            peaks.addAll(ofTrial.subList(0, Math.min(MOST_PEAKS, ofTrial.size())));
            ofTrial.clear();
        }
    }

    private boolean standsOut(Trial trial, int count, int largestSample, double promisedSigma) {
        int[] single = rows[0];
        int largest = largestSample;
        for (int width = 1; largest < PROMISED_SNR_MIN * promisedSigma * Math.sqrt(width); width *= 2) {
            if (2 * width > trial.widest()) {
                return false;
            }
            int[] twice = single == rows[1] ? rows[2] : rows[1];
            largest = doubled(single, width, twice, trial.tail(), origin + count);
            single = twice;
        }
        return true;
    }

    /** Returns the largest that ends in the stretch. What other trials left before the tail reaches none of those. */
    private int doubled(int[] single, int width, int[] twice, int tail, int end) {
        var unused = kernels.addShifted(single, single, width, twice, origin - tail, origin);
        return kernels.addShifted(single, single, width, twice, origin, end);
    }

    /** One peak for each run of sums above the threshold. */
    private void collect(Trial trial, int[] sums, int end, int width, int largest, Noise noise) {
        double sigma = noise.sigma() * Math.sqrt(width);
        double level = (double) noise.centre() * width;
        int threshold = (int) Math.ceil(level + PulseSearch.SNR_MIN * sigma);
        int downsample = trial.downsample();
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
