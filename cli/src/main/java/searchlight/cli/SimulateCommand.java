package searchlight.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.domain.BadInputException;
import searchlight.inject.BurstLibrary;
import searchlight.inject.InjectionRequest;
import searchlight.inject.Parameter;
import searchlight.kafka.BeamPublisher;
import searchlight.kafka.BeamPublisher.Pace;
import searchlight.simulate.SimulationFolder;
import searchlight.simulate.SkyModel;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;
import searchlight.simulate.TruthTable;

@Command(
        name = "simulate",
        header = "Simulates a telescope, to files, Kafka or a ring, with a table of what is in it.",
        description = BurstOptions.RANGES)
final class SimulateCommand implements Callable<Integer> {
    private static final double SECONDS_PER_BURST = 20;
    private static final int MAX_BURSTS = 100_000;
    private static final Instant FIRST_DAY = Instant.parse("2025-01-01T00:00:00Z");
    private static final int DAYS = 1000;

    @Option(names = "--out", paramLabel = "DIR", description = "Write a filterbank a beam, and truth.csv.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Replace an earlier simulation in that folder.")
    boolean overwrite;

    @Option(
            names = "--kafka",
            paramLabel = "HOST:PORT",
            description = "Publish the beams there. Without --out, the truth goes to standard output.")
    @Nullable
    String servers;

    @Option(names = "--realtime", description = "Publish no faster than a telescope would.")
    boolean realtime;

    @Option(names = "--seconds", paramLabel = "S", description = "The scan's length. Default: ${DEFAULT-VALUE}.")
    double seconds = 60;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The same seed gives the same samples. Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(
            names = "--start",
            paramLabel = "UTC",
            description =
                    "As in 2025-06-30T18:00:00Z. Default: now for Kafka or a ring, else a day that the seed picks.")
    @Nullable
    String start;

    @Option(names = "--rising", order = HelpPage.RECEIVER, description = "Record the lowest frequency first.")
    boolean rising;

    @Option(
            names = "--bursts",
            paramLabel = "N",
            order = HelpPage.BURSTS,
            description = "How many bursts. Default: one with --time, else one in 20 s.")
    @Nullable
    Integer count;

    @Mixin
    ReceiverOptions receiver = new ReceiverOptions();

    @Mixin
    FieldOptions field = new FieldOptions();

    @Mixin
    InjectionOptions bursts = new InjectionOptions();

    @Mixin
    KafkaOptions kafka = new KafkaOptions();

    @Mixin
    RingOptions rings = new RingOptions();

    @Mixin
    BeamformerOptions beamformer = new BeamformerOptions();

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException, ReflectiveOperationException {
        beamformer.check();
        if (beamformer.isAsked() && servers != null) {
            throw new BadInputException("give --spotlight or --kafka, not both; replay publishes a ring");
        }
        if (out == null && servers == null && !beamformer.isAsked()) {
            throw new BadInputException(
                    "say where the simulation goes: --out DIR, or --kafka HOST:PORT, or --spotlight tel");
        }
        if (realtime && servers == null && !beamformer.isAsked()) {
            throw new BadInputException(
                    "--realtime sets the pace of publishing; give --kafka HOST:PORT, or leave it out");
        }
        Telescope telescope = telescope();
        if (out != null) {
            SimulationFolder.write(telescope, out, overwrite);
        }
        rings.start(telescope);
        if (servers != null) {
            publish(telescope, servers);
        } else if (beamformer.isAsked()) {
            printTruth(telescope);
            beamformer.write(telescope, rings::advance, spec.commandLine().getErr());
        }
        rings.finish();
        spec.commandLine()
                .getErr()
                .printf(
                        Locale.ROOT,
                        "Simulated %.1f s; beams: %d, dispersed pulses: %d.%s%n",
                        telescope.samples() * telescope.scan().band().sampleS(),
                        telescope.beams().size(),
                        telescope.truth().size(),
                        out == null ? "" : " The files and truth.csv are in " + out + ".");
        return 0;
    }

    private void publish(Telescope telescope, String address) throws IOException, InterruptedException {
        try (var publisher = new BeamPublisher(kafka.access(address), realtime ? Pace.REAL_TIME : Pace.FULL_SPEED)) {
            printTruth(telescope);
            try (SkyProgress progress = new SkyProgress(
                    "Publishing", telescope.sources(), spec.commandLine().getErr())) {
                publisher.publish(telescope.sources(), skyS -> {
                    rings.advance(skyS);
                    progress.advance(skyS);
                });
            }
        }
    }

    private void printTruth(Telescope telescope) {
        if (out == null) {
            PrintWriter results = spec.commandLine().getOut();
            TruthTable.lines(telescope).forEach(results::println);
        }
    }

    private Telescope telescope() {
        Instant begins = start();
        String scanId = "simulation-" + seed + "-" + begins.toString().replaceAll("[-:.Z]", "");
        TelescopeBuilder builder = receiver.builder(seconds, seed)
                .rising(rising)
                .start(begins)
                .named(scanId, "simulation", receiver.telescopeName());
        field.applyTo(builder);
        SkyModel sky = new SkyModel(builder, bursts.sensitivity());
        InjectionRequest common = bursts.request("burst-" + seed, List.of(), InjectionRequest.ANY_BEAM, false);
        bursts.listed(common, BurstLibrary.EMPTY).forEach(sky::add);
        sky.spread(common, count(common)).forEach(sky::add);
        return builder.build();
    }

    private int count(InjectionRequest common) {
        if (count != null && (count < 0 || count > MAX_BURSTS)) {
            throw new BadInputException("--bursts must be from 0 to " + MAX_BURSTS + ", not " + count);
        }
        if (count != null || bursts.list != null) {
            return count == null ? 0 : count;
        }
        return common.population().has(Parameter.TIME) ? 1 : (int) Math.ceil(seconds / SECONDS_PER_BURST);
    }

    /** Files of different seeds then count as different scans, and a stream never repeats a scan's name. */
    private Instant start() {
        if (start == null) {
            return servers != null || beamformer.isAsked()
                    ? Instant.now().truncatedTo(ChronoUnit.MILLIS)
                    : FIRST_DAY.plus(Math.floorMod(seed - 1, DAYS), ChronoUnit.DAYS);
        }
        try {
            if (start.matches("(19|20|21)\\d\\d-.*")) {
                return Instant.parse(start);
            }
        } catch (DateTimeParseException e) {
            throw badStart();
        }
        throw badStart();
    }

    private BadInputException badStart() {
        return new BadInputException(
                "--start: expected a time from 1900 to 2199, such as 2025-06-30T18:00:00Z, not '" + start + "'");
    }
}
