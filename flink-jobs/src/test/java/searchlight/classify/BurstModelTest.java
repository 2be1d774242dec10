package searchlight.classify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.domain.BadInputException;
import searchlight.features.Features;
import searchlight.features.Image;
import searchlight.settings.Settings;

class BurstModelTest {
    @TempDir
    Path folder;

    static Features noise(long seed) {
        Random random = new Random(seed);
        return new Features(
                Image.normalised((row, bin) -> random.nextGaussian()),
                Image.normalised((row, bin) -> random.nextGaussian()));
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, 1})
    void imagesAreBoundByPositionAndTheSecondOutputIsTheBurst(long batchSize) throws IOException {
        List<Features> candidates = IntStream.range(0, BurstModel.BATCH + 3)
                .mapToObj(BurstModelTest::noise)
                .toList();
        Path file = TinyModel.write(folder.resolve("tiny.onnx"), "Softmax", batchSize, 256, 256, 1);
        try (BurstModel model = new ModelChoice(file.toString()).load()) {
            double[] probabilities = model.probabilities(candidates);
            for (int i = 0; i < candidates.size(); i++) {
                double logOdds = candidates.get(i).spectrum().at(TinyModel.ROW, TinyModel.BIN)
                        - candidates.get(i).dmTime().at(TinyModel.ROW, TinyModel.BIN);
                assertThat(probabilities[i]).isCloseTo(1 / (1 + Math.exp(-logOdds)), within(1e-6));
            }
        }
    }

    @Test
    void aModelThatDoesNotFitIsRefusedWithWhatWasExpected() throws IOException {
        assertRefused(TinyModel.write(folder.resolve("a.onnx"), "Softmax", -1, 1, 256, 256), "[N, 1, 256, 256]");
        assertRefused(TinyModel.write(folder.resolve("b.onnx"), "Identity", -1, 256, 256, 1), "not a softmax");
        assertRefused(Files.writeString(folder.resolve("c.onnx"), "<html>Gateway Time-out</html>"), "parsing failed");
    }

    @Test
    void aMissingModelIsRefusedByName() {
        assertThatThrownBy(() -> Settings.DEFAULTS.with(ModelChoice.SETTING, "absent.onnx"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("--classifier: absent.onnx is not a file");
    }

    @Test
    void theBundledModelGivesTheSameBitsInAnyBatch() {
        List<Features> candidates =
                IntStream.range(0, 5).mapToObj(BurstModelTest::noise).toList();
        try (BurstModel model = new ModelChoice("bundled").load()) {
            double[] alone = candidates.stream()
                    .mapToDouble(one -> model.probabilities(List.of(one))[0])
                    .toArray();
            assertThat(model.probabilities(candidates)).containsExactly(alone);
        }
    }

    @Test
    void aModelRunsWithNothingLeftInTheTemporaryFolder() throws ReflectiveOperationException {
        try (BurstModel model = new ModelChoice("bundled").load()) {
            assertThat(OnnxLibrary.unpackedFolder()).doesNotExist();
            assertThat(model.probabilities(List.of(noise(1)))[0]).isLessThan(0.5);
        }
    }

    private static void assertRefused(Path file, String cause) {
        assertThatThrownBy(() -> Settings.DEFAULTS.with(ModelChoice.SETTING, file.toString()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("--classifier", file.toString(), cause, "[N, 256, 256, 1]", "[N, 2]");
    }
}
