package searchlight.clean;

import java.util.Arrays;
import searchlight.domain.CleanStretch;

/** What a search in sub-bands would meet in a cleaned stretch. It shares no code with cleaning. */
final class Residue {
    private static final int ROWS = 128;
    private static final int PARTS = 32;

    private Residue() {}

    /**
     * The highest S/N of any boxcar up to half the stretch, in sub-bands from a sixteenth of the band to all of it, along
     * no sweep and straight ones of an eighth and all of the stretch. Noise gives 4 to 5.5.
     */
    static double highestSnr(CleanStretch clean) {
        int samples = clean.samples();
        int[][] sums = new int[ROWS][samples];
        int[][] counts = new int[ROWS][samples];
        for (int row = 0; row < ROWS; row++) {
            int first = clean.channels() * row / ROWS;
            int end = clean.channels() * (row + 1) / ROWS;
            for (int c = first; c < end; c++) {
                for (int t = 0; t < samples; t++) {
                    sums[row][t] += clean.data()[c * samples + t];
                }
            }
            Arrays.fill(counts[row], clean.live().get(first, end).cardinality());
            for (CleanStretch.Gap gap : clean.blanks().get(first)) {
                Arrays.fill(counts[row], gap.from(), gap.to(), 0);
            }
        }
        double best = 0;
        for (int sweep : new int[] {0, samples / 8, samples}) {
            int[][] signal = integrated(sums, sweep);
            int[][] present = integrated(counts, sweep);
            for (int parts = PARTS; parts >= 2; parts /= 2) {
                for (int top = 0; top + parts <= PARTS; top += parts / 2) {
                    best = Math.max(best, power(signal, present, top, top + parts, clean.channels() / 64));
                }
            }
        }
        return Math.sqrt(best) / CleanStretch.SIGMA;
    }

    /** Running sums over both the parts of the band and time. The sweep wraps around the stretch. */
    private static int[][] integrated(int[][] rows, int sweep) {
        int samples = rows[0].length;
        int[][] sums = new int[PARTS + 1][samples + 1];
        for (int part = 0; part < PARTS; part++) {
            int sum = 0;
            for (int t = 0; t < samples; t++) {
                for (int row = part * ROWS / PARTS; row < (part + 1) * ROWS / PARTS; row++) {
                    sum += rows[row][(t + sweep * row / ROWS) & (samples - 1)];
                }
                sums[part + 1][t + 1] = sums[part][t + 1] + sum;
            }
        }
        return sums;
    }

    private static double power(int[][] signal, int[][] present, int top, int bottom, int fewestChannels) {
        int samples = signal[0].length - 1;
        double best = 0;
        for (int width = 1; width <= samples / 2; width *= 2) {
            for (int t = 0; t + width <= samples; t += Math.max(1, width / 2)) {
                double sum = box(signal, top, bottom, t, t + width);
                int count = box(present, top, bottom, t, t + width);
                if (sum * Math.abs(sum) > best * count && count >= fewestChannels * width) {
                    best = sum * sum / count;
                }
            }
        }
        return best;
    }

    private static int box(int[][] sums, int top, int bottom, int from, int to) {
        return sums[bottom][to] - sums[bottom][from] - sums[top][to] + sums[top][from];
    }
}
