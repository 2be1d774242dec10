package searchlight.job;

import java.time.Duration;
import java.util.Properties;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.KafkaSourceOptions;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;
import org.apache.flink.util.function.SerializableFunction;
import org.apache.flink.util.function.SerializableSupplier;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import searchlight.domain.BadInputException;
import searchlight.kafka.BeamConsumer;
import searchlight.kafka.BeamRecords;
import searchlight.kafka.Broker;
import searchlight.kafka.ControlTopic;
import searchlight.kafka.KafkaAccess;
import searchlight.kafka.Topic;
import searchlight.operators.Archive;
import searchlight.operators.LaneKeys;
import searchlight.results.Result;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.stream.BeamMessage;
import searchlight.stream.LaneReader;
import searchlight.stream.Order;

/** Feeds the job from the topics, and commits its results to them with each checkpoint. */
public final class KafkaEnds implements JobEnds {
    /** Kafka creates at most 10,000 partitions at once, and the other topics need some. */
    public static final Setting<Integer> BEAMS =
            Setting.whole("beams", 16, 1, 9990, "Give the beams topic partitions for this many beams.");

    public static final Setting<Integer> RETENTION_S = Setting.whole(
            "retention-s", Broker.DEFAULT_RETENTION_S, 1, 31_536_000, "How long a new beams topic keeps its blocks.");

    /** For a cluster whose topics an operator creates, perhaps after the job has first started, and to other measures. */
    static final Setting<Boolean> CREATE_TOPICS =
            Setting.toggle("create-topics", true, "Create the topics that are missing; otherwise wait for them.");

    private static final Logger LOG = LoggerFactory.getLogger(KafkaEnds.class);

    /** How soon the job notices that the beams topic has grown. */
    private static final Duration DISCOVERY = Duration.ofSeconds(1);

    private final KafkaAccess access;
    private final int transactionLimitMs;
    private final ResultRecords records;

    private KafkaEnds(KafkaAccess access, int transactionLimitMs, ResultRecords records) {
        this.records = records;
        this.access = access;
        this.transactionLimitMs = transactionLimitMs;
    }

    /** Checks that the broker answers, and creates the topics that it lacks. */
    public static KafkaEnds prepare(KafkaAccess access, Settings settings) {
        try (Broker broker = Broker.reach(access)) {
            if (settings.get(CREATE_TOPICS)) {
                broker.createTopics(settings.get(BEAMS), settings.get(RETENTION_S));
            } else {
                for (Topic topic : Topic.values()) {
                    if (!broker.has(topic)) {
                        throw new BadInputException(
                                "the topic " + access.name(topic)
                                        + " does not exist yet. Create it, or leave out --create-topics off",
                                new UnknownTopicOrPartitionException());
                    }
                }
            }
            for (Topic topic : new Topic[] {Topic.BEAMS, Topic.CONTROL}) {
                if (!broker.stampsArrival(topic)) {
                    LOG.warn(
                            "give topic {} message.timestamp.type=LogAppendTime: retention, lag and the waits for late"
                                    + " beams go by times of arrival",
                            access.name(topic));
                }
            }
            return new KafkaEnds(access, broker.transactionLimitMs(), new ResultRecords(access, settings));
        }
    }

    /** Whole blocks, spectra and all, for a program's own stages. {@link Topology} has the search read them itself. */
    @Override
    public DataStream<BeamMessage> beams(StreamExecutionEnvironment env) {
        return stream(env, beamSource(), "Beams").uid("beams");
    }

    /** The number of each beam that the topic has a partition for. */
    DataStream<Integer> lanes(StreamExecutionEnvironment env) {
        return env.fromSource(new LaneSource(beamSource()), WatermarkStrategy.noWatermarks(), "Beams", Types.INT)
                .setParallelism(1)
                .uid("beams");
    }

    SerializableSupplier<LaneReader> readers() {
        KafkaAccess topics = access;
        return () -> new BeamConsumer(topics);
    }

    @Override
    public DataStream<Order> orders(StreamExecutionEnvironment env) {
        return stream(env, source(Topic.CONTROL, new Reader<>(ControlTopic::read, Order.class)), "Control")
                .setParallelism(1)
                .uid("control");
    }

    @Override
    public Archive archive() {
        return new TopicArchive(access);
    }

    @Override
    public Sink<Result> sink() {
        Properties properties = access.forWriting();
        // A transaction that times out between a checkpoint and its commit is lost, so take all the time there is.
        properties.putIfAbsent(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, Integer.toString(transactionLimitMs));
        return new CommittingSink(
                KafkaSink.<Result>builder()
                        .setKafkaProducerConfig(properties)
                        .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
                        .setTransactionalIdPrefix(access.prefix() + "results")
                        .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING)
                        .setRecordSerializer(records)
                        .build(),
                access);
    }

    @Override
    public LaneKeys laneKeys() {
        return new LaneKeys(1);
    }

    @Override
    public boolean isLive() {
        return true;
    }

    private KafkaSource<BeamMessage> beamSource() {
        return source(Topic.BEAMS, new Reader<>(BeamRecords::read, BeamMessage.class));
    }

    private <T> KafkaSource<T> source(Topic topic, Reader<T> reader) {
        Properties properties = access.forReading();
        properties.remove(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG); // the starting offsets below set it
        return KafkaSource.<T>builder()
                .setProperties(properties)
                .setProperty(KafkaSourceOptions.PARTITION_DISCOVERY_INTERVAL_MS.key(), "" + DISCOVERY.toMillis())
                .setProperty(KafkaSourceOptions.REGISTER_KAFKA_CONSUMER_METRICS.key(), "false")
                .setTopics(access.name(topic))
                .setStartingOffsets(OffsetsInitializer.earliest())
                .setDeserializer(reader)
                .build();
    }

    private static <T> SingleOutputStreamOperator<T> stream(
            StreamExecutionEnvironment env, KafkaSource<T> source, String name) {
        // Sky time starts afresh with each scan, so beams carry their own watermarks: see Progress.
        return env.fromSource(source, WatermarkStrategy.noWatermarks(), name);
    }

    private record Reader<T>(SerializableFunction<ConsumerRecord<byte[], byte[]>, T> read, Class<T> type)
            implements KafkaRecordDeserializationSchema<T> {
        @Override
        public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<T> out) {
            out.collect(read.apply(record));
        }

        @Override
        public TypeInformation<T> getProducedType() {
            return TypeInformation.of(type);
        }
    }
}
