package searchlight.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;

/** Reads the keys and values of a SIGPROC header. Values carry no length, so each key's type must be known. */
final class SigprocKeys {
    static final String START = "HEADER_START";
    static final String END = "HEADER_END";
    static final int MAGIC_BYTES = Integer.BYTES + START.length();

    private enum Type {
        NONE,
        BYTE,
        INT,
        LONG,
        DOUBLE,
        STRING
    }

    private static final int MAX_KEY_BYTES = 80;
    private static final int MAX_KEYS = Limits.CHANNELS + 1000;
    private static final Set<String> DECISIVE =
            Set.of("nbits", "nchans", "nifs", "tsamp", "tstart", "fch1", "foff", "signed");
    private static final Map<String, Type> TYPES = new HashMap<>();

    static {
        declare(Type.NONE, "FREQUENCY_START FREQUENCY_END " + END);
        declare(Type.BYTE, "signed");
        declare(Type.INT, "telescope_id machine_id data_type barycentric pulsarcentric nbits nchans nifs nbeams ibeam");
        declare(Type.INT, "nsamples nbins hdrlen orig_hdrlen new_hdrlen sampsize");
        declare(Type.LONG, "npuls");
        declare(Type.DOUBLE, "tstart tsamp fch1 foff src_raj src_dej az_start za_start refdm period fchannel flux pb");
        declare(Type.DOUBLE, "ecc asini bandwidth fbottom ftop accel");
        declare(Type.STRING, "source_name rawdatafile filename telescope obs_date obs_time");
    }

    private final BufferedInputStream in;
    private final Fields fields;
    private final List<Double> channelsMhz = new ArrayList<>();
    private final List<String> skipped = new ArrayList<>();
    private final ByteOrder order;
    private int length;

    /** Reads a header, and leaves the stream at the first sample. */
    SigprocKeys(String file, BufferedInputStream in) throws IOException {
        this.in = in;
        this.fields = new Fields(file);
        byte[] magic = in.readNBytes(MAGIC_BYTES);
        if (!isMagic(magic)) {
            throw fields.fault(
                    magic.length == 0 ? "it is empty" : "not a SIGPROC filterbank: it does not start with " + START);
        }
        order = magic[0] == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        length = MAGIC_BYTES;
        int keys = 0;
        for (String key = key(); !key.equals(END); key = key()) {
            if (++keys > MAX_KEYS || length > Limits.HEADER_BYTES) {
                throw damaged("it has no " + END + " within the limit of " + (Limits.HEADER_BYTES >> 20) + " MiB and "
                        + Limits.CHANNELS + " fchannel entries");
            }
            readValue(key);
        }
    }

    static boolean isMagic(byte[] start) {
        return start.length >= MAGIC_BYTES
                && new String(start, Integer.BYTES, START.length(), US_ASCII).equals(START)
                && start[0] + start[3] == START.length();
    }

    Fields fields() {
        return fields;
    }

    /** The {@code fchannel} entries, in the file's order. */
    double[] channelsMhz() {
        return channelsMhz.stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** The keys that were not known. */
    List<String> skipped() {
        return skipped;
    }

    boolean bigEndian() {
        return order.equals(ByteOrder.BIG_ENDIAN);
    }

    /** The header's length in bytes. */
    int length() {
        return length;
    }

    private String key() throws IOException {
        int size = next(Integer.BYTES).getInt();
        String key =
                size < 1 || size > MAX_KEY_BYTES ? "" : new String(next(size).array(), US_ASCII);
        if (!key.matches("\\p{Print}+")) {
            String last = fields.asMap().keySet().stream().reduce(START, (first, second) -> second);
            throw damaged("there is no key after " + last + ", near byte " + length);
        }
        return key;
    }

    private void readValue(String key) throws IOException {
        Type type = TYPES.get(key);
        if (type == null) {
            skipUnknown(key);
        } else if (key.equals("fchannel")) {
            channelsMhz.add(next(Double.BYTES).getDouble());
        } else if (type != Type.NONE) {
            String value = switch (type) {
                case BYTE -> Byte.toString(next(1).get());
                case INT -> Integer.toString(next(Integer.BYTES).getInt());
                case LONG -> Long.toString(next(Long.BYTES).getLong());
                case DOUBLE -> Fields.plain(next(Double.BYTES).getDouble());
                default -> string(key);
            };
            if (DECISIVE.contains(key) && fields.has(key) && !fields.text(key).equals(value)) {
                throw damaged(key + " stands twice, as " + fields.text(key) + " and as " + value);
            }
            fields.put(key, value);
            // Some writers give these more bytes than the standard does.
            if (key.equals("signed") || key.equals("nsamples")) {
                skipPadding(key.equals("signed") ? 3 : 4);
            }
        }
    }

    private String string(String key) throws IOException {
        int size = next(Integer.BYTES).getInt();
        if (size < 0 || size > Limits.STRING_BYTES) {
            throw damaged(key + " claims " + size + " bytes, and the limit is " + Limits.STRING_BYTES);
        }
        return new String(next(size).array(), UTF_8).replace("\0", "").strip();
    }

    private void skipPadding(int bytes) throws IOException {
        if (distanceToKnownKey(bytes) == bytes) {
            next(bytes);
        }
    }

    /** It is safe to pass over what follows only where a key that we know shows where it ends. */
    private void skipUnknown(String key) throws IOException {
        int distance = distanceToKnownKey(Limits.STRING_BYTES + Integer.BYTES);
        if (distance < 0 || skipped.size() == MAX_KEY_BYTES) {
            throw damaged("the key " + Faults.quote(key) + " is unknown, and nothing shows where its value ends");
        }
        next(distance);
        skipped.add(key);
    }

    private int distanceToKnownKey(int maxDistance) throws IOException {
        int window = maxDistance + Integer.BYTES + MAX_KEY_BYTES;
        in.mark(window);
        ByteBuffer ahead = ByteBuffer.wrap(in.readNBytes(window)).order(order);
        in.reset();
        for (int at = 0; at <= maxDistance && at + Integer.BYTES <= ahead.limit(); at++) {
            int size = ahead.getInt(at);
            int start = at + Integer.BYTES;
            if (size > 0
                    && size <= Math.min(MAX_KEY_BYTES, ahead.limit() - start)
                    && TYPES.containsKey(new String(ahead.array(), start, size, US_ASCII))) {
                return at;
            }
        }
        return -1;
    }

    private ByteBuffer next(int size) throws IOException {
        byte[] bytes = in.readNBytes(size);
        if (bytes.length < size) {
            throw fields.noSpectra(
                    "the SIGPROC header is damaged: it ends before " + END, "copy or write the file again");
        }
        length += size;
        return ByteBuffer.wrap(bytes).order(order);
    }

    private BadInputException damaged(String how) {
        return fields.fault("the SIGPROC header is damaged: " + how + "; copy or write the file again");
    }

    private static void declare(Type type, String keys) {
        for (String key : keys.split(" ", -1)) {
            TYPES.put(key, type);
        }
    }
}
