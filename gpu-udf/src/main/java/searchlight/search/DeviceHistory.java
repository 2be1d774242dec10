package searchlight.search;

import java.nio.ByteBuffer;
import searchlight.cuda.DeviceStream;
import searchlight.cuda.Kernel;
import searchlight.cuda.Memory;
import searchlight.cuda.Workspace;
import searchlight.dedisperse.History;
import searchlight.domain.CleanStretch;
import searchlight.plan.DmPlan;

/**
 * A beam's history on a GPU: for each time resolution of the plan, a ring of samples for each channel. A stretch goes up
 * once, and is downsampled there.
 */
final class DeviceHistory {
    /** In the order of {@code append_stretch.cu}. */
    private enum Append {
        COPY,
        ZERO,
        HALVE_PAIRS,
        CLIP_PAIRS
    }

    /** The rings of one downsampling, each of {@code depth} stretches of so many samples. */
    record Level(Memory rings, int depth, int samples) {
        int ringSamples() {
            return Math.multiplyExact(depth, samples);
        }

        int startOf(long stretch) {
            return Math.floorMod(stretch, depth) * samples;
        }
    }

    private static final int THREADS = 256;

    private final int channels;
    /** A table that goes with the newest stretch, and then the stretch. */
    private final Memory arriving;

    private final int tableBytes;
    private final Level[] levels;
    private final int deepest;

    /** The first stretch that is not on the device. */
    private long next = Long.MIN_VALUE;

    DeviceHistory(DmPlan plan, int stretchSamples, int tableBytes, Workspace workspace) {
        this.tableBytes = tableBytes;
        channels = plan.band().channels();
        arriving = workspace.buffer(tableBytes + (long) channels * stretchSamples);
        int most = plan.mostDownsample();
        levels = new Level[Integer.numberOfTrailingZeros(most) + 1];
        for (int level = 0; level < levels.length; level++) {
            int downsample = 1 << level;
            int depth = 1
                    + plan.segments().stream()
                            .filter(segment -> segment.downsample() == downsample)
                            .mapToInt(segment -> History.stretchesOfSweep(plan, segment.highDm(), stretchSamples))
                            .max()
                            .orElse(0);
            int samples = stretchSamples / downsample;
            levels[level] = new Level(workspace.buffer((long) channels * depth * samples), depth, samples);
        }
        deepest = 1 + History.stretchesOfSweep(plan, plan.highDm(), stretchSamples);
    }

    Level level(int downsample) {
        return levels[Integer.numberOfTrailingZeros(downsample)];
    }

    /** The table that went up last. */
    Memory table() {
        return arriving;
    }

    /**
     * Sends a table with what is new: one stretch as a rule, in one copy, and a whole sweep's at the start. A missing
     * stretch is zeros.
     */
    void follow(History history, ByteBuffer table, DeviceStream stream) {
        Memory data = arriving.after(tableBytes);
        if (next >= history.next() || history.stretch(history.next() - 1) == null) {
            stream.upload(table, arriving);
        }
        for (next = Math.max(next, history.next() - deepest); next < history.next(); next++) {
            CleanStretch stretch = history.stretch(next);
            if (stretch != null && next == history.next() - 1) {
                stream.upload(table, stretch.data(), arriving);
            } else if (stretch != null) {
                stream.upload(stretch.data(), data);
            }
            append(stream, data, levels[0].samples(), 0, levels[0], stretch == null ? Append.ZERO : Append.COPY);
            for (int level = 1; level < levels.length; level++) {
                Level finer = levels[level - 1];
                Append pairs = level % 2 == 1 ? Append.HALVE_PAIRS : Append.CLIP_PAIRS;
                append(stream, finer.rings(), finer.ringSamples(), finer.startOf(next), levels[level], pairs);
            }
        }
    }

    void forget() {
        next = Long.MIN_VALUE;
    }

    private void append(DeviceStream stream, Memory from, int stride, int start, Level to, Append mode) {
        @SuppressWarnings("EnumOrdinal") // the kernel has the same enum
        int code = mode.ordinal();
        stream.launch(
                Kernel.APPEND_STRETCH,
                Kernel.Shape.of(channels, Math.min(THREADS, to.samples())),
                from,
                stride,
                start,
                to.rings(),
                to.ringSamples(),
                to.startOf(next),
                to.samples(),
                code);
    }
}
