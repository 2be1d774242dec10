package searchlight.search;

import java.util.ArrayList;
import java.util.List;
import searchlight.dedisperse.Tree;
import searchlight.domain.Band;

/**
 * A run of the band's slices that is searched by itself, or the whole band. A channel's <em>lag</em> is the share of the
 * whole sweep by which a pulse is in it before it is in the lowest channel.
 *
 * @param topLag that of its highest channel
 * @param bottomLag that of its lowest
 */
record SubBand(
        int firstSlice,
        int endSlice,
        int firstPart,
        int endPart,
        int firstChannel,
        int endChannel,
        double topLag,
        double bottomLag) {
    /** So many sub-bands of so many slices, spread evenly over the band. */
    private record Rung(int slices, int count) {}

    /**
     * Two slices suit a Gaussian spectrum down to 6% of the band, and six a wider or a steep one. Ten suit a train of
     * sub-bursts, whose drift passes for dispersion there.
     */
    private static final List<Rung> LADDER = List.of(new Rung(10, 4), new Rung(6, 5), new Rung(2, 15));

    private static final int LEAST_CHANNELS = 4;

    /** The whole band, and then each sub-band. */
    static List<SubBand> all(Band band) {
        List<SubBand> all = new ArrayList<>(List.of(of(band, 0, slices(band))));
        for (Rung rung : LADDER) {
            int width = rung.slices();
            int count = rung.count();
            if (band.channels() >= Tree.SLICES && band.channels() * width >= LEAST_CHANNELS * Tree.SLICES) {
                for (int i = 0; i < count; i++) {
                    int first = (int) Math.rint((double) i * (Tree.SLICES - width) / (count - 1));
                    all.add(of(band, first, first + width));
                }
            }
        }
        return all;
    }

    static int slices(Band band) {
        return Math.min(Tree.SLICES, band.channels());
    }

    static SubBand of(Band band, int firstSlice, int endSlice) {
        int slices = slices(band);
        int parts = Tree.parts(band.channels()) / slices;
        int first = Tree.edge(band.channels(), firstSlice, slices);
        int end = Tree.edge(band.channels(), endSlice, slices);
        return new SubBand(
                firstSlice,
                endSlice,
                firstSlice * parts,
                endSlice * parts,
                first,
                end,
                lagOf(band, first),
                lagOf(band, end - 1));
    }

    static double lagOf(Band band, int channel) {
        return band.channels() == 1 ? 0 : 1 - band.delayS(1, band.frequencyMhz(channel)) / band.sweepS(1);
    }

    /** An error in DM turns a track about this lag. */
    double middleLag() {
        return (topLag + bottomLag) / 2;
    }

    /** How much farther apart its trials may be. Only a train, which is long, needs a sub-band of over half the band. */
    int coarseness() {
        return 2 * (endSlice - firstSlice) > Tree.SLICES ? 2 : 1;
    }

    boolean isWhole(Band band) {
        return endChannel - firstChannel == band.channels();
    }

    double lowMhz(Band band) {
        return band.frequencyMhz(endChannel - 1) - band.channelMhz() / 2;
    }

    double highMhz(Band band) {
        return band.frequencyMhz(firstChannel) + band.channelMhz() / 2;
    }
}
