package searchlight.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.util.Objects;
import nom.tam.fits.HeaderCard;

/** Walks through the header-and-data units of a FITS file. */
final class FitsUnits {
    static final int BLOCK_BYTES = 2880;
    private static final int CARD_BYTES = 80;
    private static final int MAX_AXES = 999;
    private static final long MAX_DATA_BYTES = 1L << 50;

    private final OpenFile file;
    private final String name;
    private long position;
    private int headerBytes;

    FitsUnits(OpenFile file, String name) {
        this.file = file;
        this.name = name;
    }

    static boolean isMagic(byte[] start) {
        return new String(start, US_ASCII).startsWith("SIMPLE  =");
    }

    /** Where the data of the header that was last read start. */
    long position() {
        return position;
    }

    boolean hasExtension() throws IOException {
        return new String(file.readUpTo(position, CARD_BYTES), US_ASCII).startsWith("XTENSION");
    }

    Fields readHeader() throws IOException {
        Fields fields = new Fields(name);
        while (true) {
            String block = new String(file.readUpTo(position, BLOCK_BYTES), US_ASCII);
            position += BLOCK_BYTES;
            headerBytes += BLOCK_BYTES;
            if (block.length() < BLOCK_BYTES) {
                throw fields.noSpectra("the FITS header is cut short before its END", "copy the file again");
            }
            if (headerBytes > Limits.HEADER_BYTES) {
                throw fields.fault("its FITS headers pass the limit of " + (Limits.HEADER_BYTES >> 20)
                        + " MiB, so one must have lost its END; copy the file again");
            }
            for (int at = 0; at < BLOCK_BYTES; at += CARD_BYTES) {
                if (block.startsWith("END     ", at)) {
                    return fields;
                }
                put(block.substring(at, at + CARD_BYTES), fields);
            }
        }
    }

    /** Moves past the data of the header that was last read. */
    void skipData(Fields header) {
        int axes = header.count("NAXIS", 0, MAX_AXES);
        double values = axes == 0 ? 0 : 1;
        for (int axis = 1; axis <= axes; axis++) {
            values *= (double) header.whole("NAXIS" + axis, 0, MAX_DATA_BYTES);
        }
        values += header.has("PCOUNT") ? (double) header.whole("PCOUNT", 0, MAX_DATA_BYTES) : 0;
        double bytes =
                Math.min((double) MAX_DATA_BYTES, values * Math.abs(header.count("BITPIX", -64, 64)) / Byte.SIZE);
        position += (long) Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;
    }

    private static void put(String line, Fields fields) {
        if (line.charAt(8) != '=') {
            return;
        }
        String key = line.substring(0, 8).strip();
        try {
            HeaderCard card = HeaderCard.create(line.replaceAll("\\P{Print}", "?"));
            fields.put(key, Objects.requireNonNullElse(card.getValue(), ""));
        } catch (RuntimeException malformed) {
            // Kept as it stands: it is refused by name if it turns out to be needed.
            fields.put(key, line.substring(9).strip());
        }
    }
}
