package searchlight.clean;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Random;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Scan;
import searchlight.settings.Settings;
import searchlight.testing.Fuzz;

class ChannelMaskTest {
    /** Channel c is centred on 1400 - c MHz. */
    private static final Band BAND = Band.uniform(100, 1400, 1, 1e-3);

    /** Hundreds of lists would each print one. It is held, or the setting would be forgotten. */
    private static final Logger WARNINGS = Logger.getLogger(MaskText.class.getName());

    static {
        WARNINGS.setUseParentHandlers(false);
    }

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "10-12ch,50ch",
                "10,11,12,50",
                "[10, 11, 12, 50]",
                "10 - 12; 50",
                "87:89,49",
                "1388-1390MHz, 1350MHz",
                "1390 - 1388 mhz; 1350.2 MHz",
                "CH10:12, channel 50",
                "1387.5\u20131390.5MHz,50ch",
                "1388,4 to 1389,6 MHz 50 chan"
            })
    void aMaskIsTheSameHoweverItWasTyped(String text) {
        assertThat(masked(text, false)).hasToString("{10, 11, 12, 50}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# bad channels\n10-12ch # GPS\n\n1350MHz\n",
                "low_mhz,high_mhz,why\n1388,1390,GPS\n1350,,radar\n",
                "\uFEFFOur mask\r\n\r\nStart (MHz);End (MHz)\r\n1388,2;1389,8\r\n;\r\n1350;1350\r\n",
                "10\n11\n12\n50\n",
                "# bad channels\n10 11 12 50 ",
                "1.000000000000000000e+01\n1.1e+01\n12.0\n50\n",
                "# for -ignorechan\n49,87:89\n",
                "# first_channel last_channel\n10 12\n50 50\n",
                "# MHz\n1388\n1389\n1390\n1350\n",
                "Channel\n10\n11\n12\n50\n",
                "first channel\tlast channel\n10\t12\n50\t50\n",
                "\"10-12ch\"\r\"50ch\"\r"
            })
    void aFileIsTheSameHoweverItWasSaved(String text) throws IOException {
        assertThat(read(text.getBytes(UTF_8))).hasToString("{10, 11, 12, 50}");
        assertThat(read(text.getBytes(UTF_16))).hasToString("{10, 11, 12, 50}");
    }

    @Test
    void channelsCountInTheDatasOwnOrderAndFrequenciesDoNot() {
        assertThat(masked("0-1ch,1400MHz", true)).hasToString("{0, 98, 99}");
    }

    @Test
    void oneMaskOfFrequenciesServesEveryBand() {
        assertThat(masked("600-610MHz", false).isEmpty()).isTrue();
        assertThat(masked("None", false).isEmpty()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1350-1360 | MHz or channels",
                "1350 | give a frequency its unit",
                "10.5 | give a frequency its unit",
                "10, 1350MHz | each with its unit",
                "1 1 0 1 | which of them means bad",
                "1:9:0 | step of 0",
                "100:109 | channels 0 to 99 only",
                "10ch-1390MHz | each with its unit",
                "10,12ch | one number or two",
                "1350,1390MHz | one number or two",
                "1.5ch | not a channel's number",
                "1350000000MHz | not a radio frequency",
                "90-100ch | channels 0 to 99 only",
                "1000-2000MHz | leaves no channel",
                "absent.txt | no such file"
            })
    void aFaultIsNamed(String text, String fault) {
        assertThatThrownBy(() -> masked(text, false))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("--zap", fault);
    }

    @Test
    void aFileWithNoRowsMasksNothing() throws IOException {
        assertThat(read("low_mhz,high_mhz\n".getBytes(UTF_8)).isEmpty()).isTrue();
    }

    @Test
    void columnsWithNoHeadingsAreNotGuessedAt() {
        assertThatThrownBy(() -> read("\n10 20\n30 40\n".getBytes(UTF_8)))
                .hasMessageContainingAll("mask.txt, line 2", "low_mhz");
    }

    @Test
    void anyListOfChannelsComesBack() throws IOException {
        Random random = new Random(5);
        for (int round = 0; round < 100; round++) {
            BitSet channels = new BitSet();
            random.ints(1 + random.nextInt(60), 0, BAND.channels()).forEach(channels::set);
            String inMhz = channels.stream().mapToObj(c -> (1400 - c) + " MHz").collect(Collectors.joining("\n"));
            String numbered = channels.stream().mapToObj(Integer::toString).collect(Collectors.joining("\n"));

            assertThat(read(inMhz.getBytes(UTF_8))).isEqualTo(channels);
            assertThat(read(numbered.getBytes(UTF_8))).isEqualTo(channels);
            assertThat(read(("channel\n" + numbered).getBytes(UTF_8))).isEqualTo(channels);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"# ours\n10-12ch\n1350.5-1360MHz\n", "low_mhz,high_mhz\n1388,1390\n1350.5,\n", "3,10:20:2\n"})
    void aDamagedFileGivesOnlyOurOwnError(String good) {
        Fuzz.run(good.getBytes(UTF_8), good.length(), this::read);
    }

    @Test
    void prestosChannelsCountFromTheLowestFrequencyInEitherOrder() throws IOException {
        String text = "0:4:2,7,98:200";
        assertThat(masked(text, false)).hasToString("{0, 1, 92, 95, 97, 99}");
        assertThat(masked(text, true)).isEqualTo(masked(text, false)).isEqualTo(read(text.getBytes(UTF_8)));
    }

    @Test
    void aDamagedFlagGivesOnlyOurOwnError() {
        byte[] good = "10-12ch, 1350.5-1360MHz".getBytes(UTF_8);
        Fuzz.run(good, good.length, bytes -> masked(new String(bytes, UTF_8), false));
    }

    private BitSet read(byte[] bytes) throws IOException {
        Path file = folder.resolve("mask.txt");
        Files.deleteIfExists(file); // overwriting makes some file systems wait for the disk
        return masked(Files.write(file, bytes).toString(), false);
    }

    private static BitSet masked(String text, boolean rising) {
        return Settings.DEFAULTS
                .with(ChannelMask.SETTING, text)
                .get(ChannelMask.SETTING)
                .channels(new Scan("scan", "", "", 0, BAND, 8, rising, 1));
    }
}
