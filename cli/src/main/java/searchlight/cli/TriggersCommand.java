package searchlight.cli;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.domain.BadInputException;
import searchlight.job.ResultRecords;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.ResultReader;
import searchlight.kafka.Topic;
import searchlight.results.Sheet;

@Command(name = "triggers", header = "Prints committed triggers as JSON lines, keyed as the CSV columns.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class TriggersCommand implements Callable<Integer> {
    private static final Duration POLL = Duration.ofMillis(200);

    /** How often a silence is checked for being an outage. */
    private static final double CHECK_S = 10;

    @Spec
    CommandSpec spec;

    @Option(names = "--kafka", required = true, paramLabel = "HOST:PORT", description = "The broker.")
    String servers;

    @Option(names = "--from-start", description = "Begin with the oldest that the topic holds, not with the next.")
    boolean fromStart;

    @Option(names = "--idle-exit", paramLabel = "S", description = "Exit when none has come for this many seconds.")
    @Nullable
    Double idleExitS;

    @Option(
            names = "--topic",
            paramLabel = "NAME",
            description = "Follow candidates, status, injections or dumps instead.")
    Sheet sheet = Sheet.TRIGGERS;

    @Mixin
    KafkaOptions kafka;

    private boolean answered = true;

    @Override
    public Integer call() {
        if (idleExitS != null && !(idleExitS >= 0)) {
            throw new BadInputException("--idle-exit: expected 0 seconds or more, not " + idleExitS);
        }
        Topic topic = ResultRecords.topicOf(sheet);
        KafkaAccess access = kafka.accessTo(topic, servers);
        PrintWriter out = spec.commandLine().getOut();
        try (ResultReader reader = new ResultReader(access, fromStart, topic)) {
            if (SkyProgress.AT_TERMINAL && idleExitS == null) {
                spec.commandLine().getErr().println("Following " + access.name(topic) + " until Ctrl-C.");
            }
            long lastNanos = System.nanoTime();
            long checkedNanos = lastNanos;
            // An error on standard output means that whoever read it has gone.
            while (!out.checkError() && !isFinished(reader, lastNanos)) {
                if (System.nanoTime() - checkedNanos >= CHECK_S * 1e9) {
                    warnOfChange(reader.isReachable());
                    checkedNanos = System.nanoTime();
                }
                List<ResultReader.Received> received = reader.poll(POLL);
                received.forEach(record -> ResultRecords.rowOf(record).ifPresent(row -> out.println(row.json())));
                if (!received.isEmpty()) {
                    lastNanos = System.nanoTime();
                }
            }
        }
        return 0;
    }

    private boolean isFinished(ResultReader reader, long lastNanos) {
        if (idleExitS == null || System.nanoTime() - lastNanos < idleExitS * 1e9) {
            return false;
        } else if (!reader.isReachable()) {
            throw new BadInputException(
                    "the Kafka broker at " + servers + " has stopped answering, so more may have come");
        }
        return reader.isAtEnd();
    }

    private void warnOfChange(boolean answers) {
        if (answers != answered) {
            String news = answers ? "answers again" : "does not answer; still waiting";
            spec.commandLine().getErr().println("warning: the Kafka broker at " + servers + " " + news);
        }
        answered = answers;
    }
}
