package searchlight.kafka;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.Instrument;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.Block;

/** The records of the beams topic, to and from our own types. */
public final class BeamRecords {
    private static final int MAX_BEAMS = 65_536;
    private static final int MAX_CHANNELS = 1 << 20;
    private static final int MAX_TEXT = 1000;
    private static final Set<Integer> DEPTHS = Set.of(1, 2, 4, 8, 16, 32);

    private BeamRecords() {}

    public static byte[] start(Announcement announced) {
        Scan scan = announced.scan();
        Beam beam = announced.beam();
        Map<String, Object> fields = new HashMap<>();
        fields.put("scan", scan.id());
        fields.put("beam", beam.index());
        fields.put("beams", scan.beams());
        fields.put("start_ns", scan.startNanos());
        fields.put("sample_s", scan.band().sampleS());
        fields.put("channels", scan.band().channels());
        fields.put("top_mhz", scan.band().topMhz());
        fields.put("channel_mhz", scan.band().channelMhz());
        fields.put("rising", scan.rising());
        fields.put("bits", scan.bits());
        fields.put("table_mhz", scan.band().tableMhz());
        fields.put("source", scan.source());
        fields.put("telescope", scan.telescope());
        fields.put("beam_name", announced.name());
        fields.put("incoherent", beam.incoherent());
        fields.put("fwhm_deg", beam.fwhmDeg());
        fields.put("antennas", beam.instrument().antennas());
        fields.put("beam_mode", beam.instrument().beamMode());
        fields.put("telescope_id", beam.instrument().telescopeId());
        fields.put("machine_id", beam.instrument().machineId());
        if (beam.fromS() != null) {
            fields.put("from_s", beam.fromS());
        }
        if (beam.toS() != null) {
            fields.put("to_s", beam.toS());
        }
        if (beam.position() != null) {
            fields.put("ra_deg", beam.position().raDeg());
            fields.put("dec_deg", beam.position().decDeg());
        }
        return RecordType.SCAN_START.encode(fields);
    }

    public static byte[] block(int beam, Block block) {
        return block(beam, block, null);
    }

    /** Into a spare array, if that has just the right length. */
    static byte[] block(int beam, Block block, byte @Nullable [] spare) {
        return RecordType.BEAM_BLOCK.encode(
                Map.of(
                        "scan", block.scan(),
                        "beam", beam,
                        "first_sample", block.firstSample(),
                        "samples", block.samples(),
                        "data", ByteBuffer.wrap(block.bytes(), block.dataAt(), block.dataBytes())),
                spare);
    }

    public static byte[] end(Announcement announced) {
        return RecordType.SCAN_END.encode(
                Map.of("scan", announced.scan().id(), "beam", announced.beam().index()));
    }

    /** Never throws: a record that cannot be used becomes a message that says why. */
    public static BeamMessage read(ConsumerRecord<byte[], byte[]> record) {
        return read(record, record.value() == null ? ByteBuffer.allocate(0) : ByteBuffer.wrap(record.value()));
    }

    /** The same, with no copy of the record out of the buffer that it was fetched into. */
    static BeamMessage view(ConsumerRecord<?, ByteBuffer> record) {
        return read(record, record.value() == null ? ByteBuffer.allocate(0) : record.value());
    }

    private static BeamMessage read(ConsumerRecord<?, ?> record, ByteBuffer value) {
        var slot = new BeamMessage.Slot(record.partition(), record.offset(), record.timestamp());
        try {
            RecordType type = RecordType.of(value);
            require(
                    type == RecordType.SCAN_START || type == RecordType.BEAM_BLOCK || type == RecordType.SCAN_END,
                    "a " + type.schema().getName() + " does not belong on this topic");
            Fields fields = new Fields(type.decode(value));
            String scan = shortText(fields, "scan");
            int beam = fields.whole("beam");
            require(beam == record.partition(), "it is of beam " + beam + ", and belongs in that partition");
            return switch (type) {
                case SCAN_START -> slot.start(announcement(scan, beam, fields));
                case BEAM_BLOCK -> slot.block(block(scan, fields));
                default -> slot.end(scan);
            };
        } catch (BadInputException e) {
            return slot.fault(String.valueOf(e.getMessage()));
        }
    }

    private static Block block(String scan, Fields fields) {
        ByteBuffer data = fields.required("data", ByteBuffer.class);
        long first = fields.required("first_sample", Long.class);
        return new Block(
                scan,
                first,
                fields.whole("samples"),
                data.array(),
                data.arrayOffset() + data.position(),
                data.remaining());
    }

    private static Announcement announcement(String id, int index, Fields fields) {
        int beams = fields.whole("beams");
        int channels = fields.whole("channels");
        int bits = fields.whole("bits");
        double fwhmDeg = fields.number("fwhm_deg");
        require(!id.isEmpty(), "scan is empty");
        require(index < beams && beams <= MAX_BEAMS, "beams must be above beam and at most " + MAX_BEAMS);
        require(channels <= MAX_CHANNELS, "channels must be at most " + MAX_CHANNELS + ", not " + channels);
        require(DEPTHS.contains(bits), "bits must be 1, 2, 4, 8, 16 or 32, not " + bits);
        require(fwhmDeg >= 0 && fwhmDeg <= 360, "fwhm_deg must be from 0 to 360, not " + fwhmDeg);
        List<?> table = fields.required("table_mhz", List.class);
        Band band = new Band(
                channels,
                fields.number("top_mhz"),
                fields.number("channel_mhz"),
                fields.number("sample_s"),
                table.stream().map(Double.class::cast).toList());
        Scan scan = new Scan(
                id,
                shortText(fields, "source"),
                shortText(fields, "telescope"),
                fields.required("start_ns", Long.class),
                band,
                bits,
                fields.required("rising", Boolean.class),
                beams);
        Double raDeg = fields.optional("ra_deg", Double.class);
        Double decDeg = fields.optional("dec_deg", Double.class);
        SkyPosition position = raDeg == null || decDeg == null ? null : new SkyPosition(raDeg, decDeg);
        Instrument instrument = new Instrument(
                fields.whole("telescope_id"),
                fields.whole("machine_id"),
                fields.number("antennas"),
                shortText(fields, "beam_mode"));
        Beam beam = new Beam(
                index,
                fields.required("incoherent", Boolean.class),
                position,
                fwhmDeg,
                instrument,
                fields.optional("from_s", Double.class),
                fields.optional("to_s", Double.class));
        return new Announcement(scan, beam, shortText(fields, "beam_name"));
    }

    private static String shortText(Fields fields, String name) {
        require(fields.text(name).length() <= MAX_TEXT, name + " is longer than " + MAX_TEXT + " characters");
        return fields.text(name);
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new BadInputException(fault);
        }
    }
}
