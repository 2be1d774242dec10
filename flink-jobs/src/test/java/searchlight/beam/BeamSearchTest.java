package searchlight.beam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.dedisperse.Method;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.RawBeam;
import searchlight.domain.Spectra;
import searchlight.domain.StretchEditor;
import searchlight.domain.Verdict;
import searchlight.formats.Observation;
import searchlight.formats.ReadOptions;
import searchlight.inject.Burst;
import searchlight.inject.BurstSpectrum;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;
import searchlight.sift.Thresholds;
import searchlight.simulate.Interference;
import searchlight.simulate.Oracle;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;
import searchlight.testing.Needs;

class BeamSearchTest {
    private static final Band BAND = GmrtBand.BAND_4.band(1024);
    private static final Thresholds LIMITS = Thresholds.of(Settings.DEFAULTS);

    /** The beam is 5 s long, and its longest sweep 12.7 s. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "in the first samples, 0.02, 100, 25",
        "in the last samples, 4.78, 30, 25",
        "across two stretches, 1.342, 423, 25",
        "with a sweep that runs off the end, 2, 1500, 60",
        "with a sweep that began before the start, -1, 500, 40"
    })
    void aBurstIsFoundOnceAtTheOraclesSnr(String where, double timeS, double dm, double snr) throws IOException {
        Burst burst = Burst.of(timeS, dm, 5, snr);
        BeamSource beam = only(telescope(5).burst(burst));
        double oracle = Oracle.snr(beam, burst);

        for (Method method : Method.values()) {
            assertThat(triggers(beam, Settings.DEFAULTS.with(Method.SETTING, method.name())))
                    .singleElement()
                    .satisfies(pulse -> {
                        assertThat(pulse.timeS()).isCloseTo(timeS, within(0.01));
                        assertThat(pulse.dm()).isCloseTo(dm, within(4.0));
                        assertThat(pulse.snr() / oracle).isBetween(0.92, 1.06);
                    });
        }
    }

    @ParameterizedTest
    @CsvSource({"27, 2, 2000", "27, 30, 300", "400, 1, 500", "600, 40, 2000"})
    void aVeryBrightBurstGivesOneTrigger(double dm, double widthMs, double snr) throws IOException {
        assertThat(triggers(only(telescope(8).burst(Burst.of(2.5, dm, widthMs, snr))), Settings.DEFAULTS))
                .singleElement()
                .satisfies(pulse -> {
                    assertThat(pulse.dm()).isCloseTo(dm, within(2.0));
                    assertThat(pulse.snr()).isGreaterThan(snr / 2);
                });
    }

    @Test
    void aVeryBrightBurstThatIsWiderThanItsSweepIsNotCleanedAway() throws IOException {
        BeamSource beam = only(Telescope.builder(GmrtBand.BAND_5.band(), 3, 1).burst(Burst.of(1.9, 27, 40, 600)));

        assertThat(triggers(beam, Settings.DEFAULTS.with(DmPlan.DM_MAX, "300")))
                .singleElement()
                .satisfies(pulse -> {
                    assertThat(pulse.dm()).isCloseTo(27, within(5.0));
                    assertThat(pulse.snr()).isGreaterThan(450);
                });
    }

    /** Tracks of far lower DM cross it too, and reach the bottom of the band a stretch earlier. */
    @ParameterizedTest
    @ValueSource(doubles = {1.8, 2.0, 2.2})
    void aBurstInTheTopQuarterOfTheBandGivesOneTriggerAtItsDm(double timeS) throws IOException {
        Burst burst = Burst.of(timeS, 450, 20, 60).withSpectrum(BurstSpectrum.FLAT.within(1410, 100));
        BeamSource beam =
                only(Telescope.builder(GmrtBand.BAND_5.band(512), 5, 1).burst(burst));

        assertThat(triggers(beam, Settings.DEFAULTS))
                .singleElement()
                .satisfies(pulse -> assertThat(pulse.dm()).isCloseTo(450, within(40.0)));
    }

    @ParameterizedTest
    @CsvSource({
        "askap-beam28.fil, 2.029, 475, 14",
        "askap-beam34.fil, 2.029, 475, 12",
        "simulated-band3.fil, 5.10, 1000, 550"
    })
    void aKnownBurstGivesOneTriggerWithoutTheClassifier(String file, double timeS, double dm, double snr)
            throws IOException {
        assertThat(triggers(real("bursts/" + file), Settings.DEFAULTS))
                .singleElement()
                .satisfies(pulse -> {
                    assertThat(pulse.timeS()).isCloseTo(timeS, within(0.01));
                    assertThat(pulse.dm()).isCloseTo(dm, within(2.5));
                    assertThat(pulse.snr()).isGreaterThan(snr);
                });
    }

    /**
     * The files are of the Crab pulsar, whose DM is 56.8. One of its pulses is bright in the lowest eighth of the band,
     * where its S/N changes by less than 1 from DM 56.2 to 57.1.
     */
    @Test
    void realInterferenceGivesNoTriggerWithoutTheClassifier() throws IOException {
        assertThat(triggers(real("formats/parkes_8bit_1.fil", "formats/parkes_8bit_2.fil"), Settings.DEFAULTS))
                .allSatisfy(pulse -> assertThat(pulse.dm()).isCloseTo(56.8, within(0.6)));
        assertThat(triggers(real("formats/parkes_4bit.sf"), Settings.DEFAULTS)).isEmpty();
    }

    @Test
    void twoBurstsCloseTogetherGiveTwoTriggers() throws IOException {
        BeamSource beam = only(telescope(5).burst(Burst.of(1, 300, 2, 60)).burst(Burst.of(1.2, 300, 2, 16)));

        assertThat(triggers(beam, Settings.DEFAULTS))
                .satisfiesExactly(
                        first -> assertThat(first.timeS()).isCloseTo(1, within(0.005)),
                        second -> assertThat(second.timeS()).isCloseTo(1.2, within(0.005)));
    }

    @Test
    void noiseGivesNoTrigger() throws IOException {
        assertThat(triggers(only(telescope(15).bandpass(true)), Settings.DEFAULTS))
                .isEmpty();
    }

    @Test
    void aSearchThatIsResumedAtEveryStretchGivesTheSameCandidates() throws IOException {
        BeamSource beam = only(Telescope.builder(GmrtBand.BAND_5.band(256), 13, 3)
                .interference(Interference.all(1))
                .burst(Burst.of(2.3, 210, 30, 200))
                .burst(Burst.of(7, 1400, 4, 25)));
        List<Candidate> resumed = new ArrayList<>();
        BeamState state = new BeamState(0, 0, List.of(), List.of());
        Spectra stretch = beam.scan().newSpectra(1024);

        for (long first = 0; first < beam.samples() + 1024; first += 1024) {
            try (RawBeam raw = beam.open();
                    BeamSearch search = new BeamSearch(beam.scan(), beam.beam(), Settings.DEFAULTS)) {
                search.resume(state, raw, StretchEditor.NONE);
                raw.read(first, stretch);
                BeamReport report = first < beam.samples()
                        ? search.search(stretch, StretchEditor.NONE, timeS -> LIMITS)
                        : search.finish(timeS -> LIMITS);
                resumed.addAll(report.candidates());
                state = search.state();
            }
        }

        assertThat(resumed)
                .hasSizeGreaterThan(2)
                .isEqualTo(BeamSearch.searchAll(beam, Settings.DEFAULTS, StretchEditor.NONE));
    }

    @Test
    void aSearchThatDoesNotFitSaysWhatWould() {
        BeamSource beam = only(Telescope.builder(GmrtBand.BAND_3.band(), 1, 1));

        assertThatThrownBy(() -> BeamSearch.check(beam.scan(), Settings.DEFAULTS, 150_000_000))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("--dm-max", "--downsample");
    }

    private static TelescopeBuilder telescope(double seconds) {
        return Telescope.builder(BAND, seconds, 7).bandpass(false);
    }

    private static BeamSource real(String... names) throws IOException {
        return Observation.open(Stream.of(names).map(Needs::realData).toList(), ReadOptions.DEFAULTS)
                .get(0);
    }

    private static BeamSource only(TelescopeBuilder telescope) {
        return telescope.build().sources().get(0);
    }

    private static List<Pulse> triggers(BeamSource beam, Settings settings) throws IOException {
        return BeamSearch.searchAll(beam, settings, StretchEditor.NONE).stream()
                .filter(candidate -> candidate.verdict() == Verdict.TRIGGER)
                .map(Candidate::pulse)
                .toList();
    }
}
