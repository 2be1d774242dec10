package searchlight.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import searchlight.domain.BadInputException;

/** The wording that refusals of input share. */
public final class Faults {
    private static final int MAX_QUOTED = 60;

    private Faults() {}

    /** Says why a file could not be read. */
    public static BadInputException unreadable(Path file, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return new BadInputException(file + ": there is no such file; check its name and folder", cause);
        }
        if (cause instanceof AccessDeniedException) {
            return new BadInputException(file + ": permission denied; make it readable", cause);
        }
        return new BadInputException(file + " cannot be read: " + cause.getMessage(), cause);
    }

    /** What went wrong with a file, without Java's names for it. */
    public static String reason(Exception fault) {
        if (fault instanceof FileAlreadyExistsException taken) {
            return taken.getFile() + " is a file";
        } else if (fault instanceof AccessDeniedException) {
            return "permission denied";
        } else if (fault instanceof NoSuchFileException missing) {
            return "there is no " + missing.getFile();
        } else if (fault instanceof FileSystemException refusal && refusal.getReason() != null) {
            return refusal.getReason();
        }
        return fault.getMessage() == null ? fault.toString() : fault.getMessage();
    }

    /** Someone's text in quotes, short enough for a message. */
    public static String quote(String text) {
        return "'" + printable(text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text) + "'";
    }

    /** Someone's text with nothing in it that a terminal would act on. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }
}
