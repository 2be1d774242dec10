package searchlight.clean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.ByteSpectra;
import searchlight.domain.CleanStretch;
import searchlight.domain.CleanStretch.Gap;
import searchlight.domain.FloatSpectra;
import searchlight.domain.GmrtBand;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.settings.Settings;

class PaddingTest {
    private static final int CHANNELS = 128;
    private static final int SAMPLES = 1024;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8, 16, 32})
    void eachChannelsOwnMeanIsAGapAndLeavesTheNoiseBesideItAlone(int bits) {
        Scan scan = new Scan("scan", "", "", 0, GmrtBand.BAND_5.band(CHANNELS), bits, false, 1);
        for (Gap gap : new Gap[] {new Gap(0, 700), new Gap(300, 302), new Gap(200, 900), new Gap(156, SAMPLES)}) {
            CleanStretch clean = new CleanStretch(CHANNELS, SAMPLES);

            new RfiCleaner(scan, Settings.DEFAULTS).clean(padded(scan, gap), clean);

            assertThat(clean.gaps()).containsExactly(gap);
            double squares = 0;
            for (byte value : clean.data()) {
                squares += value * value;
            }
            assertThat(Math.sqrt(squares / CHANNELS / (SAMPLES - gap.to() + gap.from())))
                    .isCloseTo(CleanStretch.SIGMA, within(0.1));
        }
    }

    @Test
    void spectraOfFewBitsThatRepeatByChanceAreData() {
        Random random = new Random(1);
        byte[] data = new byte[8 * SAMPLES];
        for (int i = 0; i < data.length; i++) {
            data[i] = (byte) (i % 8 < 2 ? i % 2 : random.nextInt(2));
        }

        assertThat(Padding.of(new ByteSpectra(8, SAMPLES, data)).isEmpty()).isTrue();
    }

    private static Spectra padded(Scan scan, Gap gap) {
        Random random = new Random(1);
        Spectra raw = scan.newSpectra(SAMPLES);
        double highest = Math.pow(2, scan.bits()) - 1;
        for (int i = 0; i < CHANNELS * SAMPLES; i++) {
            boolean held = i / CHANNELS >= gap.from() && i / CHANNELS < gap.to();
            double mean = highest * (0.5 + 0.1 * Math.sin(i % CHANNELS / 9.0));
            double value = mean + (held ? 0 : Math.max(0.8, highest / 20) * random.nextGaussian());
            double level = Math.max(0, Math.min(highest, Math.rint(value)));
            if (raw instanceof ByteSpectra bytes) {
                bytes.data()[i] = (byte) (int) level;
            } else {
                ((FloatSpectra) raw).data()[i] = (float) level;
            }
        }
        return raw;
    }
}
