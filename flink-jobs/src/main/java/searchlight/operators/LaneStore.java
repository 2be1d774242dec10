package searchlight.operators;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.jspecify.annotations.Nullable;

/** The checkpointed state of the current key's lane. */
final class LaneStore {
    /**
     * @param mark null before the lane's first record
     * @param scans its beam in each scan that is under way, in the order in which they began
     */
    record Saved(@Nullable LaneMark mark, List<LaneState> scans) {}

    private final ValueState<LaneMark> mark;
    private final ValueState<LaneState> newest;
    private final ListState<LaneState> earlier;

    LaneStore(RuntimeContext context) {
        var scans = StateSerializer.of(LaneState.class, context);
        mark = context.getState(new ValueStateDescriptor<>("mark", StateSerializer.of(LaneMark.class, context)));
        newest = context.getState(new ValueStateDescriptor<>("lane", scans));
        earlier = context.getListState(new ListStateDescriptor<>("earlier scans", scans));
    }

    Saved read() throws IOException {
        List<LaneState> scans = new ArrayList<>();
        try {
            earlier.get().forEach(scans::add);
        } catch (Exception e) {
            throw new IOException(e);
        }
        if (newest.value() != null) {
            scans.add(newest.value());
        }
        return new Saved(mark.value(), scans);
    }

    void write(Saved saved) throws IOException {
        List<LaneState> scans = saved.scans();
        mark.update(saved.mark());
        newest.update(scans.isEmpty() ? null : scans.get(scans.size() - 1));
        try {
            earlier.update(scans.subList(0, Math.max(0, scans.size() - 1)));
        } catch (Exception e) {
            throw new IOException(e);
        }
    }
}
