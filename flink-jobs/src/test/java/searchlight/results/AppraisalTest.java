package searchlight.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.CleanStretch;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.Scan;
import searchlight.domain.StretchEditor;
import searchlight.settings.Settings;

class AppraisalTest {
    private static final Pulse FAINTEST = new Pulse(1, 500, 10, 1e3 * GmrtBand.SAMPLE_S);

    @ParameterizedTest
    @CsvSource({"3, 0.22", "4, 0.18", "5, 0.17"})
    void oneSampleAtSnrTenHasTheSurveysLimitingFluence(int band, double fluenceJyMs) {
        Row row = row(Triggers.scan(GmrtBand.numbered(band).band(), "", "GMRT"), Settings.DEFAULTS);

        assertThat(row.number("fluence_jy_ms")).isCloseTo(fluenceJyMs, withinPercentage(5));
        assertThat(row.number("flux_jy")).isCloseTo(fluenceJyMs / 1.31072, withinPercentage(5));
    }

    @Test
    void anUnknownTelescopeHasNoFluenceUntilItsSefdIsGiven() {
        Scan scan = Triggers.scan(GmrtBand.BAND_4.band(), "", "");

        assertThat(row(scan, Settings.DEFAULTS).cells())
                .containsEntry("flux_jy", null)
                .containsEntry("fluence_jy_ms", null);
        assertThat(row(scan, Triggers.settings("sefd", "100")).number("flux_jy"))
                .isCloseTo(10 * 100 / Math.sqrt(2 * 200e6 * 1.31072e-3), withinPercentage(0.01));
    }

    @Test
    void aDumpRequestFollowsTheSweepThroughTheBandAndSurvivesItsRow() {
        Scan scan = Triggers.scan(GmrtBand.BAND_3.band(), "", "");
        DumpRequest request = DumpRequest.of(
                Triggers.of(scan, Beam.numbered(0), FAINTEST, null, Settings.DEFAULTS), Settings.DEFAULTS);

        for (double mhz = 300.01; mhz < 500; mhz += 0.37) {
            double at = mhz;
            long arrival = scan.nanosAt(1 + 4148.8064239 * 500 * (Math.pow(mhz, -2) - Math.pow(499.9756, -2)));
            assertThat(request.spans())
                    .filteredOn(span -> span.lowMhz() <= at && at < span.highMhz())
                    .singleElement()
                    .satisfies(span -> {
                        assertThat(arrival).isBetween(span.startNanos() + 250_000_000, span.endNanos() - 250_000_000);
                        assertThat(span.endNanos() - span.startNanos()).isLessThan(2_500_000_000L);
                    });
        }
        assertThat(DumpRequest.of(Result.of(request).row())).isEqualTo(request);
    }

    @ParameterizedTest
    @ValueSource(strings = {"../x", "a/b", ".", "", "-rf"})
    void aRequestWhoseIdCouldLeaveTheFolderIsRefused(String id) {
        Row row = Result.of(new DumpRequest(id, "", 1, 1, null, false, List.of(new DumpRequest.Span(1, 2, 0, 1))))
                .row();

        assertThatThrownBy(() -> DumpRequest.of(row)).hasMessageContaining("its id");
    }

    @Test
    void deadChannelsAndBlankedTimesAreCountedInTheirPartsOfTheBand() {
        Band band = Band.between(1000, 1256, 256, 1e-3);
        CleanStretch stretch = new CleanStretch(256, 1024);
        Arrays.fill(stretch.data(), (byte) 1);
        stretch.live().set(1, 256);
        Arrays.fill(stretch.data(), 254 * 1024, 254 * 1024 + 256, (byte) 0);
        FlaggedBand flagged = new FlaggedBand(band);

        flagged.watching(StretchEditor.NONE).afterCleaning(0, stretch);

        assertThat(flagged.take(false)).isEmpty();
        assertThat(FlaggedBand.parts(flagged.take(true).orElseThrow()))
                .hasSize(128)
                .filteredOn(part -> part.share() > 0)
                .containsExactly(
                        new FlaggedBand.Part(1254, 1256, 1.024, 0.5), new FlaggedBand.Part(1000, 1002, 1.024, 0.25));
    }

    private static Row row(Scan scan, Settings settings) {
        return Result.of(Triggers.of(scan, Beam.numbered(0), FAINTEST, null, settings))
                .row();
    }
}
