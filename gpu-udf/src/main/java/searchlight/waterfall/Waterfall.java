package searchlight.waterfall;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.CleanStretch;
import searchlight.kernels.Kernels;

/** Dedisperses part of a beam by brute force. Times are at the top of the band, and delays are rounded from there. */
public final class Waterfall {
    /**
     * A dedispersed time series.
     *
     * @param sums the sum over channels at each sample
     * @param channels how many of them had data there
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Profile(int[] sums, int[] channels) {}

    /** The samples within {@code reachS} of a dispersed track, between two channels' centres. */
    public record Mask(double timeS, double dm, double reachS, double topMhz, double bottomMhz) {}

    /** The masks that a series may meet are picked out for this many channels at a time. */
    private static final int BLOCK_CHANNELS = 64;

    private final CleanBeam beam;
    private final Kernels kernels;
    /** In samples, by this waterfall's law and by that of dispersion. */
    private final double[] delayPerDm;

    private final double[] dispersionPerDm;
    private final double samplesPerS;
    private final List<Mask> masks;

    public Waterfall(CleanBeam beam, Kernels kernels) {
        this(beam, kernels, mhz -> beam.band().delayS(1, mhz));
    }

    /** For another law than dispersion's: the delay in seconds at a frequency, for a "DM" of 1. */
    public Waterfall(CleanBeam beam, Kernels kernels, DoubleUnaryOperator unitDelayS) {
        this.beam = beam;
        this.kernels = kernels;
        delayPerDm = delays(beam.band(), unitDelayS);
        dispersionPerDm = delays(beam.band(), mhz -> beam.band().delayS(1, mhz));
        samplesPerS = 1 / beam.band().sampleS();
        masks = List.of();
    }

    private Waterfall(Waterfall whole, List<Mask> masks) {
        beam = whole.beam;
        kernels = whole.kernels;
        delayPerDm = whole.delayPerDm;
        dispersionPerDm = whole.dispersionPerDm;
        samplesPerS = whole.samplesPerS;
        this.masks = masks;
    }

    /** The same data, with some samples counted as missing. */
    public Waterfall without(List<Mask> leftOut) {
        return new Waterfall(this, leftOut);
    }

    /** {@code count} samples from {@code firstSample} on, summed over channels {@code fromChannel} up to {@code toChannel}. */
    public Profile profile(double dm, long firstSample, int count, int fromChannel, int toChannel) {
        int[] sums = new int[count];
        // Changes in the number of channels, until the running sum at the end.
        int[] channels = new int[count + 1];
        for (int block = fromChannel; block < toChannel; block += BLOCK_CHANNELS) {
            int end = Math.min(toChannel, block + BLOCK_CHANNELS);
            List<Mask> met = masksMet(dm, firstSample, count, block, end);
            for (int c = block; c < end; c++) {
                addUnmasked(c, firstSample + Math.round(dm * delayPerDm[c]), met, sums, channels);
            }
        }
        for (int t = 1; t < count; t++) {
            channels[t] += channels[t - 1];
        }
        return new Profile(sums, Arrays.copyOf(channels, count));
    }

    private List<Mask> masksMet(double dm, long firstSample, int count, int fromChannel, int toChannel) {
        List<Mask> met = new ArrayList<>();
        for (Mask mask : masks) {
            double atTop = centre(mask, fromChannel) - firstSample - dm * delayPerDm[fromChannel];
            double atBottom = centre(mask, toChannel - 1) - firstSample - dm * delayPerDm[toChannel - 1];
            double reach = reach(mask) + 1;
            if (Math.max(atTop, atBottom) + reach >= 0 && Math.min(atTop, atBottom) - reach <= count) {
                met.add(mask);
            }
        }
        return met;
    }

    /** Adds a channel's samples from {@code start} on, a run between masks at a time. */
    private void addUnmasked(int channel, long start, List<Mask> met, int[] sums, int[] changes) {
        int from = 0;
        while (from < sums.length) {
            long to = sums.length;
            long next = to;
            for (int i = 0; i < met.size(); i++) {
                Mask mask = met.get(i);
                long maskFrom = Math.round(centre(mask, channel) - reach(mask)) - start;
                long maskTo = Math.round(centre(mask, channel) + reach(mask)) + 1 - start;
                double mhz = beam.band().frequencyMhz(channel);
                if (mhz <= mask.topMhz && mhz >= mask.bottomMhz && maskTo > from && maskFrom < to) {
                    to = maskFrom;
                    next = Math.min(sums.length, maskTo);
                }
            }
            add(channel, start, from, (int) Math.max(from, to), sums, changes);
            from = (int) next;
        }
    }

    private void add(int channel, long start, int from, int to, int[] sums, int[] changes) {
        int samples = beam.stretchSamples();
        int shift = Integer.numberOfTrailingZeros(samples);
        int done = from;
        while (done < to) {
            int within = (int) (start + done) & (samples - 1);
            int piece = Math.min(to - done, samples - within);
            CleanStretch stretch = beam.stretch((start + done) >> shift);
            if (stretch != null && stretch.live().get(channel)) {
                kernels.accumulate(stretch.data(), channel * samples + within, sums, done, piece);
                countPresent(stretch.blanks().get(channel), within, piece, changes, done);
            }
            done += piece;
        }
    }

    /** In samples, as is the next. */
    private double centre(Mask mask, int channel) {
        return mask.timeS * samplesPerS + mask.dm * dispersionPerDm[channel];
    }

    private double reach(Mask mask) {
        return mask.reachS * samplesPerS;
    }

    private static double[] delays(Band band, DoubleUnaryOperator unitDelayS) {
        double[] delays = new double[band.channels()];
        Arrays.setAll(delays, c -> unitDelayS.applyAsDouble(band.frequencyMhz(c)) / band.sampleS());
        return delays;
    }

    private static void countPresent(List<CleanStretch.Gap> blanks, int within, int piece, int[] changes, int at) {
        changes[at]++;
        changes[at + piece]--;
        for (int i = 0; i < blanks.size(); i++) {
            int from = Math.max(within, blanks.get(i).from());
            int to = Math.min(within + piece, blanks.get(i).to());
            if (from < to) {
                changes[at + from - within]--;
                changes[at + to - within]++;
            }
        }
    }
}
