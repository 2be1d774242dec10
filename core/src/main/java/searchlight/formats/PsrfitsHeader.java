package searchlight.formats;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Instrument;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.text.Faults;
import searchlight.text.Positions;

/** What the primary header and the SUBINT table of a search-mode PSRFITS file mean. */
final class PsrfitsHeader implements FileHeader {
    /** A wider BMAJ is in the wrong unit, which is common. */
    private static final double MAX_FWHM_DEG = 30;

    private final Path path;
    private final Fields primary;
    private final Fields table;
    private final long tableByte;

    private PsrfitsHeader(Path path, Fields primary, Fields table, long tableByte) {
        this.path = path;
        this.primary = primary;
        this.table = table;
        this.tableByte = tableByte;
    }

    static PsrfitsHeader read(Path path, String name) throws IOException {
        try (OpenFile file = new OpenFile(path)) {
            FitsUnits units = new FitsUnits(file, name);
            Fields primary = units.readHeader();
            units.skipData(primary);
            while (units.hasExtension()) {
                Fields extension = units.readHeader();
                if (extension.text("EXTNAME").equalsIgnoreCase("SUBINT")) {
                    return new PsrfitsHeader(path, primary, extension, units.position());
                }
                units.skipData(extension);
            }
            requireSearchMode(primary, new Fields(name));
            throw primary.noSpectra("it is FITS, but has no SUBINT table", "give a whole search-mode PSRFITS file");
        }
    }

    @Override
    public String format() {
        return "PSRFITS";
    }

    @Override
    public Map<String, String> fields() {
        Map<String, String> all = new LinkedHashMap<>(primary.asMap());
        all.putAll(table.asMap());
        all.keySet()
                .removeIf(key ->
                        key.matches("(TTYPE|TFORM|TUNIT|TDIM)\\d+|SIMPLE|BITPIX|NAXIS|EXTEND|XTENSION|[PG]COUNT"));
        return all;
    }

    @Override
    public Path dataFile() {
        return path;
    }

    /** One for each run of rows with none missing. */
    @Override
    public List<Recording> recordings(ReadOptions options) throws IOException {
        requireSearchMode(primary, table);
        int channels = table.count("NCHAN", Limits.MIN_CHANNELS, Limits.CHANNELS);
        int polarisations = table.count("NPOL", 1, Limits.IFS);
        double sampleS = table.number("TBIN", Limits.MIN_SAMPLE_S, Limits.SAMPLE_S);
        FitsColumns columns = new FitsColumns(table);
        int bits = bits(columns.data());
        boolean bigEndian = isBigEndian(bits, columns.data());
        Packing unsigned = new Packing(bits, false, bigEndian, channels, polarisations, 1, false);
        try (OpenFile file = new OpenFile(path)) {
            SubintRows rows = new SubintRows(file, table, columns, tableByte, unsigned, options);
            double[] centresMhz =
                    centresMhz(columns.floats("DAT_FREQ", channels, channels).read(file, rows.firstByte()));
            Band band = Channels.listed(centresMhz, sampleS, table, "DAT_FREQ");
            Probe probe = new Probe(unsigned, rows.firstSpectra(Probe.length(unsigned)));
            boolean signed =
                    probe.isSigned(bits == Short.SIZE || table.numberOr("SIGNINT", 0) == 1, table.file(), options);
            Packing packing = new Packing(
                    bits,
                    signed,
                    bigEndian,
                    channels,
                    polarisations,
                    summed(polarisations, options),
                    rising(centresMhz, options));
            RowScales.Columns scales = scales(columns, channels, polarisations);
            Pointing pointing = pointing(options);
            List<Recording> recordings = new ArrayList<>();
            for (SubintRows.Run run : rows.runs(sampleS)) {
                long startNanos = startNanos() + Math.round(run.startS() * 1e9);
                recordings.add(new Recording(
                        path.toUri(),
                        table.file(),
                        pointing,
                        band,
                        startNanos,
                        run.samples(),
                        packing,
                        run.rows(),
                        scales));
            }
            return recordings;
        }
    }

    private static void requireSearchMode(Fields primary, Fields table) {
        String mode = primary.text("OBS_MODE").toUpperCase(Locale.ROOT);
        boolean folded =
                mode.matches("PSR|FOLD.*") || (table.numberOr("NBIN", 1) > 1 && table.numberOr("NSBLK", 1) <= 1);
        if (folded) {
            throw primary.fault("it is a fold-mode PSRFITS file (OBS_MODE " + Faults.quote(mode)
                    + "), which keeps no single pulses; give a search-mode file");
        }
    }

    private int bits(FitsColumns.Column data) {
        int bits = table.count("NBITS", Integer.MIN_VALUE, Integer.MAX_VALUE);
        if (!Packing.isDepth(bits)) {
            throw table.refusal("NBITS", "1, 2, 4, 8, 16 or 32");
        }
        String types = bits == Float.SIZE ? "E" : bits == Short.SIZE ? "IB" : "BX";
        if (types.indexOf(data.type()) < 0) {
            throw table.refusal("TFORM" + data.number(), "of type " + types.charAt(0) + ", since NBITS is " + bits);
        }
        return bits;
    }

    /**
     * FITS is, but for two cases that PRESTO knows: the Parkes analogue filterbank fills a byte from its low bit, and
     * 16-bit samples in a column of bytes were copied from a little-endian machine's memory.
     */
    private boolean isBigEndian(int bits, FitsColumns.Column data) {
        return bits == 1 ? !primary.text("BACKEND").equals("FB_1BIT") : bits != Short.SIZE || data.type() == 'I';
    }

    /** Where DAT_FREQ was left empty, the band's centre and the channel width give it. */
    private double[] centresMhz(double[] listed) {
        if (Arrays.stream(listed).anyMatch(centre -> centre != 0)) {
            return listed;
        }
        double middleMhz = primary.number("OBSFREQ", Limits.MIN_FREQUENCY_MHZ, Limits.FREQUENCY_MHZ);
        double stepMhz = table.number("CHAN_BW", -Limits.FREQUENCY_MHZ, Limits.FREQUENCY_MHZ);
        double[] centres = new double[table.count("NCHAN", Limits.MIN_CHANNELS, Limits.CHANNELS)];
        Arrays.setAll(centres, c -> middleMhz + (c - (centres.length - 1) / 2.0) * stepMhz);
        return centres;
    }

    private boolean rising(double[] centresMhz, ReadOptions options) {
        boolean rising = centresMhz[centresMhz.length - 1] > centresMhz[0];
        double stepMhz = table.numberOr("CHAN_BW", 0);
        if (stepMhz != 0 && (stepMhz > 0) != rising && options.order() == ReadOptions.Order.AUTO) {
            throw table.fault("CHAN_BW is " + table.text("CHAN_BW") + ", which says that the channels "
                    + (rising ? "fall, but DAT_FREQ rises" : "rise, but DAT_FREQ falls")
                    + "; a search in the wrong order finds nothing, so say which the samples do with"
                    + " --frequency-order rising or --frequency-order falling");
        }
        return options.rising(rising);
    }

    private int summed(int polarisations, ReadOptions options) {
        String type = table.text("POL_TYPE").toUpperCase(Locale.ROOT);
        if (polarisations == 1 || type.matches("I(?=.)Q?U?V?|STOKE.*")) {
            return options.summedIfs(polarisations, 1);
        }
        if (type.matches("I|INTEN.*|(AA\\+BB|XX\\+YY|LL\\+RR|RR\\+LL).*")) {
            // The label names one product. Two are then its halves, which PRESTO adds too.
            if (options.sum() == ReadOptions.Sum.AUTO) {
                options.note(table.file() + ": POL_TYPE " + Faults.quote(type) + " names one sum, but NPOL is "
                        + polarisations + "; searching " + (polarisations == 2 ? "the sum of the two" : "the first")
                        + "; --polarisations overrides this");
            }
            return options.summedIfs(polarisations, polarisations == 2 ? 2 : 1);
        }
        if (polarisations > 2
                && !type.matches("(AABB|XXYY|LLRR|RRLL|COHER).*")
                && options.sum() == ReadOptions.Sum.AUTO) {
            throw table.fault("POL_TYPE is " + Faults.quote(type) + ", which is neither IQUV nor AABBCRCI; say what"
                    + " gives the total intensity with --polarisations first or --polarisations first-two");
        }
        return options.summedIfs(polarisations, 2);
    }

    /** Some writers give ZERO_OFF the wrong sign, so only its size counts. */
    private RowScales.Columns scales(FitsColumns columns, int channels, int polarisations) {
        return new RowScales.Columns(
                columns.floats("DAT_SCL", channels, channels * polarisations),
                columns.floats("DAT_OFFS", channels, channels * polarisations),
                columns.floats("DAT_WTS", channels * polarisations, channels),
                Math.abs(table.numberOr("ZERO_OFF", 0))
                        - table.numberOr("TZERO" + columns.data().number(), 0));
    }

    private long startNanos() {
        double seconds = primary.number("STT_SMJD", 0, 2 * 86_400);
        double fraction = primary.has("STT_OFFS") ? primary.number("STT_OFFS", -86_400, 86_400) : 0;
        double delayS = primary.numberOr("BE_DELAY", 0) == 0 ? 0 : primary.number("BE_DELAY", -86_400, 86_400);
        return Scan.nanosOfMjd(BigDecimal.valueOf(primary.number("STT_IMJD", 0, Limits.MJD)))
                + Math.round((seconds + fraction + delayS) * 1e9);
    }

    private Pointing pointing(ReadOptions options) {
        double fwhmDeg = primary.numberOr("BMAJ", 0);
        return new Pointing(
                primary.text("SRC_NAME"),
                primary.has("TELESCOP") ? primary.text("TELESCOP") : "",
                (int) Math.max(Pointing.UNNUMBERED, primary.numberOr("IBEAM", Pointing.UNNUMBERED)),
                position(options),
                fwhmDeg > 0 && fwhmDeg <= MAX_FWHM_DEG ? fwhmDeg : 0,
                false,
                Instrument.UNKNOWN);
    }

    private @Nullable SkyPosition position(ReadOptions options) {
        if (!primary.has("RA") || !primary.has("DEC")) {
            return null;
        }
        if (primary.text("EQUINOX").matches("B?1950.*")) {
            options.note(primary.file() + ": RA and DEC are of 1950, not J2000; going on with no position");
            return null;
        }
        try {
            SkyPosition position = Positions.parse(primary.text("RA"), primary.text("DEC"));
            return position.raDeg() == 0 && position.decDeg() == 0 ? null : position;
        } catch (BadInputException e) {
            options.note(primary.file() + ": in RA and DEC, " + e.getMessage() + "; going on with no position");
            return null;
        }
    }
}
