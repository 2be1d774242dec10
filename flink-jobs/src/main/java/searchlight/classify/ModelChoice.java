package searchlight.classify;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import searchlight.domain.BadInputException;
import searchlight.features.FeatureStyle;
import searchlight.settings.Setting;
import searchlight.text.Faults;

/**
 * Which model a user asked for.
 *
 * @param name {@code bundled}, {@code none}, or the absolute path of a file that every machine of a cluster can read
 */
public record ModelChoice(String name) {
    private static final String BUNDLED = "bundled";
    private static final String NONE = "none";

    public static final Setting<ModelChoice> SETTING = Setting.of(
                    "classifier",
                    "FILE.onnx|bundled|none",
                    BUNDLED,
                    "The model that judges each event; any with FETCH's inputs and output.",
                    ModelChoice::new)
            .resolvedBy(ModelChoice::resolve);

    /** Empty leaves it to the model. */
    public static final Setting<Optional<FeatureStyle>> FEATURES = Setting.of(
            "features",
            "auto|candies|your|fitted",
            "auto",
            "Whose images go into the HDF5 files, and to a model that does not say which it was trained on.",
            ModelChoice::style);

    public boolean isNone() {
        return name.equals(NONE);
    }

    public BurstModel load() {
        return load(OptionalInt.empty());
    }

    BurstModel load(OptionalInt gpu) {
        if (isNone()) {
            throw new BadInputException("--classifier: this needs a model; give an ONNX file, or leave the flag out");
        }
        return name.equals(BUNDLED) ? BurstModel.bundled(gpu) : BurstModel.load(Path.of(name), gpu);
    }

    private static Optional<FeatureStyle> style(String text) {
        Optional<FeatureStyle> style = FeatureStyle.named(text);
        if (style.isEmpty() && !text.equalsIgnoreCase("auto")) {
            throw new BadInputException("expected auto, candies, your or fitted, not " + Faults.quote(text));
        }
        return style;
    }

    /** A user's model is tried at once, so that one that does not fit stops the command before any search. */
    private static String resolve(String text) {
        if (text.equalsIgnoreCase(BUNDLED)) {
            return BUNDLED;
        }
        if (text.equalsIgnoreCase(NONE) || text.equalsIgnoreCase("off")) {
            return NONE;
        }
        try {
            Path file = Path.of(text);
            BurstModel.load(file, OptionalInt.empty()).close();
            return file.toAbsolutePath().toString();
        } catch (InvalidPathException e) {
            throw new BadInputException("expected an ONNX file, 'bundled' or 'none', not '" + text + "'", e);
        }
    }
}
