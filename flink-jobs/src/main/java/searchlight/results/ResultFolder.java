package searchlight.results;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import searchlight.domain.BadInputException;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;
import searchlight.text.Faults;
import searchlight.text.Numbers;

/** The folder that {@code --out} names. Whatever it has been given is on disk, however the run ends. */
public final class ResultFolder implements Consumer<Row>, Closeable {
    /** Another package writes it. */
    public static final String REPORT = "report.html";

    private static final String TRIGGERS = "triggers.csv";
    private static final String CANDIDATES = "candidates.csv";
    private static final String SETTINGS = "settings.yaml";
    private static final String TIMINGS = "timings.csv";
    private static final String COUNTS = "counts.csv";

    private static final String FLAGGED = "flagged.csv";

    private final Path folder;
    private final CsvFile triggers;
    private final CsvFile candidates;
    private final RunTotals totals = new RunTotals();
    private boolean closed;

    /** @throws BadInputException if it cannot be written, or holds results that may not be overwritten */
    public ResultFolder(Path folder, boolean overwrite, Settings settings, List<Setting<?>> known) {
        check(folder, overwrite);
        this.folder = folder;
        try {
            Files.createDirectories(folder);
            if (overwrite) {
                new TriggerFolders(folder).clear();
            }
            SettingsFile.write(folder.resolve(SETTINGS), settings, known);
            this.triggers = new CsvFile(folder.resolve(TRIGGERS), Sheet.TRIGGERS);
            this.candidates = new CsvFile(folder.resolve(CANDIDATES), Sheet.CANDIDATES);
        } catch (IOException e) {
            throw new BadInputException(
                    "--out: cannot write to " + folder + " (" + Faults.reason(e) + "). Choose another folder", e);
        }
    }

    /** Refuses a folder that a run could not use, and changes nothing. */
    public static void check(Path folder, boolean overwrite) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException("--out: " + folder + " is a file. Name a folder");
        }
        for (String name : List.of(TRIGGERS, CANDIDATES, SETTINGS, TIMINGS, COUNTS, FLAGGED, REPORT)) {
            if (!overwrite && Files.exists(folder.resolve(name))) {
                throw new BadInputException(
                        "--out: " + folder + " already holds " + name + ". Choose another folder, or add --overwrite");
            }
        }
    }

    public Path path() {
        return folder;
    }

    public RunTotals totals() {
        return totals;
    }

    @Override
    public synchronized void accept(Row row) {
        if (closed) {
            return;
        }
        try {
            if (row.sheet() == Sheet.TRIGGERS) {
                triggers.add(row);
            } else if (row.sheet() == Sheet.CANDIDATES) {
                candidates.add(row);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(new IOException("cannot write to " + folder + ": " + e.getMessage()));
        }
        totals.add(row);
    }

    @Override
    public synchronized void close() throws IOException {
        if (closed) {
            return;
        }
        closed = true;
        try (candidates) {
            triggers.close();
        }
        List<String> timings = new ArrayList<>(List.of("stage,sky_s,cpu_s,real_time_factor"));
        Map<String, Double> cpuS = totals.cpuS();
        cpuS.forEach((stage, seconds) -> timings.add(timing(stage, seconds)));
        timings.add(timing("all", cpuS.values().stream().reduce(0.0, Double::sum)));
        Files.write(folder.resolve(TIMINGS), timings);

        List<String> counts = new ArrayList<>(List.of("stage,candidates_left"));
        totals.leftAfter().forEach((stage, left) -> counts.add(stage + "," + left));
        Files.write(folder.resolve(COUNTS), counts);

        List<String> flagged = new ArrayList<>(List.of("low_mhz,high_mhz,flagged_share"));
        for (FlaggedBand.Part part : totals.flaggedBand()) {
            flagged.add(Numbers.plain(part.lowMhz()) + "," + Numbers.plain(part.highMhz()) + ","
                    + Numbers.plain(Math.rint(part.share() * 1e4) / 1e4));
        }
        Files.write(folder.resolve(FLAGGED), flagged);
    }

    private String timing(String stage, double cpuS) {
        String factor = cpuS > 0 ? String.format(Locale.ROOT, "%.1f", totals.skyS() / cpuS) : "";
        return String.format(Locale.ROOT, "%s,%.3f,%.3f,%s", stage, totals.skyS(), cpuS, factor);
    }
}
