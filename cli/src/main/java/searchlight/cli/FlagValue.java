package searchlight.cli;

import java.util.List;
import java.util.function.Function;
import searchlight.domain.BadInputException;
import searchlight.domain.SkyPosition;
import searchlight.text.Positions;

/** Parses what a flag was given, and names the flag if that fails. */
final class FlagValue {
    private FlagValue() {}

    static <S, T> T parse(String flag, S given, Function<S, T> parser) {
        try {
            return parser.apply(given);
        } catch (BadInputException e) {
            throw new BadInputException(flag + ": " + e.getMessage(), e);
        }
    }

    static SkyPosition position(String flag, List<String> raAndDec) {
        if (raAndDec.size() != 2) {
            throw new BadInputException(flag + " was given more than once; give one position");
        }
        return parse(flag, raAndDec, both -> Positions.parse(both.get(0), both.get(1)));
    }
}
