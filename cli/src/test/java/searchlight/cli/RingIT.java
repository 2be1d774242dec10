package searchlight.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import searchlight.domain.BeamSource;
import searchlight.formats.Observation;
import searchlight.formats.ReadOptions;
import searchlight.kafka.Broker;
import searchlight.results.Notice;
import searchlight.results.Sheet;
import searchlight.rings.DadaWriter;
import searchlight.rings.OwnIpc;
import searchlight.rings.SimulatedBeamformer;
import searchlight.rings.SpotlightLayout;

/** The commands on rings, against the same sky in files. */
@Timeout(180)
class RingIT {
    private static final int BLOCKS = 14;
    private static final int CHANNELS = 64;
    private static final String SKY =
            "simulate --band 5 --channels 64 --beams 4 --seconds 14.680064 --bursts 3 --snr 25"
                    + " --dm 100:250 --start 2025-06-30T18:00:00Z";
    private static final String SEARCH = "--dm-max 300 --classifier none";

    private static Path sky;
    private static List<String> fromFiles;

    private final OwnIpc ipc = new OwnIpc();

    @TempDir
    Path folder;

    @BeforeAll
    static void searchTheFiles(@TempDir Path shared) throws IOException {
        sky = shared.resolve("sky");
        Invocation.of(SKY, "--out", sky).succeeds();
        Invocation.of("search", sky, SEARCH, "--out", shared.resolve("out")).succeeds();
        fromFiles = triggers(shared.resolve("out"));
        assertThat(fromFiles).hasSize(3);
    }

    @AfterEach
    void removeSegments() {
        ipc.close();
    }

    @Test
    void twoHostsGiveTheTriggersOfTheFilesThoughAReaderIsKilled() throws Exception {
        int key = ipc.freeKey();
        List<BeamSource> beams = Observation.open(List.of(sky), ReadOptions.DEFAULTS);
        List<CompletableFuture<Invocation>> readers = new ArrayList<>();
        try (RunProcess run = RunProcess.start(
                        folder, SEARCH + " --beam-wait-s 600 --scan-timeout-s 600 --beams 4 " + Child.SMALL_SEARCH);
                Broker broker = new Broker(run.access());
                Subscriber results = new Subscriber(run.access());
                var beamformer = new SimulatedBeamformer(SpotlightLayout.TEL, key, key + 4, 2, beams);
                Child doomed = new Child(folder, Child.searchlight(folder, Child.QUICK, replay(run, key + 1)))) {
            readers.add(inThread(replay(run, key)));
            int[] written = {0};
            beamformer.write(
                    Double.POSITIVE_INFINITY,
                    skyS -> {
                        int block = written[0] / 4;
                        if (written[0]++ % 4 > 0) {
                            return;
                        } else if (block == 6) {
                            doomed.kill();
                        } else if (block == 8) {
                            readers.add(inThread(replay(run, key + 1)));
                        }
                        // The writer waits for nobody, so the test keeps it within the ring of the readers.
                        while ((block < 6 || block > 7)
                                && broker.offsetsAt(List.of(1, 3), Long.MAX_VALUE).values().stream()
                                        .anyMatch(records -> records < block)) {
                            assertThat(block > 7 || doomed.isAlive()).isTrue();
                            assertThat(readers).noneMatch(CompletableFuture::isDone);
                            LockSupport.parkNanos(20_000_000);
                        }
                    },
                    () -> false);
            String scan = doomed.await("Reading scan (\\S+): beams 2 to 3 of 4").group(1);
            assertThat(readers.get(0).get().succeeds().err()).contains("Reading scan " + scan + ": beams 0 to 1");
            assertThat(readers.get(1).get().succeeds().err()).contains("Rejoining scan " + scan, "with 0.0 s lost");
            results.awaitEnd(scan);
            assertThat(results.of(Sheet.TRIGGERS))
                    .map(row -> String.join(" ", row.text("beam"), row.text("time_s"), row.text("dm"), row.text("snr")))
                    .containsExactlyInAnyOrderElementsOf(fromFiles);
            assertThat(results.notices(Notice.Kind.GAP)).isEmpty();
            assertThat(results.notices(Notice.Kind.BAD_RECORD)).isEmpty();
            assertThat(results.of(Sheet.STATUS))
                    .anyMatch(row -> row.text("kind").equals("ring-reading"));
        }
    }

    @Test
    void aRehearsalIsSearchedWithNoBroker() throws Exception {
        int key = ipc.freeKey();
        String keys = "--data-key " + key + " --header-key 0x" + Integer.toHexString(key + 1);
        Invocation.of("header spotlight:frb", keys).isRefusedWith("there is no ring under the keys " + key);
        Path out = folder.resolve("out");
        var search = inThread("search spotlight:frb --wait --scans 1", keys, SEARCH, "--out", out);
        while (!search.isDone()) {
            Invocation.of(SKY, "--spotlight frb --speed 30", keys).succeeds();
        }
        assertThat(search.get().succeeds().out()).contains("3 triggers");
        assertThat(triggers(out)).isEqualTo(fromFiles);
        assertThat(out.resolve("report.html")).exists();
    }

    @Test
    void twoObservationsInAPsrdadaRingAreTwoScansThatTriggerAsTheFileDoes() throws IOException {
        byte[] file =
                Files.readAllBytes(sky.resolve("beam-000" + fromFiles.get(0).charAt(0) + ".fil"));
        byte[] samples = Arrays.copyOfRange(file, file.length - BLOCKS * 800 * CHANNELS, file.length);
        String header = "UTC_START 2025-06-30-18:00:00\nFREQ 1260\nBW -400\nNCHAN 64\nNBIT 8\nTSAMP 1310.72\n";
        byte[] dada = Arrays.copyOf(header.getBytes(US_ASCII), 4096 + samples.length);
        System.arraycopy(samples, 0, dada, 4096, samples.length);
        Invocation.of("search", Files.write(folder.resolve("a.dada"), dada), SEARCH, "--out", folder.resolve("file"))
                .succeeds();
        List<String> once = triggers(folder.resolve("file"));
        assertThat(once).contains("0" + fromFiles.get(0).substring(1));

        DadaWriter writer = new DadaWriter(ipc, 16, 100_003);
        writer.observe(header, samples);
        writer.observe(header, samples);
        assertThat(Invocation.of("header", writer.name()).succeeds().out())
                .containsPattern("NCHAN +64")
                .contains("1063.125 to 1456.875 MHz");
        Path out = folder.resolve("ring");
        Invocation.of("search", writer.name(), "--scans 2", SEARCH, "--out", out)
                .succeeds();
        assertThat(triggers(out)).hasSize(2 * once.size()).hasSameElementsAs(once);
        assertThat(Invocation.rows(out.resolve("triggers.csv")).stream()
                        .map(row -> row.get("scan"))
                        .distinct())
                .hasSize(2);
    }

    @Test
    void aMistakeInNamingARingIsRefused() {
        String ring = "dada:" + Integer.toHexString(ipc.freeKey());
        Invocation.of("header spotlight:tle").isRefusedWith("expected a ring: spotlight:tel");
        Invocation.of("header dada:xyz").isRefusedWith("expected a key above 0");
        Invocation.of("header", ring, sky).isRefusedWith("must be the only input");
        Invocation.of("header", ring, "--data-key 5").isRefusedWith("--data-key is for SPOTLIGHT's rings");
        Invocation.of("header --passive", sky).isRefusedWith("--passive is for a ring");
    }

    private static String replay(RunProcess run, int key) {
        return "replay spotlight:tel --scans 1 --writer-timeout-s 600 --kafka " + run.kafka() + " --data-key " + key
                + " --header-key " + (key + 4);
    }

    private static CompletableFuture<Invocation> inThread(Object... words) {
        return CompletableFuture.supplyAsync(() -> Invocation.of(words), task -> new Thread(task).start());
    }

    private static List<String> triggers(Path results) throws IOException {
        List<String> triggers = new ArrayList<>();
        for (Map<String, String> row : Invocation.rows(results.resolve("triggers.csv"))) {
            triggers.add(String.join(" ", row.get("beam"), row.get("time_s"), row.get("dm"), row.get("snr")));
        }
        return triggers.stream().sorted().toList();
    }
}
