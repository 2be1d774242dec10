package searchlight.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static searchlight.formats.Reading.floats;
import static searchlight.formats.Reading.noise;
import static searchlight.formats.Reading.values;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.domain.Spectra;
import searchlight.testing.Filterbank;

class SigprocTest {
    @TempDir
    Path folder;

    private final Reading reading = new Reading();

    private BeamSource open(Filterbank file) throws IOException {
        return reading.beam(file.write(folder.resolve("a.fil")));
    }

    @Test
    void smallSamplesFillTheLowBitsFirst() throws IOException {
        Filterbank file = new Filterbank(4).with("nbits", 2).data(new byte[] {(byte) 0b11_10_00_01});
        assertThat(values(open(file))).containsExactly(1, 0, 2, 3);
    }

    @Test
    void aRisingBandComesTopFirst() throws IOException {
        BeamSource beam = open(new Filterbank(3).with("foff", 2.0).values(1, 2, 3, 4, 5, 6));
        assertThat(values(beam)).containsExactly(3, 2, 1, 6, 5, 4);
        assertThat(beam.scan().band()).isEqualTo(Band.uniform(3, 1404, 2, 1e-3));
        assertThat(beam.scan().rising()).isTrue();
    }

    @Test
    void spectraOutsideTheFileAreMissing() throws IOException {
        assertThat(values(open(new Filterbank(2).values(1, 2, 3, 4)), -1, 4)).containsExactly(0, 0, 1, 2, 3, 4, 0, 0);
    }

    @ParameterizedTest
    @CsvSource({"8, 128", "16, 32768"})
    void signedSamplesAreFoundWithOrWithoutTheirKey(int bits, int zero) throws IOException {
        int[] stored = noise(1, 4096, 3, 20);
        float[] expected =
                floats(Arrays.stream(stored).map(value -> value + zero).toArray());
        Filterbank file = new Filterbank(64).with("nbits", bits).values(stored);
        assertThat(values(open(file))).isEqualTo(expected);
        assertThat(reading.notes).singleElement().asString().contains("are signed", "--sample-sign");
        assertThat(values(open(file.with("signed", new byte[] {1})))).isEqualTo(expected);
        assertThat(values(open(file.with("signed", 1)))).isEqualTo(expected);
        assertThat(values(open(file.with("signed", new byte[] {-1})))).isEqualTo(expected);
        assertThat(reading.notes).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"8, 96, 20", "4, 8, 1"})
    void signedOneMayMeanUnsignedAsItDoesInSigprocItself(int bits, int mean, int sigma) throws IOException {
        int[] stored = noise(1, 4096, mean, sigma);
        Filterbank file = new Filterbank(64).with("nbits", bits).with("signed", new byte[] {1});
        assertThat(values(open(file.values(stored)))).isEqualTo(floats(stored));
    }

    @Test
    void samplesClippedAtBothEndsAreNotTakenForSigned() throws IOException {
        int[] stored = Arrays.stream(noise(2, 4096, 0, 1e3))
                .map(value -> value > 0 ? 255 : 0)
                .toArray();
        assertThat(values(open(new Filterbank(64).values(stored)))).isEqualTo(floats(stored));
    }

    @Test
    void twoPolarisationsAddUpWithoutOverflow() throws IOException {
        BeamSource beam = open(new Filterbank(2).with("nifs", 2).values(200, 1, 100, 2));
        assertThat(values(beam)).containsExactly(300, 3);
        assertThat(beam.scan().bits()).isEqualTo(16);
    }

    @ParameterizedTest
    @CsvSource({"1000, auto, 2", "0, auto, 1", "1000, first, 1", "0, all, 4"})
    void fourIfsAreStokesWhereTheSecondLooksLikeTheThird(int secondMean, String flag, int summed) throws IOException {
        int[] means = {1000, secondMean, 0, 0};
        int[] stored = noise(3, 4 * 16 * 50, 0, 30);
        Arrays.setAll(stored, i -> stored[i] + means[i / 16 % 4]);
        reading.flag("polarisations", flag);
        BeamSource beam =
                open(new Filterbank(16).with("nifs", 4).with("nbits", 32).values(stored));
        assertThat(values(beam)[0]).isEqualTo((float)
                IntStream.range(0, summed).map(i -> stored[16 * i]).sum());
    }

    @Test
    void anUnevenChannelTableIsKept() throws IOException {
        Filterbank file = new Filterbank(4).without("fch1").without("foff").with("FREQUENCY_START", new byte[0]);
        file.with("fchannel", new double[] {600, 601, 602, 700}).with("FREQUENCY_END", new byte[0]);
        BeamSource beam = open(file.values(1, 2, 3, 4));
        assertThat(beam.scan().band()).isEqualTo(new Band(4, 700, 1, 1e-3, List.of(700.0, 602.0, 601.0, 600.0)));
        assertThat(values(beam)).containsExactly(4, 3, 2, 1);
    }

    @Test
    void aChannelTableOutOfOrderIsRefused() throws IOException {
        Filterbank file = new Filterbank(4)
                .with("fchannel", new double[] {600, 602, 601, 700})
                .values(1, 2, 3, 4);
        reading.refusal(file.write(folder.resolve("a.fil"))).hasMessageContainingAll("fchannel", "channel 2");
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "2, 0", "1, 1", "1000, 1"})
    void theLengthOfTheFileWinsOverNsamples(int claimed, int notes) throws IOException {
        assertThat(open(new Filterbank(2).with("nsamples", claimed).values(1, 2, 3, 4))
                        .samples())
                .isEqualTo(2);
        assertThat(reading.notes).hasSize(notes);
    }

    @Test
    void aFileCutInMidSpectrumKeepsItsWholeSpectra() throws IOException {
        assertThat(values(open(new Filterbank(2).values(1, 2, 3)))).containsExactly(1, 2);
        assertThat(reading.notes).singleElement().asString().contains("mid-spectrum");
    }

    @Test
    void unknownKeysAndEmptyStringsArePassedOver() throws IOException {
        Filterbank file = new Filterbank(2)
                .without("tsamp")
                .with("source_name", "")
                .with("gain", 1.5)
                .with("tsamp", 0.25);
        file.with("observer", "someone")
                .with("rawdatafile", "")
                .with("flag", new byte[0])
                .with("ibeam", 3)
                .with("n", 7);
        BeamSource beam = open(file.values(1, 2));
        assertThat(beam.scan().band().sampleS()).isEqualTo(0.25);
        assertThat(values(beam)).containsExactly(1, 2);
        assertThat(reading.notes).singleElement().asString().contains("gain, observer, flag, n");
    }

    @Test
    void aBigEndianFileIsRead() throws IOException {
        assertThat(values(open(new Filterbank(2).bigEndian().with("nbits", 16).values(258, 7))))
                .containsExactly(258, 7);
    }

    @Test
    void floatsComeThroughUnchanged() throws IOException {
        float[] stored = {Float.NaN, Float.POSITIVE_INFINITY, 1e-35f, 1e9f + 64};
        ByteBuffer bytes = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(stored);
        assertThat(values(open(new Filterbank(4).with("nbits", 32).data(bytes.array()))))
                .isEqualTo(stored);
    }

    @Test
    void aPositionJustSouthOfTheEquatorKeepsItsSign() throws IOException {
        SkyPosition position = open(new Filterbank(2)
                        .with("src_raj", 123000.0)
                        .with("src_dej", -3036.0)
                        .values(1, 2))
                .beam()
                .position();
        assertThat(position.raDeg()).isCloseTo(187.5, within(1e-9));
        assertThat(position.decDeg()).isCloseTo(-0.51, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "tsamp, 0.0", "tsamp, -1.0", "tsamp, Infinity", "nchans, 2147483647", "nchans, 0", "foff, NaN", "foff, 0.0",
        "foff, -2000.0", "fch1, 1.4e9", "nbits, 3", "nbits, 64", "nifs, 100000", "tstart, NaN", "data_type, 2"
    })
    void anImpossibleValueIsRefusedByItsName(String key, String value) throws IOException {
        Object typed = value.matches("\\d+") ? (Object) Integer.valueOf(value) : (Object) Double.valueOf(value);
        Path file = new Filterbank(2).values(1, 2).with(key, typed).write(folder.resolve("bad.fil"));
        reading.refusal(file).hasMessageContainingAll("bad.fil", key);
    }

    @Test
    void aStringThatClaimsGigabytesIsRefusedByItsName() throws IOException {
        reading.refusal(new Filterbank(2).with("source_name", Integer.MAX_VALUE).write(folder.resolve("a.fil")))
                .hasMessageContainingAll("source_name", "limit");
    }

    @Test
    void downsamplingAveragesWhatIsThereAndKeepsTheDate() throws IOException {
        reading.flag("downsample", "2");
        Filterbank file = new Filterbank(2).values(1, 2, 2, 6, 0, 0, 7, 9, 0, 0, 0, 0, 3, 4);
        BeamSource beam = open(file);
        assertThat(values(beam)).containsExactly(1.5f, 4, 7, 9, 0, 0, 3, 4);
        assertThat(beam.scan().band().sampleS()).isEqualTo(2e-3);
        assertThat(beam.scan().startNanos()).isEqualTo(Scan.nanosOfMjd(new BigDecimal("60000.5")) + 500_000);

        SigprocStream pipe = new SigprocStream(new ByteArrayInputStream(file.bytes()), "pipe", reading.options());
        Spectra spectra = pipe.scan().newSpectra(3);
        assertThat(pipe.read(spectra)).isEqualTo(3);
        assertThat(pipe.read(spectra)).isEqualTo(1);
        assertThat(values(spectra)).containsExactly(3, 4, 0, 0, 0, 0);
        assertThat(pipe.scan()).isEqualTo(beam.scan());
    }
}
