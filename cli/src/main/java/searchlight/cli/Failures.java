package searchlight.cli;

import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import searchlight.domain.BadInputException;

/** Turns whatever stopped a command into one message and an exit code. */
final class Failures {
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;
    static final int INTERRUPTED = 130;

    private Failures() {}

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
