package searchlight.classify;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Candidate;
import searchlight.domain.Scan;
import searchlight.domain.Verdict;
import searchlight.events.CandidateId;
import searchlight.features.FeatureStyle;
import searchlight.features.Features;
import searchlight.features.Framing;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/**
 * The classifying stage: cut out, make the features, run the model. It fails open: whatever goes wrong, a candidate comes
 * out again, with no probability and a reason. For one thread.
 */
public final class Classifier implements AutoCloseable {
    /** Which candidates get an HDF5 file. */
    enum Saved {
        TRIGGERS,
        ALL,
        NONE
    }

    public static final Setting<Double> PROBABILITY_MIN =
            Setting.number("probability-min", 0.5, 0, 1, "The classifier drops an event below this probability.");
    static final Setting<Saved> SAVED = Setting.choice(
            "save-features",
            Saved.TRIGGERS,
            "Write FETCH-format HDF5 for each trigger, or for all that are classified.");
    public static final List<Setting<?>> SETTINGS =
            List.of(ModelChoice.SETTING, ModelChoice.FEATURES, PROBABILITY_MIN, SAVED);

    /** Probabilities are rounded as they are published, so that each verdict agrees with the number beside it. */
    private static final double PROBABILITY_STEPS = 1e4;

    private static final String MODEL_FAILED = "the model failed: ";

    /** Makes a candidate's features from wherever its beam is kept. */
    public interface Cutter {
        Features cut(Framing framing) throws IOException;
    }

    /** Names a candidate's HDF5 file. */
    public interface Filing {
        Path fileOf(String id, boolean isTrigger) throws IOException;
    }

    public record Request(Scan scan, Candidate candidate, Cutter cutter) {
        Framing framing(FeatureStyle style) {
            return style.framing(scan.band(), candidate.pulse());
        }
    }

    /**
     * What became of a candidate.
     *
     * @param probability null where the model is off, or has failed
     * @param fault why there is no probability or no file, where there should be; otherwise empty
     */
    public record Judgement(Verdict verdict, @Nullable Double probability, String fault) {
        public static Judgement unjudged(String fault) {
            return new Judgement(Verdict.TRIGGER, null, fault);
        }
    }

    private final ModelChoice choice;
    private final Optional<FeatureStyle> named;
    private final double probabilityMin;
    private final Saved saved;
    private final OptionalInt gpu;
    private final @Nullable Filing filing;
    /** Loaded for the first candidate: a search that finds none never pays for ONNX Runtime. */
    private @Nullable BurstModel model;

    /** @param filing null where no files are kept */
    Classifier(Settings settings, @Nullable Filing filing) {
        this(settings, filing, OptionalInt.empty());
    }

    /** Runs the model on a GPU, if one is named and ONNX Runtime can use it. */
    public Classifier(Settings settings, @Nullable Filing filing, OptionalInt gpu) {
        this.gpu = gpu;
        this.choice = settings.get(ModelChoice.SETTING);
        this.named = settings.get(ModelChoice.FEATURES);
        this.probabilityMin = settings.get(PROBABILITY_MIN);
        this.saved = settings.get(SAVED);
        this.filing = saved == Saved.NONE ? null : filing;
    }

    /** One judgement for each request, in order. Those that can be cut out go through the model together. */
    public List<Judgement> judge(List<Request> requests) {
        String modelFault = requests.isEmpty() ? "" : loadModel();
        FeatureStyle style = model != null ? model.style(named) : named.orElse(FeatureStyle.CANDIES);
        List<Judgement> judgements = new ArrayList<>();
        List<Integer> places = new ArrayList<>();
        List<Features> batch = new ArrayList<>();
        for (Request request : requests) {
            String fault = "";
            try {
                if (!choice.isNone() || filing != null) {
                    batch.add(request.cutter().cut(request.framing(style)));
                    places.add(judgements.size());
                }
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                fault = "the cut-out failed: " + causeOf(e);
            }
            judgements.add(Judgement.unjudged(fault));
        }
        List<Judgement> scored =
                model == null ? Collections.nCopies(batch.size(), Judgement.unjudged(modelFault)) : score(model, batch);
        for (int i = 0; i < batch.size(); i++) {
            judgements.set(places.get(i), save(requests.get(places.get(i)), style, batch.get(i), scored.get(i)));
        }
        return judgements;
    }

    @Override
    public void close() {
        if (model != null) {
            model.close();
        }
    }

    /** Why there is no model where there should be one, or nothing. */
    private String loadModel() {
        try {
            if (model == null && !choice.isNone()) {
                model = choice.load(gpu);
            }
            return "";
        } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
            return MODEL_FAILED + causeOf(e);
        }
    }

    private List<Judgement> score(BurstModel loaded, List<Features> batch) {
        try {
            return Arrays.stream(loaded.probabilities(batch))
                    .mapToObj(this::judgement)
                    .toList();
        } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
            // One candidate that upsets the model must not decide for those that happen to share its batch.
            return batch.size() > 1
                    ? batch.stream()
                            .map(one -> score(loaded, List.of(one)).get(0))
                            .toList()
                    : Collections.nCopies(batch.size(), Judgement.unjudged(MODEL_FAILED + causeOf(e)));
        }
    }

    private Judgement judgement(double exact) {
        double probability = Math.round(exact * PROBABILITY_STEPS) / PROBABILITY_STEPS;
        return new Judgement(probability < probabilityMin ? Verdict.LOW_PROBABILITY : Verdict.TRIGGER, probability, "");
    }

    private Judgement save(Request request, FeatureStyle style, Features features, Judgement judgement) {
        boolean isTrigger = judgement.verdict() == Verdict.TRIGGER;
        if (filing == null || !(isTrigger || saved == Saved.ALL)) {
            return judgement;
        }
        String id = CandidateId.of(request.scan(), request.candidate());
        // A file's first pair of images always spans the band.
        Framing framing =
                request.framing(named.orElse(style) == FeatureStyle.YOUR ? FeatureStyle.YOUR : FeatureStyle.CANDIES);
        Map<String, Object> attributes =
                CandidateFile.attributes(id, request.scan(), request.candidate().beam(), framing);
        attributes.put("injected", request.candidate().injection() == null ? 0 : 1);
        if (judgement.probability() != null) {
            attributes.put("probability", judgement.probability());
        }
        try {
            Framing seen = request.framing(style);
            Cutter once =
                    wanted -> wanted.equals(seen) ? features : request.cutter().cut(wanted);
            CandidateFile.write(filing.fileOf(id, isTrigger), framing, once, attributes);
            return judgement;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            String fault =
                    judgement.fault().isEmpty() ? "its features were not saved: " + causeOf(e) : judgement.fault();
            return new Judgement(judgement.verdict(), judgement.probability(), fault);
        }
    }

    private static String causeOf(Throwable fault) {
        Throwable cause = fault.getCause();
        String message = fault.getMessage();
        return message != null ? message : cause != null ? causeOf(cause) : fault.toString();
    }
}
