package searchlight.cli;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import searchlight.domain.BadInputException;
import searchlight.domain.SkyPosition;
import searchlight.inject.BurstLibrary;
import searchlight.inject.InjectionList;
import searchlight.inject.InjectionRequest;
import searchlight.inject.LibraryBurst;
import searchlight.inject.Morphology;
import searchlight.sensitivity.Radiometer;
import searchlight.settings.Settings;

/** A mixin with the flags that ask for bursts: what they are like and where they go, or a list of them. */
final class InjectionOptions {
    private final SettingFlags radiometer = new SettingFlags();

    @Mixin
    BurstOptions bursts = new BurstOptions();

    @Option(
            names = "--kind",
            paramLabel = "KIND",
            order = HelpPage.BURSTS,
            description = "narrow, scattered, steep or drifting: draws what the flags leave open of its shape.")
    @Nullable
    String kind;

    @Option(
            names = "--beam",
            paramLabel = "N",
            order = HelpPage.BURSTS,
            description = "The one beam that gets it, from 0.")
    @Nullable
    Integer beam;

    @Option(
            names = "--position",
            paramLabel = "RA DEC",
            arity = "2",
            hideParamSyntax = true,
            order = HelpPage.BURSTS,
            description = "Where it comes from (J2000), in degrees or sexagesimal. Each beam gets its share.")
    List<String> position = List.of();

    @Option(
            names = "--list",
            paramLabel = "FILE.csv",
            order = HelpPage.BURSTS,
            description = "Many bursts, one to a row, under the headings time_s, dm, width_ms, snr and so on."
                    + " The flags give what a row leaves empty.")
    @Nullable
    Path list;

    @Spec(Spec.Target.MIXEE)
    void addFlagsTo(CommandSpec command) {
        radiometer.addTo(command, Radiometer.SETTINGS, HelpPage.FLUENCE);
    }

    /** A request for a burst in the beam or at the position that was given, or else in {@code defaultBeam}. */
    InjectionRequest request(String id, List<LibraryBurst> shapes, int defaultBeam, boolean afterCleaning) {
        if (beam != null && !position.isEmpty()) {
            throw new BadInputException("--beam and --position both say where a burst goes; leave one out");
        }
        if (beam != null && beam < 0) {
            throw new BadInputException("--beam: there is no beam " + beam + "; beams are numbered from 0");
        }
        SkyPosition source = position.isEmpty() ? null : FlagValue.position("--position", position);
        Morphology shape = kind == null ? null : FlagValue.parse("--kind", kind, Morphology::labelled);
        return new InjectionRequest(
                id, bursts.population(shapes).ofKind(shape), beam == null ? defaultBeam : beam, source, afterCleaning);
    }

    /** A request for each row of the list, if there is one. What a row leaves empty comes from {@code common}. */
    List<InjectionRequest> listed(InjectionRequest common, BurstLibrary library) {
        return list == null ? List.of() : InjectionList.read(list, common, library);
    }

    /** What turns a fluence into an S/N. */
    Settings sensitivity() {
        return radiometer.over(Settings.DEFAULTS);
    }
}
