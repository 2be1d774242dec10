package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.cli.Invocation.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import searchlight.domain.GmrtBand;
import searchlight.inject.Burst;
import searchlight.simulate.SimulationFolder;
import searchlight.simulate.Telescope;

class CoincidenceIT {
    @Test
    void sixteenBeamsTellBurstsFromASweptSignal(@TempDir Path folder) throws IOException {
        double[] sidelobes = new double[16];
        Arrays.fill(sidelobes, 16);
        sidelobes[9] = 400;
        Telescope telescope = Telescope.builder(GmrtBand.BAND_5.band(256), 8, 1)
                .beams(16)
                .sweptSignal(Burst.of(1, 300, 5, 30))
                .burstInBeams(Burst.of(3, 500, 3, 0), 22, 35, 18)
                .burstInBeams(Burst.of(5, 700, 4, 0), sidelobes)
                .build();
        SimulationFolder.write(telescope, folder.resolve("sky"), false);
        Path out = folder.resolve("out");

        Invocation.of("search", folder.resolve("sky"), "--out", out).succeeds();

        assertThat(Invocation.rows(out.resolve("triggers.csv")))
                .satisfiesExactly(
                        inThree -> {
                            assertThat(number(inThree, "dm")).isCloseTo(500, within(3.0));
                            assertThat(inThree).containsEntry("beam", "1").containsEntry("beams", "3");
                        },
                        bright -> {
                            assertThat(number(bright, "dm")).isCloseTo(700, within(3.0));
                            assertThat(bright).containsEntry("beam", "9").containsEntry("beams", "16");
                        });
        assertThat(Files.readString(out.resolve("candidates.csv"))).contains("coincidence: alike in many beams");
    }
}
