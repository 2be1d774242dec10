package searchlight.search;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import searchlight.cuda.Workspace;
import searchlight.dedisperse.Dedisperser;
import searchlight.dedisperse.Tree;

/** The structures of {@code search.cuh} as bytes. */
final class DeviceTables {
    static final int TRIAL_BYTES = 56;
    static final int NOISE_BYTES = 24;
    static final int PEAK_BYTES = 40;
    static final int COUNTS_BYTES = 24;
    static final int COVERAGE_BYTES = 2 * Coverage.MOST_GAPS * Double.BYTES + (Tree.SLICES + 4) * Integer.BYTES;

    private DeviceTables() {}

    static ByteBuffer trials(Trials trials) {
        ByteBuffer table = Workspace.table(TRIAL_BYTES * trials.size());
        for (Trial trial : trials.byDm()) {
            table.putDouble(trial.sweep())
                    .putDouble(trial.middleLag())
                    .putDouble(trial.stepSamples())
                    .putInt(trial.index())
                    .putInt(trials.firstOfBand(trial))
                    .putInt(trials.endOfBand(trial))
                    .putInt(trial.dmIndex())
                    .putInt(trial.widest())
                    .putInt(trials.tailStart(trial))
                    .put((byte) trial.band().firstSlice())
                    .put((byte) trial.band().endSlice())
                    .putShort((short) Coverage.gainStep(trial))
                    .putInt(0);
        }
        return table;
    }

    /** The size of {@link #coverage}'s table. */
    static int coverageBytes(Trials trials) {
        return COVERAGE_BYTES + Integer.BYTES * trials.size();
    }

    /** The coverage, and then each trial's live channels: negative if its tracks meet a gap. */
    static ByteBuffer coverage(Coverage coverage, CompiledPlan compiled) {
        ByteBuffer table = Workspace.table(coverageBytes(compiled.trials()));
        double[] edges = coverage.gapEdges();
        Arrays.stream(Arrays.copyOf(edges, 2 * Coverage.MOST_GAPS)).forEach(table::putDouble);
        table.putInt(edges.length / 2).putInt(coverage.leastChannels());
        Arrays.stream(Arrays.copyOf(coverage.liveFrom(), Tree.SLICES + 2)).forEach(table::putInt);
        for (Dedisperser.Batch batch : compiled.dedisperser().batches()) {
            boolean reached = compiled.reaches(batch, coverage);
            for (Trial trial : compiled.trialsOf(batch)) {
                table.putInt(reached ? (coverage.meetsGap(trial) ? -1 : 1) * coverage.channels(trial) : 0);
            }
        }
        return table;
    }

    static ByteBuffer ints(int[] values) {
        ByteBuffer table = Workspace.table(Integer.BYTES * values.length);
        Arrays.stream(values).forEach(table::putInt);
        return table;
    }

    static List<Peak> peaks(ByteBuffer table) {
        List<Peak> peaks = new ArrayList<>();
        for (int at = 0; at < table.limit(); at += PEAK_BYTES) {
            table.position(at);
            double sample = table.getDouble();
            double snr = table.getDouble();
            double cellSamples = table.getDouble();
            peaks.add(new Peak(table.getInt(), sample, table.getInt(), snr, table.getInt(), cellSamples));
        }
        return peaks;
    }
}
