package searchlight.cli;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import searchlight.job.ResultRecords;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.ResultReader;
import searchlight.kafka.Topic;
import searchlight.results.Notice;
import searchlight.results.Row;
import searchlight.results.Sheet;

/** All that a job has committed, from the start of its topics. A test's timeout bounds the waits. */
final class Subscriber implements AutoCloseable {
    private final ResultReader reader;
    private final List<Row> rows = new ArrayList<>();

    Subscriber(KafkaAccess access) {
        Topic[] topics =
                Arrays.stream(Sheet.values()).map(ResultRecords::topicOf).toArray(Topic[]::new);
        reader = new ResultReader(access, true, topics);
    }

    void readUntil(BooleanSupplier done) {
        while (!done.getAsBoolean()) {
            reader.poll(Duration.ofMillis(50))
                    .forEach(received -> ResultRecords.rowOf(received).ifPresent(rows::add));
        }
    }

    Row await(Predicate<Row> wanted) {
        readUntil(() -> rows.stream().anyMatch(wanted));
        return rows.stream().filter(wanted).findFirst().orElseThrow();
    }

    /** Waits until every candidate that a scan's beams counted has its verdict, and every trigger has come. */
    void awaitEnd(String scan) {
        await(row -> row.is(Notice.Kind.SCAN_ENDED) && row.text("scan").equals(scan));
        long candidates = -1;
        // The end is noticed before the last counts and verdicts, which take other ways, have reached the sink.
        while (candidates != counted(scan)) {
            readUntil(reader::isAtEnd);
            candidates = counted(scan);
            readUntil(() -> of(Sheet.CANDIDATES, scan).size() >= counted(scan));
            readUntil(() -> of(Sheet.TRIGGERS, scan).size() >= passed(scan));
        }
    }

    List<Row> of(Sheet sheet) {
        return rows.stream().filter(row -> row.sheet() == sheet).toList();
    }

    List<Row> notices(Notice.Kind kind) {
        return rows.stream().filter(row -> row.is(kind)).toList();
    }

    List<Row> of(Sheet sheet, String scan) {
        return rows.stream()
                .filter(row -> row.sheet() == sheet && scan.equals(row.cells().get("scan")))
                .toList();
    }

    List<Row> notices(Notice.Kind kind, String scan) {
        return of(Sheet.STATUS, scan).stream().filter(row -> row.is(kind)).toList();
    }

    /** Whole rows, as the CSV files have them. */
    List<String> lines(Sheet sheet, String scan) {
        return of(sheet, scan).stream().map(Row::csv).toList();
    }

    @Override
    public void close() {
        reader.close();
    }

    private long counted(String scan) {
        return notices(Notice.Kind.PROGRESS, scan).stream()
                .mapToLong(row -> Math.round(row.values().getOrDefault("candidates", 0.0)))
                .sum();
    }

    private long passed(String scan) {
        return of(Sheet.CANDIDATES, scan).stream()
                .filter(row -> row.text("verdict").equals("trigger"))
                .count();
    }
}
