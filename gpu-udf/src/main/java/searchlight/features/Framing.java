package searchlight.features;

import searchlight.domain.Band;
import searchlight.domain.ChannelRange;
import searchlight.domain.Pulse;

/**
 * Where a candidate's images lie in time and DM.
 *
 * @param binSamples how many samples make a time bin
 * @param dmReach the DM-time image runs from this much below the pulse's DM to as much above, both ends included
 * @param marginS data further than this from the pulse's own track are not read, and count as blank
 * @param style how the images are made within these limits
 */
public record Framing(Band band, Pulse pulse, int binSamples, double dmReach, double marginS, FeatureStyle style) {
    /**
     * A live job has to wait for the data after a pulse. This keeps that wait bounded, and still holds the whole spectrum
     * of a pulse 100 ms wide.
     */
    private static final double LONGEST_MARGIN_S = 6.5;
    /** With fast sampling, this bounds the margin first: 128 MB of cleaned data on either side. */
    private static final double LARGEST_MARGIN_PIXELS = 1 << 27;

    /** The share of a pulse's peak that is left at the ends of the DM axis. */
    private static final double PEAK_SHARE_AT_ENDS = 0.01;
    /** From Cordes and McLaughlin's loss for a wrong DM, with widths in seconds and frequencies in MHz. */
    private static final double LOSS_CONSTANT = 13_820;

    /** A fitted spectrum is this many times as wide as the pulse, to show whether it goes on beyond its own band. */
    private static final int SURROUNDINGS = 3;
    /** It is never less of the band than this, so that a transmitter in a few channels still looks thin. */
    private static final double LEAST_SHOWN_SHARE = 0.25;

    private static final int LEAST_SHOWN_CHANNELS = 16;

    public Framing(Band band, Pulse pulse, int binSamples, double dmReach, double marginS) {
        this(band, pulse, binSamples, dmReach, marginS, FeatureStyle.CANDIES);
    }

    /** The framing that shows a burst's bow tie in any band: its DM axis is scaled to the pulse's width. */
    public static Framing narrow(Band band, Pulse pulse) {
        return of(band, pulse, bowTieReach(band, pulse), LONGEST_MARGIN_S);
    }

    /** The framing of most other tools, from DM 0 to twice the pulse's. */
    public static Framing wide(Band band, Pulse pulse) {
        return of(band, pulse, pulse.dm(), Double.POSITIVE_INFINITY);
    }

    /** It ends when the narrow one does, so a live job waits as long for either. */
    static Framing your(Band band, Pulse pulse) {
        Framing narrow = narrow(band, pulse);
        return new Framing(band, pulse, narrow.binSamples, pulse.dm(), narrow.marginS, FeatureStyle.YOUR);
    }

    /** The narrow one, in the pulse's own part of the band. It too ends when that one does. */
    static Framing fitted(Band band, Pulse pulse) {
        Framing narrow = narrow(band, pulse);
        ChannelRange own = ChannelRange.of(pulse, band);
        if (own.count() == band.channels()) {
            return narrow;
        }
        double reach = bowTieReach(own.in(band), pulse);
        return new Framing(band, pulse, narrow.binSamples, reach, narrow.marginS, FeatureStyle.FITTED);
    }

    /** The channels that the DM-time image sums. Its times are those at the first of them. */
    ChannelRange summed() {
        return style == FeatureStyle.FITTED ? ChannelRange.of(pulse, band) : ChannelRange.all(band);
    }

    /** The channels that the spectrum shows. */
    public ChannelRange shown() {
        ChannelRange summed = summed();
        int least = Math.max(LEAST_SHOWN_CHANNELS, (int) (LEAST_SHOWN_SHARE * band.channels()));
        int count = Math.min(band.channels(), Math.max(least, SURROUNDINGS * summed.count()));
        int first = Math.max(0, Math.min(band.channels() - count, (summed.first() + summed.end() - count) / 2));
        return new ChannelRange(first, first + count);
    }

    /** For the spectrum alone, which needs no other DM. */
    Framing atOwnDm() {
        return new Framing(band, pulse, binSamples, 0, marginS, style);
    }

    /** The pulse's width, in whole samples. */
    public int widthSamples() {
        return widthSamples(band, pulse);
    }

    public double binS() {
        return binSamples * band.sampleS();
    }

    /** The first sample of the first time bin, in the highest channel. */
    long firstSample() {
        return Math.round(pulse.timeS() / band.sampleS()) - (long) Image.SIZE / 2 * binSamples;
    }

    /** The DM of a row of the DM-time image. */
    public double dm(int row) {
        return pulse.dm() + dmReach * (2.0 * row / (Image.SIZE - 1) - 1);
    }

    /** The images are made of nothing that arrives after this. */
    public double endS() {
        return pulse.bottomTimeS(band) + (marginBins() + 1) * binS() + band.sampleS();
    }

    /** How many bins are read on either side of the pulse. */
    int marginBins() {
        return (int) Math.ceil(marginS / binS());
    }

    private static double bowTieReach(Band summed, Pulse pulse) {
        double widthS = widthSamples(summed, pulse) * summed.sampleS();
        double reach = Math.sqrt(Math.PI)
                * widthS
                * Math.pow(summed.centreMhz(), 3)
                / (LOSS_CONSTANT * PEAK_SHARE_AT_ENDS * summed.bandwidthMhz());
        return Math.min(reach, pulse.dm());
    }

    private static Framing of(Band band, Pulse pulse, double dmReach, double longestMarginS) {
        int binSamples = Math.max(1, widthSamples(band, pulse) / 2);
        double neededS = (Image.SIZE / 2.0 + 2) * binSamples * band.sampleS() + band.sweepS(dmReach);
        double allowedS = Math.min(longestMarginS, LARGEST_MARGIN_PIXELS / band.channels() * band.sampleS());
        return new Framing(band, pulse, binSamples, dmReach, Math.min(neededS, allowedS));
    }

    private static int widthSamples(Band band, Pulse pulse) {
        return (int) Math.max(1, Math.round(pulse.widthS() / band.sampleS()));
    }
}
