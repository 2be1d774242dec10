package searchlight.plot;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a train's parts in its portrait, since a pulse carries only their number. */
final class Train {
    private static final int ROWS = 32;

    /** Noise reaches 4.5 now and then among the boxcars that are tried. */
    private static final double LEAST_SNR = 5;

    private static final int WIDEST_PULSES = 2;

    private Train() {}

    /** Up to so many boxcars in time and frequency that do not touch, the brightest first. */
    static List<Mark> outlines(Portrait portrait, int parts) {
        float[][] image = portrait.waterfall(ROWS);
        List<Rectangle> found = new ArrayList<>();
        while (found.size() < parts) {
            Rectangle box = brightest(image, WIDEST_PULSES * portrait.pulseBins(), found);
            if (box == null) {
                break;
            }
            found.add(box);
        }
        Extent downward =
                new Extent(portrait.frequencyMhz().to(), portrait.frequencyMhz().from());
        return found.stream()
                .map(box -> Mark.around(
                        portrait.timeMs().part(box.getMinX() / Portrait.BINS, box.getMaxX() / Portrait.BINS),
                        downward.part(box.getMinY() / image.length, box.getMaxY() / image.length)))
                .toList();
    }

    private static @Nullable Rectangle brightest(float[][] image, int widestBins, List<Rectangle> taken) {
        Rectangle best = null;
        double bestSnr = LEAST_SNR;
        for (int top = 0; top < image.length; top++) {
            double[] columns = new double[Portrait.BINS];
            for (int rows = 1; top + rows <= image.length; rows++) {
                for (int bin = 0; bin < columns.length; bin++) {
                    float pixel = image[top + rows - 1][bin];
                    columns[bin] += Float.isNaN(pixel) ? 0 : pixel;
                }
                for (int first = 0; first + widestBins <= columns.length; first++) {
                    double sum = 0;
                    for (int bins = 1; bins <= widestBins; bins++) {
                        sum += columns[first + bins - 1];
                        double snr = sum / Math.sqrt(rows * bins);
                        if (snr > bestSnr && isClear(new Rectangle(first - 1, top, bins + 2, rows), taken)) {
                            bestSnr = snr;
                            best = new Rectangle(first, top, bins, rows);
                        }
                    }
                }
            }
        }
        return best;
    }

    private static boolean isClear(Rectangle box, List<Rectangle> taken) {
        return taken.stream().noneMatch(box::intersects);
    }
}
