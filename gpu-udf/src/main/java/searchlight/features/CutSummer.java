package searchlight.features;

import searchlight.domain.CleanBeam;

/** Adds up a cut-out. These integer sums are all of the features' work that grows with the data. */
interface CutSummer {
    /**
     * The two images' sums.
     *
     * @param spectrum [sub-band][{@link Image#SIZE} bins], the middle of each sub-band's series
     * @param dmTime [{@link Image#SIZE} DMs][{@link Image#SIZE} bins]
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Sums(int[][] spectrum, int[][] dmTime) {}

    /** A stretch that the beam does not have counts as 0. */
    Sums sum(CleanBeam beam, CutLayout layout);
}
