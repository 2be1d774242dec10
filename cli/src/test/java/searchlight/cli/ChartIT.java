package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.flink.configuration.CoreOptions;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import searchlight.embedded.Listener;
import searchlight.embedded.LocalKafka;
import searchlight.helm.Chart;
import searchlight.kafka.KafkaAccess;
import searchlight.results.Notice;
import searchlight.results.Sheet;
import searchlight.testing.Needs;

/** A first install of the chart, in the order that a cluster may well take: the job, then the broker, then the topics. */
@Timeout(value = 6, unit = TimeUnit.MINUTES)
class ChartIT {
    /** From when the job says that it waits. */
    private static final int BROKER_DELAY_S = Integer.getInteger("searchlight.brokerDelayS", 0);

    @TempDir
    Path folder;

    @Test
    void theJobJarOnFlinksDistributionWaitsForKafkaAndFindsTheAskapBurst() throws Exception {
        Path burst = Needs.realData("bursts/askap-beam28.fil");
        Listener brokerAt = new Listener(Listener.LOOPBACK, Child.freePort());
        Chart chart = Chart.of("""
                beams: {count: 2}
                settings: {dm-max: 1000, zap: mask.txt}
                settingsFiles: {mask.txt: 1200-1203 MHz}
                taskManager: {slots: 2, memory: 3g}
                kafka: {servers: '%s', topics: {strimziCluster: site, replicas: 1}}
                """.formatted(brokerAt));

        try (ChartedFlink flink = new ChartedFlink(folder, chart)) {
            flink.jobManager().await("WARN .*Waiting for Kafka: no Kafka broker answered");
            TimeUnit.SECONDS.sleep(BROKER_DELAY_S);
            try (LocalKafka broker = new LocalKafka(folder.resolve("kafka"), brokerAt, Map.of())) {
                flink.jobManager().await("Waiting for Kafka: the topic searchlight\\.\\w+ does not exist yet");
                createTopics(chart, broker);
                System.out.println(flink.jobManager().await("Kafka is ready.*").group());
                flink.jobManager().await("Completed checkpoint");

                Invocation.of("replay", burst, "--kafka", broker.address()).succeeds();
                try (Subscriber subscriber = new Subscriber(KafkaAccess.of(broker.address()))) {
                    subscriber.awaitEnd(subscriber
                            .await(row -> row.is(Notice.Kind.SCAN_ENDED))
                            .text("scan"));
                    assertThat(subscriber.of(Sheet.TRIGGERS)).singleElement().satisfies(trigger -> {
                        System.out.println(trigger.csv());
                        assertThat(trigger.number("time_s")).isCloseTo(2.029, within(0.01));
                        assertThat(trigger.number("dm")).isCloseTo(475, within(3.0));
                        assertThat(trigger.number("probability")).isGreaterThan(0.5);
                    });
                }
                assertThat(flink.taskManager().output().lines().map(line -> line.replaceFirst(".* - +", "")))
                        .as("the flags that the TaskManager's JVM reports")
                        .contains(chart.flinkOptions()
                                .get(CoreOptions.FLINK_JVM_OPTIONS)
                                .split(" ", -1));
                assertThat(Path.of(flink.here("/var/searchlight/checkpoints"))).isNotEmptyDirectory();
                assertThat(flink.jobManager().output()).doesNotContain("to FAILED", "to RESTARTING");
            }
        }
    }

    /** As Strimzi would. */
    private static void createTopics(Chart chart, LocalKafka broker) throws Exception {
        List<NewTopic> topics = chart.all("KafkaTopic").stream()
                .map(topic -> topic(topic.path("spec")))
                .toList();
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
            admin.createTopics(topics).all().get();
        }
    }

    private static NewTopic topic(JsonNode spec) {
        return new NewTopic(
                        spec.path("topicName").asText(),
                        spec.path("partitions").asInt(),
                        spec.path("replicas").shortValue())
                .configs(spec.path("config")
                        .propertyStream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, option -> option.getValue().asText())));
    }
}
