package searchlight.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static searchlight.formats.Reading.floats;
import static searchlight.formats.Reading.values;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.FloatSpectra;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.domain.Spectra;
import searchlight.testing.Filterbank;

class RoundTripTest {
    @Property(tries = 150, seed = "1")
    void everyLayoutIsReadAsItWasPackedFromAFileOrAPipe(
            @ForAll @IntRange(min = 0, max = 5) int depth,
            @ForAll @IntRange(min = 2, max = 700) int channels,
            @ForAll @IntRange(min = 1, max = 2) int ifs,
            @ForAll boolean rising,
            @ForAll boolean signed,
            @ForAll long seed)
            throws IOException {
        int bits = 1 << depth;
        int samples = 8 * (1 + Math.floorMod(seed, 16));
        int range = 1 << Math.min(bits, 16);
        int[] levels =
                new Random(seed).ints((long) samples * ifs * channels, 0, range).toArray();
        int zero = signed && bits < 32 ? range / 2 : 0;
        Filterbank filterbank =
                new Filterbank(channels).with("nbits", bits).with("nifs", ifs).with("foff", rising ? 1.0 : -1.0);
        // The header's key holds only for whole bytes.
        Reading reading = signed && bits < 8 ? new Reading().flag("sample-sign", "signed") : new Reading();
        filterbank
                .with("signed", new byte[] {(byte) (signed ? 1 : 0)})
                .values(Arrays.stream(levels).map(level -> level - zero).toArray());
        float[] expected = new float[samples * channels];
        for (int i = 0; i < levels.length; i++) {
            expected[i / (ifs * channels) * channels + (rising ? channels - 1 - i % channels : i % channels)] +=
                    (float) levels[i];
        }

        Path file = filterbank.write(Files.createTempFile("round-trip", ".fil"));
        try {
            BeamSource beam = reading.beam(file);
            assertThat(values(beam, 3, samples - 3))
                    .isEqualTo(Arrays.copyOfRange(expected, 3 * channels, expected.length));
            SigprocStream pipe =
                    new SigprocStream(new ByteArrayInputStream(filterbank.bytes()), "pipe", reading.options());
            Spectra spectra = pipe.scan().newSpectra(samples + 1);
            assertThat(pipe.read(spectra)).isEqualTo(samples);
            assertThat(values(spectra)).isEqualTo(Arrays.copyOf(expected, expected.length + channels));
            assertThat(pipe.scan()).isEqualTo(beam.scan());
        } finally {
            Files.delete(file);
        }
    }

    @Property(tries = 100, seed = "2")
    void whatIsWrittenComesBack(
            @ForAll @IntRange(min = 0, max = 5) int depth,
            @ForAll @IntRange(min = 9, max = 99) int channels,
            @ForAll boolean rising,
            @ForAll boolean uneven,
            @ForAll long seed)
            throws IOException {
        Random random = new Random(seed);
        int bits = 1 << depth;
        List<Double> table = IntStream.range(0, uneven ? channels : 0)
                .mapToObj(c -> 800.0 - c - (c > 3 ? 50 : 0))
                .toList();
        Scan scan = new Scan(
                "id",
                "Größe",
                "",
                1_700_000_000_123_456_000L,
                new Band(channels, 800, 1, 1e-3, table),
                bits,
                rising,
                1);
        SkyPosition position = new SkyPosition(360 * random.nextDouble(), 180 * random.nextDouble() - 90);
        float[] levels =
                floats(random.ints(7L * channels, 0, 1 << Math.min(bits, 16)).toArray());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (SigprocWriter writer = new SigprocWriter(bytes, scan, new Beam(0, false, position, 0), 500)) {
            writer.write(new FloatSpectra(channels, 7, levels), 0, 3);
            writer.write(new FloatSpectra(channels, 7, levels), 3, 4);
        }

        SigprocStream read =
                new SigprocStream(new ByteArrayInputStream(bytes.toByteArray()), "pipe", ReadOptions.DEFAULTS);
        Spectra spectra = read.scan().newSpectra(7);
        assertThat(read.read(spectra)).isEqualTo(7);
        assertThat(values(spectra)).isEqualTo(levels);
        assertThat(read.scan())
                .usingRecursiveComparison()
                .ignoringFields("id", "startNanos")
                .isEqualTo(scan);
        assertThat(read.scan().startNanos()).isCloseTo(scan.nanosAt(0.5), within(1500L));
        assertThat(read.beam().position().separationDeg(position)).isLessThan(1e-8);
    }

    @Test
    void anEditChangesOnlyItsOwnBits(@TempDir Path folder) throws IOException {
        int[] stored = new Random(3).ints(2 * 6 * 10, -8, 8).toArray();
        Filterbank file = new Filterbank(6).with("nbits", 4).with("nifs", 2).with("foff", 1.0);
        ReadOptions signed = new Reading().flag("sample-sign", "signed").options();
        Path input = file.values(stored).write(folder.resolve("in.fil"));
        byte[] original = file.bytes();
        try (EditableCopy copy = EditableCopy.of(input, folder.resolve("out.fil"), signed)) {
            assertThat(copy.polarisations()).isEqualTo(2);
            FloatSpectra spectra = new FloatSpectra(6, 4, new float[24]);
            copy.read(1, 8, spectra);
            spectra.data()[6] = 1000;
            copy.write(1, 8, spectra);
        }
        stored[stored.length - 1] = 7;
        assertThat(folder.resolve("out.fil"))
                .hasBinaryContent(file.values(stored).bytes());
        assertThat(input).hasBinaryContent(original);
        assertThatThrownBy(() -> EditableCopy.of(input, input, ReadOptions.DEFAULTS))
                .hasMessageContaining("input itself");
    }

    @Test
    void anEditOfPsrfitsLeavesItsScalesAlone(@TempDir Path folder) throws IOException {
        int[] stored = new int[new Psrfits(2, 1, "AA+BB").rowValues()];
        Psrfits before = new Psrfits(2, 1, "AA+BB");
        Psrfits after = new Psrfits(2, 1, "AA+BB");
        before.scale = after.scale = i -> 1 + i;
        before.row(0, stored).row(1, stored);
        after.row(0, stored);
        stored[1] = 3;
        after.row(1, stored);
        try (EditableCopy copy =
                EditableCopy.of(before.write(folder.resolve("in")), folder.resolve("out"), ReadOptions.DEFAULTS)) {
            FloatSpectra spectra = new FloatSpectra(8, 2, new float[16]);
            spectra.data()[9] = 3;
            copy.write(0, 3, spectra);
        }
        assertThat(folder.resolve("out")).hasBinaryContent(after.bytes());
    }
}
