package searchlight.features;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import searchlight.domain.Band;
import searchlight.domain.Pulse;

/** The ways of making a candidate's two images, two of them named for the tools that they follow. A model knows only its own. */
public enum FeatureStyle {
    /** A DM axis scaled to the pulse's width, and no slope in any row of either image. */
    CANDIES,
    /** A DM axis from 0 to twice the pulse's, whose rows keep their slopes. FETCH's models were trained on these. */
    YOUR,
    /** Those of {@link #CANDIES}, cut to the pulse's own part of the band. They are the same for a pulse that fills it. */
    FITTED;

    public static Optional<FeatureStyle> named(String name) {
        return Arrays.stream(values())
                .filter(style -> style.toString().equalsIgnoreCase(name.strip()))
                .findFirst();
    }

    public Framing framing(Band band, Pulse pulse) {
        return switch (this) {
            case CANDIES -> Framing.narrow(band, pulse);
            case YOUR -> Framing.your(band, pulse);
            case FITTED -> Framing.fitted(band, pulse);
        };
    }

    /** Both images, as a model of this style takes them. */
    public Features normalised(Image.Pixels spectrum, Image.Pixels dmTime) {
        return new Features(Image.normalised(spectrum), this == YOUR ? Image.scaled(dmTime) : Image.normalised(dmTime));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
