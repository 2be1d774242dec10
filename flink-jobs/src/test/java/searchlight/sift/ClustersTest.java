package searchlight.sift;

import static org.assertj.core.api.Assertions.assertThat;

import elki.result.Metadata;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;

class ClustersTest {
    @ParameterizedTest
    @CsvSource({"BAND_3, 30", "BAND_3, 1900", "BAND_5, 1900"})
    void aBowTieIsOneClusterAndALonePulseIsKept(GmrtBand preset, double dm) {
        Band band = preset.band();
        List<Pulse> pulses = new ArrayList<>();
        for (int step = -8; step <= 8; step++) {
            double missS = 0.02 * step;
            pulses.add(new Pulse(5 - missS / 2, dm + missS / band.sweepS(1), 30 - Math.abs(step), 4));
        }
        Pulse lone = new Pulse(5.5, dm, 11, 1.3);
        pulses.add(lone);

        List<List<Pulse>> clusters = Clusters.of(pulses, band);

        assertThat(clusters).hasSize(2);
        assertThat(clusters.get(0)).hasSize(17).startsWith(pulses.get(8));
        assertThat(clusters.get(1)).containsExactly(lone);
    }

    @ParameterizedTest
    @CsvSource({"4, 5", "5, 2", "3000, 2"})
    void fivePointsInOnePlaceAreEnoughForACluster(int alike, int clusters) {
        List<Pulse> pulses = new ArrayList<>(Collections.nCopies(alike, new Pulse(5, 300, 8, 4)));
        pulses.add(new Pulse(6, 300, 7, 4));

        assertThat(Clusters.of(pulses, GmrtBand.BAND_4.band())).hasSize(clusters);
    }

    /** Each round's points take about 0.2 MB while ELKI holds them. */
    @Test
    void nothingIsKeptFromOneRoundToTheNext() {
        List<Pulse> pulses =
                IntStream.range(0, 4000).mapToObj(i -> new Pulse(i, 300, 8, 4)).toList();
        Band band = GmrtBand.BAND_4.band();
        assertThat(Clusters.of(pulses, band)).hasSameSizeAs(pulses);
        long before = liveBytes();

        for (int round = 0; round < 100; round++) {
            assertThat(Clusters.of(pulses, band)).hasSameSizeAs(pulses);
        }

        assertThat(liveBytes() - before).isLessThan(4 << 20);
    }

    /** Each collection frees one level of ELKI's hierarchy of objects, and the serial collector compacts fully one time in four. */
    private static long liveBytes() {
        long least = Long.MAX_VALUE;
        for (int collection = 0; collection < 8; collection++) {
            System.gc();
            Metadata.expungeStaleEntries();
            least = Math.min(
                    least,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        return least;
    }
}
