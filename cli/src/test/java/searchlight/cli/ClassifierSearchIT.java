package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.cli.Invocation.number;
import static searchlight.cli.Invocation.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.testing.Needs;

/** The classifier inside the whole job, with the default settings. */
class ClassifierSearchIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"askap-beam28.fil", "askap-beam29.fil", "askap-beam34.fil", "simulated-band3.fil"})
    void aBurstFromElsewhereScoresHighAndItsFileScoresTheSame(String name) throws IOException {
        Invocation.of("search", Needs.realData("bursts/" + name), "--out", folder)
                .succeeds();

        assertThat(rows(folder.resolve("triggers.csv"))).singleElement().satisfies(trigger -> {
            assertThat(number(trigger, "probability")).isGreaterThan(0.9);
            String id = trigger.get("id");
            Path file = folder.resolve("triggers").resolve(id).resolve(id + ".h5");
            Map<String, String> again =
                    rows(Invocation.of("classify", file).succeeds().out()).get(0);
            assertThat(number(again, "probability")).isCloseTo(number(trigger, "probability"), within(0.001));
        });
    }

    @Test
    void uncleanedInterferenceIsDroppedWithItsProbabilityAndItsFilesAreKeptOnRequest() throws IOException {
        Path sky = folder.resolve("sky");
        Path out = folder.resolve("out");
        Invocation.of("simulate --channels 256 --seconds 60 --bursts 0 --interference narrow-band --out", sky)
                .succeeds();
        String anyPulse = "--dm-min 0 --width-max-ms 500 --clean off --dm-max 300 --trigger-files none";
        Invocation.of("search", sky, anyPulse, "--skip-vetoes no-sweep --save-features all --out", out)
                .succeeds();
        Invocation.of("search", sky, anyPulse, "--out", folder.resolve("vetoed"))
                .succeeds();

        List<Map<String, String>> dropped = rows(out.resolve("candidates.csv")).stream()
                .filter(row -> row.get("verdict").startsWith("classifier"))
                .toList();
        assertThat(dropped).hasSizeGreaterThan(5).allSatisfy(row -> {
            assertThat(number(row, "probability")).isLessThan(0.5);
            assertThat(out.resolve("candidates").resolve(row.get("id") + ".h5")).exists();
        });
        // The model alone passes a few of these transmissions, and was not trained below DM 10.
        assertThat(rows(folder.resolve("vetoed/triggers.csv"))).noneMatch(row -> number(row, "dm") >= 10);
    }
}
