package searchlight.inject;

import searchlight.domain.BadInputException;
import searchlight.text.Numbers;

/** Refuses a burst's parameter that is out of range, by the name that it has as a flag and as a column. */
final class Limits {
    private Limits() {}

    static void require(String name, double value, double min, double max) {
        if (!(value >= min && value <= max)) {
            throw new BadInputException(name + " must be from " + Numbers.plain(min) + " to " + Numbers.plain(max)
                    + ", not " + Numbers.plain(value));
        }
    }
}
