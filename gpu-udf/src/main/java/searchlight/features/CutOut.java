package searchlight.features;

import searchlight.domain.CleanBeam;
import searchlight.kernels.Kernels;

/**
 * Makes a candidate's images. The cleaned data around it are dedispersed exactly at its DM and summed into sub-bands and
 * time bins; another DM is only a shift of each sub-band. Whatever is flagged, missing or beyond the scan is 0, which is
 * every cleaned channel's median.
 */
public final class CutOut {
    private CutOut() {}

    /** The images are the same on every back end. */
    public static Features features(CleanBeam beam, Framing framing, Kernels kernels) {
        return framing.style() == FeatureStyle.YOUR
                ? new YourCutOut(beam, framing, kernels).features()
                : features(beam, framing, new CpuCutSummer(kernels));
    }

    public static Features features(CleanBeam beam, Framing framing, CutSummer summer) {
        CutSummer.Sums sums = summer.sum(beam, new CutLayout(framing, framing.summed()));
        CutSummer.Sums shown = framing.shown().equals(framing.summed())
                ? sums
                : summer.sum(beam, new CutLayout(framing.atOwnDm(), framing.shown()));
        return new Features(spectrum(shown.spectrum()), Image.normalised((row, bin) -> sums.dmTime()[row][bin]));
    }

    /** A row takes from each sub-band in proportion to their overlap, which suits fewer channels than rows as well. */
    private static Image spectrum(int[][] subBands) {
        double[][] rows = new double[Image.SIZE][Image.SIZE];
        double perRow = (double) subBands.length / Image.SIZE;
        for (int row = 0; row < Image.SIZE; row++) {
            double from = row * perRow;
            double to = from + perRow;
            for (int s = (int) from; s < to; s++) {
                double overlap = Math.min(to, s + 1) - Math.max(from, s);
                for (int bin = 0; bin < Image.SIZE; bin++) {
                    rows[row][bin] += overlap * subBands[s][bin];
                }
            }
        }
        return Image.normalised((row, bin) -> rows[row][bin]);
    }
}
