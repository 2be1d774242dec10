package searchlight.dedisperse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.domain.Band;
import searchlight.domain.CleanStretch;
import searchlight.domain.GmrtBand;
import searchlight.kernels.Backend;
import searchlight.kernels.Kernels;
import searchlight.plan.DmPlan;
import searchlight.plan.Segment;

class DedisperserTest {
    private static final int SAMPLES = 256;

    @Property(seed = "1", tries = 12)
    void exactEqualsBruteForce(@ForAll long seed, @ForAll @IntRange(min = 2, max = 600) int channels) {
        Random random = new Random(seed);
        Band band = Band.between(400, 450 + random.nextInt(400), channels, 4e-3);
        DmPlan plan = new DmPlan(
                band,
                List.of(
                        new Segment(0, 0.3, 40, 1),
                        new Segment(12, 2.1, 23, 1),
                        new Segment(70, 3, 11, 2),
                        new Segment(110, 9, 7, 4)));
        byte[][] data = noise(random, channels, 4 * SAMPLES);

        int[][] expected = bruteForce(plan, data);

        assertThat(stream(plan, data, Method.EXACT, Backend.SCALAR)).isDeepEqualTo(expected);
        assertThat(stream(plan, data, Method.EXACT, Backend.AUTO)).isDeepEqualTo(expected);
    }

    @Test
    void saturatedChannelsInSeveralBatchesDoNotOverflow() {
        DmPlan plan = new DmPlan(GmrtBand.BAND_5.band(), List.of(new Segment(0, 0.01, 1100, 1)));
        byte[][] data = new byte[4096][SAMPLES];
        Arrays.stream(data).forEach(row -> Arrays.fill(row, (byte) 127));

        for (Method method : Method.values()) {
            assertThat(stream(plan, data, method, Backend.AUTO))
                    .matches(all -> Arrays.stream(all).allMatch(series -> series[SAMPLES - 1] == 127 * 4096));
        }
    }

    @Test
    void theTreeIsTheSameOnBothBackEnds() {
        DmPlan plan = new DmPlan(GmrtBand.BAND_4.band(700), List.of(new Segment(3, 0.4, 150, 1)));
        byte[][] data = noise(new Random(2), 700, 3 * SAMPLES);

        assertThat(stream(plan, data, Method.FAST, Backend.AUTO))
                .isDeepEqualTo(stream(plan, data, Method.FAST, Backend.SCALAR));
    }

    /** An impulse in one channel comes out of each trial once, late by the delay that the tree gave that channel. */
    @ParameterizedTest
    @CsvSource({
        "BAND_3, 1.9, 250, 0.5, 2.2", "BAND_4, 1.9, 250, 0.5, 2.2", "BAND_5, 1.9, 250, 0.5, 2.2",
        "BAND_3, 3.3, 140, 0.56, 2.3", "BAND_4, 3.3, 140, 0.56, 2.3", "BAND_5, 3.3, 140, 0.56, 2.3"
    })
    void theTreeKeepsToItsStatedDelayError(GmrtBand preset, double step, int trials, double rms, double most) {
        Band band = preset.band();
        double dmPerSample = band.sampleS() / band.sweepS(1);
        DmPlan plan = new DmPlan(band, List.of(new Segment(20 * dmPerSample, step * dmPerSample, trials, 1)));
        // Each of these channels has its own bit, so one run tells them apart.
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        for (int first = 0; first < 585; first += 65) {
            byte[][] data = new byte[4096][2 * SAMPLES];
            for (int bit = 0; bit < 7; bit++) {
                data[first + 585 * bit][4] = (byte) (1 << bit);
            }
            int[][] series = stream(plan, data, Method.FAST, Backend.AUTO);
            for (int trial = 0; trial < series.length; trial++) {
                for (int bit = 0; bit < 7; bit++) {
                    int[] arrivals = samplesWithBit(series[trial], bit);
                    assertThat(arrivals).hasSize(1);
                    double error = arrivals[0] - 4 - lag(band, plan.dms()[trial], first + 585 * bit, 1);
                    squares.accept(error * error);
                }
            }
        }
        assertThat(Math.sqrt(squares.getMax())).isLessThan(most);
        assertThat(Math.sqrt(squares.getAverage())).isLessThan(rms);
    }

    private static int[] samplesWithBit(int[] series, int bit) {
        return IntStream.range(0, series.length)
                .filter(t -> (series[t] >> bit & 1) == 1)
                .toArray();
    }

    private static int[][] stream(DmPlan plan, byte[][] data, Method method, Backend backend) {
        Kernels kernels = backend.kernels();
        History history = new History(plan, SAMPLES, 0, kernels);
        Dedisperser dedisperser = new Dedisperser(plan, SAMPLES, method);
        int stretches = data[0].length / SAMPLES;
        int[][] all = plan.segments().stream()
                .flatMap(segment -> Arrays.stream(new int[segment.trials()][data[0].length / segment.downsample()]))
                .toArray(int[][]::new);
        for (int s = 0; s < stretches; s++) {
            CleanStretch stretch = history.vacate();
            for (int c = 0; c < data.length; c++) {
                System.arraycopy(data[c], s * SAMPLES, stretch.data(), c * SAMPLES, SAMPLES);
            }
            history.add(stretch);
            int index = s;
            dedisperser.dedisperse(history, 0, kernels, (trial, series) -> {
                int count = all[trial].length / stretches;
                System.arraycopy(series, 0, all[trial], index * count, count);
            });
        }
        return all;
    }

    private static int[][] bruteForce(DmPlan plan, byte[][] data) {
        List<int[]> all = new ArrayList<>();
        for (Segment segment : plan.segments()) {
            for (int trial = 0; trial < segment.trials(); trial++) {
                int[] series = new int[data[0].length / segment.downsample()];
                for (int c = 0; c < data.length; c++) {
                    int lag = (int) Math.round(lag(plan.band(), segment.dm(trial), c, segment.downsample()));
                    for (int t = lag; t < series.length; t++) {
                        series[t] += downsampled(data[c], t - lag, segment.downsample());
                    }
                }
                all.add(series);
            }
        }
        return all.toArray(int[][]::new);
    }

    /** Pairs are averaged, halves going to even; pairs of those are added, and held within a byte. */
    private static int downsampled(byte[] row, int t, int factor) {
        if (factor == 1) {
            return row[t];
        }
        int sum = downsampled(row, 2 * t, factor / 2) + downsampled(row, 2 * t + 1, factor / 2);
        return factor == 2 ? (int) Math.rint(sum / 2.0) : Math.max(-127, Math.min(127, sum));
    }

    private static double lag(Band band, double dm, int channel, int downsample) {
        double seconds =
                4148.8064239 * dm * (Math.pow(band.bottomMhz(), -2) - Math.pow(band.frequencyMhz(channel), -2));
        return seconds / band.sampleS() / downsample;
    }

    private static byte[][] noise(Random random, int channels, int samples) {
        byte[][] data = new byte[channels][samples];
        for (byte[] row : data) {
            for (int t = 0; t < samples; t++) {
                row[t] = (byte) (random.nextInt(255) - 127);
            }
        }
        return data;
    }
}
