package searchlight.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;

class DadaFileTest {
    /** A key's first value counts, so lines that are put before these replace them. */
    private static final String USUAL = """
            HDR_SIZE   4096   # bytes
            UTC_START  2025-06-30-18:00:00
            SOURCE     J0332+5434
            RA         03:32:59.4
            DEC        +54:34:43
            FREQ       1400
            BW         -40
            NCHAN      4
            NBIT       8
            TSAMP      1000
            """;

    private final Reading reading = new Reading();

    @TempDir
    Path folder;

    @Test
    void theHeaderGivesBandTimeAndPosition() throws IOException {
        BeamSource beam = reading.beam(file("a", "PICOSECONDS 250000000000", 1, 2, 3, 4, 5, 6, 7, 8));
        assertThat(beam.scan().band()).isEqualTo(Band.uniform(4, 1415, 10, 1e-3));
        assertThat(beam.scan().startNanos()).isEqualTo(1_751_306_400_250_000_000L);
        assertThat(beam.scan().source()).isEqualTo("J0332+5434");
        assertThat(beam.beam().position().raDeg()).isCloseTo(53.2475, within(1e-9));
        assertThat(Reading.values(beam)).containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
        assertThat(reading.notes).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "BW 40, 4 3 2 1 8 7 6 5",
        "NPOL 2;STATE PPQQ, 6 8 10 12",
        "NPOL 2;STATE Stokes, 1 2 3 4",
        "NBIT 16, 513 1027 1541 2055",
        "NBIT 4;FILE_SIZE 2, 1 0 2 0",
        "HDR_SIZE 4100, 5 6 7 8"
    })
    void samplesAreReadAsTheHeaderSays(String lines, String values) throws IOException {
        assertThat(Reading.values(reading.beam(file("a", lines, 1, 2, 3, 4, 5, 6, 7, 8))))
                .containsExactly(Reading.floats(Arrays.stream(values.split(" "))
                        .mapToInt(Integer::parseInt)
                        .toArray()));
    }

    @Test
    void aRingsFloatsAreDecodedAsAFilesAre() throws IOException {
        byte[] bytes = new byte[16];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(new float[] {1.5f, 2, 3, 4});
        var header = new DadaObservation(("NBIT -32\nBW 40\n" + USUAL).getBytes(US_ASCII), "a ring");
        assertThat(Reading.values(header.format(bytes, reading.options()).decode(bytes, 1)))
                .containsExactly(4, 3, 2, 1.5f);
    }

    @Test
    void filesThatFollowOnAreOneBeamEvenIfCutInMidSpectrum() throws IOException {
        file("c", "OBS_OFFSET 10", 11, 12, 13, 14, 15, 16);
        file("a", "OBS_OFFSET 0", 1, 2, 3, 4);
        file("b", "OBS_OFFSET 4", 5, 6, 7, 8, 9, 10);
        file("baseband", "NDIM 2", 1, 2, 3, 4);
        assertThat(Reading.values(reading.beam(folder)))
                .containsExactly(1, 2, 3, 4, 5, 6, 7, 8, 0, 0, 0, 0, 13, 14, 15, 16);
        assertThat(reading.notes).anyMatch(note -> note.contains("voltages") && note.endsWith("it is left out"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "NDIM 2                 | NDIM is 2, so it holds voltages",
                "STATE Nyquist          | STATE is Nyquist, so it holds voltages",
                "NCHAN 1;TSAMP 0.0125   | TSAMP is the Nyquist interval, so it holds voltages",
                "NBIT 3                 | NBIT is",
                "NBIT 1                 | does not fill whole bytes",
                "BW 0                   | BW is",
                "FREQ high              | FREQ must be a number",
                "TSAMP unset            | has no TSAMP",
                "UTC_START yesterday    | UTC_START must read like",
                "OBS_OFFSET -4          | OBS_OFFSET is",
                "ORDER FT               | ORDER is",
                "NBEAM 2                | several beams at once",
                "BYTES_PER_SECOND 8000  | must be 4000",
                "HDR_SIZE 8192          | a header and nothing after it"
            })
    void whatCannotBeSearchedIsRefusedByName(String lines, String message) throws IOException {
        reading.refusal(file("a", lines, 1, 2, 3, 4))
                .hasMessageContaining(message)
                .hasMessageContaining("a.dada");
    }

    private Path file(String name, String lines, int... samples) throws IOException {
        byte[] bytes =
                Arrays.copyOf((lines.replace(';', '\n') + "\n" + USUAL).getBytes(US_ASCII), 4096 + samples.length);
        for (int i = 0; i < samples.length; i++) {
            bytes[4096 + i] = (byte) samples[i];
        }
        return Files.write(folder.resolve(name + ".dada"), bytes);
    }
}
