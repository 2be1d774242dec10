package searchlight.operators;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.base.IntSerializer;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.concurrent.ExecutorThreadFactory;
import org.apache.flink.util.function.SerializableSupplier;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Beam;
import searchlight.domain.Candidate;
import searchlight.domain.Scan;
import searchlight.events.CrossBeam;
import searchlight.events.CrossBeamState;
import searchlight.events.Event;
import searchlight.events.Outcome;
import searchlight.results.Judged;
import searchlight.results.Notice;
import searchlight.results.Result;
import searchlight.results.RunTotals;
import searchlight.results.Trigger;
import searchlight.settings.Settings;
import searchlight.stream.BeamPlace;

/**
 * Runs {@link CrossBeam} for each scan, and bounds how long a beam may hold the others back. Dropped candidates and
 * notices leave by {@link Publish#ASIDE}.
 */
@SuppressWarnings("NullAway.Init") // Flink calls open() first
public final class CrossBeamOperator extends KeyedProcessFunction<String, Progress, Trigger> {
    private static final long serialVersionUID = 1;

    private final Settings settings;
    private final Archive archive;
    private final SerializableSupplier<ExecutorService> asker;

    private transient ValueState<Scan> scan;
    private transient ValueState<CrossBeamState> windows;
    private transient ValueState<Waiting> waiting;
    private transient MapState<Integer, Heard> heard;
    private transient Alarm alarm;
    private transient @Nullable Stragglers stragglers;
    private transient long cpuNanos;

    public CrossBeamOperator(Settings settings, Archive archive) {
        this(settings, archive, () -> Executors.newSingleThreadExecutor(new ExecutorThreadFactory("late beams")));
    }

    /** @param asker gives the thread that asks the broker about late beams */
    CrossBeamOperator(Settings settings, Archive archive, SerializableSupplier<ExecutorService> asker) {
        this.settings = settings;
        this.archive = archive;
        this.asker = asker;
    }

    static ValueStateDescriptor<Scan> scanState(RuntimeContext context) {
        return new ValueStateDescriptor<>("scan", StateSerializer.of(Scan.class, context));
    }

    @Override
    public void open(OpenContext unused) {
        var context = getRuntimeContext();
        scan = context.getState(scanState(context));
        windows = context.getState(new ValueStateDescriptor<>(
                "windows", StateSerializer.of(CrossBeamState.class, CrossBeamState::copy, context)));
        waiting = context.getState(
                new ValueStateDescriptor<>("waiting", StateSerializer.of(Waiting.class, Waiting::copy, context)));
        heard = context.getMapState(
                new MapStateDescriptor<>("heard", IntSerializer.INSTANCE, StateSerializer.of(Heard.class, context)));
        alarm = new Alarm(context);
        stragglers = archive.arrivals()
                .map(arrivals -> new Stragglers(arrivals, Patience.of(settings), asker.get()))
                .orElse(null);
    }

    @Override
    public void processElement(Progress progress, Context context, Collector<Trigger> out) throws Exception {
        long startNanos = CpuClock.nanos();
        long nowMs = context.timerService().currentProcessingTime();
        if (stragglers != null) {
            stragglers.heard(nowMs);
        }
        if (scan.value() == null) {
            scan.update(progress.scan());
            windows.update(CrossBeamState.start(progress.scan().beams()));
            waiting.update(Waiting.start(progress.arrivalMs(), nowMs));
        }
        Beam beam = progress.place().announced().beam();
        Heard before = heard.get(beam.index());
        boolean keepPlace = before != null && progress.place().bookmarks().isEmpty();
        heard.put(
                beam.index(),
                keepPlace
                        ? new Heard(before.place(), before.injections(), progress.offset(), progress.receivedS())
                        : new Heard(progress.place(), progress.injections(), progress.offset(), progress.receivedS()));
        waiting.update(waiting.value().after(progress));

        CrossBeam crossBeam = new CrossBeam(scan.value(), settings, reopened(beam, progress.completeS()));
        settle(crossBeam, crossBeam.report(beam, progress.completeS(), progress.candidates()), context, out);
        cpuNanos += CpuClock.nanos() - startNanos;

        if (hasEnded(progress.completeS()) && allHaveEnded()) {
            announceEnd(context);
            if (!waiting.value().unfinished()) {
                forget(context.timerService());
                return;
            }
        }
        setAlarm(context.timerService(), nowMs);
    }

    @Override
    public void onTimer(long timeMs, OnTimerContext context, Collector<Trigger> out) throws Exception {
        TimerService timers = context.timerService();
        long nowMs = timers.currentProcessingTime();
        if (stragglers != null) {
            stragglers.wake(nowMs);
        }
        alarm.cancel(timers);
        while (leaveLateBeamsBehind(context, out, nowMs)) {
            waiting.update(waiting.value().movedAt(nowMs));
        }
        if (hasEnded(windows.value().watermarkS()) && nowMs >= waiting.value().movedAtMs() + Patience.LINGER_MS) {
            forget(timers);
        } else {
            setAlarm(timers, nowMs + Patience.RECHECK_MS);
        }
    }

    @Override
    public void close() {
        if (stragglers != null) {
            stragglers.close();
        }
    }

    /** The state, in which a beam that had ended and now goes on is waited for again. */
    private CrossBeamState reopened(Beam beam, double completeS) throws IOException {
        CrossBeamState state = windows.value();
        if (hasEnded(completeS) || !hasEnded(state.beams().get(beam.index()).completeS())) {
            return state;
        }
        double watermarkS = hasEnded(state.watermarkS()) ? completeS : state.watermarkS();
        state.beams().set(beam.index(), new CrossBeamState.Progress(beam, Math.min(completeS, watermarkS)));
        return new CrossBeamState(watermarkS, state.beams(), state.waiting(), state.seen(), state.triggered());
    }

    private void settle(CrossBeam crossBeam, Outcome outcome, Context context, Collector<Trigger> out)
            throws Exception {
        CrossBeamState state = crossBeam.state();
        if (state.watermarkS() != windows.value().watermarkS() || hasEnded(state.watermarkS())) {
            waiting.update(waiting.value().movedAt(context.timerService().currentProcessingTime()));
        }
        windows.update(state);
        for (Candidate dropped : outcome.dropped()) {
            String name = placeOf(dropped).announced().name();
            context.output(Publish.ASIDE, Result.of(new Judged(scan.value(), name, dropped, null)));
        }
        for (Event event : outcome.events()) {
            Heard brightest = Objects.requireNonNull(heard.get(event.candidate().beam()));
            out.collect(new Trigger(brightest.place(), brightest.injections(), event, null, ""));
        }
    }

    private boolean leaveLateBeamsBehind(Context context, Collector<Trigger> out, long nowMs) throws Exception {
        CrossBeamState state = windows.value();
        Map<Integer, Heard> last = new HashMap<>();
        heard.entries().forEach(entry -> last.put(entry.getKey(), entry.getValue()));
        // A beam that has as much data as the leader is not late: an open cluster holds it back until its next block.
        Optional<Waiting.Lead> lead = waiting.value().leads().stream()
                .filter(reached -> reached.skyS() > state.watermarkS())
                .filter(reached -> behind(state, reached).stream()
                        .map(last::get)
                        .allMatch(beam -> beam == null || beam.receivedS() < reached.receivedS()))
                .findFirst();
        if (stragglers == null) {
            return false;
        } else if (lead.isEmpty()) {
            stragglers.dropQuestion(key());
            return false;
        }
        double skyS = lead.get().skyS();
        List<Integer> behind = behind(state, lead.get());
        Map<Integer, Long> nextOffsets = new HashMap<>();
        last.forEach((beam, latest) -> nextOffsets.put(beam, latest.offset() + 1));
        if (!stragglers.areLate(key(), behind, nextOffsets, lead.get(), waiting.value(), nowMs)) {
            return false;
        }
        for (int beam : behind) {
            String message = (nextOffsets.containsKey(beam) ? "is late" : "is missing")
                    + "; the other beams go on without it, and its candidates are judged when they come";
            Notice late = new Notice(Notice.Kind.LATE_BEAM, scan.value().id(), beam, message, Map.of("time_s", skyS));
            context.output(Publish.ASIDE, Result.of(late));
        }
        CrossBeam crossBeam = new CrossBeam(scan.value(), settings, state);
        settle(crossBeam, crossBeam.stopWaitingBefore(skyS), context, out);
        return true;
    }

    /** The beams that are still waited for, and have not reached a lead. */
    private static List<Integer> behind(CrossBeamState state, Waiting.Lead lead) {
        return state.beams().stream()
                .filter(beam -> beam.completeS() >= state.watermarkS() && beam.completeS() < lead.skyS())
                .map(beam -> beam.beam().index())
                .toList();
    }

    private void setAlarm(TimerService timers, long earliestMs) throws IOException {
        Waiting now = waiting.value();
        Optional<Waiting.Lead> lead = now.oldestAbove(windows.value().watermarkS());
        if (stragglers != null && lead.isPresent()) {
            long soonestMs = earliestMs + Patience.RECHECK_MS / 10;
            alarm.ringBy(stragglers.askAtMs(key(), lead.get(), soonestMs, timers.currentProcessingTime()), timers);
        } else if (stragglers != null && hasEnded(windows.value().watermarkS())) {
            alarm.ringBy(now.movedAtMs() + Patience.LINGER_MS, timers);
        }
    }

    private void announceEnd(Context context) throws IOException {
        Map<String, Double> values = Map.of(RunTotals.cpuKey("coincidence"), cpuNanos / 1e9);
        cpuNanos = 0;
        Notice end = new Notice(Notice.Kind.SCAN_ENDED, scan.value().id(), -1, "all beams have ended", values);
        context.output(Publish.ASIDE, Result.of(end));
    }

    private void forget(TimerService timers) throws IOException {
        if (stragglers != null) {
            stragglers.dropQuestion(key());
        }
        alarm.cancel(timers);
        scan.clear();
        windows.clear();
        waiting.clear();
        heard.clear();
    }

    private String key() throws IOException {
        return Progress.keyOf(scan.value());
    }

    private BeamPlace placeOf(Candidate candidate) throws Exception {
        return Objects.requireNonNull(heard.get(candidate.beam())).place();
    }

    private boolean allHaveEnded() throws IOException {
        CrossBeamState state = windows.value();
        return hasEnded(state.watermarkS()) && state.beams().stream().allMatch(beam -> hasEnded(beam.completeS()));
    }

    private static boolean hasEnded(double completeS) {
        return completeS == Double.POSITIVE_INFINITY;
    }
}
