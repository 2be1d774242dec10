package searchlight.folders;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.ByteSpectra;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.RawBeam;
import searchlight.domain.Spectra;
import searchlight.formats.Observation;
import searchlight.formats.ReadOptions;
import searchlight.inject.Burst;
import searchlight.results.Trigger;
import searchlight.results.TriggerFolders;
import searchlight.results.Triggers;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;

class FolderWriterTest {
    private static final Band BAND = GmrtBand.BAND_5.band(64);
    private static final Pulse PULSE = new Pulse(5, 100, 40, 6.5536);
    private static final BeamSource BEAM = Telescope.builder(BAND, 8, 1)
            .burst(Burst.of(5, 100, 5, 40))
            .build()
            .sources()
            .get(0);

    @TempDir
    Path out;

    @Test
    void theFilterbankIsTheRawBeamFromBeforeTheBurstToTheEndOfTheData() throws IOException {
        assertThat(write(trigger(null), one -> BEAM.open())).isEmpty();

        BeamSource kept =
                Observation.open(List.of(file(".fil")), ReadOptions.DEFAULTS).get(0);
        long first = Math.round((kept.scan().startNanos() - BEAM.scan().startNanos()) / 1e9 / BAND.sampleS());
        assertThat(first * BAND.sampleS()).isBetween(1.0, 3.0);
        assertThat(first + kept.samples()).isEqualTo(BEAM.samples());
        assertThat(bytes(kept, 0, kept.samples())).isEqualTo(bytes(BEAM, first, kept.samples()));
    }

    @Test
    void thePlotHasThePulseInItsMiddle() throws IOException {
        assertThat(write(trigger(null), one -> BEAM.open(), "trigger-files", "plot"))
                .isEmpty();

        JsonNode plot =
                new ObjectMapper().readTree(file(TriggerFolders.PLOT_DATA).toFile());
        double[] profile = IntStream.range(0, 128)
                .mapToDouble(bin -> plot.get("profile").get(bin).asDouble())
                .toArray();
        assertThat(Arrays.stream(profile, 61, 66).sum() / Math.sqrt(5)).isBetween(28.0, 42.0);
        assertThat(Arrays.stream(profile, 0, 55).map(snr -> snr * snr).average().orElseThrow())
                .isBetween(0.5, 1.7);
        assertThat(ImageIO.read(file(".png").toFile()).getWidth()).isGreaterThan(1000);
        assertThat(names()).containsExactly(".plot.json", ".png");
    }

    @Test
    void aBeamThatCannotBeReadCostsOnlyTheFilesThatNeedIt() throws IOException {
        List<String> faults = write(trigger(null), one -> (first, into) -> {
            throw new IOException("the disk is gone");
        });

        assertThat(faults).hasSize(2).allMatch(fault -> fault.contains("the disk is gone"));
        assertThat(names()).containsExactly(".xml");
    }

    @Test
    void onlyAnUnknownSourceMayUseTheSecondHalfOfTheRoom() throws IOException {
        String[] roomForOne = {"files-max-gb", "0.0005", "trigger-files", "fil,voevent"};

        assertThat(write(trigger("fake"), one -> BEAM.open(), roomForOne))
                .singleElement()
                .asString()
                .contains("half of --files-max-gb");
        assertThat(names()).containsExactly(".xml");
        assertThat(write(trigger(null), one -> BEAM.open(), roomForOne)).isEmpty();
        assertThat(write(trigger(null), one -> BEAM.open(), roomForOne))
                .singleElement()
                .asString()
                .contains("reached --files-max-gb");
    }

    @Test
    void aPulsarsFoldersStopAtHalfTheRoomAndAnUnknownSourceKeepsItsSmallFiles() throws IOException {
        TriggerFolders folders = new TriggerFolders(out);
        Settings settings = Triggers.settings("files-max-gb", "0.0005", "trigger-files", "voevent");
        FolderWriter writer = new FolderWriter(folders, settings, one -> BEAM.open());
        List<Integer> faults = new ArrayList<>();
        for (int i = 0; i < 12; i++) {
            Trigger trigger =
                    Triggers.of(BEAM.scan(), BEAM.beam(), new Pulse(i, 100, 40, 5), i < 6 ? "fake" : null, settings);
            Files.createDirectories(folders.folderOf(trigger.event().id()));
            Files.write(folders.featuresOf(trigger.event().id(), true), new byte[100_000]);
            faults.add(writer.write(trigger).size());
        }
        assertThat(faults).containsExactly(0, 0, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0);
        assertThat(folders.root().toFile().listFiles()).hasSize(9).allMatch(folder -> folder.list().length == 2);
    }

    @Test
    void aStuckDiskHoldsUpNoTriggerAndTheUnknownGoFirstAfterIt() throws Exception {
        Semaphore disk = new Semaphore(0);
        CountDownLatch stuck = new CountDownLatch(1);
        List<Trigger> order = new ArrayList<>();
        List<Trigger> triggers = List.of(trigger("first"), trigger("second"), trigger(null));
        try (Backlog backlog = new Backlog(
                trigger -> {
                    stuck.countDown();
                    disk.acquireUninterruptibly();
                    order.add(trigger);
                    throw new IllegalStateException("no space left");
                },
                false)) {
            backlog.add(triggers.get(0));
            stuck.await();
            triggers.subList(1, 3).forEach(backlog::add);
            assertThat(backlog.unfinished()).isEqualTo(triggers);

            disk.release(3);
            backlog.finish();

            assertThat(order).containsExactly(triggers.get(0), triggers.get(2), triggers.get(1));
            assertThat(backlog.takeNotices())
                    .filteredOn(notice -> notice.kind().isFault())
                    .hasSize(3);
        }
    }

    private static Trigger trigger(String injection) {
        return Triggers.of(BEAM.scan(), BEAM.beam(), PULSE, injection, Settings.DEFAULTS);
    }

    private List<String> write(Trigger trigger, FolderWriter.Beams beams, String... settings) {
        return new FolderWriter(new TriggerFolders(out), Triggers.settings(settings), beams).write(trigger);
    }

    private Path file(String suffix) {
        return new TriggerFolders(out).fileOf(trigger(null).event().id(), suffix);
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(file("").getParent())) {
            return files.map(path ->
                            path.toString().substring(file("").toString().length()))
                    .sorted()
                    .toList();
        }
    }

    private static byte[] bytes(BeamSource source, long first, long samples) throws IOException {
        Spectra spectra = source.scan().newSpectra((int) samples);
        try (RawBeam beam = source.open()) {
            beam.read(first, spectra);
        }
        return ((ByteSpectra) spectra).data();
    }
}
