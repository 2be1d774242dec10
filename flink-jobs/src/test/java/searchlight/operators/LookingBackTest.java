package searchlight.operators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.flink.runtime.operators.testutils.MockEnvironment;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import searchlight.domain.BeamSource;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.inject.Burst;
import searchlight.results.Notice;
import searchlight.results.Trigger;
import searchlight.results.TriggerFolders;
import searchlight.results.Triggers;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;

/** The stages that need a beam's data again, after the search. */
class LookingBackTest {
    private static final BeamSource BEAM = Telescope.builder(GmrtBand.BAND_5.band(64), 5, 1)
            .burst(Burst.of(3, 100, 4, 30))
            .build()
            .sources()
            .get(0);
    private static final Trigger TRIGGER =
            Triggers.of(BEAM.scan(), BEAM.beam(), new Pulse(3, 100, 30, 4), null, Settings.DEFAULTS);
    private static final int LOST_SAMPLES = 2400;

    private final ScriptedArchive archive = new ScriptedArchive(List.of(BEAM));

    @TempDir
    Path out;

    @Test
    void aPlotIsMadeFromTheSearchsOwnDataThoughFlinkHasGrantedGpus() throws Exception {
        Settings settings = settings("plot");
        AtomicInteger reads = new AtomicInteger();
        archive.onUse = reads::incrementAndGet;
        try (MockEnvironment environment = MockEnvironment.builder()
                        .setExternalResourceInfoProvider(name -> Set.of(new GrantedGpusTest.Gpu("1")))
                        .build();
                var files = new OneInputStreamOperatorTestHarness<>(
                        new FollowUpOperator(settings, archive, false), environment)) {
            files.open();
            var context = files.getOperator().getRuntimeContext();
            try (JobResources job = JobResources.lease(context);
                    Lane lane = new Lane(
                            0,
                            new LaneStore.Saved(null, List.of()),
                            new Surroundings(
                                    GrantedGpus.addTo(settings, context), archive, new Orders(settings), job))) {
                lane.take(new BeamMessage.Slot(0, 0, 0).start(Announcement.of(BEAM)), new LaneOutput());
                lane.take(
                        new BeamMessage.Slot(0, 1, 0).block(SearchOperatorTest.block(BEAM, 0, 4000)), new LaneOutput());
                files.processElement(
                        Triggers.of(BEAM.scan(), BEAM.beam(), new Pulse(1.8, 100, 30, 4), null, settings), 0);
                files.getOperator().finish();
            }
            assertThat(notices(files)).map(Notice::kind).containsExactly(Notice.Kind.FILED);
        }
        assertThat(reads).hasValue(0);
    }

    @Test
    void anEventWhoseDataHaveGoneTriggersUnjudgedAndTheLossIsReported() throws Exception {
        archive.keptFrom = LOST_SAMPLES;
        try (var classify =
                new OneInputStreamOperatorTestHarness<>(new ClassifyOperator(Settings.DEFAULTS, archive, true))) {
            classify.open();
            classify.processElement(TRIGGER, 0);
            classify.getOperator().finish();

            assertThat(classify.extractOutputValues())
                    .singleElement()
                    .matches(trigger -> trigger.classifierNote().contains("no longer kept"));
            assertTheLossIsReported(notices(classify));
        }
    }

    @Test
    void soIsWhatAFilterbankLacks() throws Exception {
        archive.keptFrom = LOST_SAMPLES;
        try (var files =
                new OneInputStreamOperatorTestHarness<>(new FollowUpOperator(settings("fil"), archive, true))) {
            files.open();
            files.processElement(TRIGGER, 0);
            files.getOperator().finish();

            assertTheLossIsReported(notices(files));
        }
    }

    @Test
    void theLastStageToEndReleasesWhatAJobShares() throws Exception {
        try (var stage = new OneInputStreamOperatorTestHarness<>(new Monitor(false))) {
            stage.open();
            var context = stage.getOperator().getRuntimeContext();
            JobResources first = JobResources.lease(context);
            try (JobResources second = JobResources.lease(context)) {
                first.close();
                assertThat(second).isSameAs(first);
            }
            try (JobResources afterARestart = JobResources.lease(context)) {
                assertThat(afterARestart).isNotSameAs(first);
            }
        }
    }

    private static void assertTheLossIsReported(List<Notice> notices) {
        assertThat(notices)
                .filteredOn(notice -> notice.kind() == Notice.Kind.LOST)
                .singleElement()
                .satisfies(lost -> assertThat(
                                lost.values().get("time_s") + lost.values().get("length_s"))
                        .isCloseTo(LOST_SAMPLES * GmrtBand.SAMPLE_S, within(1e-9)));
    }

    private Settings settings(String files) {
        return new TriggerFolders(out).addTo(Triggers.settings("dm-max", "200", "trigger-files", files));
    }

    private static List<Notice> notices(OneInputStreamOperatorTestHarness<Trigger, Trigger> harness) {
        return harness.getSideOutput(Publish.ASIDE).stream()
                .map(record -> record.getValue().notice())
                .filter(Objects::nonNull)
                .toList();
    }
}
