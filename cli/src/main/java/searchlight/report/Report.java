package searchlight.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import searchlight.domain.BeamSource;
import searchlight.domain.Scan;
import searchlight.domain.Verdict;
import searchlight.events.CandidateId;
import searchlight.job.JobSettings;
import searchlight.results.Notice;
import searchlight.results.Row;
import searchlight.results.RunTotals;
import searchlight.results.Sheet;
import searchlight.results.TriggerFolders;
import searchlight.settings.Setting;
import searchlight.text.Json;

/**
 * One HTML file that needs nothing else. All that came from the data is JSON, which the page's script sets as text, and a
 * trigger's plot is parsed and drawn only when it is chosen.
 */
final class Report {
    /** Each takes about 20 kB. */
    private static final int MOST_PLOTS = 2000;

    private static final int MOST_POINTS = 20_000;
    private static final int MOST_FAULTS = 100;
    private static final int LONGEST_SETTING = 300;

    /** {@code passed} is how many stages it came through. */
    private record Point(String scan, double timeS, double dm, double snr, int passed) {}

    private final Run run;
    private final List<String> stages = new ArrayList<>();
    private final Map<String, Integer> passedByVerdict = new HashMap<>();
    private final Set<String> faultKinds = new HashSet<>();
    private final List<String> faults = new ArrayList<>();
    private long faultCount;

    /** Of too many, those that went furthest and then the brightest are kept. */
    private final Queue<Point> points =
            new PriorityQueue<>(Comparator.comparingInt(Point::passed).thenComparingDouble(Point::snr));

    Report(Run run) {
        this.run = run;
        for (Verdict verdict : Verdict.values()) {
            String stage = RunTotals.stageOf(verdict);
            if (verdict != Verdict.TRIGGER) {
                if (!stages.contains(stage)) {
                    stages.add(stage);
                }
                passedByVerdict.put(verdict.text(), stages.indexOf(stage));
            }
        }
        for (Notice.Kind kind : Notice.Kind.values()) {
            if (kind.isFault()) {
                faultKinds.add(kind.text());
            }
        }
    }

    void add(Row row) {
        if (row.sheet() == Sheet.CANDIDATES) {
            int passed = passedByVerdict.getOrDefault(row.text("verdict"), stages.size());
            points.add(new Point(
                    row.text("scan"), row.number("time_s"), row.number("dm"), row.number("snr_matched"), passed));
            if (points.size() > MOST_POINTS) {
                points.remove();
            }
        } else if (row.sheet() == Sheet.STATUS && faultKinds.contains(row.text("kind")) && faultCount++ < MOST_FAULTS) {
            faults.add((row.number("beam") < 0 ? "" : "Beam " + row.text("beam") + ": ") + row.text("message"));
        }
    }

    void write(Path file) throws IOException {
        List<Row> triggers = run.totals().triggers();
        Path partial = file.resolveSibling(file.getFileName() + ".part");
        try {
            try (Writer out = Files.newBufferedWriter(partial)) {
                out.write(resource("report.html")
                        .replace("{{headline}}", headline(triggers.size()))
                        .replace("/* style */", resource("report.css")));
                writeJson(out, "run", Json.of(data(triggers)));
                writePlots(out, triggers);
                out.write("<script>\n" + resource("axes.js") + resource("report.js") + "</script>\n");
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private static String headline(int triggers) {
        return triggers == 0 ? "No triggers" : triggers == 1 ? "1 trigger" : triggers + " triggers";
    }

    private Map<String, Object> data(List<Row> triggers) {
        RunTotals totals = run.totals();
        Map<String, Map<String, Object>> scans = scans();
        List<String> scanIds = List.copyOf(scans.keySet());
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("scans", scans.values());
        data.put("beams", run.beams().size());
        data.put("given_s", run.beams().stream().mapToDouble(Report::lengthS).sum());
        data.put("sky_s", totals.skyS());
        data.put("flagged_share", totals.flaggedShare());
        data.put(
                "flagged",
                totals.flaggedBand().stream()
                        .map(part -> List.of(part.lowMhz(), part.highMhz(), part.share()))
                        .toList());
        data.put("cpu_s", totals.cpuS());
        data.put("candidates", totals.candidates());
        data.put("left_after", totals.leftAfter());
        data.put("stages", stages);
        data.put(
                "points",
                points.stream()
                        .map(point -> List.<Number>of(
                                scanIds.indexOf(point.scan()),
                                Math.rint(point.timeS() * 1e3) / 1e3,
                                Math.rint(point.dm() * 10) / 10,
                                Math.round(point.snr()),
                                point.passed()))
                        .toList());
        data.put("triggers", triggers.stream().map(Row::rounded).toList());
        data.put("faults", faults);
        data.put("fault_count", faultCount);
        data.put("settings", settings());
        return data;
    }

    private Map<String, Map<String, Object>> scans() {
        Map<String, Map<String, Object>> scans = new LinkedHashMap<>();
        for (BeamSource beam : run.beams()) {
            Scan scan = beam.scan();
            Map<String, Object> facts = scans.computeIfAbsent(scan.id(), id -> new LinkedHashMap<>());
            facts.put("id", scan.id());
            facts.put("target", scan.source());
            facts.put(
                    "start",
                    Instant.EPOCH
                            .plusNanos(scan.startNanos())
                            .truncatedTo(ChronoUnit.SECONDS)
                            .toString());
            facts.merge("length_s", lengthS(beam), (one, other) -> Math.max((Double) one, (Double) other));
        }
        return scans;
    }

    private List<List<Object>> settings() {
        List<List<Object>> settings = new ArrayList<>();
        for (Setting<?> setting : JobSettings.WITH_READING) {
            String text = run.settings().text(setting);
            String shown = text.length() > LONGEST_SETTING ? text.lines().count() + " lines, in settings.yaml" : text;
            settings.add(List.of(setting.key(), shown, !text.equals(setting.defaultText()), setting.help()));
        }
        return settings;
    }

    /** Unknown sources first, and then the brightest. */
    private void writePlots(Writer out, List<Row> triggers) throws IOException {
        TriggerFolders folders = new TriggerFolders(run.folder());
        List<Row> chosen = triggers.stream()
                .sorted(Comparator.comparing(
                                (Row row) -> !row.text("known_source").isEmpty())
                        .thenComparingDouble(row -> -row.number("snr_matched")))
                .limit(MOST_PLOTS)
                .toList();
        for (Row trigger : chosen) {
            String id = trigger.text("id");
            if (CandidateId.begins(id) && Files.isRegularFile(folders.fileOf(id, TriggerFolders.PLOT_DATA))) {
                writeJson(out, "plot-" + id, Files.readString(folders.fileOf(id, TriggerFolders.PLOT_DATA)));
            }
        }
    }

    private static void writeJson(Writer out, String id, String json) throws IOException {
        out.write("<script type=\"application/json\" id=\"" + id + "\">" + json + "</script>\n");
    }

    private static double lengthS(BeamSource beam) {
        return beam.samples() * beam.scan().band().sampleS();
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
