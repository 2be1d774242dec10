package searchlight.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.Instrument;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.Block;
import searchlight.stream.ThresholdChange;

class RecordTypeTest {
    /** One record of each type as a release wrote it. {@code -Dsearchlight.keep=true} writes those of today's versions. */
    private static final Path KEPT = Path.of("src/test/resources/kept");

    private static final Band BAND = new Band(3, 1500, 1, 1e-3, List.of(1500.0, 1499.0, 1490.0));
    private static final Announcement ANNOUNCED = new Announcement(
            new Scan("scan é", "B0329+54", "GMRT", 1_700_000_000_123_456_789L, BAND, 4, true, 7),
            new Beam(2, true, new SkyPosition(53.2, 54.5), 0.01, new Instrument(7, 14, 21.5, "phased"), 1.05, 60.0),
            "Größe.fil");
    private static final Block BLOCK = new Block("scan é", 1L << 40, 2, new byte[] {1, 2, 3, 4, 5, 6}, 0, 6);

    @ParameterizedTest
    @EnumSource
    void everyFieldIsDocumented(RecordType type) {
        assertThat(type.schema().getDoc()).isNotBlank();
        assertThat(type.schema().getFields())
                .allSatisfy(field -> assertThat(field.doc()).isNotBlank());
    }

    @ParameterizedTest
    @EnumSource
    void recordsKeptFromEveryVersionAreStillRead(RecordType type) throws IOException {
        int today = (Integer) type.schema().getObjectProp("version");
        if (Boolean.getBoolean("searchlight.keep")) {
            Files.createDirectories(KEPT);
            Files.writeString(kept(type, today), HexFormat.of().formatHex(type.encode(example(type))) + "\n");
        }
        String first = type.schema().getFields().get(0).name();
        for (int version = 1; version <= today; version++) {
            byte[] bytes = HexFormat.of()
                    .parseHex(Files.readString(kept(type, version)).strip());
            assertThat(RecordType.of(bytes)).isEqualTo(type);
            assertThat(type.decode(bytes)).containsEntry(first, example(type).get(first));
        }
    }

    @Test
    void anOlderRecordGetsTheDefaultsOfNewerFields() throws IOException {
        byte[] bytes = HexFormat.of()
                .parseHex(Files.readString(kept(RecordType.INJECTION_ORDER, 1)).strip());

        Map<String, Object> fields = RecordType.INJECTION_ORDER.decode(bytes);

        assertThat(fields)
                .containsEntry("kind", "")
                .containsOnlyKeys(example(RecordType.INJECTION_ORDER).keySet());
    }

    @Test
    void avrosOwnDecoderReadsWhatWeWrite() throws IOException {
        var decoder = new BinaryMessageDecoder<GenericRecord>(GenericData.get(), RecordType.BEAM_BLOCK.schema());
        GenericRecord record = decoder.decode(BeamRecords.block(2, BLOCK));
        assertThat(record.get("first_sample")).isEqualTo(1L << 40);
        assertThat(record.get("data")).isEqualTo(ByteBuffer.wrap(BLOCK.bytes()));
    }

    @Test
    void aBeamComesBackAsItWasSentAndItsSamplesAreNotCopied() {
        assertThat(read(2, BeamRecords.start(ANNOUNCED)).start()).isEqualTo(ANNOUNCED);
        assertThat(read(2, BeamRecords.end(ANNOUNCED)).end()).isEqualTo("scan é");

        byte[] bytes = BeamRecords.block(2, BLOCK);
        Block block = read(2, bytes).block();
        assertThat(block.bytes()).isSameAs(bytes);
        assertThat(Arrays.copyOfRange(bytes, block.dataAt(), block.dataAt() + block.dataBytes()))
                .isEqualTo(BLOCK.bytes());
    }

    @Test
    void anUnusableRecordSaysWhy() {
        byte[] order = ControlTopic.encode(new ThresholdChange(12.0, null, null, null));
        byte[] future = BeamRecords.end(ANNOUNCED);
        future[5]++;
        assertThat(read(2, null).fault()).contains("single-object");
        assertThat(read(2, future).fault()).contains("fingerprint");
        assertThat(read(2, order).fault()).contains("does not belong");
        assertThat(read(1, BeamRecords.end(ANNOUNCED)).fault()).contains("beam 2");
    }

    @Test
    void aLengthOfTwoGigabytesIsRefusedAsDamage() {
        byte[] bytes = Arrays.copyOf(BeamRecords.end(ANNOUNCED), 40);
        System.arraycopy(HexFormat.of().parseHex("d0ffffff0f"), 0, bytes, 10, 5);
        assertThat(read(2, bytes).fault()).contains("damaged");
    }

    /** An array's block that claims a negative size sends Avro's own skipping backwards. */
    @Test
    void aNegativeSizeDoesNotHangTheReader() {
        byte[] whole = BeamRecords.start(ANNOUNCED);
        for (int at = 10; at < whole.length - 1; at++) {
            byte[] bytes = whole.clone();
            bytes[at] = 1;
            bytes[at + 1] = 3;
            BeamMessage message = read(2, bytes);
            assertThat(message.fault() == null).isEqualTo(message.start() != null);
        }
    }

    @Property(tries = 2000, seed = "7")
    void damagedBytesNeverThrow(@ForAll long seed, @ForAll boolean start) {
        Random random = new Random(seed);
        byte[] whole = start ? BeamRecords.start(ANNOUNCED) : BeamRecords.block(2, BLOCK);
        byte[] bytes = Arrays.copyOf(whole, whole.length - random.nextInt(3));
        for (int i = 0; i < 3; i++) {
            bytes[10 + random.nextInt(bytes.length - 10)] = (byte) random.nextInt();
        }
        BeamMessage message = read(2, bytes);
        assertThat(message.fault() == null).isEqualTo(message.start() != null || message.block() != null);
    }

    private static BeamMessage read(int partition, byte[] value) {
        return BeamRecords.read(new ConsumerRecord<>("beams", partition, 0, null, value));
    }

    private static Path kept(RecordType type, int version) {
        return KEPT.resolve(type.schema().getName() + ".v" + version + ".hex");
    }

    private static Map<String, Object> example(RecordType type) {
        Map<String, Object> fields = new HashMap<>();
        type.schema().getFields().forEach(field -> fields.put(field.name(), example(field.schema())));
        return fields;
    }

    private static Object example(Schema schema) {
        return switch (schema.getType()) {
            case UNION -> example(schema.getTypes().get(1));
            case STRING -> "é";
            case INT -> 3;
            case LONG -> 1L << 40;
            case DOUBLE -> 0.25;
            case FLOAT -> 0.5f;
            case BOOLEAN -> true;
            case BYTES -> ByteBuffer.wrap(new byte[] {1, 2});
            case ARRAY -> List.of(example(schema.getElementType()));
            case MAP -> Map.of("key", example(schema.getValueType()));
            case RECORD -> {
                GenericRecord record = new GenericData.Record(schema);
                schema.getFields().forEach(field -> record.put(field.pos(), example(field.schema())));
                yield record;
            }
            default -> throw new AssertionError("no example of " + schema);
        };
    }
}
