package searchlight.completeness;

import java.util.List;
import searchlight.completeness.Campaign.Trial;

/** How many of some injections were found. */
public record Share(int found, int injected) {
    /** Deviations that hold 95% of a normal distribution. */
    private static final double Z = 1.959964;

    static Share of(List<Trial> trials) {
        return new Share(
                (int) trials.stream().filter(trial -> trial.score().found()).count(), trials.size());
    }

    public double value() {
        return (double) found / injected;
    }

    /** The lower end of Wilson's 95% interval, which stays sound for few trials and for shares near 0 or 1. */
    public double low() {
        return found == 0 ? 0 : end(-1);
    }

    public double high() {
        return found == injected ? 1 : end(1);
    }

    private double end(int sign) {
        double spread = Z * Math.sqrt(found * (1 - value()) + Z * Z / 4);
        return (found + Z * Z / 2 + sign * spread) / (injected + Z * Z);
    }
}
