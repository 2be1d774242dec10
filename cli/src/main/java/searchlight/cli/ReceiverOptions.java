package searchlight.cli;

import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.inject.Range;
import searchlight.sensitivity.Radiometer;
import searchlight.simulate.Interference;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;

/** A mixin with the flags that say how simulated data are recorded. */
final class ReceiverOptions {
    private static final int MAX_CHANNELS = 65_536;
    private static final double SHORTEST_SAMPLE_MS = 0.001;
    private static final double LONGEST_SAMPLE_MS = 1000;

    @Option(
            names = "--band",
            paramLabel = "3|4|5|LOW:HIGH",
            order = HelpPage.RECEIVER,
            description = "A GMRT band, or the edges of another in MHz. Default: ${DEFAULT-VALUE}.")
    String band = "4";

    @Option(
            names = "--channels",
            paramLabel = "N",
            order = HelpPage.RECEIVER,
            description = "Across the band. Default: ${DEFAULT-VALUE}.")
    int channels = GmrtBand.CHANNELS;

    @Option(
            names = "--sample-ms",
            paramLabel = "MS",
            order = HelpPage.RECEIVER,
            description = "The time between spectra. Default: ${DEFAULT-VALUE}.")
    double sampleMs = 1.31072;

    @Option(
            names = "--bits",
            paramLabel = "1|2|4|8|16|32",
            order = HelpPage.RECEIVER,
            description = "Of each sample; 32 is floats. Default: ${DEFAULT-VALUE}.")
    int bits = Byte.SIZE;

    @Option(names = "--flat", order = HelpPage.RECEIVER, description = "Leave out the bandpass.")
    boolean flat;

    @Option(
            names = "--interference",
            paramLabel = "KIND[=STRENGTH],...",
            order = HelpPage.RECEIVER,
            description = "none, all, bad-channels, dead-channels, narrow-band, spikes, hum, drift, gain-steps, chirps"
                    + " or swept, as in all=2,swept=0. A strength of 1 is heavy. Default: ${DEFAULT-VALUE}.")
    String interference = "none";

    boolean wasGiven(ParseResult given) {
        return Stream.of("--band", "--channels", "--sample-ms", "--bits", "--flat", "--interference")
                .anyMatch(given::hasMatchedOption);
    }

    Band band() {
        if (channels < 2 || channels > MAX_CHANNELS) {
            throw new BadInputException("--channels must be from 2 to " + MAX_CHANNELS + ", not " + channels);
        }
        if (!(sampleMs >= SHORTEST_SAMPLE_MS && sampleMs <= LONGEST_SAMPLE_MS)) {
            throw new BadInputException("--sample-ms must be from 0.001 to 1000, not " + sampleMs);
        }
        return FlagValue.parse("--band", band, this::bandOf);
    }

    /** The GMRT for one of its bands, so that a fluence has a meaning; otherwise none. */
    String telescopeName() {
        return band.contains(":") ? "" : Radiometer.GMRT;
    }

    TelescopeBuilder builder(double seconds, long seed) {
        Band recorded = band();
        TelescopeBuilder builder =
                FlagValue.parse("--seconds", seconds, length -> Telescope.builder(recorded, length, seed));
        return FlagValue.parse("--bits", bits, builder::bits)
                .bandpass(!flat)
                .interference(FlagValue.parse("--interference", interference, Interference::parse))
                .named("simulation-" + seed, "simulation", telescopeName());
    }

    private Band bandOf(String text) {
        if (text.matches("\\d")) {
            Band preset = GmrtBand.numbered(Integer.parseInt(text)).band(channels);
            return Band.uniform(channels, preset.topMhz(), preset.channelMhz(), sampleMs / 1e3);
        }
        Range edges = Range.parse(text);
        if (!edges.varies() || edges.min() <= 0) {
            throw new BadInputException("give 3, 4 or 5, or two edges in MHz such as 1200:1500");
        }
        return Band.between(edges.min(), edges.max(), channels, sampleMs / 1e3);
    }
}
