package searchlight.sift;

import static org.assertj.core.api.Assertions.assertThat;
import static searchlight.sift.PaintedBeam.BAND;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;

class FootprintTest {
    private static final Footprint BRIGHT = Footprint.of(new Pulse(1, 300, 200, 10), BAND);

    @Test
    void itMeetsTheTracksThatCrossItWithinItsBand() {
        Footprint upper = new Footprint(BRIGHT.pulse(), 1500, 1400);
        Pulse crossingHigh = new Pulse(PaintedBeam.arrivalS(1, 200, 1450), 100, 9, 4);
        Pulse crossingLow = new Pulse(PaintedBeam.arrivalS(1, 200, 1200), 100, 9, 4);

        assertThat(upper.meets(crossingHigh, BAND)).isTrue();
        assertThat(upper.meets(crossingLow, BAND)).isFalse();
        assertThat(upper.stillArriving(BAND).meets(crossingLow, BAND)).isTrue();
        assertThat(BRIGHT.covers(crossingLow, BAND)).isFalse();
    }

    @Test
    void aPulseOfTheSameDmIsCoveredOnlyIfItIsClose() {
        assertThat(BRIGHT.covers(new Pulse(1.008, 300, 20, 4), BAND)).isTrue();
        assertThat(BRIGHT.meets(new Pulse(1.03, 300, 20, 4), BAND)).isFalse();
        assertThat(new Footprint(BRIGHT.pulse(), 1500, 1100, 0, 0.05).covers(new Pulse(1.03, 300, 20, 4), BAND))
                .isTrue();
    }

    /** The wide pulse could give it 30 times the root of 3/300. */
    @Test
    void aSharpPulseOnAWideOneIsNeitherExplainedNorMasked() {
        Footprint wide = Footprint.of(new Pulse(1, 300, 30, 300), BAND);

        assertThat(wide.explains(new Pulse(1, 300, 7, 3), BAND)).isTrue();
        assertThat(wide.explains(new Pulse(1, 300, 15, 3), BAND)).isFalse();
        assertThat(wide.masks(new Pulse(1, 300, 15, 3), BAND)).isFalse();
    }

    @Test
    void itNeverMasksABrighterPulse() {
        assertThat(BRIGHT.masks(new Pulse(1.1, 100, 150, 4), BAND)).isTrue();
        assertThat(BRIGHT.masks(new Pulse(1.1, 100, 300, 4), BAND)).isFalse();
    }

    @Test
    void itExplainsEveryBoxcarThatItLightsAndItsMaskEmptiesThem() {
        MaskedBeam beam = new PaintedBeam(PaintedBeam.blob(0.8, 300, 0.008, 1350, 150), 200, 0, 1).masked();
        Footprint footprint = Footprint.of(
                        BurstFit.of(new Pulse(0.8, 300, 100, 8), beam, 10).whole(), 0)
                .get(0);
        MaskedBeam masked = beam.without(List.of(footprint.mask(BAND)));
        SplittableRandom random = new SplittableRandom(4);
        int lit = 0;
        for (int i = 0; i < 1000; i++) {
            double spanMhz = 400.0 / (1 << random.nextInt(4));
            double lowMhz = 1100 + random.nextDouble() * (400 - spanMhz);
            double dm = 300 + random.nextDouble(-200, 200);
            double timeS = PaintedBeam.arrivalS(0.8, 300 - dm, lowMhz + spanMhz / 2) + random.nextDouble(-0.02, 0.02);
            Pulse box = new Pulse(timeS, dm, 0, 1 << random.nextInt(8));
            double snr = beam.between(lowMhz, lowMhz + spanMhz).snr(box);
            if (snr > 6) {
                lit++;
                PulseShape shape = PulseShape.ofBoxcar(snr, box.widthMs(), lowMhz, lowMhz + spanMhz);
                assertThat(footprint.explains(new Pulse(timeS, dm, snr, box.widthMs(), shape), BAND))
                        .as("%s %s", box, shape)
                        .isTrue();
                assertThat(masked.between(lowMhz, lowMhz + spanMhz).snr(box)).isLessThan(2);
            }
        }
        assertThat(lit).isGreaterThan(400);
    }
}
