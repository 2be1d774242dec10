package searchlight.search;

import searchlight.kernels.Kernels;

/**
 * One series that is searched: a DM of the plan, summed over a sub-band.
 *
 * @param index its place among all trials, which go by sub-band and then by DM
 * @param dmIndex its DM's place in the plan
 * @param sweep across the whole band, in samples before downsampling
 * @param stepSamples how much more the next trial sweeps within the sub-band, in downsampled samples
 * @param widest the widest boxcar, in downsampled samples. Widths are 1, and 2 and 3 times each power of two
 */
record Trial(
        int index, SubBand band, int dmIndex, double dm, int downsample, double sweep, double stepSamples, int widest) {
    /**
     * How many trials apart a width is searched. A wide pulse tolerates a large error in DM, so a boxcar is run only on
     * trials whose sweeps are up to half its width apart. The narrowest cost the most, and may be a whole width apart.
     */
    static int stride(double stepSamples, int width) {
        int inWidth = Integer.highestOneBit((int) Math.min(1 << 30, width / stepSamples));
        return inWidth < 2 ? 1 : Math.max(2, inWidth / 2);
    }

    /** How many samples of its last series are kept, for the boxcars that straddle two stretches. */
    int tail() {
        return (widest + Kernels.LINE - 1) / Kernels.LINE * Kernels.LINE;
    }

    /** How many samples before the bottom of the whole band its track is in the middle of the sub-band. */
    double middleLag() {
        return sweep * band.middleLag();
    }
}
