package searchlight.kafka;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;

/**
 * The Avro records, in single-object encoding: two marker bytes, the schema's fingerprint, and the fields.
 *
 * <p>{@code NAME.avsc} holds today's version of a schema. When one changes, its {@code version} goes up and the old text
 * stays as {@code NAME.vN.avsc}, so that records which are already on a topic can still be read.
 */
@SuppressWarnings("ImmutableEnumChecker") // schemas are never changed once parsed
public enum RecordType {
    SCAN_START("ScanStart"),
    BEAM_BLOCK("BeamBlock"),
    SCAN_END("ScanEnd"),
    THRESHOLD_CHANGE("ThresholdChange"),
    INJECTION_ORDER("InjectionOrder"),
    INJECTION_SCORE("InjectionScore"),
    CANDIDATE("Candidate"),
    TRIGGER("Trigger"),
    DUMP_REQUEST("DumpRequest"),
    STATUS("Status");

    private static final short MARKER = 0x01C3;
    private static final int HEADER_BYTES = Short.BYTES + Long.BYTES;

    private final Schema schema;
    private final Schema first;
    private final long fingerprint;
    private final Map<Long, Schema> versions = new HashMap<>();

    RecordType(String name) {
        schema = load(name);
        first = schema.getObjectProp("version").equals(1) ? schema : load(name + ".v1");
        fingerprint = SchemaNormalization.parsingFingerprint64(schema);
        versions.put(fingerprint, schema);
        for (int version = 1; version < (Integer) schema.getObjectProp("version"); version++) {
            Schema older = load(name + ".v" + version);
            versions.put(SchemaNormalization.parsingFingerprint64(older), older);
        }
    }

    /**
     * The type of an encoded record.
     *
     * @throws BadInputException if it has none of ours
     */
    static RecordType of(byte @Nullable [] bytes) {
        return of(bytes == null ? null : ByteBuffer.wrap(bytes));
    }

    /** The same for what remains of a buffer. */
    static RecordType of(@Nullable ByteBuffer bytes) {
        if (bytes == null
                || bytes.remaining() < HEADER_BYTES
                || littleEndian(bytes).getShort(0) != MARKER) {
            throw new BadInputException("it is not in Avro's single-object encoding");
        }
        long found = fingerprintOf(bytes);
        for (RecordType type : values()) {
            if (type.versions.containsKey(found)) {
                return type;
            }
        }
        throw new BadInputException("its schema's fingerprint, "
                + HexFormat.of().toHexDigits(Long.reverseBytes(found)) + ", is not one that this version knows");
    }

    public Schema schema() {
        return schema;
    }

    /** An element for a field that is an array of records. */
    public Object element(String arrayField, Map<String, ?> fields) {
        GenericRecordBuilder builder =
                new GenericRecordBuilder(schema.getField(arrayField).schema().getElementType());
        fields.forEach(builder::set);
        return builder.build();
    }

    /** Encodes fields given by name. Those that are left out take their defaults. */
    public byte[] encode(Map<String, ? extends @Nullable Object> fields) {
        return encode(fields, null);
    }

    /** The same, into a spare array if that has just the right length. */
    byte[] encode(Map<String, ? extends @Nullable Object> fields, byte @Nullable [] spare) {
        GenericRecordBuilder builder = new GenericRecordBuilder(schema);
        fields.forEach(builder::set);
        return encode(builder.build(), fingerprint, spare);
    }

    /** In version 1, for a subscriber that knows no other. The fields that were added since are left out. */
    public byte[] encodeAsFirst(Map<String, ? extends @Nullable Object> fields) {
        GenericRecordBuilder builder = new GenericRecordBuilder(schema);
        fields.forEach(builder::set);
        return encode(inVersion(builder.build(), first), SchemaNormalization.parsingFingerprint64(first), null);
    }

    private static byte[] encode(GenericRecord record, long fingerprint, byte @Nullable [] spare) {
        // Measuring first lets the samples of a block be copied once, into an array of the right size.
        int length = HEADER_BYTES + write(record, null);
        byte[] bytes = spare != null && spare.length == length ? spare : new byte[length];
        write(record, littleEndian(ByteBuffer.wrap(bytes)).putShort(MARKER).putLong(fingerprint));
        return bytes;
    }

    /**
     * The fields of a record of this type, in the order of today's schema. A {@code bytes} field is a view, not a copy.
     *
     * @throws BadInputException if the record is damaged; nothing larger than it is ever allocated
     */
    public Map<String, @Nullable Object> decode(byte[] bytes) {
        return decode(ByteBuffer.wrap(bytes));
    }

    /** The same for what remains of a buffer on the heap. */
    Map<String, @Nullable Object> decode(ByteBuffer bytes) {
        if (of(bytes) != this) {
            throw new BadInputException("it is a " + of(bytes).schema.getName() + ", not a " + schema.getName());
        }
        Schema written = Objects.requireNonNull(versions.get(fingerprintOf(bytes)));
        try {
            return Fields.of(inVersion(new ViewReader(written, bytes).read(), schema))
                    .byName();
        } catch (IOException | RuntimeException e) {
            throw new BadInputException("it is a damaged " + schema.getName(), e);
        }
    }

    /** A record in another version, with defaults for the fields that it lacks, in its arrays of records too. */
    private static GenericRecord inVersion(GenericRecord record, Schema wanted) {
        if (record.getSchema().equals(wanted)) {
            return record;
        }
        GenericRecord converted = new GenericData.Record(wanted);
        for (Schema.Field field : wanted.getFields()) {
            Object value = record.hasField(field.name())
                    ? record.get(field.name())
                    : GenericData.get().getDefaultValue(field);
            if (value instanceof List<?> list && field.schema().getType() == Schema.Type.ARRAY) {
                Schema element = field.schema().getElementType();
                value = list.stream()
                        .map(one -> one instanceof GenericRecord inner ? inVersion(inner, element) : one)
                        .toList();
            }
            converted.put(field.pos(), value instanceof CharSequence text ? text.toString() : value);
        }
        return converted;
    }

    /** Writes into a buffer if there is one, and returns the size. */
    private static int write(GenericRecord record, @Nullable ByteBuffer into) {
        int[] size = {0};
        OutputStream out = new OutputStream() {
            @Override
            public void write(int value) {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int at, int length) {
                size[0] += length;
                if (into != null) {
                    into.put(bytes, at, length);
                }
            }
        };
        try {
            new GenericDatumWriter<>(record.getSchema())
                    .write(record, EncoderFactory.get().directBinaryEncoder(out, null));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return size[0];
    }

    private static long fingerprintOf(ByteBuffer bytes) {
        return littleEndian(bytes).getLong(Short.BYTES);
    }

    private static ByteBuffer littleEndian(ByteBuffer bytes) {
        return bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    private static Schema load(String name) {
        try (InputStream text = RecordType.class.getResourceAsStream(name + ".avsc")) {
            return new Schema.Parser().parse(Objects.requireNonNull(text, name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Gives plain strings and lists, and byte fields as views of the record. It trusts no length: Avro's own reader would
     * allocate whatever is claimed, and its skipping of an array can go backwards for ever. It reads by the
     * writer's schema alone, since a default lies nowhere in the record.
     */
    private static final class ViewReader extends GenericDatumReader<GenericRecord> {
        private final byte[] record;
        private final int recordEnd;
        private final BinaryDecoder source;

        ViewReader(Schema written, ByteBuffer bytes) {
            super(written, written, GenericData.get());
            this.record = bytes.array();
            this.recordEnd = bytes.arrayOffset() + bytes.limit();
            int length = bytes.remaining() - HEADER_BYTES;
            this.source = DecoderFactory.get().binaryDecoder(record, recordEnd - length, length, null);
        }

        GenericRecord read() throws IOException {
            return read(null, source);
        }

        @Override
        protected Object readString(Object old, Schema expected, Decoder in) throws IOException {
            int before = position();
            in.skipString();
            return StandardCharsets.UTF_8.decode(skippedSince(before)).toString();
        }

        @Override
        protected Object readBytes(Object old, Decoder in) throws IOException {
            int before = position();
            in.skipBytes();
            return skippedSince(before);
        }

        /** The contents of the string or bytes that began at a place, without their length. */
        private ByteBuffer skippedSince(int before) throws IOException {
            int end = position();
            int length = DecoderFactory.get()
                    .binaryDecoder(record, before, end - before, null)
                    .readInt();
            return ByteBuffer.wrap(record, end - length, length);
        }

        private int position() throws IOException {
            return recordEnd - source.inputStream().available();
        }

        @Override
        protected Object newArray(Object old, int claimedSize, Schema schema) {
            return new ArrayList<>();
        }

        @Override
        protected Object newMap(Object old, int claimedSize) {
            return new LinkedHashMap<>();
        }
    }
}
