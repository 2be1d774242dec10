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
    /**
     * The slices in a sub-band, and how many such sub-bands are spread evenly over the band. Widths about three times
     * apart, which overlap, keep 0.75 of the S/N of a Gaussian spectrum as narrow as 6% of the band, wherever it lies.
     */
    private static final int[][] LADDER = {{6, 5}, {2, 15}};

    private static final int LEAST_CHANNELS = 4;

    /** The whole band, and then each sub-band. */
    static List<SubBand> all(Band band) {
        List<SubBand> all = new ArrayList<>(List.of(of(band, 0, slices(band))));
        for (int[] rung : LADDER) {
            int width = rung[0];
            int count = rung[1];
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
