package searchlight.plot;

import java.util.Arrays;
import java.util.stream.IntStream;
import searchlight.domain.Band;
import searchlight.domain.PulseShape;

/** A scattered pulse's template in its own band, at the start and the height that best match its profile. */
final class Tail {
    private static final int FREQUENCIES = 16;
    private static final int STEPS_PER_BIN = 4;

    private final Portrait portrait;
    private final PulseShape shape;
    private final double centreMhz;
    private final double binMs;
    private double startMs;
    private final float[] profile = new float[Portrait.BINS];

    /** For a shape that has a tail. */
    Tail(Portrait portrait, PulseShape shape, Band band) {
        this.portrait = portrait;
        this.shape = shape;
        centreMhz = band.centreMhz();
        binMs = (portrait.timeMs().to() - portrait.timeMs().from()) / Portrait.BINS;
        float[] data = portrait.profile();
        double bestSnr = 0;
        for (int step = 0; step <= 2 * STEPS_PER_BIN * portrait.pulseBins(); step++) {
            double triedMs = -step * binMs / STEPS_PER_BIN;
            double[] template = template(triedMs);
            double products = 0;
            double squares = 0;
            for (int bin = 0; bin < data.length; bin++) {
                if (!Float.isNaN(data[bin])) {
                    products += template[bin] * data[bin];
                    squares += template[bin] * template[bin];
                }
            }
            if (products > bestSnr * Math.sqrt(squares)) {
                bestSnr = products / Math.sqrt(squares);
                startMs = triedMs;
                for (int bin = 0; bin < data.length; bin++) {
                    profile[bin] = (float) (template[bin] * products / squares);
                }
            }
        }
    }

    /** In the portrait's bins and units. */
    float[] profile() {
        return profile;
    }

    /** Where it has fallen to 1/e at each frequency of its own band. */
    Mark mark() {
        return new Mark(IntStream.rangeClosed(0, FREQUENCIES)
                .mapToDouble(i -> portrait.ownMhz().at((double) i / FREQUENCIES))
                .mapToObj(mhz -> new Mark.Point(startMs + shape.intrinsicMs() + tailMs(mhz), mhz))
                .filter(point -> point.timeMs() < portrait.timeMs().to())
                .toList());
    }

    /** A boxcar convolved with each frequency's exponential, and integrated over each bin. */
    private double[] template(double fromMs) {
        double[] arrived = new double[Portrait.BINS + 1];
        for (int i = 0; i < FREQUENCIES; i++) {
            double tailMs = tailMs(portrait.ownMhz().at((i + 0.5) / FREQUENCIES));
            for (int edge = 0; edge < arrived.length; edge++) {
                double sinceMs = portrait.timeMs().from() + edge * binMs - fromMs;
                arrived[edge] += ramp(sinceMs, tailMs) - ramp(sinceMs - shape.intrinsicMs(), tailMs);
            }
        }
        double[] template = new double[Portrait.BINS];
        Arrays.setAll(template, bin -> arrived[bin + 1] - arrived[bin]);
        return template;
    }

    /** The integral of a unit step that has been scattered. */
    private static double ramp(double sinceMs, double tailMs) {
        return sinceMs <= 0 ? 0 : sinceMs + tailMs * Math.expm1(-sinceMs / tailMs);
    }

    private double tailMs(double mhz) {
        return shape.scatteringMs() * Math.pow(centreMhz / mhz, 4);
    }
}
