package searchlight.dedisperse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import searchlight.kernels.Kernels;
import searchlight.plan.DmPlan;
import searchlight.plan.Segment;

/** A plan compiled for a stretch length. It is immutable, so all beams of a process share one. */
public final class Dedisperser {
    /** The rows of a batch must stay in the cache. A tree has fewer of them for each trial. */
    private static final int EXACT_BATCH_TRIALS = 512;

    private static final int FAST_BATCH_TRIALS = 3072;
    /** Longer rows get fewer trials to a batch, down to where reading the channels again would cost most of the time. */
    private static final int MIN_BATCH_TRIALS = 128;

    private static final int USUAL_SAMPLES = 1024;
    /** The sweeps of a batch span at most so many samples, since it reads that much more of each channel. */
    private static final int MOST_SWEEP_SPAN = 16 * USUAL_SAMPLES;

    /** Neighbouring trials of one downsampling. Their tree is made when it is first needed. */
    public static final class Batch {
        private final int firstTrial;
        private final int endTrial;
        private final int downsample;
        private final Supplier<Tree> maker;
        private @Nullable Tree tree;

        private Batch(int firstTrial, int endTrial, int downsample, Supplier<Tree> maker) {
            this.firstTrial = firstTrial;
            this.endTrial = endTrial;
            this.downsample = downsample;
            this.maker = maker;
        }

        public int firstTrial() {
            return firstTrial;
        }

        public int endTrial() {
            return endTrial;
        }

        public int downsample() {
            return downsample;
        }

        public synchronized Tree tree() {
            if (tree == null) {
                tree = maker.get();
            }
            return tree;
        }
    }

    private final List<Batch> batches;
    private final int stretchSamples;

    public Dedisperser(DmPlan plan, int stretchSamples, Method method) {
        this.stretchSamples = stretchSamples;
        List<Batch> all = new ArrayList<>();
        int firstTrial = 0;
        List<Segment> segments = plan.segments();
        for (int first = 0, end = 0; first < segments.size(); first = end) {
            int downsample = segments.get(first).downsample();
            while (end < segments.size() && segments.get(end).downsample() == downsample) {
                end++;
            }
            double[] dms = new DmPlan(plan.band(), segments.subList(first, end)).dms();
            int most = batchTrials(stretchSamples / downsample, method);
            double spanDm = MOST_SWEEP_SPAN / plan.lag(1, 0, downsample);
            for (int from = 0, to; from < dms.length; from = to) {
                int left = dms.length - from;
                int evenEnd = from + left / (Tree.roundUp(left, most) / most);
                to = from + 1;
                while (to < evenEnd && dms[to] >= dms[to - 1] && dms[to] - dms[from] <= spanDm) {
                    to++;
                }
                double[] own = Arrays.copyOfRange(dms, from, to);
                all.add(new Batch(
                        firstTrial + from,
                        firstTrial + to,
                        downsample,
                        () -> new Tree(plan, own, downsample, stretchSamples, method)));
            }
            firstTrial += dms.length;
        }
        batches = List.copyOf(all);
    }

    /** In the order of the plan's trials. */
    public List<Batch> batches() {
        return batches;
    }

    /** Gives the sink the series of the history's newest stretch, for each trial from {@code firstTrial} on. */
    public void dedisperse(History history, int firstTrial, Kernels kernels, SeriesSink sink) {
        int[] series = new int[Tree.roundUp(stretchSamples, Kernels.ROW_MULTIPLE)];
        for (Batch batch : batches) {
            if (firstTrial < batch.endTrial) {
                PartSums sums = new PartSums(batch.tree(), history, kernels);
                for (int trial = Math.max(firstTrial, batch.firstTrial); trial < batch.endTrial; trial++) {
                    sums.sum(trial - batch.firstTrial, 0, batch.tree().parts(), series);
                    sink.accept(trial, series);
                }
            }
        }
    }

    /** The additions of two samples that one stretch takes. */
    public long additions() {
        return batches.stream().mapToLong(batch -> batch.tree().additions()).sum();
    }

    /** About how much memory a plan takes once compiled, with one thread's scratch. */
    public static long estimateBytes(DmPlan plan, int stretchSamples, Method method) {
        int channels = plan.band().channels();
        int parts = Tree.parts(channels);
        double tapsPerTrial = method == Method.EXACT ? 0.2 * channels + parts : 0.01 * channels + parts + 64;
        double rowsPerTrial = method == Method.EXACT ? parts + 6 : 2;
        return (long) (Integer.BYTES * tapsPerTrial * plan.trials()
                + Short.BYTES * rowsPerTrial * batchTrials(stretchSamples, method) * (stretchSamples + 1024));
    }

    private static int batchTrials(int seriesSamples, Method method) {
        int most = method == Method.EXACT ? EXACT_BATCH_TRIALS : FAST_BATCH_TRIALS;
        return Math.max(MIN_BATCH_TRIALS, Math.min(most, most * USUAL_SAMPLES / seriesSamples));
    }
}
