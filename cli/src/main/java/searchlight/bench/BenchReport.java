package searchlight.bench;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The benchmark's figures, as tables and as JSON. */
public final class BenchReport {
    private static final String RUN_ROW = "%-4s %-7s %-6s %5s %6s %6s %6s %14s %6s %7s  %s";

    final List<Measurement> runs = new ArrayList<>();
    final List<WarmSpeed> warmSpeeds = new ArrayList<>();
    final List<Latency> latencies = new ArrayList<>();
    final List<Sensitivity> sensitivities = new ArrayList<>();
    final List<CandidateCost> costs = new ArrayList<>();
    final List<RingCost> rings = new ArrayList<>();
    final List<Harvest> harvests = new ArrayList<>();

    BenchReport() {}

    public void print(PrintWriter out) {
        out.println(machine());
        Object[] headings =
                "band program source files sky_s cpu_s wall_s beams_per_core x_peer peak_mb bursts".split(" ");
        section(out, String.format(RUN_ROW, headings), runs, this::runLine);
        section(
                out,
                "Real-time factors (seconds of sky for a second of a stage's CPU):",
                runs.stream().filter(run -> !run.realTimeFactors().isEmpty()).toList(),
                BenchReport::factorsLine);
        section(out, WarmSpeed.HEADING, warmSpeeds, speed -> speed.line(warmSpeeds));
        section(out, "Sensitivity of one beam:", sensitivities, BenchReport::sensitivityLine);
        section(out, "From a burst leaving the band to its trigger, at real-time pace:", latencies, Latency::line);
        section(out, "CPU time for one candidate's cut-out, features and inference:", costs, CandidateCost::line);
        section(out, RingCost.HEADING, rings, RingCost::line);
        for (Harvest harvest : harvests) {
            out.println();
            harvest.lines().forEach(out::println);
        }
    }

    public String json() throws JsonProcessingException {
        Map<String, Object> all = new LinkedHashMap<>();
        all.put("machine", machine());
        all.put("runs", runs);
        all.put("warm_speeds", warmSpeeds);
        all.put("sensitivities", sensitivities);
        all.put("latencies", latencies);
        all.put("candidates", costs);
        all.put("rings", rings);
        all.put("harvests", harvests);
        return new ObjectMapper()
                .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .writerWithDefaultPrettyPrinter()
                .writeValueAsString(all);
    }

    private static <T> void section(PrintWriter out, String heading, List<T> rows, Function<T, String> line) {
        if (!rows.isEmpty()) {
            out.println();
            out.println(heading);
            rows.stream().map(line).forEach(out::println);
        }
    }

    private String runLine(Measurement run) {
        return String.format(
                Locale.ROOT,
                RUN_ROW,
                run.band(),
                run.program(),
                run.source(),
                run.files(),
                fixed(run.skyS(), 0),
                fixed(run.cpuS(), 1),
                fixed(run.wallS(), 1),
                fixed(run.beamsPerCore(), 1),
                runs.stream()
                        .filter(peer -> peer.program().equals(Runner.PEER) && peer.band() == run.band())
                        .map(peer -> fixed(run.beamsPerCore() / peer.beamsPerCore(), 1))
                        .findFirst()
                        .orElse("-"),
                fixed(run.peakMemoryMb(), 0),
                text(run.recovery()));
    }

    private static String factorsLine(Measurement run) {
        return String.format(Locale.ROOT, "%-4d %-7s %-6s ", run.band(), run.program(), run.source())
                + run.realTimeFactors().entrySet().stream()
                        .map(stage -> stage.getKey() + " " + fixed(stage.getValue(), 0))
                        .collect(Collectors.joining(", "));
    }

    private static String sensitivityLine(Sensitivity result) {
        return String.format(
                Locale.ROOT,
                "%4.0f MHz %-6s interference %.1f, %.0f s: %s",
                result.centreMhz(),
                result.program(),
                result.interference(),
                result.skyS(),
                text(result.recovery()));
    }

    private static String text(@Nullable Recovery recovery) {
        return recovery == null || recovery.bursts() == 0
                ? "-"
                : String.format(
                        Locale.ROOT,
                        "%d of %d, %d other; of oracle S/N, mean %.3f, median %.3f, %.3f to %.3f",
                        recovery.found(),
                        recovery.bursts(),
                        recovery.otherTriggers(),
                        recovery.meanShare(),
                        recovery.medianShare(),
                        recovery.worstShare(),
                        recovery.bestShare());
    }

    private static String machine() {
        return Runtime.getRuntime().availableProcessors() + " cores, " + System.getProperty("os.arch") + ", Java "
                + System.getProperty("java.version");
    }

    private static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }
}
