package searchlight.dedisperse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A run of channels, and the distinct sums over it that a batch of trials needs. Each sum, a row, adds one row of each
 * child at a delay. A leaf is one channel and has one row.
 */
final class Node {
    /** A path through the channels: the lag of channel c, before rounding, is {@code dm * lagPerDm[c] + offset}. */
    record Track(double dm, double offset) {}

    /** For each child in turn, a row and its lag relative to the last child's. */
    @SuppressWarnings("ArrayRecordComponent") // compared by content below
    private record Recipe(int[] taps) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Recipe recipe && Arrays.equals(taps, recipe.taps);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(taps);
        }
    }

    /** The mean and variance of a row's lags over its channels, and their covariance with the lags of unit DM. */
    private record Moments(double mean, double variance, double covariance) {}

    final int firstChannel;
    final int endChannel;
    final List<Node> children = new ArrayList<>();
    final List<int[]> rows = new ArrayList<>();

    private final double[] lagPerDm;

    /**
     * A node of so many even children, and all below it. {@code sizes} has the most channels of a node at each level
     * from the leaves up to its grandchildren.
     */
    Node(int firstChannel, int endChannel, int count, int[] sizes, double[] lagPerDm) {
        this.firstChannel = firstChannel;
        this.endChannel = endChannel;
        this.lagPerDm = lagPerDm;
        int[] below = Arrays.copyOf(sizes, Math.max(0, sizes.length - 1));
        for (int k = 0; k < count; k++) {
            int from = firstChannel + Tree.edge(endChannel - firstChannel, k, count);
            int to = firstChannel + Tree.edge(endChannel - firstChannel, k + 1, count);
            int grandchildren = sizes.length == 0 ? 0 : 1 + (to - from - 1) / sizes[sizes.length - 1];
            children.add(new Node(from, to, grandchildren, below, lagPerDm));
        }
    }

    /**
     * Makes the rows that sum this node's channels along some tracks, and returns each track's row and lag in turn.
     *
     * @param sweepStep how many samples of sweep apart the rows of each node below are; 0 for a row for each track
     */
    int[] follow(List<Track> tracks, double sweepStep) {
        int[] result = new int[2 * tracks.size()];
        if (children.isEmpty()) {
            for (int i = 0; i < tracks.size(); i++) {
                Track track = tracks.get(i);
                result[2 * i + 1] = (int) Math.round(track.dm() * lagPerDm[firstChannel] + track.offset());
            }
            return result;
        }
        int[][] ofChildren = new int[children.size()][];
        for (int k = 0; k < ofChildren.length; k++) {
            Node child = children.get(k);
            ofChildren[k] = sweepStep > 0 && child.endChannel - child.firstChannel > 1
                    ? child.followNearest(tracks, sweepStep)
                    : child.follow(tracks, sweepStep);
        }
        Map<Recipe, Integer> known = new HashMap<>();
        for (int i = 0; i < tracks.size(); i++) {
            int lag = ofChildren[ofChildren.length - 1][2 * i + 1];
            int[] taps = new int[2 * ofChildren.length];
            for (int k = 0; k < ofChildren.length; k++) {
                taps[2 * k] = ofChildren[k][2 * i];
                taps[2 * k + 1] = ofChildren[k][2 * i + 1] - lag;
            }
            Integer row = known.putIfAbsent(new Recipe(taps), rows.size());
            result[2 * i] = row == null ? rows.size() : row;
            result[2 * i + 1] = lag;
            if (row == null) {
                rows.add(taps);
            }
        }
        return result;
    }

    /**
     * Makes rows for a grid of sweeps, and gives each track the row and whole lag that miss it least in the mean square.
     * Neighbouring rows pass their mean lag half a sample apart, so that they tile the plane of sweep and lag in
     * hexagons. A track is then missed by a variance of about 0.046 times the step.
     */
    private int[] followNearest(List<Track> tracks, double sweepStep) {
        Moments unit = moments(Arrays.copyOfRange(lagPerDm, firstChannel, endChannel));
        double stepDm = sweepStep / Math.sqrt(12 * unit.variance());
        double lowDm = tracks.get(0).dm();
        double highDm = tracks.get(tracks.size() - 1).dm();
        int steps = (int) Math.round((highDm - lowDm) / stepDm);
        if (steps + 1 >= tracks.size()) {
            return follow(tracks, sweepStep);
        }
        // Centred on the tracks, but no row sweeps backwards.
        double firstDm = Math.max(0, (lowDm + highDm - steps * stepDm) / 2);
        List<Track> grid = new ArrayList<>();
        for (int k = 0; k <= steps; k++) {
            double dm = firstDm + k * stepDm;
            // At a quarter of a sample, rounding has no ties.
            grid.add(new Track(dm, 0.25 + 0.5 * (k % 2) - dm * unit.mean()));
        }
        int[] ofGrid = follow(grid, sweepStep);
        Moments[] made = new Moments[grid.size()];
        double[] lags = new double[endChannel - firstChannel];
        for (int k = 0; k <= steps; k++) {
            trace(ofGrid[2 * k], 0, lags, 0);
            made[k] = moments(lags);
        }
        int[] result = new int[2 * tracks.size()];
        for (int i = 0; i < tracks.size(); i++) {
            Track track = tracks.get(i);
            int nearest = (int) Math.round((track.dm() - firstDm) / stepDm);
            double least = Double.POSITIVE_INFINITY;
            for (int k = Math.max(0, nearest - 1); k <= Math.min(steps, nearest + 1); k++) {
                double lag = track.dm() * unit.mean() + track.offset() - made[k].mean();
                double phase = lag - Math.rint(lag);
                // The track's own variance is the same for every row, and is left out.
                double miss = made[k].variance() - 2 * track.dm() * made[k].covariance() + phase * phase;
                if (miss < least) {
                    least = miss;
                    result[2 * i] = ofGrid[2 * k];
                    result[2 * i + 1] = (int) Math.rint(lag);
                }
            }
        }
        return result;
    }

    /** Writes the lag that a row gives each channel. */
    private void trace(int row, int lag, double[] lags, int at) {
        if (children.isEmpty()) {
            lags[at] = lag;
            return;
        }
        int[] taps = rows.get(row);
        for (int k = 0; k < children.size(); k++) {
            Node child = children.get(k);
            child.trace(taps[2 * k], lag + taps[2 * k + 1], lags, at + child.firstChannel - firstChannel);
        }
    }

    private Moments moments(double[] lags) {
        double mean = 0;
        for (double lag : lags) {
            mean += lag;
        }
        mean /= lags.length;
        double variance = 0;
        double covariance = 0;
        for (int c = 0; c < lags.length; c++) {
            variance += (lags[c] - mean) * (lags[c] - mean);
            covariance += (lags[c] - mean) * (lagPerDm[firstChannel + c] - lagPerDm[firstChannel]);
        }
        return new Moments(mean, variance / lags.length, covariance / lags.length);
    }
}
