package searchlight.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.ByteSpectra;
import searchlight.domain.FloatSpectra;
import searchlight.domain.GmrtBand;
import searchlight.domain.RawBeam;
import searchlight.domain.SkyPosition;
import searchlight.domain.Spectra;
import searchlight.inject.Burst;
import searchlight.simulate.Interference.Kind;

class TelescopeTest {
    private static final Band SMALL = GmrtBand.BAND_4.band(64);

    @Property(tries = 20, seed = "1")
    void samplesDoNotDependOnHowTheyAreRead(@ForAll long seed, @ForAll @IntRange(min = 1, max = 900) int size)
            throws IOException {
        BeamSource source = busy(seed).sources().get(1);
        byte[] whole = ((ByteSpectra) read(source)).data();
        int pieces = (int) source.samples() / size;
        try (RawBeam beam = source.open()) {
            ByteSpectra piece = (ByteSpectra) source.scan().newSpectra(size);
            for (int k = pieces - 1; k >= 0; k -= 1 + pieces / 40) {
                beam.read((long) k * size, piece);
                assertThat(piece.data()).isEqualTo(Arrays.copyOfRange(whole, k * size * 64, (k + 1) * size * 64));
            }
        }
    }

    @Test
    void aSourceGivesTheSameSamplesAfterSerialization() throws Exception {
        BeamSource source = busy(1).sources().get(0);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(source);
        }
        var copy = (BeamSource) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertThat(((ByteSpectra) read(copy)).data()).isEqualTo(((ByteSpectra) read(source)).data());
    }

    @Test
    void spectraBeforeTheStartAndAfterTheEndAreMissing() throws IOException {
        BeamSource source = Telescope.builder(SMALL, 10 * SMALL.sampleS(), 1)
                .build()
                .sources()
                .get(0);
        ByteSpectra spectra = (ByteSpectra) source.scan().newSpectra(20);
        Arrays.fill(spectra.data(), (byte) 7);
        source.open().read(-5, spectra);
        assertThat(IntStream.range(0, 20).filter(t -> spectra.value(t, 32) > 0))
                .containsExactly(5, 6, 7, 8, 9, 10, 11, 12, 13, 14);
    }

    /** A repeat or a correlation would show as a wrong variance or heavy tails in sums over many samples. */
    @ParameterizedTest
    @CsvSource({"0", "0.002", "0.1", "1"})
    void noiseIsWhiteAndGaussianAlongATrack(double samplesPerChannel) throws IOException {
        Band band = GmrtBand.BAND_4.band(512);
        float[] noise = noise(Telescope.builder(band, 45, 7), 0);
        double[] series = new double[32_768];
        for (int c = 0; c < 512; c++) {
            int delay = (int) (c * samplesPerChannel);
            for (int t = 0; t < series.length; t++) {
                series[t] += noise[(t + delay) * 512 + c] / Math.sqrt(512);
            }
        }
        for (int width : new int[] {1, 8, 64}) {
            int n = series.length / width;
            double[] sums = new double[n];
            Arrays.setAll(
                    sums, i -> Arrays.stream(series, i * width, (i + 1) * width).sum() / Math.sqrt(width));
            assertThat(moment(sums, 1)).isCloseTo(0, within(4 * Math.sqrt(1.0 / n)));
            assertThat(moment(sums, 2)).isCloseTo(1, within(4 * Math.sqrt(2.0 / n)));
            assertThat(moment(sums, 4)).isCloseTo(3, within(4 * Math.sqrt(96.0 / n)));
        }
    }

    @Test
    void beamsHaveIndependentGaussianNoise() throws IOException {
        TelescopeBuilder builder = Telescope.builder(SMALL, 20, 7).beams(2);
        float[] a = noise(builder, 0);
        float[] b = noise(builder, 1);
        double[] products = new double[a.length];
        Arrays.setAll(products, i -> a[i] * b[i]);
        assertThat(moment(products, 1)).isCloseTo(0, within(4 / Math.sqrt(a.length)));
        assertThat(IntStream.range(0, a.length).filter(i -> a[i] > 3).count() / (double) a.length)
                .isCloseTo(0.00135, withinPercentage(12));
    }

    @Test
    void eachBeamGainsTheSnrThatTheTruthStates() throws IOException {
        TelescopeBuilder builder = Telescope.builder(SMALL, 3, 2).beams(7).incoherentBeam(true);
        Telescope quiet = builder.bits(32).bandpass(false).build();
        Beam third = quiet.beams().get(3);
        Telescope telescope =
                builder.burstAt(Burst.of(1, 100, 6, 400), third.position()).build();
        SimulatedPulse pulse = telescope.truth().get(0);
        for (int beam = 0; beam < 8; beam++) {
            float[] with = ((FloatSpectra) read(telescope.sources().get(beam))).data();
            float[] without = ((FloatSpectra) read(quiet.sources().get(beam))).data();
            double energy = IntStream.range(0, with.length)
                    .mapToDouble(i -> Math.pow((with[i] - without[i]) / 10, 2))
                    .sum();
            assertThat(Math.sqrt(energy)).isCloseTo(telescope.snr(pulse, beam), withinPercentage(0.1));
        }
        assertThat(telescope.brightestBeam(pulse)).isEqualTo(3);
        assertThat(telescope.snr(pulse, 3)).isEqualTo(400);
        assertThat(telescope.snr(pulse, 0)).isCloseTo(400 * Math.pow(0.5, 4 * 0.7 * 0.7), withinPercentage(3));
        assertThat(telescope.snr(pulse, 6)).as("a sidelobe").isBetween(4.0, 16.0);
        assertThat(telescope.snr(pulse, 7)).as("incoherent").isCloseTo(400 / Math.sqrt(29), withinPercentage(1));
    }

    @Test
    void everyBeamOfATilingHasItsNearestNeighbourAtTheSpacing() {
        List<Beam> beams = new Tiling(new SkyPosition(359.99, 80), 0.01, 0.8).beams(50);
        for (Beam beam : beams) {
            double nearest = beams.stream()
                    .filter(other -> other.index() != beam.index())
                    .mapToDouble(other -> other.position().separationDeg(beam.position()))
                    .min()
                    .orElseThrow();
            assertThat(nearest).isCloseTo(0.008, withinPercentage(0.1));
        }
        assertThat(beams.get(1).position().separationDeg(beams.get(2).position()))
                .isCloseTo(0.008, withinPercentage(0.1));
    }

    @Test
    void aPulsarPulsesOnceAPeriod() {
        List<SimulatedPulse> truth =
                Telescope.builder(SMALL, 72, 3).pulsar(Pulsar.b0329(20)).build().truth();
        assertThat(truth).hasSizeBetween(101, 102);
        assertThat(truth.get(100).burst().timeS() - truth.get(0).burst().timeS())
                .isCloseTo(71.452, within(1e-9));
    }

    @ParameterizedTest
    @EnumSource(Kind.class)
    void eachKindOfInterferenceShowsOnItsOwnAndGrowsWithItsStrength(Kind kind) throws IOException {
        TelescopeBuilder builder = Telescope.builder(SMALL, 100, 11);
        float[] quiet = noise(builder, 0);
        double[] energies = new double[3];
        for (int i = 0; i < energies.length; i++) {
            float[] noisy = noise(builder.interference(Interference.NONE.with(kind, i * i * i)), 0);
            energies[i] = IntStream.range(0, quiet.length)
                    .mapToDouble(at -> Math.pow(noisy[at] - quiet[at], 2))
                    .sum();
        }
        assertThat(energies[0]).isZero();
        assertThat(energies[1]).isGreaterThan(100).isLessThan(energies[2]);
    }

    private static Telescope busy(long seed) {
        return Telescope.builder(SMALL, 8, seed)
                .beams(2)
                .interference(Interference.all(20))
                .pulsar(Pulsar.b0329(30))
                .tiling(new Tiling(Pulsar.b0329(30).position(), Tiling.DEFAULT.fwhmDeg(), Tiling.DEFAULT.spacingFwhm()))
                .burstInBeams(Burst.of(2, 500, 4, 1).withScatteringMs(5), 50, 40)
                .build();
    }

    /** A beam in units of its noise. */
    private static float[] noise(TelescopeBuilder builder, int beam) throws IOException {
        float[] values = ((FloatSpectra)
                        read(builder.bits(32).bandpass(false).build().sources().get(beam)))
                .data();
        for (int i = 0; i < values.length; i++) {
            values[i] = (values[i] - 100) / 10;
        }
        return values;
    }

    private static double moment(double[] values, int power) {
        return Arrays.stream(values).map(x -> Math.pow(x, power)).average().orElseThrow();
    }

    private static Spectra read(BeamSource source) throws IOException {
        Spectra spectra = source.scan().newSpectra((int) source.samples());
        try (RawBeam beam = source.open()) {
            beam.read(0, spectra);
        }
        return spectra;
    }
}
