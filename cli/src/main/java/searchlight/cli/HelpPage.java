package searchlight.cli;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** The layout of a command's help. A flag's {@code order} names its section; the command's own come first. */
final class HelpPage {
    static final int RECEIVER = 100;
    static final int FIELD = 200;
    static final int BURSTS = 300;
    static final int FLUENCE = 400;
    static final int SEARCH = 500;
    static final int READING = 600;
    static final int RINGS = 650;
    static final int KAFKA = 700;
    static final int GENERAL = 800;

    private static final int OWN = 0;
    private static final Map<Integer, String> HEADINGS = Map.of(
            OWN, "",
            RECEIVER, "\nThe simulated receiver:\n",
            FIELD, "\nThe beams and the pulsar:\n",
            BURSTS, "\nThe bursts:\n",
            FLUENCE, "\nFor --fluence:\n",
            SEARCH, "\nSearch settings:\n",
            READING, "\nHow files are read:\n",
            RINGS, "\nRings in shared memory:\n",
            KAFKA, "\nKafka:\n",
            GENERAL, "\n");

    private HelpPage() {}

    static void layOut(CommandLine command) {
        command.getCommandSpec().usageMessage().sortOptions(false).parameterListHeading("%n");
        command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_SYNOPSIS, HelpPage::synopsis);
        command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpPage::flags);
    }

    /** Names only the flags that must be given. */
    private static String synopsis(Help help) {
        StringBuilder line = new StringBuilder(help.commandSpec().qualifiedName());
        for (var parameter : help.commandSpec().positionalParameters()) {
            String label = parameter.paramLabel() + (parameter.isMultiValue() ? "..." : "");
            line.append(parameter.arity().min() > 0 ? " " + label : " [" + label + "]");
        }
        help.commandSpec().options().stream()
                .filter(OptionSpec::required)
                .forEach(flag -> line.append(" " + flag.longestName() + " " + flag.paramLabel()));
        return line + " [OPTIONS]\n";
    }

    private static String flags(Help help) {
        Map<Integer, List<OptionSpec>> sections = help.commandSpec().options().stream()
                .collect(Collectors.groupingBy(
                        flag -> HEADINGS.containsKey(flag.order()) ? flag.order() : OWN,
                        TreeMap::new,
                        Collectors.toList()));
        StringBuilder text =
                new StringBuilder(help.commandSpec().positionalParameters().isEmpty() ? "\n" : "");
        sections.forEach(
                (section, flags) -> text.append(HEADINGS.get(section)).append(help.optionListExcludingGroups(flags)));
        return text.toString();
    }
}
