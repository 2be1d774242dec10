package searchlight.sift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Verdict;
import searchlight.settings.Settings;

class SifterTest {
    private static final Band BAND = GmrtBand.BAND_4.band(64);
    private static final Thresholds LIMITS = Thresholds.of(Settings.DEFAULTS);

    private record OneStretch(Band band, CleanStretch only) implements CleanBeam {
        @Override
        public int stretchSamples() {
            return only.samples();
        }

        @Override
        public CleanStretch stretch(long index) {
            return index == 0 ? only : null;
        }
    }

    private final Sifter sifter =
            new Sifter(3, new OneStretch(BAND, new CleanStretch(64, 1024)), 2000, Settings.DEFAULTS);

    private static Sifter sifterOf(DoubleBinaryOperator signal, double snr) {
        return new Sifter(3, new PaintedBeam(signal, snr, 1, 1), 2000, Settings.DEFAULTS);
    }

    @ParameterizedTest
    @CsvSource({"300, 4, 7, LOW_SNR", "2, 4, 30, LOW_DM", "300, 200, 30, TOO_WIDE", "300, 4, 30, TRIGGER"})
    void eachThresholdLeavesItsVerdict(double dm, double widthMs, double snr, Verdict verdict) {
        assertThat(sifterOf(PaintedBeam.flat(0.7, dm, widthMs / 1e3), snr)
                        .sift(List.of(new Pulse(0.7, dm, snr, widthMs)), 60, timeS -> LIMITS))
                .extracting(Candidate::verdict)
                .containsExactly(verdict);
    }

    @Test
    void aPeakAtTheEdgeOfTheSearchedDataWaitsOneRound() {
        Sifter patient = sifterOf(PaintedBeam.flat(0.7, 100, 0.004), 20);
        Pulse peak = new Pulse(0.7, 100, 18, 4);
        double bottomS = peak.bottomTimeS(PaintedBeam.BAND);

        assertThat(patient.sift(List.of(peak), bottomS + 0.01, timeS -> LIMITS)).isEmpty();
        assertThat(patient.completeS(bottomS + 0.01, LIMITS)).isLessThan(bottomS);
        assertThat(patient.sift(List.of(), bottomS + 1, timeS -> LIMITS))
                .extracting(Candidate::verdict)
                .containsExactly(Verdict.TRIGGER);
    }

    /** A track of lower DM runs through it, and reaches the bottom of the band a round earlier. */
    @Test
    void aNarrowBurstThatIsFirstSeenOnItsRidgeTriggersOnce() {
        Sifter patient = sifterOf(PaintedBeam.blob(0.4, 600, 0.005, 1475, 30), 50);
        Pulse onRidge =
                new Pulse(PaintedBeam.arrivalS(0.4, 200, 1475), 400, 20, 16, PulseShape.ofBoxcar(20, 16, 1450, 1500));
        Pulse own = new Pulse(0.4, 598, 40, 6, PulseShape.ofBoxcar(40, 6, 1450, 1500));

        assertThat(patient.sift(List.of(onRidge), 1.31, timeS -> LIMITS)).isEmpty();
        assertThat(patient.sift(List.of(own), 2.4, timeS -> LIMITS))
                .singleElement()
                .satisfies(burst -> {
                    assertThat(burst.verdict()).isEqualTo(Verdict.TRIGGER);
                    assertThat(burst.pulse().dm()).isCloseTo(600, within(20.0));
                    assertThat(burst.members()).isEqualTo(2);
                });
    }

    @Test
    void aBurstThatCrossesABrighterTransmissionIsStillFound() {
        double crossingS = PaintedBeam.arrivalS(0.6, 300, 1303);
        DoubleBinaryOperator tone = (mhz, timeS) ->
                30 * PaintedBeam.gaussian(mhz - 1303, 4) * PaintedBeam.gaussian(timeS - crossingS, 0.03);

        assertThat(sifterOf(PaintedBeam.sum(PaintedBeam.flat(0.6, 300, 0.004), tone), 120)
                        .sift(List.of(new Pulse(0.6, 300, 18, 4)), 60, timeS -> LIMITS))
                .filteredOn(candidate -> candidate.verdict() == Verdict.TRIGGER)
                .singleElement()
                .satisfies(burst -> assertThat(burst.pulse().dm()).isCloseTo(300, within(2.0)));
    }

    /** From one channel up, with sweeps from nothing to far longer than the data, which are ragged and full of holes. */
    @Test
    void anyPeakInAnyBandGivesFiniteCandidates() {
        Random random = new Random(2);
        for (int trial = 0; trial < 60; trial++) {
            double lowMhz = 10 * Math.pow(1000, random.nextDouble());
            Band band = Band.between(
                    lowMhz,
                    lowMhz * (1 + 0.01 * Math.pow(500, random.nextDouble())),
                    (int) Math.pow(150, random.nextDouble()),
                    1e-3 * Math.pow(2000, random.nextDouble()));
            CleanStretch stretch = new CleanStretch(band.channels(), 256);
            for (int c = 0; c < band.channels(); c++) {
                stretch.live().set(c, random.nextInt(5) > 0);
                double deviation = 4 * Math.exp(random.nextGaussian());
                for (int t = 0; t < 256; t++) {
                    stretch.data()[c * 256 + t] = (byte) (deviation * random.nextGaussian() + (t == 100 ? 40 : 0));
                }
            }
            double dm = Math.min(2000, random.nextDouble(300) * band.sampleS() / band.sweepS(1));
            Pulse peak = new Pulse(100 * band.sampleS(), dm, 30, 1e3 * band.sampleS() * random.nextInt(1, 4));

            assertThat(new Sifter(0, new OneStretch(band, stretch), 2000, Settings.DEFAULTS)
                            .sift(List.of(peak), Double.POSITIVE_INFINITY, timeS -> new Thresholds(6, 0.001, 1e6)))
                    .as("%s in %s", peak, band)
                    .isNotEmpty()
                    .allSatisfy(candidate -> assertThat(candidate.toString()).doesNotContain("NaN", "Infinity"));
        }
    }

    @Test
    void aStormIsAccountedForInBoundedState() {
        Random random = new Random(1);
        List<Pulse> peaks = new ArrayList<>();
        for (int i = 0; i < 4000; i++) {
            peaks.add(new Pulse(random.nextDouble(2), random.nextDouble(20, 2000), random.nextDouble(6, 50), 1.3));
        }

        List<Candidate> candidates = sifter.sift(peaks, 17, timeS -> LIMITS);

        assertThat(candidates.stream().mapToInt(Candidate::members).sum()).isEqualTo(peaks.size());
        assertThat(candidates).extracting(Candidate::verdict).contains(Verdict.STORM);
        assertThat(candidates).hasSizeLessThanOrEqualTo(24 + 32);
        assertThat(sifter.footprints()).hasSizeLessThanOrEqualTo(400);
    }
}
