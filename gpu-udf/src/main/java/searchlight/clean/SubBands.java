package searchlight.clean;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the patch that stands out most, among boxcars of every power of two in the sums of 1, 2, 4 and so on up to all
 * groups. The sums form a binary tree, of which only the branches above a changed group are made again.
 */
final class SubBands {
    /** Noise passes this in a few stretches of a hundred. A patch that straddles boxcars shows a fifth less than it has. */
    private static final float SNR_MIN = 5.5f;

    private final GroupPlane plane;
    private final RowKernels kernels;
    private final int samples;
    /** Node 1 is the whole band, node {@code n} has the halves {@code 2n} and {@code 2n + 1}, and the last are groups. */
    private final int leaves;

    private final float[][] sums;
    private final float[][] bins;
    private final int[] counts;
    private final float[] snrs;
    private final int[] versions;
    private final float[] scratch;

    SubBands(GroupPlane plane, RowKernels kernels) {
        this.plane = plane;
        this.kernels = kernels;
        samples = plane.samples();
        leaves = Integer.highestOneBit(2 * plane.groups() - 1);
        sums = new float[2 * leaves][];
        Arrays.setAll(
                sums, n -> n >= leaves && n - leaves < plane.groups() ? plane.row(n - leaves) : new float[samples]);
        bins = new float[2 * leaves][samples / Series.BIN];
        counts = new int[2 * leaves];
        snrs = new float[2 * leaves];
        versions = new int[plane.groups()];
        scratch = new float[samples + 1];
    }

    /** Null if nothing stands out. A patch is given once, and again only after one of its groups has changed. */
    @Nullable
    Track next() {
        refresh(1);
        int best = 1;
        for (int node = 2; node < snrs.length; node++) {
            best = snrs[node] > snrs[best] ? node : best;
        }
        if (snrs[best] < SNR_MIN) {
            return null;
        }
        snrs[best] = 0;
        return locate(best);
    }

    /** Depth first, so that a node's halves are still in the cache. */
    private boolean refresh(int node) {
        if (node >= leaves) {
            int group = node - leaves;
            if (group >= versions.length || versions[group] == plane.version(group)) {
                return false;
            }
            versions[group] = plane.version(group);
            counts[node] = plane.isOpen(group) ? 1 : 0;
            Series.bin(sums[node], bins[node]);
        } else {
            boolean upper = refresh(2 * node);
            if (!refresh(2 * node + 1) && !upper) {
                return false;
            }
            counts[node] = counts[2 * node] + counts[2 * node + 1];
            add(sums[2 * node], sums[2 * node + 1], sums[node]);
            add(bins[2 * node], bins[2 * node + 1], bins[node]);
        }
        snrs[node] = counts[node] == 0
                ? 0
                : Math.max(kernels.sharpest(sums[node]), widest(bins[node])) / (float) Math.sqrt(counts[node]);
        return true;
    }

    private static void add(float[] a, float[] b, float[] sum) {
        for (int t = 0; t < sum.length; t++) {
            sum[t] = a[t] + b[t];
        }
    }

    /** The best boxcar of two bins or more, each placed to half its width. */
    private float widest(float[] finest) {
        float found = 0;
        float[] level = finest;
        for (int count = finest.length; count >= 4; count /= 2) {
            int width = 2 * samples / count;
            float highest = 0;
            float lowest = 0;
            for (int i = 0; i < count; i += 2) {
                float aligned = level[i] + level[i + 1];
                float astride = i + 2 < count ? level[i + 1] + level[i + 2] : 0;
                highest = aligned > highest ? aligned : highest;
                highest = astride > highest ? astride : highest;
                lowest = aligned < lowest ? aligned : lowest;
                lowest = astride < lowest ? astride : lowest;
                scratch[i / 2] = aligned;
            }
            level = scratch;
            found = Math.max(found, (mayDip(width) ? Math.max(highest, -lowest) : highest) / noise(width));
        }
        return found;
    }

    private Track locate(int node) {
        int span = leaves / Integer.highestOneBit(node);
        int first = node * span - leaves;
        int end = Math.min(plane.groups(), first + span);
        scratch[0] = 0;
        Series.accumulate(sums[node], scratch);
        Track found = Track.patch(0, 1, first, end, 0);
        for (int width = 1; width <= samples / 2; width *= 2) {
            float noise = noise(width) * (float) Math.sqrt(counts[node]);
            double needed = Math.abs(found.snr()) * noise;
            int step = width <= Series.BIN ? 1 : width / 2;
            for (int t = 0; t + width <= samples; t += step) {
                float sum = scratch[t + width] - scratch[t];
                if (sum > needed || (-sum > needed && mayDip(width))) {
                    needed = Math.abs(sum);
                    found = Track.patch(t, t + width, first, end, sum / noise);
                }
            }
        }
        return found;
    }

    /** A long dip is the rest of the stretch raised, and is taken so, since that may be a burst. */
    private boolean mayDip(int width) {
        return width <= samples / 16;
    }

    /** A row has mean 0, so a wide boxcar varies less than its samples would. */
    private float noise(int width) {
        return (float) Math.sqrt(width * (1 - (double) width / samples));
    }
}
