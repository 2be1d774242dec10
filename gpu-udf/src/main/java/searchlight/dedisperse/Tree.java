package searchlight.dedisperse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import searchlight.kernels.Kernels;
import searchlight.plan.DmPlan;

/**
 * The sums that dedisperse one stretch for a batch of neighbouring trials. Every back end executes this same plan.
 *
 * <p>The lowest level is the channels. A row of any other level adds one row of each of its node's children, each at a
 * delay. The highest level divides the band into <em>parts</em>, whose sums still fit 16 bits. A trial adds one row of
 * each part, and a sub-band of that trial adds those of some parts alone.
 *
 * <p>Immutable: the arrays are shown for speed, and nobody may write to them.
 */
public final class Tree {
    /** Parts divide these even slices of the band, so that a sub-band can be any run of slices. */
    public static final int SLICES = 16;

    /** The sum of so many bytes fits a short. */
    private static final int MOST_PART_CHANNELS = 256;
    /** A level below a part this small would save less than its error is worth. */
    private static final int MOST_DIRECT_CHANNELS = 24;

    /** A node's rows are as far apart in sweep as the trials, within these samples. So a finer plan gets a finer tree. */
    private static final double LEAST_SWEEP_STEP = 1;

    private static final double MOST_SWEEP_STEP = 3;

    /**
     * The rows of all nodes of one height, node after node, laid out in one space of samples.
     *
     * @param firstChildren for each node, and one past the last, its first child in the level below
     * @param firstRows likewise, its first row
     * @param places for each row, and one past the last, where it starts in the level's space
     * @param times for each row, its first sample, counted from the start of the newest stretch
     * @param counts for each row, its length: a multiple of {@link Kernels#LINE}
     * @param firstTaps for each row, and one past the last, its first tap
     * @param taps the places in the level below at which the samples that a row adds start, a child at a time
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Level(
            int[] firstChildren,
            int[] firstRows,
            int[] places,
            int[] times,
            int[] counts,
            int[] firstTaps,
            int[] taps) {
        public int nodes() {
            return firstRows.length - 1;
        }

        public int rows() {
            return counts.length;
        }

        /** Where a node's rows start in the level's space. */
        public int placeOf(int node) {
            return places[firstRows[node]];
        }
    }

    private final List<Level> levels;
    private final int[] trialTaps;
    private final int downsample;
    private final int samples;

    Tree(DmPlan plan, double[] dms, int downsample, int stretchSamples, Method method) {
        this.downsample = downsample;
        samples = stretchSamples / downsample;
        int channels = plan.band().channels();
        double[] lagPerDm = new double[channels];
        Arrays.setAll(lagPerDm, c -> plan.lag(1, c, downsample));
        int parts = parts(channels);
        Node root = new Node(0, channels, parts, sizes(1 + (channels - 1) / parts, method), lagPerDm);
        double trialStep = lagPerDm[0] * (dms[dms.length - 1] - dms[0]) / Math.max(1, dms.length - 1);
        double sweepStep = Math.max(LEAST_SWEEP_STEP, Math.min(MOST_SWEEP_STEP, trialStep));
        List<Node.Track> tracks =
                Arrays.stream(dms).mapToObj(dm -> new Node.Track(dm, 0)).toList();
        int[] followed = root.follow(tracks, method == Method.FAST ? sweepStep : 0);

        List<Layout.Row> trials = new ArrayList<>();
        for (int trial = 0; trial < dms.length; trial++) {
            int time = -followed[2 * trial + 1];
            trials.add(new Layout.Row(root.rows.get(followed[2 * trial]), time, roundUp(samples, Kernels.LINE)));
        }
        List<Level> all = Layout.of(root, trials);
        levels = List.copyOf(all.subList(0, all.size() - 1));
        trialTaps = all.get(all.size() - 1).taps();
    }

    /** How many parts a band has. */
    public static int parts(int channels) {
        return channels < SLICES ? channels : SLICES * (1 + (channels - 1) / (SLICES * MOST_PART_CHANNELS));
    }

    /** The first channel of one of so many even pieces. */
    public static int edge(int channels, int piece, int pieces) {
        return (int) ((long) channels * piece / pieces);
    }

    /** From the channels up to the parts. */
    public List<Level> levels() {
        return levels;
    }

    /** For each trial, and each part in turn, the place in the highest level at which its samples start. */
    public int[] trialTaps() {
        return trialTaps;
    }

    int parts() {
        return levels.get(levels.size() - 1).nodes();
    }

    int downsample() {
        return downsample;
    }

    /** The length of each trial's series. */
    int samples() {
        return samples;
    }

    /** The additions of two samples that one stretch takes, for the whole band. */
    long additions() {
        long additions = (long) trialTaps.length * samples;
        for (Level level : levels) {
            for (int row = 0; row < level.rows(); row++) {
                additions += (long) level.counts()[row] * (level.firstTaps()[row + 1] - level.firstTaps()[row]);
            }
        }
        return additions;
    }

    static int roundUp(int value, int multiple) {
        return (value + multiple - 1) / multiple * multiple;
    }

    /** The most channels in a node of each level below the parts. */
    private static int[] sizes(int partChannels, Method method) {
        if (method == Method.EXACT) {
            return Arrays.stream(new int[] {1, 4, 16})
                    .filter(size -> size == 1 || size < partChannels)
                    .toArray();
        }
        return partChannels <= MOST_DIRECT_CHANNELS
                ? new int[] {1}
                : new int[] {1, (int) Math.ceil(Math.sqrt(partChannels))};
    }
}
