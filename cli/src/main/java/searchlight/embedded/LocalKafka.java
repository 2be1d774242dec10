package searchlight.embedded;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Exit;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.apache.kafka.server.common.TransactionVersion;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A KRaft broker and its controller in this process. It takes up whatever its folder holds from an earlier run. */
public final class LocalKafka implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LocalKafka.class);
    private static final int NODE = 1;

    /** The job may stay down this long in the middle of a commit and lose nothing. */
    private static final Duration TRANSACTION_LIMIT = Duration.ofDays(20);

    private final KafkaRaftServer server;
    private final Listener listener;

    /** @param overrides broker settings that replace ours; the clients' listener is named CLIENTS */
    public LocalKafka(Path folder, Listener listener, Map<String, String> overrides) throws Exception {
        this.listener = listener;
        if (!Files.exists(folder.resolve("meta.properties"))) {
            format(folder.toString());
        }
        Map<String, String> settings = settings(folder, listener);
        settings.putAll(overrides);
        // A broker that cannot write halts its whole process, and says why only in its own log.
        Exit.setHaltProcedure((code, message) -> {
            LOG.error(
                    "the embedded broker cannot write to {}, and ends this process. Is the disk full, or the limit on"
                            + " open files (ulimit -n) reached?",
                    folder);
            Runtime.getRuntime().halt(code);
        });
        server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
        server.startup();
    }

    public String address() {
        return listener.toString();
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static void format(String folder) throws Exception {
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                .setNodeId(NODE)
                .setClusterId(Uuid.randomUuid().toString())
                .setDirectories(List.of(folder))
                .setMetadataLogDirectory(folder)
                .setControllerListenerName("CONTROLLER")
                .setReleaseVersion(MetadataVersion.latestProduction())
                // With version 2, each restore logs that a transaction which was committed is "already fenced".
                .setFeatureLevel(TransactionVersion.FEATURE_NAME, (short) 1)
                .run();
    }

    private static Map<String, String> settings(Path folder, Listener clients) {
        Listener controller = Listener.anyLoopback();
        Map<String, String> settings = new HashMap<>();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", Integer.toString(NODE));
        settings.put("log.dirs", folder.toString());
        settings.put("listeners", "CLIENTS://" + clients + ",CONTROLLER://" + controller);
        settings.put("advertised.listeners", "CLIENTS://" + clients.forOthers());
        settings.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("inter.broker.listener.name", "CLIENTS");
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put("controller.quorum.voters", NODE + "@" + controller);
        settings.put("auto.create.topics.enable", "false");
        settings.put("group.initial.rebalance.delay.ms", "0");
        for (String internal : List.of("offsets.topic", "transaction.state.log", "share.coordinator.state.topic")) {
            settings.put(internal + ".replication.factor", "1");
            settings.put(internal + ".num.partitions", "1");
        }
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("share.coordinator.state.topic.min.isr", "1");
        settings.put("transaction.max.timeout.ms", Long.toString(TRANSACTION_LIMIT.toMillis()));
        settings.put("socket.send.buffer.bytes", "-1");
        settings.put("socket.receive.buffer.bytes", "-1");
        settings.put("queued.max.request.bytes", Integer.toString(128 << 20));
        settings.put("log.retention.check.interval.ms", "10000");
        settings.put("log.index.size.max.bytes", Integer.toString(1 << 20));
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(4 << 20));
        settings.put("num.recovery.threads.per.data.dir", "4");
        // After a crash the controller waits out the old session before it lets the broker in again.
        settings.put("broker.heartbeat.interval.ms", "500");
        settings.put("broker.session.timeout.ms", "6000");
        settings.put("controlled.shutdown.enable", "false");
        settings.put("metric.reporters", "");
        return settings;
    }
}
