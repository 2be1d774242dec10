package searchlight.inject;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.Verdict;

/**
 * What the search made of an injection.
 *
 * @param injection its part in the beam that got most of it
 * @param expectedSnr what a perfect boxcar on the whole band would show there
 * @param best the candidate that came furthest among those with about its time and DM
 * @param triggers how many triggers it caused, fragments and artefacts among them
 */
public record Score(
        Injection injection, double expectedSnr, @Nullable Candidate best, int triggers) {
    private static final String NO_CANDIDATE = "search: no candidate";

    /** A trigger first; then a candidate that was judged on its own, before one that was merged into another. */
    private static final Comparator<Candidate> FURTHEST = Comparator.comparing(
                    (Candidate candidate) -> candidate.verdict() == Verdict.TRIGGER)
            .thenComparing(
                    candidate -> candidate.verdict() != Verdict.MERGED && candidate.verdict() != Verdict.SATELLITE)
            .thenComparingDouble(candidate -> candidate.pulse().snrMatched());

    /**
     * Scores an injection against candidates that have their final verdicts.
     *
     * @param parts what each beam got of it; at least one
     */
    public static Score of(List<Injection> parts, List<Candidate> candidates, Band band) {
        Injection brightest = parts.stream()
                .max(Comparator.comparingDouble(part -> part.burst().snr()))
                .orElseThrow();
        List<Candidate> caused = candidates.stream()
                .filter(candidate -> parts.stream().anyMatch(part -> part.mayHaveCaused(candidate, band)))
                .toList();
        Candidate best = caused.stream()
                .filter(candidate -> parts.stream().anyMatch(part -> part.isFoundAs(candidate, band)))
                .max(FURTHEST)
                .orElse(null);
        long triggers = caused.stream()
                .filter(candidate -> candidate.verdict() == Verdict.TRIGGER)
                .count();
        return new Score(brightest, brightest.expectedSnr(band), best, (int) triggers);
    }

    /** Scores injections that share a beam, in their order. */
    public static List<Score> ofEach(List<Injection> injections, List<Candidate> candidates, Band band) {
        Set<Candidate> finds = new HashSet<>();
        for (Injection injection : injections) {
            candidates.stream()
                    .filter(candidate -> injection.isFoundAs(candidate, band))
                    .forEach(finds::add);
        }
        List<Score> scores = new ArrayList<>();
        for (Injection injection : injections) {
            // A bright burst may have caused anything that its sweep overlaps, but not the finds of its neighbours.
            List<Candidate> own = candidates.stream()
                    .filter(candidate -> !finds.contains(candidate) || injection.isFoundAs(candidate, band))
                    .toList();
            scores.add(of(List.of(injection), own, band));
        }
        return scores;
    }

    public boolean found() {
        return best != null && best.verdict() == Verdict.TRIGGER;
    }

    /** The stage that lost it and why, as a verdict is written; empty if it was found. */
    String lostAt() {
        return best == null ? NO_CANDIDATE : found() ? "" : best.verdict().text();
    }
}
