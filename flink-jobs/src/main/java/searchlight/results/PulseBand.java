package searchlight.results;

import java.util.BitSet;
import java.util.stream.IntStream;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;

/** How much of the band gave a pulse its S/N: the channels within its own part of the band that held data. */
final class PulseBand {
    private PulseBand() {}

    /** The share of all channels that are in the pulse's part and not masked. */
    static double unmaskedShare(Pulse pulse, Band band, BitSet masked) {
        return (double) channels(pulse, band).filter(c -> !masked.get(c)).count() / band.channels();
    }

    /** The width of those that were neither dead, flagged nor missing as the pulse crossed them. */
    static double liveMhz(Pulse pulse, CleanBeam beam) {
        Band band = beam.band();
        return band.channelMhz()
                * channels(pulse, band).filter(c -> isLive(pulse, beam, c)).count();
    }

    private static IntStream channels(Pulse pulse, Band band) {
        PulseShape shape = pulse.shapeIn(band);
        return IntStream.range(0, band.channels())
                .filter(c -> band.frequencyMhz(c) >= shape.lowMhz() && band.frequencyMhz(c) <= shape.highMhz());
    }

    private static boolean isLive(Pulse pulse, CleanBeam beam, int channel) {
        Band band = beam.band();
        long sample =
                Math.round((pulse.timeS() + band.delayS(pulse.dm(), band.frequencyMhz(channel))) / band.sampleS());
        CleanStretch stretch = beam.stretch(Math.floorDiv(sample, beam.stretchSamples()));
        int within = Math.floorMod(sample, beam.stretchSamples());
        return stretch != null
                && stretch.live().get(channel)
                && stretch.blanks().get(channel).stream().noneMatch(gap -> gap.from() <= within && within < gap.to());
    }
}
