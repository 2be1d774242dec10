package searchlight.plot;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** The plot's colours. With no more than 256 of them, a PNG is small and quick to write. */
final class Palette {
    static final Color INK = new Color(0x1c2430);
    static final Color GREY = new Color(0xaab0b8);
    static final Color SHADE = new Color(0xfadfd7);
    static final Color FAINT = new Color(0xd9dde3);
    static final Color ACCENT = new Color(0xe4572e);

    private static final int SCALE_STEPS = 128;
    private static final int BLEND_STEPS = 40;
    private static final int HASH_BITS = 14;

    /** From dark violet through teal to yellow, rising evenly in lightness. */
    private static final int[] SCALE = {0x2a0a4a, 0x3d4a89, 0x26828e, 0x3fb873, 0xb0dd2f, 0xfdf08a};

    private static final int[] ALL = new int[SCALE_STEPS + 2 * BLEND_STEPS + 1];

    static {
        for (int i = 0; i < SCALE_STEPS; i++) {
            double place = i * (SCALE.length - 1.0) / SCALE_STEPS;
            ALL[i] = blend(SCALE[(int) place], SCALE[(int) place + 1], place % 1);
        }
        for (int i = 0; i < BLEND_STEPS; i++) {
            ALL[SCALE_STEPS + i] = blend(INK.getRGB(), 0xffffff, i / (BLEND_STEPS - 1.0));
            ALL[SCALE_STEPS + BLEND_STEPS + i] = blend(ACCENT.getRGB(), 0xffffff, i / (double) BLEND_STEPS);
        }
        ALL[ALL.length - 1] = FAINT.getRGB();
    }

    private Palette() {}

    /** The colour of a share of the scale, from 0 to 1; grey for NaN. */
    static int rgb(double share) {
        return Double.isNaN(share)
                ? FAINT.getRGB()
                : ALL[(int) Math.max(0, Math.min(SCALE_STEPS - 1, share * SCALE_STEPS))];
    }

    /** Writes an image of {@code TYPE_INT_RGB} in the nearest of these colours. */
    static void writePng(BufferedImage image, OutputStream out) throws IOException {
        int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
        byte[] indices = new byte[pixels.length];
        // The colour that last had each hash, and its nearest. Each starts as black.
        int[] known = new int[1 << HASH_BITS];
        byte[] nearest = new byte[known.length];
        Arrays.fill(nearest, nearest(0));
        for (int i = 0; i < pixels.length; i++) {
            int hash = (pixels[i] * 0x9E3779B1) >>> (Integer.SIZE - HASH_BITS);
            if (known[hash] != pixels[i]) {
                known[hash] = pixels[i];
                nearest[hash] = nearest(pixels[i]);
            }
            indices[i] = nearest[hash];
        }
        Png.write(out, image.getWidth(), indices, ALL);
    }

    private static byte nearest(int rgb) {
        int best = 0;
        int least = Integer.MAX_VALUE;
        for (int i = 0; i < ALL.length; i++) {
            int red = (rgb >> 16 & 0xff) - (ALL[i] >> 16 & 0xff);
            int green = (rgb >> 8 & 0xff) - (ALL[i] >> 8 & 0xff);
            int blue = (rgb & 0xff) - (ALL[i] & 0xff);
            int distance = red * red + green * green + blue * blue;
            if (distance < least) {
                least = distance;
                best = i;
            }
        }
        return (byte) best;
    }

    private static int blend(int from, int to, double share) {
        int rgb = 0xff000000;
        for (int shift = 0; shift <= 16; shift += 8) {
            rgb |= (int) Math.round((from >> shift & 0xff) * (1 - share) + (to >> shift & 0xff) * share) << shift;
        }
        return rgb;
    }
}
