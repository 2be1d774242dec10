package searchlight.inject;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.RawBeam;
import searchlight.domain.Spectra;
import searchlight.domain.Verdict;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;

class MorphologyTest {
    private static final Band BAND = GmrtBand.BAND_4.band(128);
    private static final Telescope EMPTY = Telescope.builder(BAND, 1, 1).build();
    private static final Population ANY = new Population(
            Map.of(Parameter.TIME, Range.only(0.2), Parameter.DM, Range.only(40), Parameter.SNR, Range.only(12)),
            List.of());

    @Test
    void eachKindIsDrawnWithinItsRanges() {
        assertThat(draws(Morphology.NARROW))
                .allSatisfy(burst -> {
                    BurstSpectrum spectrum = burst.spectrum();
                    assertThat(burst.widthMs()).isBetween(2.0, 10.0);
                    assertThat(spectrum.bandwidthMhz()).isBetween(12.0, 50.0);
                    assertThat(Math.abs(spectrum.centreMhz() - 650) + spectrum.bandwidthMhz() / 2)
                            .isLessThanOrEqualTo(100);
                })
                .anyMatch(burst -> burst.spectrum().centreMhz() < 570)
                .anyMatch(burst -> burst.spectrum().centreMhz() > 730);
        assertThat(draws(Morphology.SCATTERED))
                .allMatch(burst -> burst.scatteringMs() >= 8 && burst.scatteringMs() <= 60);
        assertThat(draws(Morphology.STEEP))
                .map(burst -> burst.spectrum().index())
                .allMatch(index -> Math.abs(index) >= 8 && Math.abs(index) <= 16)
                .anyMatch(index -> index < 0)
                .anyMatch(index -> index > 0);
        assertThat(draws(Morphology.DRIFTING))
                .allSatisfy(burst -> {
                    SubBursts train = burst.subBursts();
                    double fallMhz = -train.driftMhzPerMs() * train.spacingMs() * (train.count() - 1);
                    assertThat(burst.spectrum().bandwidthMhz()).isBetween(24.0, 44.0);
                    assertThat(fallMhz).isPositive();
                    assertThat(Math.abs(burst.spectrum().centreMhz() - 650)
                                    + (fallMhz + burst.spectrum().bandwidthMhz()) / 2)
                            .isLessThanOrEqualTo(100);
                })
                .map(burst -> burst.subBursts().count())
                .containsOnly(3, 4);
    }

    /** The burst is what the simulator adds to its noise, whose sigma is 10; the model is integrated here afresh. */
    @ParameterizedTest
    @EnumSource
    void theSimulatorRecordsTheStatedShapeAtTheStatedMatchedSnr(Morphology kind) throws IOException {
        Burst burst = draws(kind).get(0);
        TelescopeBuilder builder = Telescope.builder(BAND, 1.3, 1).bits(32).bandpass(false);
        Spectra noise = read(builder.build());
        Spectra both = read(builder.burst(burst).build());
        double recorded = 0;
        double modelled = 0;
        double product = 0;
        for (int c = 0; c < BAND.channels(); c++) {
            double[] model = model(burst, BAND.frequencyMhz(c), noise.samples());
            for (int t = 0; t < model.length; t++) {
                double signal = (both.value(t, c) - noise.value(t, c)) / 10;
                recorded += signal * signal;
                modelled += model[t] * model[t];
                product += signal * model[t];
            }
        }
        assertThat(Math.sqrt(recorded)).isCloseTo(12, within(0.01));
        assertThat(product / Math.sqrt(recorded * modelled)).isGreaterThan(0.998);
    }

    /** A boxcar gets 0.94 of a Gaussian in time and again in frequency, and the wrong DM costs 6% more. */
    @Test
    void aTriggerFarOffInDmFindsANarrowBurstOnlyIfItsTrackRunsThroughIt() {
        Band band = GmrtBand.BAND_4.band();
        Injection narrow =
                Injection.of("a", 0, Burst.of(5, 500, 10, 12).withSpectrum(BurstSpectrum.FLAT.peakingAt(600, 12)));
        PulseShape part = PulseShape.ofBoxcar(11, 13, 592, 608);
        double earlierS = 4148.8 * 15 * (1 / 600.0 / 600 - 1 / Math.pow(band.topMhz(), 2));
        Pulse through = new Pulse(5 - earlierS, 515, 11, 13, part);
        assertThat(narrow.image(band).shareIn(through)).isBetween(0.75, 0.95);
        assertThat(narrow.isFoundAs(new Candidate(0, through, 1, Verdict.TRIGGER), band))
                .isTrue();
        for (Pulse other : List.of(
                new Pulse(5, 515, 11, 13, part), new Pulse(5, 500, 11, 13, PulseShape.ofBoxcar(11, 13, 700, 750)))) {
            assertThat(narrow.mayHaveCaused(new Candidate(0, other, 1, Verdict.TRIGGER), band))
                    .isFalse();
        }
    }

    @Test
    void aListNamesKindsAndItsNumbersWin(@TempDir Path folder) throws IOException {
        Path list =
                Files.writeString(folder.resolve("bursts.csv"), "time_s,kind,gaussian_mhz\n1,Narrow-band,20\n2,,\n");
        InjectionRequest common = new InjectionRequest("a", ANY.ofKind(Morphology.STEEP), 0, null, false);
        List<BurstSpectrum> spectra = InjectionList.read(list, common, BurstLibrary.EMPTY).stream()
                .map(request -> request.draw(EMPTY.scan(), EMPTY.beams().get(0), Settings.DEFAULTS)
                        .burst()
                        .spectrum())
                .toList();
        assertThat(spectra.get(0).bandwidthMhz()).isEqualTo(20);
        assertThat(spectra.get(0).index()).isZero();
        assertThat(Math.abs(spectra.get(1).index())).isBetween(8.0, 16.0);

        Files.writeString(list, "time_s,kind\n1,wide\n");
        assertThatThrownBy(() -> InjectionList.read(list, common, BurstLibrary.EMPTY))
                .hasMessageContaining("choose among narrow");
    }

    private static List<Burst> draws(Morphology kind) {
        Population population = ANY.ofKind(kind).checked();
        return IntStream.range(0, 200)
                .mapToObj(i -> population
                        .draw("a", EMPTY.scan(), EMPTY.beams().get(0), Settings.DEFAULTS, Seeds.generator(5, i))
                        .burst())
                .toList();
    }

    private static Spectra read(Telescope telescope) throws IOException {
        Spectra spectra = telescope.scan().newSpectra((int) telescope.samples());
        try (RawBeam beam = telescope.sources().get(0).open()) {
            beam.read(0, spectra);
        }
        return spectra;
    }

    /** Gaussians on a fine grid, at five frequencies within the channel, through a leaky integrator for the tail. */
    private static double[] model(Burst burst, double channelMhz, int samples) {
        int fine = 9;
        double stepS = BAND.sampleS() / fine;
        BurstSpectrum spectrum = burst.spectrum();
        SubBursts train = burst.subBursts();
        double[] source = new double[samples * fine];
        for (int slice = -2; slice <= 2; slice++) {
            double mhz = channelMhz + slice * BAND.channelMhz() / 5;
            double arrivalS =
                    burst.timeS() + 4148.8064 * burst.dm() * (Math.pow(mhz, -2) - Math.pow(BAND.topMhz(), -2));
            for (int part = 0; part < train.count(); part++) {
                double laterMs = (part - (train.count() - 1) / 2.0) * train.spacingMs();
                double offMhz = channelMhz - spectrum.centreMhz() - laterMs * train.driftMhzPerMs();
                double height = Math.pow(channelMhz / 650, spectrum.index())
                        * (spectrum.bandwidthMhz() > 0 ? halfPower(offMhz / spectrum.bandwidthMhz()) : 1);
                int centre = (int) (arrivalS / stepS);
                for (int i = centre - 600; i < centre + 600; i++) {
                    source[i] +=
                            height * halfPower((((i - fine / 2) * stepS - arrivalS) * 1e3 - laterMs) / burst.widthMs());
                }
            }
        }
        double kept = Math.exp(-stepS * 1e3 / (burst.scatteringMs() * Math.pow(channelMhz / 650, -4)));
        double[] model = new double[samples];
        double level = 0;
        for (int i = 0; i < source.length; i++) {
            level = kept * level + (1 - kept) * source[i];
            model[i / fine] += level;
        }
        return model;
    }

    private static double halfPower(double fwhms) {
        return Math.pow(0.5, 4 * fwhms * fwhms);
    }
}
