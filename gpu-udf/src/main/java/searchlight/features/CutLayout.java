package searchlight.features;

import java.util.Arrays;
import searchlight.domain.Band;
import searchlight.domain.ChannelRange;

/**
 * Which samples go into each sum of a cut-out. Every delay is rounded here, once, so that back ends have only integers to
 * add.
 *
 * <p>Each sub-band has a series of {@code Image.SIZE + 2 * spareBins} bins: the image's in the middle, and as many on either
 * side as the DM axis can shift it by. Only the middle {@code readBins} are read from the data, and the rest are 0.
 */
final class CutLayout {
    /** From here on, groups of whole channels are even enough to be the image's rows. */
    private static final int MANY_CHANNELS = 4 * Image.SIZE;

    private final Framing framing;
    private final ChannelRange range;
    private final Band band;
    private final double[] binsPerDm;

    CutLayout(Framing framing, ChannelRange range) {
        this.framing = framing;
        this.range = range;
        band = framing.band();
        int channels = range.count();
        double topDelayS = band.delayS(1, band.frequencyMhz(range.first()));
        binsPerDm = new double[channels >= MANY_CHANNELS || channels % Image.SIZE == 0 ? Image.SIZE : channels];
        Arrays.setAll(binsPerDm, s -> (band.delayS(1, middleMhz(s)) - topDelayS) / framing.binS());
    }

    /** Fewer than 1024. */
    int subBands() {
        return binsPerDm.length;
    }

    /** A sub-band's channels run from this up to the next one's; {@code subBands()} gives the end of the last. */
    int firstChannel(int subBand) {
        return range.first() + (int) ((long) subBand * range.count() / subBands());
    }

    int binSamples() {
        return framing.binSamples();
    }

    /** The first sample of the image's first bin in a channel. It may lie before or after the data. */
    long firstSample(int channel) {
        double delayPerDm = band.delayS(1, band.frequencyMhz(channel)) / band.sampleS();
        return framing.firstSample() + Math.round(framing.pulse().dm() * delayPerDm);
    }

    int spareBins(int subBand) {
        return (int) Math.ceil(framing.dmReach() * binsPerDm[subBand]) + 1;
    }

    /** An even number. */
    int readBins(int subBand) {
        return Math.min(Image.SIZE + 2 * spareBins(subBand), 2 * framing.marginBins());
    }

    /** Bin {@code t} of a row of the DM-time image takes bin {@code spareBins + shift + t} of the sub-band's series. */
    int shift(int row, int subBand) {
        return (int) Math.round((framing.dm(row) - framing.pulse().dm()) * binsPerDm[subBand]);
    }

    private double middleMhz(int subBand) {
        return (band.frequencyMhz(firstChannel(subBand)) + band.frequencyMhz(firstChannel(subBand + 1) - 1)) / 2;
    }
}
