package searchlight.sensitivity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.GmrtBand;
import searchlight.domain.Scan;
import searchlight.settings.Settings;

class RadiometerTest {
    private static final Beam COHERENT = Beam.numbered(0);

    @ParameterizedTest
    @CsvSource({"3, 0.22", "4, 0.18", "5, 0.17"})
    void presetsGiveTheKnownFluenceOfOneSampleAtSnr10(int band, double fluenceJyMs) {
        Radiometer radiometer = Radiometer.of(
                        scan("GMRT", GmrtBand.numbered(band).band()), COHERENT, Settings.DEFAULTS)
                .orElseThrow();
        assertThat(radiometer.fluxJy(10, 1.31072) * 1.31072).isCloseTo(fluenceJyMs, withinPercentage(3));
    }

    @Test
    void anIncoherentBeamIsNoisierByTheRootOfTheAntennasLessOne() {
        Scan scan = scan("GMRT", GmrtBand.BAND_4.band());
        double coherent =
                Radiometer.of(scan, COHERENT, Settings.DEFAULTS).orElseThrow().rmsJy(1);
        double incoherent = Radiometer.of(scan, new Beam(1, true, null, 0), Settings.DEFAULTS)
                .orElseThrow()
                .rmsJy(1);
        assertThat(incoherent / coherent).isCloseTo(Math.sqrt(29), within(1e-9));
    }

    @Test
    void anUnknownTelescopeOrBandHasNone() {
        assertThat(Radiometer.of(scan("", GmrtBand.BAND_4.band()), COHERENT, Settings.DEFAULTS))
                .isEmpty();
        assertThat(Radiometer.of(scan("GMRT", Band.between(120, 240, 64, 1e-3)), COHERENT, Settings.DEFAULTS))
                .isEmpty();
    }

    @Test
    void aUsersSefdAppliesToTheWholeBand() {
        Settings settings = Settings.DEFAULTS.with(Radiometer.SEFD, "2000");
        Radiometer radiometer = Radiometer.of(scan("", Band.between(1000, 1500, 64, 1e-3)), COHERENT, settings)
                .orElseThrow();
        assertThat(radiometer.rmsJy(1)).isCloseTo(2, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-3", "NaN", "parkes", ""})
    void anSefdThatIsNotAPositiveNumberIsRefused(String text) {
        assertThatThrownBy(() -> Settings.DEFAULTS.with(Radiometer.SEFD, text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--sefd");
    }

    private static Scan scan(String telescope, Band band) {
        return new Scan("scan", "", telescope, 0, band, 8, false, 2);
    }
}
