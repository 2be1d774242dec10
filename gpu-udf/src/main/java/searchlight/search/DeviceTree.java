package searchlight.search;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import searchlight.cuda.DeviceStream;
import searchlight.cuda.Kernel;
import searchlight.cuda.Memory;
import searchlight.cuda.Workspace;
import searchlight.dedisperse.Tree;

/** A {@link Tree} as the tables of {@code search.cuh}, and the launches that execute it, a level at a time. */
final class DeviceTree {
    /** How far the lags of a node may spread in {@code dedisperse_tiled.cu}, and the samples of its tile. */
    static final int MOST_SPREAD = 256;

    static final int TILE_SAMPLES = 256;
    static final int THREADS = 128;

    private static final int TWIG_INTS = 7;
    private static final int ROW_INTS = 3;

    private final Tree tree;
    private final List<Tree.Level> levels;
    private final int[] twigs;
    /** The most that the lags of a node spread, and the most tiles that one needs. */
    private int spread;

    private int tiles;

    DeviceTree(Tree tree) {
        this.tree = tree;
        levels = tree.levels();
        Tree.Level level = levels.get(1);
        int[] starts = channelTaps();
        twigs = new int[TWIG_INTS * level.nodes()];
        for (int node = 0; node < level.nodes(); node++) {
            int from = Integer.MAX_VALUE;
            int to = Integer.MIN_VALUE;
            int ownSpread = 0;
            for (int row = level.firstRows()[node]; row < level.firstRows()[node + 1]; row++) {
                int last = starts[level.firstTaps()[row + 1] - 1];
                from = Math.min(from, last);
                to = Math.max(to, last + level.counts()[row]);
                ownSpread = Math.max(ownSpread, last - starts[level.firstTaps()[row]]);
            }
            int first = level.firstChildren()[node];
            int channels = level.firstChildren()[node + 1] - first;
            int[] twig = {first, channels, level.firstRows()[node], level.firstRows()[node + 1], from, to, ownSpread};
            System.arraycopy(twig, 0, twigs, TWIG_INTS * node, TWIG_INTS);
            spread = Math.max(spread, ownSpread);
            tiles = Math.max(tiles, 1 + (to - from - 1) / TILE_SAMPLES);
        }
    }

    boolean isTiled() {
        return spread <= MOST_SPREAD;
    }

    /** The room that the tallest of every other level takes. Levels of odd and even height have a buffer each. */
    long rowBytes(int parity) {
        return IntStream.range(1, levels.size())
                .filter(height -> height % 2 == parity)
                .mapToLong(height -> (long) Short.BYTES
                        * levels.get(height).placeOf(levels.get(height).nodes()))
                .max()
                .orElse(0);
    }

    long tableBytes() {
        return startOf(levels.size()) + (long) Integer.BYTES * tree.trialTaps().length;
    }

    /** The nodes that add channels, then each level's rows and taps, then the trials' taps. */
    ByteBuffer table() {
        List<int[]> pieces = new ArrayList<>(List.of(twigs));
        for (int height = 1; height < levels.size(); height++) {
            Tree.Level level = levels.get(height);
            int[] rows = new int[ROW_INTS * (level.rows() + 1)];
            for (int row = 0; row <= level.rows(); row++) {
                rows[ROW_INTS * row] = level.places()[row];
                rows[ROW_INTS * row + 1] = row < level.rows() ? level.counts()[row] : 0;
                rows[ROW_INTS * row + 2] = level.firstTaps()[row];
            }
            pieces.add(rows);
            pieces.add(height == 1 ? channelTaps() : level.taps());
        }
        pieces.add(tree.trialTaps());
        ByteBuffer table = Workspace.table(Math.toIntExact(tableBytes()));
        pieces.forEach(piece -> Arrays.stream(piece).forEach(table::putInt));
        return table;
    }

    Memory trialTaps(Memory table) {
        return table.after(startOf(levels.size()));
    }

    /** Makes every level for a stretch, and returns the one of the two buffers that holds the rows of the parts. */
    Memory execute(DeviceStream stream, Memory table, DeviceHistory.Level rings, long stretch, List<Memory> buffers) {
        for (int height = 1; height < levels.size(); height++) {
            Tree.Level level = levels.get(height);
            Memory rows = table.after(startOf(height));
            Memory taps = rows.after(Integer.BYTES * ROW_INTS * (level.rows() + 1L));
            Memory sums = buffers.get(height % 2);
            if (height == 1) {
                stream.launch(
                        isTiled() ? Kernel.DEDISPERSE_TILED : Kernel.DEDISPERSE_CACHED,
                        new Kernel.Shape(level.nodes(), isTiled() ? tiles : 1, THREADS, 1),
                        rings.rings(),
                        rings.ringSamples(),
                        rings.startOf(stretch),
                        rings.samples(),
                        table,
                        rows,
                        taps,
                        sums);
            } else {
                Memory below = buffers.get(1 - height % 2);
                stream.launch(Kernel.SUM_ROWS, Kernel.Shape.of(level.rows(), THREADS), below, rows, taps, sums);
            }
        }
        return buffers.get((levels.size() - 1) % 2);
    }

    /** Where a level's rows start in the table. */
    private long startOf(int height) {
        long ints = twigs.length;
        for (Tree.Level level : levels.subList(1, height)) {
            ints += ROW_INTS * (level.rows() + 1L) + level.taps().length;
        }
        return Integer.BYTES * ints;
    }

    /** A GPU reads the channels where they lie, so the taps of the lowest sums become times. */
    private int[] channelTaps() {
        Tree.Level channels = levels.get(0);
        Tree.Level level = levels.get(1);
        int[] starts = level.taps().clone();
        for (int node = 0; node < level.nodes(); node++) {
            for (int row = level.firstRows()[node]; row < level.firstRows()[node + 1]; row++) {
                int channel = level.firstChildren()[node];
                for (int tap = level.firstTaps()[row]; tap < level.firstTaps()[row + 1]; tap++, channel++) {
                    starts[tap] += channels.times()[channel] - channels.places()[channel];
                }
            }
        }
        return starts;
    }
}
