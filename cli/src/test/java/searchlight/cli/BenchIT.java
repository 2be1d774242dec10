package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** That the benchmark reports, and not what it reports of speed. */
class BenchIT {
    @Test
    void aRunIsReportedAsATableAndAsJsonAndLeavesNoFiles(@TempDir Path folder) throws IOException {
        Path json = folder.resolve("bench.json");
        Path scratch = Files.createDirectory(folder.resolve("scratch"));

        Invocation bench = Invocation.of(
                        "bench --bands 5 --parts files --files 1 --seconds 6 --dedispersion fast --json",
                        json,
                        "--scratch",
                        scratch)
                .succeeds();

        assertThat(bench.out()).contains("beams_per_core", "1 of 1, 0 other", "dedispersion");
        JsonNode run = new ObjectMapper().readTree(json.toFile()).at("/runs/0");
        assertThat(run.get("beams_per_core").asDouble() * run.get("cpu_s").asDouble())
                .isCloseTo(6, within(1e-6));
        assertThat(run.at("/recovery/mean_share").asDouble()).isBetween(0.85, 1.1);
        assertThat(scratch).isEmptyDirectory();
    }

    @Test
    void shapedBurstsAreCountedByKindAndEachMissIsListed() {
        String line = "bench --bands 5 --parts shapes --channels 256 --bursts 4 --snr 40";
        assertThat(Invocation.of(line).succeeds().out())
                .containsPattern("scattered +1 of 1 +0 ")
                .containsPattern("steep +1 of 1 +0 ");
        assertThat(Invocation.of(line + " --dm-min 1900").succeeds().out())
                .containsPattern("all +0 of 4 +0 ")
                .containsPattern("not one trigger: drifting .* parts .*DM below dm-min");
        Invocation.of("bench --parts noise --hours 0").isRefusedWith("--hours");
    }

    @Test
    void aPeerThatIsNoProgramIsRefused(@TempDir Path folder) {
        Invocation.of("bench --peer", folder).isRefusedWith("is not a program");
        Invocation.of("bench --parts warm --release", folder).isRefusedWith("is not a program");
    }
}
