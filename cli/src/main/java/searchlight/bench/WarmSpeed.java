package searchlight.bench;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * One program's speed once it is warm. The names are the keys of the JSON.
 *
 * @param beamsPerCore the median over the repeats of the added sky over the added CPU time
 * @param startCpuS the median of what a run costs besides
 * @param wholeBeamsPerCore the median of the long runs, start-up included
 */
record WarmSpeed(
        int band,
        String program,
        String source,
        double beamsPerCore,
        double lowest,
        double highest,
        double startCpuS,
        double wholeBeamsPerCore,
        List<Pair> repeats) {
    private static final String ROW = "%-4s %-7s %-6s %14s %13s %9s %6s %11s %6s";
    static final String HEADING = "Once warm, as the median of the repeats:\n"
            + String.format(ROW, (Object[])
                    "band program source beams_per_core spread x_release x_peer start_cpu_s whole".split(" "));

    /** A short run and a long one. */
    record Pair(Measurement brief, Measurement lengthy) {
        /** Runs that are too short may cost the same, and no speed can be told from them. */
        double warm() {
            double cpuS = lengthy.cpuS() - brief.cpuS();
            return cpuS > 0 ? (lengthy.skyS() - brief.skyS()) / cpuS : Double.NaN;
        }
    }

    static WarmSpeed of(int band, String program, String source, List<Pair> repeats) {
        double[] speeds = repeats.stream().mapToDouble(Pair::warm).sorted().toArray();
        return new WarmSpeed(
                band,
                program,
                source,
                median(repeats, Pair::warm),
                speeds[0],
                speeds[speeds.length - 1],
                median(repeats, pair -> pair.brief.cpuS() - pair.brief.skyS() / pair.warm()),
                median(repeats, pair -> pair.lengthy.beamsPerCore()),
                repeats);
    }

    String line(List<WarmSpeed> all) {
        return String.format(
                ROW,
                band,
                program,
                source,
                fixed(beamsPerCore, 1),
                fixed(lowest, 1) + " to " + fixed(highest, 1),
                timesThatOf(all, Contest.RELEASE, source),
                timesThatOf(all, Runner.PEER, "files"),
                fixed(startCpuS, 1),
                fixed(wholeBeamsPerCore, 1));
    }

    private String timesThatOf(List<WarmSpeed> all, String otherProgram, String otherSource) {
        return all.stream()
                .filter(other -> other.band == band && other.program.equals(otherProgram))
                .filter(other -> other.source.equals(otherSource))
                .map(other -> fixed(beamsPerCore / other.beamsPerCore, 2))
                .findFirst()
                .orElse("-");
    }

    private static double median(List<Pair> repeats, ToDoubleFunction<Pair> figure) {
        double[] sorted = repeats.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    private static String fixed(double value, int decimals) {
        return Double.isNaN(value) ? "-" : String.format(Locale.ROOT, "%." + decimals + "f", value);
    }
}
