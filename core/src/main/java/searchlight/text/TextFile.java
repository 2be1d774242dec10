package searchlight.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.logging.Logger;
import searchlight.domain.BadInputException;

/** Decodes a text file, whichever editor or spreadsheet saved it. */
public final class TextFile {
    /** Ten times a full export of the pulsar catalogue. */
    static final int MAX_BYTES = 16 << 20;

    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char DOS_END_OF_FILE = '\u001A';

    private static final int SHOWN_BEFORE = 20;

    private TextFile() {}

    /** The file's text, with no byte-order mark, and with {@code \n} at the end of each line. */
    public static String read(Path file) {
        return read(file, MAX_BYTES);
    }

    /** The same, for a kind of file that has a lower limit. */
    public static String read(Path file, int maxBytes) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + " is a folder; give a text file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = Files.size(file) > maxBytes ? null : in.readNBytes(maxBytes + 1);
            if (bytes == null || bytes.length > maxBytes) {
                throw new BadInputException(file + " is larger than the limit of " + (maxBytes >> 10)
                        + " KiB for this kind of text file; check that it is the right file");
            }
            return decode(file.toString(), bytes);
        } catch (IOException e) {
            throw Faults.unreadable(file, e);
        }
    }

    static String decode(String name, byte[] bytes) {
        String text = decodeAsMarked(name, bytes)
                .replace(String.valueOf(BYTE_ORDER_MARK), "")
                .replace(String.valueOf(DOS_END_OF_FILE), "");
        if (text.startsWith("PK\3\4")) {
            throw new BadInputException(name + " is a spreadsheet or an archive, not text; save it as CSV");
        }
        if (text.indexOf('\0') >= 0) {
            throw new BadInputException(name + " is not a text file; save it as plain text or CSV");
        }
        return text.replaceAll("\r{0,2}\n|\r", "\n").replace('\u00A0', ' ');
    }

    private static String decodeAsMarked(String name, byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0) || startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return new String(bytes, Charset.forName("UTF-32"));
        }
        if (startsWith(bytes, 0xFF, 0xFE) || isMostlyZero(bytes, 1)) {
            return new String(bytes, UTF_16LE);
        }
        if (startsWith(bytes, 0xFE, 0xFF) || isMostlyZero(bytes, 0)) {
            return new String(bytes, UTF_16BE);
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        try {
            return UTF_8.newDecoder().decode(buffer).toString();
        } catch (CharacterCodingException legacy) {
            // All code pages agree on digits and keys, so a wrong guess can touch only names and comments.
            String text = new String(bytes, Charset.forName("windows-1252"));
            if (text.indexOf('\0') < 0) {
                warnOfGuess(name, text, buffer.position());
            }
            return text;
        }
    }

    /** Shows the word at the first byte that is not UTF-8, so that the user can see whether the guess was right. */
    private static void warnOfGuess(String name, String text, int at) {
        long line = text.substring(0, at + 1).lines().count();
        String word = text.substring(Math.max(0, at - SHOWN_BEFORE), at).replaceAll("(?s).*[\\s,;]", "")
                + text.substring(at).split("[\\s,;]", 2)[0];
        Logger.getLogger(TextFile.class.getName())
                .warning(name + " is not UTF-8, so it is read as Windows-1252, and line " + line + " has "
                        + Faults.quote(word) + ". If that is wrong, save the file as UTF-8, or convert it as in"
                        + " 'iconv -f CP1251 -t UTF-8' with its own encoding");
    }

    /** Whether every other byte is zero, as in UTF-16 of Latin letters and digits. */
    private static boolean isMostlyZero(byte[] bytes, int parity) {
        int pairs = Math.min(bytes.length / 2, 256);
        int zeros = 0;
        for (int pair = 0; pair < pairs; pair++) {
            zeros += bytes[2 * pair + parity] == 0 ? 1 : 0;
        }
        return 2 * zeros > pairs;
    }

    private static boolean startsWith(byte[] bytes, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= bytes.length || (bytes[i] & 0xFF) != mark[i]) {
                return false;
            }
        }
        return true;
    }
}
