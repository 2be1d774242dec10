package searchlight.waterfall;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.domain.GmrtBand;
import searchlight.kernels.Backend;
import searchlight.waterfall.Waterfall.Mask;
import searchlight.waterfall.Waterfall.Profile;

class WaterfallTest {
    private static final Band BAND = GmrtBand.BAND_5.band(200);
    private static final int SAMPLES = 256;

    /** The same stretch, over and over. */
    private record Repeated(Band band, int stretchSamples, CleanStretch only) implements CleanBeam {
        @Override
        public CleanStretch stretch(long index) {
            return only;
        }
    }

    @Test
    void samplesUnderMasksThatOverlapCountAsMissingOnce() {
        CleanStretch stretch = new CleanStretch(BAND.channels(), SAMPLES);
        new Random(1).nextBytes(stretch.data());
        stretch.live().set(0, BAND.channels());
        List<Mask> masks = List.of(
                new Mask(0.41, 30, 0.011, BAND.topMhz(), BAND.bottomMhz()),
                new Mask(0.40, 50, 0.03, 1400, 1200),
                new Mask(0.05, 700, 0.004, BAND.topMhz(), BAND.bottomMhz()));
        int[] sums = new int[150];
        int[] channels = new int[sums.length];
        for (int c = 0; c < BAND.channels(); c++) {
            double mhz = BAND.frequencyMhz(c);
            for (int t = 0; t < sums.length; t++) {
                long sample = 170 + t + Math.round(BAND.delayS(200, mhz) / BAND.sampleS());
                if (masks.stream().noneMatch(mask -> covers(mask, mhz, sample))) {
                    sums[t] += stretch.data()[c * SAMPLES + (int) (sample % SAMPLES)];
                    channels[t]++;
                }
            }
        }

        Profile profile = new Waterfall(new Repeated(BAND, SAMPLES, stretch), Backend.AUTO.kernels())
                .without(masks)
                .profile(200, 170, sums.length, 0, BAND.channels());

        assertThat(channels).doesNotContain(BAND.channels());
        assertThat(profile.channels()).isEqualTo(channels);
        assertThat(profile.sums()).isEqualTo(sums);
    }

    private static boolean covers(Mask mask, double mhz, long sample) {
        double apartS = sample * BAND.sampleS() - mask.timeS() - BAND.delayS(mask.dm(), mhz);
        return mhz <= mask.topMhz() && mhz >= mask.bottomMhz() && Math.abs(apartS) < mask.reachS() + BAND.sampleS() / 2;
    }
}
