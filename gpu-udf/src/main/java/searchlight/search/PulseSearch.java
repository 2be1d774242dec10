package searchlight.search;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import searchlight.clean.RfiCleaner;
import searchlight.cuda.Device;
import searchlight.cuda.Gpus;
import searchlight.dedisperse.Dedisperser;
import searchlight.dedisperse.History;
import searchlight.dedisperse.Method;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.kernels.Backend;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;

/** Dedisperses and searches one beam, in its whole band and in sub-bands, a stretch at a time. For one thread. */
public final class PulseSearch implements AutoCloseable {
    /** The search keeps every boxcar of this S/N, up to this width. */
    public static final double SNR_MIN = 6;

    public static final double WIDEST_S = 0.5;

    /** A downsampled stretch has at least this many samples, to measure its noise by. */
    private static final int MIN_SERIES_SAMPLES = 64;
    /** The pulses of one stretch that go on to be clustered. */
    private static final int MOST_PULSES = 4000;

    private final Band band;
    private final Trials trials;
    private final Coverage coverage;
    private final PeakFinder finder;

    public PulseSearch(DmPlan plan, Settings settings) {
        band = plan.band();
        int samples = RfiCleaner.stretchSamples(band);
        CompiledPlan compiled = CompiledPlan.of(plan, settings.get(Method.SETTING));
        trials = compiled.trials();
        coverage = coverage(plan);
        finder = onGpu(plan, compiled, settings)
                .orElseGet(() -> new CpuPeakFinder(
                        compiled,
                        coverage,
                        samples,
                        settings.get(Backend.SETTING).kernels()));
    }

    /** The plan that the settings give for a band. */
    public static DmPlan plan(Band band, Settings settings) {
        return DmPlan.of(band, settings, RfiCleaner.stretchSamples(band) / MIN_SERIES_SAMPLES);
    }

    /** Refuses a back end that cannot run here. */
    public static void check(Settings settings) {
        var unused = settings.get(Backend.SETTING).kernels();
        if (settings.get(Backend.SETTING) == Backend.CUDA) {
            var unusedDevices = gpus(settings);
        }
    }

    /** How many beams the back end has the memory for beside the heap. Refuses a plan that leaves room for none. */
    public static int beamsThatFit(DmPlan plan, Settings settings) {
        if (settings.get(Backend.SETTING) != Backend.CUDA) {
            return Integer.MAX_VALUE;
        }
        List<Device> devices = gpus(settings);
        long bytes = deviceBytes(plan, settings);
        long beams = devices.stream().mapToLong(device -> device.roomFor(bytes)).sum();
        if (beams == 0) {
            throw new BadInputException("--backend cuda: a beam takes " + (bytes >> 20) + " MB of a GPU's memory, and"
                    + " none has that much free. Lower --dm-max, or use --downsample");
        }
        return (int) Math.min(Integer.MAX_VALUE, beams);
    }

    /** The memory that a beam takes on a GPU, with the default settings. */
    public static long deviceBytes(DmPlan plan) {
        return deviceBytes(plan, Settings.DEFAULTS);
    }

    /** The memory that a beam takes on a GPU. */
    public static long deviceBytes(DmPlan plan, Settings settings) {
        int samples = RfiCleaner.stretchSamples(plan.band());
        return new CudaPeakFinder(plan, CompiledPlan.of(plan, settings.get(Method.SETTING)), coverage(plan), samples)
                .workspace()
                .bytes();
    }

    /** The additions of two samples that dedispersing a second of data takes. */
    public static double additionsPerSecond(DmPlan plan, Method method) {
        double stretchS = RfiCleaner.stretchSamples(plan.band()) * plan.band().sampleS();
        return CompiledPlan.of(plan, method).dedisperser().additions() / stretchS;
    }

    /** About how much memory the compiled plan and one thread's scratch take, whatever the number of beams. */
    public static long sharedBytes(DmPlan plan, Settings settings) {
        return Dedisperser.estimateBytes(plan, RfiCleaner.stretchSamples(plan.band()), settings.get(Method.SETTING));
    }

    /** Forgets the ends of the series, so that the next stretch follows nothing. */
    public void forget() {
        finder.forget();
    }

    /**
     * Searches the tracks that reach the bottom of the whole band in the newest stretch of a history. A pulse of a
     * sub-band has that sub-band as its shape, and its S/N there; its time is at the top of the whole band all the same.
     */
    public Detections search(History history) {
        long started = System.nanoTime();
        coverage.update(history);
        PeakFinder.Peaks peaks = finder.find(history);
        List<Pulse> pulses = peaks.filtered().stream()
                .sorted(Comparator.comparingDouble(peak -> -peak.snr()))
                .limit(MOST_PULSES)
                .map(this::pulseOf)
                .toList();
        long overflow = peaks.found() - peaks.kept() + peaks.filtered().size() - pulses.size();
        long boxcarNanos = System.nanoTime() - started - peaks.dedispersionNanos();
        return new Detections(pulses, peaks.found(), overflow, peaks.dedispersionNanos(), boxcarNanos);
    }

    /** Frees what the search holds on a GPU. */
    @Override
    public void close() {
        finder.close();
    }

    private static Coverage coverage(DmPlan plan) {
        int samples = RfiCleaner.stretchSamples(plan.band());
        return new Coverage(plan.band(), samples, History.stretchesOfSweep(plan, plan.highDm(), samples));
    }

    private static List<Device> gpus(Settings settings) {
        return Gpus.usable(settings, SearchCheck.QUICK);
    }

    private Optional<PeakFinder> onGpu(DmPlan plan, CompiledPlan compiled, Settings settings) {
        if (gpus(settings).isEmpty()) {
            return Optional.empty();
        }
        CudaPeakFinder gpu = new CudaPeakFinder(plan, compiled, coverage, RfiCleaner.stretchSamples(band));
        return Gpus.place(gpu.workspace(), settings, SearchCheck.QUICK).map(device -> gpu);
    }

    private Pulse pulseOf(Peak peak) {
        Trial trial = trials.get(peak.trial());
        SubBand sub = trial.band();
        double timeS = (peak.sample() + trial.middleLag()) * band.sampleS() - band.sweepS(trial.dm());
        double widthMs = peak.width() * band.sampleS() * 1e3;
        PulseShape shape = sub.isWhole(band)
                ? null
                : PulseShape.ofBoxcar(peak.snr(), widthMs, sub.lowMhz(band), sub.highMhz(band));
        return new Pulse(timeS, trial.dm(), peak.snr(), widthMs, shape);
    }
}
