package searchlight.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.kernels.Backend;

class NoiseTest {
    @Test
    void aBrightPulseHardlyMovesTheLevelOrTheDeviation() {
        int[] series = gaussian(0, 256);
        Arrays.fill(series, 500, 508, 256 * 700);

        Noise noise = measure(series);

        assertThat(noise.centre()).isCloseTo(0, within(30));
        assertThat(noise.sigma()).isCloseTo(256, within(8.0));
    }

    /** Half a second is three eighths of a stretch. */
    @ParameterizedTest
    @ValueSource(doubles = {0.3, 0.6, 2, 30, 1000})
    void aWidePulseIsNeitherLevelNorNoiseAtAnyHeight(double sigmas) {
        int[] series = gaussian(0, 256);
        for (int t = 290; t < 290 + 384; t++) {
            series[t] += (int) (256 * sigmas);
        }

        Noise noise = measure(series);

        assertThat(noise.centre()).isCloseTo(0, within(8));
        assertThat(noise.sigma()).isCloseTo(256, within(8.0));
    }

    @Test
    void missingSamplesAreNotNoise() {
        int[] series = gaussian(0, 512);
        Arrays.fill(series, 0, 600, 0);

        assertThat(Noise.of(series, 1024, 424, 256, Backend.AUTO.kernels()).sigma())
                .isCloseTo(512, within(60.0));
    }

    @Test
    void aSeriesThatIsRaisedAndNoisierThanPromisedIsMeasured() {
        Noise noise = measure(gaussian(900, 700));

        assertThat(noise.centre()).isCloseTo(900, within(70));
        assertThat(noise.sigma()).isCloseTo(700, within(50.0));
    }

    @Test
    void aConstantSeriesStillHasADeviation() {
        assertThat(measure(new int[1024]).sigma()).isEqualTo(128);
    }

    private static Noise measure(int[] series) {
        return Noise.of(series, series.length, series.length, 256, Backend.AUTO.kernels());
    }

    private static int[] gaussian(double mean, double sigma) {
        Random random = new Random(1);
        int[] series = new int[1024];
        Arrays.setAll(series, t -> (int) Math.round(mean + sigma * random.nextGaussian()));
        return series;
    }
}
