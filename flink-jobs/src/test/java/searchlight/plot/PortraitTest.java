package searchlight.plot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.clean.RecleanedBeam;
import searchlight.clean.RfiCleaner;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.RawBeam;
import searchlight.domain.StretchEditor;
import searchlight.inject.Burst;
import searchlight.inject.BurstSpectrum;
import searchlight.inject.SubBursts;
import searchlight.kernels.Backend;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;

class PortraitTest {
    private static final Band BAND = GmrtBand.BAND_4.band(1024);

    /** A boxcar in 1.19 FWHM of a Gaussian gets 0.943 of its matched S/N, in frequency as in time. */
    @ParameterizedTest
    @ValueSource(doubles = {30, 400})
    void aNarrowBurstsDmCurvePeaksAtItsOwnSnrAndDm(double dm) throws IOException {
        Burst burst = Burst.of(1.5, dm, 7, 60).withSpectrum(BurstSpectrum.FLAT.peakingAt(600, 20));
        double snr = 60 * 0.943 * 0.943;
        Portrait portrait = portrait(burst, new Pulse(1.5, dm, snr, 7.9, PulseShape.ofBoxcar(snr, 7.9, 588, 612)));

        float[][] bowTie = portrait.bowTie();
        int row = IntStream.range(0, bowTie.length)
                .boxed()
                .max(Comparator.comparingDouble(tried -> peak(bowTie[tried])))
                .orElseThrow();
        assertThat(peak(bowTie[row])).isCloseTo(snr, withinPercentage(7));
        assertThat(portrait.dm().at(1 - (row + 0.5) / bowTie.length)).isCloseTo(dm, within(3.0));
        assertThat(peak(portrait.profile())).isGreaterThan(2 * peak(portrait.bandProfile()));
    }

    @Test
    void theTailsCurveLeavesOnlyNoiseAndItsMarkGoesAsTheFourthPower() throws IOException {
        PulseShape shape = new PulseShape(30, BAND.lowEdgeMhz(), BAND.highEdgeMhz(), 20, 4, 1);
        Portrait portrait =
                portrait(Burst.of(1.5, 100, 3, 30).withScatteringMs(20), new Pulse(1.51, 100, 27, 24, shape));

        Tail tail = new Tail(portrait, shape, BAND);

        float[] profile = portrait.profile();
        assertThat(IntStream.range(56, 80)
                        .mapToDouble(bin -> Math.pow(profile[bin] - tail.profile()[bin], 2))
                        .average()
                        .orElseThrow())
                .isLessThan(2);
        assertThat(tail.mark().points())
                .hasSizeGreaterThan(8)
                .allSatisfy(point ->
                        assertThat(point.timeMs()).isCloseTo(-8 + 20 * Math.pow(650 / point.mhz(), 4), within(3.0)));
    }

    @Test
    void eachPartOfATrainIsOutlined() throws IOException {
        Burst train = Burst.of(1.5, 100, 4, 20)
                .withSpectrum(BurstSpectrum.FLAT.peakingAt(650, 30))
                .withSubBursts(new SubBursts(3, 12, -3));
        Portrait portrait = portrait(train, new Pulse(1.5, 100, 10, 5.2, new PulseShape(20, 632, 668, 0, 5.2, 3)));

        List<Mark.Point> middles = Train.outlines(portrait, 5).stream()
                .map(Mark::points)
                .map(box -> new Mark.Point(
                        (box.get(0).timeMs() + box.get(2).timeMs()) / 2,
                        (box.get(0).mhz() + box.get(2).mhz()) / 2))
                .sorted(Comparator.comparingDouble(Mark.Point::timeMs))
                .toList();

        assertThat(middles).hasSize(3);
        for (int part = -1; part <= 1; part++) {
            assertThat(middles.get(part + 1).timeMs()).isCloseTo(12 * part, within(2.0));
            assertThat(middles.get(part + 1).mhz()).isCloseTo(650 - 36 * part, within(10.0));
        }
    }

    private static Portrait portrait(Burst burst, Pulse pulse) throws IOException {
        BeamSource source = Telescope.builder(BAND, 3 + BAND.sweepS(burst.dm()), 1)
                .burst(burst)
                .build()
                .sources()
                .get(0);
        Portrait portrait = new Portrait(BAND, pulse);
        try (RawBeam raw = source.open()) {
            Settings uncleaned = Settings.DEFAULTS.with(RfiCleaner.CLEAN, "off");
            portrait.fill(new RecleanedBeam(source.scan(), uncleaned, raw, StretchEditor.NONE), Backend.AUTO.kernels());
        }
        return portrait;
    }

    private static double peak(float[] values) {
        return IntStream.range(0, values.length)
                .mapToDouble(i -> values[i])
                .max()
                .orElseThrow();
    }
}
