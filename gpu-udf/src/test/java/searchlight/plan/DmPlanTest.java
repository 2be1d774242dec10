package searchlight.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.settings.Settings;

class DmPlanTest {
    @Test
    void aPlanOfTheUsersOwnSetsTheHighestDmUnlessThatIsGivenToo() {
        Settings own = Settings.DEFAULTS.with(DmPlan.PLAN, "0 5001 1 1");

        assertThat(DmPlan.highestDm(own)).isEqualTo(5000);
        assertThat(DmPlan.highestDm(own.with(DmPlan.DM_MAX, "300"))).isEqualTo(300);
    }

    private static final Settings SPOTLIGHT = Settings.DEFAULTS.with(DmPlan.PLAN, "spotlight");

    @Test
    void theSpotlightPlanHasThePapersTrials() {
        double[] dms = DmPlan.of(GmrtBand.BAND_3.band(), SPOTLIGHT, 16).dms();

        assertThat(dms).hasSize(8625).isSorted().doesNotHaveDuplicates();
        assertThat(new double[] {dms[1], dms[5000], dms[7000], dms[7750], dms[8125], dms[8624]})
                .containsExactly(new double[] {0.1, 500, 900, 1200, 1500, 1999}, within(1e-9));
    }

    @Test
    void dmMaxCutsAGivenPlan() {
        assertThat(DmPlan.of(GmrtBand.BAND_4.band(), SPOTLIGHT.with(DmPlan.DM_MAX, "600"), 16)
                        .highDm())
                .isCloseTo(600, within(1e-9));
    }

    @Test
    void theLongestLagIsTheKnownSweep() {
        DmPlan plan = DmPlan.of(GmrtBand.BAND_3.band(), SPOTLIGHT, 16);

        assertThat(plan.lag(2000, 0, 1) * GmrtBand.SAMPLE_S).isCloseTo(59.0, within(0.05));
        assertThat(plan.lag(2000, 4095, 1)).isZero();
    }

    @Property(seed = "1", tries = 60)
    void theAutomaticPlanCoversTheRangeWithinItsLoss(
            @ForAll @IntRange(min = 16, max = 8192) int channels,
            @ForAll @DoubleRange(min = 200, max = 4000) double lowMhz,
            @ForAll @DoubleRange(min = 0.1, max = 20) double sampleMs,
            @ForAll @DoubleRange(min = 0.01, max = 0.3) double loss) {
        Band band = Band.between(lowMhz, 1.4 * lowMhz, channels, sampleMs / 1e3);

        DmPlan plan = DmPlan.of(band, Settings.DEFAULTS.with(DmPlan.SNR_LOSS, Double.toString(loss)), 16);

        double[] dms = plan.dms();
        assertThat(dms).startsWith(0).isSorted();
        assertThat(plan.highDm()).isGreaterThanOrEqualTo(2000);
        assertThat(dms[dms.length - 2]).isLessThan(2000);
        for (Segment segment : plan.segments()) {
            // The smearing budget in milliseconds, from the textbook's constants.
            double centreGhz = band.centreMhz() / 1e3;
            double channelMs = 8.2976e-3 * segment.lowDm() * band.channelMhz() / Math.pow(centreGhz, 3);
            double missMs =
                    4.1488e6 * (segment.stepDm() / 2) * (Math.pow(band.bottomMhz(), -2) - Math.pow(band.topMhz(), -2));
            double best = Math.hypot(Math.sqrt(2) * sampleMs, channelMs);
            double worst = Math.hypot(Math.hypot(Math.sqrt(2) * sampleMs * segment.downsample(), channelMs), missMs);
            assertThat(plan.worstLoss(segment))
                    .isCloseTo(1 - Math.sqrt(best / worst), within(1e-3))
                    .isLessThanOrEqualTo(loss + 1e-9);
        }
    }

    @Test
    void oneChannelIsRefused() {
        assertThatThrownBy(() -> DmPlan.of(Band.uniform(1, 1400, 300, 1e-3), Settings.DEFAULTS, 16))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("one channel");
    }
}
