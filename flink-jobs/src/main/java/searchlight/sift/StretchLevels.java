package searchlight.sift;

import java.util.Arrays;
import searchlight.domain.Band;
import searchlight.domain.CleanStretch;
import searchlight.domain.Pulse;
import searchlight.waterfall.Waterfall.Mask;
import searchlight.waterfall.Waterfall.Profile;

/**
 * Cleaning takes a level from each channel in each stretch. A pulse that is too faint to show in one stretch raises
 * that level, and so loses the share of the stretch that it fills. Its track is known now, so the levels are measured
 * again beside it.
 */
final class StretchLevels {
    /** However wide the pulse, this share of a stretch is left to measure. */
    private static final double LEFT_SHARE = 1 / 3.0;
    /** With its wings and tail, a pulse holds up to this many times what its boxcar does. */
    private static final double MOST_FILLED = 1.5;

    private StretchLevels() {}

    /** The S/N that those levels give to a pulse's boxcar: negative where they were too high. */
    static double snrUnder(Pulse pulse, Mask own, Slices.Run run, MaskedBeam beam) {
        Band band = beam.band();
        Slices slices = beam.slices();
        int samples = beam.stretchSamples();
        double reachS = (1 - LEFT_SHARE) / 2 * samples * band.sampleS();
        MaskedBeam beside = beam.without(
                own.reachS() < reachS
                        ? own
                        : new Mask(pulse.timeS(), pulse.dm(), reachS, own.topMhz(), own.bottomMhz()));
        Boxcar box = Boxcar.of(pulse, band);
        double sum = 0;
        double count = 0;
        for (int s = run.from(); s < run.to(); s++) {
            SubBand slice = beside.within(new Slices.Run(s, s + 1));
            long first = box.first() + Math.round(band.delayS(pulse.dm(), slices.mhz(s)) / band.sampleS());
            for (long start = Math.floorDiv(first, samples) * samples; start < first + box.width(); start += samples) {
                Profile profile = slice.profile(0, start, samples);
                long inBoxcar = Math.min(start + samples, first + box.width()) - Math.max(start, first);
                double inAllChannels = (double) inBoxcar
                        * Arrays.stream(profile.channels()).max().orElse(0);
                long measured = Arrays.stream(profile.channels()).asLongStream().sum();
                sum += inAllChannels
                        * Arrays.stream(profile.sums()).asLongStream().sum()
                        / Math.max(1, measured);
                count += inAllChannels;
            }
        }
        // Levels that are lower than the pulse itself could have made them are something else's doing.
        double filled = Math.min(1 - LEFT_SHARE, MOST_FILLED * box.width() / samples);
        return Math.max(
                -pulse.snr() * filled / (1 - filled), sum / (CleanStretch.SIGMA * Math.sqrt(Math.max(1, count))));
    }
}
