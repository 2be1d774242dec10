package searchlight.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import searchlight.classify.ModelChoice;
import searchlight.domain.GmrtBand;
import searchlight.domain.Verdict;
import searchlight.embedded.Listener;
import searchlight.embedded.LiveJob;
import searchlight.embedded.LocalKafka;
import searchlight.embedded.StateFolder;
import searchlight.inject.Burst;
import searchlight.kafka.BeamPublisher;
import searchlight.kafka.BeamPublisher.Pace;
import searchlight.kafka.BeamRecords;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.Topic;
import searchlight.plan.DmPlan;
import searchlight.results.Notice;
import searchlight.results.Row;
import searchlight.results.Sheet;
import searchlight.settings.Settings;
import searchlight.simulate.Interference;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;
import searchlight.stream.Block;
import searchlight.testing.Needs;

/** One {@code run} in a process of its own, which takes scan after scan of different bands as an observatory's would. */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RunIT {
    private static final String SEARCH = "--dm-max 600 --classifier none --trigger-files none";
    private static final String FLAGS = SEARCH + " --beams 3 --beam-wait-s 2 --kafka-port 0";
    private static final int BLOCKS = 16;
    private static final int LAST = Order.DEFAULT + 1;

    @TempDir
    static Path folder;

    private static RunProcess run;
    private static Subscriber subscriber;

    private String scan;

    @BeforeAll
    static void start() throws Exception {
        run = RunProcess.start(folder, FLAGS + " --parallelism 2");
        subscriber = new Subscriber(run.access());
    }

    @AfterAll
    static void stop() {
        subscriber.close();
        run.close();
    }

    @BeforeEach
    void nameTheScan(TestInfo test) {
        scan = test.getTestMethod().orElseThrow().getName();
    }

    @Test
    void aReplayedBurstIsTheTriggerThatASearchOfItsFileGives() throws IOException {
        Path file = Needs.realData("bursts/askap-beam28.fil");
        Invocation.of("search", file, SEARCH, "--out", folder.resolve("askap")).succeeds();
        List<Map<String, String>> fromFile = Invocation.rows(folder.resolve("askap/triggers.csv"));
        assertThat(fromFile).hasSize(1);
        Map<String, String> expected = fromFile.get(0);

        Invocation.of("replay --block-samples 333", file, kafka()).succeeds();
        subscriber.awaitEnd(expected.get("scan"));

        String printed = Invocation.of("triggers --from-start --idle-exit 0", kafka())
                .succeeds()
                .out();
        assertThat(printed.lines().filter(line -> line.contains(expected.get("scan"))))
                .singleElement()
                .satisfies(line -> {
                    JsonNode trigger = new ObjectMapper().readTree(line);
                    assertThat(trigger.fieldNames()).toIterable().hasSameElementsAs(expected.keySet());
                    assertThat(trigger.get("id").asText()).isEqualTo(expected.get("id"));
                    for (String key : List.of("time_s", "mjd", "dm", "snr", "width_ms")) {
                        assertThat(trigger.get(key).asDouble()).isEqualTo(Invocation.number(expected, key));
                    }
                });
    }

    @Test
    void blockSizeChangesNoCandidate() throws Exception {
        List<List<String>> found = new ArrayList<>();
        for (int samples : new int[] {97, 5000}) {
            String name = scan + samples;
            Telescope telescope = sky(name)
                    .interference(Interference.all(0.3))
                    .burst(burst(4))
                    .burst(burst(9))
                    .build();
            try (var publisher = new BeamPublisher(run.access(), new Pace(Double.POSITIVE_INFINITY, samples))) {
                publisher.publish(telescope.sources(), skyS -> {});
            }
            subscriber.awaitEnd(name);
            assertThat(triggerTimes(name)).contains(4L, 9L);
            found.add(subscriber.lines(Sheet.CANDIDATES, name).stream()
                    .map(line -> line.replace(name, ""))
                    .sorted()
                    .toList());
        }
        assertThat(found.get(0)).isEqualTo(found.get(1));
    }

    @Test
    void thresholdsChangeFromASkyTimeAndABadValueChangesNothing() throws IOException {
        Instant start = Instant.parse("2031-01-01T00:00:00Z"); // later than every other scan here
        Telescope telescope =
                sky(scan).start(start).burst(burst(3)).burst(burst(10)).build();
        Invocation.of("set dm-min=250 --from", start.plusSeconds(7), kafka()).succeeds();
        Invocation.of("set dm-min=1 snr-min=-3", kafka()).isRefusedWith("snr-min");
        Invocation.of("set dm-max=100", kafka()).isRefusedWith("cannot change while the job runs");
        try (Beamformer beamformer = new Beamformer(run.access(), telescope)) {
            beamformer.announce().blocks(0, BLOCKS).end();
        }
        subscriber.awaitEnd(scan);
        assertThat(triggerTimes(scan)).containsExactly(3L);
        assertThat(subscriber.of(Sheet.CANDIDATES, scan))
                .filteredOn(row -> Math.round(row.number("time_s")) == 10 && row.number("snr") > 20)
                .map(row -> row.text("verdict"))
                .containsOnly(Verdict.LOW_DM.text());
    }

    @Test
    void aStalledBeamHoldsNoOtherBackAndIsJudgedWhenItComes() throws IOException {
        Telescope telescope = sky(scan)
                .burstInBeams(burst(3), 30, 20, 18)
                .burstInBeams(burst(6), 0, 0, 30)
                .build();
        try (Beamformer beamformer = new Beamformer(run.access(), telescope)) {
            beamformer.announce().blocks(0, 1).blocks(1, BLOCKS, 0, 1).flush();
            Row early = subscriber.await(
                    row -> row.sheet() == Sheet.TRIGGERS && row.text("scan").equals(scan));
            assertThat(early.text("beams")).isEqualTo("2");
            beamformer.blocks(1, BLOCKS, 2).end();
        }
        subscriber.awaitEnd(scan);
        assertThat(triggerTimes(scan)).containsExactly(3L, 6L);
        assertThat(subscriber.notices(Notice.Kind.LATE_BEAM, scan))
                .map(row -> row.text("beam"))
                .containsOnly("2");
    }

    @Test
    void missingRepeatedAndDamagedBlocksAreReportedAndCostNoBurst() throws IOException {
        Telescope telescope =
                sky(scan).beams(1).burst(burst(2)).burst(burst(11)).build();
        try (Beamformer beamformer = new Beamformer(run.access(), telescope)) {
            beamformer.announce().blocks(0, 4).blocks(2, 3).blocks(4, 6).blocks(7, 9);
            beamformer.send(0, "no record of ours".getBytes(UTF_8));
            beamformer.send(0, BeamRecords.block(0, new Block(scan, 9 * Beamformer.BLOCK, 800, new byte[5], 0, 5)));
            beamformer.blocks(9, BLOCKS).end();
        }
        subscriber.awaitEnd(scan);
        assertThat(triggerTimes(scan)).containsExactly(2L, 11L);
        assertThat(subscriber.notices(Notice.Kind.REPEAT, scan)).hasSize(1);
        assertThat(subscriber.notices(Notice.Kind.GAP, scan))
                .singleElement()
                .satisfies(gap -> assertThat(gap.text("message")).isEqualTo("1.049 s are missing from 6.291 s on"));
        assertThat(subscriber.notices(Notice.Kind.BAD_RECORD, scan))
                .singleElement()
                .satisfies(bad -> assertThat(bad.text("message")).contains("its data are 5 bytes"));
        subscriber.await(
                row -> row.is(Notice.Kind.BAD_RECORD) && row.text("message").contains("single-object"));
        assertThat(run.process().output()).contains("are missing").doesNotContain("restarts");
    }

    @Test
    void pythonSendsABurstAndReadsItsTrigger() throws Exception {
        String python = Needs.python("avro", "confluent_kafka", "numpy");
        Path examples = Needs.project().resolve("docs/examples");
        String printed = "";
        for (String script : List.of("send_burst.py", "read_trigger.py")) {
            String[] command = Invocation.arguments(python, "-B", examples.resolve(script), run.kafka(), scan);
            printed = new Child(folder, new ProcessBuilder(command)).succeeds();
        }
        JsonNode trigger = new ObjectMapper().readTree(printed);
        assertThat(trigger.get("time_s").asDouble()).isCloseTo(2, within(0.005));
        assertThat(trigger.get("dm").asDouble()).isCloseTo(150, within(5.0));
    }

    @Test
    void aWrongTopicPrefixDoesNotPassInSilence() {
        Path sky = folder.resolve("unread");
        Invocation.of("simulate --channels 16 --seconds 1 --out", sky).succeeds();
        assertThat(Invocation.of("replay --topic-prefix other.", sky, kafka())
                        .succeeds()
                        .err())
                .contains("no job is reading");
        Invocation.of("inject --topic-prefix third. --dm 300 --width-ms 4 --snr 20", kafka())
                .isRefusedWith("check --topic-prefix");
    }

    @Test
    void aSecondRunOnTheSameFolderIsRefused() {
        Invocation.of("run --kafka-port 0 --state", folder.resolve("state")).isRefusedWith("another run is using");
    }

    @Test
    void theWebUiTakesNoCode() throws Exception {
        Path jar = Files.writeString(folder.resolve("nothing.jar"), "nothing");
        Web web = new Web(run.webUi());
        assertThat(web.get("/config").at("/features/web-submit").asBoolean(true))
                .isFalse();
        assertThat(web.upload("/jars/upload", jar).body()).contains("POST request not allowed");
        assertThat(web.upload("/jobs", jar).body()).contains("POST request not allowed");
    }

    @Test
    void aBrowserShowsTheRunningJob() throws Exception {
        String page =
                run.webUi() + "/#/job/running/" + new Web(run.webUi()).job().replace("/jobs/", "") + "/overview";
        String[] command = Invocation.arguments(
                Needs.program("chromium"),
                "--headless --no-sandbox --disable-gpu --disable-background-networking --no-proxy-server",
                "--virtual-time-budget=5000 --dump-dom",
                new Object[] {Path.of("--user-data-dir=" + folder.resolve("browser"))},
                page);
        assertThat(new Child(folder, new ProcessBuilder(command)).succeeds())
                .contains("RUNNING", "Search each beam", "Coincidence and grouping", "Cut out and classify");
    }

    @Test
    void prometheusAndTheHeartbeatTellOfAScanUnderWay() throws Exception {
        Telescope telescope = sky(scan).burst(burst(2)).build();
        try (Beamformer beamformer = new Beamformer(run.access(), telescope)) {
            beamformer.announce().blocks(0, BLOCKS).flush();
            subscriber.readUntil(
                    () -> subscriber.notices(Notice.Kind.PROGRESS, scan).size() == 3
                            && !triggerTimes(scan).isEmpty());
            String metrics = new Web(run.metrics()).text("");
            assertThat(values(metrics, "beams")).containsExactlyInAnyOrder(1.0, 2.0);
            for (String name : List.of("realTimeFactor", "triggers", "candidates", "triggerLatencySeconds")) {
                assertThat(values(metrics, name)).as(name).isNotEmpty().allMatch(value -> value > 0);
            }
            String charted = Files.readString(Needs.project().resolve("helm/searchlight/files/alerts.yaml"))
                    + Files.readString(Needs.project().resolve("helm/searchlight/files/dashboard.json"));
            assertThat(Pattern.compile("flink_\\w+").matcher(charted).results().map(name -> name.group() + "{"))
                    .isNotEmpty()
                    .allSatisfy(
                            name -> assertThat(metrics.contains(name)).as(name).isTrue());
            Web web = new Web(run.webUi());
            StringBuilder inWebUi = new StringBuilder();
            while (inWebUi.indexOf("searchlight.triggers") < 0) { // Flink fetches them only once it has been asked
                Thread.sleep(100);
                for (JsonNode vertex : web.get(web.job()).path("vertices")) {
                    inWebUi.append(web.text(
                            web.job() + "/vertices/" + vertex.path("id").asText() + "/metrics"));
                }
            }
            assertThat(web.text("/jobmanager/log")).contains("Searchlight");
            beamformer.end();
        }
        subscriber.await(row -> row.is(Notice.Kind.HEARTBEAT) && row.values().get("beams") > 0);
        subscriber.awaitEnd(scan);
    }

    @Test
    @Order(LAST)
    void afterSigtermItResumesAtAnotherParallelismAndReportsWhatRetentionTook() throws Exception {
        Telescope telescope = sky(scan)
                .beams(2)
                .burstInBeams(burst(12), 30, 0)
                .burstInBeams(burst(14), 0, 30)
                .build();
        try (Beamformer beamformer = new Beamformer(run.access(), telescope)) {
            beamformer.announce().blocks(0, 12, 0).blocks(0, 3, 1).flush(); // to the middle of the first sweep
        }
        subscriber.await(row -> row.is(Notice.Kind.PROGRESS) && row.text("scan").equals(scan));
        subscriber.close();
        assertThat(run.process().terminate().succeeds()).contains("Stopping").doesNotContain("no savepoint");

        try (StateFolder state = new StateFolder(folder.resolve("state"));
                LocalKafka broker = LiveJob.embeddedBroker(state, Listener.anyLoopback());
                Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
                Beamformer beamformer = new Beamformer(KafkaAccess.of(broker.address()), telescope)) {
            KafkaAccess access = KafkaAccess.of(broker.address());
            beamformer.blocks(3, 8, 1).flush();
            admin.deleteRecords(
                            Map.of(new TopicPartition(access.name(Topic.BEAMS), 1), RecordsToDelete.beforeOffset(-1)))
                    .all()
                    .get();
            beamformer.blocks(12, BLOCKS, 0).blocks(8, BLOCKS, 1).end().flush();
            Settings settings = Settings.DEFAULTS.with(DmPlan.DM_MAX, "600").with(ModelChoice.SETTING, "none");
            subscriber = new Subscriber(access);
            try (LiveJob job =
                    new LiveJob(state, access, settings, 3, Listener.anyLoopback(), Listener.anyLoopback())) {
                assertThat(job.hasResumed()).isTrue();
                subscriber.awaitEnd(scan);
            }
        }
        assertThat(triggerTimes(scan)).containsExactly(12L, 14L);
        assertThat(subscriber.notices(Notice.Kind.LOST, scan))
                .map(Row::values)
                .contains(Map.of("records", 5.0))
                .anyMatch(history -> history.containsKey("length_s") && history.get("time_s") == 0);
    }

    private static String kafka() {
        return "--kafka " + run.kafka();
    }

    private static TelescopeBuilder sky(String scan) {
        return Telescope.builder(GmrtBand.BAND_4.band(256), BLOCKS * Beamformer.BLOCK * GmrtBand.SAMPLE_S, 1)
                .beams(3)
                .named(scan, "", "");
    }

    private static Burst burst(double timeS) {
        return Burst.of(timeS, 200, 6, 30);
    }

    /** To the nearest second. */
    private static List<Long> triggerTimes(String scan) {
        return subscriber.of(Sheet.TRIGGERS, scan).stream()
                .map(row -> Math.round(row.number("time_s")))
                .sorted()
                .toList();
    }

    private static List<Double> values(String metrics, String name) {
        return metrics.lines()
                .filter(line -> line.startsWith("flink_taskmanager_job_task_operator_searchlight_" + name + "{"))
                .map(line -> Double.valueOf(line.substring(line.lastIndexOf(' '))))
                .toList();
    }
}
