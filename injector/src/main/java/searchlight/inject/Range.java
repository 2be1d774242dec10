package searchlight.inject;

import java.io.Serializable;
import java.util.random.RandomGenerator;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;
import searchlight.text.Numbers;

/** The values from which a parameter is drawn, both ends included. */
public record Range(double min, double max) implements Serializable {
    public Range {
        if (!(min <= max) || !Double.isFinite(max - min)) {
            throw new BadInputException(
                    "a range must rise, and " + Numbers.plain(min) + ":" + Numbers.plain(max) + " does not");
        }
    }

    public static Range only(double value) {
        return new Range(value, value);
    }

    /** One number, or two with a colon between them. */
    public static Range parse(String text) {
        if (text.matches("\\s*[\\d.]+\\s*(-|\u2013|to)\\s*[\\d.]+\\s*")) {
            throw new BadInputException("write a range as LOW:HIGH, not " + Faults.quote(text));
        }
        int colon = text.indexOf(':');
        return colon < 0
                ? only(Numbers.parse(text).doubleValue())
                : new Range(
                        Numbers.parse(text.substring(0, colon)).doubleValue(),
                        Numbers.parse(text.substring(colon + 1)).doubleValue());
    }

    public boolean varies() {
        return min < max;
    }

    /** Draws evenly in the logarithm, or evenly in the value where the range reaches 0. */
    public double draw(RandomGenerator random) {
        return at(random.nextDouble());
    }

    /** The value below which a share of the draws fall. */
    public double at(double share) {
        return min > 0 ? min * Math.pow(max / min, share) : evenlyAt(share);
    }

    double evenlyAt(double share) {
        return min + share * (max - min);
    }
}
