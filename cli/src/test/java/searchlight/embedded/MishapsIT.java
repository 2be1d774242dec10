package searchlight.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.classify.ModelChoice;
import searchlight.domain.BadInputException;
import searchlight.domain.BeamSource;
import searchlight.domain.ByteSpectra;
import searchlight.domain.GmrtBand;
import searchlight.domain.RawBeam;
import searchlight.domain.Spectra;
import searchlight.inject.Burst;
import searchlight.job.FileEnds;
import searchlight.job.KafkaEnds;
import searchlight.job.SearchJob;
import searchlight.kafka.BeamPublisher;
import searchlight.kafka.BeamPublisher.Pace;
import searchlight.kafka.Broker;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.ResultReader;
import searchlight.kafka.Topic;
import searchlight.kafka.TopicBeam;
import searchlight.plan.DmPlan;
import searchlight.results.Row;
import searchlight.results.Sheet;
import searchlight.results.TriggerFolders;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;
import searchlight.stream.Announcement;
import searchlight.stream.BeamPlace;
import searchlight.stream.Bookmark;

/** What can go wrong around the job, against a real broker and cluster. Each test has topics of its own. */
@Timeout(value = 3, unit = TimeUnit.MINUTES)
class MishapsIT {
    private static final Settings SETTINGS = Settings.DEFAULTS
            .with(DmPlan.DM_MAX, "200")
            .with(ModelChoice.SETTING, "none")
            .with(KafkaEnds.BEAMS, "1");

    private static LocalKafka broker;

    @TempDir
    Path folder;

    @BeforeAll
    static void start(@TempDir Path topics) throws Exception {
        broker = new LocalKafka(topics, Listener.anyLoopback(), Map.of());
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    @Test
    void aRunOfFailedCheckpointsLeavesNoTransactionOpen() throws Exception {
        KafkaAccess access = topics("failed.");
        var sink = KafkaEnds.prepare(access, SETTINGS).sink();
        SinkAttempt.Checkpoint completed;
        try (SinkAttempt first = new SinkAttempt(sink, null)) {
            first.failCheckpoints(3, "kept");
            completed = first.completeCheckpoint("kept");
            first.failCheckpoints(6, "rolled back");
        }
        List<Object> read = new ArrayList<>();
        try (SinkAttempt second = new SinkAttempt(sink, completed);
                Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
                ResultReader status = new ResultReader(access, true, Topic.STATUS)) {
            second.completeCheckpoint("later");
            var partition = new TopicPartition(access.name(Topic.STATUS), 0);
            assertThat(admin.listTransactions().all().get())
                    .filteredOn(one -> one.transactionalId().startsWith(access.prefix()))
                    .as("transactions that hold up the readers of %s", partition)
                    .noneMatch(one -> one.state().toString().equals("Ongoing"));
            while (!read.contains("later")) {
                status.poll(Duration.ofMillis(50))
                        .forEach(record -> read.add(record.fields().get("message")));
            }
        }
        assertThat(read).containsExactly("kept", "kept", "kept", "kept", "later");
    }

    @Test
    void aBeamIsReadBackPastAnotherScanAndSaysWhatRetentionTook() throws Exception {
        KafkaAccess access = topics("back.");
        BeamSource beam = sky(100).build().sources().get(0);
        BeamSource other = sky(100).named("other", "", "").build().sources().get(0);
        int samples = 8000; // so that what is deleted is longer than a gap that would be believed
        Spectra block = beam.scan().newSpectra(samples);
        List<Bookmark> bookmarks = new ArrayList<>();
        try (BeamPublisher publisher = new BeamPublisher(access, Pace.FULL_SPEED);
                RawBeam raw = beam.open()) {
            BeamPublisher.Feed feed = publisher.open(Announcement.of(beam));
            for (int index = 0; index < 6; index++) {
                raw.read((long) index * samples, block);
                feed.write(block, samples); // at offset 1 + 3 * index, after an announcement
                publisher.open(Announcement.of(other));
            }
            publisher.flush();
        }
        bookmarks.add(new Bookmark(0, 1, System.currentTimeMillis()));
        List<Long> lost = new ArrayList<>();
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
                RawBeam raw = beam.open();
                RawBeam back = new TopicBeam(
                        access,
                        new BeamPlace(0, Announcement.of(beam), bookmarks),
                        (first, end) -> lost.addAll(List.of(first, end)))) {
            var partition = new TopicPartition(access.name(Topic.BEAMS), 0);
            admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(11)))
                    .all()
                    .get();
            Spectra wanted = beam.scan().newSpectra(2 * samples);
            Spectra got = beam.scan().newSpectra(2 * samples);
            raw.read(3L * samples + 100, wanted);
            wanted.clear(0, samples - 100);
            back.read(3L * samples + 100, got);

            assertThat(((ByteSpectra) got).data()).isEqualTo(((ByteSpectra) wanted).data());
            assertThat(lost).containsExactly(3L * samples + 100, 4L * samples);

            admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(-1)))
                    .all()
                    .get();
            lost.clear();
            back.read(0, got);
            assertThat(lost).containsExactly(0L, 2L * samples);
        }
    }

    @Test
    void withCreateTopicsOffTheJobMakesNoneAndNamesOneThatIsMissing() {
        String[] arguments = ("--kafka " + broker.address()
                        + " --topic-prefix theirs. --create-topics off --kafka-wait-s 0")
                .split(" ");

        assertThatExceptionOfType(BadInputException.class)
                .isThrownBy(() -> SearchJob.main(arguments))
                .withMessageContaining("theirs.beams does not exist yet");
        try (Broker asked = new Broker(topics("theirs."))) {
            assertThat(Topic.values()).noneMatch(asked::has);
        }
    }

    @Test
    void aJobThatHasLostItsTaskManagerEndsAndSaysWhy() throws Exception {
        try (StateFolder state = new StateFolder(folder);
                LiveJob job = new LiveJob(
                        state, topics("hung."), SETTINGS, 1, Listener.anyLoopback(), Listener.anyLoopback())) {
            job.flink().cluster().terminateTaskManager(0).get();

            assertThatIOException()
                    .isThrownBy(() -> job.runUntil(new CompletableFuture<>()))
                    .withMessageContaining("a stage hung");
        }
    }

    @Test
    void aJobOutlivesFlinksLongestWaitForItsResult() throws Exception {
        AtomicInteger waits = new AtomicInteger();
        try (FileEnds ends = new FileEnds(sky(2).build().sources(), 1, 1, result -> {});
                LocalFlink flink = new LocalFlink(
                        ends,
                        SETTINGS,
                        1,
                        folder,
                        new Configuration(),
                        configuration -> new MiniCluster(configuration) {
                            /** In place of 248 days. */
                            @Override
                            public CompletableFuture<JobResult> requestJobResult(JobID job) {
                                waits.incrementAndGet();
                                return super.requestJobResult(job).copy().orTimeout(20, TimeUnit.MILLISECONDS);
                            }
                        })) {
            flink.ended().get();
            flink.check();
        }
        assertThat(waits).hasValueGreaterThan(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSearchThatIsStoppedInAStormFinishesTheFilesOfEveryTrigger(boolean throughKafka) throws IOException {
        TelescopeBuilder storm = sky(86_400);
        for (int burst = 0; burst < 10; burst++) {
            storm.burst(Burst.of(1 + 0.7 * burst, 100, 4, 30));
        }
        List<BeamSource> beams = storm.build().sources();
        TriggerFolders folders = new TriggerFolders(folder);
        Settings settings = folders.addTo(SETTINGS);
        List<String> triggers = new ArrayList<>();
        CompletableFuture<Void> stop = new CompletableFuture<>();
        Consumer<Row> rows = row -> {
            if (row.sheet() == Sheet.TRIGGERS && triggers.add(row.text("id")) && triggers.size() == 8) {
                stop.complete(null);
            }
        };

        assertThatExceptionOfType(CancellationException.class).isThrownBy(() -> {
            if (throughKafka) {
                new KafkaSearch(beams, settings, 1, topics("storm.")).run(new Pace(50, 0), null, () -> {}, rows, stop);
            } else {
                new FileSearch(beams, settings, 1).run(result -> rows.accept(result.row()), stop);
            }
        });
        assertThat(triggers).hasSizeGreaterThanOrEqualTo(8).allSatisfy(id -> {
            for (String suffix : List.of(".png", ".fil", ".xml")) {
                assertThat(folders.fileOf(id, suffix)).isNotEmptyFile();
            }
        });
    }

    private static KafkaAccess topics(String prefix) {
        return new KafkaAccess(broker.address(), prefix, Map.of());
    }

    private static TelescopeBuilder sky(double seconds) {
        return Telescope.builder(GmrtBand.BAND_5.band(64), seconds, 1);
    }
}
