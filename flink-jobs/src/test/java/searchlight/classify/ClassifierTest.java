package searchlight.classify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import searchlight.classify.Classifier.Judgement;
import searchlight.classify.Classifier.Request;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Scan;
import searchlight.domain.Verdict;
import searchlight.features.FeatureStyle;
import searchlight.features.Features;
import searchlight.features.Framing;
import searchlight.features.Image;
import searchlight.settings.Settings;

class ClassifierTest {
    private static final Scan SCAN = new Scan("scan", "", "", 0, GmrtBand.BAND_4.band(), 8, false, 1);
    private static final Image BLANK = Image.normalised((row, bin) -> 0);
    private static final Image MARKED =
            Image.normalised((row, bin) -> row == TinyModel.ROW && bin == TinyModel.BIN ? 1 : 0);

    private static final Request BURST = request(1, framing -> new Features(MARKED, BLANK));
    private static final Request OTHER = request(2, framing -> new Features(BLANK, MARKED));
    private static final Request EVEN = request(3, framing -> new Features(BLANK, BLANK));
    private static final Request EXPIRED = request(4, framing -> {
        throw new IOException("the broker is away");
    });

    @TempDir
    Path folder;

    private Path model;
    private Settings settings;

    @BeforeEach
    void useATinyModel() throws IOException {
        model = TinyModel.fitting(folder.resolve("tiny.onnx"));
        settings = Settings.DEFAULTS.with(ModelChoice.SETTING, model.toString());
    }

    @Test
    void aFailedCutOutGoesOnWithItsReasonAndSpoilsNoOther() {
        assertThat(judge(settings, BURST, EXPIRED, OTHER, EVEN))
                .containsExactly(
                        new Judgement(Verdict.TRIGGER, 1.0, ""),
                        new Judgement(Verdict.TRIGGER, null, "the cut-out failed: the broker is away"),
                        new Judgement(Verdict.LOW_PROBABILITY, 0.0, ""),
                        new Judgement(Verdict.TRIGGER, 0.5, ""));
    }

    @Test
    void theLimitCanBeRaised() {
        assertThat(judge(settings.with(Classifier.PROBABILITY_MIN, "0.6"), EVEN))
                .containsExactly(new Judgement(Verdict.LOW_PROBABILITY, 0.5, ""));
    }

    @Test
    void aModelThatHasGoneDropsNothing() throws IOException {
        Files.delete(model);
        assertThat(judge(settings, OTHER, BURST)).hasSize(2).allSatisfy(judgement -> {
            assertThat(judgement.verdict()).isEqualTo(Verdict.TRIGGER);
            assertThat(judgement.probability()).isNull();
            assertThat(judgement.fault()).startsWith("the model failed: ").contains("tiny.onnx");
        });
        assertThat(files("trigger")).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"triggers, 1, 0", "all, 1, 1", "none, 0, 0"})
    void featuresAreSavedAsAsked(String which, int triggers, int dropped) throws IOException {
        judge(settings.with(Classifier.SAVED, which), BURST, OTHER);
        assertThat(files("trigger")).hasSize(triggers).allSatisfy(file -> {
            try (HdfFile hdf = new HdfFile(file)) {
                assertThat(hdf.getAttribute("probability").getData()).isEqualTo(1.0);
            }
        });
        assertThat(files("dropped")).hasSize(dropped);
    }

    @ParameterizedTest
    @CsvSource({
        "silent, auto, your, your",
        "silent, candies, candies, candies",
        "candies, auto, candies, candies",
        "your, candies, your, candies",
        "bundled, auto, candies, candies",
        "bundled, your, candies, your"
    })
    void eachModelGetsTheFeaturesThatItWasTrainedOnAndTheFileThoseAskedFor(
            String says, String asked, String judged, String filed) throws IOException {
        String chosen = switch (says) {
            case "bundled" -> says;
            case "silent" -> model.toString();
            default -> TinyModel.trainedOn(says, model).toString();
        };
        List<Framing> cut = new ArrayList<>();
        Settings keepingAll = Settings.DEFAULTS.with(Classifier.PROBABILITY_MIN, "0");
        judge(keepingAll.with(ModelChoice.SETTING, chosen).with(ModelChoice.FEATURES, asked), request(1, framing -> {
            cut.add(framing);
            return new Features(MARKED, BLANK);
        }));

        assertThat(cut.stream().map(framing -> framing.style().toString()))
                .containsExactlyElementsOf(Stream.of(judged, filed).distinct().toList());
        try (HdfFile hdf = new HdfFile(files("trigger").get(0))) {
            assertThat(hdf.getAttribute("features").getData()).isEqualTo(filed);
            assertThat(hdf.getAttribute("hidm").getData().equals(200.0)).isEqualTo(filed.equals("your"));
        }
    }

    @ParameterizedTest
    @CsvSource({"fitted, 1", "candies, 0", "your, 0"})
    void aNarrowPulsesFileHoldsTheWholeBandAndItsOwnAndEachModelFindsItsPair(String style, double probability)
            throws IOException {
        Settings chosen = settings.with(
                        ModelChoice.SETTING, TinyModel.trainedOn(style, model).toString())
                .with(Classifier.SAVED, "all");
        Pulse narrow = new Pulse(1, 100, 20, 4, PulseShape.ofBoxcar(20, 4, 600, 625));
        Classifier.Cutter cutter = framing ->
                framing.style() == FeatureStyle.FITTED ? new Features(MARKED, BLANK) : new Features(BLANK, MARKED);

        Judgement judgement = judge(chosen, new Request(SCAN, new Candidate(0, narrow, 9, Verdict.TRIGGER), cutter))
                .get(0);

        assertThat(judgement.probability()).isEqualTo(probability);
        Path file = files(probability > 0 ? "trigger" : "dropped").get(0);
        for (FeatureStyle reader : FeatureStyle.values()) {
            Features read = CandidateFile.read(file, reader, note -> {});
            assertThat(read.spectrum().at(TinyModel.ROW, TinyModel.BIN) > 0).isEqualTo(reader == FeatureStyle.FITTED);
        }
        try (HdfFile hdf = new HdfFile(file)) {
            assertThat(hdf.getAttribute("fitted_low_mhz").getData()).isEqualTo(575.0);
            assertThat(hdf.getAttribute("fitted_high_mhz").getData()).isEqualTo(650.0);
        }
    }

    @Test
    void aModelOfUnknownFeaturesIsRefused() throws IOException {
        String file = TinyModel.trainedOn("sonar", model).toString();
        assertThatThrownBy(() -> settings.with(ModelChoice.SETTING, file)).hasMessageContainingAll("sonar", "your");
    }

    @Test
    void withNoModelTriggersStillGetTheirFeatures() throws IOException {
        assertThat(judge(settings.with(ModelChoice.SETTING, "none"), OTHER))
                .containsExactly(new Judgement(Verdict.TRIGGER, null, ""));
        assertThat(files("trigger")).hasSize(1);
    }

    @Test
    void aFileThatCannotBeWrittenLosesNoTrigger() throws IOException {
        Files.createFile(folder.resolve("trigger"));
        Judgement judgement = judge(settings, BURST).get(0);
        assertThat(judgement.verdict()).isEqualTo(Verdict.TRIGGER);
        assertThat(judgement.probability()).isEqualTo(1.0);
        assertThat(judgement.fault()).startsWith("its features were not saved: ");
    }

    private List<Judgement> judge(Settings chosen, Request... requests) {
        Classifier.Filing filing = (id, isTrigger) ->
                folder.resolve(isTrigger ? "trigger" : "dropped").resolve(id);
        try (Classifier classifier = new Classifier(chosen, filing)) {
            return classifier.judge(List.of(requests));
        }
    }

    private List<Path> files(String subfolder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(file -> file.getParent().endsWith(subfolder)).toList();
        }
    }

    private static Request request(double timeS, Classifier.Cutter cutter) {
        return new Request(SCAN, new Candidate(0, new Pulse(timeS, 100, 20, 4), 9, Verdict.TRIGGER), cutter);
    }
}
