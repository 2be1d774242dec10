package searchlight.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import searchlight.dedisperse.Method;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.kernels.Backend;
import searchlight.plan.DmPlan;
import searchlight.search.MadeBeam.Part;
import searchlight.settings.Settings;

class PulseSearchTest {
    private static final Band BAND = GmrtBand.BAND_5.band(256);
    private static final Settings SETTINGS = Settings.DEFAULTS.with(DmPlan.DM_MAX, "300");
    private static final double DM = 150;

    /**
     * Noise moves an S/N by about 1, and a sharp box loses a few percent to the grid of DMs and widths. The third and
     * fourth reach the bottom of the band across the end of a stretch.
     */
    @ParameterizedTest
    @CsvSource({
        "1300.5, 8, 25",
        "1500.5, 24, 25",
        "1849.5, 8, 25",
        "1850.5, 384, 25",
        "1300.5, 384, 25",
        "1300.5, 192, 38",
        "1300.5, 48, 189",
        "1300.5, 384, 600",
        "1849.5, 48, 1500"
    })
    void aBoxIsFoundWithItsTimeWidthAndSnr(double sample, int width, double snr) {
        Pulse best = brightest(new MadeBeam(BAND, 3, width)
                .addNoise()
                .add(DM, snr, Part.box(sample, width))
                .search(SETTINGS));

        double widthS = width * BAND.sampleS();
        assertThat(best.snr()).isBetween(0.94 * snr - 2, snr + 3);
        assertThat(best.shape()).isNull();
        assertThat(best.widthS()).isCloseTo(widthS, within(widthS / 100));
        assertThat(best.timeS()).isCloseTo(sample * BAND.sampleS(), within(widthS / 3));
        assertThat(BAND.sweepS(best.dm() - DM)).isCloseTo(0, within(widthS / 2));
    }

    @Test
    void brightPulsesInARowKeepTheirSnr() {
        MadeBeam beam = new MadeBeam(BAND, 3, 1).addNoise();
        IntStream.range(0, 20).forEach(i -> beam.add(DM, 150, Part.box(500.5 + 100 * i, 16)));

        List<Pulse> pulses = beam.search(SETTINGS);

        assertThat(IntStream.range(0, 20)
                        .mapToObj(i -> beam.brightestNear(pulses, DM, 500.5 + 100 * i, 8)
                                .orElseThrow()))
                .allSatisfy(pulse -> assertThat(pulse.snr()).isBetween(0.9 * 150, 153.0));
    }

    /** Spectra of 6 to 25% of the band, from its top to its bottom. The whole band would show 0.3 to 0.6 of each. */
    @ParameterizedTest
    @EnumSource(Method.class)
    void aNarrowBurstKeepsThreeQuartersOfItsSnrInASubBandThatHoldsIt(Method method) {
        Band band = GmrtBand.BAND_4.band(512);
        MadeBeam beam = new MadeBeam(band, 9, 2).addNoise();
        SplittableRandom random = new SplittableRandom(3);
        double[] dms = random.doubles(16, 30, 290).toArray();
        double[] centres =
                IntStream.range(0, 16).mapToDouble(i -> 0.1 + 0.8 * i / 15).toArray();
        for (int i = 0; i < dms.length; i++) {
            double share = new double[] {0.06, 0.1, 0.16, 0.25}[i % 4];
            beam.add(dms[i], 40, new Part(300 + 450 * i, false, 4, 0, Part.gaussian(centres[i], share)));
        }

        List<Pulse> pulses = beam.search(SETTINGS.with(Method.SETTING, method.name()));

        double sum = 0;
        for (int i = 0; i < dms.length; i++) {
            Pulse best = beam.brightestNear(pulses, dms[i], 300 + 450 * i, 4).orElseThrow();
            PulseShape shape = best.shapeIn(band);
            assertThat(best.snr()).isBetween(0.64 * 40, 40.0);
            sum += best.snr();
            assertThat(best.shape())
                    .isEqualTo(PulseShape.ofBoxcar(best.snr(), best.widthMs(), shape.lowMhz(), shape.highMhz()));
            assertThat(550 + 200 * centres[i]).isBetween(shape.lowMhz(), shape.highMhz());
        }
        assertThat(sum / dms.length).isGreaterThan(0.75 * 40);
    }

    @Test
    void aBurstAtTheTopIsFoundThoughTheDataEndLongBeforeItsTrackReachesTheBottom() {
        Band band = GmrtBand.BAND_3.band(1024);
        MadeBeam beam =
                new MadeBeam(band, 2, 4).addNoise().add(250, 20, new Part(900, false, 8, 0, Part.gaussian(0.93, 0.1)));

        Pulse best = brightest(beam.search(SETTINGS));

        assertThat(best.bottomTimeS(band)).isGreaterThan(8);
        assertThat(best.snr()).isBetween(0.75 * 20, 22.0);
        assertThat(best.dm()).isCloseTo(250, within(5.0));
        assertThat(best.timeS()).isCloseTo(900 * band.sampleS(), within(0.01));
        assertThat(best.shapeIn(band).highMhz()).isCloseTo(500, within(1e-9));
    }

    /** When the track reaches the bottom, its sub-band has been flagged for two stretches. */
    @Test
    void aSubBandCountsTheChannelsThatWereLiveWhenItsTrackCrossedIt() {
        Band band = GmrtBand.BAND_3.band(256);
        MadeBeam beam = new MadeBeam(band, 6, 5)
                .addNoise()
                .add(150, 20, new Part(1400, false, 16, 0, Part.gaussian(0.93, 0.1)));
        beam.flag(3, 0, 28).flag(4, 0, 28).flag(5, 0, 28);

        List<Pulse> pulses = beam.search(SETTINGS);

        assertThat(brightest(pulses).snr()).isBetween(0.75 * 20, 22.0);
        assertThat(pulses)
                .filteredOn(pulse -> Math.abs(pulse.timeS() - 1400 * band.sampleS()) > 0.5)
                .isEmpty();
    }

    @Test
    void burstsOneSampleWideAreNoticed() {
        Band band = GmrtBand.BAND_4.band();
        MadeBeam beam = new MadeBeam(band, 6, 6).addNoise();
        double[] dms = new SplittableRandom(7).doubles(40, 20, 290).toArray();
        IntStream.range(0, 40).forEach(i -> beam.add(dms[i], 11.5, Part.box(100 + 110.37 * i, 1)));

        List<Pulse> pulses = beam.search(SETTINGS);

        assertThat(IntStream.range(0, 40)
                        .filter(i -> beam.brightestNear(pulses, dms[i], 100 + 110.37 * i, 3)
                                .isPresent()))
                .hasSizeGreaterThanOrEqualTo(39);
    }

    /** The tracks that run off either end of the data are scaled up, and must not be scaled too far. */
    @Test
    void noiseGivesHardlyAPeak() {
        List<Pulse> pulses =
                new MadeBeam(GmrtBand.BAND_3.band(256), 12, 8).addNoise().search(SETTINGS);

        assertThat(pulses).hasSizeLessThan(3).noneMatch(pulse -> pulse.snr() > 7);
    }

    @Test
    void theScalarBackEndFindsTheSamePulses() {
        MadeBeam beam = new MadeBeam(BAND, 3, 9).addNoise().add(DM, 60, Part.box(1300, 6));

        assertThat(beam.search(SETTINGS.with(Backend.SETTING, "scalar")))
                .isNotEmpty()
                .isEqualTo(beam.search(SETTINGS));
    }

    private static Pulse brightest(List<Pulse> pulses) {
        return pulses.stream().max(Comparator.comparingDouble(Pulse::snr)).orElseThrow();
    }
}
