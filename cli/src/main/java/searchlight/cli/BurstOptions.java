package searchlight.cli;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;
import searchlight.inject.LibraryBurst;
import searchlight.inject.Parameter;
import searchlight.inject.Population;
import searchlight.inject.Range;

/** A mixin that gives a command a flag for each parameter of a burst. Each takes a value, or a range to draw from. */
@Command
final class BurstOptions {
    /** For a command's description. */
    static final String RANGES = "A burst's numbers may be ranges, such as --dm 100:1500, to draw from.";

    private final Map<Parameter, OptionSpec> flags = new EnumMap<>(Parameter.class);

    @Spec(Spec.Target.MIXEE)
    void addFlagsTo(CommandSpec command) {
        for (Parameter parameter : Parameter.values()) {
            OptionSpec flag = OptionSpec.builder("--" + parameter.key())
                    .type(String.class)
                    .paramLabel(parameter.label())
                    .description(parameter.help())
                    .order(HelpPage.BURSTS)
                    .build();
            flags.put(parameter, flag);
            command.addOption(flag);
        }
    }

    /** The parameters that were given, with some ready-made shapes or none. */
    Population population(List<LibraryBurst> shapes) {
        Map<Parameter, Range> ranges = new EnumMap<>(Parameter.class);
        flags.forEach((parameter, flag) -> {
            String text = flag.getValue();
            if (text != null) {
                ranges.put(parameter, FlagValue.parse(flag.longestName(), text, Range::parse));
            }
        });
        return new Population(ranges, shapes);
    }
}
