package searchlight.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import searchlight.dedisperse.History;
import searchlight.dedisperse.SeriesSink;
import searchlight.kernels.Kernels;

/**
 * Runs boxcars along each trial's series. A sum of 2w samples is two sums of w, and one of 3w is one of 2w and one of w,
 * so each width is one pass. The end of each series is kept for the boxcars that straddle two stretches.
 */
final class BoxcarSearch implements SeriesSink {
    /** The peaks kept for one trial in one stretch. A storm at one DM therefore hides nothing at another. */
    static final int MOST_PEAKS = 48;

    private final Trials trials;
    private final Coverage coverage;
    private final Kernels kernels;
    private final int stretchSamples;
    private final int[] tails;
    /** Where a series starts in the rows below; its tail and the widest shift fit before it. */
    private final int origin;

    private final int[][] rows;
    private final List<Peak> ofTrial = new ArrayList<>();

    private List<Peak> peaks = new ArrayList<>();
    private long firstSample;
    private long found;
    private long nanos;

    BoxcarSearch(Trials trials, Coverage coverage, int stretchSamples, Kernels kernels) {
        this.trials = trials;
        this.coverage = coverage;
        this.kernels = kernels;
        this.stretchSamples = stretchSamples;
        tails = new int[trials.tailStarts[trials.dms.length]];
        origin = 2 * Arrays.stream(trials.widest).max().orElse(0) + 16;
        rows = new int[3][origin + stretchSamples];
    }

    /** Starts a stretch, of which the trials before {@code firstTrial} have no data. */
    void begin(long stretch, int firstTrial) {
        firstSample = stretch * stretchSamples;
        peaks = new ArrayList<>();
        found = 0;
        nanos = 0;
        Arrays.fill(tails, 0, trials.tailStarts[firstTrial], 0);
    }

    /** This stretch's peaks, in order of trial. */
    List<Peak> peaks() {
        return peaks;
    }

    /** How many there were before each trial's were cut to the brightest. */
    long found() {
        return found;
    }

    long nanos() {
        return nanos;
    }

    @Override
    public void accept(int trial, int[] series) {
        long started = System.nanoTime();
        int downsample = trials.downsamples[trial];
        int count = stretchSamples / downsample;
        int present = coverage.equalise(series, count, downsample, trials.sweeps[trial]);
        double expected = History.sigma(downsample) * Math.sqrt(Math.max(1, coverage.liveChannels()));
        Noise noise =
                4 * present < count ? new Noise(0, expected) : Noise.of(series, count, present, expected, kernels);

        int tail = trials.tailStarts[trial + 1] - trials.tailStarts[trial];
        int end = origin + count;
        int[] single = rows[0];
        int[] twice = rows[1];
        int[] thrice = rows[2];
        System.arraycopy(tails, trials.tailStarts[trial], single, origin - tail, tail);
        int largest = kernels.subtract(series, count, noise.centre(), single, origin);
        System.arraycopy(single, end - tail, tails, trials.tailStarts[trial], tail);
        collect(trial, single, end, 1, largest, noise);
        for (int width = 1; 2 * width <= trials.widest[trial]; width *= 2) {
            largest = kernels.addShifted(single, single, width, twice, origin - tail, end);
            collect(trial, twice, end, 2 * width, largest, noise);
            if (3 * width <= trials.widest[trial]) {
                largest = kernels.addShifted(twice, single, 2 * width, thrice, origin, end);
                collect(trial, thrice, end, 3 * width, largest, noise);
            }
            int[] spare = single;
            single = twice;
            twice = spare;
        }
        if (!ofTrial.isEmpty()) {
            keepBrightest();
        }
        nanos += System.nanoTime() - started;
    }

    private void collect(int trial, int[] sums, int end, int width, int largest, Noise noise) {
        double sigma = noise.sigma() * Math.sqrt(width);
        if (largest >= PulseSearch.SNR_MIN * sigma) {
            collectRuns(trial, sums, end, width, sigma);
        }
    }

    /** One peak for each run of sums above the threshold. */
    private void collectRuns(int trial, int[] sums, int end, int width, double sigma) {
        int threshold = (int) Math.ceil(PulseSearch.SNR_MIN * sigma);
        int downsample = trials.downsamples[trial];
        int t = origin;
        while ((t = kernels.firstReaching(sums, t, end, threshold)) < end) {
            int best = t;
            for (; t < end && sums[t] >= threshold; t++) {
                best = sums[t] > sums[best] ? t : best;
            }
            double centre = firstSample + (best - origin + 1 - width / 2.0) * downsample - 0.5;
            double cellSamples = Math.max(1, width / 2.0) * downsample;
            ofTrial.add(new Peak(
                    trial, centre, width * downsample, sums[best] / sigma, trials.stride(trial, width), cellSamples));
        }
    }

    private void keepBrightest() {
        found += ofTrial.size();
        ofTrial.sort(Comparator.comparingDouble(peak -> -peak.snr()));
        peaks.addAll(ofTrial.subList(0, Math.min(MOST_PEAKS, ofTrial.size())));
        ofTrial.clear();
    }
}
