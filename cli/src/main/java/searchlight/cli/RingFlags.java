package searchlight.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.domain.BadInputException;
import searchlight.formats.ReadOptions;
import searchlight.rings.Relay;
import searchlight.rings.RingSource;
import searchlight.rings.SpotlightLayout;
import searchlight.text.Faults;

/** A mixin for the commands that take a ring where they take a file. */
final class RingFlags {
    static final String SOURCES = "a ring: spotlight:tel, spotlight:frb or dada:KEY";

    private static final String DADA = "dada:";
    private static final String SPOTLIGHT = "spotlight:";
    private static final List<String> ONLY_DADA = List.of("--passive", "--dada-beam", "--dada-beams");
    private static final List<String> ONLY_SPOTLIGHT = List.of("--data-key", "--header-key", "--writer-timeout-s");
    private static final int MOST_BEAMS = 65_536;

    @Mixin
    RingKeys keys = new RingKeys();

    @Option(
            names = "--wait",
            order = HelpPage.RINGS,
            description = "Wait for a ring, a header or a broker that is not there yet.")
    boolean patient;

    @Option(
            names = "--scans",
            paramLabel = "N",
            order = HelpPage.RINGS,
            description = "Stop after so many scans. Default: run until stopped.")
    int scans = Integer.MAX_VALUE;

    @Option(
            names = "--alone",
            order = HelpPage.RINGS,
            description = "Make this ring's beams a scan of their own, numbered from 0, as search always does.")
    boolean alone;

    @Option(
            names = "--writer-timeout-s",
            paramLabel = "S",
            order = HelpPage.RINGS,
            description = "End SPOTLIGHT's scan when a block is this late. Default: ${DEFAULT-VALUE}.")
    double timeoutS = 10;

    @Option(
            names = "--passive",
            order = HelpPage.RINGS,
            description = "Watch a PSRDADA ring that another program drains, and never stall its writer.")
    boolean passive;

    @Option(
            names = "--dada-beam",
            paramLabel = "N",
            order = HelpPage.RINGS,
            description = "The number of a PSRDADA ring's beam, from 0. Default: its header's BEAM, less 1.")
    int beam = -1;

    @Option(
            names = "--dada-beams",
            paramLabel = "N",
            order = HelpPage.RINGS,
            description = "How many such rings make the scan. Default: its header's NBEAM, or 1.")
    int beams;

    @Spec(Spec.Target.MIXEE)
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec command;

    /**
     * The ring that the inputs name, if they name one. A file that exists is a file, whatever its name.
     *
     * @param oneHost whether its beams are a scan of their own, whatever the flags say
     */
    Optional<RingSource> source(List<Path> inputs, boolean oneHost) {
        Optional<String> named = inputs.stream()
                .map(Path::toString)
                .filter(name -> name.startsWith(DADA) || name.startsWith(SPOTLIGHT))
                .filter(name -> !Files.exists(Path.of(name)))
                .findFirst();
        if (named.isEmpty()) {
            refuse(given(), "is for " + SOURCES);
            return Optional.empty();
        } else if (inputs.size() > 1) {
            throw new BadInputException(
                    Faults.printable(named.get()) + " must be the only input; run one command for each ring");
        } else if (scans < 1 || !(timeoutS > 0)) {
            throw new BadInputException("--scans and --writer-timeout-s must be above 0");
        }
        return Optional.of(
                named.get().startsWith(DADA)
                        ? dada(named.get(), oneHost || alone)
                        : spotlight(named.get(), oneHost || alone));
    }

    Relay relay(RingSource source, ReadOptions options, PrintWriter err) {
        return new Relay(source, options, patient, err::println);
    }

    /** Refuses the first of some flags that the user has given. */
    void refuse(List<String> flags, String why) {
        for (String flag : flags) {
            if (command.commandLine().getParseResult().hasMatchedOption(flag)) {
                throw new BadInputException(flag + " " + why + "; leave it out");
            }
        }
    }

    private RingSource dada(String name, boolean oneHost) {
        refuse(ONLY_SPOTLIGHT, "is for SPOTLIGHT's rings");
        if (beams < 0 || beams > MOST_BEAMS || beam < -1 || (beams > 0 && beam >= beams)) {
            throw new BadInputException(
                    "--dada-beams must be from 1 to " + MOST_BEAMS + ", and --dada-beam from 0 to one less");
        }
        int key = RingKeys.parse("dada:KEY", name.substring(DADA.length()), 16);
        return new RingSource.Dada(key, passive, beam, oneHost ? 1 : beams);
    }

    private RingSource spotlight(String name, boolean oneHost) {
        refuse(ONLY_DADA, "is for PSRDADA's rings");
        SpotlightLayout layout = switch (name.substring(SPOTLIGHT.length())) {
            case "tel" -> SpotlightLayout.TEL;
            case "frb" -> SpotlightLayout.FRB;
            default -> throw new BadInputException("expected " + SOURCES + ", not " + Faults.quote(name));
        };
        return new RingSource.Spotlight(layout, keys.dataKey(layout), keys.headerKey(), oneHost, timeoutS);
    }

    private List<String> given() {
        return command.options().stream()
                .filter(flag -> flag.order() == HelpPage.RINGS)
                .map(OptionSpec::longestName)
                .toList();
    }
}
