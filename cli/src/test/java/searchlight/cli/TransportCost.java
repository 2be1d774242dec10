package searchlight.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.GmrtBand;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.embedded.KafkaSearch;
import searchlight.kafka.BeamPublisher.Pace;
import searchlight.plan.DmPlan;
import searchlight.results.Notice;
import searchlight.results.Row;
import searchlight.results.RunTotals;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;

/**
 * The CPU time that a reference block costs on its way from a publisher's memory to the cleaner, checkpoints included. It
 * sends as many blocks a second as 32 beams do, and takes the search's own stages and the compilers from the time of all
 * threads. For Linux.
 */
final class TransportCost {
    private static final int BEAMS = 4;
    private static final double SPEED = 8;
    private static final long WARM_MS = 15_000;
    private static final long MEASURED_MS = 12_000;
    private static final int KINDS_OF_BLOCK = 7;
    private static final String STAGES = "the search's stages";

    private final List<Map<String, Double>> reports = new ArrayList<>();

    private TransportCost() {}

    public static void main(String[] args) throws Exception {
        new TransportCost().run();
    }

    private void run() throws Exception {
        List<BeamSource> simulated = Telescope.builder(GmrtBand.BAND_4.band(), 3600, 1)
                .beams(BEAMS)
                .build()
                .sources();
        List<Spectra> blocks = new ArrayList<>();
        try (RawBeam raw = simulated.get(0).open()) {
            for (int i = 0; i < KINDS_OF_BLOCK; i++) {
                blocks.add(simulated.get(0).scan().newSpectra(GmrtBand.BLOCK_SAMPLES));
                raw.read((long) i * GmrtBand.BLOCK_SAMPLES, blocks.get(i));
            }
        }
        List<BeamSource> beams = simulated.stream()
                .<BeamSource>map(one -> new Loop(one.scan(), one.beam(), one.samples(), one.name(), blocks))
                .toList();
        CompletableFuture<Void> done = new CompletableFuture<>();
        Thread meter = new Thread(() -> {
            try {
                measure();
            } catch (IOException | InterruptedException e) {
                throw new IllegalStateException(e);
            } finally {
                done.complete(null);
            }
        });
        try {
            new KafkaSearch(beams, Settings.DEFAULTS.with(DmPlan.DM_MAX, "20"), 2, null)
                    .run(new Pace(SPEED, 0), null, meter::start, this::note, done);
        } catch (CancellationException measured) {
            System.exit(0);
        }
    }

    private synchronized void note(Row row) {
        if (row.is(Notice.Kind.PROGRESS)) {
            reports.add(row.values());
        }
    }

    private void measure() throws IOException, InterruptedException {
        long startNanos = System.nanoTime();
        Thread.sleep(WARM_MS);
        // Each beam reports every 10 s of sky, and a commit takes a moment more.
        while (sum(RunTotals.SKY_S) / BEAMS < (System.nanoTime() - startNanos) / 1e9 * SPEED - 15) {
            Thread.sleep(100);
        }
        synchronized (this) {
            reports.clear();
        }
        Map<String, Double> before = cpuMsByThread();
        Thread.sleep(MEASURED_MS);
        Map<String, Double> ms = cpuMsByThread();
        double blockS = GmrtBand.BLOCK_SAMPLES * GmrtBand.SAMPLE_S;
        double blocks = MEASURED_MS / 1e3 * SPEED * BEAMS / blockS;
        ms.replaceAll((name, total) -> (total - before.getOrDefault(name, 0.0)) / blocks);
        double searched = sum(RunTotals.SKY_S) / blockS;
        double stagesS = Stream.of("cleaning", "dedispersion", "boxcars", "sifting")
                .mapToDouble(stage -> sum(RunTotals.cpuKey(stage)))
                .sum();
        ms.put(STAGES, -1e3 * stagesS / searched);
        ms.forEach((name, each) -> System.out.print(Math.abs(each) < 0.05 ? "" : "%7.2f %s%n".formatted(each, name)));
        ms.keySet().removeIf(name -> name.contains("Compiler"));
        System.out.printf(
                "%7.2f ms a block; %.0f blocks were due, and %.0f were searched%n",
                ms.values().stream().reduce(0.0, Double::sum), blocks, searched);
    }

    private synchronized double sum(String key) {
        return reports.stream()
                .mapToDouble(values -> values.getOrDefault(key, 0.0))
                .sum();
    }

    private static Map<String, Double> cpuMsByThread() throws IOException {
        Map<String, Double> ms = new TreeMap<>();
        try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"))) {
            for (Path thread : threads.toList()) {
                String nanos = Files.readString(thread.resolve("schedstat")).split(" ", 2)[0];
                String name = Files.readString(thread.resolve("comm")).strip().replaceAll("[-#]?\\d+$", "");
                ms.merge(name, Long.parseLong(nanos) / 1e6, Double::sum);
            }
        }
        return ms;
    }

    /** A few blocks over and over, so that making them costs one copy. */
    private record Loop(Scan scan, Beam beam, long samples, String name, List<Spectra> blocks) implements BeamSource {
        @Override
        public RawBeam open() {
            return (first, into) ->
                    blocks.get((int) (first / into.samples() % blocks.size())).copyTo(0, into, 0, into.samples());
        }
    }
}
