package searchlight.kernels;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Each kernel on rows of a stretch's length that stay in the cache. An operation is one sample read. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(KernelsBenchmark.SAMPLES)
public class KernelsBenchmark {
    static final int SAMPLES = 1024;
    private static final int ROWS = 16;

    private final Kernels kernels = Backend.AUTO.kernels();
    private final byte[] bytes = new byte[ROWS * SAMPLES];
    private final byte[] turned = new byte[ROWS * SAMPLES];
    private final byte[] half = new byte[SAMPLES / 2];
    private final short[] shorts = new short[(ROWS + 2) * (SAMPLES + 64)];
    private final byte[] channels = new byte[shorts.length];
    private final short[][] glanced = new short[3][Kernels.LINE + SAMPLES];
    private final short[] limits = {1200, 1700, 2400};
    private final int[] starts = new int[ROWS];
    private final int[] series = new int[SAMPLES + 16];
    private final int[] boxcars = new int[SAMPLES + 16];
    private final float[] floats = new float[SAMPLES];
    private final float[][] sums = new float[5][SAMPLES];

    @Setup
    public void fill() {
        Random random = new Random(1);
        random.nextBytes(bytes);
        Arrays.setAll(starts, row -> (row + 1) * (SAMPLES + 32) + random.nextInt(32));
    }

    @Benchmark
    @OperationsPerInvocation(ROWS * SAMPLES)
    public int sumTaps() {
        return kernels.sumTaps(shorts, starts, 0, ROWS, 0, shorts, 0, SAMPLES);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS * SAMPLES)
    public int sumTapsOfBytes() {
        return kernels.sumTaps(channels, starts, 0, ROWS, 0, shorts, 0, SAMPLES);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS * SAMPLES)
    public void sumRowsWide() {
        kernels.sumRowsWide(shorts, starts, 0, ROWS, series, SAMPLES);
    }

    /** The widths 1, 2 and 4 read each sample four times. */
    @Benchmark
    @OperationsPerInvocation(4 * SAMPLES)
    public boolean boxcarsWithin() {
        return kernels.boxcarsWithin(glanced, Kernels.LINE, Kernels.LINE + SAMPLES, limits, limits.length);
    }

    @Benchmark
    public void accumulate() {
        kernels.accumulate(bytes, 3, series, 0, SAMPLES);
    }

    @Benchmark
    public void addPairs() {
        kernels.addPairs(bytes, half, true);
    }

    @Benchmark
    public int addShifted() {
        return kernels.addShifted(series, series, 2, boxcars, 16, SAMPLES + 16);
    }

    @Benchmark
    public int clippedSpread() {
        return kernels.clippedSpread(series, SAMPLES, 3, 700);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS * SAMPLES)
    public void addMoments() {
        kernels.addMoments(bytes, 0, ROWS, floats, sums);
    }

    @Benchmark
    public void addScaled() {
        kernels.addScaled(bytes, 0, 0.1f, -12.7f, floats);
    }

    @Benchmark
    public void requantise() {
        kernels.requantise(bytes, 0, 0.1f, -12.7f, floats, sums[0], sums[1], 0);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS * SAMPLES)
    public void transpose() {
        Transpose.bytes(bytes, ROWS, SAMPLES, turned);
    }
}
