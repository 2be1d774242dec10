package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static searchlight.cli.Invocation.number;
import static searchlight.cli.Invocation.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.domain.BeamSource;
import searchlight.formats.Observation;
import searchlight.formats.ReadOptions;

class SimulateCommandTest {
    private static final String SMALL = "simulate --channels 32 --seconds 10";

    @TempDir
    Path folder;

    @Test
    void theFilesAreTheBeamsOfOneScanAndTheTruthListsWhatIsInThem() throws IOException {
        Invocation.of(
                        SMALL,
                        "--beams 3 --incoherent --bursts 4 --dm 50:80 --pulsar-snr 9 --interference all --out",
                        folder)
                .succeeds();
        List<BeamSource> beams = Observation.open(List.of(folder), ReadOptions.DEFAULTS);
        assertThat(beams).hasSize(4).allMatch(beam -> beam.scan().beams() == 4 && beam.samples() == 7629);
        List<Map<String, String>> truth = rows(folder.resolve("truth.csv"));
        assertThat(truth)
                .filteredOn(row -> row.get("origin").equals("burst"))
                .hasSize(4)
                .allSatisfy(row -> assertThat(number(row, "dm")).isBetween(50.0, 80.0));
        assertThat(truth).filteredOn(row -> row.get("origin").equals("pulsar")).hasSizeBetween(14, 15);
    }

    @Test
    void theSameSeedGivesTheSameBytesAndOverwritingLeavesNoEarlierBeam() throws IOException {
        Invocation.of(SMALL, "--beams 2 --bursts 0 --out", folder).succeeds();
        byte[] first = Files.readAllBytes(folder.resolve("beam-0001.fil"));
        Invocation.of(SMALL, "--out", folder).isRefusedWith("--overwrite");
        Invocation.of(SMALL, "--beams 2 --bursts 0 --overwrite --out", folder).succeeds();
        assertThat(folder.resolve("beam-0001.fil")).hasBinaryContent(first);
        Invocation.of(SMALL, "--overwrite --out", folder).succeeds();
        assertThat(folder.resolve("beam-0001.fil")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "--band 6, --band",
        "--band 900:800, --band",
        "--bits 3, --bits",
        "--beams 0, --beams",
        "--beam 4, no beam 4",
        "--interference static, bad-channels",
        "--interference hum=-1, --interference",
        "--time 11, outside the data",
        "--start yesterday, --start",
        "--pointing 25:00:00 10, --pointing",
        "--pulsar-dm 30, --pulsar-snr",
        "--bandwidth-mhz 10 --centre-mhz 1400, outside the band"
    })
    void aBadFlagIsRefusedBeforeAnythingIsWritten(String flags, String cause) {
        Invocation.of(SMALL, flags, "--out", folder).isRefusedWith(cause);
        assertThat(folder).isEmptyDirectory();
    }
}
