package searchlight.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import searchlight.domain.Band;
import searchlight.domain.ChannelRange;
import searchlight.domain.CleanStretch;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;

class ClutterTest {
    private static final Band BAND = GmrtBand.BAND_4.band(128);
    private static final int SAMPLES = 4096;

    @Test
    void aTangentsBoxcarHoldsMostOfItsPieceOfTheStreak() {
        SplittableRandom random = new SplittableRandom(1);
        Clutter clutter = new Clutter(random, BAND, SAMPLES, 40);
        CleanStretch painted = new CleanStretch(BAND.channels(), SAMPLES);
        painted.live().set(0, BAND.channels());
        clutter.afterCleaning(0, painted);

        List<Pulse> pieces = clutter.tangents(random).stream()
                .filter(piece -> piece.timeS() > 0.1 && piece.bottomTimeS(BAND) + 0.1 < SAMPLES * BAND.sampleS())
                .filter(piece -> piece.snr() < 100)
                .toList();

        assertThat(pieces)
                .hasSizeGreaterThan(3)
                .allSatisfy(piece -> assertThat(snr(painted, piece)).isGreaterThan(0.4 * piece.snr()));
    }

    private static double snr(CleanStretch painted, Pulse pulse) {
        ChannelRange own = ChannelRange.of(pulse, BAND);
        int width = (int) Math.round(pulse.widthS() / BAND.sampleS());
        double sum = 0;
        for (int c = own.first(); c < own.end(); c++) {
            double centre = (pulse.timeS() + BAND.delayS(pulse.dm(), BAND.frequencyMhz(c))) / BAND.sampleS();
            for (int t = 0; t < width; t++) {
                sum += painted.data()[c * SAMPLES + (int) Math.round(centre - (width - 1) / 2.0) + t];
            }
        }
        return sum / CleanStretch.SIGMA / Math.sqrt(width * own.count());
    }
}
