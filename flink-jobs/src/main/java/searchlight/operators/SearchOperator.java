package searchlight.operators;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.co.KeyedBroadcastProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;
import searchlight.results.Notice;
import searchlight.results.Result;
import searchlight.search.PulseSearch;
import searchlight.settings.Settings;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.Order;

/**
 * Runs a {@link Lane} for each key, under the orders of the control topic, and ends a beam that has fallen silent.
 * Notices leave by {@link Publish#ASIDE}.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState() and open() first
public final class SearchOperator extends KeyedBroadcastProcessFunction<Integer, BeamMessage, Order, Progress>
        implements CheckpointedFunction {
    private static final long serialVersionUID = 1;

    /** The orders that stand, by their offset. */
    public static final MapStateDescriptor<Long, Order> ORDERS =
            new MapStateDescriptor<>("orders", Long.class, Order.class);

    private final Settings settings;
    private final Archive archive;

    private transient Lane.Surroundings around;
    private transient ValueState<LaneState> saved;
    private transient ValueState<LaneMark> mark;
    private transient Map<Integer, Lane> lanes;
    private transient Alarm alarm;
    private transient SearchMetrics metrics;
    private transient @Nullable Silence silence;

    public SearchOperator(Settings settings, Archive archive) {
        this.settings = settings;
        this.archive = archive;
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        Orders orders = new Orders(settings);
        context.getOperatorStateStore()
                .getBroadcastState(ORDERS)
                .immutableEntries()
                .forEach(kept -> orders.add(kept.getValue()));
        // A backlog of blocks may overtake the control stream, and must be searched as it would have been on time.
        archive.orders().forEach(orders::add);
        Settings here = GrantedGpus.addTo(settings, getRuntimeContext());
        PulseSearch.check(here);
        around = new Lane.Surroundings(here, archive, orders);
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) {} // the state is kept up to date record by record

    @Override
    public void open(OpenContext unused) {
        saved = getRuntimeContext().getState(new ValueStateDescriptor<>("lane", LaneState.class));
        mark = getRuntimeContext().getState(new ValueStateDescriptor<>("mark", LaneMark.class));
        lanes = new HashMap<>();
        alarm = new Alarm(getRuntimeContext());
        metrics = new SearchMetrics(getRuntimeContext().getMetricGroup());
        silence = archive.arrivals()
                .map(arrivals -> new Silence(arrivals, Patience.of(settings)))
                .orElse(null);
    }

    @Override
    public void processBroadcastElement(Order order, Context context, Collector<Progress> out) throws Exception {
        Notice notice = around.orders().add(order);
        var standing = context.getBroadcastState(ORDERS);
        for (long replaced : around.orders().prune(context.currentProcessingTime())) {
            standing.remove(replaced);
        }
        if (around.orders().has(order.offset())) {
            standing.put(order.offset(), order);
        }
        if (getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
            context.output(Publish.ASIDE, Result.of(notice));
        }
    }

    @Override
    public void processElement(BeamMessage message, ReadOnlyContext context, Collector<Progress> out)
            throws IOException {
        LaneMark last = Objects.requireNonNullElse(mark.value(), LaneMark.before(message));
        if (silence != null && last.hasPassed(message)) {
            return;
        }
        mark.update(last.at(message));
        Lane lane = current();
        Announcement start = message.start();
        reportLoss(message.offset() - last.offset() - 1, message, lane, context);
        if (lane != null) {
            lane.reach(message);
            String scan = lane.announced().scan().id();
            if (scan.equals(message.end())
                    || (start != null && !scan.equals(start.scan().id()))) {
                lane.finish(false);
                pass(message.lane(), lane, context, out);
                forget(message.lane(), context);
                if (start == null) {
                    return;
                }
                lane = null;
            }
        }
        if (lane == null && start != null) {
            lane = Lane.start(message, start, mark.value().injectionOffset(), around);
            lanes.put(message.lane(), lane);
        }
        String fault = faultOf(message, lane);
        if (fault != null) {
            context.output(Publish.ASIDE, Result.of(Lane.skipped(message.lane(), message.offset(), "", fault)));
        } else if (lane != null && message.block() != null) {
            lane.take(message.block());
        }
        if (lane != null) {
            metrics.recordRead(message.lane(), message.arrivalMs());
            pass(message.lane(), lane, context, out);
            if (silence != null) {
                long nowMs = context.currentProcessingTime();
                alarm.ringBy(silence.heard(message.lane(), nowMs), context.timerService());
            }
        }
    }

    @Override
    public void onTimer(long timeMs, OnTimerContext context, Collector<Progress> out) throws IOException {
        alarm.cancel(context.timerService());
        Lane lane = current();
        if (lane == null || silence == null) {
            return;
        }
        LaneState state = saved.value();
        int number = state.place().lane();
        long nowMs = context.currentProcessingTime();
        if (lane.isSearching() && silence.hasTimedOut(number, state.offset(), nowMs)) {
            lane.finish(true);
            pass(number, lane, context, out);
            metrics.laneClosed(number);
        }
        long dueMs = lane.isSearching() ? silence.timeoutAtMs(number) : silence.forgetAtMs(number, nowMs);
        if (!lane.isSearching() && nowMs >= dueMs) {
            forget(number, context);
        } else {
            alarm.ringBy(Math.max(dueMs, nowMs + Patience.RECHECK_MS), context.timerService());
        }
    }

    @Override
    public void close() throws Exception {
        if (lanes != null) {
            IOUtils.closeAll(lanes.values());
        }
        if (silence != null) {
            silence.close();
        }
    }

    private @Nullable Lane current() throws IOException {
        LaneState state = saved.value();
        return state == null ? null : lanes.computeIfAbsent(state.place().lane(), unused -> new Lane(state, around));
    }

    private static void reportLoss(long records, BeamMessage message, @Nullable Lane lane, ReadOnlyContext context) {
        if (records > 1) { // a transaction's marker takes one offset
            Notice lost = new Notice(
                    Notice.Kind.LOST,
                    lane == null ? "" : lane.announced().scan().id(),
                    message.lane(),
                    "the topic's retention removed " + records + " records before the job could read them",
                    Map.of("records", (double) records));
            context.output(Publish.ASIDE, Result.of(lost));
        }
    }

    private static @Nullable String faultOf(BeamMessage message, @Nullable Lane lane) {
        if (message.block() != null && lane == null) {
            return "scan " + message.block().scan() + " has not been announced";
        } else if (message.start() != null && lane != null && !message.start().equals(lane.announced())) {
            return "it contradicts the first announcement of scan "
                    + message.start().scan().id();
        }
        return message.fault();
    }

    private void pass(int number, Lane lane, ReadOnlyContext context, Collector<Progress> out) throws IOException {
        for (Notice notice : lane.takeNotices()) {
            metrics.note(number, notice);
            context.output(Publish.ASIDE, Result.of(notice));
        }
        lane.takeInjectionNotes().forEach(note -> context.output(ScoreOperator.NOTES, note));
        lane.takeProgress().ifPresent(out::collect);
        saved.update(lane.state());
    }

    private void forget(int number, ReadOnlyContext context) throws IOException {
        lanes.remove(number);
        mark.update(mark.value().injectedTo(saved.value().injections().takenOffset()));
        saved.clear();
        alarm.cancel(context.timerService());
        metrics.laneClosed(number);
    }
}
