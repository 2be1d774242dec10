package searchlight.classify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import searchlight.clean.RecleanedBeam;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.StretchEditor;
import searchlight.features.CutOut;
import searchlight.features.FeatureStyle;
import searchlight.features.Features;
import searchlight.features.Framing;
import searchlight.features.Image;
import searchlight.formats.Observation;
import searchlight.formats.ReadOptions;
import searchlight.kernels.Backend;
import searchlight.settings.Settings;
import searchlight.testing.Needs;

class CandidateFileTest {
    private static final Features FEATURES = BurstModelTest.noise(1);

    @TempDir
    Path folder;

    @Test
    void whatIsWrittenIsReadAgain() throws IOException {
        assertSame(CandidateFile.read(ours("")), FEATURES, 1e-5);
    }

    @Test
    void h5pyFindsFetchsLayout() throws Exception {
        String script = """
                import sys, h5py
                with h5py.File(sys.argv[1]) as f:
                    ft, dt, a = f['data_freq_time'], f['data_dm_time'], f.attrs
                    print(ft.shape, ft.dtype, dt.shape, dt.dtype, a['dm'], a['wbin'], a['source_name'].hex(), sep=';')
                    print(ft[200, 3], dt[3, 200], sep=';')
                """;
        Process python = new ProcessBuilder(
                        Needs.python("h5py"), "-c", script, ours("Größe").toString())
                .redirectErrorStream(true)
                .start();
        String printed = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(printed).startsWith("(256, 256);float32;(256, 256);float32;300.0;4;4772c3b6c39f65\n");
        String[] pixels = printed.lines().toList().get(1).split(";", -1);
        assertThat(Float.parseFloat(pixels[0])).isEqualTo(FEATURES.spectrum().at(3, 200));
        assertThat(Float.parseFloat(pixels[1])).isEqualTo(FEATURES.dmTime().at(3, 200));
    }

    @Test
    void itHasEveryAttributeThatYoursPlotterReads() throws IOException {
        try (HdfFile hdf = new HdfFile(ours(""))) {
            assertThat(hdf.getAttributes())
                    .containsKeys("fch1", "foff", "nchans", "dm", "cand_id", "tsamp", "snr", "width")
                    .containsKeys("dm_opt", "snr_opt", "channel_bandwidth");
        }
    }

    @Test
    void forFetchTheDmRowsKeepTheirLevelsAndANarrowDmAxisIsNamed() throws IOException {
        double[][] dmTime = new double[256][256];
        Arrays.fill(dmTime[3], 9);
        List<String> notes = new ArrayList<>();
        Features read = CandidateFile.read(theirs(dmTime, dmTime), FeatureStyle.YOUR, notes::add);
        assertThat(read.dmTime().at(3, 7)).isCloseTo(256 / (float) Math.sqrt(255), within(1e-4f));
        assertThat(notes).isEmpty();

        CandidateFile.read(ours(""), FeatureStyle.YOUR, notes::add);
        assertThat(notes).singleElement().asString().contains("ours.h5", "--features your");
    }

    @Test
    void yourOwnImagesOfARealBurstAreMadeAgain() throws IOException {
        Features expected =
                CandidateFile.read(Needs.realData("bursts/askap-beam28-features.h5"), FeatureStyle.YOUR, note -> {});
        BeamSource source = Observation.open(List.of(Needs.realData("bursts/askap-beam28.fil")), ReadOptions.DEFAULTS)
                .get(0);
        Band band = source.scan().band();
        Pulse pulse = new Pulse(2.02888, 475.284, 16.8128, 2e3 * band.sampleS());
        try (RawBeam raw = source.open()) {
            Features made = CutOut.features(
                    new RecleanedBeam(source.scan(), Settings.DEFAULTS, raw, StretchEditor.NONE),
                    FeatureStyle.YOUR.framing(band, pulse),
                    Backend.AUTO.kernels());
            assertThat(likeness(made.spectrum(), expected.spectrum())).isGreaterThan(0.98);
            assertThat(likeness(made.dmTime(), expected.dmTime())).isGreaterThan(0.98);
        }
    }

    @Test
    void anotherToolsImagesAreNormalised() {
        double[][] timeFrequency = new double[256][256];
        double[][] dmTime = new double[256][256];
        for (int row = 0; row < 256; row++) {
            for (int bin = 0; bin < 256; bin++) {
                timeFrequency[bin][row] =
                        1e9 + 100.0 * row + 0.5 * bin + 7 * FEATURES.spectrum().at(row, bin);
                dmTime[row][bin] = 1e-30 * (50 + FEATURES.dmTime().at(row, bin));
            }
        }
        assertSame(CandidateFile.read(theirs(timeFrequency, dmTime)), FEATURES, 1e-4);
    }

    @Test
    void aFileOfAnotherKindIsRefusedWithItsCause() throws IOException {
        assertRefused(theirs(new float[64][256], new float[256][256]), "data_freq_time is [64, 256]");
        assertRefused(Files.writeString(folder.resolve("text.h5"), "dm,snr"), "not an HDF5 file");
        assertRefused(folder.resolve("absent.h5"), "no such file");
        Path other = folder.resolve("other.h5");
        try (WritableHdfFile hdf = HdfFile.write(other)) {
            hdf.putDataset("waterfall", new float[4][4]);
        }
        assertRefused(other, "has no dataset data_freq_time");
    }

    @Test
    void damageGivesOnlyOurOwnError() throws IOException {
        byte[] whole = Files.readAllBytes(ours(""));
        Random random = new Random(5);
        int refused = 0;
        for (int trial = 0; trial < 40; trial++) {
            byte[] damaged = Arrays.copyOf(whole, trial % 4 == 0 ? random.nextInt(2000, whole.length) : whole.length);
            damaged[random.nextInt(2000)] ^= (byte) random.nextInt(1, 256);
            try {
                CandidateFile.read(Files.write(folder.resolve("damaged.h5"), damaged));
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining("damaged.h5");
                refused++;
            }
        }
        assertThat(refused).isGreaterThanOrEqualTo(10);
    }

    private Path ours(String source) throws IOException {
        Scan scan = new Scan("scan", source, "", 0, GmrtBand.BAND_4.band(), 8, false, 1);
        Framing framing = Framing.narrow(scan.band(), new Pulse(3, 300, 20, 5.2));
        Path file = folder.resolve("new").resolve("ours.h5");
        CandidateFile.write(file, FEATURES, CandidateFile.attributes("id", scan, 0, framing));
        return file;
    }

    private Path theirs(Object timeFrequency, Object dmTime) {
        Path file = folder.resolve("theirs.h5");
        try (WritableHdfFile hdf = HdfFile.write(file)) {
            hdf.putDataset("data_freq_time", timeFrequency);
            hdf.putDataset("data_dm_time", dmTime);
        }
        return file;
    }

    /** The mean product of two images of unit deviation. */
    private static double likeness(Image a, Image b) {
        return IntStream.range(0, 256 * 256)
                .mapToDouble(i -> a.at(i / 256, i % 256) * b.at(i / 256, i % 256))
                .average()
                .orElseThrow();
    }

    private static void assertRefused(Path file, String cause) {
        assertThatThrownBy(() -> CandidateFile.read(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(file.toString(), cause);
    }

    private static void assertSame(Features actual, Features expected, double tolerance) {
        double worst = 0;
        for (int row = 0; row < Image.SIZE; row++) {
            for (int bin = 0; bin < Image.SIZE; bin++) {
                worst = Math.max(
                        worst,
                        Math.abs(actual.spectrum().at(row, bin)
                                - expected.spectrum().at(row, bin)));
                worst = Math.max(
                        worst,
                        Math.abs(
                                actual.dmTime().at(row, bin) - expected.dmTime().at(row, bin)));
            }
        }
        assertThat(worst).isCloseTo(0, within(tolerance));
    }
}
