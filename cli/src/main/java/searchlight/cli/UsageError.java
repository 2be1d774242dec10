package searchlight.cli;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;
import searchlight.text.Faults;
import searchlight.text.Spelling;

/** Says what is wrong with a command line, in an astronomer's words and not in Java's. */
final class UsageError {
    private static final Pattern CHOICES = Pattern.compile("expected one of \\[(.*?)] \\(case-insensitive\\) but was");

    private UsageError() {}

    static int report(ParameterException fault) {
        CommandLine command = fault.getCommandLine();
        command.getErr()
                .println("searchlight: " + cause(fault) + " See '"
                        + command.getCommandSpec().qualifiedName() + " --help'.");
        return Failures.BAD_INPUT;
    }

    private static String cause(ParameterException fault) {
        CommandSpec command = fault.getCommandLine().getCommandSpec();
        // A misspelt flag is why a required one is missing, so it is named first.
        boolean mayBeMisspelt =
                fault instanceof UnmatchedArgumentException || fault instanceof MissingParameterException;
        List<String> unknown = mayBeMisspelt ? fault.getCommandLine().getUnmatchedArguments() : List.of();
        if (unknown.isEmpty()) {
            return plainly(String.valueOf(fault.getMessage())) + ".";
        }
        String typed = unknown.get(0);
        if (typed.startsWith("-")) {
            String flag = typed.split("=", 2)[0];
            return "there is no flag " + Faults.quote(flag) + "."
                    + suggestion(flag, command.optionsMap().keySet());
        } else if (command.subcommands().isEmpty()) {
            return Faults.quote(typed) + " belongs to no flag.";
        }
        return "there is no command " + Faults.quote(typed) + "."
                + suggestion(typed, command.subcommands().keySet());
    }

    private static String plainly(String message) {
        return CHOICES.matcher(message)
                .replaceAll(choices -> "expected one of " + choices.group(1).toLowerCase(Locale.ROOT) + ", not")
                .replaceFirst("is not (an int|a long)$", "is not a whole number")
                .replaceFirst("is not a double$", "is not a number");
    }

    /** The names that start as the typed one does, or else the one that is spelt most like it, if any is close. */
    private static String suggestion(String typed, Set<String> known) {
        String bare = Spelling.bare(typed);
        List<String> meant = known.stream()
                .filter(name -> !bare.isEmpty() && Spelling.bare(name).length() > 1)
                .filter(name -> Spelling.bare(name).startsWith(bare) || bare.startsWith(Spelling.bare(name)))
                .limit(3)
                .toList();
        if (meant.isEmpty()) {
            meant = Spelling.nearest(typed, known)
                    .filter(name -> 2 * Spelling.distance(sorted(typed), sorted(name))
                            < sorted(name).length())
                    .stream()
                    .toList();
        }
        return meant.isEmpty() ? "" : " Did you mean " + String.join(" or ", meant) + "?";
    }

    /** Its letters in order, so that --max-dm is close to --dm-max. */
    private static String sorted(String name) {
        return Spelling.bare(name)
                .chars()
                .sorted()
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    }
}
