package searchlight.dedisperse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import searchlight.kernels.Kernels;

/** Works out, from the root down, which samples of each row of a tree are needed and where they go. */
final class Layout {
    /** A row's taps as its {@link Node} has them, and the samples for which it is needed. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Row(int[] taps, int time, int count) {}

    private static final int[] NO_TAPS = {};

    private final List<Node> nodes = new ArrayList<>();
    private final List<List<Row>> rows = new ArrayList<>();
    private int size;

    private Layout() {}

    /** Every level, from the leaves to the root. */
    static List<Tree.Level> of(Node root, List<Row> trials) {
        List<Tree.Level> levels = new ArrayList<>();
        Layout level = new Layout();
        level.nodes.add(root);
        level.rows.add(trials);
        while (!level.nodes.isEmpty()) {
            Layout below = new Layout();
            levels.add(0, level.tabulate(below));
            level = below;
        }
        return levels;
    }

    /** Lists this level, and adds to the one below the rows that it needs. */
    private Tree.Level tabulate(Layout below) {
        int[] firstChildren = new int[nodes.size() + 1];
        int[] firstRows = new int[nodes.size() + 1];
        int tapCount = 0;
        for (int n = 0; n < nodes.size(); n++) {
            firstChildren[n + 1] = firstChildren[n] + nodes.get(n).children.size();
            firstRows[n + 1] = firstRows[n] + rows.get(n).size();
            tapCount += rows.get(n).size() * nodes.get(n).children.size();
        }
        int rowCount = firstRows[nodes.size()];
        int[] places = new int[rowCount + 1];
        int[] times = new int[rowCount];
        int[] counts = new int[rowCount];
        int[] firstTaps = new int[rowCount + 1];
        int[] taps = new int[tapCount];
        for (int n = 0, r = 0; n < nodes.size(); n++) {
            List<Node> children = nodes.get(n).children;
            for (Row row : rows.get(n)) {
                times[r] = row.time();
                counts[r] = row.count();
                places[r + 1] = Math.addExact(places[r], room(row.count()));
                firstTaps[r + 1] = firstTaps[r] + children.size();
                r++;
            }
            for (int k = 0; k < children.size(); k++) {
                int[] origins = below.add(children.get(k), rows.get(n), k);
                int tap = firstTaps[firstRows[n]] + k;
                for (Row row : rows.get(n)) {
                    taps[tap] = origins[row.taps()[2 * k]] + row.time() - row.taps()[2 * k + 1];
                    tap += children.size();
                }
            }
        }
        return new Tree.Level(firstChildren, firstRows, places, times, counts, firstTaps, taps);
    }

    /** Adds child {@code k} of a node that has these rows. Returns where sample 0 of each of its own rows would lie. */
    private int[] add(Node child, List<Row> users, int k) {
        int[] from = new int[Math.max(1, child.rows.size())];
        int[] to = new int[from.length];
        Arrays.fill(from, Integer.MAX_VALUE);
        Arrays.fill(to, Integer.MIN_VALUE);
        for (Row user : users) {
            int row = user.taps()[2 * k];
            int time = user.time() - user.taps()[2 * k + 1];
            from[row] = Math.min(from[row], time);
            to[row] = Math.max(to[row], time + user.count());
        }
        List<Row> needed = new ArrayList<>();
        int[] origins = new int[from.length];
        for (int row = 0; row < from.length; row++) {
            if (from[row] < to[row]) {
                int count = Tree.roundUp(to[row] - from[row], Kernels.LINE);
                needed.add(new Row(child.rows.isEmpty() ? NO_TAPS : child.rows.get(row), from[row], count));
                origins[row] = size - from[row];
                size += room(count);
            }
        }
        nodes.add(child);
        rows.add(needed);
        return origins;
    }

    /** An odd number of cache lines, or equal rows would all compete for the same cache sets. */
    private static int room(int count) {
        return count | Kernels.LINE;
    }
}
