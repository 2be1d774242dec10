package searchlight.sift;

import java.util.List;
import java.util.Optional;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.Pulse;
import searchlight.kernels.Kernels;
import searchlight.waterfall.Waterfall;
import searchlight.waterfall.Waterfall.Mask;

/** Fits a pulse with a tone that slides at a steady rate, as a radar's does and no burst's. */
final class StraightFit {
    /** It must beat dispersion by this factor in S/N. */
    private static final double GAIN = 1.1;
    /** How far its slope may be from the pulse's tangent. */
    private static final double SLOPE_ERROR = 0.3;

    private final Band band;
    private final Waterfall waterfall;

    StraightFit(CleanBeam data, Kernels kernels) {
        band = data.band();
        waterfall = new Waterfall(data, kernels, mhz -> delayS(1, mhz));
    }

    /** Whether it beats a pulse over the whole band. */
    boolean beats(Pulse pulse, PulseSpectrum spectrum, List<Mask> masks) {
        return fit(pulse, spectrum.extent(), masks)
                .filter(straight -> straight.snr() > GAIN * spectrum.snr())
                .isPresent();
    }

    /**
     * Whether it beats a pulse, with each in its own best sub-band. Nothing is masked: each piece of a tone passes for a
     * narrow-band pulse of its own DM, and their masks would hide the rest of it.
     */
    boolean beatsInSubBand(Pulse pulse, PulseSpectrum spectrum) {
        return fit(pulse, spectrum.extent(), List.of())
                .map(straight -> spectrum.alike(straight, whole(List.of())))
                .filter(straight -> straight.fillsExtent() && straight.snrWithin() > GAIN * spectrum.snrWithin())
                .isPresent();
    }

    /** The best straight sweep near a pulse's tangent in the part of the band that it fills. */
    private Optional<Pulse> fit(Pulse pulse, SubBand part, List<Mask> masks) {
        double mhz = (part.topMhz() + part.bottomMhz()) / 2;
        double slopeSPerMhz = band.smearS(pulse.dm(), mhz) / band.channelMhz();
        double dm = slopeSPerMhz * (band.topMhz() - band.bottomMhz()) / band.sweepS(1);
        double crossingS = pulse.timeS() + band.delayS(pulse.dm(), mhz);
        Pulse tangent = new Pulse(crossingS - delayS(dm, mhz), dm, pulse.snr(), pulse.widthMs());
        return new PulseMeter(whole(masks))
                .measure(tangent, Double.POSITIVE_INFINITY)
                // The climb may end on some other signal nearby.
                .filter(straight -> Math.abs(straight.dm() / dm - 1) < SLOPE_ERROR
                        && straight.widthMs() <= 2 * pulse.widthMs()
                        && Math.abs(straight.timeS() + delayS(straight.dm(), mhz) - crossingS) <= 2 * pulse.widthS());
    }

    private SubBand whole(List<Mask> masks) {
        return SubBand.whole(band, waterfall.without(masks));
    }

    /** A sweep that takes as long over the band as a DM does, at a steady rate. */
    private double delayS(double dm, double mhz) {
        return band.sweepS(dm) * (band.topMhz() - mhz) / (band.topMhz() - band.bottomMhz());
    }
}
