package searchlight.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.bench.Benchmark;
import searchlight.cuda.Device;
import searchlight.cuda.Gpus;
import searchlight.cuda.SelfCheck;
import searchlight.dedisperse.Method;
import searchlight.domain.BadInputException;
import searchlight.domain.GmrtBand;
import searchlight.features.FeatureCheck;
import searchlight.kernels.Backend;
import searchlight.plan.DmPlan;
import searchlight.search.DeviceSpeed;
import searchlight.search.PulseSearch;
import searchlight.search.SearchCheck;
import searchlight.settings.Settings;

@Command(
        name = "gpu-check",
        header = "Tests each GPU against the scalar back end, and then measures its speed.",
        description = "Exits with 1 if any sum or peak differs. The benchmark times the kernels alone, and then a whole"
                + " search of the reference workload.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class GpuCheckCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(names = "--no-bench", description = "Run only the equality tests.")
    boolean noBench;

    @Option(names = "--bands", split = ",", paramLabel = "3|4|5", description = "Default: all three.")
    List<Integer> bands = List.of(3, 4, 5);

    @Option(names = "--seconds", paramLabel = "S", description = "The length of each file. Default: ${DEFAULT-VALUE}.")
    double seconds = 134;

    @Mixin
    SettingsOptions options;

    @Override
    public Integer call() throws Exception {
        PrintWriter out = spec.commandLine().getOut();
        List<GmrtBand> presets = bands.stream().map(GmrtBand::numbered).toList();
        if (!(seconds >= BenchCommand.MIN_SECONDS && seconds <= BenchCommand.MAX_SECONDS)) {
            throw new BadInputException("--seconds must be from 6 to 86400");
        }
        Settings settings = options.settings().with(Backend.SETTING, "cuda");
        List<Device> devices = Gpus.usable(settings, SelfCheck.NONE);
        long different = devices.stream()
                .mapToLong(device -> countDifferences(device, out))
                .sum();
        if (different > 0) {
            out.println(different + " of the tests failed. Search with --backend vector on this machine.");
            return Failures.FAILED;
        }
        out.println("Every sum and peak equals the scalar back end's.");
        if (!noBench) {
            benchmark(devices, presets, settings, out);
        }
        return 0;
    }

    private static long countDifferences(Device device, PrintWriter out) {
        out.println(device);
        long different = 0;
        for (SelfCheck check : Stream.concat(SearchCheck.all().stream(), FeatureCheck.all().stream())
                .toList()) {
            Optional<String> difference = check.difference(device);
            out.println(difference
                    .map(how -> "  DIFFERS  " + check.name() + ": " + how)
                    .orElse("  equal    " + check.name()));
            different += difference.isPresent() ? 1 : 0;
        }
        return different;
    }

    private void benchmark(List<Device> devices, List<GmrtBand> presets, Settings settings, PrintWriter out)
            throws Exception {
        out.println("\nOne beam on one GPU, from cleaned data to peaks, in seconds of sky for a second:");
        for (GmrtBand preset : presets) {
            DmPlan plan = PulseSearch.plan(preset.band(), settings);
            var unused = PulseSearch.beamsThatFit(plan, settings);
            for (Device device : devices) {
                out.printf(
                        Locale.ROOT,
                        "Band %d, %d trials, %d MB, %s: %.1f%n",
                        preset.number(),
                        plan.trials(),
                        PulseSearch.deviceBytes(plan, settings) >> 20,
                        device,
                        DeviceSpeed.realTimeFactor(plan, settings, device));
            }
        }
        out.println();
        List<Benchmark.Part> parts = List.of(Benchmark.Part.FILES);
        BenchCommand usual = new BenchCommand();
        new Benchmark(
                        BenchCommand.thisProgram(),
                        presets,
                        List.of(settings.get(Method.SETTING)),
                        parts,
                        usual.files,
                        seconds,
                        0,
                        usual.seed,
                        settings,
                        null)
                .run(usual.scratch, spec.commandLine().getErr()::println)
                .print(out);
    }
}
