package searchlight.formats;

import java.math.BigDecimal;
import java.net.URI;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import searchlight.dada.DadaHeader;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Instrument;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.text.Faults;
import searchlight.text.Positions;

/** What a DADA header of detected power means, in a file or in a ring. Its values are checked when they are used. */
public final class DadaObservation {
    private static final Set<String> VOLTAGE_STATES = Set.of("NYQUIST", "ANALYTIC");
    private static final int MOST_BEAMS = 65_536;

    private final DadaHeader header;
    private final Fields fields;

    /** {@code name} stands for the file or the ring in messages. The text ends at its first NUL. */
    public DadaObservation(byte[] text, String name) {
        fields = new Fields(name);
        try {
            header = DadaHeader.parse(text);
        } catch (BadInputException e) {
            throw fields.fault(e.getMessage() + "; correct the header");
        }
        header.values().forEach((key, value) -> fields.put(key, value.equals("unset") ? "" : value));
    }

    public Map<String, String> fields() {
        return fields.asMap();
    }

    /** When the observation's byte 0 was sampled, in UTC nanoseconds since 1970. */
    public long startNanos() {
        if (!fields.has("UTC_START") && fields.has("MJD_START")) {
            return Scan.nanosOfMjd(BigDecimal.valueOf(fields.number("MJD_START", 0, Limits.MJD)));
        }
        try {
            return header.startNanos();
        } catch (BadInputException e) {
            throw fields.fault(e.getMessage() + "; correct the header");
        }
    }

    /** How many of the observation's bytes came before those under this header. */
    public long offsetBytes() {
        return fields.has("OBS_OFFSET") ? fields.whole("OBS_OFFSET", 0, 1L << 53) : 0;
    }

    /** The beam's number, counted from 0 where {@code BEAM} counts from 1; or -1. */
    public int beamIndex() {
        return (int) Math.max(Pointing.UNNUMBERED, fields.numberOr("BEAM", 0) - 1);
    }

    /** How many beams the telescope has, each under a header of its own. */
    public int beams() {
        return fields.has("NBEAM") ? fields.count("NBEAM", 1, MOST_BEAMS) : 1;
    }

    /** The bytes of one spectrum, with all its polarisations. */
    public int spectrumBytes() {
        return (int) (unsignedPacking(ReadOptions.DEFAULTS).spectrumBits() / Byte.SIZE);
    }

    /** How to read a ring's bytes, given a few spectra, or none, from which to tell their sign. */
    public RingFormat format(byte[] firstSpectra, ReadOptions options) {
        Probe probe = new Probe(unsignedPacking(options), firstSpectra);
        return new RingFormat(recording(URI.create("-"), probe, 0, 0, Rows.endless(0), options), options);
    }

    Fields checked() {
        return fields;
    }

    /** How the samples are packed, before their sign and polarisations are settled. */
    Packing unsignedPacking(ReadOptions options) {
        refuseVoltages();
        int channels = fields.count("NCHAN", Limits.MIN_CHANNELS, Limits.CHANNELS);
        int stated = fields.count("NBIT", -Float.SIZE, Integer.MAX_VALUE);
        int bits = stated == -Float.SIZE ? Float.SIZE : stated;
        if (bits < 1 || !Packing.isDepth(bits)) {
            throw fields.refusal("NBIT", "1, 2, 4, 8, 16 or 32");
        } else if (fields.numberOr("NDIM", 1) != 1) {
            throw fields.refusal("NDIM", "1, with any polarisations counted in NPOL");
        }
        int polarisations = fields.has("NPOL") ? fields.count("NPOL", 1, 4) : 1;
        String order = upper("ORDER");
        if (!(order.isEmpty() || order.equals("TPF") || (polarisations == 1 && order.matches("TFP?")))) {
            throw fields.refusal("ORDER", "TF or TPF: spectrum after spectrum, with the channel fastest");
        } else if (beams() > 1 && !fields.has("BEAM")) {
            throw fields.fault("NBEAM is " + beams() + " and there is no BEAM, so it holds several beams at once;"
                    + " give each beam a ring or a file of its own");
        }
        Packing packing = new Packing(bits, false, false, channels, polarisations, 1, options.rising(widthMhz() > 0));
        if (packing.spectrumBits() % Byte.SIZE != 0) {
            throw fields.fault("NCHAN, NPOL and NBIT give a spectrum that does not fill whole bytes");
        }
        double rate = packing.spectrumBits() / (double) Byte.SIZE / sampleS();
        double statedRate = fields.numberOr("BYTES_PER_SECOND", 0);
        if (statedRate > 0 && Math.abs(statedRate / rate - 1) > 0.01) {
            throw fields.refusal("BYTES_PER_SECOND", Math.round(rate) + " by NCHAN, NPOL, NBIT and TSAMP");
        }
        return packing;
    }

    /** @param firstSample the observation's spectrum with which it starts */
    Recording recording(URI file, Probe probe, long firstSample, long samples, Rows rows, ReadOptions options) {
        Packing unsigned = unsignedPacking(options);
        double stepMhz = widthMhz() / unsigned.channels();
        String centre = either("CFREQ", "FREQ");
        double firstMhz =
                fields.number(centre, Limits.MIN_FREQUENCY_MHZ, Limits.FREQUENCY_MHZ) - (widthMhz() - stepMhz) / 2;
        Band band = Channels.evenlySpaced(
                unsigned.channels(), firstMhz, stepMhz, sampleS(), fields, centre + ", BW and NCHAN");
        if (unsigned.ifs() > 1 && !fields.has("ORDER")) {
            options.note(
                    fields.file() + ": the header has no ORDER; taking each polarisation's channels to lie together");
        }
        int summed = switch (upper("STATE")) {
            case "STOKES" -> 1;
            case "COHERENCE", "PPQQ" -> Math.min(2, unsigned.ifs());
            default -> 0;
        };
        Packing packing = summed == 0
                ? probe.settle(false, fields.file(), options)
                : unsigned.settled(
                        probe.isSigned(false, fields.file(), options), options.summedIfs(unsigned.ifs(), summed));
        Pointing pointing = new Pointing(
                fields.text("SOURCE"),
                fields.text("TELESCOPE"),
                beamIndex(),
                position(options),
                0,
                false,
                Instrument.UNKNOWN);
        long startNanos = startNanos() + Math.round(firstSample * sampleS() * 1e9);
        return new Recording(file, fields.file(), pointing, band, startNanos, samples, packing, rows, null);
    }

    /** Real voltages are sampled at twice a channel's width, which is faster than any power can be. */
    private void refuseVoltages() {
        double cyclesPerSample = Math.abs(fields.numberOr(either("BANDWIDTH", "BW"), Double.NaN))
                / fields.numberOr("NCHAN", 1)
                * fields.numberOr("TSAMP", Double.NaN);
        String sign = VOLTAGE_STATES.contains(upper("STATE"))
                ? "STATE is " + fields.text("STATE")
                : fields.numberOr("NDIM", 1) == 2
                        ? "NDIM is 2"
                        : Math.abs(cyclesPerSample - 0.5) < 0.01 ? "TSAMP is the Nyquist interval" : "";
        if (!sign.isEmpty()) {
            throw fields.noSpectra(
                    sign + ", so it holds voltages or visibilities, not detected power",
                    "detect it first, as with digifil");
        }
    }

    private double sampleS() {
        return fields.number("TSAMP", Limits.MIN_SAMPLE_S * 1e6, Limits.SAMPLE_S * 1e6) / 1e6;
    }

    private double widthMhz() {
        String key = either("BANDWIDTH", "BW");
        double widthMhz = fields.number(key, -Limits.FREQUENCY_MHZ, Limits.FREQUENCY_MHZ);
        if (Math.abs(widthMhz) < Limits.MIN_CHANNEL_MHZ * Limits.CHANNELS) {
            throw fields.refusal(key, "the width of the band in MHz, negative where the channels fall");
        }
        return widthMhz;
    }

    private @Nullable SkyPosition position(ReadOptions options) {
        if (!fields.has("RA") || !fields.has("DEC")) {
            return null;
        }
        try {
            SkyPosition position = Positions.parse(fields.text("RA"), fields.text("DEC"));
            return position.raDeg() == 0 && position.decDeg() == 0 ? null : position;
        } catch (BadInputException e) {
            options.note(fields.file() + ": RA " + Faults.quote(fields.text("RA")) + " and DEC "
                    + Faults.quote(fields.text("DEC")) + " are no position; going on with none");
            return null;
        }
    }

    private String either(String preferred, String usual) {
        return fields.has(preferred) ? preferred : usual;
    }

    private String upper(String key) {
        return fields.text(key).toUpperCase(Locale.ROOT);
    }
}
