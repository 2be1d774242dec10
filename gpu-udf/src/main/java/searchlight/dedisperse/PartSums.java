package searchlight.dedisperse;

import java.util.Arrays;
import java.util.List;
import searchlight.kernels.Kernels;

/**
 * A {@link Tree} executed on the CPU for one stretch: the rows of its parts, from which any trial's series is one more
 * sum. It goes depth first, so that a row is used while it is in the cache. Valid until its thread executes another.
 */
public final class PartSums {
    /** The beams of a thread take turns with it, so it stays in the cache. */
    private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

    private static final class Scratch {
        byte[] channels = new byte[0];
        short[] rows = new short[0];
    }

    private final Tree tree;
    private final List<Tree.Level> levels;
    private final History history;
    private final Kernels kernels;
    /** The channels of one node, each in one piece. */
    private final byte[] channels;

    private final short[] rows;
    /** Where each level's rows go. The parts come first; below them, only one node's children are held at a time. */
    private final int[] bases;
    /** For each part, and one past the last, the most that the parts before it can add up to. */
    private final int[] bounds;

    /** Dedisperses the newest stretch of a history. */
    public PartSums(Tree tree, History history, Kernels kernels) {
        this.tree = tree;
        this.levels = tree.levels();
        this.history = history;
        this.kernels = kernels;
        int top = levels.size() - 1;
        Tree.Level parts = levels.get(top);
        bases = new int[levels.size()];
        int size = parts.placeOf(parts.nodes()) + Kernels.ROW_MULTIPLE;
        for (int level = top - 1; level > 0; level--) {
            bases[level] = size;
            size = Math.addExact(size, largestFamily(level));
        }
        Scratch scratch = SCRATCH.get();
        if (scratch.rows.length < size) {
            scratch.rows = new short[size];
        }
        if (scratch.channels.length < largestFamily(0)) {
            scratch.channels = new byte[largestFamily(0)];
        }
        rows = scratch.rows;
        channels = scratch.channels;
        bounds = new int[parts.nodes() + 1];
        for (int part = 0; part < parts.nodes(); part++) {
            bounds[part + 1] = bounds[part];
            if (hasData(part)) {
                bounds[part + 1] += make(top, part, 0);
            } else {
                Arrays.fill(rows, parts.placeOf(part), parts.placeOf(part + 1), (short) 0);
            }
        }
    }

    /** Whether no sum over these parts can overflow 16 bits, as none does unless a pulse is very bright. */
    public boolean fitsShorts(int firstPart, int endPart) {
        return bounds[endPart] - bounds[firstPart] <= Short.MAX_VALUE;
    }

    /** Writes the series of one of the tree's trials over parts that {@link #fitsShorts}. */
    public void sum(int trial, int firstPart, int endPart, short[] to, int toAt) {
        int at = trial * tree.parts();
        int count = Tree.roundUp(tree.samples(), Kernels.LINE);
        var unused = kernels.sumTaps(rows, tree.trialTaps(), at + firstPart, at + endPart, 0, to, toAt, count);
    }

    /** Writes such a series over any parts. The array's length must be a multiple of {@link Kernels#ROW_MULTIPLE}. */
    public void sum(int trial, int firstPart, int endPart, int[] to) {
        int at = trial * tree.parts();
        int count = Tree.roundUp(tree.samples(), Kernels.ROW_MULTIPLE);
        kernels.sumRowsWide(rows, tree.trialTaps(), at + firstPart, at + endPart, to, count);
    }

    /** The most room that the children of any one node take, in their level. */
    private int largestFamily(int level) {
        Tree.Level children = levels.get(level);
        int[] firstChildren = levels.get(level + 1).firstChildren();
        int largest = 0;
        for (int node = 1; node < firstChildren.length; node++) {
            largest = Math.max(
                    largest, children.placeOf(firstChildren[node]) - children.placeOf(firstChildren[node - 1]));
        }
        return largest;
    }

    /** False where a part's tracks all lie before the start of the data or after their end. */
    private boolean hasData(int part) {
        Tree.Level leaves = levels.get(0);
        int end = Tree.edge(leaves.nodes(), part + 1, tree.parts());
        for (int c = Tree.edge(leaves.nodes(), part, tree.parts()); c < end; c++) {
            long oldest = history.next() - 1 - ageOf(leaves.times()[c]);
            long newest = history.next() - 1 - ageOf(leaves.times()[c] + leaves.counts()[c] - 1);
            if (oldest < history.end() && newest >= history.first()) {
                return true;
            }
        }
        return false;
    }

    /** Makes a node's rows, so far from their places in its level. Returns the largest size of any sum. */
    private int make(int height, int node, int shift) {
        Tree.Level level = levels.get(height);
        Tree.Level below = levels.get(height - 1);
        int firstChild = level.firstChildren()[node];
        int childShift = bases[height - 1] - below.placeOf(firstChild);
        int endChild = level.firstChildren()[node + 1];
        if (height == 1) {
            fetch(firstChild, endChild, childShift);
        } else {
            for (int child = firstChild; child < endChild; child++) {
                make(height - 1, child, childShift);
            }
        }
        int largest = 0;
        for (int row = level.firstRows()[node]; row < level.firstRows()[node + 1]; row++) {
            int first = level.firstTaps()[row];
            int end = level.firstTaps()[row + 1];
            int at = level.places()[row] + shift;
            int count = level.counts()[row];
            int size = height == 1
                    ? kernels.sumTaps(channels, level.taps(), first, end, childShift, rows, at, count)
                    : kernels.sumTaps(rows, level.taps(), first, end, childShift, rows, at, count);
            largest = Math.max(largest, size);
        }
        return largest;
    }

    /** Copies some channels a stretch at a time, in the order in which they lie in memory. Missing data are 0. */
    private void fetch(int firstChannel, int endChannel, int shift) {
        Tree.Level leaves = levels.get(0);
        int samples = tree.samples();
        int oldest = Integer.MIN_VALUE;
        int newest = Integer.MAX_VALUE;
        for (int c = firstChannel; c < endChannel; c++) {
            oldest = Math.max(oldest, ageOf(leaves.times()[c]));
            newest = Math.min(newest, ageOf(leaves.times()[c] + leaves.counts()[c] - 1));
        }
        if (oldest > history.next() - 1 - history.first() || history.end() < history.next()) {
            // At either end of the data, a long sweep may span thousands of stretches that are not there.
            Arrays.fill(channels, 0, leaves.placeOf(endChannel) + shift, (byte) 0);
            oldest = (int) Math.min(oldest, history.next() - 1 - history.first());
            newest = (int) Math.max(newest, history.next() - history.end());
        }
        for (int age = oldest; age >= newest; age--) {
            byte[] stretch = history.data(tree.downsample(), age);
            for (int c = firstChannel; c < endChannel; c++) {
                int time = leaves.times()[c] + age * samples;
                int from = Math.max(0, time);
                int count = Math.min(samples, time + leaves.counts()[c]) - from;
                int at = leaves.places()[c] + shift + from - time;
                if (count > 0 && stretch != null) {
                    System.arraycopy(stretch, c * samples + from, channels, at, count);
                } else if (count > 0) {
                    Arrays.fill(channels, at, at + count, (byte) 0);
                }
            }
        }
    }

    /** How many stretches before the newest one a sample lies. */
    private int ageOf(int time) {
        return -(time >> Integer.numberOfTrailingZeros(tree.samples()));
    }
}
