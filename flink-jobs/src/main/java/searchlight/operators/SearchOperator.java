package searchlight.operators;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.co.KeyedBroadcastProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.IOUtils;
import searchlight.results.Notice;
import searchlight.results.Result;
import searchlight.search.PulseSearch;
import searchlight.settings.Settings;
import searchlight.stream.BeamMessage;
import searchlight.stream.Order;

/**
 * Runs the {@link Lanes} whose messages come through Flink, as the tickets for files do, under the orders of the control
 * topic. Notices leave by {@link Publish#ASIDE}.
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

    private transient OrderStore orders;
    private transient LaneStore store;
    private transient JobResources resources;
    private transient Lanes lanes;
    private transient Alarm alarm;

    public SearchOperator(Settings settings, Archive archive) {
        this.settings = settings;
        this.archive = archive;
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        orders = new OrderStore(context.getOperatorStateStore(), settings, archive);
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) {} // the state is kept up to date record by record

    @Override
    public void open(OpenContext unused) {
        var context = getRuntimeContext();
        resources = JobResources.lease(context);
        Settings here = GrantedGpus.addTo(settings, context);
        PulseSearch.check(here);
        store = new LaneStore(context);
        alarm = new Alarm(context);
        lanes = new Lanes(
                new Surroundings(here, archive, orders.orders(), resources),
                new SearchMetrics(context.getMetricGroup()));
    }

    @Override
    public void processBroadcastElement(Order order, Context context, Collector<Progress> out) throws Exception {
        Notice notice = orders.add(order, context.currentProcessingTime());
        if (getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
            context.output(Publish.ASIDE, Result.of(notice));
        }
    }

    @Override
    public void processElement(BeamMessage message, ReadOnlyContext context, Collector<Progress> out)
            throws IOException {
        if (archive.isGivenUp()) {
            return;
        }
        if (!lanes.has(message.lane())) {
            lanes.restore(message.lane(), store.read());
        }
        Optional<LaneStep> step = lanes.take(message, context.currentProcessingTime());
        if (step.isPresent()) {
            pass(step.get(), context, out);
        }
    }

    @Override
    public void onTimer(long timeMs, OnTimerContext context, Collector<Progress> out) throws IOException {
        alarm.cancel(context.timerService());
        LaneStore.Saved saved = store.read();
        List<LaneState> scans = saved.scans();
        if (!scans.isEmpty()) {
            int number = scans.get(0).place().lane();
            if (!lanes.has(number)) {
                lanes.restore(number, saved);
            }
            pass(lanes.look(number, context.currentProcessingTime()), context, out);
        }
    }

    @Override
    public void close() throws Exception {
        IOUtils.closeAll(lanes, resources);
    }

    private void pass(LaneStep step, ReadOnlyContext context, Collector<Progress> out) throws IOException {
        step.output().notices().forEach(notice -> context.output(Publish.ASIDE, Result.of(notice)));
        step.output().notes().forEach(note -> context.output(ScoreOperator.NOTES, note));
        step.output().progress().forEach(out::collect);
        store.write(step.saved());
        if (step.lookAtMs() == LaneStep.NEVER) {
            alarm.cancel(context.timerService());
        } else {
            alarm.ringBy(step.lookAtMs(), context.timerService());
        }
    }
}
