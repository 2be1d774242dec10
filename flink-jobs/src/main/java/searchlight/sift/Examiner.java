package searchlight.sift;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Verdict;
import searchlight.waterfall.Waterfall.Mask;

/** Goes back to the cleaned data to measure a peak, and tries the thresholds and then each veto on it. */
record Examiner(MaskedBeam beam, Set<Veto> skipped, double bandShareMin) {
    /**
     * A pulse as measured and judged.
     *
     * @param footprints of the fit that accounts for it; at least one
     * @param vetoed whether that fit is of interference
     */
    record Finding(Pulse pulse, Verdict verdict, List<Footprint> footprints, List<Pulse> subBursts, boolean vetoed) {}

    /** The S/N of a peak's own boxcar above its flanks, for a small share of what {@link #examine} costs. */
    double glance(Pulse peak, List<Mask> masks) {
        PulseShape shape = peak.shapeIn(beam.band());
        return OffPulse.snrAboveFlanks(peak, beam.without(masks).between(shape.lowMhz(), shape.highMhz()));
    }

    Finding examine(Pulse peak, List<Mask> masks, Thresholds thresholds) {
        Measurement measured = Measurement.of(peak, beam.without(masks), thresholds.snrMin());
        Pulse pulse = measured.pulse();
        Verdict verdict = thresholds.judge(pulse);
        double snr = Math.max(pulse.snr(), pulse.snrMatched());
        List<Footprint> own = Footprint.of(measured.fit().whole(), snr);
        if (verdict != Verdict.TRIGGER) {
            return new Finding(pulse, verdict, own, List.of(), false);
        }
        Veto.Limits limits = new Veto.Limits(thresholds.snrMin(), thresholds.dmMin(), bandShareMin);
        for (Veto veto : Veto.values()) {
            Optional<Fit> fit = skipped.contains(veto) ? Optional.empty() : veto.interference(measured, limits);
            if (fit.isPresent()) {
                return new Finding(pulse, veto.verdict(), Footprint.of(fit.get(), snr), List.of(), true);
            }
        }
        return new Finding(pulse, verdict, own, measured.subBursts(), false);
    }
}
