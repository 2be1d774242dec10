package searchlight.clean;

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
import searchlight.domain.ByteSpectra;
import searchlight.domain.CleanStretch;
import searchlight.domain.GmrtBand;
import searchlight.domain.Scan;
import searchlight.kernels.Backend;
import searchlight.settings.Settings;

/** Cleaning a stretch of the reference workload, and each of its passes over that stretch. An operation is one sample. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(CleaningBenchmark.CHANNELS * CleaningBenchmark.SAMPLES)
public class CleaningBenchmark {
    static final int CHANNELS = 4096;
    static final int SAMPLES = 1024;

    private final RfiCleaner cleaner =
            new RfiCleaner(new Scan("scan", "", "", 0, GmrtBand.BAND_4.band(CHANNELS), 8, false, 1), Settings.DEFAULTS);
    private final RowKernels kernels = RowKernels.of(Backend.AUTO);
    private final ByteSpectra raw = new ByteSpectra(CHANNELS, SAMPLES, new byte[CHANNELS * SAMPLES]);
    private final CleanStretch clean = new CleanStretch(CHANNELS, SAMPLES);
    private final Moments moments = new Moments();
    private final float[] weights = new float[CHANNELS];
    private final float[] sum = new float[SAMPLES];
    private final short[] steps = new short[SAMPLES];

    @Setup
    public void fill() {
        Random random = new Random(1);
        for (int i = 0; i < raw.data().length; i++) {
            raw.data()[i] = (byte) Math.round(80 + 8 * random.nextGaussian());
        }
    }

    @Benchmark
    public double clean() {
        return cleaner.clean(raw, clean);
    }

    @Benchmark
    public void turn() {
        int done = 0;
        while (done < CHANNELS) {
            done = kernels.turn(raw.data(), SAMPLES, CHANNELS, done, clean.data());
        }
    }

    @Benchmark
    public void addMoments() {
        for (int c = 0; c < CHANNELS; c++) {
            moments.clear();
            kernels.addMoments(raw.data(), c * SAMPLES, (c + 1) * SAMPLES, moments);
        }
    }

    @Benchmark
    public void addWeighted() {
        kernels.addWeighted(raw.data(), 0, CHANNELS, weights, sum);
    }

    @Benchmark
    public void requantise() {
        for (int c = 0; c < CHANNELS; c++) {
            kernels.requantise(clean.data(), c * SAMPLES, 0, 255, 127, -80 * 127, steps, steps, 0);
        }
    }
}
