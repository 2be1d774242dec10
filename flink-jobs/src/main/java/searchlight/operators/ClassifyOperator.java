package searchlight.operators;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.IOUtils;
import searchlight.classify.BurstModel;
import searchlight.classify.Classifier;
import searchlight.classify.Classifier.Judgement;
import searchlight.classify.Classifier.Request;
import searchlight.domain.Candidate;
import searchlight.domain.CleanBeam;
import searchlight.domain.RawBeam;
import searchlight.domain.Verdict;
import searchlight.features.FeatureMaker;
import searchlight.features.Features;
import searchlight.features.Framing;
import searchlight.results.Judged;
import searchlight.results.Notice;
import searchlight.results.Result;
import searchlight.results.RunTotals;
import searchlight.results.Trigger;
import searchlight.results.TriggerFolders;
import searchlight.settings.Settings;

/**
 * Runs the {@link Classifier} on events, brightest first, a batch at a time. Between batches it takes in more events and
 * checkpoints, so a storm does not hold up the search. In a live job an event that has waited too long goes on unjudged.
 * Dropped candidates and notices leave by {@link Publish#ASIDE}.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState() and open() first
public final class ClassifyOperator extends AbstractStreamOperator<Trigger>
        implements OneInputStreamOperator<Trigger, Trigger> {
    private static final long serialVersionUID = 1;

    /** The pause before each batch, in which events that came together gather. */
    private static final long GATHER_MS = 5;
    /** Beyond this many, the stage pushes back on those before it. */
    private static final int MOST_WAITING = 2000;
    /** A live job's broker and checkpoints may share the disk, so it leaves them this much. */
    private static final long RESERVED_BYTES = 1L << 30;

    private static final String BEHIND = "the classifier had fallen behind";
    private static final Comparator<Queued> BRIGHTEST_FIRST = Comparator.comparingDouble(
            queued -> -candidateOf(queued.trigger()).pulse().snr());

    private record Queued(Trigger trigger, long sinceMs) {}

    private final Settings settings;
    private final Archive archive;
    private final boolean live;

    private transient ListState<Trigger> saved;
    private transient Queue<Queued> queue;
    private transient Classifier classifier;

    private transient JobResources resources;
    private transient FeatureMaker maker;
    private transient long longestWaitMs;
    private transient boolean scheduled;

    /** @param live whether the input has no end; a search of files must give the same results on any machine */
    public ClassifyOperator(Settings settings, Archive archive, boolean live) {
        this.settings = settings;
        this.archive = archive;
        this.live = live;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        saved = context.getOperatorStateStore()
                .getListState(
                        new ListStateDescriptor<>("queue", StateSerializer.of(Trigger.class, getRuntimeContext())));
        queue = new PriorityQueue<>(BRIGHTEST_FIRST);
        saved.get().forEach(trigger -> queue.add(new Queued(trigger, nowMs())));
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        saved.update(queue.stream().map(Queued::trigger).toList());
    }

    @Override
    public void open() {
        longestWaitMs = Math.round(settings.get(Patience.CLASSIFIER_WAIT_S) * 1e3);
        Classifier.Filing filing = TriggerFolders.of(settings)
                .<Classifier.Filing>map(folders -> (id, isTrigger) -> fileIn(folders, id, isTrigger))
                .orElse(null);
        resources = JobResources.lease(getRuntimeContext());
        maker = new FeatureMaker(GrantedGpus.addTo(settings, getRuntimeContext()));
        classifier = new Classifier(settings, filing, maker.device());
        schedule();
    }

    @Override
    public void processElement(StreamRecord<Trigger> element) {
        queue.add(new Queued(element.getValue(), nowMs()));
        if (queue.size() > MOST_WAITING) {
            serve();
        }
        schedule();
    }

    @Override
    public void finish() {
        while (!queue.isEmpty()) {
            serve();
        }
    }

    @Override
    public void close() throws Exception {
        IOUtils.closeAll(classifier, maker, resources, super::close);
    }

    private void schedule() {
        if (!scheduled && !queue.isEmpty()) {
            scheduled = true;
            var unused = getProcessingTimeService().registerTimer(nowMs() + GATHER_MS, timeMs -> {
                scheduled = false;
                serve();
                schedule();
            });
        }
    }

    private void serve() {
        long startNanos = CpuClock.nanos();
        List<Trigger> batch = new ArrayList<>();
        while (batch.size() < BurstModel.BATCH && !queue.isEmpty()) {
            batch.add(queue.remove().trigger());
        }
        List<Judgement> judgements = classifier.judge(IntStream.range(0, batch.size())
                .mapToObj(i -> request(batch, i))
                .toList());
        for (int i = 0; i < batch.size(); i++) {
            emit(batch.get(i), judgements.get(i));
        }
        if (live) {
            shed();
        }
        Map<String, Double> cpu = Map.of(RunTotals.cpuKey("classifier"), (CpuClock.nanos() - startNanos) / 1e9);
        aside(Result.of(Notice.general(Notice.Kind.CLASSIFIED, batch.size() + " events classified", cpu)));
    }

    private void shed() {
        long cutoffMs = nowMs() - longestWaitMs;
        List<Queued> overdue = queue.stream()
                .filter(queued -> queued.sinceMs() < cutoffMs)
                .sorted(BRIGHTEST_FIRST)
                .toList();
        queue.removeIf(queued -> queued.sinceMs() < cutoffMs);
        overdue.forEach(queued -> emit(queued.trigger(), Judgement.unjudged(BEHIND)));
    }

    private void emit(Trigger trigger, Judgement judgement) {
        Candidate candidate = candidateOf(trigger);
        if (!judgement.fault().isEmpty()) {
            String message = "event " + trigger.event().id() + ": " + judgement.fault();
            aside(Result.of(new Notice(
                    Notice.Kind.CLASSIFIER_FAULT, trigger.scan().id(), candidate.beam(), message, Map.of())));
        }
        if (judgement.verdict() == Verdict.TRIGGER) {
            output.collect(new StreamRecord<>(trigger.classified(judgement.probability(), judgement.fault())));
        } else {
            String name = trigger.place().announced().name();
            Candidate dropped = candidate.withVerdict(judgement.verdict());
            aside(Result.of(new Judged(trigger.scan(), name, dropped, judgement.probability())));
        }
    }

    /** While its cleaned data are at hand, the trigger is measured in them, and replaced in the batch. */
    private Request request(List<Trigger> batch, int index) {
        Trigger trigger = batch.get(index);
        Consumer<CleanBeam> measure = beam -> batch.set(index, trigger.measuredIn(beam));
        return new Request(trigger.scan(), candidateOf(trigger), framing -> cutOut(trigger, framing, measure));
    }

    private Features cutOut(Trigger trigger, Framing framing, Consumer<CleanBeam> atHand) throws IOException {
        LostSky lost = new LostSky(trigger.place().announced());
        try (RawBeam raw = archive.open(trigger.place(), lost)) {
            CleanBeam beam = resources
                    .cache()
                    .cleaned(trigger.scan(), candidateOf(trigger).beam(), settings, raw, trigger.editor());
            atHand.accept(beam);
            Features features = maker.features(beam, framing);
            Optional<Notice> loss = lost.notice("event " + trigger.event().id() + " was cut out");
            if (loss.isPresent()) { // the model would take a burst with a hole in it for interference
                aside(Result.of(loss.get()));
                throw new IOException("its data are no longer kept");
            }
            return features;
        }
    }

    private Path fileIn(TriggerFolders folders, String id, boolean isTrigger) throws IOException {
        if (live && Files.getFileStore(Files.createDirectories(folders.out())).getUsableSpace() < RESERVED_BYTES) {
            throw new IOException("less than 1 GB is free in " + folders.out());
        }
        return folders.featuresOf(id, isTrigger);
    }

    private void aside(Result result) {
        output.collect(Publish.ASIDE, new StreamRecord<>(result));
    }

    private long nowMs() {
        return getProcessingTimeService().getCurrentProcessingTime();
    }

    private static Candidate candidateOf(Trigger trigger) {
        return trigger.event().candidate();
    }
}
