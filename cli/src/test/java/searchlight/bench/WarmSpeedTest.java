package searchlight.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import searchlight.bench.WarmSpeed.Pair;

class WarmSpeedTest {
    /** Runs of 200 and 600 s of sky by a program that takes 8 CPU seconds to start. */
    private static Pair pair(double beamsPerCore) {
        return new Pair(run(200, 8 + 200 / beamsPerCore), run(600, 8 + 600 / beamsPerCore));
    }

    private static Measurement run(double skyS, double cpuS) {
        return new Measurement(4, "fast", "files", 1, skyS, cpuS, cpuS, skyS / cpuS, 0, Map.of(), null);
    }

    @Test
    void startUpIsLeftOutAndTheMedianIsComparedWithTheOtherRelease() {
        WarmSpeed ours = WarmSpeed.of(4, "this", "files", List.of(pair(50), pair(25), pair(40)));
        WarmSpeed older = WarmSpeed.of(4, Contest.RELEASE, "files", List.of(pair(20)));
        WarmSpeed elsewhere = WarmSpeed.of(4, Contest.RELEASE, "kafka", List.of(pair(10)));

        assertThat(ours.line(List.of(elsewhere, ours, older)).split(" +", -1))
                .containsExactly("4", "this", "files", "40.0", "25.0", "to", "50.0", "2.00", "-", "8.0", "26.1");
    }

    @Test
    void runsTooShortToTellGiveNoFigure() {
        WarmSpeed unknown = WarmSpeed.of(4, "this", "files", List.of(new Pair(run(6, 9), run(18, 8.9))));

        assertThat(unknown.line(List.of())).containsPattern("files +- +- to -");
    }
}
