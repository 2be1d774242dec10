package searchlight.inject;

import java.util.Arrays;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.sensitivity.Radiometer;

/**
 * A burst as a band records it: for each channel, the short run of samples that it touches. Values are in units of the
 * channel's noise, and their squares sum to 1, so that multiplying by a matched-filter S/N gives a burst of that S/N.
 */
public final class BurstImage {
    /** 512 MB of floats. */
    private static final long MAX_PIXELS = 1L << 27;

    private final Band band;
    private final double dm;
    private final long[] starts;
    private final float[][] values;
    private final double[] energies;
    /** The earliest start in this channel and all below it, and the latest end in this one and all above: both rise. */
    private final long[] earliest;

    private final long[] latest;
    /** 0 until it is first asked for. */
    private volatile double boxcarShare;

    /** Takes over the arrays, and scales the values. */
    BurstImage(Band band, double dm, long[] starts, float[][] values) {
        this.band = band;
        this.dm = dm;
        this.starts = starts;
        this.values = values;
        energies = new double[starts.length];
        normalise();
        earliest = starts.clone();
        latest = new long[starts.length];
        for (int c = starts.length - 2; c >= 0; c--) {
            earliest[c] = Math.min(earliest[c], earliest[c + 1]);
        }
        for (int c = 0; c < starts.length; c++) {
            latest[c] = Math.max(starts[c] + values[c].length, c > 0 ? latest[c - 1] : Long.MIN_VALUE);
        }
    }

    /** The image of a model burst, whose own S/N plays no part. */
    public static BurstImage of(Burst burst, Band band) {
        return new BurstPainter(burst, band).paint();
    }

    static void checkSize(double pixels) {
        if (pixels > MAX_PIXELS) {
            throw new BadInputException("the burst would cover " + Math.round(pixels) + " samples, and the limit is "
                    + MAX_PIXELS + "; lower its width, scattering or DM");
        }
    }

    long firstSample() {
        return earliest[0];
    }

    /** One more than the number of the last sample that it touches. */
    long endSample() {
        return latest[latest.length - 1];
    }

    /** Adds the burst at an S/N to {@code count} spectra, {@code rows[0]} being sample {@code first}. */
    public void addTo(long first, int count, double snr, float[][] rows) {
        float scale = (float) snr;
        int end = endChannel(first + count);
        for (int c = firstChannel(first); c < end; c++) {
            float[] run = values[c];
            long offset = starts[c] - first;
            long stop = Math.min(count, offset + run.length);
            for (long row = Math.max(0, offset); row < stop; row++) {
                rows[(int) row][c] += scale * run[(int) (row - offset)];
            }
        }
    }

    /** The share of the matched-filter S/N that the best boxcar on the band's sum gets, at the true DM with no noise. */
    double boxcarShare() {
        if (boxcarShare == 0) {
            boxcarShare = bestBoxcar();
        }
        return boxcarShare;
    }

    /**
     * The share of the matched-filter S/N that lies in a pulse's boxcar, along that pulse's track and in its part of the
     * band. A narrow burst fixes its DM poorly, and any track that runs through its own channels holds it.
     */
    double shareIn(Pulse pulse) {
        long width = Math.max(1, Math.round(pulse.widthS() / band.sampleS()));
        long first = Math.round(pulse.timeS() / band.sampleS() - (width - 1) / 2.0);
        PulseShape shape = pulse.shapeIn(band);
        double sum = 0;
        int channels = 0;
        for (int c = 0; c < starts.length; c++) {
            if (band.frequencyMhz(c) < shape.lowMhz() || band.frequencyMhz(c) > shape.highMhz()) {
                continue;
            }
            channels++;
            long offset = first + delaySamples(pulse.dm(), c) - starts[c];
            for (long i = Math.max(0, offset); i < Math.min(values[c].length, offset + width); i++) {
                sum += values[c][(int) i];
            }
        }
        return sum / Math.sqrt((double) width * Math.max(1, channels));
    }

    /** The memory that it takes, counted in floats. */
    long footprint() {
        return Arrays.stream(values).mapToLong(run -> run.length + 16).sum();
    }

    /** The fluence, as a mean over the band, of this burst at a matched-filter S/N of 1. */
    double fluenceJyMs(Radiometer radiometer) {
        double sampleMs = band.sampleS() * 1e3;
        double channelNoiseJy = radiometer.rmsJy(sampleMs) * Math.sqrt(starts.length);
        return Arrays.stream(dedispersed()).sum() / starts.length * channelNoiseJy * sampleMs;
    }

    /** The first channel that may hold some of the burst at or after a sample. */
    int firstChannel(long fromSample) {
        return countUpTo(latest, fromSample);
    }

    /** One more than the last channel that may hold some of the burst before a sample. */
    int endChannel(long toSample) {
        return countUpTo(earliest, toSample - 1);
    }

    long start(int channel) {
        return starts[channel];
    }

    float[] values(int channel) {
        return values[channel];
    }

    /** A channel's share of the squared S/N. */
    double energy(int channel) {
        return energies[channel];
    }

    private void normalise() {
        for (int c = 0; c < values.length; c++) {
            double energy = 0;
            for (float value : values[c]) {
                energy += (double) value * value;
            }
            energies[c] = energy;
        }
        double total = Arrays.stream(energies).sum();
        float scale = (float) (1 / Math.sqrt(total));
        for (int c = 0; c < values.length; c++) {
            energies[c] /= total;
            float[] run = values[c];
            for (int i = 0; i < run.length; i++) {
                run[i] *= scale;
            }
        }
    }

    private long delaySamples(double trialDm, int channel) {
        return Math.round(band.delayS(trialDm, band.frequencyMhz(channel)) / band.sampleS());
    }

    private double bestBoxcar() {
        double[] profile = dedispersed();
        double best = 0;
        for (int width = 1; width <= profile.length; width += 1 + width / 32) {
            double sum = 0;
            for (int i = 0; i < profile.length; i++) {
                sum += profile[i] - (i >= width ? profile[i - width] : 0);
                best = Math.max(best, sum / Math.sqrt((double) width * starts.length));
            }
        }
        return best;
    }

    private double[] dedispersed() {
        long[] shifted = new long[starts.length];
        Arrays.setAll(shifted, c -> starts[c] - delaySamples(dm, c));
        long first = Long.MAX_VALUE;
        long end = Long.MIN_VALUE;
        for (int c = 0; c < starts.length; c++) {
            first = Math.min(first, shifted[c]);
            end = Math.max(end, shifted[c] + values[c].length);
        }
        double[] profile = new double[(int) (end - first)];
        for (int c = 0; c < starts.length; c++) {
            for (int i = 0; i < values[c].length; i++) {
                profile[(int) (shifted[c] - first) + i] += values[c][i];
            }
        }
        return profile;
    }

    /** How many of some rising values are at most a limit. */
    private static int countUpTo(long[] rising, long limit) {
        int low = 0;
        int high = rising.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (rising[middle] <= limit) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
