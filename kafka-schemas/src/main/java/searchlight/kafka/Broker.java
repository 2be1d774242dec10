package searchlight.kafka;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.NetworkException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import searchlight.domain.BadInputException;

/**
 * Asks a Kafka cluster about our topics, and creates those that it lacks. Every call answers or fails within seconds. A
 * refusal that may not last has one of Kafka's retriable exceptions as its cause.
 */
public final class Broker implements AutoCloseable {
    /** More than the 403 s that a dump may reach back. */
    public static final int DEFAULT_RETENTION_S = 600;

    static final int TIMEOUT_MS = 8000;
    private static final int KAFKA_DEFAULT_TRANSACTION_LIMIT_MS = 900_000;

    /**
     * A minute of a full-size beam. Retention frees whole segments, and each keeps a file open and two mapped: thousands of
     * small beams that rolled one every minute would use up both.
     */
    private static final int SEGMENT_BYTES = 192 << 20;

    /** How long new partitions may take to open. */
    private static final Duration OPENING = Duration.ofMinutes(1);

    private final KafkaAccess access;
    private final Admin admin;

    /** Does not wait for an answer; {@link #reach} does. */
    public Broker(KafkaAccess access) {
        this.access = access;
        Properties properties = access.forAdmin();
        properties.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
        properties.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
        try {
            this.admin = Admin.create(properties);
        } catch (KafkaException e) {
            throw unusable(e);
        }
    }

    /** A broker that has answered and accepted the login. */
    public static Broker reach(KafkaAccess access) {
        Broker broker = new Broker(access);
        try {
            var unused = broker.clusterId();
            return broker;
        } catch (KafkaException e) {
            broker.close();
            throw broker.explained(e);
        }
    }

    public String clusterId() {
        return await(admin.describeCluster().clusterId());
    }

    /**
     * Creates the topics that are missing, and gives {@code beams} a partition for each beam.
     *
     * @param retentionS how long a new {@code beams} topic keeps its blocks
     */
    public void createTopics(int beams, long retentionS) {
        try {
            Set<String> present = await(admin.listTopics().names());
            List<NewTopic> missing = Arrays.stream(Topic.values())
                    .filter(topic -> !present.contains(access.name(topic)))
                    .map(topic -> newTopic(topic, beams, retentionS))
                    .toList();
            for (KafkaFuture<Void> creation :
                    admin.createTopics(missing).values().values()) {
                awaitUnless(creation, TopicExistsException.class);
            }
            String name = access.name(Topic.BEAMS);
            boolean grows = present.contains(name) && partitions(name) < beams;
            if (grows) {
                var growth = admin.createPartitions(Map.of(name, NewPartitions.increaseTo(beams)));
                awaitUnless(growth.all(), InvalidPartitionsException.class);
            }
            if (!present.contains(name) || grows) {
                awaitServed(name, beams);
            }
        } catch (KafkaException e) {
            throw explained(e);
        }
    }

    public boolean has(Topic topic) {
        try {
            return await(admin.listTopics().names()).contains(access.name(topic));
        } catch (KafkaException e) {
            throw explained(e);
        }
    }

    public void deleteTopics() {
        List<String> names = Arrays.stream(Topic.values()).map(access::name).toList();
        awaitUnless(admin.deleteTopics(names).all(), UnknownTopicOrPartitionException.class);
    }

    /** Whether a topic is stamped with times of arrival, as far as we are allowed to see. */
    public boolean stampsArrival(Topic topic) {
        var resource = new ConfigResource(ConfigResource.Type.TOPIC, access.name(topic));
        return setting(resource, TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG)
                .map("LogAppendTime"::equals)
                .orElse(true);
    }

    /** The longest that a transaction may stay open, and so how long a job may stay down in the middle of a commit. */
    public int transactionLimitMs() {
        String node = await(admin.describeCluster().nodes()).iterator().next().idString();
        return setting(new ConfigResource(ConfigResource.Type.BROKER, node), "transaction.max.timeout.ms")
                .map(Integer::parseInt)
                .orElse(KAFKA_DEFAULT_TRANSACTION_LIMIT_MS);
    }

    /**
     * For some partitions of {@code beams}, the offset of the first record that arrived at or after a time, or of the next
     * to come if there is none. It is 0 for a partition that does not exist.
     *
     * @throws KafkaException if the broker does not answer
     */
    public Map<Integer, Long> offsetsAt(Collection<Integer> beams, long timeMs) {
        String name = access.name(Topic.BEAMS);
        int partitions = partitions(name);
        Map<TopicPartition, OffsetSpec> atEnd = new HashMap<>();
        Map<TopicPartition, OffsetSpec> atTime = new HashMap<>();
        Map<Integer, Long> offsets = new HashMap<>();
        for (int beam : beams) {
            offsets.put(beam, 0L);
            if (beam < partitions) {
                atEnd.put(new TopicPartition(name, beam), OffsetSpec.latest());
                atTime.put(new TopicPartition(name, beam), OffsetSpec.forTimestamp(timeMs));
            }
        }
        for (var request : List.of(atEnd, atTime)) {
            await(admin.listOffsets(request).all()).forEach((partition, found) -> {
                if (found.offset() >= 0) {
                    offsets.put(partition.partition(), found.offset());
                }
            });
        }
        return offsets;
    }

    /** Aborts whatever transactions are open under some transactional ids. */
    public void abortTransactions(Collection<String> ids) {
        await(admin.fenceProducers(ids).all());
    }

    /** The offset after each partition's last record, committed or not. */
    Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitions.forEach(partition -> request.put(partition, OffsetSpec.latest()));
        Map<TopicPartition, Long> ends = new HashMap<>();
        await(admin.listOffsets(request).all()).forEach((partition, found) -> ends.put(partition, found.offset()));
        return ends;
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private NewTopic newTopic(Topic topic, int beams, long retentionS) {
        Map<String, String> configs = new HashMap<>();
        // Retention goes by this stamp, so a producer's own, which may be an old sky time, must not count.
        configs.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
        configs.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(topic.retentionMs()));
        if (topic == Topic.BEAMS) {
            configs.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(Topic.MAX_RECORD_BYTES));
            configs.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(retentionS * 1000));
            configs.put(TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(SEGMENT_BYTES));
            configs.put(TopicConfig.SEGMENT_MS_CONFIG, Long.toString(retentionS * 1000));
            configs.put(TopicConfig.SEGMENT_INDEX_BYTES_CONFIG, Integer.toString(1 << 18));
            configs.put(TopicConfig.FILE_DELETE_DELAY_MS_CONFIG, "5000");
        }
        return new NewTopic(access.name(topic), Optional.of(topic == Topic.BEAMS ? beams : 1), Optional.empty())
                .configs(configs);
    }

    /** A broker takes seconds to open thousands of new partitions, and the beams in the last would begin late. */
    private void awaitServed(String topic, int partitions) {
        List<TopicPartition> all = IntStream.range(0, partitions)
                .mapToObj(number -> new TopicPartition(topic, number))
                .toList();
        long giveUpNanos = System.nanoTime() + OPENING.toNanos();
        while (true) {
            try {
                var unused = ends(all);
                return;
            } catch (RetriableException notYet) {
                if (System.nanoTime() - giveUpNanos > 0) {
                    throw notYet;
                }
                LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
            }
        }
    }

    private int partitions(String topic) {
        return await(admin.describeTopics(List.of(topic)).allTopicNames()).values().stream()
                .mapToInt(description -> description.partitions().size())
                .sum();
    }

    private Optional<String> setting(ConfigResource resource, String key) {
        try {
            return Optional.ofNullable(
                            await(admin.describeConfigs(List.of(resource)).all())
                                    .get(resource))
                    .map(config -> config.get(key))
                    .map(ConfigEntry::value);
        } catch (AuthorizationException | UnknownTopicOrPartitionException hidden) {
            return Optional.empty();
        }
    }

    private RuntimeException explained(KafkaException fault) {
        String broker = "the Kafka broker at " + access.servers();
        if (fault instanceof AuthenticationException) {
            return new BadInputException(broker + " refused the login (" + fault.getMessage()
                    + "). Check the user name, password and certificates in --kafka-config");
        } else if (fault instanceof AuthorizationException) {
            return new BadInputException(broker + " does not let this user create or use the topics " + access.prefix()
                    + "* (" + fault.getMessage() + "). Have them created, or change --topic-prefix");
        } else if (fault instanceof TimeoutException) {
            return new BadInputException(
                    "no Kafka broker answered at " + access.servers() + " within " + TIMEOUT_MS / 1000
                            + " s. Check --kafka; if the broker demands SASL or TLS, give --kafka-config",
                    fault);
        }
        return fault;
    }

    /** Does not keep the cause: a fault in a JAAS line quotes the line, and so perhaps the password. */
    private BadInputException unusable(KafkaException fault) {
        Throwable cause = fault;
        boolean inLogin = false;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        for (StackTraceElement frame : cause.getStackTrace()) {
            inLogin |= frame.getClassName().toLowerCase(Locale.ROOT).matches(".*(jaas|login).*");
        }
        String reason = String.valueOf(cause.getMessage());
        if (inLogin) {
            return new BadInputException(
                    "--kafka-config: sasl.jaas.config is missing or malformed. It reads like:"
                            + " org.apache.kafka.common.security.plain.PlainLoginModule required username=\"U\" password=\"P\";");
        } else if (reason.contains(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG)) {
            String message = "--kafka: cannot find " + access.servers() + ". Check the host and the port";
            return reason.startsWith("No resolvable")
                    ? new BadInputException(message, new NetworkException(reason))
                    : new BadInputException(message);
        }
        return new BadInputException("--kafka-config: " + cause.getClass().getSimpleName() + ": " + reason);
    }

    private static void awaitUnless(KafkaFuture<Void> call, Class<? extends KafkaException> harmless) {
        try {
            await(call);
        } catch (KafkaException e) {
            if (!harmless.isInstance(e)) {
                throw e;
            }
        }
    }

    private static <T> T await(KafkaFuture<T> call) {
        try {
            return call.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
        }
    }
}
