package searchlight.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.alerts.Alerts;
import searchlight.domain.Band;
import searchlight.embedded.KafkaSearch;
import searchlight.embedded.Listener;
import searchlight.job.JobSettings;
import searchlight.kafka.BeamPublisher.Pace;
import searchlight.report.Extras;
import searchlight.results.ResultFolder;
import searchlight.results.Row;
import searchlight.results.RunTotals;
import searchlight.results.Sheet;
import searchlight.results.TriggerFolders;
import searchlight.settings.Settings;
import searchlight.simulate.SimulatedPulse;
import searchlight.simulate.Telescope;

@Command(
        name = "demo",
        header = "Searches a simulated telescope through Kafka and Flink, in under a minute.",
        description = "Prints triggers as they are committed, and then the score against what was injected.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class DemoCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(names = "--out", paramLabel = "DIR", description = "Also keep the results in this folder.")
    @Nullable
    Path folder;

    @Option(names = "--overwrite", description = "Replace the results that the folder holds.")
    boolean overwrite;

    @Option(names = "--ui-port", paramLabel = "N", description = "The port of Flink's web UI. Default: 8081 if free.")
    @Nullable
    Integer uiPort;

    @Option(names = "--full-speed", description = "Go as fast as the machine can, not at the pace of the sky.")
    boolean fullSpeed;

    @Mixin
    Parallelism parallelism;

    @Mixin
    SettingsOptions options;

    @Mixin
    ReportOptions outputs;

    private final RunTotals totals = new RunTotals();
    private final List<Row> candidates = new ArrayList<>();

    @Override
    public Integer call() throws Exception {
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        Settings settings = options.settings().with(Alerts.ROLE, "test");
        Telescope telescope = DemoSky.telescope();
        Settings forJob = folder == null ? settings : new TriggerFolders(folder).addTo(settings);
        KafkaSearch search = new KafkaSearch(telescope.sources(), forJob, parallelism.forKafka(), null);
        Listener webUi = Listener.claimOr(Listener.LOOPBACK, uiPort, RunCommand.UI_PORT, "--ui-port");
        Runnable onStart = () -> {
            err.println("Flink's web UI is at http://" + webUi);
            err.println(describe(telescope));
            out.println();
            out.println(Summary.heading());
        };
        try (ResultFolder kept =
                        folder == null ? null : new ResultFolder(folder, overwrite, settings, JobSettings.ALL);
                Extras extras = kept == null ? null : outputs.open(kept, telescope.sources(), settings)) {
            Consumer<Row> show = this::show;
            err.println("Starting Kafka and Flink...");
            Pace pace = fullSpeed ? Pace.FULL_SPEED : Pace.REAL_TIME;
            search.run(
                    pace,
                    webUi,
                    onStart,
                    kept == null ? show : kept.andThen(extras).andThen(show),
                    StopSignal.awaitSearching(spec.commandLine().getErr()));
        }
        out.println();
        out.println("Candidates left after each stage");
        totals.leftAfter().forEach((stage, left) -> out.printf(Locale.ROOT, "  %-12s %8d%n", stage, left));
        out.println();
        score(telescope.truth(), out);
        return 0;
    }

    private void show(Row row) {
        totals.add(row);
        if (row.sheet() == Sheet.TRIGGERS) {
            spec.commandLine().getOut().println(Summary.line(row));
        } else if (row.sheet() == Sheet.CANDIDATES) {
            candidates.add(row);
        }
    }

    private void score(List<SimulatedPulse> truth, PrintWriter out) {
        List<Row> unexplained = new ArrayList<>(totals.triggers());
        int bursts = 0;
        int found = 0;
        out.println("What was injected");
        for (SimulatedPulse pulse : truth) {
            boolean isBurst = pulse.origin() != SimulatedPulse.Origin.INTERFERENCE;
            Optional<Row> trigger = DemoSky.match(pulse, totals.triggers());
            String fate = trigger.map(row -> (isBurst ? "found" : "triggered") + " at S/N " + row.text("snr"))
                    .or(() -> DemoSky.match(pulse, candidates).map(row -> "refused (" + row.text("verdict") + ")"))
                    .orElse("not seen");
            if (isBurst) {
                bursts++;
                found += trigger.filter(unexplained::remove).isPresent() ? 1 : 0;
            }
            out.printf(
                    Locale.ROOT,
                    "  %-12s at %4.1f s, DM %4.0f: %s%n",
                    isBurst ? "burst" : "interference",
                    pulse.burst().timeS(),
                    pulse.burst().dm(),
                    fate);
        }
        out.println();
        out.println("Found " + found + " of " + bursts + " bursts, with "
                + Summary.count(unexplained.size(), "false trigger") + "."
                + (folder == null ? " With --out DIR it also keeps a report and plots." : " Results are in " + folder));
    }

    private static String describe(Telescope telescope) {
        Band band = telescope.scan().band();
        return String.format(
                Locale.ROOT,
                "Observing for %.0f s with %d beams of %d channels at %.0f MHz, amid interference.",
                DemoSky.SECONDS,
                telescope.beams().size(),
                band.channels(),
                band.centreMhz());
    }
}
