package searchlight.operators;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import searchlight.folders.Backlog;
import searchlight.folders.FolderWriter;
import searchlight.folders.TriggerFile;
import searchlight.results.Appraisal;
import searchlight.results.Notice;
import searchlight.results.Result;
import searchlight.results.Trigger;
import searchlight.results.TriggerFolders;
import searchlight.settings.Settings;
import searchlight.sky.Catalogue;
import searchlight.stream.Losses;

/**
 * Gives each trigger its position, flux and source, and passes it on at once. Its files are made on another thread, so no
 * disk can hold up a trigger or a checkpoint; a checkpoint holds those that are not yet made. Notices leave by
 * {@link Publish#ASIDE}.
 */
@SuppressWarnings("NullAway.Init") // Flink calls initializeState() and open() first
public final class FollowUpOperator extends AbstractStreamOperator<Trigger>
        implements OneInputStreamOperator<Trigger, Trigger> {
    private static final long serialVersionUID = 1;
    private static final Logger UNFILED = LoggerFactory.getLogger(FollowUpOperator.class);
    private static final long LOOK_EVERY_MS = 200;

    private final Settings settings;
    private final Archive archive;
    private final boolean live;

    private transient ListState<Trigger> saved;
    private transient JobResources resources;

    /** Both are made for the first trigger: a search that finds none pays for neither. */
    private transient @Nullable Catalogue catalogue;

    private transient @Nullable Backlog backlog;
    private transient Queue<Notice> losses;
    private transient boolean looking;

    public FollowUpOperator(Settings settings, Archive archive, boolean live) {
        this.settings = settings;
        this.archive = archive;
        this.live = live;
    }

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
        saved = context.getOperatorStateStore()
                .getListState(
                        new ListStateDescriptor<>("unfiled", StateSerializer.of(Trigger.class, getRuntimeContext())));
        losses = new ConcurrentLinkedQueue<>();
    }

    @Override
    public void open() throws Exception {
        resources = JobResources.lease(getRuntimeContext());
        saved.get().forEach(this::file);
    }

    @Override
    public void processElement(StreamRecord<Trigger> element) {
        if (catalogue == null) {
            catalogue = new Catalogue(settings);
        }
        Trigger trigger = element.getValue().appraised(Appraisal.of(element.getValue(), settings, catalogue));
        output.collect(new StreamRecord<>(trigger));
        file(trigger);
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
        saved.update(backlog == null ? List.of() : backlog.unfinished());
    }

    @Override
    public void finish() throws InterruptedException {
        if (backlog != null) {
            backlog.finish();
            passNotices(backlog);
        }
    }

    @Override
    public void close() throws Exception {
        if (backlog != null) {
            backlog.close();
            warnOfUnfiled(backlog.unfinished().size());
        }
        IOUtils.closeAll(resources, super::close);
    }

    private void file(Trigger trigger) {
        if (backlog == null && TriggerFile.anyWanted(settings)) {
            backlog = TriggerFolders.of(settings)
                    .map(folders -> new Backlog(new Filing(folders)::write, live))
                    .orElse(null);
        }
        if (backlog != null) {
            backlog.add(trigger);
            lookLater(backlog);
        }
    }

    private void lookLater(Backlog busy) {
        if (!looking && !busy.isIdle()) {
            looking = true;
            long nowMs = getProcessingTimeService().getCurrentProcessingTime();
            var unused = getProcessingTimeService().registerTimer(nowMs + LOOK_EVERY_MS, timeMs -> {
                looking = false;
                passNotices(busy);
                lookLater(busy);
            });
        }
    }

    private void passNotices(Backlog from) {
        List<Notice> notices = new ArrayList<>(from.takeNotices());
        while (!losses.isEmpty()) {
            notices.add(losses.remove());
        }
        notices.forEach(notice -> output.collect(Publish.ASIDE, new StreamRecord<>(Result.of(notice))));
    }

    private void warnOfUnfiled(int triggers) {
        if (triggers > 0) {
            UNFILED.warn(
                    "the files of {} of the triggers are not finished{}",
                    triggers,
                    live ? ". They are made when the job resumes, if the beams topic still has their data" : "");
        }
    }

    /** Writes folders on the backlog's thread, and notes what retention had taken of their data. */
    private final class Filing {
        private final FolderWriter writer;
        private Losses heard = Losses.UNHEARD;

        Filing(TriggerFolders folders) {
            writer = new FolderWriter(folders, settings, one -> archive.open(one.place(), heard), resources.cache());
        }

        List<String> write(Trigger trigger) {
            LostSky lost = new LostSky(trigger.place().announced());
            heard = lost;
            List<String> faults = writer.write(trigger);
            lost.notice("the files of trigger " + trigger.event().id() + " were made")
                    .ifPresent(losses::add);
            return faults;
        }
    }
}
