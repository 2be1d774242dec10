package searchlight.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.sensitivity.Radiometer;

/**
 * The header that SPOTLIGHT's beamformer keeps beside its rings: a C structure, of which two layouts are known. In the longer
 * each antenna mask has four words, which moves what follows. The fields have the structure's own names.
 */
public final class SpotlightRingHeader {
    public static final int MOST_BEAMS = 2568;

    private static final int SHORT_BYTES = 834_168;
    private static final int LONG_BYTES = 834_192;

    private static final int CODE = 40_016;
    private static final int TITLE = 40_056;
    private static final int OBJECT = 40_096;
    private static final int NAME_BYTES = 32;
    private static final int RA_APP = 40_152;
    private static final int DEC_APP = 40_160;
    private static final int FREQ = 40_200;
    private static final int NET_SIGN = 40_292;
    private static final int CHANNELS = 724_116;
    private static final int F_STEP = 724_160;
    private static final int CLOCK = 724_164;
    private static final int FINAL_BW = 789_776;
    private static final int HOST_ID = 790_048;
    private static final int HOST_NAME = 790_052;
    private static final int SAMP_INTERVAL = 790_184;
    private static final int MASK_1 = 790_192;

    // In the shorter layout.
    private static final int BEAM_TYPE = 790_344;
    private static final int STOKES = 790_360;
    private static final int BITS = 790_376;
    private static final int HOSTS = 791_576;
    private static final int ALL_BEAMS = 791_580;
    private static final int HOST_BEAMS = 791_584;
    private static final int RA = 791_588;
    private static final int DEC = 801_860;

    private static final List<String> MODES = List.of("", "IA", "PA", "VLT", "PC", "CDP", "PASV", "MISC");
    private static final int ANTENNA_BITS = (1 << 30) - 1;
    private static final float CLOCK_HZ = 400e6f;

    /** No band lies this low in Hz, or this high in MHz. */
    private static final double HZ_FROM = 1e5;

    private final ByteBuffer bytes;
    private final int shift;
    private final Fields fields;

    /** {@code name} stands for the segment in messages. Only the length is checked here. */
    public SpotlightRingHeader(byte[] structure, String name) {
        fields = new Fields(name);
        checkSize(structure.length, name);
        bytes = ByteBuffer.wrap(structure).order(ByteOrder.LITTLE_ENDIAN);
        shift = structure.length - SHORT_BYTES;
        fields.put("code", text(CODE, 8));
        fields.put("title", text(TITLE, NAME_BYTES));
        fields.put("object", text(OBJECT, NAME_BYTES));
        put("ra_app", bytes.getDouble(RA_APP));
        put("dec_app", bytes.getDouble(DEC_APP));
        put("freq[0]", bytes.getDouble(FREQ));
        put("net_sign[0]", bytes.getInt(NET_SIGN));
        put("channels", bytes.getInt(CHANNELS));
        put("f_step", bytes.getFloat(F_STEP));
        put("clock", bytes.getFloat(CLOCK));
        put("gsb_final_bw", bytes.getDouble(FINAL_BW));
        put("SampInterval", bytes.getDouble(SAMP_INTERVAL));
        put("BeamHostID", bytes.getInt(HOST_ID));
        fields.put("BeamHostName", text(HOST_NAME, 128));
        fields.put("GAC_maskP1", "0x" + Integer.toHexString(mask(0)));
        fields.put("GAC_maskP2", "0x" + Integer.toHexString(mask(1)));
        put("BeamType", bytes.getInt(shift + BEAM_TYPE));
        put("NStokes", bytes.getInt(shift + STOKES));
        put("OutputDataFormat", bytes.getInt(shift + BITS));
        put("nBeamHosts", bytes.getInt(shift + HOSTS));
        put("nSteeringBeams", bytes.getInt(shift + ALL_BEAMS));
        put("nSteeringBeamsPerNode", bytes.getShort(shift + HOST_BEAMS));
    }

    /** Refuses a segment of a size that neither layout has. */
    public static void checkSize(long size, String name) {
        if (size != SHORT_BYTES && size != LONG_BYTES) {
            throw new Fields(name)
                    .fault("its size is " + size + " bytes, and the known headers have " + SHORT_BYTES + " or "
                            + LONG_BYTES + "; check --header-key");
        }
    }

    /** The structure, in the shorter layout, that one of several hosts would have for a scan of evenly spaced channels. */
    public static byte[] of(Scan scan, List<Beam> beams, int host, int hosts) {
        ByteBuffer bytes = ByteBuffer.allocate(SHORT_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        Band band = scan.band();
        bytes.put(TITLE, shortened(scan.id()))
                .put(OBJECT, shortened(scan.source()))
                .putDouble(FREQ, 1e6 * (scan.rising() ? band.bottomMhz() : band.topMhz()))
                .putInt(NET_SIGN, scan.rising() ? -1 : 1)
                .putInt(CHANNELS, band.channels())
                .putFloat(F_STEP, (float) (1e6 * band.channelMhz()))
                .putFloat(CLOCK, CLOCK_HZ)
                .putDouble(FINAL_BW, 1)
                .putDouble(SAMP_INTERVAL, band.sampleS() * CLOCK_HZ)
                .putInt(HOST_ID, host)
                .putInt(STOKES, 1)
                .putInt(BITS, Byte.SIZE)
                .putInt(HOSTS, hosts)
                .putInt(ALL_BEAMS, beams.size())
                .putShort(HOST_BEAMS, (short) (beams.size() / hosts));
        for (Beam beam : beams) {
            if (beam.position() != null) {
                double[] place = ApparentPlace.of(beam.position(), Instant.EPOCH.plusNanos(scan.startNanos()));
                bytes.putFloat(RA + Float.BYTES * beam.index(), (float) place[0]);
                bytes.putFloat(DEC + Float.BYTES * beam.index(), (float) place[1]);
            }
        }
        return bytes.putDouble(RA_APP, bytes.getFloat(RA))
                .putDouble(DEC_APP, bytes.getFloat(DEC))
                .array();
    }

    public Map<String, String> fields() {
        return fields.asMap();
    }

    /** How many beams this host has. */
    public int hostBeams() {
        return fields.count("nSteeringBeamsPerNode", 1, MOST_BEAMS);
    }

    /** How many beams all hosts have. */
    public int allBeams() {
        return fields.count("nSteeringBeams", hostBeams(), MOST_BEAMS);
    }

    /** The number, among all hosts' beams, of this host's first. */
    public int firstBeam() {
        return hostBeams() * fields.count("BeamHostID", 0, allBeams() / hostBeams() - 1);
    }

    /** What the hosts of one scan have in common, besides the source and the band. */
    public String identity() {
        return String.join(
                " ", fields.text("code"), fields.text("title"), fields.text("ra_app"), fields.text("dec_app"));
    }

    public RingFormat format(ReadOptions options) {
        int channels = fields.count("channels", Limits.MIN_CHANNELS, Limits.CHANNELS);
        if (mode().equals("VLT") || mode().equals("PASV")) {
            throw fields.fault("BeamType is " + mode() + ", so the ring holds voltages, not detected power");
        } else if (bytes.getInt(shift + STOKES) != 0 && bytes.getInt(shift + STOKES) != 1) {
            throw fields.refusal("NStokes", "1, the only layout that is known");
        } else if (bytes.getInt(shift + BITS) != 0 && bytes.getInt(shift + BITS) != Byte.SIZE) {
            throw fields.refusal("OutputDataFormat", "8, the only layout that is known");
        }
        double frequency = fields.number("freq[0]", Limits.MIN_FREQUENCY_MHZ, 1e6 * Limits.FREQUENCY_MHZ);
        double stepMhz = Math.abs(bytes.getFloat(F_STEP)) / 1e6;
        if (!(stepMhz >= Limits.MIN_CHANNEL_MHZ)) {
            throw fields.refusal("f_step", "the width of a channel in Hz");
        }
        boolean inHz = frequency >= HZ_FROM;
        boolean rising = bytes.getInt(NET_SIGN) == -1;
        Band band = Channels.evenlySpaced(
                channels,
                inHz ? frequency / 1e6 : frequency,
                rising ? stepMhz : -stepMhz,
                sampleS(inHz, stepMhz),
                fields,
                "freq[0], f_step and net_sign[0]");
        Fields array = new Fields(fields.file());
        array.put(SpotlightArray.MODE, mode());
        for (int polarisation = 0; polarisation < 2; polarisation++) {
            int mask = mask(polarisation);
            array.put(SpotlightArray.MASK + (polarisation + 1), mask == 0 ? "" : Integer.toString(mask));
        }
        Pointing pointing = new Pointing(
                fields.text("object"),
                Radiometer.GMRT,
                Pointing.UNNUMBERED,
                null,
                0,
                mode().equals("IA") && allBeams() == 1,
                SpotlightArray.instrument(array, options));
        boolean signed = options.sign() == ReadOptions.Sign.SIGNED;
        Packing packing = new Packing(Byte.SIZE, signed, false, channels, 1, 1, options.rising(rising));
        return new RingFormat(
                new Recording(URI.create("-"), fields.file(), pointing, band, 0, 0, packing, Rows.endless(0), null),
                options);
    }

    /**
     * One of the beams, with its position.
     *
     * @param number among all hosts' beams
     * @param index in the scan
     * @param nanos the date for which its apparent position holds
     */
    public Beam beam(RingFormat format, int number, int index, long nanos) {
        Pointing common = format.pointing();
        SkyPosition own = position(
                bytes.getFloat(shift + RA + Float.BYTES * number),
                bytes.getFloat(shift + DEC + Float.BYTES * number),
                nanos);
        SkyPosition position = own == null && allBeams() == 1
                ? position(bytes.getDouble(RA_APP), bytes.getDouble(DEC_APP), nanos)
                : own;
        return format.beam(
                index,
                new Pointing(
                        common.source(),
                        common.telescope(),
                        number,
                        position,
                        0,
                        common.incoherent(),
                        common.instrument()));
    }

    /** One writer counts ticks of the clock, and another microseconds. No power is sampled faster than a channel is wide. */
    private double sampleS(boolean inHz, double stepMhz) {
        double interval = bytes.getDouble(SAMP_INTERVAL);
        double byTicks = bytes.getDouble(FINAL_BW) * interval / bytes.getFloat(CLOCK);
        double sampleS = inHz && Double.isFinite(byTicks) && byTicks * stepMhz * 1e6 > 0.99 ? byTicks : interval / 1e6;
        if (!(sampleS >= Limits.MIN_SAMPLE_S && sampleS <= Limits.SAMPLE_S)) {
            throw fields.refusal("SampInterval", "the time between spectra, in ticks of the clock or microseconds");
        }
        return sampleS;
    }

    /** The writer of the longer layout means PC by 2. */
    private String mode() {
        int type = bytes.getInt(shift + BEAM_TYPE);
        return type == 2 && shift > 0 ? "PC" : type >= 0 && type < MODES.size() ? MODES.get(type) : "type " + type;
    }

    private int mask(int polarisation) {
        return bytes.getInt(MASK_1 + polarisation * (Integer.BYTES + shift / 2)) & ANTENNA_BITS;
    }

    private static @Nullable SkyPosition position(double raRad, double decRad, long nanos) {
        boolean known =
                Math.abs(raRad) <= 2 * Math.PI && Math.abs(decRad) <= Math.PI / 2 && (raRad != 0 || decRad != 0);
        return known ? ApparentPlace.toJ2000(raRad, decRad, Instant.EPOCH.plusNanos(nanos)) : null;
    }

    private void put(String key, double value) {
        fields.put(key, Fields.plain(value));
    }

    private String text(int at, int length) {
        return new String(bytes.array(), at, length, ISO_8859_1).split("\0", 2)[0];
    }

    private static byte[] shortened(String text) {
        return text.substring(0, Math.min(text.length(), NAME_BYTES - 1)).getBytes(ISO_8859_1);
    }
}
