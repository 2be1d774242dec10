package searchlight.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.GmrtBand;
import searchlight.settings.Settings;

/**
 * Times programs side by side once they are warm. Each searches a short workload and a long one, and the difference is
 * what the added sky cost. They take turns, so that a machine that slows down slows them all.
 *
 * @param release the {@code searchlight} command of another release, which is run with {@code fast} dedispersion
 */
public record Contest(@Nullable Path release, int repeats) {
    public static final Contest DEFAULT = new Contest(null, 3);

    private static final String THIS = "this";
    static final String RELEASE = "release";

    /** The long workload has this many times the files of the short one; the peer's has one file so much longer. */
    private static final int LONG = 3;

    public Contest {
        if (repeats < 1 || repeats > 100) {
            throw new BadInputException("--repeats must be from 1 to 100, not " + repeats);
        }
    }

    private interface Search {
        Measurement of(Workload workload) throws IOException, InterruptedException;
    }

    private record Entrant(String program, String source, Workload brief, Workload lengthy, Search search) {}

    /** {@code sources} are {@code files} and {@code kafka}. The short workload is of so many files. */
    List<WarmSpeed> run(
            GmrtBand band,
            int files,
            double seconds,
            List<String> sources,
            Settings settings,
            @Nullable Path peer,
            Runner runner,
            Consumer<String> say)
            throws IOException, InterruptedException {
        say.accept("writing the workloads");
        Workload lengthy =
                Workload.write(band, LONG * files, 1, seconds, runner.scratch().resolve("warm"));
        Workload brief = lengthy.part(0, files);
        List<Entrant> entrants = new ArrayList<>();
        for (String source : sources) {
            String[] flags = source.equals("kafka") ? new String[] {"--kafka", "embedded"} : new String[0];
            entrants.add(new Entrant(THIS, source, brief, lengthy, w -> runner.search(w, settings, source, flags)));
            Path other = release;
            if (other != null) {
                entrants.add(
                        new Entrant(RELEASE, source, brief, lengthy, w -> runner.release(other, w, source, flags)));
            }
        }
        if (peer != null) {
            Workload shorter =
                    Workload.write(band, 1, 1, seconds / LONG, runner.scratch().resolve("peer"));
            entrants.add(new Entrant(Runner.PEER, "files", shorter, lengthy, w -> runner.peer(peer, w)));
        }
        Map<Entrant, List<WarmSpeed.Pair>> pairs = new LinkedHashMap<>();
        for (int repeat = 1; repeat <= repeats; repeat++) {
            for (Entrant entrant : entrants) {
                say.accept(entrant.program + ", " + entrant.source + ", turn " + repeat + " of " + repeats);
                pairs.computeIfAbsent(entrant, first -> new ArrayList<>())
                        .add(new WarmSpeed.Pair(entrant.search.of(entrant.brief), entrant.search.of(entrant.lengthy)));
            }
        }
        return pairs.entrySet().stream()
                .map(runs -> WarmSpeed.of(band.number(), runs.getKey().program, runs.getKey().source, runs.getValue()))
                .toList();
    }
}
