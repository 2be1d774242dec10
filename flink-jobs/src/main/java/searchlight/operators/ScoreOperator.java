package searchlight.operators;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Objects;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.functions.co.KeyedCoProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import searchlight.inject.Delivery;
import searchlight.inject.Score;
import searchlight.inject.Scorecard;
import searchlight.inject.live.Evidence;
import searchlight.inject.live.InjectionNote;
import searchlight.results.Judged;
import searchlight.results.Result;
import searchlight.text.Faults;

/** Scores each injection once the beams' notes on it, and the verdicts on the candidates that they marked, are all in. */
@SuppressWarnings("NullAway.Init") // Flink calls open() first
public final class ScoreOperator extends KeyedCoProcessFunction<String, InjectionNote, Judged, Result> {
    private static final long serialVersionUID = 1;
    private static final Logger LOG = LoggerFactory.getLogger(ScoreOperator.class);

    /** The side output by which the search sends its notes. */
    public static final OutputTag<InjectionNote> NOTES =
            new OutputTag<>("injection notes", TypeInformation.of(InjectionNote.class));

    /** How long a beam that is missing from the scan, or has stalled, may keep a score waiting. */
    private static final long PATIENCE_MS = 300_000;

    private transient ValueState<Evidence> saved;
    private transient Alarm alarm;
    private transient long openedAtMs;
    private transient Counter found;
    private transient Counter missed;
    private transient Counter refused;

    /** The scores, from the search's notes and the job's other results. */
    public static SingleOutputStreamOperator<Result> scores(
            DataStream<InjectionNote> notes, DataStream<Result> results) {
        DataStream<Judged> marked = results.flatMap(ScoreOperator::keepMarked, TypeInformation.of(Judged.class))
                .setParallelism(1)
                .name("Injected candidates")
                .uid("injected");
        return notes.connect(marked)
                .keyBy(
                        InjectionNote::id,
                        judged -> Objects.requireNonNull(judged.candidate().injection()),
                        Types.STRING)
                .process(new ScoreOperator());
    }

    @Override
    public void open(OpenContext unused) {
        var evidence = StateSerializer.of(
                Evidence.class,
                kept -> new Evidence(new ArrayList<>(kept.notes()), new ArrayList<>(kept.judged())),
                getRuntimeContext());
        saved = getRuntimeContext().getState(new ValueStateDescriptor<>("evidence", evidence));
        alarm = new Alarm(getRuntimeContext());
        openedAtMs = System.currentTimeMillis();
        MetricGroup metrics = getRuntimeContext().getMetricGroup().addGroup(SearchMetrics.GROUP);
        found = metrics.counter("injectionsFound");
        missed = metrics.counter("injectionsMissed");
        refused = metrics.counter("injectionsRefused");
    }

    @Override
    public void processElement1(InjectionNote note, Context context, Collector<Result> out) throws IOException {
        Evidence evidence = evidence();
        evidence.notes().add(note);
        review(evidence, context.timerService(), out);
    }

    @Override
    public void processElement2(Judged judged, Context context, Collector<Result> out) throws IOException {
        Evidence evidence = evidence();
        evidence.judged().add(judged.candidate());
        review(evidence, context.timerService(), out);
    }

    @Override
    public void onTimer(long timeMs, OnTimerContext context, Collector<Result> out) throws IOException {
        if (timeMs < openedAtMs + PATIENCE_MS) { // it ran out, or on, while the job was down
            alarm.cancel(context.timerService());
            alarm.ringBy(openedAtMs + PATIENCE_MS, context.timerService());
        } else {
            close(evidence(), context.timerService(), out);
        }
    }

    private static void keepMarked(Result result, Collector<Judged> out) {
        Judged judged = result.judged();
        if (judged != null && judged.candidate().injection() != null) {
            out.collect(judged);
        }
    }

    private Evidence evidence() throws IOException {
        return Objects.requireNonNullElseGet(saved.value(), Evidence::empty);
    }

    private void review(Evidence evidence, TimerService timers, Collector<Result> out) throws IOException {
        if (evidence.isComplete()) {
            close(evidence, timers, out);
        } else {
            saved.update(evidence);
            alarm.ringBy(timers.currentProcessingTime() + PATIENCE_MS, timers);
        }
    }

    private void close(Evidence evidence, TimerService timers, Collector<Result> out) throws IOException {
        evidence.scorecard().ifPresent(card -> {
            report(card);
            out.collect(Result.of(card));
        });
        saved.clear();
        alarm.cancel(timers);
    }

    private void report(Scorecard card) {
        Score score = card.score();
        Delivery delivery = card.delivery();
        (score == null ? refused : score.found() ? found : missed).inc();
        if (score == null || !score.found()) {
            LOG.warn("{} was {}: {}", card.id(), card.outcome(), Faults.printable(card.reason()));
        }
        if (score != null && delivery != null && score.injection().burst().snr() > 0) {
            delivery.warnings(score.injection()).forEach(warning -> LOG.warn("{}: {}", card.id(), warning));
        }
    }
}
