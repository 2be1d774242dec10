package searchlight.dada;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;
import searchlight.text.Numbers;

/** The {@code KEY value} lines that start a DADA file. As in PSRDADA, a value is one word. Immutable. */
public final class DadaHeader {
    public static final String SUFFIX = ".dada";
    static final int USUAL_BYTES = 4096;

    private static final int MOST_BYTES = 1 << 20;
    private static final DateTimeFormatter UTC =
            DateTimeFormatter.ofPattern("uuuu-MM-dd-HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final String text;
    private final Map<String, String> values = new LinkedHashMap<>();
    private final long fullBytes;
    private final double centreMhz;
    private final double halfWidthMhz;

    private DadaHeader(String text) {
        this.text = text;
        text.lines()
                .map(line -> line.replaceFirst("#.*", "").strip().split("\\s+", 3))
                .filter(words -> words.length >= 2)
                .forEach(words -> values.putIfAbsent(words[0], words[1]));
        fullBytes = (long) number("FILE_SIZE", 0);
        centreMhz = number("FREQ", Double.NaN);
        halfWidthMhz = Math.abs(number("BW", Double.NaN)) / 2;
    }

    /** The header of an observation that starts at a time, in UTC nanoseconds since 1970. */
    public static DadaHeader startingAt(long nanos) {
        Instant start = Instant.EPOCH.plusNanos(nanos);
        return new DadaHeader("HEADER DADA\nHDR_VERSION 1.0\n")
                .with("HDR_SIZE", USUAL_BYTES)
                .with("UTC_START", UTC.format(start))
                .with("PICOSECONDS", 1000 * Math.floorMod(nanos, 1_000_000_000L));
    }

    /**
     * Empty for a file that is still shorter than its header.
     *
     * @throws BadInputException if it is not a DADA file
     */
    public static Optional<DadaHeader> read(FileChannel file) throws IOException {
        Optional<DadaHeader> start = read(file, USUAL_BYTES);
        return start.isPresent() && start.get().bytes() != USUAL_BYTES
                ? read(file, start.get().bytes())
                : start;
    }

    /** The text in some bytes, up to the first NUL. */
    public static DadaHeader parse(byte[] bytes) {
        return new DadaHeader(new String(bytes, ISO_8859_1).split("\0", 2)[0]);
    }

    /** The first value of each key, in the header's order. */
    public Map<String, String> values() {
        return Collections.unmodifiableMap(values);
    }

    /** The same, with one key set. */
    public DadaHeader with(String key, Object value) {
        String line = key + " " + (value instanceof Double real ? Numbers.plain(real) : value);
        Matcher old = Pattern.compile("(?m)^[ \\t]*" + key + "[ \\t].*$").matcher(text);
        return new DadaHeader(
                old.find()
                        ? old.replaceFirst(Matcher.quoteReplacement(line))
                        : text.stripTrailing() + "\n" + line + "\n");
    }

    /** As it stands in a file. It grows if its text has outgrown it. */
    public byte[] toBytes() {
        return text.length() < bytes()
                ? Arrays.copyOf(text.getBytes(ISO_8859_1), bytes())
                : with("HDR_SIZE", bytes() + USUAL_BYTES).toBytes();
    }

    /** Its length in the file. */
    public int bytes() {
        double bytes = number("HDR_SIZE", USUAL_BYTES);
        if (!(bytes >= 64 && bytes <= MOST_BYTES)) {
            throw new BadInputException("HDR_SIZE must be from 64 to " + MOST_BYTES + ", not " + Numbers.plain(bytes));
        }
        return (int) bytes;
    }

    /** When the observation's byte 0 was sampled, in UTC nanoseconds since 1970. */
    public long startNanos() {
        String[] parts = required("UTC_START").split("\\.", 2);
        try {
            long seconds = Instant.from(UTC.parse(parts[0])).getEpochSecond();
            double fraction =
                    parts.length == 2 ? 1e9 * Double.parseDouble("0." + parts[1]) : number("PICOSECONDS", 0) / 1e3;
            return Math.multiplyExact(seconds, 1_000_000_000L) + Math.round(fraction);
        } catch (DateTimeException | NumberFormatException | ArithmeticException e) {
            throw new BadInputException(
                    "UTC_START must read like 2025-06-30-18:00:00, not " + Faults.quote(required("UTC_START")), e);
        }
    }

    /** How many of the observation's bytes came before this file's. */
    public long offset() {
        String offset = required("OBS_OFFSET");
        if (!offset.matches("\\d{1,18}")) {
            throw new BadInputException("OBS_OFFSET must be a number of bytes, not " + Faults.quote(offset));
        }
        return Long.parseLong(offset);
    }

    /** How many bytes of data the file is to hold when it is full, or 0 if it does not say. */
    public long fullBytes() {
        return fullBytes;
    }

    /** BYTES_PER_SECOND is often rounded to a whole number, so the rate that TSAMP gives is taken where the two agree. */
    public double bytesPerSecond() {
        double stated = number("BYTES_PER_SECOND", 0);
        double exact = sampleBytes() * 1e6 / number("TSAMP", 0);
        double rate = stated == 0 || Math.abs(exact - stated) < 1 ? exact : stated;
        if (!(rate > 0 && rate < 1e13)) {
            throw new BadInputException("it needs a positive BYTES_PER_SECOND, or else TSAMP and NBIT");
        }
        return rate;
    }

    /** The data can be cut only at multiples of this: whole samples, and whole blocks of RESOLUTION bytes. */
    public long unitBytes() {
        BigInteger sample = BigInteger.valueOf(Math.max(1, Math.round(sampleBytes())));
        BigInteger block = BigInteger.valueOf(Math.max(1, Math.round(number("RESOLUTION", 1))));
        return sample.multiply(block)
                .divide(sample.gcd(block))
                .min(BigInteger.valueOf(Integer.MAX_VALUE))
                .longValue();
    }

    /** Whether it records any of a range of frequency. One that does not give its band records all. */
    public boolean covers(double lowMhz, double highMhz) {
        return !(lowMhz >= centreMhz + halfWidthMhz || highMhz <= centreMhz - halfWidthMhz);
    }

    /** Visibilities have more to a sample than the usual keys tell, so the stated rate counts first. */
    private double sampleBytes() {
        double byRate = number("BYTES_PER_SECOND", 0) * number("TSAMP", 0) / 1e6;
        if (byRate >= 0.5 && Math.abs(byRate / Math.rint(byRate) - 1) < 1e-4) {
            return Math.rint(byRate);
        }
        return number("NBIT", 0)
                * number("NDIM", 1)
                * number("NPOL", 1)
                * number("NCHAN", 1)
                * number("NANT", 1)
                / Byte.SIZE;
    }

    private double number(String key, double byDefault) {
        String value = values.getOrDefault(key, "unset");
        try {
            return value.equals("unset") ? byDefault : new BigDecimal(value).doubleValue();
        } catch (NumberFormatException e) {
            throw new BadInputException(key + " must be a number, not " + Faults.quote(value), e);
        }
    }

    private String required(String key) {
        String value = values.get(key);
        if (value == null) {
            throw new BadInputException("its header has no " + key);
        }
        return value;
    }

    private static Optional<DadaHeader> read(FileChannel file, int bytes) throws IOException {
        ByteBuffer block = ByteBuffer.allocate(bytes);
        while (block.hasRemaining()) {
            if (file.read(block, block.position()) < 0) {
                return Optional.empty();
            }
        }
        return block.get(0) == 0 ? Optional.empty() : Optional.of(parse(block.array()));
    }
}
