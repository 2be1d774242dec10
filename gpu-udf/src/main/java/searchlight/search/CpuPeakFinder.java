package searchlight.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import searchlight.dedisperse.Dedisperser;
import searchlight.dedisperse.History;
import searchlight.dedisperse.PartSums;
import searchlight.kernels.Kernels;

/** Finds peaks with the scalar or the vector kernels, a trial at a time while its series is in the cache. */
final class CpuPeakFinder implements PeakFinder {
    private final CompiledPlan compiled;
    private final Trials trials;
    private final Coverage coverage;
    private final int stretchSamples;
    private final Kernels kernels;
    private final Glance glance;
    private final BoxcarSearch boxcars;
    private final int[] series;
    private final short[] tails;
    /** The batches whose tails may not be all 0. */
    private final BitSet hasTails = new BitSet();

    CpuPeakFinder(CompiledPlan compiled, Coverage coverage, int stretchSamples, Kernels kernels) {
        this.compiled = compiled;
        this.trials = compiled.trials();
        this.coverage = coverage;
        this.stretchSamples = stretchSamples;
        this.kernels = kernels;
        glance = new Glance(trials.longestTail(), stretchSamples, kernels);
        boxcars = new BoxcarSearch(trials.longestTail(), stretchSamples, kernels);
        series = new int[stretchSamples + Kernels.ROW_MULTIPLE];
        tails = new short[trials.tailSamples()];
    }

    @Override
    public Peaks find(History history) {
        boxcars.begin((history.next() - 1) * stretchSamples);
        long dedispersionNanos = 0;
        List<Dedisperser.Batch> batches = compiled.dedisperser().batches();
        for (int b = 0; b < batches.size(); b++) {
            Dedisperser.Batch batch = batches.get(b);
            boolean reached = compiled.reaches(batch, coverage);
            if (reached) {
                long started = System.nanoTime();
                PartSums sums = new PartSums(batch.tree(), history, kernels);
                dedispersionNanos += System.nanoTime() - started;
                for (Trial trial : compiled.trialsOf(batch)) {
                    search(trial, sums, trial.dmIndex() - batch.firstTrial());
                }
            } else if (hasTails.get(b)) {
                Arrays.fill(tails, trials.tailStart(batch.firstTrial()), trials.tailStart(batch.endTrial()), (short) 0);
            }
            hasTails.set(b, reached);
        }
        return new Peaks(
                filter(boxcars.peaks()), boxcars.found(), boxcars.peaks().size(), dedispersionNanos);
    }

    @Override
    public void forget() {
        Arrays.fill(tails, (short) 0);
    }

    @Override
    public void close() {}

    private void search(Trial trial, PartSums sums, int row) {
        int tailStart = trials.tailStart(trial);
        double sigma = History.sigma(trial.downsample()) * Math.sqrt(coverage.channels(trial));
        if (sigma == 0) {
            Arrays.fill(tails, tailStart, tailStart + trial.tail(), (short) 0);
            return;
        }
        int count = stretchSamples / trial.downsample();
        boolean meetsGap = coverage.meetsGap(trial);
        if (meetsGap || !glance.clears(sums, row, trial, count, sigma, tails, tailStart)) {
            sums.sum(row, trial.band().firstPart(), trial.band().endPart(), series);
            int present = meetsGap ? coverage.equalise(series, count, trial) : count;
            boxcars.search(trial, series, count, present, sigma, tails, tailStart);
        }
    }

    /** Each sub-band's peaks are filtered by themselves. */
    private List<Peak> filter(List<Peak> peaks) {
        peaks.sort(Comparator.comparingInt(Peak::trial));
        List<Peak> filtered = new ArrayList<>();
        for (int from = 0, to = 0; from < peaks.size(); from = to) {
            int end = trials.endOfBand(trials.get(peaks.get(from).trial()));
            while (to < peaks.size() && peaks.get(to).trial() < end) {
                to++;
            }
            filtered.addAll(PeakFilter.apply(PeakFilter.apply(peaks.subList(from, to), 3), 11));
        }
        return filtered;
    }
}
