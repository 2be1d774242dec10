package searchlight.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import searchlight.domain.BeamSource;
import searchlight.formats.Observation;
import searchlight.formats.ReadOptions;
import searchlight.testing.Filterbank;

class PrestoInfTest {
    @Test
    void eachValueStandsOnItsOwnLineAfterAnEqualsSignInColumn40(@TempDir Path folder) throws IOException {
        Path file = new Filterbank(4)
                .with("source_name", "a=b\n\u00e9" + "x".repeat(200))
                .with("telescope_id", 4)
                .with("src_raj", 235959.99999)
                .with("src_dej", -3015.5)
                .values(new int[40])
                .write(folder.resolve("a.fil"));
        BeamSource beam = Observation.open(List.of(file), ReadOptions.DEFAULTS).get(0);

        List<String> lines = PrestoInf.of("list", beam, 56.7).lines().toList();

        assertThat(lines.subList(0, 20))
                .allMatch(line -> line.indexOf('=') == 40 && line.lastIndexOf('=') == 40)
                .map(line -> line.substring(41).strip())
                .containsExactly(("list Parkes Unknown a_b__" + "x".repeat(94) + " 00:00:00.0000 -00:30:15.5000 Unknown"
                                + " 60000.50000000000 0 10 0.001 0 Radio 0 56.7 1397.0 4.0 4 1.0 Searchlight")
                        .split(" ", -1));
    }
}
