package searchlight.domain;

import org.jspecify.annotations.Nullable;

/**
 * The best boxcar of a pulse.
 *
 * @param timeS its centre at the centre of the highest channel, from the scan's start
 * @param dm in pc/cm^3
 * @param snr in the part of the band that its shape names
 * @param shape null for a boxcar across the whole band of which nothing more is known
 */
public record Pulse(
        double timeS,
        double dm,
        double snr,
        double widthMs,
        @Nullable PulseShape shape) {
    public Pulse(double timeS, double dm, double snr, double widthMs) {
        this(timeS, dm, snr, widthMs, null);
    }

    /** When its centre reaches the lowest channel: the time by which the search is ordered. */
    public double bottomTimeS(Band band) {
        return timeS + band.sweepS(dm);
    }

    public double widthS() {
        return widthMs / 1e3;
    }

    /** The S/N that the threshold applies to. */
    public double snrMatched() {
        return shape == null ? snr : shape.snrMatched();
    }

    /** Its shape, or that of its boxcar across the whole band. */
    public PulseShape shapeIn(Band band) {
        return shape != null ? shape : PulseShape.ofBoxcar(snr, widthMs, band.lowEdgeMhz(), band.highEdgeMhz());
    }
}
