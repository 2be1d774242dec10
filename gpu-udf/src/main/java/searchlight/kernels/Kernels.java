package searchlight.kernels;

/**
 * Loops over rows of numbers. Floats are only ever combined element by element, and integers exactly, so that no result
 * depends on the width of a vector.
 */
public interface Kernels {
    /** The row sums of dedispersion work on whole multiples of this many samples. */
    int ROW_MULTIPLE = 128;

    /** The shorts in a line of the cache, and in the widest vector. */
    int LINE = 32;

    /**
     * Adds spectra {@code from} up to {@code to} of unsigned bytes, laid out [time][channel], to each channel's sums.
     * With d a sample less its channel's pivot, {@code sums} holds d, d^2, d^3, d^4, and d times the d before it.
     */
    void addMoments(byte[] spectra, int from, int to, float[] pivots, float[][] sums);

    /** {@code sum[i] += row[at + i] * scale + offset}, for unsigned bytes. */
    void addScaled(byte[] row, int at, float scale, float offset, float[] sum);

    /** {@code sum[i] += row[i] - centre[i]}, the difference held within {@code limit} of 0. */
    void addClipped(float[] row, float[] centre, float limit, float[] sum);

    /**
     * Turns unsigned bytes into signed ones, in place: {@code (row[at + i] * scale + offset - model[i]) * gain[i] +
     * dither[ditherAt + i]}, rounded and held within 127 of 0.
     */
    void requantise(
            byte[] row, int at, float scale, float offset, float[] model, float[] gain, float[] dither, int ditherAt);

    /**
     * Adds neighbouring pairs of {@code from} into {@code to}, which is half as long. Each sum is either halved, with
     * halves going to the even number, or held within 127 of 0.
     */
    void addPairs(byte[] from, byte[] to, boolean halve);

    /** Copies {@code count} signed bytes to shorts. It may also write the {@link #ROW_MULTIPLE} shorts after them. */
    void widen(byte[] from, int fromAt, short[] to, int toAt, int count);

    /** Writes at {@code toAt} the sum of the rows that start at {@code starts[first]} to {@code starts[last - 1]}. */
    void sumRows(short[] rows, int[] starts, int first, int last, int toAt, int count);

    /** As {@link #sumRows}, into the start of a row of integers. */
    void sumRowsWide(short[] rows, int[] starts, int first, int last, int[] to, int count);

    /**
     * Writes at {@code toAt} the sum of the rows that start {@code shift} after {@code taps[first]} to {@code taps[last
     * - 1]}, and returns the largest absolute sum. No sum may overflow, and the count is a multiple of {@link #LINE}.
     */
    default int sumTaps(short[] rows, int[] taps, int first, int last, int shift, short[] to, int toAt, int count) {
        int largest = 0;
        for (int i = 0; i < count; i++) {
            int sum = 0;
            for (int tap = first; tap < last; tap++) {
                sum += rows[taps[tap] + shift + i];
            }
            to[toAt + i] = (short) sum;
            largest = Math.max(largest, Math.abs(sum));
        }
        return largest;
    }

    /** The same for rows of signed bytes. */
    default int sumTaps(byte[] rows, int[] taps, int first, int last, int shift, short[] to, int toAt, int count) {
        int largest = 0;
        for (int i = 0; i < count; i++) {
            int sum = 0;
            for (int tap = first; tap < last; tap++) {
                sum += rows[taps[tap] + shift + i];
            }
            to[toAt + i] = (short) sum;
            largest = Math.max(largest, Math.abs(sum));
        }
        return largest;
    }

    /**
     * Whether every boxcar of the widths 1, 2, 4 and so on that ends from {@code from} up to {@code end}, a multiple of
     * {@link #LINE} apart, is smaller in size than its width's limit. Twice the first limit must fit a short, as must
     * twice any other but the last, and no sample may be {@link Short#MIN_VALUE}.
     *
     * @param rows the series, and two rows to work in. Each is 0 for the widest boxcar's length before {@code from}
     */
    default boolean boxcarsWithin(short[][] rows, int from, int end, short[] limits, int widths) {
        int[] running = new int[end - from + 1];
        for (int i = 0; i < end - from; i++) {
            running[i + 1] = running[i] + rows[0][from + i];
            for (int octave = 0; octave < widths; octave++) {
                if (Math.abs(running[i + 1] - running[Math.max(0, i + 1 - (1 << octave))]) >= limits[octave]) {
                    return false;
                }
            }
        }
        return true;
    }

    /** {@code sum[sumAt + i] += row[at + i]}, for signed bytes. */
    void accumulate(byte[] row, int at, int[] sum, int sumAt, int count);

    /** The sum of {@code row[i] - centre} over the first {@code count}, each held within {@code limit} of 0. */
    int clippedSum(int[] row, int count, int centre, int limit);

    /** As {@link #clippedSum}, of the absolute values. */
    int clippedSpread(int[] row, int count, int centre, int limit);

    /** {@code to[toAt + i] = row[i] - centre}; returns the largest. */
    int subtract(int[] row, int count, int centre, int[] to, int toAt);

    /** {@code to[i] = a[i] + b[i - shift]} from {@code from} up to {@code end}; returns the largest. */
    int addShifted(int[] a, int[] b, int shift, int[] to, int from, int end);

    /** The first index from {@code from} whose value reaches a threshold, or {@code end}. */
    int firstReaching(int[] row, int from, int end, int threshold);
}
