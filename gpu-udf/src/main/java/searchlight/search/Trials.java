package searchlight.search;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import searchlight.plan.DmPlan;
import searchlight.plan.Segment;

/**
 * Every series that is searched. The whole band has each DM of the plan. A sub-band has only some, since its sweep is
 * shorter; so its series are partial sums of the whole band's, and the tree makes no row for them. Immutable.
 */
final class Trials {
    /** A sub-band's trials are twice as far apart in its own sweep as the plan's, within these samples. */
    private static final double LEAST_SUB_BAND_STEP = 3;

    private static final double MOST_SUB_BAND_STEP = 6;

    private final List<Trial> all = new ArrayList<>();
    private final BitSet bandStarts = new BitSet();
    private final List<Trial> byDm;
    private final int[] firstOfDm;
    private final int[] tailStarts;
    private final int tailSamples;

    Trials(DmPlan plan, double widestS) {
        for (SubBand band : SubBand.all(plan.band())) {
            bandStarts.set(all.size());
            int firstDm = 0;
            for (Segment segment : plan.segments()) {
                add(plan, band, segment, firstDm, widestS);
                firstDm += segment.trials();
            }
        }
        bandStarts.set(all.size());
        byDm = all.stream().sorted(Comparator.comparingInt(Trial::dmIndex)).toList();
        firstOfDm = new int[plan.trials() + 1];
        tailStarts = new int[all.size()];
        int tails = 0;
        for (int i = 0; i < byDm.size(); i++) {
            Trial trial = byDm.get(i);
            firstOfDm[trial.dmIndex() + 1] = i + 1;
            tailStarts[trial.index()] = tails;
            tails += trial.tail();
        }
        tailSamples = tails;
    }

    int size() {
        return all.size();
    }

    Trial get(int index) {
        return all.get(index);
    }

    /** The index of the first trial of the same sub-band. */
    int firstOfBand(Trial trial) {
        return bandStarts.previousSetBit(trial.index());
    }

    /** One more than that of the last. */
    int endOfBand(Trial trial) {
        return bandStarts.nextSetBit(trial.index() + 1);
    }

    /** In order of DM, in which neighbours add the same rows. */
    List<Trial> byDm() {
        return byDm;
    }

    /** Those of a run of the plan's DMs, in that order. */
    List<Trial> ofDms(int first, int end) {
        return byDm.subList(firstOfDm[first], firstOfDm[end]);
    }

    /** How many trials have a DM before this one of the plan. */
    int before(int dmIndex) {
        return firstOfDm[dmIndex];
    }

    /** Where a trial's tail is kept. They go in order of DM. */
    int tailStart(Trial trial) {
        return tailStarts[trial.index()];
    }

    /** Where the tails of this DM and the later ones start. */
    int tailStart(int dmIndex) {
        return firstOfDm[dmIndex] == byDm.size() ? tailSamples : tailStart(byDm.get(firstOfDm[dmIndex]));
    }

    int tailSamples() {
        return tailSamples;
    }

    int longestTail() {
        return all.stream().mapToInt(Trial::tail).max().orElse(1);
    }

    private void add(DmPlan plan, SubBand band, Segment segment, int firstDm, double widestS) {
        double planStep = plan.lag(segment.stepDm(), 0, segment.downsample());
        double ownStep = planStep * (band.topLag() - band.bottomLag());
        double wanted = band.coarseness() * Math.max(LEAST_SUB_BAND_STEP, Math.min(MOST_SUB_BAND_STEP, 2 * planStep));
        int every = band.isWhole(plan.band()) ? 1 : (int) Math.max(1, Math.min(1 << 30, Math.rint(wanted / ownStep)));
        double step = every * ownStep;
        double limit = 1.01 * widestS / (plan.band().sampleS() * segment.downsample());
        // Centred, so that neither end of the segment is more than half a step from a trial.
        for (int i = (segment.trials() - 1) % every / 2; i < segment.trials(); i += every) {
            int width = 1;
            while (wider(width) <= limit && i / every % Trial.stride(step, wider(width)) == 0) {
                width = wider(width);
            }
            double dm = segment.dm(i);
            all.add(new Trial(
                    all.size(), band, firstDm + i, dm, segment.downsample(), plan.lag(dm, 0, 1), step, width));
        }
    }

    private static int wider(int width) {
        return width + Math.max(1, Integer.highestOneBit(width) / 2);
    }
}
