package searchlight.sift;

import java.util.List;
import java.util.Optional;
import searchlight.domain.Band;
import searchlight.domain.CleanBeam;
import searchlight.domain.Pulse;
import searchlight.domain.Verdict;
import searchlight.kernels.Kernels;
import searchlight.waterfall.Waterfall;
import searchlight.waterfall.Waterfall.Mask;

/**
 * Goes back to the cleaned data to measure a pulse exactly and to test its shape. The masks are of brighter pulses that
 * cut across its track: smeared out at its DM, they would pass for its noise, or for the pulse itself.
 */
final class Examiner {
    /**
     * What the choice of the best sub-band must add to the square of the S/N: twice the logarithm of the 528 runs of 32
     * slices, as if each were an independent trial.
     */
    private static final double SUB_BAND_PENALTY = 12.5;

    /** A pulse that gains less than this factor by its best sub-band keeps the S/N of the whole band. */
    private static final double SUB_BAND_GAIN = 1.15;

    /** A pulse as measured, and what the thresholds and its shape say of it. */
    record Finding(Footprint footprint, Verdict verdict) {
        double snr() {
            return footprint.pulse().snr();
        }
    }

    private final Band band;
    private final int stretchSamples;
    private final Kernels kernels;
    private final double bandShareMin;
    private final Waterfall unmasked;
    private final StraightFit straightFit;

    Examiner(CleanBeam data, Kernels kernels, double bandShareMin) {
        this.band = data.band();
        this.stretchSamples = data.stretchSamples();
        this.kernels = kernels;
        this.bandShareMin = bandShareMin;
        unmasked = new Waterfall(data, kernels);
        straightFit = new StraightFit(data, kernels);
    }

    /** Roughly the S/N that {@link #examine} would give, for a small share of its cost. */
    double glance(Pulse found, List<Mask> masks) {
        PulseSpectrum spectrum = spectrumOf(found, masks);
        return gainsBySubBand(spectrum)
                ? penalised(OffPulse.snrAboveFlanks(found, spectrum.extent()))
                : glanceAcrossBand(found, masks);
    }

    /** The same, with no regard to sub-bands. */
    double glanceAcrossBand(Pulse found, List<Mask> masks) {
        return OffPulse.snrAboveFlanks(found, SubBand.whole(band, unmasked.without(masks)));
    }

    /** Nothing if the pulse is the front of one that has not yet reached {@code searchedS} at the bottom of the band. */
    Optional<Finding> examine(Pulse found, List<Mask> masks, double searchedS, Thresholds limits) {
        SubBand whole = SubBand.whole(band, unmasked.without(masks));
        return new PulseMeter(whole).measure(found, searchedS).map(best -> {
            PulseSpectrum spectrum = spectrumOf(best, masks);
            Finding broad = acrossBand(best, spectrum, masks, limits);
            if (broad.verdict() == Verdict.STRAIGHT_SWEEP || !gainsBySubBand(spectrum)) {
                return broad;
            }
            return new PulseMeter(spectrum.extent())
                    .measure(best, searchedS)
                    .flatMap(turned -> inSubBand(turned, masks, limits))
                    .filter(narrow -> narrow.snr() > broad.snr())
                    .orElse(broad);
        });
    }

    private Finding acrossBand(Pulse best, PulseSpectrum spectrum, List<Mask> masks, Thresholds limits) {
        Pulse pulse = withSnr(best, new OffPulse(best, spectrum.whole(), stretchSamples, kernels).snr(best.snr()));
        Footprint footprint = Footprint.within(pulse, spectrum.extent());
        Verdict verdict = limits.judge(pulse);
        if (verdict != Verdict.TRIGGER) {
            return new Finding(footprint, verdict);
        }
        if (spectrum.isNarrow(pulse.snr())) {
            return new Finding(footprint, Verdict.NARROW_BAND);
        }
        if (limits.dmMin() > 0 && isUndispersed(best, spectrum, limits)) {
            return new Finding(footprint, Verdict.UNDISPERSED);
        }
        return new Finding(footprint, straightFit.beats(best, spectrum, masks) ? Verdict.STRAIGHT_SWEEP : verdict);
    }

    /** Nothing unless it is within the thresholds there, and is seen to sweep through that part of the band. */
    private Optional<Finding> inSubBand(Pulse best, List<Mask> masks, Thresholds limits) {
        PulseSpectrum spectrum = spectrumOf(best, masks);
        SubBand part = spectrum.extent();
        if (!gainsBySubBand(spectrum) || !new ZeroDmFit(best, part, spectrum.snrWithin()).isClearlyWorse()) {
            return Optional.empty();
        }
        double snr = new OffPulse(best, part, stretchSamples, kernels).snr(spectrum.snrWithin());
        return Optional.of(withSnr(best, penalised(snr)))
                .filter(pulse -> limits.judge(pulse) == Verdict.TRIGGER)
                .map(pulse -> new Finding(
                        Footprint.within(pulse, part),
                        straightFit.beatsInSubBand(best, spectrum) ? Verdict.STRAIGHT_SWEEP : Verdict.TRIGGER));
    }

    /** A burst that crosses a bright transmission has that as its extent, but shows in all the band besides. */
    private static boolean isUndispersed(Pulse best, PulseSpectrum spectrum, Thresholds limits) {
        return new ZeroDmFit(best, spectrum.extent(), spectrum.snrWithin()).isAsGood()
                && !(spectrum.snrOfMedian() >= limits.snrMin()
                        && new ZeroDmFit(best, spectrum.whole(), best.snr()).isClearlyWorse());
    }

    private PulseSpectrum spectrumOf(Pulse pulse, List<Mask> masks) {
        return new PulseSpectrum(pulse, SubBand.whole(band, unmasked.without(masks)), bandShareMin);
    }

    private static boolean gainsBySubBand(PulseSpectrum spectrum) {
        return penalised(spectrum.snrWithin()) > SUB_BAND_GAIN * spectrum.snr() && spectrum.fillsExtent();
    }

    private static double penalised(double snr) {
        return Math.sqrt(Math.max(0, snr * Math.abs(snr) - SUB_BAND_PENALTY));
    }

    private static Pulse withSnr(Pulse pulse, double snr) {
        return new Pulse(pulse.timeS(), pulse.dm(), snr, pulse.widthMs());
    }
}
