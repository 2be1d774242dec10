package searchlight.bench;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.embedded.FileSearch;
import searchlight.inject.Burst;
import searchlight.results.Judged;
import searchlight.settings.Settings;
import searchlight.simulate.Interference;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;

/** One simulated scan of one beam, and the bursts in it. */
record Sky(BeamSource beam, List<Planted> bursts) {
    /** A burst, and the row of the table that counts it. */
    record Planted(String row, Burst burst) {}

    /** With interference comes a bandpass; and no dispersed sweeps, which one beam cannot tell from bursts. */
    static Sky of(Band band, double seconds, List<Planted> bursts, double interference, long seed) {
        TelescopeBuilder builder = Telescope.builder(band, seconds, seed)
                .named("sky-" + HexFormat.of().toHexDigits(seed), "simulation", "")
                .bandpass(interference > 0)
                .interference(Interference.all(interference).without(Interference.Kind.SWEPT));
        bursts.forEach(planted -> builder.burst(planted.burst()));
        return new Sky(builder.build().sources().get(0), bursts);
    }

    Band band() {
        return beam.scan().band();
    }

    double seconds() {
        return beam.samples() * band().sampleS();
    }

    /** Runs the whole job once, on every core, and gives the candidates of each sky in turn. */
    static List<List<Judged>> search(List<Sky> skies, Settings settings) throws Exception {
        Map<String, List<Judged>> byScan = new HashMap<>();
        new FileSearch(
                        skies.stream().map(Sky::beam).toList(),
                        settings,
                        Runtime.getRuntime().availableProcessors())
                .run(
                        result -> {
                            Judged judged = result.judged();
                            if (judged != null) {
                                byScan.computeIfAbsent(judged.scan().id(), scan -> new ArrayList<>())
                                        .add(judged);
                            }
                        },
                        new CompletableFuture<>());
        return skies.stream()
                .map(sky -> byScan.getOrDefault(sky.beam.scan().id(), List.of()))
                .toList();
    }
}
