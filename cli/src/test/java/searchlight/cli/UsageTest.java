package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The help, and the mistakes that a new user makes on the command line. */
class UsageTest {
    static Set<String> commands() {
        return Searchlight.everyCommand().getSubcommands().keySet();
    }

    @ParameterizedTest
    @MethodSource("commands")
    void theHelpNamesEveryFlag(String name) {
        var command = Searchlight.everyCommand().getSubcommands().get(name).getCommandSpec();
        assertThat(Invocation.of("help", name).succeeds().out())
                .contains("Usage: searchlight " + name)
                .contains(command.optionsMap().keySet());
    }

    @Test
    void theUsageLineHasWhatMustBeGiven() {
        assertThat(Invocation.of("search --help").succeeds().out())
                .contains("Usage: searchlight search FILE... --out DIR [OPTIONS]\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "serach beam.fil                     | there is no command 'serach'. Did you mean search?",
                "search beam.fil -o results          | there is no flag '-o'. Did you mean --out or --overwrite?",
                "search beam.fil --output=results    | there is no flag '--output'. Did you mean --out?",
                "search beam.fil --out x --dm 500    | Did you mean --dm-max or --dm-min?",
                "search beam.fil --out x --max-dm 5  | Did you mean --dm-max?",
                "search beam.fil --out x --report no | expected one of on, off, not 'no'",
                "search beam.fil                     | Missing required option: '--out=DIR'",
                "simulate sky                        | 'sky' belongs to no flag",
                "simulate --seconds 1m               | '1m' is not a number",
                "simulate --beams 2.5                | '2.5' is not a whole number"
            })
    void aMistakeIsNamedInOneLine(String line, String message) {
        Invocation.of(line).isRefusedWith(message);
    }

    @Test
    void limitsThatLeaveNoDmAreWarnedOf() {
        assertThat(Invocation.of("plan --dm-max 5").succeeds().err())
                .isEqualTo("warning: --dm-max 5 is below --dm-min 10, so nothing can trigger\n");
    }
}
