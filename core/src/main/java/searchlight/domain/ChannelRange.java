package searchlight.domain;

import java.util.function.IntPredicate;

/** Neighbouring channels of a band, from {@code first} up to {@code end}. */
public record ChannelRange(int first, int end) {
    public static ChannelRange all(Band band) {
        return new ChannelRange(0, band.channels());
    }

    /** The channels in which a pulse's boxcar was summed: those whose centres lie in its part, and at least one. */
    public static ChannelRange of(Pulse pulse, Band band) {
        PulseShape shape = pulse.shapeIn(band);
        int first = Math.min(band.channels() - 1, leading(band, c -> band.frequencyMhz(c) > shape.highMhz()));
        return new ChannelRange(first, Math.max(first + 1, leading(band, c -> band.frequencyMhz(c) >= shape.lowMhz())));
    }

    public int count() {
        return end - first;
    }

    /** These channels as a band of their own, whose times refer to its own top. */
    public Band in(Band band) {
        return new Band(
                count(),
                band.frequencyMhz(first),
                band.channelMhz(),
                band.sampleS(),
                band.tableMhz().isEmpty() ? band.tableMhz() : band.tableMhz().subList(first, end));
    }

    /** How long a pulse of unit DM takes to cross them; for one channel, to cross that. */
    public double unitSweepS(Band band) {
        return count() > 1 ? in(band).sweepS(1) : band.smearS(1, band.frequencyMhz(first));
    }

    private static int leading(Band band, IntPredicate holds) {
        int count = 0;
        while (count < band.channels() && holds.test(count)) {
            count++;
        }
        return count;
    }
}
