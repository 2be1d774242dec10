package searchlight.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.kafka.clients.producer.ProducerRecord;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.RecordType;
import searchlight.kafka.ResultReader;
import searchlight.kafka.Topic;
import searchlight.results.Alert;
import searchlight.results.Result;
import searchlight.results.Row;
import searchlight.results.Sheet;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/** Results as records on the topics, and back. */
public final class ResultRecords implements KafkaRecordSerializationSchema<Result>, KafkaDatasetFacetProvider {
    private static final long serialVersionUID = 1;

    public static final Setting<Boolean> FIRST_SCHEMAS = Setting.toggle(
            "first-schemas",
            false,
            "Have the live job write its results in the schemas of release 0.1.0, for subscribers that know no others.");

    private final KafkaAccess access;
    private final boolean firstSchemas;

    ResultRecords(KafkaAccess access, Settings settings) {
        this.access = access;
        firstSchemas = settings.get(FIRST_SCHEMAS);
    }

    public static Topic topicOf(Sheet sheet) {
        return Topic.valueOf(sheet.name());
    }

    /** Empty for a record that is no result. */
    public static Optional<Row> rowOf(ResultReader.Received received) {
        return Arrays.stream(Sheet.values())
                .filter(sheet -> typeOf(sheet) == received.type())
                .map(sheet -> new Row(sheet, received.fields()))
                .findFirst();
    }

    static RecordType typeOf(Sheet sheet) {
        return switch (sheet) {
            case TRIGGERS -> RecordType.TRIGGER;
            case CANDIDATES -> RecordType.CANDIDATE;
            case INJECTIONS -> RecordType.INJECTION_SCORE;
            case DUMPS -> RecordType.DUMP_REQUEST;
            case STATUS -> RecordType.STATUS;
        };
    }

    /** The record gets no timestamp of ours: retention would delete one that bore an old sky time. */
    @Override
    public ProducerRecord<byte[], byte[]> serialize(Result result, KafkaSinkContext context, Long timestamp) {
        Alert alert = result.alert();
        if (alert != null) {
            return new ProducerRecord<>(
                    access.name(Topic.ALERTS),
                    alert.id().getBytes(UTF_8),
                    alert.json().getBytes(UTF_8));
        }
        Row row = result.row();
        RecordType type = typeOf(row.sheet());
        return new ProducerRecord<>(
                access.name(topicOf(row.sheet())),
                firstSchemas ? type.encodeAsFirst(row.cells()) : type.encode(row.cells()));
    }

    /** Tells the sink where to look for transactions that a crash left open. */
    @Override
    public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
        var names = Stream.concat(Arrays.stream(Sheet.values()).map(ResultRecords::topicOf), Stream.of(Topic.ALERTS))
                .map(access::name)
                .toList();
        return Optional.of(new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(names)));
    }
}
