package searchlight.features;

import java.nio.FloatBuffer;
import java.util.Arrays;

/** A normalised square image with time along its rows. Immutable. */
public final class Image {
    public static final int SIZE = 256;

    private static final double MIDDLE = (SIZE - 1) / 2.0;

    private final float[] pixels;

    private Image(float[] pixels) {
        this.pixels = pixels;
    }

    /** Gives one pixel of an image that is not yet normalised. */
    public interface Pixels {
        double at(int row, int bin);
    }

    /**
     * Removes a straight line from each row, subtracts the median and divides by the standard deviation. A pixel that is
     * not finite counts as lying on its row's line. An image that was normalised already stays as it is.
     */
    public static Image normalised(Pixels source) {
        double[] flat = new double[SIZE * SIZE];
        double[] row = new double[SIZE];
        double squares = 0;
        for (int r = 0; r < SIZE; r++) {
            for (int bin = 0; bin < SIZE; bin++) {
                row[bin] = source.at(r, bin);
            }
            squares += removeLine(row);
            System.arraycopy(row, 0, flat, r * SIZE, SIZE);
        }
        return aboutMedian(flat, squares);
    }

    /** Subtracts the median and divides by the standard deviation. A pixel that is not finite counts as the mean. */
    static Image scaled(Pixels source) {
        double[] flat = new double[SIZE * SIZE];
        Arrays.setAll(flat, i -> source.at(i / SIZE, i % SIZE));
        double mean = Arrays.stream(flat).filter(Double::isFinite).average().orElse(0);
        double squares = 0;
        for (int i = 0; i < flat.length; i++) {
            flat[i] = Double.isFinite(flat[i]) ? flat[i] - mean : 0;
            squares += flat[i] * flat[i];
        }
        return aboutMedian(flat, squares);
    }

    /** Takes pixels whose mean is 0, and the sum of their squares. */
    private static Image aboutMedian(double[] flat, double squares) {
        double scale = squares > 0 ? Math.sqrt(flat.length / squares) : 0;
        float[] pixels = new float[flat.length];
        for (int i = 0; i < flat.length; i++) {
            pixels[i] = (float) (flat[i] * scale);
        }
        float median = Median.of(pixels);
        for (int i = 0; i < pixels.length; i++) {
            pixels[i] -= median;
        }
        return new Image(pixels);
    }

    public float at(int row, int bin) {
        return pixels[row * SIZE + bin];
    }

    /** Appends the pixels, row by row. */
    public void putInto(FloatBuffer buffer) {
        buffer.put(pixels);
    }

    /** Subtracts the least-squares line, and returns the sum of the squares that are left. */
    private static double removeLine(double[] row) {
        double count = 0;
        double sumX = 0;
        double sumXx = 0;
        double sumY = 0;
        double sumXy = 0;
        for (int bin = 0; bin < SIZE; bin++) {
            if (Double.isFinite(row[bin])) {
                double x = bin - MIDDLE;
                count++;
                sumX += x;
                sumXx += x * x;
                sumY += row[bin];
                sumXy += x * row[bin];
            }
        }
        if (count < 2) {
            Arrays.fill(row, 0);
            return 0;
        }
        double slope = (count * sumXy - sumX * sumY) / (count * sumXx - sumX * sumX);
        double level = (sumY - slope * sumX) / count;
        double squares = 0;
        for (int bin = 0; bin < SIZE; bin++) {
            row[bin] = Double.isFinite(row[bin]) ? row[bin] - level - slope * (bin - MIDDLE) : 0;
            squares += row[bin] * row[bin];
        }
        return squares;
    }
}
