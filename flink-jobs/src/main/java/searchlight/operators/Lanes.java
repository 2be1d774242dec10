package searchlight.operators;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import searchlight.stream.BeamMessage;

/** The lanes of one subtask: it searches their records, and ends those that have fallen silent. For one thread. */
final class Lanes implements AutoCloseable {
    private final Surroundings around;
    private final SearchMetrics metrics;
    private final Map<Integer, Lane> lanes = new HashMap<>();

    /** Null where nothing can be late. */
    private final @Nullable Silence silence;

    Lanes(Surroundings around, SearchMetrics metrics) {
        this.around = around;
        this.metrics = metrics;
        this.silence = around.archive()
                .arrivals()
                .map(arrivals -> new Silence(arrivals, Patience.of(around.settings())))
                .orElse(null);
    }

    boolean has(int number) {
        return lanes.containsKey(number);
    }

    /** To be called before a lane's first record or look. */
    void restore(int number, LaneStore.Saved saved) {
        lanes.put(number, new Lane(number, saved, around));
    }

    /** Empty for a record that has been read before. */
    Optional<LaneStep> take(BeamMessage message, long nowMs) throws IOException {
        int number = message.lane();
        Lane lane = Objects.requireNonNull(lanes.get(number));
        if (silence != null && lane.hasPassed(message)) {
            return Optional.empty();
        }
        LaneOutput out = new LaneOutput();
        lane.take(message, out);
        if (lane.isSearching()) {
            metrics.recordRead(number, message.arrivalMs());
        }
        long lookAtMs = silence == null || lane.isEmpty() ? LaneStep.NEVER : silence.heard(number, nowMs);
        return Optional.of(step(number, lane, out, lookAtMs));
    }

    /** Sees whether a lane has fallen silent, or has been so for long enough to be forgotten. */
    LaneStep look(int number, long nowMs) throws IOException {
        Lane lane = Objects.requireNonNull(lanes.get(number));
        LaneOutput out = new LaneOutput();
        if (silence == null || lane.isEmpty()) {
            return step(number, lane, out, LaneStep.NEVER);
        }
        if (lane.isSearching() && silence.hasTimedOut(number, lane.offset(), nowMs)) {
            lane.timeOut(out);
        }
        long dueMs = lane.isSearching() ? silence.timeoutAtMs(number) : silence.forgetAtMs(number, nowMs);
        if (!lane.isSearching() && nowMs >= dueMs) {
            lane.forgetAll();
            return step(number, lane, out, LaneStep.NEVER);
        }
        return step(number, lane, out, Math.max(dueMs, nowMs + Patience.RECHECK_MS));
    }

    @Override
    public void close() {
        lanes.values().forEach(Lane::close);
        if (silence != null) {
            silence.close();
        }
    }

    private LaneStep step(int number, Lane lane, LaneOutput out, long lookAtMs) {
        out.notices().forEach(notice -> metrics.note(number, notice));
        if (!lane.isSearching()) {
            metrics.laneClosed(number);
        }
        return new LaneStep(number, out, lane.saved(), lookAtMs);
    }
}
