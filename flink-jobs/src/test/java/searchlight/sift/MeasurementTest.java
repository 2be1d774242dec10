package searchlight.sift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static searchlight.sift.PaintedBeam.BAND;
import static searchlight.sift.PaintedBeam.blob;
import static searchlight.sift.PaintedBeam.flat;
import static searchlight.sift.PaintedBeam.sum;

import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;

/** Each peak is some way from the truth, as the search's are. */
class MeasurementTest {
    /** A boxcar gets this share of a Gaussian's matched S/N. */
    private static final double BOX_SHARE = 0.943;

    private PaintedBeam beam;

    private Measurement measure(DoubleBinaryOperator signal, double snr, Pulse peak) {
        beam = new PaintedBeam(signal, snr, 1, 5);
        return Measurement.of(peak, beam.masked(), 10);
    }

    private static Pulse peakIn(double timeS, double dm, double widthMs, double lowMhz, double highMhz) {
        return new Pulse(timeS, dm, 8, widthMs, PulseShape.ofBoxcar(8, widthMs, lowMhz, highMhz));
    }

    @Test
    void aPlainBurstKeepsTheWholeBandAndGainsNoFeature() {
        Pulse pulse =
                measure(flat(0.6, 300, 0.008), 40, new Pulse(0.604, 296, 8, 16)).pulse();

        assertThat(pulse.snr()).isCloseTo(BOX_SHARE * beam.matchedSnr(), withinPercentage(2.5));
        assertThat(pulse.snrMatched()).isCloseTo(beam.matchedSnr(), withinPercentage(1.5));
        assertThat(pulse.shapeIn(BAND))
                .extracting(PulseShape::lowMhz, PulseShape::highMhz, PulseShape::scatteringMs, PulseShape::parts)
                .containsExactly(1100.0, 1500.0, 0.0, 1);
    }

    /** The best run of a Gaussian is 1.19 times its FWHM. */
    @Test
    void aNarrowBurstIsMeasuredInItsOwnBand() {
        Pulse pulse = measure(blob(0.6, 300, 0.005, 1200, 40), 40, new Pulse(0.61, 290, 8, 8))
                .pulse();

        assertThat(pulse.shapeIn(BAND).lowMhz()).isCloseTo(1176, within(6.0));
        assertThat(pulse.shapeIn(BAND).highMhz()).isCloseTo(1224, within(6.0));
        assertThat(pulse.snr()).isCloseTo(BOX_SHARE * BOX_SHARE * beam.matchedSnr(), withinPercentage(4));
        assertThat(pulse.snrMatched()).isCloseTo(beam.matchedSnr(), withinPercentage(2));
    }

    @Test
    void aSteepSpectrumIsMatched() {
        DoubleBinaryOperator steep = (mhz, timeS) ->
                Math.pow(mhz / 1300, -14) * flat(0.6, 300, 0.005).applyAsDouble(mhz, timeS);

        Pulse pulse = measure(steep, 40, peakIn(0.61, 294, 8, 1100, 1200)).pulse();

        assertThat(pulse.shapeIn(BAND).lowMhz()).isEqualTo(1100);
        assertThat(pulse.snrMatched()).isCloseTo(beam.matchedSnr(), withinPercentage(2));
    }

    @Test
    void aTailIsMeasuredAndDoesNotCountAsWidth() {
        DoubleBinaryOperator scattered = (mhz, timeS) -> {
            double tailS = 0.09 * Math.pow(mhz / 1300, -4);
            double sinceS = timeS - PaintedBeam.arrivalS(0.4, 300, mhz);
            return sinceS < 0 ? 0 : Math.exp(-sinceS / tailS) / tailS;
        };

        Pulse pulse = measure(scattered, 60, new Pulse(0.44, 330, 8, 128)).pulse();

        assertThat(pulse.shapeIn(BAND).scatteringMs()).isCloseTo(90, withinPercentage(10));
        assertThat(pulse.snrMatched()).isCloseTo(beam.matchedSnr(), withinPercentage(4));
        assertThat(pulse.widthMs()).isGreaterThan(70);
        assertThat(pulse.shapeIn(BAND).intrinsicMs()).isLessThan(15);
    }

    /** The ridge through its parts sweeps as DM 330 would. */
    @Test
    void aDriftingTrainIsResolvedIntoItsParts() {
        Measurement measured = measure(
                sum(
                        blob(0.6, 300, 0.004, 1420, 60),
                        blob(0.61, 300, 0.004, 1360, 60),
                        blob(0.62, 300, 0.004, 1300, 60),
                        blob(0.63, 300, 0.004, 1240, 60)),
                16,
                peakIn(0.59, 340, 12, 1200, 1400));

        assertThat(measured.pulse().shapeIn(BAND).parts()).isEqualTo(4);
        assertThat(measured.pulse().snrMatched()).isCloseTo(beam.matchedSnr(), withinPercentage(4));
        assertThat(measured.fit().whole().template().dm()).isCloseTo(300, within(5.0));
    }

    @Test
    void aSecondBurstAFewWidthsLaterIsListed() {
        DoubleBinaryOperator fainter =
                (mhz, timeS) -> 0.6 * flat(0.612, 300, 0.003).applyAsDouble(mhz, timeS);

        Measurement measured = measure(sum(flat(0.6, 300, 0.003), fainter), 35, new Pulse(0.6, 301, 8, 4));

        assertThat(measured.pulse().timeS()).isCloseTo(0.6, within(0.0015));
        assertThat(measured.subBursts()).singleElement().satisfies(second -> {
            assertThat(second.timeS()).isCloseTo(0.612, within(0.0015));
            assertThat(second.snr()).isCloseTo(BOX_SHARE * 35 * 0.6 / Math.hypot(1, 0.6), within(3.0));
        });
    }

    /** As the cleaner leaves it if it cannot see it. The pulse fills a third of its stretch. */
    @Test
    void aWidePulseGetsBackWhatItsOwnMeanTookFromIt() {
        DoubleBinaryOperator pulse = flat(0.45, 50, 0.3);
        double mean = 0.3 * 1.0645 / 1.024;
        double matched = 40 / Math.sqrt(1 - mean * Math.sqrt(2));

        Pulse measured = measure(
                        (mhz, timeS) -> timeS < 1.024 ? pulse.applyAsDouble(mhz, timeS) - mean : 0,
                        40,
                        new Pulse(0.45, 50, 8, 256))
                .pulse();

        assertThat(measured.snr() / (BOX_SHARE * matched)).isBetween(0.88, 1.03);
    }

    @Test
    void noiseIsNeverFittedUpToATrigger() {
        MaskedBeam noise = new PaintedBeam((mhz, timeS) -> 0, 1, 1, 9).masked();
        SplittableRandom random = new SplittableRandom(3);
        for (int i = 0; i < 40; i++) {
            double lowMhz = random.nextDouble(1100, 1450);
            Pulse peak = peakIn(random.nextDouble(0.2, 1), random.nextDouble(500), 1 << (i % 6), lowMhz, lowMhz + 50);

            assertThat(Measurement.of(peak, noise, 10).pulse().snrMatched()).isBetween(0.0, 7.0);
        }
    }
}
