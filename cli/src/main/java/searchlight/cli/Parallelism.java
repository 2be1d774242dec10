package searchlight.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import searchlight.domain.BadInputException;

/** A mixin for the commands that run the job. */
final class Parallelism {
    private static final int MOST = 256;

    @Option(
            names = "--parallelism",
            paramLabel = "N",
            description = "How many beams to search at the same moment. Default: enough to use every core.")
    @Nullable
    Integer given;

    int forFiles() {
        if (given != null && (given < 1 || given > MOST)) {
            throw new BadInputException("--parallelism: expected a whole number from 1 to " + MOST + ", not " + given);
        }
        return given == null ? Math.min(MOST, Runtime.getRuntime().availableProcessors()) : given;
    }

    /** Live beams spread most evenly over a power of two of subtasks. */
    int forKafka() {
        return given == null ? Integer.highestOneBit(2 * forFiles() - 1) : forFiles();
    }
}
