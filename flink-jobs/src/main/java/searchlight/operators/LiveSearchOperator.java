package searchlight.operators;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.IOUtils;
import org.apache.flink.util.function.SerializableSupplier;
import searchlight.results.Notice;
import searchlight.results.Result;
import searchlight.search.PulseSearch;
import searchlight.settings.Settings;
import searchlight.stream.LaneReader;
import searchlight.stream.Order;

/**
 * Runs the {@link Lanes} that it reads for itself, so that no spectrum passes through Flink. Its first input names each lane
 * once after every start, and is keyed by it; its second brings the orders.
 *
 * <p>A {@link SearchThread} reads and searches. This thread only passes on each finished step, and saves the lane's state
 * and offset with it. So a checkpoint waits for no beam, however slow, and a record whose step it lacks is read again. The
 * state is that of {@link SearchOperator}. Notices leave by {@link Publish#ASIDE}.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState() and open() first
public final class LiveSearchOperator extends AbstractStreamOperator<Progress>
        implements TwoInputStreamOperator<Integer, Order, Progress> {
    private static final long serialVersionUID = 1;

    /** After so many, a checkpoint gets its turn. */
    private static final int STEPS_AT_ONCE = 32;

    private final Settings settings;
    private final Archive archive;
    private final SerializableSupplier<LaneReader> readers;

    private transient OrderStore orders;
    private transient LaneStore store;
    private transient JobResources resources;
    private transient SearchThread search;
    private transient Map<Integer, Object> keys;
    private transient AtomicBoolean called;

    public LiveSearchOperator(Settings settings, Archive archive, SerializableSupplier<LaneReader> readers) {
        this.settings = settings;
        this.archive = archive;
        this.readers = readers;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        orders = new OrderStore(context.getOperatorStateStore(), settings, archive);
    }

    @Override
    public void open() {
        var context = getRuntimeContext();
        resources = JobResources.lease(context);
        Settings here = GrantedGpus.addTo(settings, context);
        PulseSearch.check(here);
        store = new LaneStore(context);
        keys = new HashMap<>();
        called = new AtomicBoolean();
        letOldAlarmsRunOut();
        search = new SearchThread(
                "search " + context.getTaskInfo().getIndexOfThisSubtask(),
                new Surroundings(here, archive, orders.restored(), resources),
                new SearchMetrics(context.getMetricGroup()),
                readers,
                this::callForSteps);
        search.start();
    }

    @Override
    public void processElement1(StreamRecord<Integer> lane) throws IOException {
        if (keys.putIfAbsent(lane.getValue(), getCurrentKey()) == null) {
            search.follow(lane.getValue(), store.read());
        }
    }

    @Override
    public void processElement2(StreamRecord<Order> order) throws Exception {
        search.obey(order.getValue());
        Notice notice = orders.add(order.getValue(), getProcessingTimeService().getCurrentProcessingTime());
        if (getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
            aside(notice);
        }
    }

    @Override
    public void close() throws Exception {
        IOUtils.closeAll(search, resources, super::close);
    }

    /** Passes on the steps that the search has finished. */
    void passSteps() throws IOException {
        called.set(false);
        for (int passed = 0; passed < STEPS_AT_ONCE; passed++) {
            LaneStep step = search.nextStep();
            if (step == null) {
                return;
            }
            step.output().notices().forEach(this::aside);
            step.output().notes().forEach(note -> output.collect(ScoreOperator.NOTES, new StreamRecord<>(note)));
            step.output().progress().forEach(progress -> output.collect(new StreamRecord<>(progress)));
            setCurrentKey(Objects.requireNonNull(keys.get(step.lane())));
            store.write(step.saved());
        }
        callForSteps();
    }

    /** By a timer, because Flink runs none once the job is stopping, and nothing may be sent then. */
    private void callForSteps() {
        if (called.compareAndSet(false, true)) {
            var unused = getProcessingTimeService().registerTimer(0, timeMs -> passSteps());
        }
    }

    private void aside(Notice notice) {
        output.collect(Publish.ASIDE, new StreamRecord<>(Result.of(notice)));
    }

    /** A savepoint of {@link SearchOperator} has one for each beam, which would otherwise stay in every checkpoint. */
    private void letOldAlarmsRunOut() {
        ValueState<Long> alarm = getRuntimeContext().getState(Alarm.state());
        var unused = getInternalTimerService(Alarm.TIMERS, VoidNamespaceSerializer.INSTANCE, new Triggerable<>() {
            @Override
            public void onEventTime(InternalTimer<Object, VoidNamespace> timer) {}

            @Override
            public void onProcessingTime(InternalTimer<Object, VoidNamespace> timer) {
                alarm.clear();
            }
        });
    }
}
