package searchlight.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;
import searchlight.domain.BadInputException;
import searchlight.kafka.Broker;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.Topic;

/** A mixin for every command that has a {@code --kafka} of its own. */
final class KafkaOptions {
    /** In place of an address: a broker in this process. */
    static final String EMBEDDED = "embedded";

    private static final Logger LOG = LoggerFactory.getLogger(KafkaOptions.class);

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            order = HelpPage.KAFKA,
            description = "Kafka client properties, such as those for SASL or TLS.")
    @Nullable
    Path properties;

    @Option(
            names = "--topic-prefix",
            paramLabel = "TEXT",
            order = HelpPage.KAFKA,
            description = "What stands before each topic's name. Default: '${DEFAULT-VALUE}'.")
    String prefix = KafkaAccess.DEFAULT_PREFIX;

    KafkaAccess access(String servers) {
        return KafkaAccess.of(servers, prefix, properties);
    }

    /** For a command that is of no use unless a job has made its topics. */
    KafkaAccess accessTo(Topic topic, String servers) {
        KafkaAccess access = access(servers);
        if (!has(access, topic)) {
            throw new BadInputException("the broker at " + servers + " has no topic " + access.name(topic)
                    + ". Start the job first, or check --topic-prefix");
        }
        return access;
    }

    /** For a command that publishes beams, which a job may still come to read. */
    KafkaAccess accessToPublish(String servers) {
        KafkaAccess access = access(servers);
        if (!has(access, Topic.TRIGGERS)) {
            LOG.warn(
                    "{} had no topics that start with '{}', so no job is reading. Start one, or check --topic-prefix",
                    servers,
                    prefix);
        }
        return access;
    }

    private static boolean has(KafkaAccess access, Topic topic) {
        try (Broker broker = Broker.reach(access)) {
            return broker.has(topic);
        }
    }
}
