package searchlight.clean;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static searchlight.clean.Planes.delay;
import static searchlight.clean.Planes.gaussian;

import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepCheckTest {
    /** In the second the pulse is three times as wide as its sweep; in the last it jumps from channel to channel. */
    @ParameterizedTest
    @CsvSource({"100, 4, 1", "20, 120, 0.6", "60, 40, 0.3", "1800, 2, 20"})
    void aSweepIsFoundWithItsDm(double dm, double sigma, double height) {
        Track track = sweepIn(Planes.of(1, (t, g) -> height * gaussian(t - 400 - delay(dm, g), sigma)));

        assertThat(requireNonNull(track).dm()).isCloseTo(dm, withinPercentage(25));
    }

    @Test
    void aSweepUpwardIsNone() {
        assertThat(sweepIn(Planes.of(2, (t, g) -> gaussian(t - 600 + delay(20, g), 20))))
                .isNull();
    }

    @Test
    void noSpectrumTimesAnEnvelopeSweeps() {
        Random random = new Random(3);
        for (int i = 0; i < 30; i++) {
            double centre = random.nextDouble(-100, 1100);
            double sigma = Math.exp(random.nextDouble(Math.log(20), Math.log(600)));
            double peak = random.nextDouble(Planes.GROUPS);
            double height = Math.exp(random.nextDouble(3)) / 2;
            double at = i % 2 == 0 ? centre : 500;
            double width = i % 2 == 0 ? Math.max(100, sigma) : sigma / 20;

            assertThat(sweepIn(Planes.of(i, (t, g) -> 2 * height * gaussian(g - peak, 50) * gaussian(t - at, width))))
                    .isNull();
        }
    }

    @Test
    void aDriftBesideAStepOfGainDoesNotSweep() {
        assertThat(sweepIn(Planes.of(4, (t, g) -> t / 1000.0 + (t > 800 && g > 70 ? 0.4 : 0))))
                .isNull();
    }

    private static @Nullable Track sweepIn(GroupPlane plane) {
        BoxSums sums = new BoxSums(plane);
        TrackFit fit = new TrackFit(plane, sums, 2000);
        Track patch = fit.refined(requireNonNull(new SubBands(plane, new RowKernels()).next()));
        return new SweepCheck(plane, sums, fit, 2000).through(patch);
    }
}
