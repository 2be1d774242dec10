package searchlight.search;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import searchlight.cuda.Workspace;
import searchlight.plan.DmPlan;

/** The structures of {@code search.cuh} as bytes. */
final class DeviceTables {
    static final int TRIAL_BYTES = 40;
    static final int NOISE_BYTES = 16;
    static final int PEAK_BYTES = 40;
    static final int COUNTS_BYTES = 24;

    private DeviceTables() {}

    static ByteBuffer trials(Trials trials) {
        ByteBuffer table = Workspace.table(TRIAL_BYTES * trials.dms.length);
        for (int trial = 0; trial < trials.dms.length; trial++) {
            table.putDouble(trials.dms[trial])
                    .putDouble(trials.sweeps[trial])
                    .putDouble(trials.stepSamples[trial])
                    .putInt(trials.widest[trial])
                    .putInt(trials.tailStarts[trial])
                    .putInt(trials.tailStarts[trial + 1] - trials.tailStarts[trial])
                    .putInt(0);
        }
        return table;
    }

    /** Each channel's lag for unit DM. */
    static ByteBuffer lags(DmPlan plan, int downsample) {
        return doubles(IntStream.range(0, plan.band().channels())
                .mapToDouble(channel -> plan.lag(1, channel, downsample))
                .toArray());
    }

    static ByteBuffer doubles(double[] values) {
        ByteBuffer table = Workspace.table(Double.BYTES * values.length);
        for (double value : values) {
            table.putDouble(value);
        }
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
