package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import searchlight.cli.KeptScans.Killed;
import searchlight.cli.KeptScans.Saved;
import searchlight.embedded.Listener;
import searchlight.embedded.LiveJob;
import searchlight.embedded.LocalKafka;
import searchlight.embedded.StateFolder;
import searchlight.inject.Burst;
import searchlight.job.JobSettings;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.RecordType;
import searchlight.kafka.Topic;
import searchlight.release.Release;
import searchlight.release.Surface;
import searchlight.results.Notice;
import searchlight.results.Sheet;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;
import searchlight.testing.Needs;

/**
 * Writes what later versions are tested against, into the folder of this version. It runs only by name, once for a
 * release, and replaces no file; docs/compatibility.md gives the command.
 */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class KeepRelease {
    private final Release release = new Release(System.getProperty("searchlight.version"));

    @TempDir
    Path folder;

    @Test
    void surface() throws Exception {
        for (var part : Surface.of(Needs.project(), folder).entrySet()) {
            Files.write(fresh("surface/" + part.getKey() + ".txt"), part.getValue());
        }
    }

    @Test
    void savepoint() throws Exception {
        Path kept = fresh("savepoint");
        try (StateFolder state = new StateFolder(folder);
                LocalKafka broker = LiveJob.embeddedBroker(state, Listener.anyLoopback())) {
            KafkaAccess access = KafkaAccess.of(broker.address());
            orderLongAgo(access, Map.of("dm_min", 100.0));
            // With no checkpoint before it, the savepoint is sure to hold a transaction.
            Settings settings = Saved.SETTINGS.with(SettingsFile.named("checkpoint-s", JobSettings.ALL), "600");
            try (LiveJob job = Saved.start(state, access, settings, 2);
                    Beamformer beamformer = new Beamformer(access, Saved.TELESCOPE)) {
                beamformer.announce().blocks(0, 1).flush();
                inject(Burst.of(11, 500, 6, 30), broker.address());
                beamformer.blocks(1, Saved.SAVED_BLOCKS).flush();
                TimeUnit.SECONDS.sleep(20); // nothing is committed, so nothing says when the job has caught up
                job.runUntil(CompletableFuture.completedFuture(null));
            }
        }
        try (Stream<Path> savepoints = Files.list(folder.resolve("savepoints"))) {
            Files.copy(savepoints.findFirst().orElseThrow().resolve("_metadata"), kept);
        }
    }

    /** With it go the records on its broker, as this version prints them, and the names of its metrics. */
    @Test
    void stateFolder() throws Exception {
        fresh("state.zip");
        try (RunProcess run = RunProcess.start(
                        folder, Killed.FLAGS + " --checkpoint-s 12 --parallelism 2 --trigger-files voevent");
                Subscriber subscriber = new Subscriber(run.access());
                Beamformer beamformer = new Beamformer(run.access(), Killed.telescope())) {
            keepForEver(run.access());
            Invocation.of("set snr-min=12 --kafka", run.kafka()).succeeds();
            beamformer.announce().blocks(0, 1).flush();
            inject(Killed.INJECTED, run.kafka());
            beamformer.blocks(1, Killed.CHECKPOINTED_BLOCKS).flush();
            subscriber.await(row -> row.sheet() == Sheet.INJECTIONS);
            // One more commit, after which the job is sure to have searched all that it has.
            int beats = subscriber.notices(Notice.Kind.HEARTBEAT).size();
            subscriber.readUntil(() -> subscriber.notices(Notice.Kind.HEARTBEAT).size() > beats + 1);

            beamformer
                    .blocks(Killed.CHECKPOINTED_BLOCKS, Killed.PUBLISHED_BLOCKS)
                    .flush();
            for (String topic : UpgradeIT.PRINTED_TOPICS) {
                Files.writeString(fresh("records/" + topic + ".jsonl"), UpgradeIT.printed(topic, run));
            }
            Files.write(fresh("surface/metrics.txt"), Surface.metrics(new Web(run.metrics()).text("")));
            TimeUnit.SECONDS.sleep(2);
            assertThat(UpgradeIT.printed("triggers", run))
                    .as("none of the backlog has been committed")
                    .hasLineCount(subscriber.of(Sheet.TRIGGERS).size());
        }
        PathUtils.deleteDirectory(folder.resolve("state/logs")); // they name this machine's folders
        PathUtils.deleteDirectory(folder.resolve("state/scratch"));
        release.pack(folder.resolve("state"), "state");
    }

    @Test
    void outputFolder() throws Exception {
        fresh("output.zip");
        Invocation.of("simulate --beams 1 --band 5 --channels 64 --seconds 5 --time 2 --dm 200 --out", folder)
                .succeeds();
        // From within the folder, so that the results name none of this machine's.
        String search = "search beam-0000.fil --dm-max 300 --snr-min 11 --lists heimdall,presto --out output";
        new Child(folder, Child.searchlight(folder, Child.SEARCHING, search).directory(folder.toFile())).succeeds();
        assertThat(Invocation.rows(folder.resolve("output/triggers.csv"))).hasSize(1);
        release.pack(folder.resolve("output"), "output");
    }

    private Path fresh(String name) throws IOException {
        Path file = release.file(name);
        assertThat(file).as("what is kept never changes").doesNotExist();
        Files.createDirectories(file.getParent());
        return file;
    }

    private static void inject(Burst burst, String kafka) {
        Invocation.of(
                        "inject --beam 1 --snr 30 --kafka " + kafka,
                        "--time " + burst.timeS() + " --dm " + burst.dm() + " --width-ms " + burst.widthMs())
                .succeeds();
    }

    /** Retention would empty the kept broker as soon as a later test started it. */
    private static void keepForEver(KafkaAccess access) throws Exception {
        var forEver =
                new AlterConfigOp(new ConfigEntry(TopicConfig.RETENTION_MS_CONFIG, "-1"), AlterConfigOp.OpType.SET);
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", access.servers()))) {
            for (Topic topic : Topic.values()) {
                var resource = new ConfigResource(ConfigResource.Type.TOPIC, access.name(topic));
                admin.incrementalAlterConfigs(Map.of(resource, List.of(forEver)))
                        .all()
                        .get();
            }
        }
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
