package searchlight.clean;

import java.util.Arrays;
import java.util.BitSet;

/** Boxcars on the plane's rows, from running sums that are made when first needed. A run may reach beyond the stretch. */
final class BoxSums {
    private static final int[] ALL_OPEN = {};

    private final GroupPlane plane;
    private final int samples;
    private final float[][] sums;
    /** The open samples before each sample. */
    private final int[][] counts;

    private final int[] versions;

    BoxSums(GroupPlane plane) {
        this.plane = plane;
        samples = plane.samples();
        sums = new float[plane.groups()][samples + 1];
        counts = new int[plane.groups()][];
        Arrays.fill(counts, ALL_OPEN);
        versions = new int[plane.groups()];
    }

    double sum(int group, int from, int to) {
        update(group);
        return sums[group][inStretch(to)] - sums[group][inStretch(from)];
    }

    /** The open samples in a run. */
    int count(int group, int from, int to) {
        update(group);
        int[] open = counts[group];
        return open.length == 0 ? inStretch(to) - inStretch(from) : open[inStretch(to)] - open[inStretch(from)];
    }

    /** The variance of a sum in noise. The row's mean of 0 lessens it, but a boxcar gains nothing past 3/4 of the row. */
    double variance(int group, int from, int to) {
        int count = count(group, from, to);
        int all = counts[group].length == 0 ? samples : counts[group][samples];
        return count == 0 ? 0 : count * (4 * count > 3 * all ? 0.25 : 1 - (double) count / all);
    }

    private int inStretch(int t) {
        return Math.max(0, Math.min(samples, t));
    }

    private void update(int group) {
        if (versions[group] != plane.version(group)) {
            versions[group] = plane.version(group);
            Series.accumulate(plane.row(group), sums[group]);
            counts[group] = !plane.isOpen(group)
                    ? new int[samples + 1]
                    : plane.closed(group).isEmpty() ? ALL_OPEN : countOpen(plane.closed(group));
        }
    }

    private int[] countOpen(BitSet closed) {
        int[] open = new int[samples + 1];
        int t = 0;
        while (t < samples) {
            int from = closed.nextClearBit(t);
            int next = closed.nextSetBit(from);
            int before = open[t];
            Arrays.fill(open, t, from + 1, before);
            t = next < 0 ? samples : next;
            for (int at = from + 1; at <= t; at++) {
                open[at] = before + at - from;
            }
        }
        return open;
    }
}
