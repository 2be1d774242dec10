package searchlight.cli;

import static searchlight.cli.Invocation.number;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import searchlight.domain.GmrtBand;
import searchlight.results.Notice;
import searchlight.results.Row;
import searchlight.results.RunTotals;
import searchlight.results.Sheet;

/** What the job committed in a {@link Soak}, against what was in the sky. */
final class SoakScore {
    private static final double BRIGHT_SNR = 15;

    /** Thresholds that the soak switches between. */
    enum Limits {
        USUAL(10, 10),
        STRICT(11, 40);

        private final double snrMin;
        private final double dmMin;

        Limits(double snrMin, double dmMin) {
            this.snrMin = snrMin;
            this.dmMin = dmMin;
        }

        String words() {
            return "snr-min=" + snrMin + " dm-min=" + dmMin;
        }

        private boolean allow(Row trigger) {
            return trigger.number("snr") >= snrMin && trigger.number("dm") >= dmMin;
        }
    }

    /** @param limits those that held from its middle on; the others held before */
    record Observed(GmrtBand band, int beams, double seconds, List<Map<String, String>> truth, Limits limits) {
        Limits limitsAt(double timeS) {
            return timeS >= Math.floor(seconds / 2) ? limits : limits == Limits.USUAL ? Limits.STRICT : Limits.USUAL;
        }
    }

    private final Subscriber results;
    private final List<Row> bright = new ArrayList<>();
    private final List<Row> doubled = new ArrayList<>();
    private final List<Row> unexplained = new ArrayList<>();
    private final List<Row> forbidden = new ArrayList<>();
    private final Map<String, Integer> byOrigin = new TreeMap<>();
    private double publishedS;
    private int bursts;
    private long sweeps;

    /** @param names of the scans, in their order */
    SoakScore(List<Observed> scans, List<String> names, Subscriber results) {
        this.results = results;
        for (int i = 0; i < scans.size(); i++) {
            add(scans.get(i), names.get(i));
        }
    }

    /** Keeps the rows, for a look at what went wrong. */
    void write(Path folder) throws IOException {
        for (Sheet sheet : List.of(Sheet.TRIGGERS, Sheet.CANDIDATES, Sheet.INJECTIONS, Sheet.STATUS)) {
            Files.write(
                    folder.resolve(sheet + ".csv"),
                    Stream.concat(
                                    Stream.of(String.join(",", sheet.columnNames())),
                                    results.of(sheet).stream().map(Row::csv))
                            .toList());
        }
        System.out.println("The results, the truth and the logs are in " + folder);
    }

    void check(SoftAssertions softly) {
        List<Row> missed = bright.stream()
                .filter(score -> !score.text("outcome").equals("found"))
                .toList();
        double hours = publishedS / 3600;
        double searchedS = results.notices(Notice.Kind.PROGRESS).stream()
                .mapToDouble(row -> row.values().get(RunTotals.SKY_S))
                .sum();
        System.out.printf("%n%.2f beam-hours; triggers by cause: %s%n", hours, byOrigin);
        System.out.printf("In the sky: %d bursts of S/N above 15, and %d swept signals%n", bursts, sweeps);
        System.out.printf("Injections above S/N 15: %d of %d found%n", bright.size() - missed.size(), bright.size());
        System.out.printf("False triggers: %d, or %.1f a beam-hour%n", unexplained.size(), unexplained.size() / hours);
        System.out.println("Doubled triggers: " + doubled.size());
        System.out.println("Status: "
                + results.of(Sheet.STATUS).stream()
                        .collect(Collectors.groupingBy(row -> row.text("kind"), TreeMap::new, Collectors.counting())));
        double[] lagsS = results.notices(Notice.Kind.PROGRESS).stream()
                .mapToDouble(row -> row.values().get("lag_s"))
                .sorted()
                .toArray();
        System.out.printf("Lag: median %.1f s, worst %.1f s%n", lagsS[lagsS.length / 2], lagsS[lagsS.length - 1]);
        missed.forEach(row -> System.out.println("Missed: " + row.csv()));
        unexplained.forEach(row -> System.out.println("False: " + row.csv()));

        softly.assertThat(bright).as("bright injections").isNotEmpty();
        softly.assertThat((double) missed.size()).as("missed injections").isLessThanOrEqualTo(0.01 * bright.size());
        softly.assertThat(doubled).extracting(Row::csv).as("doubled triggers").isEmpty();
        softly.assertThat(forbidden)
                .extracting(Row::csv)
                .as("triggers below the limits")
                .isEmpty();
        softly.assertThat(searchedS).as("seconds searched").isBetween(publishedS - 1, publishedS + 1);
    }

    private void add(Observed scan, String name) {
        List<Row> triggers = results.of(Sheet.TRIGGERS, name);
        Catch caught = new Catch(scan.band().band(), scan.truth(), triggers);
        caught.byOrigin.forEach((origin, rows) -> byOrigin.merge(origin, rows.size(), Integer::sum));
        doubled.addAll(caught.doubled);
        unexplained.addAll(caught.of("nothing"));
        triggers.stream()
                .filter(trigger -> !scan.limitsAt(trigger.number("time_s")).allow(trigger))
                .forEach(forbidden::add);
        results.of(Sheet.INJECTIONS, name).stream().filter(SoakScore::isBright).forEach(bright::add);
        publishedS += scan.beams() * scan.seconds();
        for (Map<String, String> pulse : scan.truth()) {
            bursts += pulse.get("origin").equals("burst") && number(pulse, "snr") > BRIGHT_SNR ? 1 : 0;
            sweeps += pulse.get("origin").equals("interference") ? 1 : 0;
        }
    }

    /** A schedule cannot know when a scan will end, so what counts is the S/N that went into the data. */
    private static boolean isBright(Row score) {
        return !score.text("outcome").equals("refused")
                && score.number("snr") * (1 - score.number("missing_loss")) > BRIGHT_SNR;
    }
}
