package searchlight.search;

import java.util.SplittableRandom;
import searchlight.clean.RfiCleaner;
import searchlight.cuda.Device;
import searchlight.dedisperse.History;
import searchlight.dedisperse.Method;
import searchlight.domain.CleanStretch;
import searchlight.kernels.Backend;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;

/** Times a GPU's share of the search by the clock: from a cleaned stretch in the heap to its filtered peaks. */
public final class DeviceSpeed {
    private static final int STRETCHES = 8;

    private DeviceSpeed() {}

    /** Seconds of sky for a second, with one beam of noise whose history is full, and the default settings. */
    public static double realTimeFactor(DmPlan plan, Device device) {
        return realTimeFactor(plan, Settings.DEFAULTS, device);
    }

    /** The same with any settings. */
    public static double realTimeFactor(DmPlan plan, Settings settings, Device device) {
        CompiledPlan compiled = CompiledPlan.of(plan, settings.get(Method.SETTING));
        int samples = RfiCleaner.stretchSamples(plan.band());
        int sweep = History.stretchesOfSweep(plan, plan.highDm(), samples);
        History history = new History(plan, samples, 0, Backend.AUTO.kernels());
        Coverage coverage = new Coverage(plan.band(), samples, sweep);
        SplittableRandom random = new SplittableRandom(0);
        long nanos = 0;
        try (CudaPeakFinder gpu = new CudaPeakFinder(plan, compiled, coverage, samples)) {
            gpu.workspace().open(device);
            // Stretch 0 sends the whole history, and is not timed.
            for (int stretch = -sweep; stretch <= STRETCHES; stretch++) {
                addNoise(history, random);
                if (stretch >= 0) {
                    long started = System.nanoTime();
                    coverage.update(history);
                    var unused = gpu.find(history);
                    nanos += stretch > 0 ? System.nanoTime() - started : 0;
                }
            }
        }
        return plan.band().sampleS() * samples * STRETCHES / (nanos / 1e9);
    }

    private static void addNoise(History history, SplittableRandom random) {
        CleanStretch stretch = history.vacate();
        byte[] data = stretch.data();
        for (int i = 0; i < data.length; i++) {
            // The ones among 64 random bits have a deviation of 4, as cleaned data have.
            data[i] = (byte) (Long.bitCount(random.nextLong()) - Long.SIZE / 2);
        }
        stretch.live().set(0, stretch.channels());
        history.add(stretch);
    }
}
