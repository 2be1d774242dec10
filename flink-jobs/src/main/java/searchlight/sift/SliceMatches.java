package searchlight.sift;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * How the data match a template in each slice of the band.
 *
 * @param correlations the sum of the template times the data
 * @param norms the sum of its square
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record SliceMatches(double[] correlations, double[] norms) {
    /** What a slice must add to a run. Noise adds a quarter of it on average. */
    private static final double SLICE_PRICE = 2;

    /** The S/N of the match, without the slice that adds most to it. */
    double snrBeyondOneSlice() {
        int most = IntStream.range(0, norms.length)
                .boxed()
                .max(Comparator.comparingDouble(s -> correlations[s]))
                .orElseThrow();
        return (Arrays.stream(correlations).sum() - correlations[most])
                / Math.sqrt(Math.max(1, Arrays.stream(norms).sum() - norms[most]));
    }

    /** The square of the S/N in the brightest slice. */
    double highestPower() {
        return IntStream.range(0, norms.length).mapToDouble(this::power).max().orElseThrow();
    }

    /**
     * The power of the best run of slices if each has a height of its own. It says how well the template's track and
     * profile fit, however ragged the spectrum is. No slice counts for more than {@code mostPower}.
     */
    double trackPower(double mostPower) {
        double best = 0;
        double run = 0;
        for (int s = 0; s < norms.length; s++) {
            run = Math.max(0, run + Math.min(mostPower, power(s)) - (norms[s] > 0 ? SLICE_PRICE : 0));
            best = Math.max(best, run);
        }
        return best;
    }

    private double power(int slice) {
        return correlations[slice] > 0 ? correlations[slice] * correlations[slice] / norms[slice] : 0;
    }
}
