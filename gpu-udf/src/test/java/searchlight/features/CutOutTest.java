package searchlight.features;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.FloatRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.Band;
import searchlight.domain.ChannelRange;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.kernels.Backend;

class CutOutTest {
    private static final int STRETCH = 1024;
    private static final double SAMPLE_S = GmrtBand.SAMPLE_S;

    private interface Sky {
        double level(int channel, long sample);
    }

    /** A beam of some stretches, painted as they are asked for. */
    private record Painted(Band band, int stretches, Sky sky, Map<Long, CleanStretch> made) implements CleanBeam {
        Painted(Band band, int stretches, Sky sky) {
            this(band, stretches, sky, new HashMap<>());
        }

        @Override
        public int stretchSamples() {
            return STRETCH;
        }

        @Override
        public CleanStretch stretch(long index) {
            return index < 0 || index >= stretches ? null : made.computeIfAbsent(index, this::paint);
        }

        private CleanStretch paint(long index) {
            CleanStretch stretch = new CleanStretch(band.channels(), STRETCH);
            stretch.live().set(0, band.channels());
            for (int i = 0; i < stretch.data().length; i++) {
                stretch.data()[i] = (byte) Math.round(sky.level(i / STRETCH, index * STRETCH + i % STRETCH));
            }
            return stretch;
        }
    }

    @ParameterizedTest
    @CsvSource({"BAND_3, 5.379", "BAND_4, 23.08", "BAND_5, 84.07"})
    void theDmAxisHasThePublishedReachForOneSample(GmrtBand preset, double reach) {
        Framing framing = Framing.narrow(preset.band(), new Pulse(5, 500, 20, SAMPLE_S * 1e3));
        assertThat(framing.dm(0)).isCloseTo(500 - reach, within(0.005));
        assertThat(framing.dm(255)).isCloseTo(500 + reach, within(0.005));
        assertThat(Framing.narrow(preset.band(), new Pulse(5, 30, 20, 50)).dm(0))
                .isZero();
    }

    /**
     * Cordes and McLaughlin's loss takes the sweep as straight. Far from the right DM, what is left of the peak comes from
     * the top of the band, where the sweep is slower than in the middle by the cube of the frequencies' ratio.
     */
    @ParameterizedTest
    @EnumSource
    void thePeakFallsWithDmErrorAsTheTheorySays(GmrtBand preset) {
        Band band = preset.band(256);
        Pulse pulse = new Pulse(1000 * SAMPLE_S, 100, 20, 3 * SAMPLE_S * 1e3);
        double fwhmMs = 8 * SAMPLE_S * 1e3;
        Framing framing = Framing.narrow(band, pulse);
        Image dmTime = features(new Painted(band, 6, gaussian(band, pulse, fwhmMs)), framing)
                .dmTime();

        for (int row = 88; row < 168; row++) {
            double zeta = 6.91e-3
                    * Math.abs(framing.dm(row) - pulse.dm())
                    * band.bandwidthMhz()
                    / (fwhmMs * Math.pow(band.centreMhz() / 1e3, 3));
            double predicted = IntStream.range(0, 1000)
                    .mapToDouble(i -> Math.exp(-Math.pow(zeta * (i + 0.5) / 1000, 2)))
                    .average()
                    .orElseThrow();
            double allowance = predicted > 0.7 ? 1 : Math.pow(band.topMhz() / band.centreMhz(), 3);
            assertThat(height(dmTime, row) / height(dmTime, 128))
                    .as("row %d", row)
                    .isBetween(predicted - 0.03, allowance * predicted + 0.03);
        }
        assertThat(peakBin(dmTime, 128)).isBetween(127, 128);
        assertThat(peakBin(dmTime, 100)).isGreaterThan(130);
        assertThat(peakBin(dmTime, 156)).isLessThan(126);
    }

    @ParameterizedTest
    @ValueSource(ints = {16, 64, 336, 1100})
    void aPulseInTheUpperHalfOfAnyBandFillsTheFirstRowsOfTheMiddleBins(int channels) {
        Band band = GmrtBand.BAND_5.band(channels);
        Pulse pulse = new Pulse(400 * SAMPLE_S, 200, 20, 6 * SAMPLE_S * 1e3);
        Sky whole = gaussian(band, pulse, pulse.widthMs());
        Painted beam = new Painted(band, 1, (c, t) -> c < channels / 2 ? whole.level(c, t) : 0);
        Image spectrum = features(beam, Framing.narrow(band, pulse)).spectrum();
        for (int row = 0; row < 128; row++) {
            assertThat(peakBin(spectrum, row)).isBetween(127, 128);
            assertThat(height(spectrum, 128 + row)).isZero();
        }
    }

    @Test
    void bothImagesEqualABruteForceSumOnEveryBackEnd() {
        Band band = GmrtBand.BAND_4.band(256);
        Sky noise = (c, t) -> t < 0 || t >= STRETCH ? 0 : new Random(c * 7919L + t * 104_729).nextInt(17) - 8;
        Pulse pulse = new Pulse(50 * SAMPLE_S, 190, 20, SAMPLE_S * 1e3);
        Framing framing = Framing.narrow(band, pulse);
        Painted beam = new Painted(band, 1, noise);
        Image.Pixels shifted = (row, bin) -> IntStream.range(0, 256)
                .mapToDouble(c -> noise.level(
                        c, bin - 78 + delay(band, pulse.dm(), c) + delay(band, framing.dm(row) - pulse.dm(), c)))
                .sum();
        Image spectrum = Image.normalised((c, bin) -> noise.level(c, bin - 78 + delay(band, pulse.dm(), c)));
        float[] dmTime = pixels(Image.normalised(shifted));

        for (Backend backend : new Backend[] {Backend.SCALAR, Backend.VECTOR}) {
            Features features = CutOut.features(beam, framing, backend.kernels());
            assertThat(pixels(features.spectrum())).isEqualTo(pixels(spectrum));
            assertThat(pixels(features.dmTime())).isEqualTo(dmTime);
        }
    }

    @ParameterizedTest
    @CsvSource({"100, 140, 60, 180", "0, 20, 0, 64", "226, 256, 166, 256", "30, 130, 0, 256"})
    void theFittedSpectrumShowsAPulsesSurroundingsAndItsBowTieOnlyItsOwnChannels(
            int first, int end, int firstShown, int endShown) {
        Band band = GmrtBand.BAND_4.band(256);
        double step = 200.0 / 256;
        PulseShape shape = PulseShape.ofBoxcar(20, 5, 750 - end * step, 750 - first * step);
        Pulse pulse = new Pulse(500 * SAMPLE_S, 60, 20, 4 * SAMPLE_S * 1e3, shape);
        Sky noise = (c, t) -> Long.hashCode((c * 7919L + t * 104_729) * 0x9E3779B97F4A7C15L) % 9;
        Framing framing = FeatureStyle.FITTED.framing(band, pulse);

        Features features = features(new Painted(band, 2, noise), framing);

        assertThat(framing.shown()).isEqualTo(new ChannelRange(firstShown, endShown));
        Image spectrum = Image.normalised((row, bin) -> {
            double perRow = (endShown - firstShown) / 256.0;
            double from = firstShown + row * perRow;
            double sum = 0;
            for (int c = (int) from; c < from + perRow; c++) {
                long t = 244 + 2L * bin + delay(band, 60, c);
                sum += (Math.min(from + perRow, c + 1) - Math.max(from, c))
                        * (noise.level(c, t) + noise.level(c, t + 1));
            }
            return sum;
        });
        assertThat(pixels(features.spectrum())).containsExactly(pixels(spectrum), within(1e-4f));

        Sky inItsBand = gaussian(band, pulse, pulse.widthMs());
        Image dmTime = features(
                        new Painted(
                                band, 2, (c, t) -> c >= first && c < end ? inItsBand.level(c, t) : noise.level(c, t)),
                        framing)
                .dmTime();
        Image alone = features(new Painted(band, 2, inItsBand), framing).dmTime();
        assertThat(pixels(dmTime)).isEqualTo(pixels(alone));
        assertThat(peakBin(dmTime, 128)).isBetween(127, 128);
        assertThat(height(dmTime, 255)).isLessThan(0.4 * height(dmTime, 128));
        assertThat(framing.endS()).isEqualTo(Framing.narrow(band, pulse).endS());
    }

    /** The chunks and their first bins were worked out from your's source, for sweeps of 48.2 and 481.6 samples. */
    @ParameterizedTest
    @CsvSource({"1, 10, 871, 256, 0", "7, 10, 551, 896, 63", "6, 100, 512, 975, 102"})
    void yoursImagesEqualABruteForceSumThatRollsRoundItsChunk(int width, double dm, int start, int length, int first) {
        Band band = GmrtBand.BAND_4.band(256);
        Sky noise = (c, t) -> Long.hashCode((c * 7919L + t * 104_729) * 0x9E3779B97F4A7C15L) % 9;
        Painted beam = new Painted(band, 2, noise);
        int bin = Math.max(1, width / 2);
        double[][] spectrum = new double[256][256];
        double[][] dmTime = new double[256][256];
        for (int c = 0; c < 256; c++) {
            for (int row = 0; row <= 256; row++) {
                long delay = delay(band, row < 256 ? dm * row / 127.5 : dm, c);
                double[] sums = row < 256 ? dmTime[row] : spectrum[c];
                for (int t = 0; t < 256 * bin; t++) {
                    sums[t / bin] += noise.level(c, start + (first + t + delay) % length);
                }
            }
        }
        Pulse pulse = new Pulse(1000 * SAMPLE_S, dm, 20, width * SAMPLE_S * 1e3);
        Features features = features(beam, FeatureStyle.YOUR.framing(band, pulse));
        assertThat(pixels(features.spectrum())).isEqualTo(pixels(Image.normalised((row, t) -> spectrum[row][t])));
        assertThat(pixels(features.dmTime())).isEqualTo(pixels(Image.scaled((row, t) -> dmTime[row][t])));
    }

    @ParameterizedTest
    @CsvSource({"1.3, CANDIES", "12, CANDIES", "100, CANDIES", "500, CANDIES", "4, YOUR", "100, YOUR", "500, YOUR"})
    void nothingIsReadAfterTheFramingsEnd(double widthMs, FeatureStyle style) {
        Band band = GmrtBand.BAND_4.band(32);
        Framing framing = style.framing(band, new Pulse(10, 1500, 20, widthMs));
        Sky lateSignal = (c, t) -> t * SAMPLE_S > framing.endS() ? 50 : 0;
        assertThat(pixels(features(new Painted(band, 100, lateSignal), framing).dmTime()))
                .containsOnly(0);
        assertThat(framing.endS() - framing.pulse().bottomTimeS(band)).isLessThan(7.1);
    }

    @Test
    void anImageLosesEachRowsLineAndHasUnitDeviationAboutItsMedian() {
        Random random = new Random(1);
        Image image = Image.normalised((row, bin) -> row == 7 || bin == 9
                ? Double.NaN
                : 1e6 + row * bin + 3 * random.nextGaussian() + (bin == 128 ? 30 : 0));
        float[] sorted = pixels(image);
        Arrays.sort(sorted);
        assertThat(sorted[sorted.length / 2]).isZero();
        double squares = IntStream.range(0, sorted.length)
                .mapToDouble(i -> sorted[i] * sorted[i])
                .average()
                .orElseThrow();
        assertThat(squares).isCloseTo(1, within(0.01));
        assertThat(peakBin(image, 255)).isEqualTo(128);
    }

    @Property(tries = 200, seed = "1")
    void theMedianIsTheMiddleOfTheSortedValues(
            @ForAll @Size(min = 1, max = 300) @FloatRange(min = -1e6f, max = 1e6f) float[] values) {
        float[] sorted = values.clone();
        Arrays.sort(sorted);
        assertThat(Median.of(values)).isEqualTo(sorted[values.length / 2]);
    }

    private static long delay(Band band, double dm, int channel) {
        double frequency = band.frequencyMhz(channel);
        return Math.round(4148.8064239 * dm * (Math.pow(frequency, -2) - Math.pow(band.topMhz(), -2)) / SAMPLE_S);
    }

    private static Sky gaussian(Band band, Pulse pulse, double fwhmMs) {
        return (c, t) -> {
            double offsetMs = 1e3 * (t * SAMPLE_S - pulse.timeS() - band.delayS(pulse.dm(), band.frequencyMhz(c)));
            return 100 * Math.pow(2, -Math.pow(2 * offsetMs / fwhmMs, 2));
        };
    }

    private static Features features(CleanBeam beam, Framing framing) {
        return CutOut.features(beam, framing, Backend.VECTOR.kernels());
    }

    private static int peakBin(Image image, int row) {
        return IntStream.range(0, 256)
                .reduce((best, bin) -> image.at(row, bin) > image.at(row, best) ? bin : best)
                .orElseThrow();
    }

    /** Above the baseline on either side. */
    private static double height(Image image, int row) {
        return image.at(row, peakBin(image, row)) - (image.at(row, 0) + image.at(row, 255)) / 2;
    }

    private static float[] pixels(Image image) {
        float[] pixels = new float[256 * 256];
        image.putInto(FloatBuffer.wrap(pixels));
        return pixels;
    }
}
