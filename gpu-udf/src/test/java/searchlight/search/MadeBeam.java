package searchlight.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import searchlight.clean.RfiCleaner;
import searchlight.dedisperse.History;
import searchlight.domain.Band;
import searchlight.domain.CleanStretch;
import searchlight.domain.Pulse;
import searchlight.kernels.Backend;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;

/** Cleaned data with bursts in them, made from the laws of dispersion and scattering and no code of the product's. */
final class MadeBeam {
    /** For each hundredth of a width from 2 widths before a Gaussian's peak, the share of it that has passed. */
    private static final double[] GAUSSIAN = new double[401];

    static {
        for (int i = 1; i < GAUSSIAN.length; i++) {
            GAUSSIAN[i] = GAUSSIAN[i - 1] + Math.pow(16, -Math.pow((i - 200.5) / 100, 2));
        }
    }

    /**
     * One part of a burst.
     *
     * @param sample its centre at the top of the band
     * @param width in samples: of a box, or the full width at half maximum of a Gaussian
     * @param tail the scattering time at the centre of the band, in samples
     * @param spectrum its fluence by the share of the band that lies below
     */
    record Part(double sample, boolean box, double width, double tail, DoubleUnaryOperator spectrum) {
        static Part box(double sample, double width) {
            return new Part(sample, true, width, 0, x -> 1);
        }

        static DoubleUnaryOperator gaussian(double centre, double width) {
            return x -> Math.pow(16, -Math.pow((x - centre) / width, 2));
        }

        private double passed(double t) {
            double at = Math.max(0, Math.min(399.999, 200 + 100 * t / width));
            int i = (int) at;
            return box
                    ? Math.max(0, Math.min(1, t / width + 0.5))
                    : GAUSSIAN[i] + (at - i) * (GAUSSIAN[i + 1] - GAUSSIAN[i]);
        }
    }

    private final Band band;
    private final int samples;
    private final List<CleanStretch> stretches = new ArrayList<>();
    private final SplittableRandom random;

    MadeBeam(Band band, int count, long seed) {
        this.band = band;
        samples = RfiCleaner.stretchSamples(band);
        random = new SplittableRandom(seed);
        for (int s = 0; s < count; s++) {
            stretches.add(new CleanStretch(band.channels(), samples));
            stretches.get(s).live().set(0, band.channels());
        }
    }

    MadeBeam addNoise() {
        for (CleanStretch stretch : stretches) {
            byte[] data = stretch.data();
            for (int i = 0; i < data.length; i++) {
                // The ones among 64 random bits have a deviation of 4.
                data[i] += (byte) (Long.bitCount(random.nextLong()) - 32);
            }
        }
        return this;
    }

    /** Takes some channels out of a stretch, as cleaning does. */
    MadeBeam flag(int stretch, int fromChannel, int toChannel) {
        stretches.get(stretch).live().clear(fromChannel, toChannel);
        Arrays.fill(stretches.get(stretch).data(), fromChannel * samples, toChannel * samples, (byte) 0);
        return this;
    }

    /** Adds a burst whose samples' squares add up to this S/N's square, counting any that lie outside the data. */
    MadeBeam add(double dm, double snr, Part... parts) {
        double[][] profiles = new double[band.channels()][];
        int[] starts = new int[band.channels()];
        double squares = 0;
        for (int c = 0; c < profiles.length; c++) {
            starts[c] = (int) Math.floor(parts[0].sample() + delay(dm, band.frequencyMhz(c)) - margin(dm, c, parts[0]));
            profiles[c] = profile(dm, c, starts[c], parts);
            for (double value : profiles[c]) {
                squares += value * value;
            }
        }
        double scale = CleanStretch.SIGMA * snr / Math.sqrt(squares);
        for (int c = 0; c < profiles.length; c++) {
            int end = Math.min(stretches.size() * samples, starts[c] + profiles[c].length);
            for (int t = Math.max(0, starts[c]); t < end; t++) {
                byte[] data = stretches.get(t / samples).data();
                int at = c * samples + t % samples;
                int level = (int) (scale * profiles[c][t - starts[c]] + random.nextDouble());
                data[at] = (byte) Math.min(127, data[at] + level);
            }
        }
        return this;
    }

    /** Every peak, those whose tracks run off the end too. */
    List<Pulse> search(Settings settings) {
        DmPlan plan = PulseSearch.plan(band, settings);
        History history =
                new History(plan, samples, 0, settings.get(Backend.SETTING).kernels());
        List<Pulse> pulses = new ArrayList<>();
        try (PulseSearch search = new PulseSearch(plan, settings)) {
            for (CleanStretch made : stretches) {
                CleanStretch stretch = history.vacate();
                System.arraycopy(made.data(), 0, stretch.data(), 0, made.data().length);
                stretch.live().clear();
                stretch.live().or(made.live());
                history.add(stretch);
                pulses.addAll(search.search(history).pulses());
            }
            for (int s = History.stretchesOfSweep(plan, plan.highDm(), samples); s > 0; s--) {
                history.addEmpty();
                pulses.addAll(search.search(history).pulses());
            }
        }
        return pulses;
    }

    /** The brightest peak whose track, in the middle of its part of the band, is within so many samples of a burst's. */
    Optional<Pulse> brightestNear(List<Pulse> pulses, double dm, double sample, double within) {
        return pulses.stream()
                .filter(pulse -> Math.abs(miss(
                                        pulse, dm, sample, pulse.shapeIn(band).lowMhz()))
                                < 2 * within
                        && Math.abs(miss(pulse, dm, sample, pulse.shapeIn(band).highMhz())) < 2 * within)
                .filter(pulse -> Math.abs(miss(
                                        pulse, dm, sample, pulse.shapeIn(band).lowMhz())
                                + miss(pulse, dm, sample, pulse.shapeIn(band).highMhz()))
                        < 2 * within)
                .max(Comparator.comparingDouble(Pulse::snr));
    }

    /** In samples, after the top of the band. */
    double delay(double dm, double mhz) {
        return 4148.808 * dm * (Math.pow(mhz, -2) - Math.pow(band.topMhz(), -2)) / band.sampleS();
    }

    private double miss(Pulse pulse, double dm, double sample, double mhz) {
        return pulse.timeS() / band.sampleS() - sample + delay(pulse.dm() - dm, mhz);
    }

    private double smear(double dm, int channel) {
        double mhz = band.frequencyMhz(channel);
        return delay(dm, mhz - band.channelMhz() / 2) - delay(dm, mhz + band.channelMhz() / 2);
    }

    private double margin(double dm, int channel, Part part) {
        return (part.box() ? 0.5 : 2) * part.width() + smear(dm, channel) / 2 + 2;
    }

    private double[] profile(double dm, int channel, int start, Part[] parts) {
        double mhz = band.frequencyMhz(channel);
        double tail = parts[0].tail() * Math.pow(mhz / band.centreMhz(), -4);
        double span = parts[parts.length - 1].sample() - parts[0].sample() + 2 * margin(dm, channel, parts[0]);
        double[] profile = new double[(int) (span + 4 * tail) + 1];
        double smear = smear(dm, channel);
        int steps = 1 + (int) (2 * smear);
        for (Part part : parts) {
            double fluence = part.spectrum().applyAsDouble((mhz - band.lowEdgeMhz()) / band.bandwidthMhz());
            for (int step = 0; step < steps && fluence > 1e-6; step++) {
                double from = start - 0.5 - part.sample() - delay(dm, mhz) - smear * ((step + 0.5) / steps - 0.5);
                for (int t = 0; t < (int) span; t++) {
                    profile[t] += fluence / steps * (part.passed(from + t + 1) - part.passed(from + t));
                }
            }
        }
        double kept = tail == 0 ? 0 : Math.exp(-1 / tail);
        for (int t = 0; t < profile.length; t++) {
            profile[t] = (1 - kept) * profile[t] + (t == 0 ? 0 : kept * profile[t - 1]);
        }
        return profile;
    }
}
