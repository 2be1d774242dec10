package searchlight.clean;

import searchlight.kernels.Backend;
import searchlight.kernels.Transpose;

/**
 * Cleaning's loops over a channel's or a group's samples, in their plainest form, which is their specification. Sums are
 * of integers, and floats are combined only element by element, so {@link VectorRowKernels} gives the same bits. Each
 * instance serves one thread.
 */
class RowKernels {
    /** {@link #requantise} works in fixed point, with this many steps to an output level. */
    static final int STEPS = 256;

    /** The samples in the widest of {@link #sharpest}'s boxcars. */
    static final int SHARP_SAMPLES = 8;

    static final float ROOT_HALF = (float) Math.sqrt(0.5);

    /** The vector kernels are loaded by name, so that a JVM without the incubator module can run the rest. */
    static RowKernels of(Backend backend) {
        if (backend.kernels().equals(Backend.SCALAR.kernels())) {
            return new RowKernels();
        }
        try {
            return Class.forName("searchlight.clean.VectorRowKernels")
                    .asSubclass(RowKernels.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("cleaning's vector kernels cannot be loaded", e);
        }
    }

    /**
     * Copies some more channels from [time][channel] to [channel][time]: few enough to stay in the cache, where that
     * pays. The samples are a power of two, of 8 or more.
     *
     * @param done the channels that earlier calls have copied
     * @return the channels copied so far
     */
    int turn(byte[] spectra, int samples, int channels, int done, byte[] rows) {
        Transpose.bytes(spectra, samples, channels, rows);
        return channels;
    }

    /** Adds a run of unsigned bytes, which is not empty, to some moments. */
    void addMoments(byte[] rows, int from, int to, Moments moments) {
        long sum = 0;
        long squares = 0;
        long steps = 0;
        int peak = 0;
        int before = rows[from] & 0xFF;
        for (int i = from; i < to; i++) {
            int value = rows[i] & 0xFF;
            sum += value;
            squares += (long) value * value;
            steps += (long) (value - before) * (value - before);
            peak = Math.max(peak, value);
            before = value;
        }
        moments.add(to - from, to - from - 1, sum, squares, steps, peak);
    }

    /** Adds rows {@code first} up to {@code end} of unsigned bytes, in turn and each times its weight, to a sum. */
    void addWeighted(byte[] rows, int first, int end, float[] weights, float[] sum) {
        for (int row = first; row < end; row++) {
            for (int t = 0; t < sum.length; t++) {
                sum[t] += (rows[row * sum.length + t] & 0xFF) * weights[row];
            }
        }
    }

    /** The largest size of any sum of 1, 2, 4 or 8 successive samples, each over the root of that number. */
    float sharpest(float[] row) {
        return sharpest(row, 0);
    }

    static float sharpest(float[] row, int from) {
        float best = 0;
        for (int t = from; t < row.length; t++) {
            float size = Math.abs(row[t]);
            best = size > best ? size : best;
            if (t + 2 <= row.length) {
                size = Math.abs((row[t] + row[t + 1]) * ROOT_HALF);
                best = size > best ? size : best;
            }
            if (t + 4 <= row.length) {
                size = Math.abs(four(row, t) * 0.5f);
                best = size > best ? size : best;
            }
            if (t + SHARP_SAMPLES <= row.length) {
                size = Math.abs((four(row, t) + four(row, t + 4)) * (ROOT_HALF / 2));
                best = size > best ? size : best;
            }
        }
        return best;
    }

    private static float four(float[] row, int t) {
        return (row[t] + row[t + 1]) + (row[t + 2] + row[t + 3]);
    }

    /**
     * Turns a channel's unsigned bytes into signed ones, in place. Each is held between {@code low} and {@code high},
     * and becomes {@code (value * gain + offset - model + dither) / STEPS}, rounded down; the caller sees to it that
     * this fits a byte. The model, and the dither from {@code ditherAt} on, hold all even samples and then all odd ones.
     */
    void requantise(
            byte[] rows, int at, int low, int high, int gain, int offset, short[] model, short[] dither, int ditherAt) {
        int pairs = model.length / 2;
        for (int parity = 0; parity < 2; parity++) {
            for (int i = parity * pairs, t = at + parity; i < (parity + 1) * pairs; i++, t += 2) {
                int value = Math.max(low, Math.min(high, rows[t] & 0xFF));
                rows[t] = (byte) ((value * gain + offset - model[i] + dither[ditherAt + i]) >> Byte.SIZE);
            }
        }
    }
}
