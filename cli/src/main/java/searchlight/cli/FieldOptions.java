package searchlight.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import searchlight.domain.BadInputException;
import searchlight.domain.SkyPosition;
import searchlight.sensitivity.BeamResponse;
import searchlight.simulate.Pulsar;
import searchlight.simulate.TelescopeBuilder;
import searchlight.simulate.Tiling;

/** A mixin with the flags that lay out a simulation's beams on the sky, and put a pulsar among them. */
final class FieldOptions {
    private static final Pulsar B0329 = Pulsar.b0329(1);

    @Option(
            names = "--beams",
            paramLabel = "N",
            order = HelpPage.FIELD,
            description = "Coherent beams. Default: ${DEFAULT-VALUE}.")
    int beams = 1;

    @Option(names = "--incoherent", order = HelpPage.FIELD, description = "Add an incoherent beam after them.")
    boolean incoherent;

    @Option(
            names = "--pointing",
            paramLabel = "RA DEC",
            arity = "2",
            hideParamSyntax = true,
            order = HelpPage.FIELD,
            description = "The centre of beam 0 (J2000). Default: the pulsar if there is one, else 150 30.")
    List<String> pointing = List.of();

    @Option(
            names = "--beam-fwhm-arcsec",
            paramLabel = "N",
            order = HelpPage.FIELD,
            description = "A coherent beam's width at half power. Default: ${DEFAULT-VALUE}.")
    double fwhmArcsec = Tiling.DEFAULT.fwhmDeg() * 3600;

    @Option(
            names = "--beam-spacing",
            paramLabel = "WIDTHS",
            order = HelpPage.FIELD,
            description = "The distance between neighbouring beams. Default: ${DEFAULT-VALUE}.")
    double spacingFwhm = Tiling.DEFAULT.spacingFwhm();

    @Option(
            names = "--sidelobes",
            paramLabel = "SHARE",
            order = HelpPage.FIELD,
            description = "Their height against the main lobe's. Default: ${DEFAULT-VALUE}.")
    double sidelobeLevel = BeamResponse.TYPICAL.sidelobeLevel();

    @Option(
            names = "--pulsar-snr",
            paramLabel = "N",
            order = HelpPage.FIELD,
            description = "Add a pulsar at the centre of beam 0, whose median pulse has this S/N. It is B0329+54"
                    + " unless other flags change it.")
    @Nullable
    Double pulsarSnr;

    @Option(
            names = "--pulsar-period-s",
            paramLabel = "S",
            order = HelpPage.FIELD,
            description = "Its period. Default: ${DEFAULT-VALUE}.")
    double pulsarPeriodS = B0329.periodS();

    @Option(
            names = "--pulsar-dm",
            paramLabel = "DM",
            order = HelpPage.FIELD,
            description = "Its DM. Default: ${DEFAULT-VALUE}.")
    double pulsarDm = B0329.dm();

    @Option(
            names = "--pulsar-width-ms",
            paramLabel = "FWHM",
            order = HelpPage.FIELD,
            description = "Its pulses' width, in milliseconds. Default: ${DEFAULT-VALUE}.")
    double pulsarWidthMs = B0329.widthMs();

    void applyTo(TelescopeBuilder builder) {
        if (!(sidelobeLevel >= 0 && sidelobeLevel <= 0.5)) {
            throw new BadInputException("--sidelobes must be from 0 to 0.5, not " + sidelobeLevel);
        }
        SkyPosition byDefault = pulsarSnr == null ? Tiling.DEFAULT.centre() : B0329.position();
        SkyPosition centre = pointing.isEmpty() ? byDefault : FlagValue.position("--pointing", pointing);
        Tiling tiling = FlagValue.parse(
                "--beam-fwhm-arcsec and --beam-spacing", centre, at -> new Tiling(at, fwhmArcsec / 3600, spacingFwhm));
        FlagValue.parse("--beams", beams, builder::beams)
                .incoherentBeam(incoherent)
                .tiling(tiling)
                .response(new BeamResponse(sidelobeLevel));
        if (pulsarSnr != null) {
            builder.pulsar(FlagValue.parse(
                    "the pulsar", pulsarSnr, snr -> new Pulsar(centre, pulsarPeriodS, pulsarDm, pulsarWidthMs, snr)));
        } else if (pulsarPeriodS != B0329.periodS() || pulsarDm != B0329.dm() || pulsarWidthMs != B0329.widthMs()) {
            throw new BadInputException("a pulsar needs --pulsar-snr; give it");
        }
    }
}
