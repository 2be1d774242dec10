package searchlight.formats;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.ResolverStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.domain.Instrument;
import searchlight.domain.SkyPosition;
import searchlight.sensitivity.Radiometer;
import searchlight.text.Faults;
import searchlight.text.Numbers;
import searchlight.text.Spelling;
import searchlight.text.TextFile;

/**
 * What the {@code .ahdr} file beside one of SPOTLIGHT's raw files means. The raw file has no header, and its beams take
 * turns in slices. This reader has met only files that we wrote.
 */
final class SpotlightHeader implements FileHeader {
    static final String SUFFIX = ".ahdr";

    private static final int MAX_BYTES = 1 << 20;

    /** A beam's turn is 32 blocks, which last as long whatever the sampling. */
    private static final int SLICE_BLOCKS = 32;

    private static final double BLOCK_S = GmrtBand.BLOCK_SAMPLES * GmrtBand.SAMPLE_S;
    private static final ZoneOffset INDIAN_TIME = ZoneOffset.ofHoursMinutes(5, 30);
    private static final DateTimeFormatter DATE =
            DateTimeFormatter.ofPattern("d/M/uuuu", Locale.ROOT).withResolverStyle(ResolverStyle.STRICT);
    private static final DateTimeFormatter TIME = DateTimeFormatter.ISO_LOCAL_TIME;

    private static final String CHANNELS = "Channels";
    private static final String FIRST_HZ = "Frequency Ch. 0 (Hz)";
    private static final String STEP_HZ = "Channel width (Hz)";
    private static final String SAMPLE_US = "Sampling time (uSec)";
    private static final String BITS = "Num bits/sample";
    private static final String BEAMS = "Total No. of Beams/host";
    private static final String MODE = SpotlightArray.MODE;
    private static final String STOKES = "No. of stokes";
    private static final String RA = "Source RA (Rad)";
    private static final String DEC = "Source DEC (Rad)";
    private static final List<String> KEYS = Stream.concat(
                    Stream.of(CHANNELS, FIRST_HZ, STEP_HZ, SAMPLE_US, BITS, BEAMS, MODE, STOKES, RA, DEC),
                    Stream.concat(Stream.of("Source", "Date", "IST Time"), SpotlightArray.KEYS.stream()))
            .toList();

    /** The hosts of one scan start within a few blocks of each other. */
    private static final double HOSTS_APART_S = 10;

    /** A line of the beam table. Its position is apparent, in radians, and NaN where it is not known. */
    private record TableRow(double ra, double dec, int number) {}

    private final Path raw;
    private final String rawName;
    private final Fields fields;
    private final List<TableRow> table = new ArrayList<>();
    private @Nullable Instrument instrument;

    /** The header of the raw file that has this name. */
    SpotlightHeader(Path raw, String rawName) {
        this.raw = raw;
        this.rawName = rawName;
        this.fields = new Fields(rawName + SUFFIX);
        TextFile.read(headerFile(raw), MAX_BYTES).lines().forEach(line -> readLine(line.strip()));
    }

    /** By way of the URI, which keeps a name's bytes in every locale. */
    static Path headerFile(Path raw) {
        return Path.of(URI.create(raw.toUri() + SUFFIX));
    }

    /** The raw file that a header file describes, if this is a header file. */
    static Optional<Path> rawFile(Path header) {
        String uri = header.toUri().toString();
        return uri.endsWith(SUFFIX) ? Optional.of(Path.of(URI.create(withoutSuffix(uri)))) : Optional.empty();
    }

    static String withoutSuffix(String name) {
        return name.substring(0, name.length() - SUFFIX.length());
    }

    @Override
    public String format() {
        return "SPOTLIGHT raw";
    }

    @Override
    public Map<String, String> fields() {
        return fields.asMap();
    }

    @Override
    public Path dataFile() {
        return raw;
    }

    /** One for each beam, in the order in which they take turns. */
    @Override
    public List<Recording> recordings(ReadOptions options) throws IOException {
        // A host that recorded nothing leaves its header unfinished too.
        if (Files.size(raw) == 0) {
            throw NoSpectra.refusal(rawName + " is empty", "copy the file again");
        }
        int channels = fields.count(CHANNELS, Limits.MIN_CHANNELS, Limits.CHANNELS);
        if (Files.size(raw) < channels) {
            throw NoSpectra.refusal(rawName + " holds not one whole spectrum", "copy the file again");
        }
        requireIfGiven(BITS, Byte.SIZE);
        requireIfGiven(STOKES, 1);
        double stepMhz = fields.number(STEP_HZ, -Limits.FREQUENCY_MHZ * 1e6, Limits.FREQUENCY_MHZ * 1e6) / 1e6;
        if (Math.abs(stepMhz) < Limits.MIN_CHANNEL_MHZ) {
            throw fields.refusal(STEP_HZ, "the step between channels");
        }
        double firstMhz = fields.number(FIRST_HZ, Limits.MIN_FREQUENCY_MHZ * 1e6, Limits.FREQUENCY_MHZ * 1e6) / 1e6;
        double sampleS = fields.number(SAMPLE_US, Limits.MIN_SAMPLE_S * 1e6, Limits.SAMPLE_S * 1e6) / 1e6;
        Band band = Channels.evenlySpaced(channels, firstMhz, stepMhz, sampleS, fields, FIRST_HZ + " and " + STEP_HZ);
        Instant start = start();
        List<TableRow> rows = beams();
        int beams = rows.size();
        long slice = SLICE_BLOCKS * Math.max(1, Math.round(BLOCK_S / sampleS));
        Packing unsigned = new Packing(Byte.SIZE, false, false, channels, 1, 1, options.rising(stepMhz > 0));
        List<Recording> recordings = new ArrayList<>();
        try (OpenFile file = new OpenFile(raw)) {
            Packing packing = Probe.of(file, 0, unsigned).settle(false, rawName, options);
            long spectra = file.size() / channels;
            long sliceBytes = slice * channels;
            for (int b = 0; b < beams && samples(spectra, slice, b, beams) > 0; b++) {
                recordings.add(new Recording(
                        raw.toUri(),
                        rawName + " (beam " + rows.get(b).number + ")",
                        pointing(rows.get(b), start, options),
                        band,
                        start.getEpochSecond() * 1_000_000_000 + start.getNano(),
                        samples(spectra, slice, b, beams),
                        packing,
                        new Rows(b * sliceBytes, slice, beams * sliceBytes),
                        null));
            }
            if (file.size() % (beams * sliceBytes) != 0 && beams > 1) {
                options.note(rawName + ": it is not a whole number of turns of " + beams + " beams of " + slice
                        + " spectra; reading what each beam has, as if it was cut short");
            }
        }
        return recordings;
    }

    /** Whether a filterbank could be one of the coherent beams of this scan, from any host. */
    boolean isOfCoherentScanOf(Recording filterbank) {
        try {
            Duration apart = Duration.between(start(), Instant.EPOCH.plusNanos(filterbank.startNanos()));
            return !isIncoherent() && apart.abs().toSeconds() < HOSTS_APART_S;
        } catch (BadInputException undated) {
            return false;
        }
    }

    /** The pointing of a filterbank that was made from the raw file, with what only this header says. */
    Pointing completed(Pointing own, ReadOptions options) {
        Instrument array = instrument(options);
        Instrument ids = own.instrument();
        return new Pointing(
                own.source(),
                Radiometer.GMRT,
                own.beamNumber(),
                own.position(),
                own.fwhmDeg(),
                isIncoherent(),
                new Instrument(ids.telescopeId(), ids.machineId(), array.antennas(), array.beamMode()));
    }

    /** Kept, so that its notes are given once and not for each beam. */
    private Instrument instrument(ReadOptions options) {
        if (instrument == null) {
            instrument = SpotlightArray.instrument(fields, options);
        }
        return instrument;
    }

    private void readLine(String line) {
        int equals = line.indexOf('=');
        String[] cells = line.replaceFirst("^#+\\s*", "").split("\\s+", -1);
        if (equals > 0 && !line.startsWith("#")) {
            String key = line.substring(0, equals).strip().replaceAll("\\s+", " ");
            String bare = Spelling.bare(key).replace("ch1hz", "ch0hz");
            String known = KEYS.stream()
                    .filter(k -> Spelling.bare(k).equals(bare))
                    .findFirst()
                    .orElse(key);
            fields.put(known, line.substring(equals + 1).strip());
        } else if (cells.length >= 3
                && cells[2].matches("\\d{1,9}(\\.0*)?")
                && isAngle(cells[0])
                && isAngle(cells[1])) {
            table.add(new TableRow(angle(cells[0]), angle(cells[1]), (int) Double.parseDouble(cells[2])));
        }
    }

    private static boolean isAngle(String cell) {
        return cell.equals("NA") || (Numbers.isNumber(cell) && cell.matches("[-+]?\\d*\\.?\\d*([eE].*)?"));
    }

    private static double angle(String cell) {
        return cell.matches("[-+.\\deE]+") ? Double.parseDouble(cell) : Double.NaN;
    }

    private void requireIfGiven(String key, int value) {
        if (fields.has(key) && fields.numberOr(key, 0) != value) {
            throw fields.refusal(key, value + ", the only layout that is known");
        }
    }

    /** The incoherent beam has a file to itself and points at the source, whatever the header says of the others. */
    private List<TableRow> beams() {
        if (isIncoherent()) {
            return List.of(new TableRow(fields.numberOr(RA, Double.NaN), fields.numberOr(DEC, Double.NaN), 0));
        }
        if (!fields.has(BEAMS) && !table.isEmpty() && table.size() <= Limits.BEAMS_IN_A_FILE) {
            return table;
        }
        int beams = fields.count(BEAMS, 1, Limits.BEAMS_IN_A_FILE);
        if (!table.isEmpty() && table.size() != beams) {
            throw fields.fault(
                    BEAMS + " is " + beams + ", but the beam table has " + table.size() + " rows; correct the header");
        }
        return table.isEmpty()
                ? IntStream.range(0, beams)
                        .mapToObj(beam -> new TableRow(Double.NaN, Double.NaN, beam))
                        .toList()
                : table;
    }

    private boolean isIncoherent() {
        return fields.text(MODE).equalsIgnoreCase("IA");
    }

    /** A beam's share of the file's spectra; the last turn may be unfinished. */
    private static long samples(long spectra, long slice, int beam, int beams) {
        long turn = slice * beams;
        long inLastTurn = spectra % turn - beam * slice;
        return spectra / turn * slice + Math.max(0, Math.min(slice, inLastTurn));
    }

    private Instant start() {
        try {
            LocalDate date = LocalDate.parse(fields.text("Date"), DATE);
            if (date.getYear() >= 1970 && date.getYear() <= 2130) {
                return date.atTime(LocalTime.parse(fields.text("IST Time"), TIME))
                        .toInstant(INDIAN_TIME);
            }
        } catch (DateTimeException e) {
            throw badStart();
        }
        throw badStart();
    }

    private RuntimeException badStart() {
        return fields.fault("Date and IST Time are " + Faults.quote(fields.text("Date")) + " and "
                + Faults.quote(fields.text("IST Time")) + " but must be dd/mm/yyyy and hh:mm:ss.s; correct the header");
    }

    private Pointing pointing(TableRow beam, Instant start, ReadOptions options) {
        return new Pointing(
                fields.has("Source") ? fields.text("Source") : "",
                Radiometer.GMRT,
                beam.number,
                position(beam, start),
                0,
                isIncoherent(),
                instrument(options));
    }

    private static @Nullable SkyPosition position(TableRow row, Instant start) {
        boolean known = Math.abs(row.ra) <= 2 * Math.PI && Math.abs(row.dec) <= Math.PI / 2;
        return known ? ApparentPlace.toJ2000(row.ra, row.dec, start) : null;
    }
}
