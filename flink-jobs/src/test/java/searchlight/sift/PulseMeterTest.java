package searchlight.sift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.domain.Pulse;

class PulseMeterTest {
    /** Nine samples of 2 sigma in each channel above a frequency, and no noise. */
    private static MaskedBeam box(double lowestMhz) {
        long channels = Math.round((1500 - lowestMhz) / PaintedBeam.BAND.channelMhz());
        return new PaintedBeam(
                        (mhz, timeS) ->
                                mhz > lowestMhz && Math.abs(timeS - PaintedBeam.arrivalS(0.6, 300, mhz)) < 0.0045
                                        ? 1
                                        : 0,
                        2 * Math.sqrt(9.0 * channels),
                        0,
                        1)
                .masked();
    }

    @ParameterizedTest
    @CsvSource({"0.6, 300, 9", "0.607, 292, 16", "0.59, 311, 4", "0.63, 262, 32"})
    void itClimbsToTheBoxThatWasPutIn(double timeS, double dm, double widthMs) {
        Pulse best = new PulseMeter(box(1100).between(1100, 1500), 4000).measure(new Pulse(timeS, dm, 7, widthMs));

        assertThat(best.snr()).isBetween(0.985 * 2 * Math.sqrt(9 * 256), 2 * Math.sqrt(9 * 256));
        assertThat(best.widthMs()).isCloseTo(9, within(1e-9));
        assertThat(best.dm()).isCloseTo(300, within(0.3));
        assertThat(best.timeS()).isCloseTo(0.6, within(1e-9));
    }

    @Test
    void aQuarterOfTheBandShowsTwiceWhatTheWholeDoes() {
        MaskedBeam beam = box(1400);
        Pulse found = new Pulse(0.6, 296, 7, 12);

        assertThat(new PulseMeter(beam.between(1400, 1500), 4000).measure(found).snr())
                .isCloseTo(48, within(0.6));
        assertThat(new PulseMeter(beam.between(1100, 1500), 4000).measure(found).snr())
                .isCloseTo(24, within(0.3));
    }

    @Test
    void itStopsAtTheHighestDmAllowed() {
        assertThat(new PulseMeter(box(1100).between(1100, 1500), 295)
                        .measure(new Pulse(0.607, 292, 7, 16))
                        .dm())
                .isEqualTo(295);
    }
}
