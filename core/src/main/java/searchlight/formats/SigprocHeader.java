package searchlight.formats;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Band;
import searchlight.domain.Instrument;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;

/** What the header of a SIGPROC filterbank means. */
final class SigprocHeader implements FileHeader {
    private static final Map<String, String> OTHER_DATA_TYPES = Map.of(
            "2",
            "a dedispersed time series",
            "3",
            "folded profiles",
            "4",
            "an amplitude spectrum",
            "5",
            "a complex spectrum");

    private final Path path;
    private final SigprocKeys keys;
    private final Fields fields;

    SigprocHeader(Path path, SigprocKeys keys) {
        this.path = path;
        this.keys = keys;
        this.fields = keys.fields();
    }

    static SigprocHeader read(Path path, String name) throws IOException {
        try (BufferedInputStream in = new BufferedInputStream(Files.newInputStream(path))) {
            return new SigprocHeader(path, new SigprocKeys(name, in));
        }
    }

    @Override
    public String format() {
        return "SIGPROC filterbank";
    }

    @Override
    public Map<String, String> fields() {
        return fields.asMap();
    }

    @Override
    public Path dataFile() {
        return path;
    }

    /** The file's length says how many spectra it has; {@code nsamples} is too often absent, zero or stale. */
    @Override
    public List<Recording> recordings(ReadOptions options) throws IOException {
        Packing unsigned = unsignedPacking(options);
        try (OpenFile file = new OpenFile(path)) {
            long dataBits = (file.size() - keys.length()) * Byte.SIZE;
            long samples = dataBits / unsigned.spectrumBits();
            if (samples == 0) {
                throw fields.noSpectra("it has a header but not one whole spectrum", "copy or write the file again");
            }
            Recording recording = recording(path.toUri(), Probe.of(file, keys.length(), unsigned), samples, options);
            if (dataBits % unsigned.spectrumBits() >= Byte.SIZE) {
                options.note(fields.file() + ": it ends in mid-spectrum; reading the " + samples + " whole spectra");
            } else if (fields.numberOr("nsamples", 0) > 0 && fields.numberOr("nsamples", 0) != (double) samples) {
                options.note(fields.file() + ": nsamples is " + fields.text("nsamples") + ", but the file holds "
                        + samples + " spectra; reading those");
            }
            return List.of(recording);
        }
    }

    /** How the samples are packed, before their sign and IFs are settled. */
    Packing unsignedPacking(ReadOptions options) {
        String other = OTHER_DATA_TYPES.get(fields.text("data_type"));
        if (other != null) {
            throw fields.fault("data_type " + fields.text("data_type") + " says that it holds " + other
                    + "; give the filterbank that it was made from");
        }
        int channels = fields.count("nchans", Limits.MIN_CHANNELS, Limits.CHANNELS);
        int bits = fields.count("nbits", Integer.MIN_VALUE, Integer.MAX_VALUE);
        if (!Packing.isDepth(bits)) {
            throw fields.refusal("nbits", "1, 2, 4, 8, 16 or 32");
        }
        int ifs = fields.has("nifs") ? Math.max(1, fields.count("nifs", 0, Limits.IFS)) : 1;
        double[] table = table(channels);
        boolean rising = table.length > 0 ? table[channels - 1] > table[0] : stepMhz() > 0;
        return new Packing(bits, false, keys.bigEndian() && bits > Byte.SIZE, channels, ifs, 1, options.rising(rising));
    }

    Recording recording(URI file, Probe probe, long samples, ReadOptions options) {
        Band band = band();
        long startNanos = startNanos(options);
        if (!keys.skipped().isEmpty()) {
            options.note(fields.file() + ": passed over the unknown header key " + String.join(", ", keys.skipped()));
        }
        Packing packing = probe.settle(saysSigned(), fields.file(), options);
        int beamNumber = (int) Math.max(Pointing.UNNUMBERED, fields.numberOr("ibeam", Pointing.UNNUMBERED));
        Instrument instrument =
                new Instrument((int) fields.numberOr("telescope_id", 0), (int) fields.numberOr("machine_id", 0), 0, "");
        Pointing pointing = new Pointing(
                fields.text("source_name"),
                fields.text("telescope"),
                beamNumber,
                position(options),
                0,
                false,
                instrument);
        return new Recording(
                file, fields.file(), pointing, band, startNanos, samples, packing, Rows.endless(keys.length()), null);
    }

    /**
     * PRESTO takes any value but 0 for signed. SIGPROC itself writes -1 for signed and 1 for unsigned, which is left to
     * the probe to notice. Neither applies the key to samples of less than a byte.
     */
    private boolean saysSigned() {
        return fields.numberOr("signed", 0) != 0 && fields.numberOr("nbits", 0) >= Byte.SIZE;
    }

    private Band band() {
        int channels = fields.count("nchans", Limits.MIN_CHANNELS, Limits.CHANNELS);
        double sampleS = fields.number("tsamp", Limits.MIN_SAMPLE_S, Limits.SAMPLE_S);
        double[] table = table(channels);
        if (table.length > 0) {
            return Channels.listed(table, sampleS, fields, "fchannel");
        }
        double firstMhz = fields.number("fch1", Limits.MIN_FREQUENCY_MHZ, Limits.FREQUENCY_MHZ);
        return Channels.evenlySpaced(channels, firstMhz, stepMhz(), sampleS, fields, "fch1, foff and nchans");
    }

    private double[] table(int channels) {
        double[] table = keys.channelsMhz();
        if (table.length > 0 && table.length != channels) {
            throw fields.fault("nchans is " + channels + ", but there are " + table.length
                    + " fchannel entries; correct the header");
        }
        return table;
    }

    private double stepMhz() {
        double stepMhz = fields.number("foff", -Limits.FREQUENCY_MHZ, Limits.FREQUENCY_MHZ);
        if (Math.abs(stepMhz) < Limits.MIN_CHANNEL_MHZ) {
            throw fields.refusal("foff", "the step between channels in MHz");
        }
        return stepMhz;
    }

    private long startNanos(ReadOptions options) {
        if (!fields.has("tstart")) {
            options.note(fields.file() + ": the header has no tstart, so dates count from MJD 0");
            return Scan.nanosOfMjd(BigDecimal.ZERO);
        }
        if (fields.numberOr("barycentric", 0) == 1) {
            options.note(fields.file() + ": its times are barycentric, and so are those that come from it");
        }
        return Scan.nanosOfMjd(BigDecimal.valueOf(fields.number("tstart", 0, Limits.MJD)));
    }

    /** Writers that have no position put zeros. */
    private @Nullable SkyPosition position(ReadOptions options) {
        double hours = sexagesimal(fields.numberOr("src_raj", 0));
        double degrees = sexagesimal(fields.numberOr("src_dej", 0));
        if (hours >= 0 && hours <= 24 && Math.abs(degrees) <= 90) {
            return hours == 0 && degrees == 0 ? null : new SkyPosition(15 * hours, degrees);
        }
        options.note(fields.file() + ": src_raj and src_dej are not hhmmss.s and ddmmss.s; going on with no position");
        return null;
    }

    /** The value of ddmmss.s, or NaN. */
    private static double sexagesimal(double packed) {
        double size = Math.abs(packed);
        double minutes = Math.floor(size / 100) % 100;
        double seconds = size % 100;
        double value = Math.floor(size / 10_000) + minutes / 60 + seconds / 3600;
        return minutes > 60 || seconds > 60.001 ? Double.NaN : Math.copySign(value, packed);
    }
}
