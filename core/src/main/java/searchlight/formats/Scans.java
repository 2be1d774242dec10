package searchlight.formats;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Sorts beams into scans: those of one band that start together, or that are of one field and overlap in time. */
final class Scans {
    private Scans() {}

    /** The scans in order of time, each with its beams in the order given. */
    static List<List<Chain>> of(List<Chain> chains, ReadOptions options) {
        Map<Chain, Integer> given = new HashMap<>();
        chains.forEach(chain -> given.put(chain, given.size()));
        List<Chain> byTime = chains.stream()
                .sorted(Comparator.comparingLong(chain -> chain.first().startNanos()))
                .toList();
        List<List<Chain>> scans = new ArrayList<>();
        List<List<Chain>> running = new ArrayList<>();
        for (Chain next : byTime) {
            running.removeIf(scan -> scan.stream().noneMatch(beam -> beam.runsAtStartOf(next)));
            List<List<Chain>> inBand = running.stream()
                    .filter(scan -> next.first().sharesBandWith(scan.get(0).first()))
                    .toList();
            Optional<List<Chain>> own =
                    inBand.stream().filter(scan -> belongs(next, scan)).findFirst();
            if (own.isPresent()) {
                own.get().add(next);
                continue;
            }
            if (!inBand.isEmpty()) {
                options.note(next.first().name() + " overlaps the scan of "
                        + inBand.get(0).get(0).first().name()
                        + " in time, but is of another source or field, or a later recording of one of its beams;"
                        + " it starts a scan of its own");
            }
            scans.add(new ArrayList<>(List.of(next)));
            running.add(0, scans.get(scans.size() - 1));
        }
        scans.forEach(scan -> scan.sort(Comparator.comparing(chain -> given.getOrDefault(chain, 0))));
        return scans;
    }

    /** The recording whose start is the scan's: the first given among the earliest. */
    static Recording origin(List<Chain> scan) {
        List<Recording> firsts = scan.stream().map(Chain::first).toList();
        Recording earliest = firsts.stream()
                .min(Comparator.comparingLong(Recording::startNanos))
                .orElseThrow();
        return firsts.stream()
                .filter(first -> first.startIn(earliest) == 0)
                .findFirst()
                .orElseThrow();
    }

    /** A beam that has ended and starts again is in the next scan, even if a slower host still records the last. */
    private static boolean belongs(Chain next, List<Chain> scan) {
        Recording start = next.first();
        Pointing pointing = start.pointing();
        return scan.stream().anyMatch(beam -> start.startIn(beam.first()) == 0)
                || (scan.stream().anyMatch(beam -> beam.first().pointing().sharesFieldWith(pointing))
                        && scan.stream()
                                .noneMatch(beam -> !beam.runsAtStartOf(next)
                                        && beam.last().pointing().isSurely(pointing)));
    }
}
