package searchlight.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.clean.RecleanedBeam;
import searchlight.domain.Beam;
import searchlight.domain.ByteSpectra;
import searchlight.domain.GmrtBand;
import searchlight.domain.Instrument;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.settings.Settings;
import searchlight.sky.Catalogue;

/** S/N 20 in 1 ms. At an SEFD of 1000 Jy that is 20000 / sqrt(2000 x MHz) Jy. */
class FluxTest {
    private static final Scan BAND_4 = Triggers.scan(GmrtBand.BAND_4.band(200), "", "GMRT");
    private static final Pulse PULSE = new Pulse(0.5, 50, 20, 1);

    @ParameterizedTest
    @CsvSource({
        "none, 550, 750, 31.623",
        "550-650MHz, 550, 750, 44.721",
        "none, 600, 650, 63.246",
        "550-625MHz, 600, 650, 89.443",
        "700-750MHz, 600, 650, 63.246"
    })
    void onlyUnmaskedChannelsInThePulsesOwnBandCount(String zap, double lowMhz, double highMhz, double fluxJy) {
        Pulse pulse = new Pulse(0.5, 50, 20, 1, PulseShape.ofBoxcar(20, 1, lowMhz, highMhz));
        Settings settings = Triggers.settings("sefd", "1000", "zap", zap);
        assertThat(fluxJy(Triggers.of(BAND_4, Beam.numbered(0), pulse, null, settings)))
                .isCloseTo(fluxJy, withinPercentage(0.01));
    }

    /** An antenna has 293 Jy, so the beam's SEFD is that over sqrt(N (N - 1)), N or sqrt(N). */
    @ParameterizedTest
    @CsvSource({
        "22, post-correlation, sefd, auto, 13.632",
        "22, phased, sefd, auto, 13.318",
        "22, incoherent, sefd, auto, 62.468",
        "22, phased, antennas, 30, 9.767",
        "22, phased, beam-mode, post-correlation, 13.632",
        "0, '', sefd, auto, 9.934"
    })
    void theDatasOwnAntennasAndModeCountUnlessAFlagIsGiven(
            double antennas, String mode, String key, String value, double sefdJy) {
        Beam beam = new Beam(0, false, null, 0, new Instrument(0, 0, antennas, mode), null, null);
        assertThat(fluxJy(Triggers.of(BAND_4, beam, PULSE, null, Triggers.settings(key, value))))
                .isCloseTo(sefdJy * 0.031623, withinPercentage(0.01));
    }

    @Test
    void deadChannelsDoNotCountEither() throws IOException {
        Settings settings = Triggers.settings("sefd", "1000", "clean", "off");
        Trigger trigger = Triggers.of(BAND_4, Beam.numbered(0), PULSE, null, settings);
        Random random = new Random(1);
        try (RawBeam quarterLive = (first, into) -> {
            byte[] data = ((ByteSpectra) into).data();
            for (int i = 0; i < data.length; i++) {
                data[i] = (byte) (i % 200 < 50 ? 64 + 6 * random.nextGaussian() : 0);
            }
        }) {
            Trigger measured = trigger.measuredIn(new RecleanedBeam(BAND_4, settings, quarterLive, trigger.editor()));
            assertThat(Appraisal.of(measured, settings, new Catalogue(settings)).fluxJy())
                    .isCloseTo(63.246, withinPercentage(0.01));
        }
    }

    private static double fluxJy(Trigger trigger) {
        return trigger.appraisal().fluxJy();
    }
}
