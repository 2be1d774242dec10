package searchlight.completeness;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.inject.Morphology;
import searchlight.inject.Parameter;
import searchlight.inject.Population;
import searchlight.text.Faults;

/** The kinds of burst among which a campaign is shared. Each fills in ranges that the user left open. */
public enum BurstKind {
    PLAIN,
    SCATTERED,
    NARROW_BAND,
    STEEP_SPECTRUM,
    SCINTILLATING,
    DRIFTING;

    private static final Map<String, String> SHORT_LABELS = Map.of("narrow", "narrow-band", "steep", "steep-spectrum");

    public static BurstKind labelled(String label) {
        List<String> labels = Arrays.stream(values()).map(BurstKind::label).toList();
        String typed = label.strip().toLowerCase(Locale.ROOT);
        int index = labels.indexOf(SHORT_LABELS.getOrDefault(typed, typed));
        if (index < 0) {
            throw new BadInputException(
                    "there is no kind " + Faults.quote(label) + "; choose among " + String.join(", ", labels));
        }
        return values()[index];
    }

    /** As it is typed and printed. */
    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Population complete(Population given, Band band) {
        if (!given.library().isEmpty()) {
            return given.checked();
        }
        double spanMhz = band.bandwidthMhz();
        Population shaped = switch (this) {
            case PLAIN -> given;
            case SCATTERED -> given.ofKind(Morphology.SCATTERED);
            case NARROW_BAND -> given.ofKind(Morphology.NARROW);
            case STEEP_SPECTRUM -> given.ofKind(Morphology.STEEP);
            case SCINTILLATING -> given.orElse(Parameter.SCINTILLATION, 0.002 * spanMhz, 0.2 * spanMhz);
            case DRIFTING -> given.ofKind(Morphology.DRIFTING);
        };
        return shaped.orElse(Parameter.WIDTH, 0.5, 80).checked();
    }
}
