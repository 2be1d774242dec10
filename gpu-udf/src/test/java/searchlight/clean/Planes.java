package searchlight.clean;

import java.util.BitSet;
import java.util.Random;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.kernels.Backend;

/** Planes of one channel to a group, for tests of the steps. */
final class Planes {
    static final int GROUPS = 128;
    static final int SAMPLES = 1024;
    static final Band BAND = GmrtBand.BAND_4.band(GROUPS);

    /** In deviations of the noise. */
    interface Signal {
        double at(int t, int group);
    }

    private Planes() {}

    /** Noise and a signal. The models start as the signal's negative, so they hold whatever error a fit leaves. */
    static GroupPlane of(long seed, Signal signal) {
        RowKernels kernels = new RowKernels();
        GroupPlane plane = new GroupPlane(BAND, SAMPLES, Backend.SCALAR.kernels(), kernels);
        ChannelLevels levels = new ChannelLevels(GROUPS, SAMPLES, kernels);
        Random random = new Random(seed);
        byte[] rows = new byte[GROUPS * SAMPLES];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = (byte) Math.round(100 + 10 * random.nextGaussian());
        }
        plane.reset(new BitSet());
        BitSet fit = new BitSet();
        float[] added = new float[SAMPLES];
        for (int group = 0; group < GROUPS; group++) {
            fit.set(group, levels.describe(group, rows, new int[] {0, SAMPLES}));
            plane.fill(group, rows, levels, fit);
            for (int t = 0; t < SAMPLES; t++) {
                added[t] = (float) signal.at(t, group);
            }
            plane.subtract(group, added, -1);
        }
        return plane;
    }

    /** The root mean square of what the models miss of the signal, apart from each group's level. */
    static double error(GroupPlane plane) {
        double squares = 0;
        for (int group = 0; group < GROUPS; group++) {
            float[] model = plane.model(group).clone();
            Series.centre(model, new BitSet());
            squares += Series.dot(model, model);
        }
        return Math.sqrt(squares / GROUPS / SAMPLES);
    }

    static double delay(double dm, int group) {
        return BAND.delayS(dm, BAND.frequencyMhz(group)) / BAND.sampleS();
    }

    static double gaussian(double x, double sigma) {
        return Math.exp(-x * x / (2 * sigma * sigma));
    }
}
