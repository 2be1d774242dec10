package searchlight.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import searchlight.bench.Sky.Planted;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Verdict;
import searchlight.inject.Burst;
import searchlight.inject.Injection;
import searchlight.inject.Score;
import searchlight.results.Judged;
import searchlight.settings.Settings;
import searchlight.simulate.Oracle;

/**
 * What the whole job makes of some skies whose bursts are known. The names are the keys of the JSON.
 *
 * @param share what the rows' shares are of
 * @param candidates how many rows {@code candidates.csv} would have
 * @param misses a line for each burst that gave no trigger, or more than one
 * @param falseTriggers a line for each trigger that no burst caused
 * @param highestStray a line for the brightest candidate that no burst caused; empty if there is none
 */
record Harvest(
        String title,
        String share,
        double skyS,
        int candidates,
        List<Row> rows,
        List<String> misses,
        List<String> falseTriggers,
        String highestStray) {
    /** What the recovered S/N is compared with. */
    enum Truth {
        MATCHED("snr_matched over the true matched S/N"),
        ORACLE("snr over the oracle's");

        private final String words;

        Truth(String words) {
            this.words = words;
        }
    }

    /**
     * The bursts of one kind. The shares are of those that gave a candidate, whatever its verdict, and 0 if none did.
     *
     * @param surplus triggers beyond one for each burst that was found
     */
    record Row(
            String kind, int bursts, int found, int surplus, double medianShare, double worstShare, double bestShare) {
        static Row of(String kind, List<Outcome> outcomes) {
            double[] shares = outcomes.stream()
                    .mapToDouble(Outcome::share)
                    .filter(share -> share > 0)
                    .sorted()
                    .toArray();
            int count = shares.length;
            int found = (int)
                    outcomes.stream().filter(outcome -> outcome.score.found()).count();
            int surplus = outcomes.stream()
                            .mapToInt(outcome -> outcome.score.triggers())
                            .sum()
                    - found;
            return count == 0
                    ? new Row(kind, outcomes.size(), found, surplus, 0, 0, 0)
                    : new Row(
                            kind,
                            outcomes.size(),
                            found,
                            surplus,
                            (shares[(count - 1) / 2] + shares[count / 2]) / 2,
                            shares[0],
                            shares[count - 1]);
        }

        String line() {
            return String.format(
                    Locale.ROOT,
                    "  %-26s %13s %8d %7.3f %7.3f %7.3f",
                    kind,
                    found + " of " + bursts,
                    surplus,
                    medianShare,
                    worstShare,
                    bestShare);
        }
    }

    /** One burst's fate. */
    record Outcome(
            String kind,
            Band band,
            Score score,
            double trueSnr,
            double share,
            @Nullable Judged best) {
        String line() {
            Burst burst = score.injection().burst();
            return String.format(
                    Locale.ROOT,
                    "%s at %.0f MHz, %.3f s, DM %.1f, FWHM %.1f ms, S/N %.1f%s: %d triggers; %s",
                    kind,
                    band.centreMhz(),
                    burst.timeS(),
                    burst.dm(),
                    burst.widthMs(),
                    trueSnr,
                    shapeOf(burst),
                    score.triggers(),
                    best == null ? "no candidate" : describe(best));
        }
    }

    /** Searches the skies. {@code rowsOf} names the rows that count a burst. */
    static Harvest of(
            String title, List<Sky> skies, Settings settings, Truth truth, Function<Outcome, List<String>> rowsOf)
            throws Exception {
        List<List<Judged>> found = Sky.search(skies, settings);
        List<Outcome> outcomes = new ArrayList<>();
        List<Judged> strays = new ArrayList<>();
        for (int i = 0; i < skies.size(); i++) {
            List<Injection> injections = skies.get(i).bursts().stream()
                    .map(planted -> Injection.of(planted.row(), 0, planted.burst()))
                    .toList();
            outcomes.addAll(outcomes(skies.get(i), injections, found.get(i), truth));
            found.get(i).stream()
                    .filter(judged -> injections.stream()
                            .noneMatch(injection -> injection.mayHaveCaused(
                                    judged.candidate(), judged.scan().band())))
                    .forEach(strays::add);
        }
        Map<String, List<Outcome>> byRow = new LinkedHashMap<>();
        for (Outcome outcome : outcomes) {
            rowsOf.apply(outcome)
                    .forEach(row -> byRow.computeIfAbsent(row, name -> new ArrayList<>())
                            .add(outcome));
        }
        return new Harvest(
                title,
                truth.words,
                skies.stream().mapToDouble(Sky::seconds).sum(),
                found.stream().mapToInt(List::size).sum(),
                byRow.entrySet().stream()
                        .map(row -> Row.of(row.getKey(), row.getValue()))
                        .sorted(Comparator.comparingInt(Row::bursts).thenComparing(Row::kind))
                        .toList(),
                outcomes.stream()
                        .filter(outcome -> !rowsOf.apply(outcome).isEmpty())
                        .filter(outcome -> !outcome.score.found() || outcome.score.triggers() > 1)
                        .map(Outcome::line)
                        .toList(),
                strays.stream()
                        .filter(judged -> judged.candidate().verdict() == Verdict.TRIGGER)
                        .map(Harvest::placed)
                        .toList(),
                strays.stream()
                        .max(Comparator.comparingDouble(
                                judged -> judged.candidate().pulse().snrMatched()))
                        .map(Harvest::placed)
                        .orElse(""));
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        lines.add(String.format(
                Locale.ROOT,
                "%s: %.0f s of sky, %d candidates, %d false triggers",
                title,
                skyS,
                candidates,
                falseTriggers.size()));
        if (!rows.isEmpty()) {
            lines.add(
                    String.format("  %-26s %13s %8s %7s %7s %7s", "kind", "found", "surplus", "median", "worst", "best")
                            + "  (" + share + ")");
        }
        rows.forEach(row -> lines.add(row.line()));
        misses.forEach(miss -> lines.add("  not one trigger: " + miss));
        falseTriggers.forEach(trigger -> lines.add("  false: " + trigger));
        if (!highestStray.isEmpty()) {
            lines.add("  the brightest candidate that is no burst: " + highestStray);
        }
        return lines;
    }

    private static List<Outcome> outcomes(Sky sky, List<Injection> injections, List<Judged> judged, Truth truth)
            throws IOException {
        List<Candidate> candidates = judged.stream().map(Judged::candidate).toList();
        List<Score> scores = Score.ofEach(injections, candidates, sky.band());
        List<Outcome> outcomes = new ArrayList<>();
        for (int i = 0; i < scores.size(); i++) {
            Planted planted = sky.bursts().get(i);
            double trueSnr = truth == Truth.MATCHED ? planted.burst().snr() : Oracle.snr(sky.beam(), planted.burst());
            Candidate best = scores.get(i).best();
            double snr = best == null
                    ? 0
                    : truth == Truth.MATCHED
                            ? best.pulse().snrMatched()
                            : best.pulse().snr();
            outcomes.add(new Outcome(
                    planted.row(),
                    sky.band(),
                    scores.get(i),
                    trueSnr,
                    snr / trueSnr,
                    best == null ? null : judged.get(candidates.indexOf(best))));
        }
        return outcomes;
    }

    private static String shapeOf(Burst burst) {
        StringBuilder text = new StringBuilder();
        if (burst.scatteringMs() > 0) {
            text.append(String.format(Locale.ROOT, ", tail %.0f ms", burst.scatteringMs()));
        }
        if (burst.spectrum().index() != 0) {
            text.append(
                    String.format(Locale.ROOT, ", index %.1f", burst.spectrum().index()));
        }
        if (burst.spectrum().bandwidthMhz() > 0) {
            text.append(String.format(
                    Locale.ROOT,
                    ", %.0f MHz wide at %.0f",
                    burst.spectrum().bandwidthMhz(),
                    burst.spectrum().centreMhz()));
        }
        if (burst.subBursts().count() > 1) {
            text.append(String.format(
                    Locale.ROOT,
                    ", %d parts %.1f ms apart at %.2f MHz/ms",
                    burst.subBursts().count(),
                    burst.subBursts().spacingMs(),
                    burst.subBursts().driftMhzPerMs()));
        }
        return text.toString();
    }

    private static String placed(Judged judged) {
        return String.format(
                Locale.ROOT,
                "%s at %.0f MHz, %s",
                judged.scan().id(),
                judged.scan().band().centreMhz(),
                describe(judged));
    }

    private static String describe(Judged judged) {
        Pulse pulse = judged.candidate().pulse();
        PulseShape shape = pulse.shapeIn(judged.scan().band());
        return String.format(
                Locale.ROOT,
                "%.3f s, DM %.1f, %.1f ms, snr %.1f, snr_matched %.1f, %.0f to %.0f MHz, tail %.0f ms, parts %d%s, %s",
                pulse.timeS(),
                pulse.dm(),
                pulse.widthMs(),
                pulse.snr(),
                shape.snrMatched(),
                shape.lowMhz(),
                shape.highMhz(),
                shape.scatteringMs(),
                shape.parts(),
                judged.probability() == null
                        ? ""
                        : String.format(Locale.ROOT, ", probability %.2f", judged.probability()),
                judged.candidate().verdict().text());
    }
}
