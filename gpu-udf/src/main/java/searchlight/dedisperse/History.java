package searchlight.dedisperse;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.kernels.Kernels;
import searchlight.plan.DmPlan;
import searchlight.plan.Segment;

/**
 * A beam's most recent stretches, at each time resolution that the plan uses. One thread adds and reads; others may
 * {@link #share}. Buffers go round, so the steady state allocates nothing.
 */
public final class History implements CleanBeam {
    private final Band band;
    private final int stretchSamples;
    private final Kernels kernels;
    private final @Nullable CleanStretch[] stretches;
    private final boolean[] shared;
    /** By the logarithm of the downsampling, then by slot. Level 0 is the stretches' own data. */
    private final byte[][] @Nullable [] levels;

    private long first;
    /** One more than the last stretch with data. */
    private long end;

    private long next;

    /** Keeps what the plan needs to search the newest stretch, and {@code spare} stretches before that. */
    public History(DmPlan plan, int stretchSamples, int spare, Kernels kernels) {
        this.band = plan.band();
        this.stretchSamples = stretchSamples;
        this.kernels = kernels;
        int[] depths = depths(plan, stretchSamples, spare);
        stretches = new CleanStretch[depths[0]];
        shared = new boolean[depths[0]];
        levels = new byte[depths.length][][];
        Arrays.setAll(levels, level -> new byte[depths[level]][]);
    }

    /** The stretches that the longest sweep of a plan reaches back over, the newest not counted. */
    public static int stretchesOfSweep(DmPlan plan, double dm, int stretchSamples) {
        // Four downsampled samples more, for the rounding of delays in a tree.
        int slack = 4 * plan.mostDownsample();
        return (int) Math.min(1 << 30, Math.ceil((plan.lag(dm, 0, 1) + slack) / stretchSamples));
    }

    public static long bytes(DmPlan plan, int stretchSamples, int spare) {
        int[] depths = depths(plan, stretchSamples, spare);
        long bytes = 0;
        for (int level = 0; level < depths.length; level++) {
            bytes += (long) depths[level] * plan.band().channels() * (stretchSamples >> level);
        }
        return bytes;
    }

    /** The deviation of one channel's noise after downsampling: every other halving keeps it within a byte. */
    public static double sigma(int downsample) {
        return CleanStretch.SIGMA * (Integer.numberOfTrailingZeros(downsample) % 2 == 0 ? 1 : Math.sqrt(0.5));
    }

    private static int[] depths(DmPlan plan, int stretchSamples, int spare) {
        int most = plan.mostDownsample();
        int[] depths = new int[Integer.numberOfTrailingZeros(most) + 1];
        Arrays.fill(depths, 1);
        for (Segment segment : plan.segments()) {
            int level = Integer.numberOfTrailingZeros(segment.downsample());
            depths[level] = Math.max(depths[level], 1 + stretchesOfSweep(plan, segment.highDm(), stretchSamples));
        }
        depths[0] = 1 + stretchesOfSweep(plan, plan.highDm(), stretchSamples) + spare;
        return depths;
    }

    /** Forgets everything but keeps the buffers; the next stretch to be added is {@code index}. */
    public synchronized void restartAt(long index) {
        first = index;
        end = index;
        next = index;
    }

    /** The number of the stretch that will be added next. */
    public long next() {
        return next;
    }

    /** The number of the oldest stretch that is held. */
    public long first() {
        return first;
    }

    /** One more than the number of the newest stretch that has data. */
    public long end() {
        return end;
    }

    /** Gives up the oldest stretch, and returns a buffer to clean the next one into. */
    public synchronized CleanStretch vacate() {
        int slot = (int) (next % stretches.length);
        first = Math.max(first, next - stretches.length + 1);
        CleanStretch stretch = stretches[slot];
        if (stretch == null || shared[slot]) {
            stretch = new CleanStretch(band.channels(), stretchSamples);
            stretches[slot] = stretch;
            shared[slot] = false;
        }
        return stretch;
    }

    /** Takes in the stretch that {@link #vacate} returned, now filled. */
    public void add(CleanStretch stretch) {
        byte[] finer = stretch.data();
        levels[0][(int) (next % stretches.length)] = finer;
        for (int level = 1; level < levels.length; level++) {
            int slot = (int) (next % levels[level].length);
            byte[] coarser = levels[level][slot];
            if (coarser == null) {
                coarser = new byte[finer.length / 2];
                levels[level][slot] = coarser;
            }
            kernels.addPairs(finer, coarser, level % 2 == 1);
            finer = coarser;
        }
        synchronized (this) {
            end = ++next;
        }
    }

    /** Steps past the end of the data without giving anything up. Only {@link #restartAt} can follow with more data. */
    public synchronized void addEmpty() {
        next++;
    }

    /** A stretch for another thread to keep. Its buffer is never used again. */
    public synchronized @Nullable CleanStretch share(long index) {
        CleanStretch stretch = stretch(index);
        if (stretch != null) {
            shared[(int) (index % stretches.length)] = true;
        }
        return stretch;
    }

    @Override
    public @Nullable CleanStretch stretch(long index) {
        return index < first || index >= end ? null : stretches[(int) (index % stretches.length)];
    }

    @Override
    public Band band() {
        return band;
    }

    @Override
    public int stretchSamples() {
        return stretchSamples;
    }

    /** The data of the stretch so many before the newest, or null where the beam has none. */
    byte @Nullable [] data(int downsample, int age) {
        byte[] @Nullable [] ring = levels[Integer.numberOfTrailingZeros(downsample)];
        long index = next - 1 - age;
        return index < first || index >= end || age >= ring.length ? null : ring[(int) (index % ring.length)];
    }
}
