package searchlight.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import searchlight.domain.Band;
import searchlight.domain.ChannelRange;
import searchlight.domain.CleanStretch;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.StretchEditor;
import searchlight.inject.Range;
import searchlight.inject.Seeds;

/**
 * Interference that has got past the cleaning: spikes, blips, and streaks that sweep by any law but dispersion's. The
 * simulated telescope makes too few of these for its cost, and of fewer shapes than real sites have.
 */
final class Clutter implements StretchEditor {
    /** A sweep that bends away from every dispersed track by less than this many widths would be a burst. */
    private static final double LEAST_BEND_WIDTHS = 2;
    /** Anything this narrow is interference, however it sweeps. */
    private static final double THREAD_SHARE = 0.015;

    private static final Range NARROW_SHARE = new Range(0.003, 0.15);

    /** In each channel from {@code first} on: a boxcar's middle in samples, and its height in cleaned levels. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Streak(int first, double[] middles, double[] heights, double width, long seed) {}

    private final List<Streak> streaks = new ArrayList<>();
    private final Band band;

    Clutter(SplittableRandom random, Band band, int samples, int count) {
        this.band = band;
        while (streaks.size() < count) {
            draw(random, samples);
        }
    }

    @Override
    public void afterCleaning(long firstSample, CleanStretch clean) {
        for (Streak streak : streaks) {
            for (int i = 0; i < streak.middles.length; i++) {
                if (clean.live().get(streak.first + i)) {
                    paint(streak, i, firstSample, clean);
                }
            }
        }
    }

    /** For each streak that falls, a dispersed track that follows it for as long as one can, as a search in sub-bands finds. */
    List<Pulse> tangents(SplittableRandom random) {
        List<Pulse> pulses = new ArrayList<>();
        for (Streak streak : streaks) {
            int channels = streak.middles.length;
            double middle = random.nextDouble(channels);
            double mostAside = streak.width * random.nextDouble(0.4, 1.5);
            for (double reach = channels;
                    reach >= 1 && streak.middles[channels - 1] > streak.middles[0];
                    reach *= 0.8) {
                int from = (int) Math.max(0, middle - reach);
                int to = (int) Math.min(channels - 1, middle + reach);
                double dm = (streak.middles[to] - streak.middles[from]) / (delay(streak, to) - delay(streak, from));
                DoubleSummaryStatistics atTop = IntStream.rangeClosed(from, to)
                        .mapToDouble(i -> streak.middles[i] - dm * delay(streak, i))
                        .summaryStatistics();
                if (atTop.getMax() - atTop.getMin() <= mostAside) {
                    pulses.add(piece(streak, from, to + 1, atTop.getAverage(), dm));
                    break;
                }
            }
        }
        return pulses;
    }

    private Pulse piece(Streak streak, int from, int end, double topSample, double dm) {
        Band own = new ChannelRange(streak.first + from, streak.first + end).in(band);
        double sum = Arrays.stream(streak.heights, from, end).sum();
        double snr = sum / CleanStretch.SIGMA * Math.sqrt(streak.width / own.channels());
        double widthMs = 1e3 * streak.width * band.sampleS();
        PulseShape shape = PulseShape.ofBoxcar(snr, widthMs, own.lowEdgeMhz(), own.highEdgeMhz());
        return new Pulse((topSample - 0.5) * band.sampleS(), dm, snr, widthMs, shape);
    }

    /** In samples, for unit DM. */
    private double delay(Streak streak, int i) {
        return band.delayS(1, band.frequencyMhz(streak.first + i)) / band.sampleS();
    }

    private void draw(SplittableRandom random, int samples) {
        boolean sweeps = random.nextDouble() < 0.65;
        boolean narrow = random.nextDouble() < (sweeps ? 0.15 : 0.7);
        double share = narrow ? NARROW_SHARE.draw(random) : Math.min(1, random.nextDouble(0.15, 1.5));
        int channels = (int) Math.ceil(share * band.channels());
        int first = random.nextInt(band.channels() - channels + 1);
        double width = new Range(1, narrow ? 150 : sweeps ? 30 : 70).draw(random);
        double span = sweeps ? new Range(20, 0.3 * samples).draw(random) * (random.nextDouble() < 0.12 ? -1 : 1) : 0;
        double law = random.nextDouble() < 0.7 ? 1 : random.nextDouble(-8, 5);
        double[] middles = new double[channels];
        double[] heights = new double[channels];
        double start = random.nextDouble(samples) - span / 2;
        double dwell = Math.max(width, Math.abs(span) / channels);
        double height =
                CleanStretch.SIGMA * new Range(11, sweeps ? 200 : 400).draw(random) / Math.sqrt(channels * dwell);
        double ripple = random.nextDouble(0.8);
        double radiansPerChannel = new Range(1, 40).draw(random) / channels;
        double bend = 0;
        for (int i = 0; i < channels; i++) {
            middles[i] = start + span * progress(law, first, channels, i);
            heights[i] = height * (1 + ripple * Math.sin(start + radiansPerChannel * i));
            bend = Math.max(
                    bend, span * Math.abs(progress(law, first, channels, i) - progress(-2, first, channels, i)));
        }
        if (channels < THREAD_SHARE * band.channels() || span <= 0 || bend > LEAST_BEND_WIDTHS * dwell) {
            // A transmitter often comes back in the same channels.
            int times = narrow && random.nextDouble() < 0.25 ? random.nextInt(2, 6) : 1;
            double laterSamples = 0;
            for (int i = 0; i < times; i++) {
                double later = laterSamples;
                double[] shifted =
                        Arrays.stream(middles).map(middle -> middle + later).toArray();
                streaks.add(new Streak(first, shifted, heights, dwell, random.nextLong()));
                laterSamples += dwell * new Range(2, 40).draw(random);
            }
        }
    }

    /** From 0 in the first channel to 1 after the last, for a delay that goes as a power of frequency. */
    private double progress(double power, int first, int channels, int i) {
        double topMhz = band.frequencyMhz(first);
        double bottomMhz = topMhz - channels * band.channelMhz();
        return (Math.pow(band.frequencyMhz(first + i) / topMhz, power) - 1) / (Math.pow(bottomMhz / topMhz, power) - 1);
    }

    private static void paint(Streak streak, int i, long firstSample, CleanStretch clean) {
        double from = streak.middles[i] - streak.width / 2 - firstSample;
        double to = from + streak.width;
        for (int t = (int) Math.max(0, from); t < Math.min(to, clean.samples()); t++) {
            int at = (streak.first + i) * clean.samples() + t;
            double added = streak.heights[i] * (Math.min(to, t + 1) - Math.max(from, t));
            double dither = Seeds.uniform(streak.seed + firstSample, at);
            clean.data()[at] = (byte) Math.min(Byte.MAX_VALUE, clean.data()[at] + (int) (added + dither));
        }
    }
}
