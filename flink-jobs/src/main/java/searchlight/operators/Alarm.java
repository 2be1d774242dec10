package searchlight.operators;

import java.io.IOException;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.TimerService;

/** At most one wall-clock timer for the current key, so that none is left behind. */
final class Alarm {
    /** Flink's name for the timers of a process function. */
    static final String TIMERS = "user-timers";

    private final ValueState<Long> setFor;

    Alarm(RuntimeContext context) {
        setFor = context.getState(state());
    }

    static ValueStateDescriptor<Long> state() {
        return new ValueStateDescriptor<>("alarm", Long.class);
    }

    /** Makes sure that it rings by a time. */
    void ringBy(long timeMs, TimerService timers) throws IOException {
        Long before = setFor.value();
        if (before == null || timeMs < before) {
            cancel(timers);
            timers.registerProcessingTimeTimer(timeMs);
            setFor.update(timeMs);
        }
    }

    /** Also to be called when it has rung. */
    void cancel(TimerService timers) throws IOException {
        Long before = setFor.value();
        if (before != null) {
            timers.deleteProcessingTimeTimer(before);
            setFor.clear();
        }
    }
}
