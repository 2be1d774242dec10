package searchlight.clean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.clean.Planes.GROUPS;
import static searchlight.clean.Planes.SAMPLES;

import java.util.Random;
import org.junit.jupiter.api.Test;

class CommonModeTest {
    private static final double[] FLICKER =
            new Random(5).doubles(SAMPLES, -2, 2).toArray();

    @Test
    void theRobustAverageIgnoresWhatFewGroupsHold() {
        GroupPlane plane = Planes.of(1, (t, g) -> t == 300 ? 5 : t == 600 && g < 6 ? 100 : 0);

        float[] average = new CommonMode(plane).robustAverage();

        assertThat(average[300]).isCloseTo(5, within(0.35f));
        assertThat(average[600]).isCloseTo(0, within(0.5f));
    }

    @Test
    void humGoesWithItsSpectrum() {
        GroupPlane plane =
                Planes.of(2, (t, g) -> (0.3 + g / 128.0) * (Math.sin(0.412 * t) + 0.5 * Math.cos(0.824 * t)));
        CommonMode common = new CommonMode(plane);
        assertThat(Planes.error(plane)).isGreaterThan(0.6);

        var unused = common.robustAverage();
        common.subtractHum(1);
        common.refitHum();

        assertThat(Planes.error(plane)).isLessThan(0.05);
    }

    @Test
    void aBaselineFollowsADriftAndAStepOfGain() {
        GroupPlane plane = Planes.of(3, (t, g) -> (0.5 + g / 128.0) * (Math.sin(t / 300.0) + (t >= 700 ? 2 : 0)));

        new CommonMode(plane).subtractBaseline(Track.patch(700, SAMPLES, 0, GROUPS, 100));

        assertThat(Planes.error(plane)).isLessThan(0.05);
    }

    @Test
    void aBaselineIsNotGuessedFromAFewSamplesAtOneEnd() {
        GroupPlane plane = Planes.of(4, (t, g) -> t >= 800 && t < 810 ? 0.5 : 0);
        for (int group = 0; group < GROUPS; group++) {
            plane.spare(group, 820, SAMPLES);
        }

        new CommonMode(plane).subtractBaseline(Track.patch(0, 800, 0, GROUPS, 10));

        assertThat(plane.model(64)[SAMPLES - 1]).isCloseTo(0.25f, within(0.15f));
    }

    @Test
    void theZeroDmSignalGoesOnlyIfThereIsOne() {
        GroupPlane quiet = Planes.of(5, (t, g) -> 0);
        GroupPlane flickering = Planes.of(5, (t, g) -> (1.5 - g / 128.0) * FLICKER[t]);

        new CommonMode(quiet).subtractExcess();
        new CommonMode(flickering).subtractExcess();

        assertThat(Planes.error(quiet)).isZero();
        // The average's own noise, of 1 over the root of the groups, goes with it.
        assertThat(Planes.error(flickering)).isLessThan(0.11);
    }

    @Test
    void aSparedPulseIsNoPartOfTheAverage() {
        GroupPlane plane = Planes.of(6, (t, g) -> FLICKER[t] + (t == 500 && g < 40 ? 50 : 0));
        for (int group = 0; group < 40; group++) {
            plane.spare(group, 499, 502);
        }

        new CommonMode(plane).subtractAverage(0, GROUPS);

        assertThat(plane.model(10)[500]).isCloseTo(-50, within(0.5f));
        assertThat(plane.model(100)[500]).isCloseTo(0, within(0.5f));
    }

    @Test
    void wanderIsTheCommonNoiseInUnitsOfTheChannelsOwn() {
        Track patch = Track.patch(100, 104, 0, GROUPS, 8);

        assertThat(new CommonMode(Planes.of(7, (t, g) -> 0)).wander(patch)).isCloseTo(1, within(0.35));
        // A uniform deviate of width 4 has a variance of 4/3.
        assertThat(new CommonMode(Planes.of(7, (t, g) -> FLICKER[t])).wander(patch))
                .isCloseTo(Math.sqrt(1 + GROUPS * 4.0 / 3), within(4.0));
    }
}
