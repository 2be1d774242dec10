package searchlight.clean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.domain.Band;
import searchlight.domain.ByteSpectra;
import searchlight.domain.CleanStretch;
import searchlight.domain.FloatSpectra;
import searchlight.domain.GmrtBand;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.kernels.Backend;
import searchlight.settings.Settings;

class RfiCleanerTest {
    private static final int CHANNELS = 512;
    private static final int SAMPLES = 1024;
    private static final Band BAND = GmrtBand.BAND_4.band(CHANNELS);
    private static final Scan SCAN = new Scan("scan", "", "", 0, BAND, 8, false, 1);

    /** What is added to the noise, in its sigma. */
    private interface Signal {
        double at(int t, int c);
    }

    @Test
    void noiseUnderABandpassComesOutAlikeInEveryChannel() {
        CleanStretch clean = clean(raw((t, c) -> 0));

        assertThat(clean.live().cardinality()).isGreaterThanOrEqualTo(CHANNELS - 1);
        clean.live().stream().forEach(c -> {
            DoubleSummaryStatistics values = new DoubleSummaryStatistics();
            double squares = 0;
            for (int t = 0; t < SAMPLES; t++) {
                values.accept(value(clean, t, c));
                squares += value(clean, t, c) * value(clean, t, c);
            }
            assertThat(values.getAverage()).isCloseTo(0, within(0.02));
            assertThat(Math.sqrt(squares / SAMPLES)).isCloseTo(1, within(0.02));
        });
    }

    @Test
    void deadSpikyAndModulatedChannelsCountForNothing() {
        ByteSpectra raw = raw((t, c) -> c == 100 && t % 50 == 0 ? 9 : c == 200 ? 2 * Math.sin(t / 9.0) : 0);
        for (int t = 0; t < SAMPLES; t++) {
            raw.data()[t * CHANNELS + 300] = 77;
        }
        CleanStretch clean = new CleanStretch(CHANNELS, SAMPLES);

        double flagged = new RfiCleaner(SCAN, Settings.DEFAULTS).clean(raw, clean);

        assertThat(flagged).isCloseTo(3.0 / CHANNELS, within(1.1 / CHANNELS));
        for (int c : new int[] {100, 200, 300}) {
            assertThat(clean.live().get(c)).isFalse();
            assertThat(snr(clean, c, c + 1, channel -> 0, SAMPLES / 2)).isZero();
        }
    }

    @Test
    void aSpikeAndANarrowBlockAreRemoved() {
        CleanStretch clean = clean(raw((t, c) -> t == 200 ? 4 : t >= 600 && t < 700 && c >= 40 && c < 48 ? 3 : 0));

        assertThat(snr(clean, 0, CHANNELS, c -> 200, 1)).isCloseTo(0, within(3.0));
        assertThat(snr(clean, 40, 48, c -> 600, 100)).isCloseTo(0, within(3.0));
    }

    @Test
    void humAndDriftAreRemoved() {
        CleanStretch clean = clean(raw((t, c) -> 0.5 * Math.sin(t * 0.41) + t / 1000.0));

        for (int t = 0; t < SAMPLES - 8; t += 4) {
            int from = t;
            assertThat(snr(clean, 0, CHANNELS, c -> from, 8)).isCloseTo(0, within(4.0));
        }
    }

    @Test
    void aBurstAsWideAsItsSweepSurvivesHum() {
        IntUnaryOperator start = c -> 300 + c / 16;
        Signal burst = (t, c) -> t >= start.applyAsInt(c) && t < start.applyAsInt(c) + 24 ? 0.25 : 0;

        CleanStretch clean =
                clean(raw((t, c) -> burst.at(t, c) + 0.6 * Math.sin(t * 0.412) + 0.2 * Math.cos(t * 0.824)));

        assertThat(snr(clean, 0, CHANNELS, start, 24))
                .isGreaterThan(0.9 * snr(clean(raw(burst)), 0, CHANNELS, start, 24))
                .isGreaterThan(22);
    }

    @Test
    void aVeryBrightBurstOfLowDmIsKept() {
        IntUnaryOperator start = c -> 300 + (int) Math.round(BAND.delayS(27, BAND.frequencyMhz(c)) / BAND.sampleS());

        CleanStretch clean = clean(raw((t, c) -> t >= start.applyAsInt(c) && t < start.applyAsInt(c) + 4 ? 12 : 0));

        assertThat(snr(clean, 0, CHANNELS, start, 4)).isGreaterThan(0.9 * 12 * Math.sqrt(4.0 * CHANNELS));
    }

    @Test
    void aBrightSpotIsKeptOnlyWhereTheRestOfABurstShows() {
        IntUnaryOperator start = c -> 200 + (int) Math.round(BAND.delayS(80, BAND.frequencyMhz(c)) / BAND.sampleS());
        Signal track = (t, c) -> t >= start.applyAsInt(c) && t < start.applyAsInt(c) + 8 ? 1 : 0;
        Signal spot = (t, c) -> c >= 200 && c < 204 ? 3 * track.at(t, c) : 0;

        assertThat(snr(clean(raw(spot)), 200, 204, start, 8)).isZero();
        assertThat(snr(clean(raw((t, c) -> spot.at(t, c) + 0.15 * track.at(t, c))), 200, 204, start, 8))
                .isGreaterThan(14);
    }

    @ParameterizedTest
    @CsvSource({"on, 0.1", "on, 8", "off, 0.1", "off, 8"})
    void aWideBurstIsNeitherItsOwnBaselineNorItsOwnNoise(String cleaning, double height) {
        for (int centre : new int[] {100, 400, 650}) {
            IntUnaryOperator start = c -> centre - 90 + c / 2;
            Signal burst = (t, c) -> t >= start.applyAsInt(c) && t < start.applyAsInt(c) + 180 ? height : 0;
            CleanStretch clean = new CleanStretch(CHANNELS, SAMPLES);

            new RfiCleaner(SCAN, Settings.DEFAULTS.with(RfiCleaner.CLEAN, cleaning)).clean(raw(burst), clean);

            double truth = height * Math.sqrt(180.0 * CHANNELS);
            assertThat(snr(clean, 0, CHANNELS, start, 180)).isCloseTo(truth, within(0.02 * truth + 2.5));
        }
    }

    @Test
    void aLargeStepOfGainLeavesNothingAndHidesNothing() {
        CleanStretch clean = clean(raw((t, c) -> (t >= 600 ? 5 : 0) + (t == 200 && c < 100 ? 1.5 : 0)));

        assertThat(snr(clean, 0, CHANNELS, c -> 600, 424)).isCloseTo(0, within(4.0));
        assertThat(snr(clean, 0, 100, c -> 200, 1)).isCloseTo(0, within(3.0));
    }

    @Test
    void missingSpectraBecomeAGapOfZeros() {
        ByteSpectra raw = raw((t, c) -> 0);
        raw.clear(100, 300);

        CleanStretch clean = clean(raw);

        assertThat(clean.gaps()).containsExactly(new CleanStretch.Gap(100, 400));
        assertThat(snr(clean, 0, CHANNELS, c -> 100, 300)).isZero();
        assertThat(snr(clean, 0, CHANNELS, c -> 400, 300)).isCloseTo(0, within(4.0));
    }

    @Test
    void floatsWithAHugeOffsetKeepTheirSignal() {
        IntUnaryOperator start = c -> 100 + c;
        ByteSpectra bytes = raw((t, c) -> t == start.applyAsInt(c) ? 2 : 0);
        float[] floats = new float[bytes.data().length];
        for (int i = 0; i < floats.length; i++) {
            floats[i] = 1e9f + 1e3f * (bytes.data()[i] & 0xFF);
        }

        assertThat(snr(clean(new FloatSpectra(CHANNELS, SAMPLES, floats)), 0, CHANNELS, start, 1))
                .isCloseTo(snr(clean(bytes), 0, CHANNELS, start, 1), within(0.5));
    }

    @Test
    void theResultDependsOnNeitherEarlierStretchesNorTheBackEnd() {
        ByteSpectra raw = raw((t, c) -> 0.3 * Math.sin(t * 0.41) + (t / 90 == 4 && c / 8 == 9 ? 2 : 0));
        byte[] before = raw.data().clone();
        RfiCleaner used = new RfiCleaner(SCAN, Settings.DEFAULTS.with(Backend.SETTING, "scalar"));
        CleanStretch again = new CleanStretch(CHANNELS, SAMPLES);
        used.clean(raw((t, c) -> t % 200 == 0 ? 6 : c / 50 == t / 100 ? 1 : 0), again);

        used.clean(raw, again);

        assertThat(again.data()).isEqualTo(clean(raw).data());
        assertThat(raw.data()).isEqualTo(before);
    }

    private static ByteSpectra raw(Signal signal) {
        Random random = new Random(1);
        byte[] data = new byte[CHANNELS * SAMPLES];
        for (int i = 0; i < data.length; i++) {
            int c = i % CHANNELS;
            double gain = 1 + 0.4 * Math.sin(c / 60.0);
            data[i] = (byte) Math.round(gain * (60 + 6 * (random.nextGaussian() + signal.at(i / CHANNELS, c))));
        }
        return new ByteSpectra(CHANNELS, SAMPLES, data);
    }

    private static CleanStretch clean(Spectra raw) {
        CleanStretch clean = new CleanStretch(CHANNELS, SAMPLES);
        new RfiCleaner(SCAN, Settings.DEFAULTS).clean(raw, clean);
        return clean;
    }

    private static double value(CleanStretch clean, int t, int c) {
        return clean.data()[c * SAMPLES + t] / (double) CleanStretch.SIGMA;
    }

    private static double snr(CleanStretch clean, int fromChannel, int toChannel, IntUnaryOperator start, int width) {
        double sum = 0;
        for (int c = fromChannel; c < toChannel; c++) {
            for (int t = 0; t < width; t++) {
                sum += value(clean, start.applyAsInt(c) + t, c);
            }
        }
        return sum / Math.sqrt((double) width * (toChannel - fromChannel));
    }
}
