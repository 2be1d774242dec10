package searchlight.kernels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.BeforeProperty;
import searchlight.testing.Needs;

/** The vector kernels against the scalar ones. The build runs this at the processor's own width and at AVX2's. */
@PropertyDefaults(tries = 150)
class KernelsTest {
    @BeforeProperty
    void needsWideVectors() {
        Needs.that(Backend.AUTO.kernels() instanceof VectorKernels, "a processor with vectors of 256 bits");
    }

    @Property(seed = "1")
    void momentsAgree(@ForAll long seed, @ForAll @IntRange(min = 1, max = 100) int channels) {
        assertAgree(seed, (kernels, random) -> {
            float[][] sums = new float[5][channels];
            kernels.addMoments(
                    bytes(random, 40 * channels),
                    random.nextInt(20),
                    20 + random.nextInt(21),
                    floats(random, channels, 100),
                    sums);
            return sums;
        });
    }

    @Property(seed = "2")
    void cleaningAgrees(@ForAll long seed) {
        assertAgree(seed, (kernels, random) -> {
            int count = size(random);
            byte[] row = bytes(random, count + 9);
            float[] sum = floats(random, count, 3);
            kernels.addScaled(row, 9, random.nextFloat(), -40 * random.nextFloat(), sum);
            kernels.addClipped(floats(random, count, 9), floats(random, count, 2), 3, sum);
            kernels.requantise(row, 5, 0.3f, -30, sum, floats(random, count, 4), floats(random, count + 7, 0.3f), 7);
            return new Object[] {sum, row};
        });
    }

    @Property(seed = "3")
    void downsamplingAgrees(@ForAll long seed, @ForAll boolean halve) {
        assertAgree(seed, (kernels, random) -> {
            byte[] to = new byte[size(random)];
            kernels.addPairs(bytes(random, 2 * to.length), to, halve);
            return to;
        });
    }

    @Property(seed = "4")
    void rowSumsAgree(@ForAll long seed, @ForAll @IntRange(min = 1, max = 40) int rows) {
        assertAgree(seed, (kernels, random) -> {
            int count = Kernels.ROW_MULTIPLE * (1 + random.nextInt(4));
            int filled = 1000 + random.nextInt(64);
            short[] scratch = new short[2048];
            kernels.widen(bytes(random, filled + random.nextInt(80)), 0, scratch, 0, filled);
            int[] starts = random.ints(rows + 1, 0, 1000 - count).toArray();
            kernels.sumRows(scratch, starts, 1, rows + 1, 1501, count);
            for (int i = 0; i < 1500; i++) {
                scratch[i] = (short) (i < 1000 ? 255 * scratch[i] : 0);
            }
            int[] wide = new int[count];
            kernels.sumRowsWide(scratch, starts, 0, rows, wide, count);
            return new Object[] {scratch, wide};
        });
    }

    @Property(seed = "21")
    void tapSumsAgree(@ForAll long seed, @ForAll @IntRange(min = 1, max = 24) int taps) {
        assertAgree(seed, (kernels, random) -> {
            int count = Kernels.LINE * (1 + random.nextInt(20));
            byte[] channels = bytes(random, 1000);
            int[] starts = random.ints(taps + 1, 9, 1000 - count).toArray();
            short[] rows = new short[2000];
            int ofBytes = kernels.sumTaps(channels, starts, 1, taps + 1, -9, rows, 77, count);
            int ofShorts = kernels.sumTaps(rows, starts, 0, Math.min(10, taps), -5, rows, 1003, count);
            return new Object[] {rows, ofBytes, ofShorts};
        });
    }

    /** Each width's limit in turn is just above its largest boxcar, and then equal to it. */
    @Property(seed = "22")
    void boxcarsAreWithinTheirLimitsJustWhenTheyAre(@ForAll long seed, @ForAll @IntRange(min = 1, max = 7) int widths) {
        Random random = new Random(seed);
        short[][] rows = new short[3][64 + Kernels.LINE * (1 + random.nextInt(9))];
        short[] limits = new short[widths];
        Arrays.fill(limits, (short) 1);
        for (int t = 64; t < rows[0].length; t++) {
            rows[0][t] = (short) (random.nextInt(401) - 200);
            for (int back = 0, sum = 0; back < 1 << (widths - 1); back++) {
                sum += rows[0][t - back];
                if (Integer.bitCount(back + 1) == 1) {
                    int octave = Integer.numberOfTrailingZeros(back + 1);
                    limits[octave] = (short) Math.max(limits[octave], Math.abs(sum) + 1);
                }
            }
        }
        for (Backend backend : List.of(Backend.SCALAR, Backend.VECTOR)) {
            Kernels kernels = backend.kernels();
            assertThat(kernels.boxcarsWithin(rows, 64, rows[0].length, limits, widths))
                    .isTrue();
            for (int octave = 0; octave < widths; octave++) {
                short[] tight = limits.clone();
                tight[octave]--;
                assertThat(kernels.boxcarsWithin(rows, 64, rows[0].length, tight, widths))
                        .isFalse();
            }
        }
    }

    @Property(seed = "5")
    void seriesArithmeticAgrees(@ForAll long seed) {
        assertAgree(seed, (kernels, random) -> {
            int count = size(random);
            int[] row = random.ints(count + 40, -500_000, 500_000).toArray();
            kernels.accumulate(bytes(random, count + 3), 3, row, 7, count);
            int[] centred = new int[count + 40];
            int[] boxcars = new int[count + 40];
            int[] figures = {
                kernels.clippedSum(row, count, 1234, 300_000),
                kernels.clippedSpread(row, count, -77, 300_000),
                kernels.firstReaching(row, 3, count + 3, 480_000),
                kernels.subtract(row, count, 99, centred, 40),
                kernels.addShifted(centred, row, 1 + random.nextInt(39), boxcars, 40, 40 + count)
            };
            return new Object[] {row, centred, boxcars, figures};
        });
    }

    @Property(seed = "6")
    void transposingMovesEachByteToItsPlace(
            @ForAll @IntRange(min = 1, max = 140) int rows, @ForAll @IntRange(min = 1, max = 140) int columns) {
        byte[] from = bytes(new Random(rows), rows * columns);
        byte[] expected = new byte[from.length];
        for (int i = 0; i < from.length; i++) {
            expected[i % columns * rows + i / columns] = from[i];
        }
        byte[] to = new byte[from.length];
        Transpose.bytes(from, rows, columns, to);
        assertThat(to).isEqualTo(expected);
    }

    private static void assertAgree(long seed, BiFunction<Kernels, Random, Object> work) {
        assertThat(work.apply(Backend.VECTOR.kernels(), new Random(seed)))
                .isEqualTo(work.apply(Backend.SCALAR.kernels(), new Random(seed)));
    }

    /** Whole vectors half of the time. */
    private static int size(Random random) {
        return random.nextBoolean() ? 64 * (1 + random.nextInt(3)) : 1 + random.nextInt(150);
    }

    private static byte[] bytes(Random random, int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }

    private static float[] floats(Random random, int count, float sigma) {
        float[] floats = new float[count];
        for (int i = 0; i < count; i++) {
            floats[i] = sigma * (float) random.nextGaussian();
        }
        return floats;
    }
}
