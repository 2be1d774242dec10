package searchlight.features;

/**
 * Brings any number of channels to an image's rows as scikit-image's {@code resize} does: a Gaussian blur against aliasing,
 * then a straight line between the two nearest channels. Beyond the band lies 0.
 */
final class RowResize {
    /** The blur ends this many standard deviations from its middle. */
    private static final double BLUR_REACH = 4;

    private RowResize() {}

    /** Takes [channel][bin] and gives [row][bin], to within a common factor. */
    static double[][] toImage(int[][] channels) {
        double perRow = (double) channels.length / Image.SIZE;
        double sigma = Math.max(0, (perRow - 1) / 2);
        double[][] rows = new double[Image.SIZE][Image.SIZE];
        for (int row = 0; row < Image.SIZE; row++) {
            double place = (row + 0.5) * perRow - 0.5;
            int before = (int) Math.floor(place);
            addBlurred(channels, before, sigma, before + 1 - place, rows[row]);
            addBlurred(channels, before + 1, sigma, place - before, rows[row]);
        }
        return rows;
    }

    private static void addBlurred(int[][] channels, int middle, double sigma, double share, double[] row) {
        int reach = (int) Math.round(BLUR_REACH * sigma);
        for (int c = Math.max(0, middle - reach); c <= Math.min(channels.length - 1, middle + reach); c++) {
            double weight = c == middle ? share : share * Math.exp(-0.5 * Math.pow((c - middle) / sigma, 2));
            for (int bin = 0; bin < Image.SIZE; bin++) {
                row[bin] += weight * channels[c][bin];
            }
        }
    }
}
