package searchlight.sift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static searchlight.sift.PaintedBeam.BAND;
import static searchlight.sift.PaintedBeam.blob;
import static searchlight.sift.PaintedBeam.gaussian;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import searchlight.domain.BadInputException;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Verdict;
import searchlight.sift.Examiner.Finding;

class VetoTest {
    private static final Thresholds LIMITS = new Thresholds(10, 10, 100);
    private static final Pulse PEAK = new Pulse(0.6, 300, 20, 8, PulseShape.ofBoxcar(20, 8, 1275, 1325));
    private static final double CROSSING_S = PaintedBeam.arrivalS(0.6, 300, 1300);

    private static Finding examine(DoubleBinaryOperator signal, String skipped, double bandShareMin) {
        return new Examiner(new PaintedBeam(signal, 40, 1, 2).masked(), Veto.named(skipped), bandShareMin)
                .examine(PEAK, List.of(), LIMITS);
    }

    @Test
    void aBurstInATwentiethOfTheBandIsKeptUnlessTheUserSaysOtherwise() {
        DoubleBinaryOperator burst = blob(0.6, 300, 0.005, 1300, 20);

        assertThat(examine(burst, "none", 0).verdict()).isEqualTo(Verdict.TRIGGER);
        assertThat(examine(burst, "none", 0.1).verdict()).isEqualTo(Verdict.NARROW_BAND);
    }

    /** It is too narrow for any DM to suit it better than another. */
    @Test
    void aTransmissionInAFewChannelsLiesInOneSliceAndHasNoSweep() {
        DoubleBinaryOperator tone = (mhz, timeS) -> gaussian(mhz - 1303, 1.5) * gaussian(timeS - CROSSING_S, 0.02);

        assertThat(examine(tone, "none", 0).verdict()).isEqualTo(Verdict.NARROW_BAND);
        assertThat(examine(tone, "one-slice", 0).verdict()).isEqualTo(Verdict.UNDISPERSED);
        assertThat(examine(tone, "one-slice,no-sweep,straight-sweep", 0).verdict())
                .isEqualTo(Verdict.TRIGGER);
    }

    /** The tangent of the peak's track, across the whole band. */
    @Test
    void aChirpFitsAStraightSweepAndLeavesAFootprintAllAlongIt() {
        double sPerMhz = 2 * 4148.8064239 * 300 / Math.pow(1300, 3);
        DoubleBinaryOperator chirp = (mhz, timeS) -> gaussian(timeS - CROSSING_S + sPerMhz * (mhz - 1300), 0.004);

        Finding finding = examine(chirp, "none", 0);

        assertThat(finding.verdict()).isEqualTo(Verdict.STRAIGHT_SWEEP);
        for (double mhz = 1120; mhz < 1500; mhz += 40) {
            double dm = 300 * Math.pow(mhz / 1300, 3);
            double topS = CROSSING_S - sPerMhz * (mhz - 1300) - PaintedBeam.arrivalS(0, dm, mhz);
            Pulse piece = new Pulse(topS, dm, 9, 4, PulseShape.ofBoxcar(9, 4, mhz - 10, mhz + 10));
            assertThat(finding.footprints()).anyMatch(footprint -> footprint.meets(piece, BAND));
        }
        assertThat(examine(chirp, "No-Sweep, straight-sweep", 0).verdict()).isEqualTo(Verdict.TRIGGER);
    }

    @Test
    void anUnknownNameIsRefusedWithTheKnownOnes() {
        assertThatThrownBy(() -> Veto.named("no-sweep,chirp"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("chirp", "straight-sweep");
    }
}
