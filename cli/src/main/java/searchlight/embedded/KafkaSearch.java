package searchlight.embedded;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.BeamSource;
import searchlight.domain.Scan;
import searchlight.job.KafkaEnds;
import searchlight.job.ResultRecords;
import searchlight.kafka.BeamPublisher;
import searchlight.kafka.BeamPublisher.Pace;
import searchlight.kafka.Broker;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.ResultReader;
import searchlight.kafka.Topic;
import searchlight.operators.MemoryBudget;
import searchlight.operators.Patience;
import searchlight.results.Notice;
import searchlight.results.Row;
import searchlight.results.RunTotals;
import searchlight.settings.Settings;

/** Sends beams of known length the live way: onto a topic, through the job, and back from what it commits. */
public final class KafkaSearch {
    private static final Duration POLL = Duration.ofMillis(100);
    private static final String WAIT_FOR_EVER_S = "86400";

    /** How far each beam is published ahead of the search. With the retention, this bounds the broker's disk. */
    private static final int AHEAD_MS = 60_000;

    private static final String RETENTION_S = "3600";

    private final List<BeamSource> beams;
    private final List<Scan> scans;
    private final Settings settings;
    private final int mostBeams;
    private final int parallelism;
    private final @Nullable KafkaAccess outside;

    /**
     * Refuses a search that does not fit in memory, or whose broker does not answer.
     *
     * @param beams grouped by scan
     * @param outside the broker to use, or null for one in this process
     */
    public KafkaSearch(List<BeamSource> beams, Settings settings, int threads, @Nullable KafkaAccess outside) {
        this.beams = beams;
        this.scans = beams.stream().map(BeamSource::scan).distinct().toList();
        this.mostBeams = scans.stream().mapToInt(Scan::beams).max().orElse(1);
        this.settings = settings.with(Patience.BEAM_WAIT_S, WAIT_FOR_EVER_S)
                .with(Patience.SCAN_TIMEOUT_S, WAIT_FOR_EVER_S)
                .with(Patience.CLASSIFIER_WAIT_S, WAIT_FOR_EVER_S)
                .with(KafkaEnds.BEAMS, Integer.toString(mostBeams))
                .with(KafkaEnds.RETENTION_S, RETENTION_S)
                // The CSVs are made from the records, and have every column.
                .with(ResultRecords.FIRST_SCHEMAS, "off");
        this.parallelism = Math.min(threads, Integer.highestOneBit(2 * mostBeams - 1));
        this.outside = outside;
        for (Scan scan : scans) {
            int fitting = MemoryBudget.beamsThatFit(scan, settings);
            if (fitting < scan.beams()) {
                throw new BadInputException("through Kafka all " + scan.beams() + " beams are searched at once, and "
                        + fitting + " fit in memory. Leave out --kafka, lower --dm-max, or raise -Xmx in JAVA_OPTS");
            }
        }
        if (outside != null) {
            Broker.reach(outside).close();
        }
    }

    /**
     * Returns when all is searched and committed, or throws what made a stage fail.
     *
     * @param webUi where to serve Flink's web UI, if anyone is to look at it
     * @param onStart is called when the first block is about to go
     * @param stop ends the search early, with a {@link CancellationException} once the triggers so far have their files
     */
    public void run(
            Pace pace, @Nullable Listener webUi, Runnable onStart, Consumer<Row> rows, CompletableFuture<?> stop)
            throws Exception {
        try (Scratch scratch = Scratch.create();
                LocalKafka embedded = outside != null
                        ? null
                        : new LocalKafka(scratch.folder().resolve("kafka"), Listener.anyLoopback(), Map.of())) {
            KafkaAccess access = embedded != null ? KafkaAccess.of(embedded.address()) : privateTopics();
            KafkaEnds ends = KafkaEnds.prepare(access, settings);
            Configuration own = LiveJob.configuration(settings, scratch.folder().resolve("checkpoints"), webUi)
                    .set(RestartStrategyOptions.RESTART_STRATEGY, "none");
            try (LocalFlink flink = new LocalFlink(ends, settings, parallelism, scratch.folder(), own);
                    ResultReader results =
                            new ResultReader(access, true, Topic.TRIGGERS, Topic.CANDIDATES, Topic.STATUS)) {
                while (!flink.isRunning()) {
                    Thread.sleep(POLL.toMillis());
                }
                onStart.run();
                boolean whole = publishAndFollow(access, pace, flink, results, rows, stop);
                flink.stopWithSavepoint(scratch.folder().resolve("savepoint"), true)
                        .get();
                try (Broker broker = new Broker(access)) {
                    while (!results.hasReadAll(broker)) {
                        poll(results).forEach(rows);
                    }
                }
                if (!whole) {
                    throw new CancellationException();
                }
            } finally {
                if (embedded == null) {
                    try (Broker broker = new Broker(access)) {
                        broker.deleteTopics();
                    }
                }
            }
        }
    }

    /** So that a live job on the same broker is not disturbed. */
    private KafkaAccess privateTopics() {
        KafkaAccess shared = Objects.requireNonNull(outside);
        String prefix = shared.prefix() + "search-" + UUID.randomUUID() + ".";
        return new KafkaAccess(shared.servers(), prefix, shared.properties());
    }

    /** Says whether all was searched before it was told to stop. */
    private boolean publishAndFollow(
            KafkaAccess access,
            Pace pace,
            LocalFlink flink,
            ResultReader results,
            Consumer<Row> rows,
            CompletableFuture<?> stop)
            throws Exception {
        Semaphore aheadMs = new Semaphore((int) Math.min(Integer.MAX_VALUE, (long) AHEAD_MS * mostBeams));
        FutureTask<Boolean> publishing = new FutureTask<>(() -> {
            try (BeamPublisher publisher = new BeamPublisher(access, pace)) {
                publisher.publish(beams, skyS -> aheadMs.acquire((int) (skyS * 1e3)));
                return true;
            }
        });
        new Thread(publishing, "publisher").start();
        try {
            for (int ended = 0; ended < scans.size(); ) {
                flink.check();
                if (stop.isDone()) {
                    return false;
                } else if (publishing.isDone()) {
                    var unused = publishing.get();
                }
                for (Row row : poll(results)) {
                    rows.accept(row);
                    if (row.is(Notice.Kind.PROGRESS)) {
                        aheadMs.release((int) Math.ceil(1e3 * row.values().getOrDefault(RunTotals.SKY_S, 0.0)));
                    } else if (row.is(Notice.Kind.SCAN_ENDED)) {
                        ended++;
                    } else if (row.is(Notice.Kind.REFUSED)
                            || row.is(Notice.Kind.LOST)
                            || row.is(Notice.Kind.BAD_RECORD)) {
                        throw new IOException("not all was searched: " + row.text("message"));
                    }
                }
            }
            return true;
        } finally {
            publishing.cancel(true);
        }
    }

    private static List<Row> poll(ResultReader results) {
        return results.poll(POLL).stream()
                .flatMap(received -> ResultRecords.rowOf(received).stream())
                .toList();
    }
}
