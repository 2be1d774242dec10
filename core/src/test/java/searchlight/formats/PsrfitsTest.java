package searchlight.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.formats.Reading.floats;
import static searchlight.formats.Reading.values;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.SkyPosition;

class PsrfitsTest {
    @TempDir
    Path folder;

    private final Reading reading = new Reading();
    private final Psrfits plain = new Psrfits(8, 1, "AA+BB");

    private BeamSource open(Psrfits file) throws IOException {
        return reading.beam(file.write(folder.resolve("a.sf")));
    }

    private static int[] counting(int from) {
        return IntStream.range(from, from + 32).toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, AA+BB, 1",
        "2, 2, AABB, 2",
        "8, 2, AA+BB, 2",
        "8, 2, INTEN, 2",
        "8, 2, IV, 1",
        "4, 4, AABBCRCI, 2",
        "8, 4, IQUV, 1",
        "16, 4, AABBCRCI, 2",
        "32, 2, LLRR, 2"
    })
    void eachRowHasItsOwnScalesAndTheRightPolarisationsAddUp(int bits, int polarisations, String type, int summed)
            throws IOException {
        Psrfits file = new Psrfits(bits, polarisations, type);
        file.table.put("ZERO_OFF", 0.5);
        float[] expected = new float[2 * 32];
        for (int row = 0; row < 2; row++) {
            int gain = row + 1;
            file.scale = i -> gain * (i + 1);
            file.offset = i -> 100 * gain - i;
            int[] stored = new Random(row)
                    .ints(file.rowValues(), bits > 8 ? -3000 : 0, bits > 8 ? 3000 : 1 << bits)
                    .toArray();
            file.row(row, stored);
            for (int v = 0; v < stored.length; v++) {
                int i = v % (8 * polarisations);
                if (i / 8 < summed) {
                    expected[32 * row + v / (8 * polarisations) * 8 + i % 8] +=
                            (stored[v] - 0.5f) * gain * (i + 1) + 100 * gain - i;
                }
            }
        }
        assertThat(values(open(file))).containsExactly(expected, within(1e-3f));
    }

    @Test
    void theHeaderGivesTheStartTheBandAndThePosition() throws IOException {
        BeamSource beam = open(plain.row(0, counting(1)));
        assertThat(Instant.EPOCH.plusNanos(beam.scan().startNanos())).isEqualTo("2023-02-25T12:00:00.25Z");
        assertThat(beam.scan().band()).isEqualTo(Band.uniform(8, 1400, 1, 0.5));
        assertThat(beam.scan().telescope()).isEqualTo("Parkes");
        assertThat(beam.beam().position()).isEqualTo(new SkyPosition(187.5, -0.5));
    }

    @Test
    void aChannelOfWeightZeroAndZeroPaddingAreMissing() throws IOException {
        plain.weight = c -> c == 1 ? 0 : 1;
        plain.offset = i -> i;
        float[] values = values(open(plain.row(0, counting(1)).row(1, new int[32])));
        assertThat(values[1]).isNaN();
        assertThat(values[2]).isEqualTo(5);
        assertThat(Arrays.copyOfRange(values, 32, 64)).containsOnly(0);
    }

    @Test
    void signedBytesAreReadAsSuch() throws IOException {
        plain.table.put("SIGNINT", 1);
        assertThat(values(open(plain.row(0, counting(-16))))).isEqualTo(floats(counting(-16)));
    }

    @Test
    void theBackEndsDelayIsAddedAndTheSignOfZeroOffIsNotTrusted() throws IOException {
        plain.primary.put("BE_DELAY", 0.125);
        plain.table.put("ZERO_OFF", -8);
        BeamSource beam = open(plain.row(0, counting(9)));
        assertThat(Instant.EPOCH.plusNanos(beam.scan().startNanos())).isEqualTo("2023-02-25T12:00:00.375Z");
        assertThat(values(beam)).isEqualTo(floats(counting(1)));
    }

    @Test
    void theParkesAnalogueFilterbankFillsAByteFromItsLowBit() throws IOException {
        Psrfits file = new Psrfits(1, 1, "AA+BB");
        file.primary.put("BACKEND", "FB_1BIT");
        file.row(0, IntStream.range(0, 32).map(i -> i % 8 < 2 ? 1 : 0).toArray());
        assertThat(values(open(file))).startsWith(0, 0, 0, 0, 0, 0, 1, 1);
    }

    @Test
    void sixteenBitsInAColumnOfBytesAreLittleEndian() throws IOException {
        Psrfits file = new Psrfits(16, 1, "AA+BB");
        file.table.put("TFORM6", "64B");
        file.row(
                0,
                Arrays.stream(counting(-16))
                        .map(value -> Short.reverseBytes((short) value))
                        .toArray());
        assertThat(values(open(file))).isEqualTo(floats(counting(-16)));
    }

    @Test
    void aPositionOf1950IsNotPassedOffAsJ2000() throws IOException {
        plain.primary.put("EQUINOX", 1950.0);
        assertThat(open(plain.row(0, counting(1))).beam().position()).isNull();
        assertThat(reading.notes).singleElement().asString().contains("1950");
    }

    @Test
    void anOffsetThatDwarfsTheSamplesDoesNotRoundThemAway() throws IOException {
        plain.offset = i -> 1e12;
        assertThat(values(open(plain.row(0, counting(1))))).isEqualTo(floats(counting(1)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anObservationSplitOverFilesIsOneBeam(boolean byOffsSub) throws IOException {
        Psrfits second = new Psrfits(8, 1, "AA+BB").row(byOffsSub ? 1 : 0, counting(33));
        second.table.put("NSUBOFFS", byOffsSub ? 0 : 1);
        BeamSource beam = reading.beam(
                second.write(folder.resolve("2")), plain.row(0, counting(1)).write(folder.resolve("1")));
        assertThat(values(beam)).isEqualTo(floats(IntStream.rangeClosed(1, 64).toArray()));
    }

    @Test
    void droppedRowsLeaveAGapAndLaterOnesKeepTheirTime() throws IOException {
        BeamSource beam = open(plain.row(0, counting(1)).row(3, counting(33)));
        assertThat(values(beam, 4, 8)).containsOnly(0);
        assertThat(values(beam, 12, 4)).isEqualTo(floats(counting(33)));
        assertThat(reading.notes).singleElement().asString().contains("8 spectra are missing");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 7, 1000})
    void theRowsThatAreThereAreReadWhateverNaxis2Says(int claimed) throws IOException {
        for (int row = 0; row < 15; row++) {
            plain.row(row, counting(row));
        }
        plain.table.put("NAXIS2", claimed);
        Path file = Files.write(folder.resolve("a.sf"), Arrays.copyOf(plain.bytes(), 2 * 2880 + 15 * 200));
        assertThat(reading.beam(file).samples()).isEqualTo(60);
        assertThat(reading.notes).singleElement().asString().contains("NAXIS2");
    }

    @Test
    void aContradictoryOrderIsRefusedUntilTheFlagSettlesIt() throws IOException {
        plain.table.put("CHAN_BW", 1.0);
        Path file = plain.row(0, counting(1)).write(folder.resolve("a.sf"));
        reading.refusal(file).hasMessageContainingAll("CHAN_BW", "DAT_FREQ", "--frequency-order");
        assertThat(values(reading.flag("frequency-order", "rising").beam(file))).startsWith(8, 7, 6);
        assertThat(values(reading.flag("frequency-order", "falling").beam(file)))
                .startsWith(1, 2, 3);
    }

    @Test
    void foldModeIsRefusedByName() throws IOException {
        plain.primary.put("OBS_MODE", "PSR");
        reading.refusal(plain.row(0, counting(1)).write(folder.resolve("a.ar"))).hasMessageContaining("fold-mode");
    }

    @ParameterizedTest
    @CsvSource({"TBIN, 0", "NCHAN, 2147483647", "NCHAN, 4", "NSBLK, 2000000000", "NBITS, 5", "NAXIS1, 10", "NPOL, 0"})
    void anImpossibleValueIsRefusedByItsName(String key, int value) throws IOException {
        plain.row(0, counting(1)).table.put(key, value);
        reading.refusal(plain.write(folder.resolve("bad.sf"))).hasMessageContainingAll("bad.sf", key);
    }

    @ParameterizedTest
    @CsvSource({"2, the sum of the two", "4, the first"})
    void aLabelOfOneSumOverSeveralPolarisationsGetsANote(int polarisations, String searched) throws IOException {
        Psrfits file = new Psrfits(8, polarisations, "AA+BB");
        reading.beam(file.row(0, new int[file.rowValues()]).write(folder.resolve("a.fits")));
        assertThat(reading.notes).singleElement().asString().contains("AA+BB", searched, "--polarisations");
    }

    @Test
    void fourPolarisationsOfAnUnknownKindAreNotGuessedAt() throws IOException {
        Path file = new Psrfits(8, 4, "ODD").row(0, new int[128]).write(folder.resolve("a.sf"));
        reading.refusal(file).hasMessageContainingAll("POL_TYPE", "--polarisations");
    }
}
