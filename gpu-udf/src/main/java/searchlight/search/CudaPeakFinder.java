package searchlight.search;

import static searchlight.search.BoxcarSearch.MOST_PEAKS;
import static searchlight.search.DeviceTables.COUNTS_BYTES;
import static searchlight.search.DeviceTables.NOISE_BYTES;
import static searchlight.search.DeviceTables.PEAK_BYTES;
import static searchlight.search.DeviceTables.TRIAL_BYTES;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import searchlight.cuda.DeviceStream;
import searchlight.cuda.Kernel;
import searchlight.cuda.Memory;
import searchlight.cuda.Workspace;
import searchlight.dedisperse.Dedisperser;
import searchlight.dedisperse.History;
import searchlight.dedisperse.SeriesSink;
import searchlight.dedisperse.Tree;
import searchlight.plan.DmPlan;

/** Finds peaks on a GPU. New stretches go up and the filtered peaks come down; all else stays there. */
final class CudaPeakFinder implements PeakFinder {
    private static final int SERIES_THREADS = 128;
    private static final int PEAK_THREADS = 64;

    /**
     * What one launch of each kernel searches.
     *
     * @param tableAt where its tree's table starts
     * @param first how many trials come before its own, in order of DM
     * @param lead the room before each series, for its trial's tail
     */
    private record Batch(
            Dedisperser.Batch dms, DeviceTree tree, long tableAt, int first, int trials, int samples, int lead) {
        /** From one series to the next. */
        int stride() {
            return lead + samples;
        }
    }

    private final Workspace workspace = new Workspace();
    private final CompiledPlan compiled;
    private final Trials trials;
    private final Coverage coverage;
    private final int stretchSamples;
    private final int parts;
    private final List<Batch> batches = new ArrayList<>();
    private final DeviceHistory rings;
    private final Memory trialTable;
    private final Memory treeTables;
    private final Memory lagging;
    private final List<Memory> rows;
    private final Memory series;
    private final Memory noises;
    private final Memory tails;
    private final Memory peaks;
    private final Memory gathered;

    /** Which of each trial's peaks are alive: at first, and after each filter. */
    private final Memory masks;

    private final Memory counts;
    private int[] sentLagging = {};
    private boolean hasTables;
    private boolean hasTails;

    /** Touches no GPU: its {@link #workspace} has yet to be opened. */
    CudaPeakFinder(DmPlan plan, CompiledPlan compiled, Coverage coverage, int stretchSamples) {
        this.compiled = compiled;
        this.trials = compiled.trials();
        this.coverage = coverage;
        this.stretchSamples = stretchSamples;
        parts = Tree.parts(plan.band().channels());
        long tableBytes = 0;
        for (Dedisperser.Batch dms : compiled.dedisperser().batches()) {
            DeviceTree tree = new DeviceTree(dms.tree());
            List<Trial> own = compiled.trialsOf(dms);
            batches.add(new Batch(
                    dms,
                    tree,
                    tableBytes,
                    trials.before(dms.firstTrial()),
                    own.size(),
                    stretchSamples / dms.downsample(),
                    own.stream().mapToInt(Trial::tail).max().orElseThrow()));
            tableBytes += tree.tableBytes();
        }
        long count = trials.size();
        rings = new DeviceHistory(plan, stretchSamples, DeviceTables.coverageBytes(trials), workspace);
        trialTable = workspace.buffer(TRIAL_BYTES * count);
        treeTables = workspace.buffer(tableBytes);
        lagging = workspace.buffer(Integer.BYTES * (Coverage.STEPS + 1L));
        rows = List.of(
                forLargest(batch -> batch.tree().rowBytes(0)),
                forLargest(batch -> batch.tree().rowBytes(1)));
        series = forLargest(batch -> (long) Integer.BYTES * batch.trials() * batch.stride());
        noises = forLargest(batch -> (long) NOISE_BYTES * batch.trials());
        tails = workspace.buffer((long) Short.BYTES * trials.tailSamples());
        peaks = workspace.buffer(count * PEAK_BYTES * MOST_PEAKS);
        gathered = workspace.buffer(peaks.bytes());
        masks = workspace.buffer(count * Long.BYTES * 3);
        counts = workspace.buffer(COUNTS_BYTES);
    }

    Workspace workspace() {
        return workspace;
    }

    @Override
    public Peaks find(History history) {
        return find(history, null);
    }

    /** Also shows a check each trial's series, by the trial's index, at the cost of fetching them all. */
    Peaks find(History history, @Nullable SeriesSink check) {
        long started = System.nanoTime();
        DeviceStream stream = workspace.stream();
        sendTables(stream);
        rings.follow(history, DeviceTables.coverage(coverage, compiled), stream);
        long sentNanos = System.nanoTime() - started;

        stream.zero(tails, hasTails ? 0 : tails.bytes());
        hasTails = true;
        stream.zero(masks, masks.bytes());
        stream.zero(counts, COUNTS_BYTES);
        for (Batch batch : batches) {
            if (compiled.reaches(batch.dms(), coverage)) {
                dedisperse(stream, batch, history.next() - 1);
                if (check != null) {
                    show(stream, batch, check);
                }
                runBoxcars(stream, batch, history.next() - 1);
            } else {
                long from = (long) Short.BYTES * trials.tailStart(batch.dms().firstTrial());
                long to = (long) Short.BYTES * trials.tailStart(batch.dms().endTrial());
                stream.zero(tails.after(from), to - from);
            }
        }
        return filter(stream, sentNanos);
    }

    @Override
    public void forget() {
        rings.forget();
        hasTails = false;
    }

    @Override
    public void close() {
        workspace.close();
    }

    private Memory forLargest(ToLongFunction<Batch> bytes) {
        return workspace.buffer(batches.stream().mapToLong(bytes).max().orElse(0));
    }

    private void sendTables(DeviceStream stream) {
        if (!hasTables) {
            stream.upload(DeviceTables.trials(trials), trialTable);
            batches.forEach(batch -> stream.upload(batch.tree().table(), treeTables.after(batch.tableAt())));
            hasTables = true;
        }
        if (coverage.gapEdges().length > 0 && !Arrays.equals(sentLagging, coverage.laggingTable())) {
            sentLagging = coverage.laggingTable().clone();
            stream.upload(DeviceTables.ints(sentLagging), lagging);
        }
    }

    private void dedisperse(DeviceStream stream, Batch batch, long stretch) {
        Memory table = treeTables.after(batch.tableAt());
        Memory partRows =
                batch.tree().execute(stream, table, rings.level(batch.dms().downsample()), stretch, rows);
        stream.launch(
                Kernel.SUM_PARTS,
                Kernel.Shape.of(batch.trials(), SERIES_THREADS),
                partRows,
                batch.tree().trialTaps(table),
                parts,
                trialsOf(batch),
                batch.dms().firstTrial(),
                batch.samples(),
                seriesOf(batch),
                batch.stride());
    }

    private void runBoxcars(DeviceStream stream, Batch batch, long stretch) {
        Kernel.Shape shape = Kernel.Shape.of(batch.trials(), SERIES_THREADS);
        int downsample = batch.dms().downsample();
        stream.launch(
                Kernel.MEASURE_NOISE,
                shape,
                seriesOf(batch),
                batch.stride(),
                batch.samples(),
                downsample,
                trialsOf(batch),
                rings.table(),
                lagging,
                rings.table().after(DeviceTables.COVERAGE_BYTES + (long) Integer.BYTES * batch.first()),
                History.sigma(downsample),
                noises);
        stream.launch(
                Kernel.RUN_BOXCARS,
                shape,
                seriesOf(batch),
                batch.stride(),
                batch.samples(),
                downsample,
                stretch * stretchSamples,
                PulseSearch.SNR_MIN,
                BoxcarSearch.PROMISED_SNR_MIN,
                trialsOf(batch),
                noises,
                tails,
                peaks,
                masks,
                counts);
    }

    private Peaks filter(DeviceStream stream, long sentNanos) {
        int count = trials.size();
        Memory narrow = masks.after((long) Long.BYTES * count);
        Memory wide = narrow.after((long) Long.BYTES * count);
        stream.launch(
                Kernel.FILTER_PEAKS, Kernel.Shape.of(count, PEAK_THREADS), trialTable, peaks, masks, narrow, 3 / 2);
        stream.launch(
                Kernel.FILTER_PEAKS, Kernel.Shape.of(count, PEAK_THREADS), trialTable, peaks, narrow, wide, 11 / 2);
        Kernel.Shape all = Kernel.Shape.of(blocks(count, PEAK_THREADS), PEAK_THREADS);
        stream.launch(Kernel.GATHER_PEAKS, all, peaks, wide, count, gathered, counts);

        ByteBuffer counted = stream.download(counts, COUNTS_BYTES);
        long found = counted.getLong();
        long kept = counted.getLong();
        List<Peak> filtered =
                DeviceTables.peaks(stream.download(gathered, Math.toIntExact(PEAK_BYTES * counted.getLong())));
        filtered.sort(Comparator.comparingInt(Peak::trial));
        return new Peaks(filtered, found, kept, sentNanos);
    }

    private void show(DeviceStream stream, Batch batch, SeriesSink check) {
        IntBuffer sums = stream.download(series, Integer.BYTES * batch.trials() * batch.stride())
                .asIntBuffer();
        int at = batch.lead();
        for (Trial trial : compiled.trialsOf(batch.dms())) {
            int[] row = new int[batch.samples()];
            sums.get(at, row);
            check.accept(trial.index(), row);
            at += batch.stride();
        }
    }

    private Memory trialsOf(Batch batch) {
        return trialTable.after((long) TRIAL_BYTES * batch.first());
    }

    private Memory seriesOf(Batch batch) {
        return series.after((long) Integer.BYTES * batch.lead());
    }

    private static int blocks(int items, int perBlock) {
        return (items + perBlock - 1) / perBlock;
    }
}
