package searchlight.cli;

import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import searchlight.results.Row;
import searchlight.results.RunTotals;

/** Triggers and totals as a person reads them. */
final class Summary {
    private static final String LINE = "%-29s %5s %11s %9s %8s %9s %6s %11s %11s";
    private static final List<String> COLUMNS =
            List.of("id", "beam", "time_s", "dm", "snr", "width_ms", "beams", "probability", "snr_matched");
    private static final int MOST_LINES = 40;

    private Summary() {}

    static String heading() {
        return String.format(Locale.ROOT, LINE, COLUMNS.toArray());
    }

    static String line(Row trigger) {
        return String.format(
                        Locale.ROOT, LINE, COLUMNS.stream().map(trigger::text).toArray())
                .stripTrailing();
    }

    /** In order of time; of very many, only the brightest. */
    static void printTriggers(List<Row> triggers, PrintWriter out) {
        if (!triggers.isEmpty()) {
            out.println(heading());
        }
        triggers.stream()
                .sorted(Comparator.comparingDouble(trigger -> -trigger.number("snr_matched")))
                .limit(MOST_LINES)
                .sorted(Comparator.comparingDouble(trigger -> trigger.number("mjd")))
                .forEach(trigger -> out.println(line(trigger)));
        if (triggers.size() > MOST_LINES) {
            out.println("... and " + (triggers.size() - MOST_LINES) + " fainter ones");
        }
    }

    static String totals(RunTotals totals, int beams) {
        return String.format(
                Locale.ROOT,
                "%s among %s, in %.1f s of sky summed over %s; %.1f%% was flagged.",
                count(totals.triggers().size(), "trigger"),
                count(totals.candidates(), "candidate"),
                totals.skyS(),
                count(beams, "beam"),
                100 * totals.flaggedShare());
    }

    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
