package searchlight.clean;

import java.util.Arrays;
import java.util.BitSet;
import searchlight.domain.Band;
import searchlight.kernels.Kernels;

/**
 * A stretch with neighbouring channels summed into groups. Interference is looked for here, where it stands out more and
 * costs less to find. What is decided is kept here too: a model to subtract from each group, the samples to blank, and
 * those that are spared because they hold a burst. A sample that is neither blanked nor spared is <i>open</i>.
 *
 * <p>A group's row is what remains to be explained. It has mean 0 and noise of deviation 1, and is 0 where not open.
 */
final class GroupPlane {
    private static final int MOST_GROUPS = 128;

    private final int channels;
    private final int samples;
    private final int groups;
    private final Kernels kernels;
    private final RowKernels rowKernels;
    private final float[] weights;
    private final double[] edgeDelays;
    private final float[][] rows;
    private final float[][] models;
    private final BitSet[] blanked;
    private final BitSet[] spared;
    private final BitSet[] closed;
    private final int[] liveCounts;
    private final float[] units;
    private final BitSet modelled = new BitSet();
    /** Counts the changes to each group, so that what is derived from it knows when it is out of date. */
    private final int[] versions;

    private BitSet missing = new BitSet();

    GroupPlane(Band band, int samples, Kernels kernels, RowKernels rowKernels) {
        this.channels = band.channels();
        this.samples = samples;
        this.kernels = kernels;
        this.rowKernels = rowKernels;
        weights = new float[channels];
        groups = Math.min(MOST_GROUPS, channels);
        edgeDelays = new double[groups + 1];
        Arrays.setAll(edgeDelays, group -> {
            double mhz = group == groups ? band.bottomMhz() : band.frequencyMhz(firstChannel(group));
            double above = group == groups ? mhz : band.frequencyMhz(Math.max(0, firstChannel(group) - 1));
            return band.delayS(1, (mhz + above) / 2) / band.sampleS();
        });
        rows = new float[groups][samples];
        models = new float[groups][samples];
        blanked = masks();
        spared = masks();
        closed = masks();
        liveCounts = new int[groups];
        units = new float[groups];
        versions = new int[groups];
    }

    private BitSet[] masks() {
        BitSet[] masks = new BitSet[groups];
        Arrays.setAll(masks, group -> new BitSet(samples));
        return masks;
    }

    /** Starts a stretch with nothing to subtract, and only the missing samples blanked. */
    void reset(BitSet missingSamples) {
        missing = missingSamples;
        modelled.stream().forEach(group -> Arrays.fill(models[group], 0));
        modelled.clear();
        for (int group = 0; group < groups; group++) {
            spared[group].clear();
            blanked[group].clear();
            blanked[group].or(missing);
            closed[group].clear();
            closed[group].or(missing);
        }
    }

    /** Makes a group's row of its channels that are fit, with the noise that independent channels would give. */
    void fill(int group, byte[] channelRows, ChannelLevels levels, BitSet fit) {
        int first = firstChannel(group);
        int end = firstChannel(group + 1);
        liveCounts[group] = fit.get(first, end).cardinality();
        float weight = 1 / (float) Math.sqrt(Math.max(1, liveCounts[group]));
        for (int c = first; c < end; c++) {
            weights[c] = fit.get(c) ? levels.scale(c) * weight : 0;
        }
        Arrays.fill(rows[group], 0);
        rowKernels.addWeighted(channelRows, first, end, weights, rows[group]);
        units[group] = weight;
        settle(group);
    }

    /** Divides a group by the deviation that its noise was found to have. */
    void normalise(int group, float sigma) {
        Series.scale(rows[group], 1 / sigma);
        if (modelled.get(group)) {
            Series.scale(models[group], 1 / sigma);
        }
        units[group] *= sigma;
        versions[group]++;
    }

    /** Adds to {@code sum} a group's difference from {@code centre}, held within {@code limit} of 0. */
    void addClipped(int group, float[] centre, float limit, float[] sum) {
        kernels.addClipped(rows[group], centre, limit, sum);
    }

    int groups() {
        return groups;
    }

    int samples() {
        return samples;
    }

    int firstChannel(int group) {
        return (int) ((long) channels * group / groups);
    }

    /** The delay for unit DM at the middle of a group, in samples. */
    double delayPerDm(int group) {
        return (edgeDelays[group] + edgeDelays[group + 1]) / 2;
    }

    /** The samples that unit DM takes to cross some groups. */
    double sweepPerDm(int first, int end) {
        return edgeDelays[end] - edgeDelays[first];
    }

    /** Whether a track is so wide that it could be a change of the baseline: 0.11 s at the GMRT. */
    boolean isWide(Track track) {
        return 12 * track.width() > samples;
    }

    /** Whether a group has any channel in its row, and any open sample. */
    boolean isOpen(int group) {
        return liveCounts[group] > 0 && closed[group].nextClearBit(0) < samples;
    }

    /** What 1 in a group's row or model is, in deviations of one channel. */
    float unit(int group) {
        return units[group];
    }

    int version(int group) {
        return versions[group];
    }

    float[] row(int group) {
        return rows[group];
    }

    float[] model(int group) {
        return models[group];
    }

    boolean isModelled(int group) {
        return modelled.get(group);
    }

    BitSet missing() {
        return missing;
    }

    /** Not to be changed, nor is the next. */
    BitSet blanked(int group) {
        return blanked[group];
    }

    BitSet closed(int group) {
        return closed[group];
    }

    /** Blanks the samples of a run that are not spared. Like the next two, it may reach beyond the stretch. */
    void blank(int group, int from, int to) {
        close(blanked[group], spared[group], group, from, to);
    }

    /** Spares the samples of a run that are not blanked. */
    void spare(int group, int from, int to) {
        close(spared[group], blanked[group], group, from, to);
    }

    /** Spares a run that was blanked by mistake. */
    void pardon(int group, int from, int to) {
        blanked[group].clear(Math.max(0, from), Math.min(samples, to));
        blanked[group].or(missing);
        spare(group, from, to);
    }

    /** Moves a multiple of a shape from a group's row into its model. */
    void subtract(int group, float[] shape, float factor) {
        Series.add(shape, -factor, rows[group]);
        Series.add(shape, factor, models[group]);
        modelled.set(group);
        settle(group);
    }

    private void close(BitSet mask, BitSet other, int group, int from, int to) {
        if (from < samples && to > Math.max(0, from)) {
            mask.set(Math.max(0, from), Math.min(samples, to));
            mask.andNot(other);
            closed[group].or(mask);
            settle(group);
        }
    }

    private void settle(int group) {
        Series.centre(rows[group], closed[group]);
        versions[group]++;
    }
}
