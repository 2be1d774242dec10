package searchlight.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import searchlight.dedisperse.History;
import searchlight.domain.Band;
import searchlight.domain.CleanStretch;

/**
 * How much of each track has data. Where a sweep runs off the start or the end of a scan, or through a gap, its sum has
 * fewer channels and less noise; scaling it back up makes S/N count only the channels that are there.
 */
final class Coverage {
    /** A track with less of the band than this is not searched: it could not be told from narrow-band interference. */
    static final double LEAST_SHARE = 1.0 / 32;

    static final int STEPS = 1024;
    static final int MOST_GAPS = 8;

    /** Tracks whose sweeps differ by less than this part of a stretch meet the same live channels. */
    private static final int SWEEPS_OF_STRETCH = 8;

    /** Samples without data, counted from the start of the newest stretch. */
    private record Gap(double from, double to) {}

    private final Band band;
    private final SubBand[] slices;
    private final int stretchSamples;
    private final int sweepStretches;
    /** For each step of the sweep back from the lowest channel, how many live channels lag no more. */
    private final int[] lagging = new int[STEPS + 1];
    /** For each slice, and one past the last, how many live channels lie in it and below it. */
    private final int[] liveFrom;

    /** The channels that are live in any stretch within the sweep. */
    private BitSet live = new BitSet();

    private List<Gap> gaps = List.of();
    /** The stretches with data are this old and older, and {@code liveOf[age - newestAge]} counts each slice of one. */
    private int newestAge;

    private int[][] liveOf = {};
    /** The live channels before each slice, along the tracks of one step of sweep: the last that was asked for. */
    private final int[] along;

    private long alongStep;

    Coverage(Band band, int stretchSamples, int sweepStretches) {
        this.band = band;
        this.stretchSamples = stretchSamples;
        this.sweepStretches = sweepStretches;
        slices = IntStream.range(0, SubBand.slices(band))
                .mapToObj(slice -> SubBand.of(band, slice, slice + 1))
                .toArray(SubBand[]::new);
        along = new int[slices.length + 1];
        liveFrom = new int[slices.length + 1];
    }

    /** Looks at the history after a stretch was added. The work grows with the data that it holds, not with the sweep. */
    void update(History history) {
        alongStep = -1;
        long newest = history.next() - 1;
        newestAge = (int) Math.min(sweepStretches + 1, newest + 1 - history.end());
        int oldestAge = (int) Math.min(sweepStretches, newest - history.first());
        liveOf = new int[Math.max(0, oldestAge + 1 - newestAge)][];
        List<Gap> found = new ArrayList<>();
        BitSet union = new BitSet();
        if (oldestAge < sweepStretches) {
            extend(found, startOf(sweepStretches), startOf(oldestAge));
        }
        for (int age = oldestAge; age >= newestAge; age--) {
            CleanStretch stretch = history.stretch(newest - age);
            double start = startOf(age);
            if (stretch == null || stretch.live().isEmpty()) {
                extend(found, start, start + stretchSamples);
            } else {
                union.or(stretch.live());
                liveOf[age - newestAge] = count(stretch.live());
                stretch.gaps().forEach(gap -> extend(found, start + gap.from(), start + gap.to()));
            }
        }
        if (newestAge > 0) {
            extend(found, startOf(newestAge - 1), stretchSamples);
        }
        found.sort(Comparator.comparingDouble(gap -> gap.from() - gap.to()));
        gaps = found.subList(0, Math.min(MOST_GAPS, found.size()));
        if (!union.equals(live)) {
            live = union;
            tabulate();
        }
    }

    /** Whether any track of a sub-band that ends in the newest stretch, with a sweep between these, can be searched. */
    boolean reaches(SubBand sub, double leastSweep, double mostSweep) {
        int most = lagging(startOf(-1) - startOf(newestAge + liveOf.length - 1), leastSweep, sub)
                - lagging(-startOf(newestAge - 1) - 1, mostSweep, sub);
        return liveOf.length > 0 && most >= leastChannels();
    }

    /** How many live channels a trial's series adds, or 0 if it has too few data to be searched. */
    int channels(Trial trial) {
        SubBand sub = trial.band();
        if (!gaps.isEmpty() && !reaches(sub, trial.sweep(), trial.sweep())) {
            return 0;
        }
        int channels = liveAlong(trial);
        return channels < leastChannels() ? 0 : channels;
    }

    /** Whether some of a trial's tracks miss data, so that its series must be equalised. */
    boolean meetsGap(Trial trial) {
        for (int i = 0; i < gaps.size(); i++) {
            Gap gap = gaps.get(i);
            if (gap.to() > -trial.sweep() * trial.band().topLag()
                    && gap.from()
                            < stretchSamples - trial.sweep() * trial.band().bottomLag()) {
                return true;
            }
        }
        return false;
    }

    /** Scales a series to the noise of a whole track, and returns how many of its samples are searched. */
    int equalise(int[] series, int count, Trial trial) {
        SubBand sub = trial.band();
        int whole = liveFrom[sub.firstSlice()] - liveFrom[sub.endSlice()];
        int searched = 0;
        int step = gainStep(trial);
        for (int from = 0; from < count; from += step) {
            int to = Math.min(count, from + step);
            double time = (from + to) * 0.5 * trial.downsample();
            int channels = whole;
            for (int i = 0; i < gaps.size(); i++) {
                Gap gap = gaps.get(i);
                channels -=
                        lagging(time - gap.from(), trial.sweep(), sub) - lagging(time - gap.to(), trial.sweep(), sub);
            }
            int gain = channels < leastChannels() ? 0 : (int) Math.round(256 * Math.sqrt((double) whole / channels));
            searched += gain == 0 ? 0 : to - from;
            for (int t = from; t < to && gain != 256; t++) {
                series[t] = (int) (((long) series[t] * gain + 128) >> 8);
            }
        }
        return searched;
    }

    /** How many samples of a series are scaled alike. */
    static int gainStep(Trial trial) {
        double sweep = trial.sweep() * (trial.band().topLag() - trial.band().bottomLag());
        return (int) Math.max(1, Math.min(64, sweep / trial.downsample() / 64));
    }

    int leastChannels() {
        return Math.max(1, (int) Math.ceil(LEAST_SHARE * liveFrom[0]));
    }

    /** For a GPU, which does what {@link #equalise} does: each gap's start and end in turn. */
    double[] gapEdges() {
        return gaps.stream()
                .flatMapToDouble(gap -> DoubleStream.of(gap.from(), gap.to()))
                .toArray();
    }

    /** For a GPU too, and not to be changed. */
    int[] laggingTable() {
        return lagging;
    }

    /** Likewise. */
    int[] liveFrom() {
        return liveFrom;
    }

    /** Each slice counts as it was when the tracks crossed it, and at its fullest if that changed meanwhile. */
    private int liveAlong(Trial trial) {
        long step = (long) (trial.sweep() * SWEEPS_OF_STRETCH / stretchSamples);
        if (step != alongStep) {
            alongStep = step;
            for (int slice = 0; slice < slices.length; slice++) {
                int from = (int) (step * slices[slice].bottomLag() / SWEEPS_OF_STRETCH) - newestAge;
                int to = (int) ((step + 1) * slices[slice].topLag() / SWEEPS_OF_STRETCH) + 1 - newestAge;
                int most = -1;
                for (int i = Math.max(0, from); i <= Math.min(liveOf.length - 1, to); i++) {
                    most = liveOf[i] == null ? most : Math.max(most, liveOf[i][slice]);
                }
                along[slice + 1] = along[slice] + (most < 0 ? liveFrom[slice] - liveFrom[slice + 1] : most);
            }
        }
        return along[trial.band().endSlice()] - along[trial.band().firstSlice()];
    }

    /** The live channels below a sub-band, and those in it that lag by no more than so many samples. */
    private int lagging(double samples, double sweep, SubBand sub) {
        int all = samples < 0 ? 0 : lagging[samples >= sweep ? STEPS : (int) (samples / sweep * STEPS + 0.5)];
        return Math.max(liveFrom[sub.endSlice()], Math.min(liveFrom[sub.firstSlice()], all));
    }

    private double startOf(int age) {
        return -(double) age * stretchSamples;
    }

    private int[] count(BitSet channels) {
        int[] counts = new int[slices.length];
        for (int slice = 0; slice < counts.length; slice++) {
            counts[slice] = channels.get(slices[slice].firstChannel(), slices[slice].endChannel())
                    .cardinality();
        }
        return counts;
    }

    private void tabulate() {
        int[] counts = count(live);
        for (int slice = counts.length - 1; slice >= 0; slice--) {
            liveFrom[slice] = liveFrom[slice + 1] + counts[slice];
        }
        int within = 0;
        int channel = live.previousSetBit(band.channels() - 1);
        for (int step = 0; step <= STEPS; step++) {
            while (channel >= 0 && SubBand.lagOf(band, channel) <= (double) step / STEPS) {
                within++;
                channel = live.previousSetBit(channel - 1);
            }
            lagging[step] = within;
        }
    }

    private static void extend(List<Gap> gaps, double from, double to) {
        int last = gaps.size() - 1;
        if (last >= 0 && gaps.get(last).to() == from) {
            gaps.set(last, new Gap(gaps.get(last).from(), to));
        } else {
            gaps.add(new Gap(from, to));
        }
    }
}
