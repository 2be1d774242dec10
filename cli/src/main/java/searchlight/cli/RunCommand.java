package searchlight.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.domain.BadInputException;
import searchlight.embedded.Listener;
import searchlight.embedded.LiveJob;
import searchlight.embedded.LocalKafka;
import searchlight.embedded.StateFolder;
import searchlight.job.KafkaEnds;
import searchlight.job.KafkaWait;
import searchlight.kafka.Broker;
import searchlight.kafka.KafkaAccess;
import searchlight.results.TriggerFolders;
import searchlight.settings.Settings;

@Command(
        name = "run",
        header = "Runs the live job, by default with a broker of its own.",
        description =
                "It resumes from its state folder, and stops cleanly on Ctrl-C or SIGTERM. Port 0 is any free port.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RunCommand implements Callable<Integer> {
    static final int UI_PORT = 8081;

    private static final int KAFKA_PORT = 9092;
    private static final int METRICS_PORT = 9249;

    @Spec
    CommandSpec spec;

    @Option(names = "--state", required = true, paramLabel = "DIR", description = "The folder to resume from.")
    Path folder;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for each trigger's files. Default: the state's.")
    @Nullable
    Path out;

    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "Use this broker and start none.")
    @Nullable
    String servers;

    @Option(
            names = "--kafka-wait-s",
            paramLabel = "N|forever",
            description = "How long to go on trying that broker if it is not there yet. Default: ${DEFAULT-VALUE}.")
    String waitS = "0";

    @Option(names = "--kafka-port", paramLabel = "N", description = "The embedded broker's port. Default: 9092.")
    int kafkaPort = KAFKA_PORT;

    @Option(names = "--ui-port", paramLabel = "N", description = "The port of Flink's web UI. Default: 8081 if free.")
    @Nullable
    Integer uiPort;

    @Option(names = "--metrics-port", paramLabel = "N", description = "Prometheus's port. Default: 9249 if free.")
    @Nullable
    Integer metricsPort;

    @Option(
            names = "--bind",
            paramLabel = "HOST",
            description = "The address of this machine on which those three listen, with no login. Default: 127.0.0.1.")
    String host = Listener.LOOPBACK;

    @Option(
            names = "--beams",
            paramLabel = "N",
            description = "Give the beams topic partitions for this many beams. Default: ${DEFAULT-VALUE}.")
    String beams = KafkaEnds.BEAMS.defaultText();

    @Option(
            names = "--retention-s",
            paramLabel = "N",
            description = "How many seconds a new beams topic keeps its blocks. Default: ${DEFAULT-VALUE}.")
    String retentionS = KafkaEnds.RETENTION_S.defaultText();

    @Mixin
    KafkaOptions kafka;

    @Mixin
    Parallelism parallelism;

    @Mixin
    SettingsOptions options;

    @Override
    public Integer call() throws Exception {
        Settings settings = new TriggerFolders(out == null ? folder : out)
                .addTo(options.settings())
                .with(KafkaEnds.BEAMS, beams)
                .with(KafkaEnds.RETENTION_S, retentionS)
                .with(KafkaWait.LIMIT_S, waitS);
        int subtasks = parallelism.forKafka();
        boolean embed = servers == null || servers.equals(KafkaOptions.EMBEDDED);
        if (embed && kafka.properties != null) {
            throw new BadInputException("--kafka-config is for an outside broker; name it with --kafka HOST:PORT");
        }
        PrintWriter err = spec.commandLine().getErr();
        if (!embed && settings.get(KafkaWait.LIMIT_S) > 0) {
            KafkaAccess outside = kafka.access(String.valueOf(servers));
            KafkaWait.until(() -> Broker.reach(outside), settings, err::println).close();
        }
        CompletableFuture<Void> stop = StopSignal.await();
        try (StateFolder state = new StateFolder(folder)) {
            Logs.alsoTo(state.logs());
            Listener brokerAt = embed ? Listener.claim(host, kafkaPort, "--kafka-port") : null;
            Listener webUi = Listener.claimOr(host, uiPort, UI_PORT, "--ui-port");
            Listener metrics = Listener.claimOr(host, metricsPort, METRICS_PORT, "--metrics-port");
            KafkaAccess access = kafka.access(String.valueOf(brokerAt == null ? servers : brokerAt.forOthers()));
            err.println(embed ? "Starting Kafka and Flink..." : "Starting Flink...");
            try (LocalKafka unused = brokerAt == null ? null : LiveJob.embeddedBroker(state, brokerAt);
                    LiveJob job = new LiveJob(state, access, settings, subtasks, webUi, metrics)) {
                if (job.hasResumed()) {
                    err.println("Resumed from " + folder);
                }
                spec.commandLine()
                        .getOut()
                        .println("Ready: Kafka " + access.servers() + " | web UI http://" + webUi + " | metrics http://"
                                + metrics + "/metrics");
                job.runUntil(stop.thenRun(() -> err.println("Stopping...")));
            }
        }
        return 0;
    }
}
