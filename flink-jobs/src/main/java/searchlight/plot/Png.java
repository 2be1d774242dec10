package searchlight.plot;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * Writes an image of up to 256 colours as a PNG. The JDK's writer tries five filters on each row of such an image, which
 * gains nothing and takes longer than all else that a trigger's files need.
 */
final class Png {
    private static final long SIGNATURE = 0x89504E470D0A1A0AL;
    private static final byte INDEXED = 3;

    /** The filter that gives each pixel as its difference from the one above. */
    private static final byte UP = 2;

    private static final int QUICK = 3;

    private Png() {}

    /** @param pixels the number of each one's colour, row after row from the top */
    static void write(OutputStream out, int width, byte[] pixels, int[] rgbs) throws IOException {
        out.write(ByteBuffer.allocate(Long.BYTES).putLong(SIGNATURE).array());
        ByteBuffer header = ByteBuffer.allocate(13).putInt(width).putInt(pixels.length / width);
        chunk(out, "IHDR", header.put((byte) Byte.SIZE).put(INDEXED).array());
        ByteBuffer palette = ByteBuffer.allocate(3 * rgbs.length);
        for (int rgb : rgbs) {
            palette.put((byte) (rgb >> 16)).putShort((short) rgb);
        }
        chunk(out, "PLTE", palette.array());
        chunk(out, "IDAT", deflate(filtered(width, pixels)));
        chunk(out, "IEND", new byte[0]);
    }

    /** Each row after a byte that names its filter. Most rows of a plot repeat the one above, and become zeros. */
    private static byte[] filtered(int width, byte[] pixels) {
        byte[] rows = new byte[pixels.length / width * (width + 1)];
        for (int from = 0, to = 0; from < pixels.length; from += width, to += width + 1) {
            if (from > 0 && Arrays.equals(pixels, from - width, from, pixels, from, from + width)) {
                rows[to] = UP;
            } else {
                System.arraycopy(pixels, from, rows, to + 1, width);
            }
        }
        return rows;
    }

    private static byte[] deflate(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(QUICK);
        try (OutputStream stream = new DeflaterOutputStream(packed, deflater, 1 << 16)) {
            stream.write(bytes);
        } finally {
            deflater.end();
        }
        return packed.toByteArray();
    }

    private static void chunk(OutputStream out, String type, byte[] data) throws IOException {
        ByteBuffer chunk = ByteBuffer.allocate(data.length + 3 * Integer.BYTES);
        chunk.putInt(data.length).put(type.getBytes(US_ASCII)).put(data);
        CRC32 crc = new CRC32();
        crc.update(chunk.array(), Integer.BYTES, Integer.BYTES + data.length);
        out.write(chunk.putInt((int) crc.getValue()).array());
    }
}
