package searchlight.formats;

import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import searchlight.text.Spelling;

/** Joins recordings, given in any order, into the beams that they continue. */
final class Continuations {
    private final ReadOptions options;
    private final List<Chain> chains = new ArrayList<>();

    private Continuations(ReadOptions options) {
        this.options = options;
    }

    /** The beams, in the order in which their first recordings were given. */
    static List<Chain> join(List<Recording> recordings, ReadOptions options) {
        Map<Recording, Integer> given = new HashMap<>();
        recordings.forEach(recording -> given.put(recording, given.size()));
        List<Recording> byTime = recordings.stream()
                .sorted(Comparator.comparingLong(Recording::startNanos))
                .toList();
        Continuations joined = new Continuations(options);
        for (int from = 0, to = 0; from < byTime.size(); from = to) {
            while (to < byTime.size() && byTime.get(to).startIn(byTime.get(from)) == 0) {
                to++;
            }
            joined.addStartingTogether(byTime.subList(from, to));
        }
        joined.chains.sort(Comparator.comparing(chain -> given.getOrDefault(chain.first(), 0)));
        return joined.chains;
    }

    private void addStartingTogether(List<Recording> together) {
        Set<URI> files = together.stream().map(Recording::file).collect(Collectors.toSet());
        List<Chain> earlier = chains.stream()
                .filter(chain -> endsJustBefore(chain, together.get(0))
                        || files.contains(chain.last().file()))
                .sorted(Comparator.comparing(chain -> chain.last().name(), NaturalOrder::compare))
                .collect(Collectors.toCollection(ArrayList::new));
        boolean oneEach = earlier.size() == together.size();
        List<Recording> byName = together.stream()
                .sorted(Comparator.comparing(Recording::name, NaturalOrder::compare))
                .toList();
        int guessed = 0;
        for (Recording next : byName) {
            List<Chain> closest = closest(earlier, next);
            if (closest.isEmpty()) {
                chains.add(new Chain(next));
                continue;
            }
            // Where headers do not tell beams apart, names do: by their order if none is missing, else by likeness.
            Chain chain = oneEach
                    ? closest.get(0)
                    : closest.stream()
                            .min(Comparator.comparingInt(
                                    c -> Spelling.distance(c.last().name(), next.name())))
                            .orElseThrow();
            if (closest.size() > 1 && guessed++ == 0) {
                options.note(next.name() + ": headers do not say which beam it continues; going by names, it follows "
                        + chain.last().name());
            }
            chain.add(next, options);
            earlier.remove(chain);
        }
    }

    private static boolean endsJustBefore(Chain chain, Recording next) {
        double breakS = (next.startNanos() - chain.last().startNanos()) / 1e9
                - (chain.last().samples() + 2) * chain.last().band().sampleS();
        return breakS <= Chain.MAX_GAP_S;
    }

    /** The chains that a recording could continue, and that point closest to it. */
    private static List<Chain> closest(List<Chain> chains, Recording next) {
        List<Chain> possible =
                chains.stream().filter(chain -> chain.isContinuedBy(next)).toList();
        double leastDeg = possible.stream()
                .mapToDouble(chain -> separationDeg(chain, next))
                .min()
                .orElse(0);
        return possible.stream()
                .filter(chain -> separationDeg(chain, next) == leastDeg)
                .toList();
    }

    private static double separationDeg(Chain chain, Recording next) {
        return chain.last().pointing().separationDeg(next.pointing());
    }
}
