package searchlight.clean;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.B2I;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * Cleaning's kernels in the Vector API. Where it can be, a vector of bytes is read as shorts, whose low halves
 * are the even samples and whose high halves are the odd ones.
 */
final class VectorRowKernels extends RowKernels {
    private static final VectorShape SHAPE = VectorShape.forBitSize(Math.min(
            512,
            Math.min(FloatVector.SPECIES_PREFERRED.vectorBitSize(), ByteVector.SPECIES_PREFERRED.vectorBitSize())));
    private static final VectorSpecies<Byte> BYTES = VectorSpecies.of(byte.class, SHAPE);
    private static final VectorSpecies<Short> SHORTS = VectorSpecies.of(short.class, SHAPE);
    private static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, SHAPE);
    private static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, SHAPE);
    private static final VectorSpecies<Byte> BYTES_OF_INTS =
            VectorSpecies.of(byte.class, VectorShape.forBitSize(SHAPE.vectorBitSize() / 4));
    private static final int BYTE_LANES = BYTES.length();
    private static final int FLOAT_LANES = FLOATS.length();
    private static final int LONG_LANES = BYTE_LANES / Long.BYTES;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** A tile of the transposition stays in the second-level cache, beside the rows that it becomes. */
    private static final int TILE_CHANNELS = 256;

    private static final int TILE_SAMPLES = 1024;

    /** With a cache line of padding, the words of one channel fall in different sets of the cache. */
    private static final int TILE_STRIDE = TILE_CHANNELS + 8;

    /** The sums of this many bytes overflow no lane. */
    private static final int MOST_SUMMED = 2048;

    /** Words of eight successive samples of one channel. */
    private final long[] tile = new long[TILE_SAMPLES / Long.BYTES * TILE_STRIDE];

    @Override
    int turn(byte[] spectra, int samples, int channels, int done, byte[] rows) {
        if (channels < BYTE_LANES) {
            return super.turn(spectra, samples, channels, done, rows);
        }
        int end = Math.min(channels, done + TILE_CHANNELS);
        int words = Math.min(samples, TILE_SAMPLES) / Long.BYTES;
        for (int t = 0; t < samples; t += TILE_SAMPLES) {
            for (int word = 0; word < words; word++) {
                turnEight(spectra, (t + word * Long.BYTES) * channels, channels, done, end, word * TILE_STRIDE);
            }
            for (int c = done; c < end; c++) {
                int block = (c - done) & -BYTE_LANES;
                int within = c - Math.min(done + block, channels - BYTE_LANES);
                gather(block + within % Long.BYTES * LONG_LANES + within / Long.BYTES, words, rows, c * samples + t);
            }
        }
        return end;
    }

    /**
     * Transposes eight spectra in blocks of 8 by 8, one block to a lane, by swapping the off-diagonal quarters of each
     * block, then of each 4 by 4 and each 2 by 2 within it. A last vector that would pass the band's end starts earlier.
     */
    private void turnEight(byte[] spectra, int first, int channels, int from, int to, int tileAt) {
        for (int c = from; c < to; c += BYTE_LANES) {
            int at = first + Math.min(c, channels - BYTE_LANES);
            LongVector r0 = ByteVector.fromArray(BYTES, spectra, at).reinterpretAsLongs();
            LongVector r1 = ByteVector.fromArray(BYTES, spectra, at + channels).reinterpretAsLongs();
            LongVector r2 =
                    ByteVector.fromArray(BYTES, spectra, at + 2 * channels).reinterpretAsLongs();
            LongVector r3 =
                    ByteVector.fromArray(BYTES, spectra, at + 3 * channels).reinterpretAsLongs();
            LongVector r4 =
                    ByteVector.fromArray(BYTES, spectra, at + 4 * channels).reinterpretAsLongs();
            LongVector r5 =
                    ByteVector.fromArray(BYTES, spectra, at + 5 * channels).reinterpretAsLongs();
            LongVector r6 =
                    ByteVector.fromArray(BYTES, spectra, at + 6 * channels).reinterpretAsLongs();
            LongVector r7 =
                    ByteVector.fromArray(BYTES, spectra, at + 7 * channels).reinterpretAsLongs();

            LongVector swap = r0.lanewise(LSHR, 32).lanewise(XOR, r4).and(0xFFFFFFFFL);
            r0 = r0.lanewise(XOR, swap.lanewise(LSHL, 32));
            r4 = r4.lanewise(XOR, swap);
            swap = r1.lanewise(LSHR, 32).lanewise(XOR, r5).and(0xFFFFFFFFL);
            r1 = r1.lanewise(XOR, swap.lanewise(LSHL, 32));
            r5 = r5.lanewise(XOR, swap);
            swap = r2.lanewise(LSHR, 32).lanewise(XOR, r6).and(0xFFFFFFFFL);
            r2 = r2.lanewise(XOR, swap.lanewise(LSHL, 32));
            r6 = r6.lanewise(XOR, swap);
            swap = r3.lanewise(LSHR, 32).lanewise(XOR, r7).and(0xFFFFFFFFL);
            r3 = r3.lanewise(XOR, swap.lanewise(LSHL, 32));
            r7 = r7.lanewise(XOR, swap);

            swap = r0.lanewise(LSHR, 16).lanewise(XOR, r2).and(0x0000FFFF0000FFFFL);
            r0 = r0.lanewise(XOR, swap.lanewise(LSHL, 16));
            r2 = r2.lanewise(XOR, swap);
            swap = r1.lanewise(LSHR, 16).lanewise(XOR, r3).and(0x0000FFFF0000FFFFL);
            r1 = r1.lanewise(XOR, swap.lanewise(LSHL, 16));
            r3 = r3.lanewise(XOR, swap);
            swap = r4.lanewise(LSHR, 16).lanewise(XOR, r6).and(0x0000FFFF0000FFFFL);
            r4 = r4.lanewise(XOR, swap.lanewise(LSHL, 16));
            r6 = r6.lanewise(XOR, swap);
            swap = r5.lanewise(LSHR, 16).lanewise(XOR, r7).and(0x0000FFFF0000FFFFL);
            r5 = r5.lanewise(XOR, swap.lanewise(LSHL, 16));
            r7 = r7.lanewise(XOR, swap);

            swap = r0.lanewise(LSHR, 8).lanewise(XOR, r1).and(0x00FF00FF00FF00FFL);
            int into = tileAt + c - from;
            r0.lanewise(XOR, swap.lanewise(LSHL, 8)).intoArray(tile, into);
            r1.lanewise(XOR, swap).intoArray(tile, into + LONG_LANES);
            swap = r2.lanewise(LSHR, 8).lanewise(XOR, r3).and(0x00FF00FF00FF00FFL);
            r2.lanewise(XOR, swap.lanewise(LSHL, 8)).intoArray(tile, into + 2 * LONG_LANES);
            r3.lanewise(XOR, swap).intoArray(tile, into + 3 * LONG_LANES);
            swap = r4.lanewise(LSHR, 8).lanewise(XOR, r5).and(0x00FF00FF00FF00FFL);
            r4.lanewise(XOR, swap.lanewise(LSHL, 8)).intoArray(tile, into + 4 * LONG_LANES);
            r5.lanewise(XOR, swap).intoArray(tile, into + 5 * LONG_LANES);
            swap = r6.lanewise(LSHR, 8).lanewise(XOR, r7).and(0x00FF00FF00FF00FFL);
            r6.lanewise(XOR, swap.lanewise(LSHL, 8)).intoArray(tile, into + 6 * LONG_LANES);
            r7.lanewise(XOR, swap).intoArray(tile, into + 7 * LONG_LANES);
        }
    }

    private void gather(int tileAt, int words, byte[] rows, int at) {
        for (int word = 0; word < words; word++) {
            WORDS.set(rows, at + word * Long.BYTES, tile[tileAt + word * TILE_STRIDE]);
        }
    }

    @Override
    void addMoments(byte[] rows, int from, int to, Moments moments) {
        // A vector takes in the step from its last sample to the next, which must be within the array.
        int end = from + (Math.min(to, rows.length - 1) - from & -BYTE_LANES);
        for (int at = from; at < end; at += MOST_SUMMED) {
            addVectors(rows, at, Math.min(end, at + MOST_SUMMED), moments);
        }
        if (end < to) {
            super.addMoments(rows, end, to, moments);
        } else {
            long beyond = (rows[to] & 0xFFL) - (rows[to - 1] & 0xFF);
            moments.add(0, -1, 0, 0, -beyond * beyond, 0);
        }
    }

    /**
     * A square fits an unsigned short. Two of them are added as one int, and the high one again by itself: the first sum
     * less 65535 times the second is the total of both.
     */
    private static void addVectors(byte[] rows, int from, int to, Moments moments) {
        ShortVector sum = ShortVector.zero(SHORTS);
        ShortVector peak = sum;
        IntVector squares = IntVector.zero(INTS);
        IntVector highSquares = squares;
        IntVector steps = squares;
        IntVector highSteps = squares;
        for (int i = from; i < to; i += BYTE_LANES) {
            ShortVector both = ByteVector.fromArray(BYTES, rows, i).reinterpretAsShorts();
            ShortVector even = both.and((short) 0xFF);
            ShortVector odd = both.lanewise(LSHR, 8);
            ShortVector next = ByteVector.fromArray(BYTES, rows, i + 1)
                    .reinterpretAsShorts()
                    .lanewise(LSHR, 8);
            sum = sum.add(even.add(odd));
            peak = peak.max(even.max(odd));
            IntVector a = even.mul(even).reinterpretAsInts();
            IntVector b = odd.mul(odd).reinterpretAsInts();
            squares = squares.add(a.add(b));
            highSquares = highSquares.add(a.lanewise(LSHR, 16).add(b.lanewise(LSHR, 16)));
            ShortVector first = odd.sub(even);
            ShortVector second = next.sub(odd);
            a = first.mul(first).reinterpretAsInts();
            b = second.mul(second).reinterpretAsInts();
            steps = steps.add(a.add(b));
            highSteps = highSteps.add(a.lanewise(LSHR, 16).add(b.lanewise(LSHR, 16)));
        }
        IntVector sums = sum.reinterpretAsInts();
        IntVector peaks = peak.reinterpretAsInts();
        moments.add(
                to - from,
                to - from,
                sums.and(0xFFFF).add(sums.lanewise(LSHR, 16)).reduceLanes(ADD),
                squares.sub(highSquares.mul(0xFFFF)).reduceLanes(ADD),
                steps.sub(highSteps.mul(0xFFFF)).reduceLanes(ADD),
                peaks.and(0xFFFF).max(peaks.lanewise(LSHR, 16)).reduceLanes(MAX));
    }

    @Override
    void addWeighted(byte[] rows, int first, int end, float[] weights, float[] sum) {
        for (int row = first; row < end; row += 4) {
            // Past the last row, a weight of 0 adds nothing.
            int last = end - 1;
            addFour(
                    rows,
                    row * sum.length,
                    Math.min(last, row + 1) * sum.length,
                    Math.min(last, row + 2) * sum.length,
                    Math.min(last, row + 3) * sum.length,
                    weights[row],
                    row + 1 < end ? weights[row + 1] : 0,
                    row + 2 < end ? weights[row + 2] : 0,
                    row + 3 < end ? weights[row + 3] : 0,
                    sum);
        }
    }

    private static void addFour(
            byte[] rows, int a, int b, int c, int d, float ofA, float ofB, float ofC, float ofD, float[] sum) {
        for (int t = 0; t < sum.length; t += FLOAT_LANES) {
            FloatVector.fromArray(FLOATS, sum, t)
                    .add(Lanes.unsigned(rows, a + t).mul(ofA))
                    .add(Lanes.unsigned(rows, b + t).mul(ofB))
                    .add(Lanes.unsigned(rows, c + t).mul(ofC))
                    .add(Lanes.unsigned(rows, d + t).mul(ofD))
                    .intoArray(sum, t);
        }
    }

    /** Positive floats are in the order of their bits, and integers are far quicker to compare. */
    @Override
    float sharpest(float[] row) {
        IntVector best = IntVector.zero(INTS);
        int end = row.length - Math.max(SHARP_SAMPLES, FLOAT_LANES) & -FLOAT_LANES;
        for (int t = 0; t < end; t += FLOAT_LANES) {
            FloatVector one = FloatVector.fromArray(FLOATS, row, t);
            FloatVector two = one.add(FloatVector.fromArray(FLOATS, row, t + 1));
            FloatVector four =
                    two.add(FloatVector.fromArray(FLOATS, row, t + 2).add(FloatVector.fromArray(FLOATS, row, t + 3)));
            FloatVector eight = four.add(FloatVector.fromArray(FLOATS, row, t + 4)
                    .add(FloatVector.fromArray(FLOATS, row, t + 5))
                    .add(FloatVector.fromArray(FLOATS, row, t + 6).add(FloatVector.fromArray(FLOATS, row, t + 7))));
            best = best.max(one.abs()
                    .reinterpretAsInts()
                    .max(two.mul(ROOT_HALF).abs().reinterpretAsInts())
                    .max(four.mul(0.5f).abs().reinterpretAsInts())
                    .max(eight.mul(ROOT_HALF / 2).abs().reinterpretAsInts()));
        }
        return Math.max(Float.intBitsToFloat(best.reduceLanes(MAX)), sharpest(row, Math.max(0, end)));
    }

    @Override
    void requantise(
            byte[] rows, int at, int low, int high, int gain, int offset, short[] model, short[] dither, int ditherAt) {
        int pairs = model.length / 2;
        ShortVector lows = ShortVector.broadcast(SHORTS, (short) low);
        ShortVector highs = ShortVector.broadcast(SHORTS, (short) high);
        ShortVector gains = ShortVector.broadcast(SHORTS, (short) gain);
        ShortVector offsets = ShortVector.broadcast(SHORTS, (short) offset);
        for (int i = 0; i < pairs; i += BYTE_LANES / 2) {
            ShortVector both = ByteVector.fromArray(BYTES, rows, at + 2 * i).reinterpretAsShorts();
            ShortVector even = both.and((short) 0xFF)
                    .min(highs)
                    .max(lows)
                    .mul(gains)
                    .add(offsets)
                    .sub(ShortVector.fromArray(SHORTS, model, i))
                    .add(ShortVector.fromArray(SHORTS, dither, ditherAt + i));
            ShortVector odd = both.lanewise(LSHR, 8)
                    .min(highs)
                    .max(lows)
                    .mul(gains)
                    .add(offsets)
                    .sub(ShortVector.fromArray(SHORTS, model, pairs + i))
                    .add(ShortVector.fromArray(SHORTS, dither, ditherAt + pairs + i));
            even.lanewise(LSHR, 8)
                    .or(odd.and((short) 0xFF00))
                    .reinterpretAsBytes()
                    .intoArray(rows, at + 2 * i);
        }
    }

    /** A load that must be inlined. The launcher forbids that for the kernels, so that each is compiled once. */
    private static final class Lanes {
        static FloatVector unsigned(byte[] bytes, int at) {
            IntVector signed =
                    (IntVector) ByteVector.fromArray(BYTES_OF_INTS, bytes, at).convertShape(B2I, INTS, 0);
            return (FloatVector) signed.and(0xFF).convertShape(I2F, FLOATS, 0);
        }
    }
}
