package searchlight.sift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.beam.BeamSearch;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.StretchEditor;
import searchlight.domain.Verdict;
import searchlight.inject.Burst;
import searchlight.inject.BurstSpectrum;
import searchlight.inject.SubBursts;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;

/** Bursts that the sum of the whole band does not show well. */
class HardBurstsTest {
    @Test
    void aFaintBurstThatABrightPulsarCrossesKeepsItsSnr() throws IOException {
        TelescopeBuilder telescope = telescope().burst(Burst.of(2, 130, 15, 20));
        for (int turn = 0; turn < 7; turn++) {
            telescope.burst(Burst.of(0.2 + 0.7 * turn, 27, 6.6, 300));
        }

        List<Pulse> triggers = triggers(telescope);

        assertThat(triggers).filteredOn(pulse -> pulse.dm() < 30).hasSize(7);
        assertThat(triggers)
                .filteredOn(pulse -> pulse.dm() > 30)
                .singleElement()
                .satisfies(pulse -> {
                    assertThat(pulse.dm()).isCloseTo(130, within(3.0));
                    assertThat(pulse.snr()).isBetween(15.0, 22.0);
                });
    }

    /** A boxcar gets 0.94 of each. */
    @Test
    void brightPulsesInARowAreNotOneAnothersNoise() throws IOException {
        TelescopeBuilder telescope = telescope().bandpass(false);
        for (int turn = 0; turn < 6; turn++) {
            telescope.burst(Burst.of(0.9 + 0.4 * turn, 158, 20, 200));
        }

        assertThat(triggers(telescope))
                .hasSize(6)
                .allSatisfy(pulse -> assertThat(pulse.snr()).isBetween(0.93 * 188, 1.04 * 188));
    }

    /** The whole band shows the first at S/N 8.5, and 70% of the second lies in a tenth of the band. */
    @ParameterizedTest
    @CsvSource({"50, 18", "25, 80"})
    void aNarrowBandBurstIsMeasuredInItsOwnPartOfTheBand(double bandwidthMhz, double snr) throws IOException {
        Burst burst = Burst.of(1.5, 300, 5, snr).withSpectrum(BurstSpectrum.FLAT.within(640, bandwidthMhz));

        assertThat(triggers(telescope().burst(burst))).singleElement().satisfies(pulse -> {
            assertThat(pulse.dm()).isCloseTo(300, within(5.0));
            assertThat(pulse.snr() / snr).isBetween(0.75, 1.05);
        });
    }

    @Test
    void aSweepInATwentiethOfTheBandIsABurst() throws IOException {
        Burst burst = Burst.of(1.5, 300, 5, 80).withSpectrum(BurstSpectrum.FLAT.within(640, 10));

        assertThat(triggers(telescope().burst(burst))).hasSize(1);
    }

    @Test
    void subBurstsThatDriftDownTheBandAreOneBurst() throws IOException {
        Burst burst = Burst.of(1.5, 90, 1.2, 75)
                .withSpectrum(BurstSpectrum.FLAT.within(660, 70))
                .withSubBursts(new SubBursts(3, 14, -1));

        assertThat(triggers(telescope().burst(burst))).hasSize(1);
    }

    private static TelescopeBuilder telescope() {
        return Telescope.builder(GmrtBand.BAND_4.band(512), 5, 7);
    }

    private static List<Pulse> triggers(TelescopeBuilder telescope) throws IOException {
        Settings settings = Settings.DEFAULTS.with(DmPlan.DM_MAX, "400");
        return BeamSearch.searchAll(telescope.build().sources().get(0), settings, StretchEditor.NONE).stream()
                .filter(candidate -> candidate.verdict() == Verdict.TRIGGER)
                .map(Candidate::pulse)
                .toList();
    }
}
