package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.cli.Invocation.number;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import searchlight.cli.KeptScans.Killed;
import searchlight.cli.KeptScans.Saved;
import searchlight.domain.Verdict;
import searchlight.embedded.Listener;
import searchlight.embedded.LiveJob;
import searchlight.embedded.LocalKafka;
import searchlight.embedded.StateFolder;
import searchlight.inject.Burst;
import searchlight.job.KafkaEnds;
import searchlight.kafka.KafkaAccess;
import searchlight.release.Release;
import searchlight.release.Surface;
import searchlight.results.Notice;
import searchlight.results.Row;
import searchlight.results.Sheet;

/**
 * Opens what {@link KeepRelease} kept from each release. A better search may measure a burst differently, so bursts are
 * known by their time and DM.
 */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class UpgradeIT {
    static final List<String> PRINTED_TOPICS = List.of("triggers", "candidates", "injections", "dumps", "status");

    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    Path folder;

    /** At another parallelism, on a broker that has long since forgotten the job. */
    @ParameterizedTest
    @MethodSource("searchlight.release.Release#all")
    void thresholdsInjectionsAndOpenSweepsSurviveInASavepoint(Release release) throws Exception {
        Files.writeString(folder.resolve("state.properties"), "format=1\n");
        Path savepoint = Files.createDirectories(folder.resolve("savepoints/savepoint-kept"));
        Files.copy(release.file("savepoint"), savepoint.resolve("_metadata"));
        try (StateFolder state = new StateFolder(folder);
                LocalKafka broker = LiveJob.embeddedBroker(state, Listener.anyLoopback())) {
            KafkaAccess access = KafkaAccess.of(broker.address());
            var unused = KafkaEnds.prepare(access, Saved.SETTINGS);
            try (Beamformer beamformer = new Beamformer(access, Saved.TELESCOPE)) {
                beamformer.announce().blocks(0, Saved.BLOCKS).end();
            }
            try (LiveJob job = Saved.start(state, access, Saved.SETTINGS, 1);
                    Subscriber subscriber = new Subscriber(access)) {
                assertThat(job.hasResumed()).isTrue();
                subscriber.await(row -> row.is(Notice.Kind.SCAN_ENDED));
                subscriber.await(row -> row.sheet() == Sheet.CANDIDATES
                        && row.number("time_s") > 17
                        && row.text("verdict").equals(Verdict.LOW_DM.text()));
                subscriber.readUntil(
                        () -> subscriber.of(Sheet.TRIGGERS, KeptScans.NAME).size() >= 2);
                assertThat(subscriber.of(Sheet.TRIGGERS, KeptScans.NAME))
                        .map(row ->
                                Math.round(row.number("time_s")) + " " + row.text("beams") + " " + row.text("injected"))
                        .containsExactlyInAnyOrder("11 1 true", "12 2 false");
            }
        }
    }

    @ParameterizedTest
    @MethodSource("searchlight.release.Release#all")
    void aStateFolderKilledWithABacklogResumesWithEveryTriggerOnce(Release release) throws Exception {
        release.unpack("state", folder.resolve("state"));
        try (RunProcess run = RunProcess.start(folder, Killed.FLAGS + " --trigger-files voevent");
                Subscriber subscriber = new Subscriber(run.access())) {
            assertThat(run.process().output()).contains("Resumed");
            try (Beamformer beamformer = new Beamformer(run.access(), Killed.telescope())) {
                beamformer.blocks(Killed.PUBLISHED_BLOCKS, Killed.BLOCKS).end();
            }
            subscriber.awaitEnd(KeptScans.NAME);

            List<Row> triggers = subscriber.of(Sheet.TRIGGERS);
            assertEachBurstOnce(triggers);
            assertThat(subscriber.of(Sheet.INJECTIONS)).hasSize(1);
            for (Notice.Kind fault : List.of(Notice.Kind.BAD_RECORD, Notice.Kind.GAP, Notice.Kind.LOST)) {
                assertThat(subscriber.notices(fault)).isEmpty();
            }
            for (String topic : PRINTED_TOPICS) {
                assertStartsWith(printed(topic, run), Files.readString(release.file("records/" + topic + ".jsonl")));
            }
            assertThat(Surface.metrics(new Web(run.metrics()).text(""))).containsAll(release.promises("metrics"));
            for (Row trigger : triggers) {
                String id = trigger.text("id");
                Path event = folder.resolve("state/triggers/" + id + "/" + id + ".xml");
                subscriber.readUntil(() -> Files.exists(event));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("searchlight.release.Release#all")
    void anOutputFolderIsRespectedAndItsSettingsCutOutAndImagesStillServe(Release release) throws IOException {
        Path kept = release.unpack("output", folder.resolve("kept"));
        Map<String, String> trigger =
                Invocation.rows(kept.resolve("triggers.csv")).get(0);
        String files = "triggers/" + trigger.get("id") + "/" + trigger.get("id");
        Object[] search = {"search", kept.resolve(files + ".fil"), "--config", kept.resolve("settings.yaml"), "--out"};

        Invocation.of(search, kept).isRefusedWith("--overwrite");
        Path again = folder.resolve("again");
        Invocation.of(search, again).succeeds();

        assertThat(Invocation.rows(again.resolve("triggers.csv")))
                .singleElement()
                .satisfies(found -> {
                    assertThat(number(found, "mjd")).isCloseTo(number(trigger, "mjd"), within(0.02 / 86400));
                    assertThat(number(found, "dm")).isCloseTo(number(trigger, "dm"), within(15.0));
                });
        assertThat(Files.readAllLines(again.resolve("settings.yaml"))).contains("dm-max: 300", "snr-min: 11");
        assertThat(Invocation.rows(Invocation.of("classify", kept.resolve(files + ".h5"))
                        .succeeds()
                        .out()))
                .singleElement()
                .satisfies(judged -> assertThat(number(judged, "probability")).isGreaterThan(0.5));
    }

    @Test
    void aStateFolderOfAnotherFormatIsRefusedAndLeftAlone() throws IOException {
        Path identity = Files.writeString(folder.resolve("state.properties"), "format=2\n");
        Invocation.of("run --state", folder).isRefusedWith("has format 2");
        assertThat(identity).hasContent("format=2");
    }

    static String printed(String topic, RunProcess run) {
        return Invocation.of("triggers --from-start --idle-exit 0 --topic", topic, "--kafka", run.kafka())
                .succeeds()
                .out();
    }

    private static void assertEachBurstOnce(List<Row> triggers) {
        List<Burst> bursts = Stream.concat(Killed.BURSTS.stream(), Stream.of(Killed.INJECTED))
                .sorted(Comparator.comparingDouble(Burst::timeS))
                .toList();
        assertThat(triggers.stream().sorted(Comparator.comparingDouble(row -> row.number("time_s"))))
                .as(
                        "the triggers at %s",
                        triggers.stream().map(row -> row.text("time_s")).toList())
                .zipSatisfy(bursts, (trigger, burst) -> {
                    assertThat(trigger.number("time_s")).isCloseTo(burst.timeS(), within(0.03));
                    assertThat(trigger.number("dm")).isCloseTo(burst.dm(), within(5.0));
                    assertThat(trigger.text("injected")).isEqualTo(String.valueOf(burst.equals(Killed.INJECTED)));
                });
    }

    /** Each record is printed with all that its own release printed of it. It may have gained keys. */
    private static void assertStartsWith(String today, String kept) throws IOException {
        List<JsonNode> records = records(kept);
        assertThat(records).isNotEmpty();
        assertThat(records(today).stream().limit(records.size()))
                .zipSatisfy(records, (now, then) -> assertThat(now.properties()).containsAll(then.properties()));
    }

    private static List<JsonNode> records(String lines) throws IOException {
        return JSON.readerFor(JsonNode.class).<JsonNode>readValues(lines).readAll();
    }
}
