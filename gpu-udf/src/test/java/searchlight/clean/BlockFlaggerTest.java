package searchlight.clean;

import static org.assertj.core.api.Assertions.assertThat;
import static searchlight.clean.Planes.GROUPS;
import static searchlight.clean.Planes.SAMPLES;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlockFlaggerTest {
    @Test
    void aBlockGoesWithItsFaintSkirtsAndLittleElse() {
        GroupPlane plane =
                Planes.of(1, (t, g) -> g < 20 || g >= 26 || t < 400 || t >= 480 ? 0 : g < 25 && t < 440 ? 6 : 2);

        flagger(plane).blankBlock(Track.patch(400, 440, 20, 25, 80));

        for (int group = 20; group < 26; group++) {
            // It grows by strips of 6 samples, and the last may be too empty to count.
            assertThat(plane.blanked(group).get(400, 475).cardinality()).isEqualTo(75);
        }
        assertThat(blanked(plane)).isLessThan(7 * 95);
    }

    @Test
    void aGroupThatIsStruckOftenOrMostlyBlankedGoesWhole() {
        GroupPlane plane = Planes.of(2, (t, g) -> 0);
        BlockFlagger flagger = flagger(plane);

        for (int t = 100; t < 500; t += 100) {
            flagger.blankBlock(Track.patch(t, t + 2, 7, 8, 9));
        }
        assertThat(plane.isOpen(7)).isTrue();
        flagger.blankBlock(Track.patch(900, 902, 7, 8, 9));
        flagger.blankBlock(Track.patch(0, 700, 50, 51, 9));

        assertThat(plane.blanked(7).cardinality()).isEqualTo(SAMPLES);
        assertThat(plane.blanked(50).cardinality()).isEqualTo(SAMPLES);
        flagger.reset();
        assertThat(flagger.strikes(Track.patch(0, 1, 7, 8, 9))).isZero();
    }

    @Test
    void spikesReachBeyondTheirBrightPartAndStrikeNoGroup() {
        GroupPlane plane = Planes.of(3, (t, g) -> 0);
        BlockFlagger flagger = flagger(plane);

        for (int t = 100; t < 1000; t += 100) {
            flagger.blankSpike(Track.patch(t, t + 1, 40, 80, 30));
        }

        assertThat(plane.blanked(20).get(500)).isTrue();
        assertThat(plane.blanked(99).get(500)).isTrue();
        assertThat(plane.blanked(60).cardinality()).isBetween(27, 36);
        assertThat(plane.blanked(127).isEmpty()).isTrue();
    }

    @Test
    void whatIsSparedIsNeverBlanked() {
        GroupPlane plane = Planes.of(4, (t, g) -> 0);
        plane.spare(60, 490, 510);

        flagger(plane).blankSpike(Track.patch(480, 520, 0, GROUPS, -20));

        assertThat(plane.blanked(60).get(490, 510).isEmpty()).isTrue();
        assertThat(plane.blanked(60).get(485)).isTrue();
        assertThat(plane.blanked(61).get(500)).isTrue();
    }

    private static BlockFlagger flagger(GroupPlane plane) {
        return new BlockFlagger(plane, new BoxSums(plane));
    }

    private static int blanked(GroupPlane plane) {
        return IntStream.range(0, GROUPS)
                .map(group -> plane.blanked(group).cardinality())
                .sum();
    }
}
