package searchlight.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.cuda.Gpus;
import searchlight.domain.GmrtBand;
import searchlight.kernels.Backend;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;

class FileSearchTest {
    @ParameterizedTest
    @CsvSource({"auto, 1, 2, SCALAR", "auto, 1, 60, AUTO", "auto, 30, 2, AUTO", "vector, 1, 2, VECTOR"})
    void onlyABriefSearchThatLeavesTheChoiceOpenGetsTheScalarKernels(
            String asked, int beams, double seconds, Backend chosen) {
        Settings settings = Settings.DEFAULTS.with(Backend.SETTING, asked).with(Gpus.SETTING, "9999");
        Telescope telescope = Telescope.builder(GmrtBand.BAND_4.band(), seconds, 1)
                .beams(beams)
                .build();

        assertThat(FileSearch.suited(settings, telescope.sources()).get(Backend.SETTING))
                .isEqualTo(chosen);
    }
}
