package searchlight.bench;

import java.util.List;
import java.util.Locale;
import searchlight.bench.Harvest.Truth;
import searchlight.domain.GmrtBand;
import searchlight.settings.Settings;
import searchlight.sift.Thresholds;

/** The parts of the benchmark that count bursts, at one number of channels and in all bands at once. */
record CensusParts(Census census, List<GmrtBand> bands, int channels, long seed, Settings settings) {
    private static final String ALL = "all";

    /** Thin bursts count from this oracle S/N on, and those within 1 of it have a row of their own. */
    private static final double THIN_FROM = 10.5;

    Harvest shapes() throws Exception {
        String title =
                title(String.format(Locale.ROOT, "Shaped bursts of matched S/N %.1f", census.snr()) + interference());
        return Harvest.of(
                title,
                census.shaped(bands, channels, seed),
                settings,
                Truth.MATCHED,
                outcome -> List.of(outcome.kind(), ALL));
    }

    Harvest thin() throws Exception {
        return Harvest.of(
                title("Plain bursts one sample wide"),
                census.thin(bands, channels, seed),
                settings,
                Truth.ORACLE,
                outcome -> {
                    String counted = "oracle S/N from " + THIN_FROM;
                    if (outcome.trueSnr() < THIN_FROM) {
                        return List.of();
                    }
                    return outcome.trueSnr() < THIN_FROM + 1
                            ? List.of(counted, "oracle S/N " + THIN_FROM + " to " + (THIN_FROM + 1))
                            : List.of(counted);
                });
    }

    /** The limit on a trigger's width is lifted. */
    Harvest wide() throws Exception {
        return Harvest.of(
                title("Wide and bright pulses"),
                Census.wide(bands, channels, seed),
                settings.with(Thresholds.WIDTH_MAX_MS, "2000"),
                Truth.ORACLE,
                outcome -> List.of(outcome.kind(), ALL));
    }

    Harvest noise() throws Exception {
        return Harvest.of(
                title("Noise" + interference()),
                census.noise(bands, channels, seed),
                settings,
                Truth.MATCHED,
                outcome -> List.of());
    }

    private String interference() {
        return census.interference() > 0 ? " among interference " + census.interference() : "";
    }

    private String title(String what) {
        return what + ", " + channels + " channels, seed " + seed;
    }
}
