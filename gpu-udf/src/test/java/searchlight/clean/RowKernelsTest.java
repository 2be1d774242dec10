package searchlight.clean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.kernels.Backend;

/** Each back end against answers worked out here, and the two against each other where floats are rounded. */
class RowKernelsTest {
    private final RowKernels scalar = RowKernels.of(Backend.SCALAR);
    private final RowKernels fastest = RowKernels.of(Backend.AUTO);
    private final Random random = new Random(1);

    @ParameterizedTest
    @CsvSource({"3, 256", "32, 256", "65, 256", "257, 256", "336, 2048", "600, 512"})
    void turningTransposes(int channels, int samples) {
        byte[] spectra = bytes(channels * samples);
        byte[] expected = new byte[spectra.length];
        for (int i = 0; i < spectra.length; i++) {
            expected[i % channels * samples + i / channels] = spectra[i];
        }
        for (RowKernels kernels : List.of(scalar, fastest)) {
            byte[] rows = new byte[spectra.length];
            int done = 0;
            while (done < channels) {
                done = kernels.turn(spectra, samples, channels, done, rows);
            }
            assertThat(rows).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "5, 37", "3, 67", "0, 1024", "100, 5000", "0, 65536", "64512, 65536"})
    void momentsAreExactEvenAtFullScale(int from, int to) {
        byte[] full = new byte[1 << 16];
        byte[] alternating = new byte[full.length];
        Arrays.fill(full, (byte) 255);
        IntStream.range(0, full.length / 2).forEach(i -> alternating[2 * i] = (byte) 255);
        for (byte[] row : List.of(bytes(full.length), full, alternating)) {
            IntSummaryStatistics values =
                    IntStream.range(from, to).map(i -> row[i] & 0xFF).summaryStatistics();
            double variance = IntStream.range(from, to)
                    .mapToDouble(i -> Math.pow((row[i] & 0xFF) - values.getAverage(), 2))
                    .average()
                    .orElseThrow();
            double step = IntStream.range(from + 1, to)
                    .mapToDouble(i -> Math.pow((row[i] & 0xFF) - (row[i - 1] & 0xFF), 2))
                    .average()
                    .orElse(0);
            for (RowKernels kernels : List.of(scalar, fastest)) {
                Moments moments = new Moments();
                kernels.addMoments(row, from, to, moments);

                assertThat(moments.mean()).isEqualTo(values.getAverage());
                assertThat(moments.peak()).isEqualTo(values.getMax());
                assertThat(moments.variance()).isCloseTo(variance, within(1e-8));
                assertThat(moments.meanStep()).isCloseTo(step, within(1e-8));
            }
        }
    }

    @Test
    void weightedSumsAgreeBitForBit() {
        byte[] rows = bytes(11 * 256);
        float[] weights = floats(11);
        for (int end = 2; end <= 11; end++) {
            float[] plain = new float[256];
            float[] fast = new float[256];
            scalar.addWeighted(rows, 1, end, weights, plain);
            fastest.addWeighted(rows, 1, end, weights, fast);

            assertThat(fast).isEqualTo(plain);
            assertThat((double) plain[7])
                    .isCloseTo(
                            IntStream.range(1, end)
                                    .mapToDouble(row -> weights[row] * (rows[row * 256 + 7] & 0xFF))
                                    .sum(),
                            within(1e-3));
        }
    }

    @Test
    void theSharpestBoxcarIsFoundAnywhere() {
        for (int width = 1; width <= 8; width *= 2) {
            for (int at = 0; at + width <= 256; at++) {
                float[] row = new float[256];
                Arrays.fill(row, at, at + width, at % 2 == 0 ? 3 : -3);
                assertThat(fastest.sharpest(row)).isCloseTo((float) (3 * Math.sqrt(width)), within(1e-5f));

                float[] noise = floats(256);
                assertThat(fastest.sharpest(noise)).isEqualTo(scalar.sharpest(noise));
            }
        }
    }

    @Test
    void requantisingClampsScalesAndRoundsDown() {
        byte[] raw = bytes(3 * 256);
        short[] model = new short[256];
        short[] dither = new short[300];
        for (int i = 0; i < model.length; i++) {
            model[i] = (short) random.nextInt(-4000, 4000);
            dither[i + 9] = (short) random.nextInt(RowKernels.STEPS);
        }
        byte[] expected = raw.clone();
        for (int t = 0; t < 256; t++) {
            int i = t / 2 + t % 2 * 128;
            int value = Math.max(130, Math.min(230, raw[256 + t] & 0xFF));
            expected[256 + t] = (byte) Math.floorDiv((value - 180) * 550 - model[i] + dither[i + 9], RowKernels.STEPS);
        }
        for (RowKernels kernels : List.of(scalar, fastest)) {
            byte[] rows = raw.clone();
            kernels.requantise(rows, 256, 130, 230, 550, -180 * 550, model, dither, 9);
            assertThat(rows).isEqualTo(expected);
        }
    }

    private byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }

    private float[] floats(int count) {
        float[] floats = new float[count];
        for (int i = 0; i < count; i++) {
            floats[i] = (float) random.nextGaussian();
        }
        return floats;
    }
}
