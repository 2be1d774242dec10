package searchlight.cli;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;
import searchlight.domain.BeamSource;
import searchlight.report.Extras;
import searchlight.report.ListFormat;
import searchlight.report.Run;
import searchlight.results.ResultFolder;
import searchlight.settings.Settings;

/** A mixin with the flags for what a search leaves beside its tables. */
final class ReportOptions {
    enum Switch {
        ON,
        OFF
    }

    @Option(names = "--report", paramLabel = "on|off", description = "Write report.html. Default: on.")
    Switch report = Switch.ON;

    @Option(
            names = "--lists",
            paramLabel = "heimdall,presto",
            split = ",",
            hideParamSyntax = true,
            description = "Also write each beam's candidates in these formats.")
    Set<ListFormat> lists = new LinkedHashSet<>();

    Extras open(ResultFolder results, List<BeamSource> beams, Settings settings) throws IOException {
        return new Extras(new Run(results.path(), beams, settings, results.totals()), report == Switch.ON, lists);
    }
}
