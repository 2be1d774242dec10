package searchlight.completeness;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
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

    public static BurstKind labelled(String label) {
        List<String> labels = Arrays.stream(values()).map(BurstKind::label).toList();
        int index = labels.indexOf(label.strip().toLowerCase(Locale.ROOT));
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
        double spanMhz = band.bandwidthMhz();
        Population shaped = switch (this) {
            case PLAIN -> given;
            case SCATTERED -> given.orElse(Parameter.SCATTERING, 1, 100);
            case NARROW_BAND -> given.orElse(Parameter.BANDWIDTH, 0.1 * spanMhz, 0.8 * spanMhz);
            case STEEP_SPECTRUM -> given.orElse(Parameter.SPECTRAL_INDEX, -10, 10);
            case SCINTILLATING -> given.orElse(Parameter.SCINTILLATION, 0.002 * spanMhz, 0.2 * spanMhz);
            case DRIFTING ->
                given.orElse(Parameter.SUB_BURSTS, 2, 5)
                        .orElse(Parameter.WIDTH, 1, 6)
                        .orElse(Parameter.SPACING, 5, 15)
                        .orElse(Parameter.BANDWIDTH, 0.25 * spanMhz, 0.5 * spanMhz)
                        .orElse(Parameter.DRIFT, -0.01 * spanMhz, -0.003 * spanMhz);
        };
        return shaped.orElse(Parameter.WIDTH, 0.5, 80).checked();
    }
}
