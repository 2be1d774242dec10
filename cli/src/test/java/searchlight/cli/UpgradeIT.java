package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import searchlight.classify.ModelChoice;
import searchlight.domain.GmrtBand;
import searchlight.domain.Verdict;
import searchlight.embedded.Listener;
import searchlight.embedded.LiveJob;
import searchlight.embedded.LocalKafka;
import searchlight.embedded.StateFolder;
import searchlight.inject.Burst;
import searchlight.job.JobSettings;
import searchlight.job.KafkaEnds;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.RecordType;
import searchlight.kafka.Topic;
import searchlight.plan.DmPlan;
import searchlight.release.Release;
import searchlight.results.Notice;
import searchlight.results.Sheet;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;
import searchlight.simulate.Telescope;

/**
 * Resumes from savepoints that were kept from earlier versions, at another parallelism, on a broker that has long since
 * forgotten the job. {@code -Dsearchlight.keep=true} writes the one of this version.
 */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class UpgradeIT {
    private static final int SAVED_BLOCKS = 13;
    private static final int BLOCKS = 22;
    private static final Settings SETTINGS = Settings.DEFAULTS
            .with(DmPlan.DM_MAX, "600")
            .with(ModelChoice.SETTING, "none")
            .with(KafkaEnds.BEAMS, "2");

    /** When the savepoint is taken, one burst has triggered, two are crossing the band, and one is still to come. */
    private static final Telescope TELESCOPE = Telescope.builder(
                    GmrtBand.BAND_4.band(256), BLOCKS * Beamformer.BLOCK * GmrtBand.SAMPLE_S, 1)
            .beams(2)
            .named("kept", "", "")
            .start(Instant.parse("2025-01-01T00:00:00Z"))
            .burstInBeams(Burst.of(2, 200, 6, 30), 30, 0)
            .burstInBeams(Burst.of(12, 400, 6, 30), 30, 20)
            .burstInBeams(Burst.of(18, 60, 6, 30), 0, 30)
            .build();

    @TempDir
    Path folder;

    @BeforeAll
    static void keepTodays(@TempDir Path folder) throws Exception {
        if (!Boolean.getBoolean("searchlight.keep")) {
            return;
        }
        try (StateFolder state = new StateFolder(folder);
                LocalKafka broker = LiveJob.embeddedBroker(state, Listener.anyLoopback())) {
            KafkaAccess access = KafkaAccess.of(broker.address());
            orderLongAgo(access, Map.of("dm_min", 100.0));
            // With no checkpoint before it, the savepoint is sure to hold a transaction.
            Settings settings = SETTINGS.with(SettingsFile.named("checkpoint-s", JobSettings.ALL), "600");
            try (LiveJob job = start(state, access, settings, 2);
                    Beamformer beamformer = new Beamformer(access, TELESCOPE)) {
                beamformer.announce().blocks(0, 1).flush();
                Invocation.of("inject --time 11 --dm 500 --width-ms 6 --snr 30 --beam 1 --kafka", broker.address())
                        .succeeds();
                beamformer.blocks(1, SAVED_BLOCKS).flush();
                TimeUnit.SECONDS.sleep(20); // nothing is committed, so nothing says when the job has caught up
                job.runUntil(CompletableFuture.completedFuture(null));
            }
        }
        try (Stream<Path> savepoints = Files.list(folder.resolve("savepoints"))) {
            Path saved = savepoints.findFirst().orElseThrow().resolve("_metadata");
            Path kept = new Release(System.getProperty("searchlight.version")).file("savepoint");
            Files.createDirectories(kept.getParent());
            Files.copy(saved, kept);
        }
    }

    @ParameterizedTest
    @MethodSource("searchlight.release.Release#all")
    void thresholdsInjectionsAndOpenSweepsSurvive(Release release) throws Exception {
        Files.writeString(folder.resolve("state.properties"), "format=1\n");
        Path savepoint = Files.createDirectories(folder.resolve("savepoints/savepoint-kept"));
        Files.copy(release.file("savepoint"), savepoint.resolve("_metadata"));
        try (StateFolder state = new StateFolder(folder);
                LocalKafka broker = LiveJob.embeddedBroker(state, Listener.anyLoopback())) {
            KafkaAccess access = KafkaAccess.of(broker.address());
            var unused = KafkaEnds.prepare(access, SETTINGS);
            try (Beamformer beamformer = new Beamformer(access, TELESCOPE)) {
                beamformer.announce().blocks(0, BLOCKS).end();
            }
            try (LiveJob job = start(state, access, SETTINGS, 1);
                    Subscriber subscriber = new Subscriber(access)) {
                assertThat(job.hasResumed()).isTrue();
                subscriber.await(row -> row.is(Notice.Kind.SCAN_ENDED));
                subscriber.await(row -> row.sheet() == Sheet.CANDIDATES
                        && row.number("time_s") > 17
                        && row.text("verdict").equals(Verdict.LOW_DM.text()));
                subscriber.readUntil(() -> subscriber.of(Sheet.TRIGGERS, "kept").size() >= 2);
                assertThat(subscriber.of(Sheet.TRIGGERS, "kept"))
                        .map(row ->
                                Math.round(row.number("time_s")) + " " + row.text("beams") + " " + row.text("injected"))
                        .containsExactlyInAnyOrder("11 1 true", "12 2 false");
            }
        }
    }

    @Test
    void aStateFolderOfAnotherFormatIsRefusedAndLeftAlone() throws IOException {
        Path identity = Files.writeString(folder.resolve("state.properties"), "format=2\n");
        Invocation.of("run --state", folder).isRefusedWith("has format 2");
        assertThat(identity).hasContent("format=2");
    }

    private static LiveJob start(StateFolder state, KafkaAccess access, Settings settings, int parallelism)
            throws Exception {
        return new LiveJob(state, access, settings, parallelism, Listener.anyLoopback(), Listener.anyLoopback());
    }

    /** An order holds for the blocks that come after it, so a kept one must be older than any machine's clock. */
    private static void orderLongAgo(KafkaAccess access, Map<String, Double> thresholds) throws Exception {
        String topic = access.name(Topic.CONTROL);
        var bytes = new ByteArraySerializer();
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", access.servers()));
                var producer = new KafkaProducer<>(access.forWriting(), bytes, bytes)) {
            admin.createTopics(List.of(
                            new NewTopic(topic, 1, (short) 1).configs(Map.of(TopicConfig.RETENTION_MS_CONFIG, "-1"))))
                    .all()
                    .get();
            producer.send(new ProducerRecord<>(topic, 0, 1L, null, RecordType.THRESHOLD_CHANGE.encode(thresholds)))
                    .get();
        }
    }
}
