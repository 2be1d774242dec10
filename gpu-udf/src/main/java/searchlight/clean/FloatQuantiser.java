package searchlight.clean;

import java.util.BitSet;
import java.util.stream.IntStream;
import searchlight.domain.FloatSpectra;

/**
 * Brings floats to bytes, each channel by its own median and spread, so that no offset or scale costs S/N and the rest
 * of the cleaner has one kind of input.
 */
final class FloatQuantiser {
    /** With these, a byte spans -10 to +32 sigma, and rounding costs 0.1% of S/N. */
    private static final int MEDIAN_LEVEL = 64;

    private static final int SIGMA_LEVELS = 6;
    private static final int SPECTRA_SAMPLED = 48;

    private byte[] bytes = new byte[0];

    /** A value that is not finite becomes its channel's median. */
    byte[] quantise(FloatSpectra raw, BitSet missing) {
        int channels = raw.channels();
        float[] data = raw.data();
        if (bytes.length != channels * raw.samples()) {
            bytes = new byte[channels * raw.samples()];
        }
        int[] presentAt = IntStream.range(0, raw.samples())
                .filter(t -> !missing.get(t))
                .map(t -> t * channels)
                .toArray();
        int count = presentAt.length;
        float[] medians = new float[channels];
        double[] scales = new double[channels];
        float[] sample = new float[Math.min(count, SPECTRA_SAMPLED)];
        for (int c = 0; c < channels; c++) {
            int finite = 0;
            for (int i = 0; i < sample.length; i++) {
                sample[finite] = data[presentAt[(int) ((long) i * count / sample.length)] + c];
                finite += Float.isFinite(sample[finite]) ? 1 : 0;
            }
            Quantiles quantiles = Quantiles.of(sample, finite);
            medians[c] = quantiles.median();
            // Values on a few levels may have no median deviation; the sample now holds the deviations, in order.
            float sigma = quantiles.sigma() > 0 || finite == 0 ? quantiles.sigma() : sample[finite - 1] / 2;
            scales[c] = sigma > 0 ? SIGMA_LEVELS / (double) sigma : 0;
        }
        for (int t = 0; t < raw.samples(); t++) {
            for (int c = 0, at = t * channels; c < channels; c++, at++) {
                double level = Float.isFinite(data[at]) ? (data[at] - medians[c]) * scales[c] : 0;
                bytes[at] = (byte) Math.max(0, Math.min(255, (int) (level + (MEDIAN_LEVEL + 0.5))));
            }
        }
        return bytes;
    }
}
