package searchlight.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import searchlight.campaign.CampaignReport;
import searchlight.completeness.BurstKind;
import searchlight.completeness.Campaign;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.Candidate;
import searchlight.embedded.FileSearch;
import searchlight.formats.Observation;
import searchlight.inject.Parameter;
import searchlight.inject.Population;
import searchlight.inject.Seeds;
import searchlight.job.JobSettings;
import searchlight.plan.DmPlan;
import searchlight.results.Judged;
import searchlight.results.Notice;
import searchlight.results.RunTotals;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;
import searchlight.sift.Thresholds;

@Command(
        name = "completeness",
        header = "Measures what the search misses, by injecting many bursts.",
        description = "The bursts go into your files' data, which are not changed, or else into simulated noise. "
                + BurstOptions.RANGES)
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class CompletenessCommand implements Callable<Integer> {
    private static final String SETTINGS = "settings.yaml";
    private static final int MAX_INJECTIONS = 100_000;

    /** A simulated pass holds about this many bursts: few enough to share among cores, and long against its sweep. */
    private static final int BURSTS_PER_PASS = 100;

    @Spec
    CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            description = "Files or folders. Each beam is searched alone, and used again as needed.")
    List<Path> files = List.of();

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "For the tables and the plot.")
    Path out;

    @Option(names = "--overwrite", description = "Replace the results that the folder holds.")
    boolean overwrite;

    @Option(names = "--injections", paramLabel = "N", description = "How many bursts. Default: ${DEFAULT-VALUE}.")
    int injections = 600;

    @Option(
            names = "--kinds",
            paramLabel = "KIND,...",
            split = ",",
            hideParamSyntax = true,
            description = "Among plain, scattered, narrow-band, steep-spectrum, scintillating and drifting."
                    + " Default: all of them; plain where a flag gives the bursts a shape beyond their width.")
    List<String> kinds = List.of();

    @Option(
            names = "--every",
            paramLabel = "S",
            description = "The mean time between bursts. Default: ${DEFAULT-VALUE}.")
    double everyS = 2;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Picks the bursts and the simulated noise. Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Mixin
    ReceiverOptions receiver;

    @Mixin
    BurstOptions bursts;

    @Mixin
    LibraryOptions library;

    @Mixin
    Parallelism parallelism;

    @Mixin
    SettingsOptions options;

    @Mixin
    ReadFlags reading;

    @Override
    public Integer call() throws Exception {
        PrintWriter err = spec.commandLine().getErr();
        Settings settings = reading.over(options.settings());
        check();
        IntFunction<BeamSource> noise = noise(settings, err);
        Population population = population(noise.apply(0), settings);
        var plan = new Campaign.Plan(population, kinds(population), injections, everyS, seed);
        Campaign campaign = new Campaign(plan, noise, settings);
        FileSearch search = new FileSearch(campaign.beams(), settings, parallelism.forFiles());
        CampaignReport.prepare(out, overwrite, SETTINGS);

        var trials = campaign.score(run(search, campaign, err));
        CampaignReport report = new CampaignReport(trials, settings.get(Thresholds.SNR_MIN));
        report.print(spec.commandLine().getOut());
        SettingsFile.write(out.resolve(SETTINGS), settings, JobSettings.WITH_READING);
        report.write(out);
        err.println("The tables and the plot are in " + out);
        return 0;
    }

    private void check() {
        if (injections < 1 || injections > MAX_INJECTIONS) {
            throw new BadInputException("--injections must be from 1 to " + MAX_INJECTIONS + ", not " + injections);
        }
        if (!(everyS >= 0.01 && everyS <= 3600)) {
            throw new BadInputException("--every must be from 0.01 to 3600 s, not " + everyS);
        }
        if (!files.isEmpty() && receiver.wasGiven(spec.commandLine().getParseResult())) {
            throw new BadInputException("--band, --channels, --sample-ms, --bits, --flat and --interference describe"
                    + " simulated data; leave them out, or the files");
        }
    }

    private IntFunction<BeamSource> noise(Settings settings, PrintWriter err) {
        if (!files.isEmpty()) {
            List<BeamSource> beams = Observation.open(files, reading.options(settings, err));
            return pass -> beams.get(pass % beams.size());
        }
        double seconds = BURSTS_PER_PASS * everyS + 2 * receiver.band().sweepS(settings.get(DmPlan.DM_MAX));
        return pass -> receiver.builder(seconds, Seeds.derive(seed, pass))
                .build()
                .sources()
                .get(0);
    }

    /** By default the DMs reach nearly to the search's limit, or to where a sweep takes half of the data. */
    private Population population(BeamSource noise, Settings settings) {
        Band band = noise.scan().band();
        double fittingDm = noise.samples() * band.sampleS() / 2 / band.sweepS(1);
        double highestDm = Math.min(0.98 * settings.get(DmPlan.DM_MAX), fittingDm);
        double snrMin = settings.get(Thresholds.SNR_MIN);
        Population given = bursts.population(library.shapes(library.open(band.channels())));
        if (given.has(Parameter.TIME)) {
            throw new BadInputException("a campaign chooses its bursts' times; leave --time out, or give --every");
        }
        return given.orElse(Parameter.DM, Math.min(30, highestDm / 2), highestDm)
                .orElse(Parameter.SNR, 0.7 * snrMin, 6 * snrMin);
    }

    private List<BurstKind> kinds(Population population) {
        if (!kinds.isEmpty()) {
            return kinds.stream()
                    .map(label -> FlagValue.parse("--kinds", label, BurstKind::labelled))
                    .toList();
        }
        return population.isShaped() ? List.of(BurstKind.PLAIN) : Arrays.asList(BurstKind.values());
    }

    private static Map<String, List<Candidate>> run(FileSearch search, Campaign campaign, PrintWriter err)
            throws Exception {
        Map<String, List<Candidate>> candidates = new HashMap<>();
        try (SkyProgress progress = new SkyProgress("Searching", campaign.beams(), err)) {
            search.run(
                    result -> {
                        Judged judged = result.judged();
                        Notice notice = result.notice();
                        if (judged != null) {
                            candidates
                                    .computeIfAbsent(judged.scan().id(), scan -> new ArrayList<>())
                                    .add(judged.candidate());
                        } else if (notice != null && notice.kind() == Notice.Kind.PROGRESS) {
                            progress.advance(notice.values().getOrDefault(RunTotals.SKY_S, 0.0));
                        }
                    },
                    StopSignal.await());
        }
        return candidates;
    }
}
