package searchlight.cli;

import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import searchlight.domain.BadInputException;
import searchlight.text.Spelling;

/** Turns whatever stopped a command into one message and an exit code. */
final class Failures {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    static final int INTERRUPTED = 130;

    private Failures() {}

    static int reportUsage(ParameterException fault) {
        String command = fault.getCommandLine().getCommandSpec().qualifiedName();
        String remedy = "See '" + command + " --help'.";
        if (fault instanceof UnmatchedArgumentException unmatched) {
            remedy = meant(unmatched).map(name -> "Did you mean " + name + "? ").orElse("") + remedy;
        }
        fault.getCommandLine().getErr().println("searchlight: " + fault.getMessage() + ". " + remedy);
        return BAD_INPUT;
    }

    /** The flag or command that is spelt most like the unknown one, if any is close. */
    private static Optional<String> meant(UnmatchedArgumentException fault) {
        CommandSpec command = fault.getCommandLine().getCommandSpec();
        String typed = fault.getUnmatched().stream().findFirst().orElse("").split("=", 2)[0];
        Set<String> known = typed.startsWith("-")
                ? command.optionsMap().keySet()
                : command.subcommands().keySet();
        return Spelling.nearest(typed, known)
                .filter(name -> 2 * Spelling.distance(sorted(typed), sorted(name))
                        < sorted(name).length());
    }

    /** Its letters in order, so that --max-dm is close to --dm-max. */
    private static String sorted(String name) {
        return Spelling.bare(name)
                .chars()
                .sorted()
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    }

    static int report(Throwable fault, PrintWriter err, boolean verbose) {
        if (verbose) {
            fault.printStackTrace(err);
        }
        if (fault instanceof CancellationException) {
            err.println("searchlight: stopped before the end; what was found until then is kept");
            return INTERRUPTED;
        }
        List<Throwable> causes = new ArrayList<>();
        for (Throwable cause = fault; cause != null && !causes.contains(cause); cause = cause.getCause()) {
            causes.add(cause);
        }
        for (Throwable cause : causes) {
            if (cause instanceof BadInputException) {
                err.println("searchlight: " + cause.getMessage());
                return BAD_INPUT;
            }
        }
        Throwable root = causes.get(causes.size() - 1);
        if (root instanceof NoSuchFileException) {
            err.println("searchlight: " + root.getMessage() + ": no such file or folder");
            return BAD_INPUT;
        }
        if (root instanceof AccessDeniedException) {
            err.println("searchlight: " + root.getMessage() + ": permission denied");
            return BAD_INPUT;
        }
        if (root instanceof FileSystemException refusal && refusal.getReason() != null) {
            err.println("searchlight: " + refusal.getMessage());
            return FAILED;
        }
        if (root instanceof OutOfMemoryError) {
            err.println("searchlight: out of memory (" + root.getMessage()
                    + "). Give it more, as in JAVA_OPTS=-Xmx16g, or lower --dm-max or --parallelism.");
            return FAILED;
        }
        err.println("searchlight: failed: " + root + (verbose ? "" : " (--verbose prints the stack trace)"));
        return FAILED;
    }
}
