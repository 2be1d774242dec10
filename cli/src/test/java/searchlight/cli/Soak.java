package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static searchlight.cli.Invocation.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import searchlight.domain.GmrtBand;
import searchlight.results.Notice;
import searchlight.testing.Needs;

/**
 * An hour of a survey, through the commands that a survey uses. It is not part of {@code mvn verify}: docs/soak.md says
 * how to run it.
 *
 * <p>The hour has three parts with the same scans. The kills all fall in the first, since a restart would hide a leak,
 * and the third is compared with the second.
 */
@Timeout(value = 2, unit = TimeUnit.DAYS)
class Soak {
    private static final int MINUTES = Integer.getInteger("soak.minutes", 60);
    private static final long SEED = Long.getLong("soak.seed", 1);
    private static final String FLAGS = System.getProperty("soak.flags", "");

    /** In Bands 3, 4 and 5. */
    private static final List<String> BEAMS =
            List.of(System.getProperty("soak.beams", "5,8,11").split(",", -1));

    private static final int PARTS = 3;
    private static final int SCANS_IN_PART = 6;
    private static final List<Integer> SCANS_WITH_A_KILL = List.of(0, 2, 4);
    private static final int SCAN_S = 60 * MINUTES / (PARTS * SCANS_IN_PART);
    private static final int SAMPLE_EVERY_MS = 5000;

    /** Small enough for the pulsar and the injections to use up their half in the first part. */
    private static final double FILES_GB = 4;

    private static final String LIVE_HEAP = "Live heap between scans, MB";
    private static final String CPU = "Cores in use";

    private final Random random = new Random(SEED);
    private final List<SoakScore.Observed> scans = new ArrayList<>();
    private final List<Map<String, Double>> peaks = new ArrayList<>();
    private Path folder;
    private String flags;
    private RunProcess run;

    @Test
    void anHourLosesNothingDoublesNothingAndLeaksNothing() throws Exception {
        folder = Files.createTempDirectory(
                Files.createDirectories(Path.of("target").toAbsolutePath()), "soak-");
        Path catalogue = Files.copy(Needs.project().resolve("notebooks/pulsars.csv"), folder.resolve("pulsars.csv"));
        Files.writeString(folder.resolve("soak.yaml"), "catalogue: " + catalogue.getFileName() + "\n");
        flags = String.format(
                "--kafka-port %d --retention-s %d --files-max-gb %s %s",
                Child.freePort(), Math.min(600, 3 * SCAN_S), FILES_GB, FLAGS);
        run = start();
        try (Subscriber results = new Subscriber(run.access())) {
            Invocation.of("inject --every 4 --snr 12:40 --kafka", run.kafka()).succeeds();
            for (int part = 0; part < PARTS; part++) {
                observePart(results);
            }
            checkResults(results);
        } finally {
            run.close();
        }
    }

    private RunProcess start() throws IOException, InterruptedException {
        return RunProcess.launched(folder, flags.strip(), "--config", folder.resolve("soak.yaml"));
    }

    private void observePart(Subscriber results) throws Exception {
        Map<String, Double> peak = new LinkedHashMap<>();
        long startNanos = System.nanoTime();
        double cpuS = -vitals().cpuS();
        for (int i = 0; i < SCANS_IN_PART; i++) {
            cpuS += observeScan(peak);
        }
        peak.put(CPU, (cpuS + vitals().cpuS()) * 1e9 / (System.nanoTime() - startNanos));
        results.readUntil(() -> results.notices(Notice.Kind.SCAN_ENDED).size() >= scans.size());
        peak.put(LIVE_HEAP, vitals().liveHeapMb());
        peaks.add(peak);
    }

    /** Returns the CPU seconds of the process that it killed, if any. */
    private double observeScan(Map<String, Double> peak) throws Exception {
        int number = scans.size();
        GmrtBand band = GmrtBand.numbered(3 + number % 3);
        int beams = Integer.parseInt(BEAMS.get(number % 3));
        Instant start = Instant.now().truncatedTo(ChronoUnit.MILLIS);

        // From the middle of each scan the limits are the other pair. The higher DM limit silences the pulsar.
        SoakScore.Limits limits = number % 2 == 0 ? SoakScore.Limits.STRICT : SoakScore.Limits.USUAL;
        String from = start.plusSeconds(SCAN_S / 2).toString();
        CompletableFuture<Invocation> telescope = CompletableFuture.supplyAsync(
                () -> Invocation.of(
                        "simulate --realtime --interference all --pulsar-snr 20",
                        "--band " + band.number() + " --beams " + beams + " --seconds " + SCAN_S,
                        "--seed " + (1000 * SEED + number) + " --start " + start,
                        "--kafka " + run.kafka()),
                task -> new Thread(task, "telescope").start());
        Invocation.of("set", limits.words(), "--from", from, "--kafka", run.kafka())
                .succeeds();

        Instant killAt = SCANS_WITH_A_KILL.contains(number)
                ? start.plusMillis(Math.round(1e3 * SCAN_S * random.nextDouble(0.2, 0.6)))
                : Instant.MAX;
        double killedCpuS = 0;
        while (!telescope.isDone()) {
            vitals().sample().forEach((name, value) -> peak.merge(name, value, Math::max));
            if (Instant.now().isAfter(killAt)) {
                killAt = Instant.MAX;
                killedCpuS = vitals().cpuS();
                killAndRestart();
            }
            telescope
                    .copy()
                    .completeOnTimeout(null, SAMPLE_EVERY_MS, TimeUnit.MILLISECONDS)
                    .join();
        }
        String truth = telescope.join().succeeds().out();
        Files.writeString(folder.resolve("truth-" + number + ".csv"), truth);
        scans.add(new SoakScore.Observed(band, beams, SCAN_S, rows(truth), limits));
        System.out.println("Scan " + (number + 1) + " of " + PARTS * SCANS_IN_PART + ": " + vitals().line());
        return killedCpuS;
    }

    private void killAndRestart() throws IOException, InterruptedException {
        run.process().kill();
        long killedNanos = System.nanoTime();
        run = start();
        assertThat(run.process().output()).contains("Resumed");
        System.out.printf("Killed, and ready again after %.0f s%n", (System.nanoTime() - killedNanos) / 1e9);
    }

    private void checkResults(Subscriber results) throws IOException {
        List<String> names = results.notices(Notice.Kind.SCAN_ENDED).stream()
                .map(row -> row.text("scan"))
                .toList();
        names.forEach(results::awaitEnd);
        SoakScore score = new SoakScore(scans, names, results);
        score.write(folder);
        SoftAssertions.assertSoftly(softly -> {
            checkFlat(softly);
            score.check(softly);
        });
    }

    private void checkFlat(SoftAssertions softly) {
        System.out.printf("%n%-30s %10s %10s %10s%n", "The most in", "part 1", "part 2", "part 3");
        for (String name : peaks.get(0).keySet()) {
            System.out.printf(
                    "%-30s %10.1f %10.1f %10.1f%n",
                    name,
                    peaks.get(0).get(name),
                    peaks.get(1).get(name),
                    peaks.get(2).get(name));
        }
        // A checkpoint's size follows the sky. The results are meant to add up, and are only reported.
        Map<String, Double> mayGrowBy = Map.of(
                Vitals.RESIDENT,
                0.1,
                LIVE_HEAP,
                0.1,
                Vitals.THREADS,
                0.05,
                Vitals.FILES,
                0.1,
                Vitals.CHECKPOINT,
                0.25,
                Vitals.BEAMS,
                0.1,
                Vitals.REST,
                0.1);
        mayGrowBy.forEach((name, share) -> softly.assertThat(peaks.get(2).get(name))
                .as(name)
                .isLessThanOrEqualTo((1 + share) * peaks.get(1).get(name)));
        softly.assertThat(peaks.get(2).get(Vitals.FOLDERS)).isLessThanOrEqualTo(1.05e3 * FILES_GB);
    }

    private Vitals vitals() {
        return new Vitals(run.process().pid(), folder.resolve("state"));
    }
}
