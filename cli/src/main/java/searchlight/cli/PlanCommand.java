package searchlight.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import searchlight.beam.BeamSearch;
import searchlight.dedisperse.Method;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.domain.Scan;
import searchlight.formats.Observation;
import searchlight.plan.DmPlan;
import searchlight.plan.Segment;
import searchlight.search.PulseSearch;
import searchlight.settings.Settings;
import searchlight.text.Numbers;

@Command(
        name = "plan",
        header = "Prints the DM plan, with its cost and its worst loss.",
        description = "What it prints can be saved, edited and given to --plan.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class PlanCommand implements Runnable {
    private static final String ROW = "%10s %10s %9s %10s %7s %10s%n";
    /** Beyond this, to count the additions would take longer than anyone waits for a table. */
    private static final long MOST_DELAYS_COUNTED = 200_000_000;

    @Spec
    CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "The data to plan for.")
    @Nullable
    Path file;

    @Option(names = "--band", paramLabel = "3|4|5", description = "A GMRT band, in place of a file. Default: 4.")
    @Nullable
    Integer bandNumber;

    @Mixin
    SettingsOptions options;

    @Mixin
    ReadFlags reading;

    @Override
    public void run() {
        Settings settings = reading.over(options.settings());
        Scan scan = scan(settings);
        Band band = scan.band();
        DmPlan plan = PulseSearch.plan(band, settings);
        PrintWriter out = spec.commandLine().getOut();
        out.printf(
                Locale.ROOT,
                "# %d channels from %.3f to %.3f MHz, every %.6g ms%n",
                band.channels(),
                band.topMhz(),
                band.bottomMhz(),
                band.sampleS() * 1e3);
        out.printf(Locale.ROOT, ROW, "low_dm", "high_dm", "step_dm", "downsample", "trials", "worst_loss");
        for (Segment segment : plan.segments()) {
            out.printf(
                    Locale.ROOT,
                    ROW,
                    Numbers.plain(segment.lowDm()),
                    Numbers.plain(segment.dm(segment.trials())),
                    Numbers.plain(segment.stepDm()),
                    segment.downsample(),
                    segment.trials(),
                    String.format(Locale.ROOT, "%.1f%%", 100 * plan.worstLoss(segment)));
        }
        out.printf(
                Locale.ROOT,
                "# %d trials to DM %.1f, where the sweep is %.2f s%n",
                plan.trials(),
                plan.highDm(),
                band.sweepS(plan.highDm()));
        out.printf(
                Locale.ROOT,
                "# Worst loss: %.1f%% of S/N, for a pulse of no width midway between two trials%n",
                100
                        * plan.segments().stream()
                                .mapToDouble(plan::worstLoss)
                                .max()
                                .orElse(0));
        printCost(plan, out);
        out.printf(Locale.ROOT, "# Memory: %.0f MB a beam%n", BeamSearch.memoryBytes(scan, settings) / 1e6);
    }

    private Scan scan(Settings settings) {
        if (file == null) {
            Band band = GmrtBand.numbered(bandNumber == null ? 4 : bandNumber).band();
            return new Scan("plan", "", "", 0, band, Byte.SIZE, false, 1);
        } else if (bandNumber != null) {
            throw new BadInputException("give a file or --band, not both");
        }
        return Observation.open(
                        List.of(file),
                        reading.options(settings, spec.commandLine().getErr()))
                .get(0)
                .scan();
    }

    private static void printCost(DmPlan plan, PrintWriter out) {
        Band band = plan.band();
        double series = plan.segments().stream()
                .mapToDouble(segment -> (double) segment.trials() / segment.downsample())
                .sum();
        out.printf(
                Locale.ROOT,
                "# Cost, in billions of additions a second of sky: %.2f by brute force",
                series * band.channels() / band.sampleS() / 1e9);
        if ((long) plan.trials() * band.channels() <= MOST_DELAYS_COUNTED) {
            out.printf(
                    Locale.ROOT,
                    ", %.2f exact, %.2f fast",
                    PulseSearch.additionsPerSecond(plan, Method.EXACT) / 1e9,
                    PulseSearch.additionsPerSecond(plan, Method.FAST) / 1e9);
        }
        out.println();
    }
}
