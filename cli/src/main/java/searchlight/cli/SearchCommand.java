package searchlight.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.embedded.FileSearch;
import searchlight.embedded.KafkaSearch;
import searchlight.embedded.RingSearch;
import searchlight.formats.Observation;
import searchlight.job.JobSettings;
import searchlight.kafka.BeamPublisher.Pace;
import searchlight.plan.DmPlan;
import searchlight.report.Extras;
import searchlight.results.Notice;
import searchlight.results.ResultFolder;
import searchlight.results.Row;
import searchlight.results.RunTotals;
import searchlight.results.Sheet;
import searchlight.results.TriggerFolders;
import searchlight.rings.Relay;
import searchlight.rings.RingSource;
import searchlight.settings.Settings;
import searchlight.text.Numbers;

@Command(
        name = "search",
        header = "Searches files or a ring for bursts.",
        description = "Files that start together are the beams of one scan, numbered from 0 in the order given; those"
                + " that follow on are one beam; others are separate scans.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class SearchCommand implements Callable<Integer> {
    /** A sweep this many times as long as the data is worth a note. */
    private static final int LONG_SWEEP = 10;

    @Spec
    CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "Files or folders; - reads a pipe. Or " + RingFlags.SOURCES + ".")
    List<Path> files;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder for the results.")
    Path out;

    @Option(names = "--overwrite", description = "Replace the results that the folder holds.")
    boolean overwrite;

    @Option(
            names = "--kafka",
            paramLabel = "embedded|HOST:PORT",
            description = "Send the files through Kafka, on topics that last only as long as the search.")
    @Nullable
    String servers;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    Parallelism parallelism;

    @Mixin
    SettingsOptions options;

    @Mixin
    ReadFlags reading;

    @Mixin
    RingFlags rings;

    @Mixin
    ReportOptions outputs;

    /** A search that has been checked and can start. */
    private interface Prepared {
        void run(Consumer<Row> rows) throws Exception;
    }

    @Override
    public Integer call() throws Exception {
        PrintWriter err = spec.commandLine().getErr();
        Settings settings = reading.over(options.settings());
        ResultFolder.check(out, overwrite);
        Optional<RingSource> ring = rings.source(files, true);
        if (ring.isPresent()) {
            searchRing(ring.get(), settings, err);
            return 0;
        }
        List<BeamSource> beams = Observation.open(files, reading.options(settings, err));
        Settings forJob = new TriggerFolders(out).addTo(settings);
        Prepared search = servers == null ? fromFiles(beams, forJob) : throughKafka(servers, beams, forJob);
        noteLongSweep(beams, settings, err);

        ResultFolder folder = new ResultFolder(out, overwrite, settings, JobSettings.WITH_READING);
        try (folder;
                Extras extras = outputs.open(folder, beams, settings);
                SkyProgress progress = new SkyProgress("Searching", beams, err)) {
            search.run(folder.andThen(extras).andThen(row -> {
                if (row.is(Notice.Kind.PROGRESS)) {
                    progress.advance(row.values().getOrDefault(RunTotals.SKY_S, 0.0));
                }
            }));
        }
        Summary.printTriggers(folder.totals().triggers(), spec.commandLine().getOut());
        spec.commandLine().getOut().println(Summary.totals(folder.totals(), beams.size()) + " Results are in " + out);
        return 0;
    }

    /** It has no end to wait for, so each trigger is printed as it comes, and Ctrl-C is no failure. */
    private void searchRing(RingSource ring, Settings settings, PrintWriter err) throws Exception {
        rings.refuse(List.of("--kafka", "--dada-beam", "--dada-beams"), "is not for a search of one ring; see replay");
        PrintWriter results = spec.commandLine().getOut();
        RingSearch search = new RingSearch(new TriggerFolders(out).addTo(settings), parallelism.forFiles());
        try (Relay relay = rings.relay(ring, reading.options(settings, err), err);
                ResultFolder folder = new ResultFolder(out, overwrite, settings, JobSettings.WITH_READING);
                Extras extras = outputs.open(folder, search.searched(), settings)) {
            CompletableFuture<Void> stop = stop();
            results.println(Summary.heading());
            Consumer<Row> rows = folder.andThen(extras).andThen(row -> {
                if (row.sheet() == Sheet.TRIGGERS) {
                    results.println(Summary.line(row));
                }
            });
            search.run(
                    outlet -> relay.run(() -> outlet, rings.scans, stop::isDone), result -> rows.accept(result.row()));
            results.println(Summary.totals(folder.totals(), search.searched().size()) + " Results are in " + out);
        }
    }

    /** Names the first beam, if any, that holds only a sliver of the longest sweep. */
    private static void noteLongSweep(List<BeamSource> beams, Settings settings, PrintWriter err) {
        double dm = DmPlan.highestDm(settings);
        for (BeamSource beam : beams) {
            Band band = beam.scan().band();
            double seconds = beam.samples() * band.sampleS();
            if (seconds > 0 && band.sweepS(dm) > LONG_SWEEP * seconds) {
                err.printf(
                        Locale.ROOT,
                        "Note: %s lasts %.3g s, and a burst of DM %s takes %.0f s to cross its band. Above DM %.3g only a"
                                + " part of any burst can be in the data, and the smallest parts are not searched.%n",
                        beam.name(),
                        seconds,
                        Numbers.plain(dm),
                        band.sweepS(dm),
                        seconds / band.sweepS(1));
                return;
            }
        }
    }

    private Prepared fromFiles(List<BeamSource> beams, Settings settings) {
        FileSearch search = new FileSearch(beams, settings, parallelism.forFiles());
        return rows -> search.run(result -> rows.accept(result.row()), stop());
    }

    private Prepared throughKafka(String address, List<BeamSource> beams, Settings settings) {
        var outside = address.equals(KafkaOptions.EMBEDDED) ? null : kafka.access(address);
        KafkaSearch search = new KafkaSearch(beams, settings, parallelism.forKafka(), outside);
        return rows -> search.run(Pace.FULL_SPEED, null, () -> {}, rows, stop());
    }

    private CompletableFuture<Void> stop() throws ReflectiveOperationException {
        return StopSignal.awaitSearching(spec.commandLine().getErr());
    }
}
