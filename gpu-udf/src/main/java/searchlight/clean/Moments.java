package searchlight.clean;

/** Exact sums over some runs of one channel's raw samples. */
final class Moments {
    private int count;
    private int pairs;
    private long sum;
    private long squares;
    private long steps;
    private int peak;

    void clear() {
        count = 0;
        pairs = 0;
        sum = 0;
        squares = 0;
        steps = 0;
        peak = 0;
    }

    /** {@code moreSteps} is the sum of the squared differences within {@code morePairs} pairs of successive samples. */
    void add(int moreSamples, int morePairs, long moreSum, long moreSquares, long moreSteps, int highest) {
        count += moreSamples;
        pairs += morePairs;
        sum += moreSum;
        squares += moreSquares;
        steps += moreSteps;
        peak = Math.max(peak, highest);
    }

    double mean() {
        return (double) sum / Math.max(1, count);
    }

    double variance() {
        return (double) squares / Math.max(1, count) - mean() * mean();
    }

    int peak() {
        return peak;
    }

    /** The mean squared difference between successive samples: twice the variance, less twice their covariance. */
    double meanStep() {
        return (double) steps / Math.max(1, pairs);
    }
}
