package searchlight.classify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.beam.BeamSearch;
import searchlight.clean.RecleanedBeam;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.Candidate;
import searchlight.domain.CleanBeam;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.RawBeam;
import searchlight.domain.StretchEditor;
import searchlight.domain.Verdict;
import searchlight.features.CutOut;
import searchlight.features.FeatureStyle;
import searchlight.features.Features;
import searchlight.features.Framing;
import searchlight.inject.Burst;
import searchlight.inject.BurstSpectrum;
import searchlight.inject.Morphology;
import searchlight.inject.Parameter;
import searchlight.inject.Population;
import searchlight.inject.Range;
import searchlight.inject.SubBursts;
import searchlight.kernels.Backend;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;
import searchlight.simulate.Interference;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;

/** The bundled model keeps every kind of burst, with the DM axis of either convention, and drops blank sky. */
class BundledModelTest {
    private static final BurstModel MODEL = new ModelChoice("bundled").load();

    @AfterAll
    static void close() {
        MODEL.close();
    }

    @ParameterizedTest
    @CsvSource({
        "3, 4096, 8, 300, 0",
        "4, 4096, 8, 20, 0",
        "5, 4096, 8, 1950, 1",
        "3, 512, 2, 1950, 0",
        "4, 336, 1, 500, 0",
        "4, 1024, 32, 800, 1",
        "5, 16, 16, 100, 0",
        "5, 64, 4, 400, 0"
    })
    void keepsEveryKindOfBurst(int number, int channels, int bits, double dm, double interference) throws IOException {
        Band band = GmrtBand.numbered(number).band(channels);
        BurstSpectrum quarter =
                BurstSpectrum.FLAT.within(band.topMhz() - band.bandwidthMhz() / 4, band.bandwidthMhz() / 4);
        List<Burst> bursts = List.of(
                Burst.of(1, dm, 0.8, 14),
                Burst.of(3, dm, 100, 20),
                Burst.of(5, dm, 5, 30).withSpectrum(quarter),
                Burst.of(7, dm, 2, 25).withScatteringMs(15),
                Burst.of(9, dm, 3, 25).withSpectrum(BurstSpectrum.FLAT.scintillating(band.bandwidthMhz() / 30, 1)),
                Burst.of(11, dm, 3, 40).withSubBursts(new SubBursts(3, 8, -0.005 * band.bandwidthMhz())),
                Burst.of(15, dm, 4, 2000));
        TelescopeBuilder builder = Telescope.builder(band, 16 + band.sweepS(dm), channels + bits)
                .bits(bits)
                .interference(Interference.all(interference).without(Interference.Kind.SWEPT));
        bursts.forEach(builder::burst);

        List<Pulse> pulses = bursts.stream().map(burst -> asFound(burst, band)).toList();
        assertThat(least(probabilities(builder, pulses))).isGreaterThan(0.5);
    }

    @Test
    void keepsFaintBurstsOfEveryShapeAsTheSearchMeasuresThem() throws IOException {
        Band band = GmrtBand.BAND_5.band(256);
        TelescopeBuilder builder = Telescope.builder(band, 26, 5);
        BeamSource like = Telescope.builder(band, 26, 5).build().sources().get(0);
        Population faint =
                new Population(Map.of(Parameter.DM, Range.only(400), Parameter.SNR, Range.only(12)), List.of());
        SplittableRandom random = new SplittableRandom(5);
        for (int i = 0; i < 24; i++) {
            Population kind = faint.ofKind(List.of(Morphology.values()).get(i % 4));
            builder.burst(kind.draw("", like.scan(), like.beam(), Settings.DEFAULTS, random)
                    .burst()
                    .withTimeS(1 + i));
        }
        BeamSource source = builder.build().sources().get(0);

        List<Candidate> found =
                BeamSearch.searchAll(source, Settings.DEFAULTS.with(DmPlan.DM_MAX, "600"), StretchEditor.NONE);

        FeatureStyle style = MODEL.style(Optional.empty());
        assertThat(style).isEqualTo(FeatureStyle.FITTED);
        try (RawBeam raw = source.open()) {
            CleanBeam beam = new RecleanedBeam(source.scan(), Settings.DEFAULTS, raw, StretchEditor.NONE);
            List<Features> features = found.stream()
                    .filter(candidate -> candidate.verdict() == Verdict.TRIGGER)
                    .map(candidate ->
                            CutOut.features(beam, style.framing(band, candidate.pulse()), Backend.AUTO.kernels()))
                    .toList();
            assertThat(Arrays.stream(MODEL.probabilities(features)).boxed())
                    .hasSizeGreaterThan(19)
                    .allMatch(probability -> probability > 0.5);
        }
    }

    @Test
    void keepsBurstsWhoseSweepsRunOffTheData() throws IOException {
        Band band = GmrtBand.BAND_3.band(1024);
        List<Burst> bursts = List.of(Burst.of(-6, 500, 5, 60), Burst.of(4, 1000, 5, 900), Burst.of(7, 300, 5, 40));
        TelescopeBuilder builder = Telescope.builder(band, 10, 1);
        bursts.forEach(builder::burst);

        List<Pulse> pulses = bursts.stream().map(burst -> asFound(burst, band)).toList();
        assertThat(least(probabilities(builder, pulses))).isGreaterThan(0.5);
    }

    @Test
    void keepsABurstInTheMostChannels() throws IOException {
        Band band = GmrtBand.BAND_5.band(65_536);
        Burst burst = Burst.of(0.4, 200, 3, 15);
        TelescopeBuilder builder = Telescope.builder(band, 1.2, 1).burst(burst);
        assertThat(least(probabilities(builder, List.of(asFound(burst, band))))).isGreaterThan(0.9);
    }

    @Test
    void dropsBlankSkyAndTracksThatOnlyCrossABurst() throws IOException {
        TelescopeBuilder builder =
                Telescope.builder(GmrtBand.BAND_4.band(256), 10, 1).burst(Burst.of(2, 0, 4, 300));
        List<Pulse> pulses = List.of(new Pulse(1.9, 50, 12, 20), new Pulse(6, 200, 10, 2), new Pulse(7, 100, 10, 20));
        assertThat(probabilities(builder, pulses)).allMatch(probability -> probability < 0.5);
    }

    private static Pulse asFound(Burst burst, Band band) {
        double timeS = burst.timeS() + burst.scatteringMs() / 2e3;
        return new Pulse(timeS, burst.dm(), burst.snr(), burst.observedWidthS(band) * 1e3);
    }

    private static double least(List<Double> probabilities) {
        return probabilities.stream().mapToDouble(Double::doubleValue).min().orElseThrow();
    }

    /** For each pulse, that of the narrow framing and then that of the wide one. */
    private static List<Double> probabilities(TelescopeBuilder builder, List<Pulse> pulses) throws IOException {
        BeamSource source = builder.build().sources().get(0);
        Band band = source.scan().band();
        List<Double> probabilities = new ArrayList<>();
        try (RawBeam raw = source.open()) {
            CleanBeam beam = new RecleanedBeam(source.scan(), Settings.DEFAULTS, raw, StretchEditor.NONE);
            for (Pulse pulse : pulses) {
                for (Framing framing : List.of(Framing.narrow(band, pulse), Framing.wide(band, pulse))) {
                    Features features = CutOut.features(beam, framing, Backend.AUTO.kernels());
                    probabilities.add(MODEL.probabilities(List.of(features))[0]);
                }
            }
        }
        return probabilities;
    }
}
