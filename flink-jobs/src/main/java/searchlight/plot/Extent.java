package searchlight.plot;

import java.util.ArrayList;
import java.util.List;

/** The values at the two ends of an axis. */
record Extent(double from, double to) {
    /** From the least to the greatest of some values, 0 among them, with a little room. NaN does not count. */
    static Extent holding(float[]... series) {
        double low = 0;
        double high = 1;
        for (float[] values : series) {
            for (float value : values) {
                low = value < low ? value : low;
                high = value > high ? value : high;
            }
        }
        return new Extent(low - 0.06 * (high - low), high + 0.06 * (high - low));
    }

    /** 0 at the start and 1 at the end. */
    double shareOf(double value) {
        return (value - from) / (to - from);
    }

    /** The inverse of {@link #shareOf}. */
    double at(double share) {
        return from + share * (to - from);
    }

    Extent part(double fromShare, double toShare) {
        return new Extent(at(fromShare), at(toShare));
    }

    /** At most {@code most} round values within it. */
    List<Double> ticks(int most) {
        double least = Math.abs(to - from) / most;
        double power = Math.pow(10, Math.floor(Math.log10(least)));
        double step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
        List<Double> ticks = new ArrayList<>();
        for (long i = (long) Math.ceil(Math.min(from, to) / step);
                i * step <= Math.max(from, to) && ticks.size() <= most;
                i++) {
            ticks.add(i * step);
        }
        return ticks;
    }

    List<Double> ends() {
        return List.of(from, to);
    }
}
