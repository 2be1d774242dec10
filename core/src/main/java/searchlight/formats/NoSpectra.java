package searchlight.formats;

import java.util.Optional;
import searchlight.domain.BadInputException;

/**
 * The cause of a refusal whose file holds nothing to search, as a recorder that stops leaves it. Leaving such a file out
 * loses nothing, so it does not stop the search of others.
 */
final class NoSpectra extends Exception {
    private static final long serialVersionUID = 1;

    private NoSpectra(String fact) {
        super(fact);
    }

    /** {@code fact} names the file. */
    static BadInputException refusal(String fact, String remedy) {
        return new BadInputException(fact + "; " + remedy, new NoSpectra(fact));
    }

    /** What is the matter with the file, if the refusal is of this kind. */
    static Optional<String> factOf(BadInputException refusal) {
        return refusal.getCause() instanceof NoSpectra cause
                ? Optional.ofNullable(cause.getMessage())
                : Optional.empty();
    }
}
