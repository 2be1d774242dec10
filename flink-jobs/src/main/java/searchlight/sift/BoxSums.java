package searchlight.sift;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import searchlight.sift.Slices.Run;

/** Sums a dynamic spectrum over boxes in time and frequency, which is how the parts of a burst are first found. */
final class BoxSums {
    /**
     * A box, and the square of its S/N.
     *
     * @param bin where it starts, in a slice that is not shifted
     * @param mean that of its samples
     */
    record Box(Run run, int bin, int bins, double power, double mean) {}

    private final DynamicSpectrum cut;
    private final Slices slices;
    /** Running sums along each slice. */
    private final float[][] sums;

    private final float[][] counts;

    /** {@code rows} gives each slice's sums. */
    BoxSums(DynamicSpectrum cut, IntFunction<float[]> rows) {
        this.cut = cut;
        slices = cut.slices();
        sums = new float[slices.count()][cut.bins() + 1];
        counts = new float[slices.count()][cut.bins() + 1];
        for (int s = 0; s < slices.count(); s++) {
            float[] row = rows.apply(s);
            for (int bin = 0; bin < cut.bins(); bin++) {
                sums[s][bin + 1] = sums[s][bin] + row[bin];
                counts[s][bin + 1] = counts[s][bin] + cut.counts(s)[bin];
            }
        }
    }

    /** Boxcars of one width that start from one bin up to another, with each slice shifted later by some bins. */
    Grid grid(int fromBin, int toBin, int width, int[] shifts) {
        return new Grid(fromBin, toBin, width, shifts);
    }

    /** The part that looks like a box, if the box was found at a DM that turns about {@code pivotMhz}. */
    Part partOf(Box box, double dm, double pivotMhz) {
        double highMhz = slices.highMhz(box.run);
        double lowMhz = slices.lowMhz(box.run);
        double mhz = (highMhz + lowMhz) / 2;
        double turnS = cut.band().delayS(dm - cut.dm(), mhz) - cut.band().delayS(dm - cut.dm(), pivotMhz);
        return new Part(
                mhz,
                cut.timeS(box.bin + box.bins / 2.0, mhz) + turnS,
                Template.varianceOf(box.bins * cut.binS(), cut.band().smearS(dm, mhz)),
                box.mean * box.bins * cut.binSamples(),
                0,
                box.run.to() - box.run.from() == slices.count() ? 0 : Part.curvatureOf(highMhz - lowMhz));
    }

    /** Its boxcars are a third of their width apart, and are kept as running sums down the slices. */
    final class Grid {
        private final int fromBin;
        private final int width;
        private final int step;
        private final float[][] above;
        private final float[][] countsAbove;

        private Grid(int fromBin, int toBin, int width, int[] shifts) {
            this.fromBin = fromBin;
            this.width = width;
            step = Math.max(1, width / 3);
            int places = Math.max(0, (toBin - fromBin) / step + 1);
            above = new float[slices.count() + 1][places];
            countsAbove = new float[slices.count() + 1][places];
            for (int s = 0; s < slices.count(); s++) {
                for (int i = 0; i < places; i++) {
                    int bin = fromBin + i * step + shifts[s];
                    int from = Math.max(0, Math.min(cut.bins(), bin));
                    int to = Math.max(0, Math.min(cut.bins(), bin + width));
                    above[s + 1][i] = above[s][i] + (sums[s][to] - sums[s][from]);
                    countsAbove[s + 1][i] = countsAbove[s][i] + (counts[s][to] - counts[s][from]);
                }
            }
        }

        /** The boxes of so many slices that have more than some power, and more than those just before and after. */
        List<Box> peaks(int span, double leastPower) {
            List<Box> peaks = new ArrayList<>();
            float[] powers = new float[above[0].length + 2];
            for (int from = 0; from + span <= slices.count(); from += Math.max(1, span / 3)) {
                int to = from + span;
                for (int i = 0; i < above[0].length; i++) {
                    float sum = Math.max(0, above[to][i] - above[from][i]);
                    powers[i + 1] = sum * sum / Math.max(1, countsAbove[to][i] - countsAbove[from][i]);
                }
                for (int i = 0; i < above[0].length; i++) {
                    float power = powers[i + 1];
                    if (power > leastPower && power > powers[i] && power >= powers[i + 2]) {
                        double mean = power / (above[to][i] - above[from][i]);
                        peaks.add(new Box(new Run(from, to), fromBin + i * step, width, power, mean));
                    }
                }
            }
            return peaks;
        }
    }
}
