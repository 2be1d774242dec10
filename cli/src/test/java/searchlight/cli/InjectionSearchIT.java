package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static searchlight.cli.Invocation.number;
import static searchlight.cli.Invocation.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.testing.Needs;

/** Injections that go through the whole job, from files. */
class InjectionSearchIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"askap-beam28.fil", "askap-beam28.fits"})
    void aBurstInRealNoiseComesBackAsOneTriggerBesideTheRealOne(String name) throws IOException {
        Path fake = folder.resolve(name);
        Invocation.of(
                        "inject",
                        Needs.realData("bursts/" + name),
                        "--out",
                        fake,
                        "--time 4 --dm 800 --width-ms 4 --snr 20")
                .succeeds();
        Invocation.of("search", fake, "--out", folder.resolve("results")).succeeds();

        List<Map<String, String>> triggers = rows(folder.resolve("results/triggers.csv"));
        assertThat(triggers).hasSize(2);
        assertThat(number(triggers.get(0), "dm")).isCloseTo(475, within(2.5));
        assertThat(number(triggers.get(1), "time_s")).isCloseTo(4, within(0.005));
        assertThat(number(triggers.get(1), "dm")).isCloseTo(800, within(4.0));
        assertThat(number(triggers.get(1), "snr")).isCloseTo(0.94 * 20, withinPercentage(15));
    }

    @Test
    void aCampaignShowsTheLimitThatTheSettingsImpose() throws IOException {
        Invocation.of(
                        "completeness --band 5 --channels 128 --dm-max 400 --dm-min 100 --injections 30 --kinds plain",
                        "--snr 25:40 --width-ms 2:10 --every 1 --out",
                        folder)
                .succeeds();

        List<Map<String, String>> injections = rows(folder.resolve("injections.csv"));
        assertThat(injections).hasSize(30);
        assertThat(injections)
                .filteredOn(row -> number(row, "dm") < 90)
                .isNotEmpty()
                .allMatch(row -> row.get("reason").equals("threshold: DM below dm-min"));
        assertThat(injections)
                .filteredOn(row -> number(row, "dm") > 110)
                .isNotEmpty()
                .allMatch(row -> row.get("outcome").equals("found")
                        && row.get("triggers").equals("1"));
        assertThat(rows(folder.resolve("completeness.csv")))
                .filteredOn(row -> row.get("property").equals("dm"))
                .map(row -> number(row, "share"))
                .startsWith(0.0)
                .endsWith(1.0);
        assertThat(ImageIO.read(folder.resolve("completeness.png").toFile()).getWidth())
                .isGreaterThan(1000);
        Invocation.of("completeness --out", folder).isRefusedWith("--overwrite");
    }
}
