package searchlight.clean;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.clean.Trials.Left;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.inject.Burst;
import searchlight.inject.Morphology;
import searchlight.inject.Range;

/** The whole cleaner, on the injector's bursts and on simulated and real interference. */
class CleaningTest {
    private static final Set<Step> ALL = EnumSet.allOf(Step.class);

    @ParameterizedTest
    @CsvSource({"200, 38", "500, 38", "500, 2000"})
    void aWideBurstKeepsItsSnrWhereverItFalls(double widthMs, double snr) throws IOException {
        Band band = GmrtBand.BAND_4.band(256);
        Backdrop noise = new Backdrop(256, "none", 4, 1);
        List<RfiCleaner> cleaner = List.of(Backdrop.cleaner(band, ALL));
        double sum = 0;
        for (int sixth = 0; sixth < 6; sixth++) {
            double kept = noise.kept(Burst.of(1.35 + 0.224 * sixth, 300, widthMs, snr), band, true, cleaner)[0];
            assertThat(kept).isBetween(0.8, 1.08);
            sum += kept;
        }
        assertThat(sum / 6).isGreaterThan(0.9);
    }

    @Test
    void aBurstAsWideAsItsSweepIsKeptAcrossTwoStretches() throws IOException {
        Band band = GmrtBand.BAND_5.band(256);
        Backdrop noise = new Backdrop(256, "none", 4, 4);
        List<RfiCleaner> cleaner = List.of(Backdrop.cleaner(band, ALL));
        for (double timeS : new double[] {1.15, 1.2, 1.25, 1.3, 1.35}) {
            assertThat(noise.kept(Burst.of(timeS, 100, 200, 34), band, true, cleaner)[0])
                    .isGreaterThan(0.88);
        }
    }

    @ParameterizedTest
    @CsvSource({"1024, 14", "1024, 30", "1024, 500", "4096, 30"})
    void everyKindOfBurstIsSpared(int channels, double snr) throws IOException {
        Band band = GmrtBand.BAND_5.band(channels);
        Backdrop noise = new Backdrop(channels, "none", 2, 2);
        List<RfiCleaner> cleaner = List.of(Backdrop.cleaner(band, ALL));
        SplittableRandom random = new SplittableRandom((long) snr);
        for (Morphology kind : Morphology.values()) {
            for (int i = 0; i < 4096 / channels; i++) {
                Burst burst = Trials.draw(kind, band, new Range(40, 400), snr, random);
                assertThat(noise.kept(burst, band, false, cleaner)[0])
                        .as("%s", burst)
                        .isGreaterThan(0.9);
            }
        }
    }

    @Test
    void heavyInterferenceLeavesSubBandsCloseToNoise() throws IOException {
        RfiCleaner cleaner = Backdrop.cleaner(GmrtBand.BAND_4.band(512), ALL);

        List<Left> left = new Backdrop(512, Trials.HEAVY, 30, 3)
                .stretches().stream().map(raw -> Trials.left(cleaner, raw)).toList();

        assertThat(left).filteredOn(one -> one.snr() > 7).hasSizeLessThan(4);
        assertThat(left.stream().mapToDouble(Left::flagged).sum() / left.size()).isLessThan(0.13);
    }

    @Test
    void realInterferenceLeavesSubBandsCloseToNoise() throws IOException {
        assertThat(Trials.atParkes(ALL)).hasSize(8).allMatch(left -> left.snr() < 8 && left.flagged() < 0.12);
    }
}
