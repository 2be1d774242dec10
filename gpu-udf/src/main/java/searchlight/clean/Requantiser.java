package searchlight.clean;

import static searchlight.clean.RowKernels.STEPS;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import searchlight.domain.CleanStretch;

/**
 * Writes a group's channels as signed bytes, less their model. Each channel's mean and deviation come from its open
 * samples alone, so that neither a burst nor interference counts as baseline or as noise.
 */
final class Requantiser {
    /** Rounding with dither adds a variance of 1/6, so the noise itself is scaled to a little less than SIGMA. */
    private static final double LEVELS = Math.sqrt(CleanStretch.SIGMA * CleanStretch.SIGMA - 1.0 / 6);

    /** A sample and its model together stay within this many steps of 0, which leaves room for the dither. */
    private static final int RANGE = 126 * STEPS;

    /** Where a burst leaves less than this share of a group open, its wings count toward the level. */
    private static final double LEAST_OPEN = 0.15;

    private static final int DITHER_OFFSETS = 2048;

    private final GroupPlane plane;
    private final ChannelLevels levels;
    private final RowKernels kernels;
    private final int samples;
    private final float[] centred;
    private final short[] model;
    /** Without it, channels with few levels would round their mean the same way and add up to a false signal. */
    private final short[] dither;

    Requantiser(GroupPlane plane, ChannelLevels levels, RowKernels kernels) {
        this.plane = plane;
        this.levels = levels;
        this.kernels = kernels;
        samples = plane.samples();
        centred = new float[samples];
        model = new short[samples];
        dither = new short[samples + DITHER_OFFSETS];
        Random random = new Random(1);
        for (int i = 0; i < dither.length; i += 2) {
            // Each pair has the mean that makes rounding down unbiased.
            dither[i] = (short) random.nextInt(STEPS);
            dither[i + 1] = (short) (STEPS - 1 - dither[i]);
        }
    }

    /**
     * Changes a group's rows in place, and takes the channels with nothing left out of {@code live}.
     *
     * @param removing whether to subtract the group's model, and blank what the plane has blanked
     */
    void write(int group, byte[] rows, BitSet live, boolean removing) {
        int first = plane.firstChannel(group);
        int end = plane.firstChannel(group + 1);
        BitSet blanked = removing ? plane.blanked(group) : plane.missing();
        BitSet leftOut = leftOutOfLevel(group, blanked);
        if (!leftOut.equals(plane.missing())) {
            int[] runs = Runs.outside(leftOut, samples);
            for (int c = first; c < end; c++) {
                live.set(c, live.get(c) && levels.measure(c, rows, runs));
            }
        }
        double noiseShare = 1;
        int range = RANGE;
        Arrays.fill(model, (short) 0);
        if (removing && plane.isModelled(group) && !live.get(first, end).isEmpty()) {
            noiseShare = noiseShare(group, leftOut, live);
            range -= takeModel(group, leftOut, blanked, live, noiseShare);
        }
        for (int c = first; c < end; c++) {
            if (live.get(c)) {
                write(c, rows, gain(c, noiseShare), range);
                int at = c * samples;
                Runs.forEach(blanked, (from, to) -> Arrays.fill(rows, at + from, at + to, (byte) 0));
            } else {
                Arrays.fill(rows, c * samples, (c + 1) * samples, (byte) 0);
            }
        }
    }

    private void write(int c, byte[] rows, int gain, int range) {
        double mean = levels.mean(c);
        int low = (int) Math.max(0, Math.ceil(mean - (double) range / gain));
        int high = (int) Math.min(255, Math.floor(mean + (double) range / gain));
        // The offsets follow no line through the channels, so no DM can add the dither up.
        int ditherAt = ((c * c * 0x9E3779B1) >>> 16) % DITHER_OFFSETS;
        kernels.requantise(rows, c * samples, low, high, gain, (int) Math.round(-mean * gain), model, dither, ditherAt);
    }

    /** In steps to a raw count. */
    private int gain(int c, double noiseShare) {
        return (int) Math.min(RANGE / 2, Math.round(STEPS * LEVELS / Math.sqrt(levels.variance(c) * noiseShare)));
    }

    /** The closed samples, less the outer ends of their runs for as long as too few are left. */
    private BitSet leftOutOfLevel(int group, BitSet blanked) {
        if (plane.blanked(group).nextClearBit(0) >= samples) {
            return blanked;
        }
        BitSet kept = (BitSet) plane.closed(group).clone();
        kept.andNot(blanked);
        int usable = samples - blanked.cardinality();
        int step = samples / 128;
        while (usable - kept.cardinality() < LEAST_OPEN * usable) {
            BitSet ends = new BitSet();
            Runs.forEach(kept, (from, to) -> {
                boolean whole = from == 0 && to == samples;
                ends.set(from, from > 0 || whole ? Math.min(to, from + step) : from);
                ends.set(to < samples || whole ? Math.max(from, to - step) : to, to);
            });
            kept.andNot(ends);
        }
        kept.or(blanked);
        return kept;
    }

    /** The share of its channels' variance that a group's model leaves. */
    private double noiseShare(int group, BitSet leftOut, BitSet live) {
        System.arraycopy(plane.model(group), 0, centred, 0, samples);
        Series.centre(centred, leftOut);
        double removed = (Series.dot(centred, centred) + 2 * Series.dot(centred, plane.row(group)))
                * plane.unit(group)
                * plane.unit(group)
                / (samples - leftOut.cardinality());
        double variance = 0;
        int count = 0;
        for (int c = plane.firstChannel(group); c < plane.firstChannel(group + 1); c++) {
            if (live.get(c)) {
                variance += levels.variance(c) * levels.scale(c) * levels.scale(c);
                count++;
            }
        }
        return Math.max(1.0 / 256, 1 - removed * count / variance);
    }

    /** Puts a group's model into steps, with mean 0 where the level was measured, and returns its largest size. */
    private int takeModel(int group, BitSet leftOut, BitSet blanked, BitSet live, double noiseShare) {
        double unitsPerStep = 0;
        int count = 0;
        for (int c = plane.firstChannel(group); c < plane.firstChannel(group + 1); c++) {
            if (live.get(c)) {
                unitsPerStep += levels.scale(c) / gain(c, noiseShare);
                count++;
            }
        }
        float factor = (float) (plane.unit(group) * count / unitsPerStep);
        float[] shape = plane.model(group);
        int open = leftOut.nextClearBit(0);
        float mean = shape[open] - centred[open];
        for (int t = 0; t < samples; t++) {
            centred[t] = (shape[t] - mean) * factor;
        }
        Series.zero(centred, blanked);
        int largest = 0;
        for (int t = 0; t < samples; t++) {
            int steps = Math.max(-RANGE / 2, Math.min(RANGE / 2, (int) centred[t]));
            model[(t >> 1) + (t & 1) * (samples / 2)] = (short) steps;
            largest = Math.max(largest, Math.abs(steps));
        }
        return largest;
    }
}
