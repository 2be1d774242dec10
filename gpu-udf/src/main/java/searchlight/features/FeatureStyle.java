package searchlight.features;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import searchlight.domain.Band;
import searchlight.domain.Pulse;

/** The ways of making a candidate's two images, each named for the tool that it follows. A model knows only its own. */
public enum FeatureStyle {
    /** A DM axis scaled to the pulse's width, and no slope in any row of either image. */
    CANDIES,
    /** A DM axis from 0 to twice the pulse's, whose rows keep their slopes. FETCH's models were trained on these. */
    YOUR;

    public static Optional<FeatureStyle> named(String name) {
        return Arrays.stream(values())
                .filter(style -> style.toString().equalsIgnoreCase(name.strip()))
                .findFirst();
    }

    public Framing framing(Band band, Pulse pulse) {
        return this == YOUR ? Framing.your(band, pulse) : Framing.narrow(band, pulse);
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
