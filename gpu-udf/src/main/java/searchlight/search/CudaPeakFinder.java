package searchlight.search;

import static searchlight.search.BoxcarSearch.MOST_PEAKS;
import static searchlight.search.DeviceTables.COUNTS_BYTES;
import static searchlight.search.DeviceTables.NOISE_BYTES;
import static searchlight.search.DeviceTables.PEAK_BYTES;
import static searchlight.search.DeviceTables.TRIAL_BYTES;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import searchlight.cuda.DeviceStream;
import searchlight.cuda.Kernel;
import searchlight.cuda.Memory;
import searchlight.cuda.Workspace;
import searchlight.dedisperse.History;
import searchlight.dedisperse.SeriesSink;
import searchlight.plan.DmPlan;

/** Finds peaks on a GPU. New stretches go up and the filtered peaks come down; all else stays there. */
final class CudaPeakFinder implements PeakFinder {
    private static final int CACHED_THREADS = 256;
    private static final int CACHED_SAMPLES = 1024;
    private static final int SERIES_THREADS = 128;
    private static final int PEAK_THREADS = 64;

    private final Workspace workspace = new Workspace();
    private final DmPlan plan;
    private final Trials trials;
    private final Coverage coverage;
    private final int stretchSamples;
    private final List<DeviceBatch> batches;
    private final DeviceHistory rings;
    private final Memory trialTable;

    /** By the logarithm of the downsampling. */
    private final List<Memory> lags = new ArrayList<>();

    private final Memory gaps;
    private final Memory shareWithin;
    private final Memory series;
    private final Memory noises;
    private final Memory tails;
    private final Memory peaks;
    private final Memory gathered;

    /** Which of each trial's peaks are alive: at first, and after each filter. */
    private final Memory masks;

    private final Memory counts;
    private boolean hasTables;
    private boolean hasTails;

    /** Touches no GPU: its {@link #workspace} has yet to be opened. */
    CudaPeakFinder(DmPlan plan, Trials trials, Coverage coverage, int stretchSamples) {
        this.plan = plan;
        this.trials = trials;
        this.coverage = coverage;
        this.stretchSamples = stretchSamples;
        long count = trials.dms.length;
        batches = DeviceBatch.of(plan, trials, stretchSamples);
        rings = new DeviceHistory(plan, stretchSamples, workspace);
        trialTable = workspace.buffer(TRIAL_BYTES * count);
        int coarsest = batches.stream().mapToInt(DeviceBatch::downsample).max().orElse(1);
        for (int downsample = 1; downsample <= coarsest; downsample *= 2) {
            lags.add(workspace.buffer((long) Double.BYTES * plan.band().channels()));
        }
        gaps = workspace.buffer(2L * Double.BYTES * Coverage.MOST_GAPS);
        shareWithin = workspace.buffer((long) Double.BYTES * coverage.shareWithin().length);
        series = workspace.buffer(
                batches.stream().mapToLong(DeviceBatch::seriesBytes).max().orElse(0));
        noises = workspace.buffer(NOISE_BYTES * count);
        tails = workspace.buffer((long) Integer.BYTES * trials.tailStarts[trials.dms.length]);
        peaks = workspace.buffer(count * PEAK_BYTES * MOST_PEAKS);
        gathered = workspace.buffer(peaks.bytes());
        masks = workspace.buffer(count * Long.BYTES * 3);
        counts = workspace.buffer(COUNTS_BYTES);
    }

    Workspace workspace() {
        return workspace;
    }

    @Override
    public Peaks find(History history, int firstTrial) {
        return find(history, firstTrial, null);
    }

    /** Also shows a check each dedispersed series, at the cost of fetching them all. */
    Peaks find(History history, int firstTrial, @Nullable SeriesSink check) {
        long started = System.nanoTime();
        DeviceStream stream = workspace.stream();
        sendTables(stream);
        rings.follow(history, stream);
        long sentNanos = System.nanoTime() - started;

        double[] gapEdges = coverage.gapEdges();
        if (gapEdges.length > 0) {
            stream.upload(DeviceTables.doubles(gapEdges), gaps);
            stream.upload(DeviceTables.doubles(coverage.shareWithin()), shareWithin);
        }
        stream.zero(tails, hasTails ? (long) Integer.BYTES * trials.tailStarts[firstTrial] : tails.bytes());
        hasTails = true;
        stream.zero(masks, masks.bytes());
        stream.zero(counts, COUNTS_BYTES);
        for (DeviceBatch batch : batches) {
            int first = Math.max(firstTrial, batch.first());
            if (first < batch.end()) {
                dedisperse(stream, batch, first, history.next() - 1);
                if (check != null) {
                    show(stream, batch, first, check);
                }
                runBoxcars(stream, batch, first, history.next() - 1, gapEdges.length / 2);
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

    private void sendTables(DeviceStream stream) {
        if (!hasTables) {
            stream.upload(DeviceTables.trials(trials), trialTable);
            for (int level = 0; level < lags.size(); level++) {
                stream.upload(DeviceTables.lags(plan, 1 << level), lags.get(level));
            }
            hasTables = true;
        }
    }

    private void dedisperse(DeviceStream stream, DeviceBatch batch, int first, long stretch) {
        DeviceHistory.Level level = rings.level(batch.downsample());
        int count = batch.end() - first;
        Kernel.Shape shape = batch.tiled()
                ? new Kernel.Shape(
                        blocks(batch.samples(), DeviceBatch.TILE_SAMPLES),
                        blocks(count, DeviceBatch.TILE_TRIALS),
                        32,
                        8)
                : new Kernel.Shape(blocks(batch.samples(), CACHED_SAMPLES), count, CACHED_THREADS, 1);
        stream.launch(
                batch.tiled() ? Kernel.DEDISPERSE_TILED : Kernel.DEDISPERSE_CACHED,
                shape,
                level.rings(),
                level.ringSamples(),
                level.startOf(stretch),
                plan.band().channels(),
                lags.get(Integer.numberOfTrailingZeros(batch.downsample())),
                trialTable.after((long) TRIAL_BYTES * first),
                count,
                batch.samples(),
                seriesOf(batch),
                batch.stride());
    }

    private void runBoxcars(DeviceStream stream, DeviceBatch batch, int first, long stretch, int gapCount) {
        Kernel.Shape shape = Kernel.Shape.of(batch.end() - first, SERIES_THREADS);
        stream.launch(
                Kernel.MEASURE_NOISE,
                shape,
                seriesOf(batch),
                batch.stride(),
                batch.samples(),
                batch.downsample(),
                trialTable.after((long) TRIAL_BYTES * first),
                gaps,
                gapCount,
                shareWithin,
                History.sigma(batch.downsample()) * Math.sqrt(Math.max(1, coverage.liveChannels())),
                noises);
        stream.launch(
                Kernel.RUN_BOXCARS,
                shape,
                seriesOf(batch),
                batch.stride(),
                batch.samples(),
                batch.downsample(),
                stretch * stretchSamples,
                PulseSearch.SNR_MIN,
                trialTable,
                first,
                noises,
                tails,
                peaks,
                masks,
                counts);
    }

    private Peaks filter(DeviceStream stream, long sentNanos) {
        int count = trials.dms.length;
        Memory narrow = masks.after((long) Long.BYTES * count);
        Memory wide = narrow.after((long) Long.BYTES * count);
        stream.launch(Kernel.FILTER_PEAKS, Kernel.Shape.of(count, PEAK_THREADS), peaks, masks, narrow, 3 / 2);
        stream.launch(Kernel.FILTER_PEAKS, Kernel.Shape.of(count, PEAK_THREADS), peaks, narrow, wide, 11 / 2);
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

    private void show(DeviceStream stream, DeviceBatch batch, int first, SeriesSink check) {
        IntBuffer sums = stream.download(series, Integer.BYTES * (batch.end() - first) * batch.stride())
                .asIntBuffer();
        for (int trial = first; trial < batch.end(); trial++) {
            int[] row = new int[batch.samples()];
            sums.get((trial - first) * batch.stride() + batch.lead(), row);
            check.accept(trial, row);
        }
    }

    private Memory seriesOf(DeviceBatch batch) {
        return series.after((long) Integer.BYTES * batch.lead());
    }

    private static int blocks(int items, int perBlock) {
        return (items + perBlock - 1) / perBlock;
    }
}
