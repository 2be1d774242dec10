package searchlight.helm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.apache.flink.runtime.jobmanager.HighAvailabilityMode;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.cli.Searchlight;
import searchlight.job.JobSettings;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.Topic;
import searchlight.settings.SettingsFile;
import searchlight.testing.Needs;

class ChartTest {
    @Test
    void theChartPassesStrictLinting() {
        var result = Chart.HELM.lint().strict().call();
        assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
    }

    @Test
    void aSmallSiteGetsOneBrokerAndAVolumeForCheckpoints() throws IOException {
        Chart chart = Chart.ofExample("values-small.yaml");
        assertThat(chart.all("KafkaNodePool"))
                .singleElement()
                .extracting(pool -> pool.at("/spec/roles").toString())
                .isEqualTo("[\"broker\",\"controller\"]");
        assertThat(chart.all("KafkaTopic"))
                .allMatch(topic -> topic.at("/spec/replicas").asInt() == 1);
        assertThat(chart.jobArguments()).containsSequence("--kafka", "night-searchlight-kafka-bootstrap.sky.svc:9092");
        assertThat(chart.deployment().at("/podTemplate/spec/volumes").findValuesAsText("claimName"))
                .containsExactly(chart.one("PersistentVolumeClaim", "checkpoints")
                        .at("/metadata/name")
                        .asText());
    }

    @Test
    void topicsAndDisksAreSizedFromBeamsAndRetention() throws IOException {
        Chart chart = Chart.ofExample("values-640-beams.yaml");
        JsonNode beams = chart.one("KafkaTopic", "beams").path("spec");
        assertThat(beams.path("partitions").asInt()).isEqualTo(640);
        assertThat(beams.at("/config/retention.ms").asText()).isEqualTo("600000");
        // 3.125 MB/s x 720 s x 1.25; then 80 partitions of 2.62 + 1 GiB, and 20 GiB.
        assertThat(beams.at("/config/retention.bytes").asText()).isEqualTo("2812500000");
        assertThat(chart.one("KafkaNodePool", "broker").at("/spec/storage/size").asText())
                .isEqualTo("310Gi");
        assertThat(beams.at("/config/max.message.bytes").asInt()).isEqualTo(Topic.MAX_RECORD_BYTES);
        assertThat(chart.one("KafkaTopic", "triggers")
                        .at("/spec/config/retention.ms")
                        .asText())
                .isEqualTo("-1");
        assertThat(chart.one("KafkaTopic", "triggers")
                        .at("/spec/config/min.insync.replicas")
                        .asText())
                .isEqualTo("2");
        assertThat(chart.all("PersistentVolumeClaim")).isEmpty();
    }

    @Test
    void theTopicsAreThoseOfTheJobAndNoneGoesBySkyTime() throws IOException {
        List<JsonNode> topics = Chart.of(Chart.everyOption()).all("KafkaTopic");
        KafkaAccess access = KafkaAccess.of("kafka.example:9093", "Night_1.", null);
        assertThat(topics)
                .extracting(topic -> topic.at("/spec/topicName").asText())
                .containsExactlyInAnyOrderElementsOf(
                        Arrays.stream(Topic.values()).map(access::name).toList());
        assertThat(topics)
                .extracting(
                        topic -> topic.at("/spec/config/message.timestamp.type").asText())
                .containsOnly("LogAppendTime");
    }

    @ParameterizedTest
    @ValueSource(strings = {"values-small.yaml", "values-640-beams.yaml"})
    void flinkAcceptsTheOptionsAndLeavesMostMemoryToTheSearch(String example) throws IOException {
        Chart chart = Chart.ofExample(example);
        Configuration options = chart.flinkOptions();
        MemorySize memory = MemorySize.parse(
                chart.deployment().at("/taskManager/resource/memory").asText());
        assertThat(TaskExecutorProcessUtils.processSpecFromConfig(options).getTaskHeapSize())
                .isGreaterThan(memory.multiply(0.7));
        assertThat(options.get(CheckpointingOptions.CHECKPOINTING_INTERVAL)).isEqualTo(Duration.ofSeconds(1));
        assertThat(options.get(CheckpointingOptions.CHECKPOINTS_DIRECTORY)).endsWith("/checkpoints");
        assertThat(options.get(CheckpointingOptions.SAVEPOINT_DIRECTORY)).endsWith("/savepoints");
        assertThat(HighAvailabilityMode.fromConfig(options)).isEqualTo(HighAvailabilityMode.KUBERNETES);
        assertThat(options.get(WebOptions.SUBMIT_ENABLE)).isFalse();
    }

    @Test
    void theOperatorIsAskedToRestartAFailedJob() throws IOException {
        assertThat(Chart.ofExample("values-small.yaml").flinkOptions().toMap())
                .containsEntry("kubernetes.operator.job.restart.failed", "true");
    }

    @Test
    void theChartAndTheManualGiveAClusterTheLaunchersFlags() throws IOException {
        String flags = Files.readAllLines(Needs.project().resolve("cli/src/main/jvm.args")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .collect(Collectors.joining(" "));
        assertThat(flags.split(" ", -1)).allMatch(flag -> flag.matches("-[\\w:+=,.*/-]+"), "safe in Flink's scripts");
        String charted = Chart.ofExample("values-small.yaml").flinkOptions().get(CoreOptions.FLINK_JVM_OPTIONS);
        assertThat(charted).contains("dontinline").endsWith(" " + flags);
        assertThat(Needs.project().resolve("docs/operations.md"))
                .content()
                .contains("env.java.default-opts.all: " + charted.replace(flags, "@/opt/searchlight/lib/jvm.args"));
    }

    @ParameterizedTest
    @CsvSource({"bundled, '', 0", "off, '', 0", "/models/a.onnx, '', 1536", "a.onnx, 2g, 2048", "a.onnx, 700m, 700"})
    void aModelGetsMemoryInEachSlotAndInTheJobManagerAndTheBeamsLoseNone(String model, String given, int mebibytes)
            throws IOException {
        String values = "kafka: {cluster: {create: true}}\ntaskManager: {slots: 3}\n";
        Configuration without = Chart.of(values).flinkOptions();
        Configuration with = Chart.of(
                        values + "settings: {classifier: %s}\njob: {modelMemory: '%s'}".formatted(model, given))
                .flinkOptions();
        MemorySize copy = MemorySize.ofMebiBytes(mebibytes);

        var before = TaskExecutorProcessUtils.processSpecFromConfig(without);
        var after = TaskExecutorProcessUtils.processSpecFromConfig(with);
        assertThat(after.getTaskHeapSize()).isEqualTo(before.getTaskHeapSize());
        assertThat(after.getTaskOffHeapSize())
                .isEqualTo(before.getTaskOffHeapSize().add(copy.multiply(3)));
        for (var size : List.of(JobManagerOptions.TOTAL_PROCESS_MEMORY, JobManagerOptions.OFF_HEAP_MEMORY)) {
            assertThat(with.get(size)).isEqualTo(without.get(size).add(copy));
        }
    }

    @Test
    void promtoolAcceptsTheAlertRulesAndEachFiresOnlyOnItsFault(@TempDir Path folder) throws Exception {
        Path promtool = Needs.program("promtool");
        JsonNode rules =
                Chart.of(Chart.everyOption()).one("PrometheusRule", "night").path("spec");
        Files.writeString(folder.resolve("rules.yaml"), rules.toString());
        Path cases = Files.copy(Chart.RESOURCES.resolve("alert-cases.yaml"), folder.resolve("cases.yaml"));
        assertThat(cases).content().contains(rules.findValuesAsText("alert"));
        for (String[] words : new String[][] {{"check", "rules.yaml"}, {"test", "cases.yaml"}}) {
            Process process = new ProcessBuilder(promtool.toString(), words[0], "rules", words[1])
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(output).isZero();
        }
    }

    @Test
    void gpusSecretsAndAUsersOwnOptionsReachThePods() throws IOException {
        Chart chart = Chart.of(Chart.everyOption());
        assertThat(chart.flinkOptions().toMap())
                .containsEntry("external-resource.gpu.amount", "2")
                .containsEntry("execution.checkpointing.timeout", "12000000")
                .containsEntry("web.submit.enable", "true");
        assertThat(chart.jobArguments()).containsSequence("--kafka-config", "/etc/searchlight-kafka/client.properties");
        JsonNode pod = chart.deployment().at("/podTemplate/spec");
        assertThat(pod.at("/containers/0/volumeMounts").findValuesAsText("name"))
                .containsExactly("settings", "kafka-client", "checkpoints", "models")
                .isSubsetOf(pod.path("volumes").findValuesAsText("name"));
        assertThat(chart.all("Kafka")).isEmpty();
    }

    @Test
    void settingsArriveAsTheJobReadsThemAndAChangeUpgradesIt(@TempDir Path folder) throws IOException {
        Chart chart = Chart.of(Chart.everyOption());
        JsonNode files = chart.one("ConfigMap", "settings").path("data");
        Path file = Files.writeString(
                folder.resolve("settings.yaml"), files.path("settings.yaml").asText());
        assertThat(SettingsFile.read(file, JobSettings.ALL).given()).containsEntry("snr-min", "90.5");
        assertThat(files.path("mask.txt").asText()).isEqualTo("a: \"1\"\n{{ b }}\n");
        assertThat(Chart.of(Chart.everyOption().replace("90.5", "91")).deployment())
                .isNotEqualTo(chart.deployment());
    }

    @Test
    void theImageHoldsTheJarThatTheChartRunsOnTheFlinkThatWeBuildFor() throws Exception {
        JsonNode job = Chart.ofExample("values-small.yaml").deployment().path("job");
        Path jar = Path.of(job.path("jarURI").asText().replace("local://", ""));
        assertThat(Chart.FOLDER.resolve("Dockerfile"))
                .content()
                .contains("FROM flink:" + EnvironmentInformation.getVersion() + "-")
                .contains("/" + jar.getFileName() + " " + jar.getParent() + "/");
    }

    @Test
    void readersAreOffByDefaultAndShareTheIpcOfNamedHostsOnly() throws IOException {
        assertThat(Chart.ofExample("values-small.yaml").all("DaemonSet")).isEmpty();
        JsonNode readers = Chart.of(Chart.everyOption()).one("DaemonSet", "reader");
        JsonNode pod = readers.at("/spec/template/spec");
        assertThat(pod.path("hostIPC").asBoolean()).isTrue();
        assertThat(pod.at("/nodeSelector/role").asText()).isEqualTo("beamformer");
        assertThat(readers.at("/spec/template/metadata/labels").properties())
                .containsAll(readers.at("/spec/selector/matchLabels").properties());
        assertThat(pod.at("/volumes/0/secret/secretName").asText()).isEqualTo("kafka-login");
        assertThat(Chart.FOLDER.resolve("Dockerfile"))
                .content()
                .contains("COPY bin "
                        + Path.of(pod.at("/containers/0/command/0").asText()).getParent());
        String[] args = pod.at("/containers/0/args")
                .valueStream()
                .map(JsonNode::textValue)
                .toArray(String[]::new);
        var replay = Searchlight.everyCommand().parseArgs(args).subcommand();
        assertThat(replay.matchedOptionValue("--kafka", "")).isEqualTo("kafka.example:9093");
        assertThat(replay.matchedOptionValue("--scans", 0)).isEqualTo(12_000_000);
        assertThatThrownBy(() -> Chart.of(Chart.everyOption().replace("{role: beamformer}", "{}")))
                .hasMessageContaining("set readers.nodeSelector");
    }

    @Test
    void prometheusScrapesThePodsAndItsRulesNameThisRelease() throws IOException {
        Chart chart = Chart.of(Chart.everyOption());
        JsonNode monitor = chart.one("PodMonitor", "night");
        JsonNode pod = chart.deployment().path("podTemplate");
        assertThat(pod.at("/metadata/labels").properties())
                .containsAll(monitor.at("/spec/selector/matchLabels").properties());
        assertThat(monitor.at("/spec/podMetricsEndpoints/0/port")).isEqualTo(pod.at("/spec/containers/0/ports/0/name"));
        assertThat(monitor.at("/metadata/labels/release").asText()).isEqualTo("site");
        assertThat(chart.one("PrometheusRule", "night").findValuesAsText("expr"))
                .isNotEmpty()
                .allMatch(rule -> rule.contains("job=\"sky/night-searchlight\""))
                .anyMatch(rule -> rule.endsWith("> 60"));
        String dashboard =
                chart.one("ConfigMap", "dashboard").at("/data/searchlight.json").asText();
        assertThat(new ObjectMapper().readTree(dashboard).findValuesAsText("expr"))
                .isNotEmpty()
                .allMatch(query -> query.contains("job=\"$job\""));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{}|kafka.servers",
                "kafka: {servers: 'a:1', cluster: {create: true}}|keep one",
                "kafka: {servers: 'a:1'}|strimziCluster",
                "{kafka: {cluster: {create: true}}, beams: {replicas: 4}}|beams.replicas",
                "{kafka: {cluster: {create: true}}, taskManager: {replicas: 300}}|1024",
                "beams: {retentionSeconds: 60}|retentionSeconds",
                "beams: {cuont: 60}|cuont",
                "taskManager: {memory: 8 GB}|memory",
                "job: {modelMemory: 1Gi}|modelMemory"
            })
    void valuesThatCannotWorkAreRefusedByName(String values, String named) {
        assertThatThrownBy(() -> Chart.of(values)).hasMessageContaining(named);
    }
}
