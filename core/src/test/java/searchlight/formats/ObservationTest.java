package searchlight.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.formats.Reading.floats;
import static searchlight.formats.Reading.values;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.Scan;
import searchlight.testing.Filterbank;

class ObservationTest {
    @TempDir
    Path folder;

    private final Reading reading = new Reading();

    /** Samples {@code from} up to {@code to} of an endless beam. */
    private static Filterbank part(int beam, int from, int to) {
        return new Filterbank(2).startingAtSample(from).values(levels(beam, from, to));
    }

    private static int[] levels(int beam, int from, int to) {
        return IntStream.range(2 * from, 2 * to).map(i -> 20 + i % 97 + beam).toArray();
    }

    private Path write(String name, Filterbank file) throws IOException {
        return file.write(folder.resolve(name));
    }

    private static List<String> names(List<BeamSource> beams) {
        return beams.stream()
                .map(beam -> Path.of(beam.name()).getFileName().toString())
                .toList();
    }

    @Test
    void filesThatStartTogetherAreBeamsInTheOrderGiven() throws IOException {
        List<BeamSource> beams =
                reading.flag("incoherent-beam", "1").beams(write("z", part(0, 0, 5)), write("a", part(1, 0, 5)));
        assertThat(names(beams)).containsExactly("z", "a");
        assertThat(beams).extracting(BeamSource::beam).containsExactly(Beam.numbered(0), new Beam(1, true, null, 0));
        assertThat(beams.get(0).scan())
                .isEqualTo(beams.get(1).scan())
                .extracting(Scan::beams)
                .isEqualTo(2);
    }

    @Test
    void anIncoherentBeamThatIsNotThereIsRefused() throws IOException {
        reading.flag("incoherent-beam", "1")
                .refusal(write("a", part(0, 0, 5)))
                .hasMessageContaining("--incoherent-beam");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ibeam", "src_dej", "names"})
    void continuationsInAnyOrderFindTheirOwnBeam(String toldBy) throws IOException {
        List<Path> files = new ArrayList<>();
        for (int i = 0; i < 9; i++) {
            int beam = i % 3;
            Filterbank file = part(beam, i / 3 * 5, i / 3 * 5 + 5);
            if (!toldBy.equals("names")) {
                file.with(toldBy, toldBy.equals("ibeam") ? (Object) beam : (Object) (100_000.0 + beam));
            }
            files.add(write("f" + (toldBy.equals("names") ? i + 5 : i * 7 % 10), file));
        }
        Collections.shuffle(files, new Random(4));
        List<BeamSource> beams = reading.beams(files.toArray(Path[]::new));
        assertThat(beams).hasSize(3);
        for (BeamSource beam : beams) {
            float[] values = values(beam);
            assertThat(values).isEqualTo(floats(levels((int) values[0] - 20, 0, 15)));
        }
    }

    @Test
    void aShortGapIsMissingDataAndALongOneStartsAnotherScan() throws IOException {
        List<BeamSource> beams =
                reading.beams(write("c", part(0, 2000, 2001)), write("a", part(0, 0, 1)), write("b", part(0, 2, 3)));
        assertThat(names(beams)).containsExactly("a", "c");
        assertThat(values(beams.get(0))).containsExactly(20, 21, 0, 0, 24, 25);
        assertThat(beams.get(0).scan().id()).isNotEqualTo(beams.get(1).scan().id());
        assertThat(reading.notes).singleElement().asString().contains("missing");
    }

    @Test
    void anOverlapIsSearchedOnce() throws IOException {
        BeamSource beam =
                reading.beam(write("a", part(0, 0, 10)), write("b", part(0, 6, 20)), write("c", part(0, 7, 9)));
        assertThat(values(beam)).isEqualTo(floats(levels(0, 0, 20)));
        assertThat(values(beam, 8, 4)).isEqualTo(floats(levels(0, 8, 12)));
    }

    @Test
    void otherSamplesAtTheSameTimeAreNotCutAway() throws IOException {
        assertThat(reading.beams(write("a", part(0, 0, 10)), write("b", part(1, 6, 20))))
                .extracting(BeamSource::samples)
                .containsExactly(10L, 20L);
    }

    @Test
    void anotherBandAtTheSameTimeIsAnotherScan() throws IOException {
        List<BeamSource> beams = reading.beams(
                write("a", part(0, 0, 5)), write("b", part(0, 0, 5).with("fch1", 700.0)));
        assertThat(beams).extracting(beam -> beam.scan().id()).hasSize(2).doesNotHaveDuplicates();
    }

    @Test
    void aScanKeepsItsIdUnderAnotherNameButNotWithOtherData() throws IOException {
        String id = reading.beam(write("a", part(0, 0, 5))).scan().id();
        assertThat(id).matches("20230225T120000-[0-9a-f]{8}");
        assertThat(reading.beam(write("b", part(0, 0, 5))).scan().id()).isEqualTo(id);
        assertThat(reading.beam(write("c", part(1, 0, 5))).scan().id()).isNotEqualTo(id);
    }

    @Test
    void oneFileGivenTwiceIsReadOnce() throws IOException {
        Path file = write("a", part(0, 0, 5));
        assertThat(reading.beams(file, Files.createSymbolicLink(folder.resolve("link"), file)))
                .hasSize(1);
        assertThat(reading.notes).singleElement().asString().contains("twice");
    }

    @Test
    void aFolderIsReadByContentInCountingOrder() throws IOException {
        write("beam 10.FIL", part(0, 0, 5));
        write("beam 2.dat", part(1, 0, 5));
        Files.writeString(folder.resolve("README"), "notes");
        assertThat(names(reading.beams(folder))).containsExactly("beam 2.dat", "beam 10.FIL");
        assertThat(reading.notes).singleElement().asString().contains("README");

        Files.writeString(folder.resolve("broken.fil"), "not a filterbank");
        reading.refusal(folder).hasMessageContaining("broken.fil");
    }

    @Test
    void beamsThatStartApartAreOneScanAndEverySampleKeepsItsTime() throws IOException {
        Random random = new Random(7);
        for (int round = 0; round < 20; round++) {
            int[] starts = random.ints(4, 0, 30).toArray();
            int earliest = Arrays.stream(starts).min().orElseThrow();
            Path[] files = new Path[starts.length];
            for (int b = 0; b < files.length; b++) {
                files[b] = write(round + "-" + b, part(b, starts[b], starts[b] + 40));
            }
            List<BeamSource> beams = reading.beams(files);
            assertThat(beams)
                    .hasSize(4)
                    .extracting(BeamSource::scan)
                    .containsOnly(beams.get(0).scan());
            assertThat(beams.get(0).scan().mjdAt(0).doubleValue())
                    .isCloseTo(Filterbank.START_MJD + earliest * 1e-3 / 86_400, within(1e-10));
            for (int b = 0; b < files.length; b++) {
                int late = starts[b] - earliest;
                assertThat(values(beams.get(b), 0, late)).isEqualTo(new float[2 * late]);
                assertThat(values(beams.get(b), late, 40)).isEqualTo(floats(levels(b, starts[b], starts[b] + 40)));
                assertThat(beams.get(b).beam().fromS()).isEqualTo(late == 0 ? null : late * 1e-3);
            }
        }
    }

    @Test
    void aLateBeamIsNotTakenForARepeatBecauseBothStartWithPadding() throws IOException {
        int[] early = levels(0, 0, 40_000);
        int[] late = levels(1, 800, 40_800);
        Arrays.fill(early, 0, 20_000, 0);
        Arrays.fill(late, 0, 20_000, 0);
        assertThat(reading.beams(
                        write("a", part(0, 0, 0).values(early)),
                        write("b", part(1, 800, 800).values(late))))
                .hasSize(2);
    }

    @Test
    void anotherSourceThatOverlapsIsAnotherScanWithANote() throws IOException {
        List<BeamSource> beams = reading.beams(
                write("a", part(0, 0, 10)), write("b", part(1, 6, 20).with("source_name", "J1111")));
        assertThat(beams).extracting(beam -> beam.scan().beams()).containsExactly(1, 1);
        assertThat(reading.notes).singleElement().asString().contains("overlaps");
    }

    @Test
    void aSlowHostDoesNotTieOneScanToTheNext() throws IOException {
        List<BeamSource> beams = reading.beams(
                write("a", part(0, 0, 3000).with("ibeam", 0)),
                write("b", part(1, 2000, 5000).with("ibeam", 1)),
                write("c", part(2, 4500, 7500).with("ibeam", 0)),
                write("d", part(3, 6500, 9500).with("ibeam", 1)));
        assertThat(beams).extracting(beam -> beam.beam().index()).containsExactly(0, 1, 0, 1);
        assertThat(beams).extracting(beam -> beam.beam().toS()).containsExactly(3.0, null, 3.0, null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sigproc", "psrfits"})
    void aLastFileThatStopsAnywhereBeforeItsFirstSpectrumIsNamedAndLeftOut(String format) throws IOException {
        Psrfits first = new Psrfits(8, 1, "AA+BB").row(0, Reading.noise(1, 32, 64, 6));
        boolean sigproc = format.equals("sigproc");
        Path good = sigproc ? write("1.fil", part(0, 0, 4)) : first.write(folder.resolve("1.fits"));
        byte[] whole = Files.readAllBytes(good);
        int header = sigproc ? whole.length - 8 : 2 * 2880;
        for (int length : new int[] {0, 20, 100, header / 2, header - 1, header, header + 1}) {
            Path last = Files.write(folder.resolve(sigproc ? "2.fil" : "2.fits"), Arrays.copyOf(whole, length));
            for (Path[] given : List.of(new Path[] {folder}, new Path[] {good, last})) {
                reading.notes.clear();
                assertThat(reading.beam(given).samples()).isEqualTo(4);
                assertThat(reading.notes).singleElement().asString().contains(last.toString(), "left out");
            }
            reading.refusal(last).hasMessageContaining(last.toString());
        }
    }

    @Test
    void aCutOutKeepsTheNumbersOfItsTelescopeAndBackEnd() throws IOException {
        Path numbered = write("a", part(0, 0, 5).with("telescope_id", 64).with("machine_id", 13));
        Path named = new Psrfits(8, 1, "AA+BB").row(0, new int[32]).write(folder.resolve("b"));
        assertThat(headerOfCopy(numbered)).containsEntry("telescope_id", "64").containsEntry("machine_id", "13");
        assertThat(headerOfCopy(named)).containsEntry("telescope_id", "4");
    }

    private Map<String, String> headerOfCopy(Path file) throws IOException {
        BeamSource beam = reading.beam(file);
        new SigprocWriter(folder.resolve("copy"), beam.scan(), beam.beam(), 0).close();
        return DescribedFile.of(folder.resolve("copy")).fields();
    }

    @Test
    void oneBadFileAmongSeveralIsNamed() throws IOException {
        Path good = write("good", part(0, 0, 5));
        reading.refusal(good, folder.resolve("absent")).hasMessageContainingAll("absent", "no such file");
        reading.refusal(good, Files.write(folder.resolve("z"), new byte[] {0x1f, (byte) 0x8b}))
                .hasMessageContaining("gzip");
        reading.refusal(good, Files.createDirectory(folder.resolve("none")))
                .hasMessageContainingAll("none", "holds no");
    }
}
