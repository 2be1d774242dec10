package searchlight.clean;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import searchlight.clean.Trials.Left;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.inject.Burst;
import searchlight.inject.BurstSpectrum;
import searchlight.inject.Morphology;
import searchlight.inject.Range;

/** Prints the figures of the page on cleaning. It takes two minutes, and runs only when it is named. */
class CleaningStudy {
    private static final long SEED = Long.getLong("seed", 71);
    private static final Set<Step> ALL = EnumSet.allOf(Step.class);
    private static final List<GmrtBand> BANDS = List.of(GmrtBand.BAND_3, GmrtBand.BAND_4, GmrtBand.BAND_5);

    @Test
    void residue() throws IOException {
        Band band = GmrtBand.BAND_4.band(1024);
        Backdrop heavy = new Backdrop(1024, Trials.HEAVY, 150, SEED);
        List<Left> all = left(heavy, band, ALL);
        print("all steps", all, Trials.atParkes(ALL));
        for (Step step : EnumSet.complementOf(EnumSet.of(Step.SWEEPS, Step.SCINTLES, Step.ENDS, Step.WIDE_PULSES))) {
            print("without " + step, left(heavy, band, without(step)), Trials.atParkes(without(step)));
        }
        print(
                "4096 channels",
                left(new Backdrop(4096, Trials.HEAVY, 100, SEED), GmrtBand.BAND_4.band(4096), ALL),
                List.of());
        assertThat(above(all, 10)).isLessThan(all.size() / 20);
    }

    @Test
    void wide() throws IOException {
        Backdrop noise = new Backdrop(1024, "none", 10, SEED);
        for (double widthMs : new double[] {60, 200, 500}) {
            for (double snr : new double[] {20, 38, 300}) {
                double mean = study(
                        "%.0f ms, S/N %.0f".formatted(widthMs, snr),
                        noise,
                        1024,
                        15,
                        true,
                        snr == 38 ? List.of(Step.ENDS, Step.WIDE_PULSES) : List.of(),
                        (band, random) ->
                                Burst.of(Trials.timeS(band, random), new Range(100, 1000).draw(random), widthMs, snr));
                assertThat(mean).isGreaterThan(snr < 38 ? 0.7 : 0.85);
            }
        }
    }

    @Test
    void shapes() throws IOException {
        for (int channels : new int[] {1024, 4096}) {
            Backdrop noise = new Backdrop(channels, "none", 4, SEED);
            for (double snr : new double[] {12, 30, 1000}) {
                double mean = study(
                        "%d channels, S/N %.0f".formatted(channels, snr),
                        noise,
                        channels,
                        channels == 1024 ? 48 : 24,
                        false,
                        channels == 1024 ? List.of(Step.SWEEPS, Step.DOUBTS) : List.of(),
                        (band, random) -> Trials.draw(
                                List.of(Morphology.values()).get(random.nextInt(4)),
                                band,
                                new Range(20, 1000),
                                snr,
                                random));
                assertThat(mean).isGreaterThan(0.95);
            }
        }
        study(
                "scintillating, S/N 25",
                new Backdrop(1024, "none", 4, SEED),
                1024,
                48,
                false,
                List.of(Step.SCINTLES),
                (band, random) -> Burst.of(Trials.timeS(band, random), new Range(20, 200).draw(random), 5, 25)
                        .withSpectrum(BurstSpectrum.FLAT.scintillating(
                                band.bandwidthMhz() * new Range(0.005, 0.05).draw(random), random.nextLong())));
    }

    /** Prints the mean, median and least share kept, with all steps and without some, and returns the first. */
    private static double study(
            String name,
            Backdrop noise,
            int channels,
            int count,
            boolean boxcar,
            List<Step> leftOut,
            BiFunction<Band, SplittableRandom, Burst> bursts) {
        SplittableRandom random = new SplittableRandom(SEED + name.hashCode());
        double[][] shares = new double[1 + leftOut.size()][count];
        for (int b = 0; b < BANDS.size(); b++) {
            Band band = BANDS.get(b).band(channels);
            List<RfiCleaner> cleaners = new ArrayList<>(List.of(Backdrop.cleaner(band, ALL)));
            leftOut.forEach(step -> cleaners.add(Backdrop.cleaner(band, without(step))));
            for (int i = b; i < count; i += BANDS.size()) {
                double[] kept = noise.kept(bursts.apply(band, random), band, boxcar, cleaners);
                for (int k = 0; k < kept.length; k++) {
                    shares[k][i] = kept[k];
                }
            }
        }
        for (int k = 0; k < shares.length; k++) {
            Arrays.sort(shares[k]);
            System.out.printf(
                    Locale.ROOT,
                    "%-28s mean %.3f, median %.2f, least %.2f%n",
                    k == 0 ? name : "  without " + leftOut.get(k - 1),
                    Arrays.stream(shares[k]).sum() / count,
                    shares[k][count / 2],
                    shares[k][0]);
        }
        return Arrays.stream(shares[0]).sum() / count;
    }

    private static Set<Step> without(Step step) {
        return EnumSet.complementOf(EnumSet.of(step));
    }

    private static List<Left> left(Backdrop backdrop, Band band, Set<Step> steps) {
        RfiCleaner cleaner = Backdrop.cleaner(band, steps);
        return backdrop.stretches().stream()
                .map(raw -> Trials.left(cleaner, raw))
                .toList();
    }

    private static long above(List<Left> left, double snr) {
        return left.stream().filter(one -> one.snr() > snr).count();
    }

    private static void print(String name, List<Left> simulated, List<Left> real) {
        System.out.printf(
                Locale.ROOT,
                "%-20s above 7: %3d, above 10: %3d of %d, highest %4.0f, flagged %.3f; Parkes: highest %.1f%n",
                name,
                above(simulated, 7),
                above(simulated, 10),
                simulated.size(),
                simulated.stream().mapToDouble(Left::snr).max().orElse(0),
                simulated.stream().mapToDouble(Left::flagged).sum() / simulated.size(),
                real.stream().mapToDouble(Left::snr).max().orElse(Double.NaN));
    }
}
