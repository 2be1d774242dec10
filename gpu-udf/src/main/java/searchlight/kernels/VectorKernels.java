package searchlight.kernels;

import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.B2I;
import static jdk.incubator.vector.VectorOperators.B2S;
import static jdk.incubator.vector.VectorOperators.I2B;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.MAX;
import static jdk.incubator.vector.VectorOperators.S2B;
import static jdk.incubator.vector.VectorOperators.S2I;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/**
 * The kernels in the Vector API, for vectors of 256 bits or more. A row whose length is not a multiple of a vector goes
 * to the scalar kernel that this one overrides.
 *
 * <p>Only operations that JDK 17 compiles to single instructions are used: no masks, no shuffles, no unsigned
 * widening, and no conversion of floats to integers.
 */
final class VectorKernels extends ScalarKernels {
    private static final int BITS = Math.min(
            512, Math.min(FloatVector.SPECIES_PREFERRED.vectorBitSize(), ByteVector.SPECIES_PREFERRED.vectorBitSize()));
    private static final VectorSpecies<Float> FLOATS = species(float.class, 1);
    private static final VectorSpecies<Integer> INTS = species(int.class, 1);
    private static final VectorSpecies<Short> SHORTS = species(short.class, 1);
    private static final VectorSpecies<Byte> BYTES = species(byte.class, 1);
    private static final VectorSpecies<Short> SHORTS_OF_INTS = species(short.class, 2);
    private static final VectorSpecies<Byte> BYTES_OF_SHORTS = species(byte.class, 2);
    private static final VectorSpecies<Byte> BYTES_OF_INTS = species(byte.class, 4);
    private static final int INT_LANES = INTS.length();
    private static final int SHORT_LANES = SHORTS.length();

    /** Adding this to a small float leaves the nearest whole number in the low bits of the sum. */
    private static final float ROUNDER = 0x1.8p23f;
    /** Spectra whose moments are summed in registers between visits to memory. */
    private static final int SPECTRA_AT_ONCE = 8;

    VectorKernels() {
        if (BITS < 256) {
            throw new UnsupportedOperationException("this processor's vectors are narrower than 256 bits");
        }
    }

    @Override
    public void addMoments(byte[] spectra, int from, int to, float[] pivots, float[][] sums) {
        int whole = FLOATS.loopBound(pivots.length);
        for (int t = from; t < to; t += SPECTRA_AT_ONCE) {
            for (int c = 0; c < whole; c += INT_LANES) {
                addMomentsOfLanes(spectra, t, Math.min(to, t + SPECTRA_AT_ONCE), t == from, c, pivots, sums);
            }
        }
        addMoments(spectra, from, to, pivots, sums, whole);
    }

    private static void addMomentsOfLanes(
            byte[] spectra, int from, int to, boolean first, int c, float[] pivots, float[][] sums) {
        int channels = pivots.length;
        FloatVector pivot = FloatVector.fromArray(FLOATS, pivots, c);
        FloatVector sum1 = FloatVector.fromArray(FLOATS, sums[0], c);
        FloatVector sum2 = FloatVector.fromArray(FLOATS, sums[1], c);
        FloatVector sum3 = FloatVector.fromArray(FLOATS, sums[2], c);
        FloatVector sum4 = FloatVector.fromArray(FLOATS, sums[3], c);
        FloatVector lagged = FloatVector.fromArray(FLOATS, sums[4], c);
        FloatVector before = Lanes.unsigned(spectra, (first ? from : from - 1) * channels + c)
                .sub(pivot)
                .mul(first ? 0f : 1f);
        for (int t = from; t < to; t++) {
            FloatVector d = Lanes.unsigned(spectra, t * channels + c).sub(pivot);
            FloatVector square = d.mul(d);
            sum1 = sum1.add(d);
            sum2 = sum2.add(square);
            sum3 = sum3.add(square.mul(d));
            sum4 = sum4.add(square.mul(square));
            lagged = lagged.add(d.mul(before));
            before = d;
        }
        sum1.intoArray(sums[0], c);
        sum2.intoArray(sums[1], c);
        sum3.intoArray(sums[2], c);
        sum4.intoArray(sums[3], c);
        lagged.intoArray(sums[4], c);
    }

    @Override
    public void addScaled(byte[] row, int at, float scale, float offset, float[] sum) {
        if (sum.length % INT_LANES != 0) {
            super.addScaled(row, at, scale, offset, sum);
            return;
        }
        for (int i = 0; i < sum.length; i += INT_LANES) {
            Lanes.unsigned(row, at + i)
                    .mul(scale)
                    .add(offset)
                    .add(FloatVector.fromArray(FLOATS, sum, i))
                    .intoArray(sum, i);
        }
    }

    @Override
    public void addClipped(float[] row, float[] centre, float limit, float[] sum) {
        if (sum.length % INT_LANES != 0) {
            super.addClipped(row, centre, limit, sum);
            return;
        }
        for (int i = 0; i < sum.length; i += INT_LANES) {
            FloatVector.fromArray(FLOATS, row, i)
                    .sub(FloatVector.fromArray(FLOATS, centre, i))
                    .min(limit)
                    .max(-limit)
                    .add(FloatVector.fromArray(FLOATS, sum, i))
                    .intoArray(sum, i);
        }
    }

    @Override
    public void requantise(
            byte[] row, int at, float scale, float offset, float[] model, float[] gain, float[] dither, int ditherAt) {
        if (model.length % INT_LANES != 0) {
            super.requantise(row, at, scale, offset, model, gain, dither, ditherAt);
            return;
        }
        int zero = Float.floatToRawIntBits(ROUNDER);
        for (int i = 0; i < model.length; i += INT_LANES) {
            IntVector level = Lanes.unsigned(row, at + i)
                    .mul(scale)
                    .add(offset)
                    .sub(FloatVector.fromArray(FLOATS, model, i))
                    .mul(FloatVector.fromArray(FLOATS, gain, i))
                    .add(FloatVector.fromArray(FLOATS, dither, ditherAt + i))
                    .add(ROUNDER)
                    .reinterpretAsInts()
                    .min(zero + BYTE_LIMIT)
                    .max(zero - BYTE_LIMIT);
            ((ByteVector) level.convertShape(I2B, BYTES_OF_INTS, 0)).intoArray(row, at + i);
        }
    }

    @Override
    public void addPairs(byte[] from, byte[] to, boolean halve) {
        if (to.length % SHORT_LANES != 0) {
            super.addPairs(from, to, halve);
        } else if (halve) {
            for (int i = 0; i < to.length; i += SHORT_LANES) {
                ShortVector sum = Lanes.pairSums(from, 2 * i);
                Lanes.narrow(sum.add(sum.lanewise(ASHR, 1).and((short) 1)).lanewise(ASHR, 1), to, i);
            }
        } else {
            for (int i = 0; i < to.length; i += SHORT_LANES) {
                Lanes.narrow(Lanes.pairSums(from, 2 * i).min((short) BYTE_LIMIT).max((short) -BYTE_LIMIT), to, i);
            }
        }
    }

    @Override
    public void widen(byte[] from, int fromAt, short[] to, int toAt, int count) {
        if (fromAt + count + SHORT_LANES > from.length) {
            super.widen(from, fromAt, to, toAt, count);
            return;
        }
        for (int i = 0; i < count; i += SHORT_LANES) {
            ((ShortVector) ByteVector.fromArray(BYTES_OF_SHORTS, from, fromAt + i)
                            .convertShape(B2S, SHORTS, 0))
                    .intoArray(to, toAt + i);
        }
    }

    @Override
    public void sumRows(short[] rows, int[] starts, int first, int last, int toAt, int count) {
        var unused = sumTaps(rows, starts, first, last, 0, rows, toAt, count);
    }

    @Override
    public int sumTaps(short[] rows, int[] taps, int first, int last, int shift, short[] to, int toAt, int count) {
        ShortVector largest = ShortVector.zero(SHORTS);
        int i = 0;
        for (; i + 4 * SHORT_LANES <= count; i += 4 * SHORT_LANES) {
            ShortVector a = ShortVector.zero(SHORTS);
            ShortVector b = a;
            ShortVector c = a;
            ShortVector d = a;
            for (int tap = first; tap < last; tap++) {
                int at = taps[tap] + shift + i;
                a = a.add(ShortVector.fromArray(SHORTS, rows, at));
                b = b.add(ShortVector.fromArray(SHORTS, rows, at + SHORT_LANES));
                c = c.add(ShortVector.fromArray(SHORTS, rows, at + 2 * SHORT_LANES));
                d = d.add(ShortVector.fromArray(SHORTS, rows, at + 3 * SHORT_LANES));
            }
            a.intoArray(to, toAt + i);
            b.intoArray(to, toAt + i + SHORT_LANES);
            c.intoArray(to, toAt + i + 2 * SHORT_LANES);
            d.intoArray(to, toAt + i + 3 * SHORT_LANES);
            largest = largest.max(a.abs().max(b.abs()).max(c.abs().max(d.abs())));
        }
        for (; i < count; i += SHORT_LANES) {
            ShortVector a = ShortVector.zero(SHORTS);
            for (int tap = first; tap < last; tap++) {
                a = a.add(ShortVector.fromArray(SHORTS, rows, taps[tap] + shift + i));
            }
            a.intoArray(to, toAt + i);
            largest = largest.max(a.abs());
        }
        return largest.reduceLanes(MAX);
    }

    @Override
    public int sumTaps(byte[] rows, int[] taps, int first, int last, int shift, short[] to, int toAt, int count) {
        ShortVector largest = ShortVector.zero(SHORTS);
        int i = 0;
        for (; i + 4 * SHORT_LANES <= count; i += 4 * SHORT_LANES) {
            ShortVector a = ShortVector.zero(SHORTS);
            ShortVector b = a;
            ShortVector c = a;
            ShortVector d = a;
            for (int tap = first; tap < last; tap++) {
                int at = taps[tap] + shift + i;
                a = a.add(Lanes.shorts(rows, at));
                b = b.add(Lanes.shorts(rows, at + SHORT_LANES));
                c = c.add(Lanes.shorts(rows, at + 2 * SHORT_LANES));
                d = d.add(Lanes.shorts(rows, at + 3 * SHORT_LANES));
            }
            a.intoArray(to, toAt + i);
            b.intoArray(to, toAt + i + SHORT_LANES);
            c.intoArray(to, toAt + i + 2 * SHORT_LANES);
            d.intoArray(to, toAt + i + 3 * SHORT_LANES);
            largest = largest.max(a.abs().max(b.abs()).max(c.abs().max(d.abs())));
        }
        for (; i < count; i += SHORT_LANES) {
            ShortVector a = ShortVector.zero(SHORTS);
            for (int tap = first; tap < last; tap++) {
                a = a.add(Lanes.shorts(rows, taps[tap] + shift + i));
            }
            a.intoArray(to, toAt + i);
            largest = largest.max(a.abs());
        }
        return largest.reduceLanes(MAX);
    }

    /** A pass makes two widths from one, and stores the wider only if another pass follows. */
    @Override
    public boolean boxcarsWithin(short[][] rows, int from, int end, short[] limits, int widths) {
        short[] sums = rows[0];
        int octave = 0;
        for (; octave + 2 < widths; octave += 2) {
            short[] next = rows[1 + octave / 2 % 2];
            if (!quadrupleBoxcars(sums, octave, octave + 3 < widths ? next : null, from, end, limits)) {
                return false;
            }
            sums = next;
        }
        return (octave > 0 && octave + 1 == widths) || doubleBoxcars(sums, octave, widths, from, end, limits);
    }

    private static boolean quadrupleBoxcars(
            short[] sums, int octave, short @Nullable [] to, int from, int end, short[] limits) {
        int width = 1 << octave;
        ShortVector ofOne = ShortVector.zero(SHORTS);
        ShortVector ofTwo = ofOne;
        ShortVector ofFour = ofOne;
        for (int i = from; i < end; i += SHORT_LANES) {
            ShortVector one = ShortVector.fromArray(SHORTS, sums, i);
            ShortVector two = one.add(ShortVector.fromArray(SHORTS, sums, i - width));
            ShortVector four = two.add(ShortVector.fromArray(SHORTS, sums, i - 2 * width))
                    .add(ShortVector.fromArray(SHORTS, sums, i - 3 * width));
            if (to != null) {
                four.intoArray(to, i);
            }
            ofOne = ofOne.max(one.abs());
            ofTwo = ofTwo.max(two.abs());
            ofFour = ofFour.max(four.abs());
        }
        ShortVector excess = ofOne.sub(limits[octave]).max(ofTwo.sub(limits[octave + 1]));
        return excess.max(ofFour.sub(limits[octave + 2])).reduceLanes(MAX) < 0;
    }

    /** The last one or two widths. */
    private static boolean doubleBoxcars(short[] sums, int octave, int widths, int from, int end, short[] limits) {
        ShortVector ofOne = ShortVector.zero(SHORTS);
        ShortVector ofTwo = ofOne;
        for (int i = from; i < end; i += SHORT_LANES) {
            ShortVector one = ShortVector.fromArray(SHORTS, sums, i);
            ofOne = ofOne.max(one.abs());
            ofTwo = ofTwo.max(one.add(ShortVector.fromArray(SHORTS, sums, i - (1 << octave)))
                    .abs());
        }
        ShortVector excess = ofOne.sub(limits[octave]);
        return excess.max(ofTwo.sub(octave + 1 < widths ? limits[octave + 1] : Short.MAX_VALUE))
                        .reduceLanes(MAX)
                < 0;
    }

    @Override
    public void sumRowsWide(short[] rows, int[] starts, int first, int last, int[] to, int count) {
        for (int i = 0; i < count; i += 4 * INT_LANES) {
            IntVector a = IntVector.zero(INTS);
            IntVector b = a;
            IntVector c = a;
            IntVector d = a;
            for (int row = first; row < last; row++) {
                int at = starts[row] + i;
                a = a.add(Lanes.wide(rows, at));
                b = b.add(Lanes.wide(rows, at + INT_LANES));
                c = c.add(Lanes.wide(rows, at + 2 * INT_LANES));
                d = d.add(Lanes.wide(rows, at + 3 * INT_LANES));
            }
            a.intoArray(to, i);
            b.intoArray(to, i + INT_LANES);
            c.intoArray(to, i + 2 * INT_LANES);
            d.intoArray(to, i + 3 * INT_LANES);
        }
    }

    @Override
    public void accumulate(byte[] row, int at, int[] sum, int sumAt, int count) {
        int whole = INTS.loopBound(count);
        for (int i = 0; i < whole; i += INT_LANES) {
            Lanes.signed(row, at + i)
                    .add(IntVector.fromArray(INTS, sum, sumAt + i))
                    .intoArray(sum, sumAt + i);
        }
        super.accumulate(row, at + whole, sum, sumAt + whole, count - whole);
    }

    @Override
    public int clippedSum(int[] row, int count, int centre, int limit) {
        if (count % INT_LANES != 0) {
            return super.clippedSum(row, count, centre, limit);
        }
        IntVector sum = IntVector.zero(INTS);
        for (int i = 0; i < count; i += INT_LANES) {
            sum = sum.add(
                    IntVector.fromArray(INTS, row, i).sub(centre).min(limit).max(-limit));
        }
        return sum.reduceLanes(ADD);
    }

    @Override
    public int clippedSpread(int[] row, int count, int centre, int limit) {
        if (count % INT_LANES != 0) {
            return super.clippedSpread(row, count, centre, limit);
        }
        IntVector sum = IntVector.zero(INTS);
        for (int i = 0; i < count; i += INT_LANES) {
            sum = sum.add(IntVector.fromArray(INTS, row, i).sub(centre).abs().min(limit));
        }
        return sum.reduceLanes(ADD);
    }

    @Override
    public int subtract(int[] row, int count, int centre, int[] to, int toAt) {
        if (count % INT_LANES != 0) {
            return super.subtract(row, count, centre, to, toAt);
        }
        IntVector largest = IntVector.broadcast(INTS, Integer.MIN_VALUE);
        for (int i = 0; i < count; i += INT_LANES) {
            IntVector difference = IntVector.fromArray(INTS, row, i).sub(centre);
            difference.intoArray(to, toAt + i);
            largest = largest.max(difference);
        }
        return largest.reduceLanes(MAX);
    }

    @Override
    public int addShifted(int[] a, int[] b, int shift, int[] to, int from, int end) {
        if ((end - from) % INT_LANES != 0) {
            return super.addShifted(a, b, shift, to, from, end);
        }
        IntVector largest = IntVector.broadcast(INTS, Integer.MIN_VALUE);
        for (int i = from; i < end; i += INT_LANES) {
            IntVector sum = IntVector.fromArray(INTS, a, i).add(IntVector.fromArray(INTS, b, i - shift));
            sum.intoArray(to, i);
            largest = largest.max(sum);
        }
        return largest.reduceLanes(MAX);
    }

    @Override
    public int firstReaching(int[] row, int from, int end, int threshold) {
        int i = from;
        while (i + INT_LANES <= end && IntVector.fromArray(INTS, row, i).reduceLanes(MAX) < threshold) {
            i += INT_LANES;
        }
        return super.firstReaching(row, i, end, threshold);
    }

    /** Loads and stores that must be inlined. The launcher forbids that for the kernels, so that each is compiled once. */
    private static final class Lanes {
        static IntVector signed(byte[] bytes, int at) {
            return (IntVector) ByteVector.fromArray(BYTES_OF_INTS, bytes, at).convertShape(B2I, INTS, 0);
        }

        static FloatVector unsigned(byte[] bytes, int at) {
            return (FloatVector) signed(bytes, at).and(0xFF).convertShape(I2F, FLOATS, 0);
        }

        static ShortVector shorts(byte[] row, int at) {
            return (ShortVector) ByteVector.fromArray(BYTES_OF_SHORTS, row, at).convertShape(B2S, SHORTS, 0);
        }

        static IntVector wide(short[] shorts, int at) {
            return (IntVector) ShortVector.fromArray(SHORTS_OF_INTS, shorts, at).convertShape(S2I, INTS, 0);
        }

        static ShortVector pairSums(byte[] bytes, int at) {
            ShortVector pairs = ByteVector.fromArray(BYTES, bytes, at).reinterpretAsShorts();
            return pairs.lanewise(LSHL, 8).lanewise(ASHR, 8).add(pairs.lanewise(ASHR, 8));
        }

        static void narrow(ShortVector values, byte[] to, int at) {
            ((ByteVector) values.convertShape(S2B, BYTES_OF_SHORTS, 0)).intoArray(to, at);
        }
    }

    /** The species that fills {@code 1 / fraction} of a vector. */
    private static <T> VectorSpecies<T> species(Class<T> type, int fraction) {
        return VectorSpecies.of(type, VectorShape.forBitSize(Math.max(256, BITS) / fraction));
    }
}
