package searchlight.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.Candidate;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Scan;
import searchlight.domain.Verdict;
import searchlight.job.JobSettings;
import searchlight.settings.Settings;

class ResultFolderTest {
    /** Starts at MJD 60000. */
    private static final Scan SCAN =
            new Scan("scan", "", "", 19_413 * 86_400_000_000_000L, Band.uniform(64, 1500, 1, 1e-3), 8, false, 1);

    @TempDir
    Path out;

    @Test
    void rowsAreOnDiskAtOnceAndSortedInTheEnd() throws IOException {
        try (ResultFolder folder = open(false)) {
            folder.accept(candidate(864, Verdict.LOW_DM, "late"));
            folder.accept(candidate(0.000864, Verdict.LOW_SNR, "early"));
            assertThat(lines("candidates.csv")).hasSize(3);
        }
        assertThat(lines("candidates.csv").get(0))
                .startsWith("id,scan,beam,time_s,mjd,ref_freq_mhz,dm,snr,width_ms,probability,verdict");
        assertThat(lines("candidates.csv").get(1))
                .contains(",scan,0,0.000864,60000.00000001000,1500.000000,100.000,12.35,4.000,,threshold: S/N");
        assertThat(lines("candidates.csv").get(2)).contains(",60000.01000000000,");
        assertThat(lines("triggers.csv")).singleElement().asString().contains(",probability,beams");
    }

    @Test
    void theShapeFollowsTheOlderColumnsAndAPlainBoxcarFillsTheBand() {
        Pulse pulse = new Pulse(1, 100, 9, 4, new PulseShape(12.345, 1450.5, 1470.5, 7.25, 2, 3));
        Judged shaped = new Judged(SCAN, "", new Candidate(0, pulse, 5, Verdict.TRIGGER), null);
        Trigger trigger = Triggers.of(SCAN, Beam.numbered(0), pulse, null, Settings.DEFAULTS);

        for (Result result : List.of(Result.of(shaped), Result.of(trigger))) {
            assertThat(result.row().sheet().columnNames())
                    .endsWith("snr_matched", "freq_low_mhz", "freq_high_mhz", "scattering_ms", "parts");
            assertThat(result.row().csv()).endsWith(",12.34,1450.500000,1470.500000,7.250,3");
        }
        assertThat(candidate(1, Verdict.LOW_DM, "").csv()).endsWith(",12.35,1436.500000,1500.500000,0.000,1");
    }

    @Test
    void earlierResultsAreOverwrittenOnlyOnRequest() throws IOException {
        try (ResultFolder folder = open(false)) {
            folder.accept(candidate(1, Verdict.LOW_DM, ""));
        }
        assertThatThrownBy(() -> open(false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--overwrite");
        assertThat(lines("candidates.csv")).hasSize(2);
        open(true).close();
        assertThat(lines("candidates.csv")).hasSize(1);
    }

    @Test
    void eachStagesFactorAndCountAreRecorded() throws IOException {
        Map<String, Double> values = Map.of("sky_s", 10.0, "cpu_cleaning_s", 0.25, "peaks", 50.0);
        try (ResultFolder folder = open(false)) {
            for (Verdict verdict : List.of(Verdict.LOW_DM, Verdict.LOW_SNR, Verdict.MANY_BEAMS, Verdict.TRIGGER)) {
                folder.accept(Result.of(new Notice(Notice.Kind.PROGRESS, "scan", 0, "", values))
                        .row());
                folder.accept(candidate(1, verdict, ""));
            }
        }
        assertThat(lines("timings.csv")).contains("cleaning,40.000,1.000,40.0");
        assertThat(lines("counts.csv"))
                .containsSubsequence("boxcars,200", "clustering,4", "threshold,2", "coincidence,1");
    }

    @Test
    void aHostileNameStaysText() throws IOException {
        String name = "=1+1,\"<b>\"\n\\";
        Row row = candidate(1, Verdict.LOW_DM, name);
        assertThat(row.csv()).contains(",\"'=1+1,\"\"<b>\"\"\n\\\"");

        JsonNode json = new ObjectMapper().readTree(row.json());
        assertThat(row.json()).doesNotContain("\n");
        assertThat(json.get("beam_name").asText()).isEqualTo(name);
        assertThat(json.get("probability").isNull()).isTrue();
        assertThat(json.get("dm").asDouble()).isEqualTo(100);
    }

    private ResultFolder open(boolean overwrite) {
        return new ResultFolder(out, overwrite, Settings.DEFAULTS, JobSettings.ALL);
    }

    private List<String> lines(String name) throws IOException {
        return Files.readAllLines(out.resolve(name));
    }

    private static Row candidate(double timeS, Verdict verdict, String name) {
        Candidate candidate = new Candidate(0, new Pulse(timeS, 100, 12.346, 4), 5, verdict);
        return Result.of(new Judged(SCAN, name, candidate, null)).row();
    }
}
