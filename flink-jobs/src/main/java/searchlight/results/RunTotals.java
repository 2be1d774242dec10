package searchlight.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import searchlight.domain.Verdict;

/** Adds up the rows of a run: the sky that was searched, each stage's CPU time, and the candidates that each left. */
public final class RunTotals {
    /** Among a notice's values: seconds of one beam's sky. */
    public static final String SKY_S = "sky_s";

    /** Among a notice's values: the share of that sky that cleaning flagged. */
    public static final String FLAGGED_SHARE = "flagged_share";

    /** Among a notice's values: boxcars above the search's own threshold. */
    public static final String PEAKS = "peaks";

    /** Among a notice's values: the peaks that passed the peak filters. */
    public static final String FILTERED_PEAKS = "filtered_peaks";

    private static final Pattern CPU = Pattern.compile("cpu_(.+)_s");

    private final Map<String, Double> cpuS = new TreeMap<>();
    private final Map<String, Long> verdicts = new TreeMap<>();
    private final List<Row> triggers = new ArrayList<>();
    private final Map<List<Double>, FlaggedBand.Part> flagged = new LinkedHashMap<>();
    private double skyS;
    private double flaggedS;
    private double peaks;
    private double filteredPeaks;

    /** Among a notice's values: the CPU seconds of a stage. */
    public static String cpuKey(String stage) {
        return "cpu_" + stage + "_s";
    }

    public static boolean isCpuKey(String name) {
        return CPU.matcher(name).matches();
    }

    /** The stage that gave a verdict, such as {@code threshold}. */
    public static String stageOf(Verdict verdict) {
        return verdict.text().replaceFirst(":.*", "");
    }

    public synchronized void add(Row row) {
        if (row.sheet() == Sheet.TRIGGERS) {
            triggers.add(row);
        } else if (row.sheet() == Sheet.CANDIDATES) {
            verdicts.merge(row.text("verdict"), 1L, Long::sum);
        } else if (row.is(Notice.Kind.FLAGGED)) {
            FlaggedBand.parts(row.values())
                    .forEach(
                            part -> flagged.merge(List.of(part.lowMhz(), part.highMhz()), part, FlaggedBand.Part::and));
        } else if (row.sheet() == Sheet.STATUS && !row.is(Notice.Kind.HEARTBEAT)) {
            Map<String, Double> values = row.values();
            double moreS = values.getOrDefault(SKY_S, 0.0);
            skyS += moreS;
            flaggedS += moreS * values.getOrDefault(FLAGGED_SHARE, 0.0);
            peaks += values.getOrDefault(PEAKS, 0.0);
            filteredPeaks += values.getOrDefault(FILTERED_PEAKS, 0.0);
            values.forEach((name, value) -> {
                Matcher stage = CPU.matcher(name);
                if (stage.matches()) {
                    cpuS.merge(stage.group(1), value, Double::sum);
                }
            });
        }
    }

    /** Summed over beams. */
    public synchronized double skyS() {
        return skyS;
    }

    public synchronized double flaggedShare() {
        return skyS == 0 ? 0 : flaggedS / skyS;
    }

    /** Each band from its top down, over all beams. */
    public synchronized List<FlaggedBand.Part> flaggedBand() {
        return List.copyOf(flagged.values());
    }

    /** By stage. */
    public synchronized Map<String, Double> cpuS() {
        return new TreeMap<>(cpuS);
    }

    /** In the order that they came. */
    public synchronized List<Row> triggers() {
        return List.copyOf(triggers);
    }

    public synchronized long candidates() {
        return verdicts.values().stream().mapToLong(Long::longValue).sum();
    }

    synchronized long candidates(Verdict verdict) {
        return verdicts.getOrDefault(verdict.text(), 0L);
    }

    /** How many candidates were left after each stage, in the order of the stages. */
    public synchronized Map<String, Long> leftAfter() {
        Map<String, Long> left = new LinkedHashMap<>();
        left.put("boxcars", Math.round(peaks));
        left.put("peak filter", Math.round(filteredPeaks));
        Map<String, Long> dropped = new LinkedHashMap<>();
        for (Verdict verdict : Verdict.values()) {
            if (verdict != Verdict.TRIGGER) {
                dropped.merge(stageOf(verdict), candidates(verdict), Long::sum);
            }
        }
        long alive = candidates();
        for (Map.Entry<String, Long> stage : dropped.entrySet()) {
            alive -= stage.getValue();
            left.put(stage.getKey(), alive);
        }
        return left;
    }
}
