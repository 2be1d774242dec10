package searchlight.sift;

import searchlight.domain.Band;

/** A band in equal runs of channels, the highest first. The fit resolves nothing finer in frequency. */
final class Slices {
    private static final int MOST = 64;

    /** Slices {@code from} up to {@code to}. */
    record Run(int from, int to) {}

    private final Band band;
    private final double[] highMhz;
    private final double[] lowMhz;

    Slices(Band band) {
        this.band = band;
        highMhz = new double[Math.min(MOST, band.channels())];
        lowMhz = new double[highMhz.length];
        for (int s = 0; s < count(); s++) {
            highMhz[s] = band.frequencyMhz(firstChannel(s)) + band.channelMhz() / 2;
            lowMhz[s] = band.frequencyMhz(firstChannel(s + 1) - 1) - band.channelMhz() / 2;
        }
    }

    Band band() {
        return band;
    }

    int count() {
        return highMhz.length;
    }

    /** Whether the band has channels enough for a slice to be narrower than any burst. */
    boolean isFine() {
        return count() >= MOST / 2;
    }

    int firstChannel(int slice) {
        return (int) ((long) band.channels() * slice / count());
    }

    double mhz(int slice) {
        return (highMhz[slice] + lowMhz[slice]) / 2;
    }

    double widthMhz(int slice) {
        return highMhz[slice] - lowMhz[slice];
    }

    double highMhz(Run run) {
        return highMhz[run.from];
    }

    double lowMhz(Run run) {
        return lowMhz[run.to - 1];
    }

    /**
     * The run in which a signal has the highest S/N; or all the slices, unless that run has {@code gain} times theirs.
     *
     * @param counts how many samples each sum is of
     */
    Run brightest(double[] sums, double[] counts, double gain) {
        Run best = new Run(0, count());
        double bestSnr = 0;
        double wholeSnr = 0;
        for (int from = 0; from < count(); from++) {
            double sum = 0;
            double samples = 0;
            for (int to = from + 1; to <= count(); to++) {
                sum += sums[to - 1];
                samples += counts[to - 1];
                double snr = sum / Math.sqrt(Math.max(1, samples));
                if (snr > bestSnr && counts[from] > 0) {
                    bestSnr = snr;
                    best = new Run(from, to);
                }
                wholeSnr = from == 0 ? snr : wholeSnr;
            }
        }
        return bestSnr > gain * wholeSnr ? best : new Run(0, count());
    }
}
