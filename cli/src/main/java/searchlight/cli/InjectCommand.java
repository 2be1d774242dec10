package searchlight.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import searchlight.domain.BadInputException;
import searchlight.inject.BurstLibrary;
import searchlight.inject.Delivery;
import searchlight.inject.FileInjector;
import searchlight.inject.Injection;
import searchlight.inject.InjectionRequest;
import searchlight.kafka.Topic;

@Command(
        name = "inject",
        header = "Adds fake bursts to a copy of a file, or to the live stream.",
        description = BurstOptions.RANGES,
        footer = {
            "",
            "  searchlight inject in.fil --out fake.fil --time 3 --dm 500 --width-ms 4 --snr 20",
            "  searchlight inject --kafka localhost:9092 --beam 2 --dm 500 --width-ms 4 --snr 20 --wait 60",
            "  searchlight inject --kafka localhost:9092 --every 300"
        })
final class InjectCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", arity = "0..1", description = "A file of one beam. It is never changed.")
    @Nullable
    Path file;

    @Option(names = "--out", paramLabel = "FILE", description = "The copy, in the same format and scale.")
    @Nullable
    Path out;

    @Option(names = "--overwrite", description = "Replace that file if it exists.")
    boolean overwrite;

    @Option(names = "--seed", paramLabel = "N", description = "Picks what is drawn for a file. Default: 1.")
    long seed = 1;

    @Option(
            names = "--kafka",
            paramLabel = "HOST:PORT",
            description = "In place of the files: inject into the scan under way, or else into the next.")
    @Nullable
    String servers;

    @Option(
            names = "--every",
            paramLabel = "S",
            description = "Live: inject one burst in every S seconds of each scan from now on. 0 stops that.")
    @Nullable
    Double everyS;

    @Option(names = "--after-cleaning", description = "Live: bypass the cleaner.")
    boolean afterCleaning;

    @Option(
            names = "--wait",
            paramLabel = "S",
            description = "Live: wait up to S seconds for the scores, and print them as JSON lines."
                    + " The exit code is then 0 only if every burst was found.")
    @Nullable
    Double waitS;

    @Mixin
    LibraryOptions library = new LibraryOptions();

    @Mixin
    InjectionOptions bursts = new InjectionOptions();

    @Mixin
    KafkaOptions kafka = new KafkaOptions();

    @Mixin
    ReadFlags reading = new ReadFlags();

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (servers != null && file == null && out == null) {
            return intoStream(servers);
        }
        if (servers != null || file == null || out == null) {
            throw new BadInputException("give either FILE and --out FILE, or --kafka HOST:PORT");
        }
        if (everyS != null || afterCleaning || waitS != null || !bursts.position.isEmpty()) {
            throw new BadInputException(
                    "--every, --after-cleaning, --wait and --position are for the live stream; leave them out");
        }
        intoFile(file, out);
        return 0;
    }

    private void intoFile(Path input, Path output) throws IOException {
        PrintWriter err = spec.commandLine().getErr();
        FileInjector injector = new FileInjector(input, reading.options(err));
        List<Injection> injections = requests(
                        "injection-" + seed, injector.scan().band().channels())
                .stream()
                .map(request -> injector.place(request, bursts.sensitivity()))
                .toList();
        List<Delivery> deliveries = injector.write(injections, output, overwrite);
        PrintWriter results = spec.commandLine().getOut();
        results.println("time_s,dm,width_ms,snr,expected_snr,clipping_loss,missing_loss");
        for (int i = 0; i < injections.size(); i++) {
            Injection injection = injections.get(i);
            Delivery delivery = deliveries.get(i);
            results.printf(
                    Locale.ROOT,
                    "%.6f,%.3f,%.3f,%.2f,%.2f,%.3f,%.3f%n",
                    injection.burst().timeS(),
                    injection.burst().dm(),
                    injection.burst().widthMs(),
                    injection.burst().snr(),
                    injection.expectedSnr(injector.scan().band()) * delivery.snrShare(),
                    delivery.clippingLoss(),
                    delivery.missingLoss());
            delivery.warnings(injection).forEach(warning -> err.println("warning: " + warning));
        }
    }

    private int intoStream(String address) throws InterruptedException {
        if (everyS != null && (bursts.list != null || waitS != null)) {
            throw new BadInputException("--every draws its bursts from the flags; leave out --list and --wait");
        }
        if (waitS != null && !(waitS > 0)) {
            throw new BadInputException("--wait must be above 0 seconds, not " + waitS);
        }
        String id = "injection-" + UUID.randomUUID().toString().replace("-", "").substring(0, 12);
        LiveInjection live =
                new LiveInjection(kafka.accessTo(Topic.CONTROL, address), bursts.sensitivity(), spec.commandLine());
        if (everyS != null) {
            live.schedule(common(id, library.open(live.channels()), InjectionRequest.ANY_BEAM), everyS);
            return 0;
        }
        return live.send(requests(id, live.channels()), waitS);
    }

    private List<InjectionRequest> requests(String id, int channels) {
        BurstLibrary shapes = library.open(channels);
        InjectionRequest common = common(id, shapes, 0);
        if (bursts.list != null) {
            return bursts.listed(common, shapes);
        }
        var unused = common.population().checked();
        return List.of(common);
    }

    /** With a list, the rows name their library bursts, and those that name none are models. */
    private InjectionRequest common(String id, BurstLibrary shapes, int defaultBeam) {
        boolean rowsChoose = bursts.list != null && library.name == null;
        return bursts.request(id, rowsChoose ? List.of() : library.shapes(shapes), defaultBeam, afterCleaning);
    }
}
