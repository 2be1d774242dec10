package searchlight.cli;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.bench.BenchReport;
import searchlight.bench.Benchmark;
import searchlight.bench.Benchmark.Part;
import searchlight.bench.Census;
import searchlight.bench.Contest;
import searchlight.dedisperse.Method;
import searchlight.domain.BadInputException;
import searchlight.domain.GmrtBand;
import searchlight.settings.Settings;

@Command(
        name = "bench",
        header = "Measures speed, memory, latency and sensitivity on the reference workload.",
        description = "Each search is a process of its own, timed whole. Both kinds of dedispersion are measured unless"
                + " --dedispersion names one. With no flags it takes about ten minutes.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class BenchCommand implements Callable<Integer> {
    static final double MIN_SECONDS = 6;
    static final double MAX_SECONDS = 86_400;

    @Spec
    CommandSpec spec;

    @Option(names = "--bands", split = ",", paramLabel = "3|4|5", description = "Default: all three.")
    List<Integer> bands = List.of(3, 4, 5);

    @Option(
            names = "--parts",
            split = ",",
            paramLabel = "PART",
            description =
                    "Any of files, kafka, latency, candidate and shapes, which are the default, and warm, warm_kafka, scaling, sensitivity,"
                            + " interference, thin, wide, noise and ring.")
    List<Part> parts = List.of(Part.FILES, Part.KAFKA, Part.LATENCY, Part.CANDIDATE, Part.SHAPES);

    @Option(
            names = "--files",
            paramLabel = "N",
            description =
                    "Separate files in each band; the warm parts also search three times as many. Default: ${DEFAULT-VALUE}.")
    int files = 2;

    @Option(names = "--seconds", paramLabel = "S", description = "The length of each. Default: ${DEFAULT-VALUE}.")
    double seconds = 134;

    @Option(
            names = "--interference",
            paramLabel = "N",
            description =
                    "Its strength; 1 is a bad day. Default: 1 in the part of that name, and none in shapes and noise.")
    @Nullable
    Double interference;

    @Option(
            names = "--channels",
            split = ",",
            paramLabel = "N",
            description = "For shapes, thin, wide and noise; each is a run. Default: 1024.")
    List<Integer> channels = Census.DEFAULT.channels();

    @Option(
            names = "--bursts",
            paramLabel = "N",
            description = "How many, in shapes and in thin. Default: ${DEFAULT-VALUE}.")
    int bursts = Census.DEFAULT.bursts();

    @Option(names = "--snr", paramLabel = "N", description = "The matched S/N in shapes. Default: ${DEFAULT-VALUE}.")
    double snr = Census.DEFAULT.snr();

    @Option(
            names = "--hours",
            paramLabel = "H",
            description = "Beam-hours of noise in that part. Default: ${DEFAULT-VALUE}.")
    double hours = Census.DEFAULT.hours();

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Picks the skies of the parts that count bursts. Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(names = "--peer", paramLabel = "PATH", description = "A transientx_fil to time on the first Band 4 file.")
    @Nullable
    Path peer;

    @Option(
            names = "--release",
            paramLabel = "PATH",
            description = "Another release's searchlight, to time beside this one in the warm parts.")
    @Nullable
    Path release;

    @Option(
            names = "--repeats",
            paramLabel = "N",
            description = "Turns of each program in the warm parts. Default: ${DEFAULT-VALUE}.")
    int repeats = Contest.DEFAULT.repeats();

    @Option(names = "--json", paramLabel = "FILE", description = "Also write the figures as JSON; - prints only that.")
    @Nullable
    Path json;

    @Option(names = "--scratch", paramLabel = "DIR", description = "Where the files go, 3.1 MB for each second.")
    Path scratch = Path.of(System.getProperty("java.io.tmpdir"));

    @Mixin
    SettingsOptions options;

    @Override
    public Integer call() throws Exception {
        Settings settings = options.settings();
        check();
        boolean oneMethod = settings.given().containsKey(Method.SETTING.key());
        Benchmark benchmark = new Benchmark(
                thisProgram(),
                bands.stream().distinct().map(GmrtBand::numbered).toList(),
                oneMethod ? List.of(settings.get(Method.SETTING)) : List.of(Method.values()),
                parts,
                files,
                seconds,
                Objects.requireNonNullElse(interference, 1.0),
                seed,
                settings,
                peer,
                new Census(channels, bursts, snr, Objects.requireNonNullElse(interference, 0.0), hours),
                new Contest(release, repeats));
        BenchReport report = benchmark.run(scratch, spec.commandLine().getErr()::println);
        if (json != null && json.toString().equals("-")) {
            spec.commandLine().getOut().println(report.json());
            return 0;
        }
        report.print(spec.commandLine().getOut());
        if (json != null) {
            Files.writeString(json, report.json() + "\n");
        }
        return 0;
    }

    private void check() {
        if (files < 1 || !(seconds >= MIN_SECONDS && seconds <= MAX_SECONDS)) {
            throw new BadInputException("--files must be 1 or more, and --seconds from 6 to 86400");
        } else if (!Files.isDirectory(scratch)) {
            throw new BadInputException("--scratch: there is no folder " + scratch);
        } else if (json != null && !Files.isDirectory(json.toAbsolutePath().resolveSibling(""))) {
            throw new BadInputException("--json: the folder of " + json + " does not exist");
        } else if (peer != null && !(Files.isRegularFile(peer) && Files.isExecutable(peer))) {
            throw new BadInputException("--peer: " + peer + " is not a program. Give the path of transientx_fil");
        } else if (release != null && !(Files.isRegularFile(release) && Files.isExecutable(release))) {
            throw new BadInputException(
                    "--release: " + release + " is not a program. Give the path of its bin/searchlight");
        } else if (release != null && !parts.contains(Part.WARM) && !parts.contains(Part.WARM_KAFKA)) {
            throw new BadInputException("--release is timed in the warm parts. Add warm or warm_kafka to --parts");
        } else if (peer != null && !bands.contains(GmrtBand.BAND_4.number())) {
            throw new BadInputException("--peer is timed in Band 4. Add 4 to --bands");
        }
    }

    /** The command that starts this program with the same JVM and flags. */
    static List<String> thisProgram() {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        String classPath = System.getProperty("java.class.path");
        // A jar's manifest opens what Flink and the kernels need, but only if it is run as a jar.
        boolean oneJar = classPath.endsWith("searchlight-cli.jar");
        command.addAll(
                oneJar
                        ? List.of("-jar", Path.of(classPath).toAbsolutePath().toString())
                        : List.of("-cp", classPath, Searchlight.class.getName()));
        return command;
    }
}
