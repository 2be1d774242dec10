package searchlight.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import searchlight.dedisperse.Method;
import searchlight.domain.GmrtBand;
import searchlight.settings.Settings;

/**
 * What to measure.
 *
 * @param searchlight the command that starts this program again
 * @param interference its strength in the part of that name
 * @param seed of the parts that measure sensitivity
 * @param peer a {@code transientx_fil} to time on the first Band 4 file
 * @param census the skies of the parts that count bursts, which use the settings' own dedispersion
 * @param contest who else runs in the parts that measure warm speeds, and how often
 */
public record Benchmark(
        List<String> searchlight,
        List<GmrtBand> bands,
        List<Method> methods,
        List<Part> parts,
        int files,
        double seconds,
        double interference,
        long seed,
        Settings settings,
        @Nullable Path peer,
        Census census,
        Contest contest) {
    public enum Part {
        FILES,
        KAFKA,
        LATENCY,
        CANDIDATE,
        SCALING,
        SENSITIVITY,
        INTERFERENCE,
        SHAPES,
        THIN,
        WIDE,
        NOISE,
        WARM,
        WARM_KAFKA,
        RING
    }

    private static final int FEW_BEAMS = 3;
    private static final int MANY_BEAMS = 32;
    private static final double SHORT_S = 30;

    public Benchmark(
            List<String> searchlight,
            List<GmrtBand> bands,
            List<Method> methods,
            List<Part> parts,
            int files,
            double seconds,
            double interference,
            long seed,
            Settings settings,
            @Nullable Path peer) {
        this(
                searchlight,
                bands,
                methods,
                parts,
                files,
                seconds,
                interference,
                seed,
                settings,
                peer,
                Census.DEFAULT,
                Contest.DEFAULT);
    }

    /** Runs one thing at a time. Each band's files are written under {@code scratch}, and removed after use. */
    public BenchReport run(Path scratch, Consumer<String> progress) throws Exception {
        BenchReport report = new BenchReport();
        for (GmrtBand band : bands) {
            Consumer<String> say = step -> progress.accept("Band " + band.number() + ": " + step);
            Path folder = Files.createTempDirectory(scratch, "searchlight-bench-");
            try {
                Runner runner = new Runner(searchlight, folder);
                measureSpeed(band, runner, say, report.runs);
                List<String> sources = Stream.of(Part.WARM, Part.WARM_KAFKA)
                        .filter(parts::contains)
                        .map(part -> part == Part.WARM ? "files" : "kafka")
                        .toList();
                if (!sources.isEmpty()) {
                    report.warmSpeeds.addAll(
                            contest.run(band, files, seconds, sources, settings, peerIn(band), runner, say));
                }
                if (parts.contains(Part.RING)) {
                    say.accept("reading a ring");
                    report.rings.add(RingCost.measure(band, runner));
                }
                if (parts.contains(Part.SCALING)) {
                    measureScaling(band, runner, say, report.runs);
                }
            } finally {
                delete(folder);
            }
            measureInProcess(band, say, report);
        }
        for (int channels : census.channels()) {
            count(new CensusParts(census, bands, channels, seed, settings), progress, report.harvests);
        }
        return report;
    }

    private void count(CensusParts counts, Consumer<String> progress, List<Harvest> harvests) throws Exception {
        for (Part part : parts) {
            Callable<Harvest> count = switch (part) {
                case SHAPES -> counts::shapes;
                case THIN -> counts::thin;
                case WIDE -> counts::wide;
                case NOISE -> counts::noise;
                default -> null;
            };
            if (count != null) {
                progress.accept(counts.channels() + " channels: " + part.name().toLowerCase(Locale.ROOT));
                harvests.add(count.call());
            }
        }
    }

    private void measureSpeed(GmrtBand band, Runner runner, Consumer<String> say, List<Measurement> runs)
            throws Exception {
        Path transientx = parts.contains(Part.WARM) || parts.contains(Part.WARM_KAFKA) ? null : peerIn(band);
        if (transientx == null && !parts.contains(Part.FILES) && !parts.contains(Part.KAFKA)) {
            return;
        }
        say.accept("writing the workload");
        Workload workload = Workload.write(band, files, 1, seconds, runner.scratch());
        for (Method method : methods) {
            if (parts.contains(Part.FILES)) {
                say.accept(name(method) + " from files");
                runs.add(runner.search(workload, with(method), "files"));
            }
            if (parts.contains(Part.KAFKA)) {
                say.accept(name(method) + " through Kafka");
                runs.add(runner.search(workload, with(method), "kafka", "--kafka", "embedded"));
            }
        }
        if (transientx != null) {
            say.accept("the peer");
            runs.add(runner.peer(transientx, workload));
        }
    }

    /** A few beams; ten times as many, in one search and in two at once; and ten times as long. */
    private void measureScaling(GmrtBand band, Runner runner, Consumer<String> say, List<Measurement> runs)
            throws Exception {
        say.accept("writing the workloads for scaling");
        Workload many =
                Workload.write(band, 1, MANY_BEAMS, SHORT_S, runner.scratch().resolve("many"));
        Workload lengthy = Workload.write(
                band, 1, FEW_BEAMS, 10 * SHORT_S, runner.scratch().resolve("long"));
        for (Method method : methods) {
            say.accept("scaling of " + name(method));
            for (Workload workload : List.of(many.part(0, FEW_BEAMS), lengthy, many)) {
                runs.add(runner.search(workload, with(method), "scan"));
            }
            FutureTask<Measurement> other = new FutureTask<>(() ->
                    runner.search(many.part(MANY_BEAMS / 2, MANY_BEAMS), with(method), "half", "--parallelism", "1"));
            new Thread(other, "other half").start();
            runs.add(runner.search(many.part(0, MANY_BEAMS / 2), with(method), "half", "--parallelism", "1"));
            runs.add(other.get());
        }
    }

    private void measureInProcess(GmrtBand band, Consumer<String> say, BenchReport report) throws Exception {
        for (Method method : methods) {
            if (parts.contains(Part.LATENCY)) {
                say.accept("latency of " + name(method));
                report.latencies.add(Latency.measure(band, name(method), with(method)));
            }
            if (parts.contains(Part.SENSITIVITY)) {
                say.accept("sensitivity of " + name(method));
                report.sensitivities.add(Sensitivity.measure(band.band(), seconds, 0, seed, with(method)));
            }
            if (parts.contains(Part.INTERFERENCE)) {
                say.accept(name(method) + " among interference");
                report.sensitivities.add(Sensitivity.measure(band.band(), seconds, interference, seed, with(method)));
            }
        }
        if (parts.contains(Part.CANDIDATE)) {
            say.accept("the cost of a candidate");
            report.costs.addAll(CandidateCost.measure(band, settings));
        }
    }

    private @Nullable Path peerIn(GmrtBand band) {
        return band == GmrtBand.BAND_4 ? peer : null;
    }

    private Settings with(Method method) {
        return settings.with(Method.SETTING, name(method));
    }

    private static String name(Method method) {
        return method.name().toLowerCase(Locale.ROOT);
    }

    private static void delete(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
