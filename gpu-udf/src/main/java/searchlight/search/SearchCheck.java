package searchlight.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import searchlight.cuda.Device;
import searchlight.cuda.SelfCheck;
import searchlight.dedisperse.Dedisperser;
import searchlight.dedisperse.History;
import searchlight.dedisperse.Method;
import searchlight.dedisperse.PartSums;
import searchlight.domain.Band;
import searchlight.domain.CleanStretch;
import searchlight.kernels.Backend;
import searchlight.kernels.Kernels;
import searchlight.plan.DmPlan;
import searchlight.plan.Segment;

/** Searches made-up data on a GPU and with the scalar kernels, and compares every dedispersed sum and every peak. */
public final class SearchCheck implements SelfCheck {
    /** What happens to the beam next. Each step but a restart and an unsearched stretch is searched. */
    private enum Step {
        NOISE,
        /** A bright dispersed pulse, and a faint wide one. */
        PULSES,
        /** Dead channels, and spectra missing in two places. */
        HOLES,
        /** More peaks than any list holds, many of them equal. */
        STORM,
        /** Every sample at the top of its range for half of the stretch, and then at the bottom. */
        SATURATED,
        /** Far from the level and deviation that the cleaner promises. */
        DRIFTED,
        /** As that, and with all but a few spectra missing: too few to measure noise by. */
        SLIVER,
        /** Past the end of the data. */
        EMPTY,
        /** Added but not searched, as when a beam resumes. */
        UNSEARCHED,
        RESTART
    }

    /** Small, but it reaches every kernel of the search. A device passes it before its first beam. */
    static final SearchCheck QUICK = new SearchCheck(
            "search: every kernel of the tree, downsampled",
            plan(80, 2e-3, new Segment(0, 3, 9, 1), new Segment(110, 20, 3, 2), new Segment(200, 16_000, 2, 1)),
            Method.EXACT,
            128,
            Step.PULSES,
            Step.HOLES,
            Step.STORM);

    private final String name;
    private final DmPlan plan;
    private final Method method;
    private final int samples;
    private final List<Step> steps;

    private SearchCheck(String name, DmPlan plan, Method method, int samples, Step... steps) {
        this.name = name;
        this.plan = plan;
        this.method = method;
        this.samples = samples;
        this.steps = List.of(steps);
    }

    /** Cases of awkward sizes and extreme values, and some drawn at random. */
    public static List<SelfCheck> all() {
        // At this DM the lowest two of 32 channels are as far apart as a tile allows.
        DmPlan pairs = plan(32, 1e-4, new Segment(0, 1, 1, 1));
        double edge = DeviceTree.MOST_SPREAD / pairs.lag(1, 30, 1);
        List<SelfCheck> all = new ArrayList<>(List.of(
                QUICK,
                new SearchCheck(
                        "search: two channels, one trial",
                        plan(2, 1e-3, new Segment(17, 1, 1, 1)),
                        Method.FAST,
                        256,
                        Step.PULSES,
                        Step.NOISE,
                        Step.EMPTY),
                new SearchCheck(
                        "search: 523 saturated channels",
                        plan(
                                523,
                                1e-3,
                                new Segment(0, 1.3, 33, 1),
                                new Segment(50, 40, 2, 1),
                                new Segment(99, 5, 3, 4)),
                        Method.FAST,
                        256,
                        Step.SATURATED,
                        Step.SATURATED,
                        Step.PULSES),
                new SearchCheck(
                        "search: sweeps on either side of a full tile",
                        plan(32, 1e-4, new Segment(edge - 1, 0.25, 5, 1), new Segment(2.01 * edge, 1, 3, 2)),
                        Method.FAST,
                        4096,
                        Step.PULSES,
                        Step.HOLES,
                        Step.EMPTY,
                        Step.EMPTY),
                new SearchCheck(
                        "search: boxcars wider than a stretch, to 16 times downsampled",
                        plan(
                                9,
                                1e-4,
                                new Segment(0, 0.1, 40, 1),
                                new Segment(5, 0.7, 31, 2),
                                new Segment(30, 4, 7, 16)),
                        Method.FAST,
                        1024,
                        Step.DRIFTED,
                        Step.PULSES,
                        Step.NOISE,
                        Step.PULSES,
                        Step.EMPTY),
                new SearchCheck(
                        "search: a storm in a long stretch",
                        plan(16, 1e-3, new Segment(0, 0.2, 12, 1), new Segment(3, 30, 2, 1)),
                        Method.FAST,
                        4096,
                        Step.STORM,
                        Step.STORM),
                new SearchCheck(
                        "search: a resumed beam, a long gap and rings that wrap",
                        plan(30, 1e-3, new Segment(0, 9, 37, 1), new Segment(340, 25, 11, 2)),
                        Method.FAST,
                        256,
                        Step.UNSEARCHED,
                        Step.UNSEARCHED,
                        Step.PULSES,
                        Step.PULSES,
                        Step.HOLES,
                        Step.NOISE,
                        Step.DRIFTED,
                        Step.PULSES,
                        Step.EMPTY,
                        Step.EMPTY,
                        Step.RESTART,
                        Step.SLIVER,
                        Step.PULSES,
                        Step.NOISE)));
        for (int seed = 1; seed <= 4; seed++) {
            all.add(drawn(seed));
        }
        return all;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Optional<String> difference(Device device) {
        Kernels scalar = Backend.SCALAR.kernels();
        CompiledPlan compiled = new CompiledPlan(plan, samples, method);
        Coverage coverage = new Coverage(plan.band(), samples, History.stretchesOfSweep(plan, plan.highDm(), samples));
        History history = new History(plan, samples, 0, scalar);
        SplittableRandom random = new SplittableRandom(name.hashCode());
        long peaks = 0;
        try (CpuPeakFinder cpu = new CpuPeakFinder(compiled, coverage, samples, scalar);
                CudaPeakFinder gpu = new CudaPeakFinder(plan, compiled, coverage, samples)) {
            gpu.workspace().open(device);
            for (Step step : steps) {
                advance(history, step, random);
                if (step == Step.RESTART) {
                    cpu.forget();
                    gpu.forget();
                }
                if (step == Step.RESTART || step == Step.UNSEARCHED) {
                    continue;
                }
                coverage.update(history);
                int[][] actual = new int[compiled.trials().size()][];
                PeakFinder.Peaks ofGpu = gpu.find(history, (trial, row) -> actual[trial] = row);
                Optional<String> difference =
                        inSums(sums(compiled, coverage, history), actual).or(() -> inPeaks(cpu.find(history), ofGpu));
                if (difference.isPresent()) {
                    return Optional.of("in stretch " + (history.next() - 1) + ", " + difference.get());
                }
                peaks += ofGpu.filtered().size();
            }
        }
        return peaks > 0 ? Optional.empty() : Optional.of("there was no peak to compare");
    }

    /** Each trial's series, or null if its batch is passed over. */
    private int[][] sums(CompiledPlan compiled, Coverage coverage, History history) {
        int[][] all = new int[compiled.trials().size()][];
        int[] series = new int[samples];
        for (Dedisperser.Batch batch : compiled.dedisperser().batches()) {
            if (compiled.reaches(batch, coverage)) {
                PartSums sums = new PartSums(batch.tree(), history, Backend.SCALAR.kernels());
                for (Trial trial : compiled.trialsOf(batch)) {
                    SubBand band = trial.band();
                    sums.sum(trial.dmIndex() - batch.firstTrial(), band.firstPart(), band.endPart(), series);
                    all[trial.index()] = Arrays.copyOf(series, samples / batch.downsample());
                }
            }
        }
        return all;
    }

    private static Optional<String> inSums(int[][] expected, int[][] actual) {
        for (int trial = 0; trial < expected.length; trial++) {
            if (!Arrays.equals(expected[trial], actual[trial])) {
                return Optional.of("the dedispersed sums of trial " + trial + " differ");
            }
        }
        return Optional.empty();
    }

    private static Optional<String> inPeaks(PeakFinder.Peaks cpu, PeakFinder.Peaks gpu) {
        List<Long> expected =
                List.of(cpu.found(), cpu.kept(), (long) cpu.filtered().size());
        List<Long> actual =
                List.of(gpu.found(), gpu.kept(), (long) gpu.filtered().size());
        if (!actual.equals(expected)) {
            return Optional.of("the peaks found, kept and filtered number " + actual + " and not " + expected);
        }
        for (int i = 0; i < cpu.filtered().size(); i++) {
            if (!cpu.filtered().get(i).equals(gpu.filtered().get(i))) {
                return Optional.of(
                        gpu.filtered().get(i) + " stands for " + cpu.filtered().get(i));
            }
        }
        return Optional.empty();
    }

    private void advance(History history, Step step, SplittableRandom random) {
        switch (step) {
            case RESTART -> history.restartAt(history.next() + (1L << 33));
            case EMPTY -> history.addEmpty();
            default -> {
                CleanStretch stretch = history.vacate();
                fill(stretch, step, random);
                history.add(stretch);
            }
        }
    }

    private void fill(CleanStretch stretch, Step step, SplittableRandom random) {
        int channels = stretch.channels();
        double dm = plan.highDm() * random.nextDouble() / 2;
        int at = samples / 2 + random.nextInt(samples / 2);
        stretch.live().set(0, channels);
        stretch.gaps().clear();
        if (step == Step.HOLES) {
            stretch.live().clear(channels / 3, channels / 2);
            stretch.gaps().addAll(List.of(new CleanStretch.Gap(3, 10), new CleanStretch.Gap(samples / 2, samples - 7)));
        }
        if (step == Step.SLIVER) {
            stretch.gaps().add(new CleanStretch.Gap(0, samples - samples / 6));
        }
        for (int c = 0; c < channels; c++) {
            int pulseAt = at - (int) Math.round(plan.lag(dm, c, 1));
            for (int t = 0; t < samples; t++) {
                double noise = CleanStretch.SIGMA * random.nextGaussian();
                double value = switch (step) {
                    case PULSES -> noise + (Math.abs(t - pulseAt) < 2 ? 90 : 0) + (t > 20 && t < 70 ? 4 : 0);
                    case STORM -> t % 7 == 0 ? 60 + 20 * (t % 3) : 0;
                    case SATURATED -> t < samples / 2 ? 127 : -127;
                    case DRIFTED -> 2 * noise - 9;
                    case SLIVER -> 2 * noise + 9;
                    default -> noise;
                };
                boolean held = stretch.live().get(c);
                for (CleanStretch.Gap gap : stretch.gaps()) {
                    held &= t < gap.from() || t >= gap.to();
                }
                stretch.data()[c * samples + t] = (byte) (held ? Math.round(value) : 0);
            }
        }
    }

    private static SearchCheck drawn(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Segment[] segments = new Segment[3];
        double dm = 0;
        for (int i = 0; i < segments.length; i++) {
            segments[i] = new Segment(dm, Math.pow(60, random.nextDouble()), 1 + random.nextInt(40), 1 << i);
            dm = segments[i].dm(segments[i].trials());
        }
        Step[] steps = new Step[5];
        Arrays.setAll(steps, i -> i % 2 == 0 ? Step.PULSES : Step.values()[random.nextInt(6)]);
        DmPlan plan = plan(2 + random.nextInt(700), 1e-3, segments);
        Method method = seed % 2 == 0 ? Method.EXACT : Method.FAST;
        return new SearchCheck("search: drawn at random, seed " + seed, plan, method, 256 << random.nextInt(2), steps);
    }

    /** Unit DM sweeps this band in about a millisecond. */
    private static DmPlan plan(int channels, double intervalS, Segment... segments) {
        return new DmPlan(Band.between(1200, 1500, channels, intervalS), List.of(segments));
    }
}
