package searchlight.sift;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.sift.Slices.Run;
import searchlight.waterfall.Waterfall.Mask;

/** What is reported of a peak: its fit, the best boxcar in the part of the band that the fit fills, and its sub-bursts. */
final class Measurement {
    /** A fainter part may be noise, so it is fitted but not counted. */
    private static final double SUB_BURST_SNR = 4.5;
    /** Below this share of the threshold it is not worth checking the baseline and the noise around a pulse. */
    static final double HOPELESS = 0.75;
    /** A boxcar is a template too, and suits a pulse of one sample or a flat top better by up to this factor. */
    private static final double BOXCAR_GAIN = 1.2;

    private final MaskedBeam beam;
    private final Band band;
    private final BurstFit fit;
    private final Fit whole;
    private final Template template;
    /** The parts in order of time. Those that overlap in time, as scintles do, are one sub-burst. */
    private final List<List<Part>> subBursts;

    private final Pulse pulse;

    /** Where the boxcar has found more than the template, the fit began badly, and begins again from there. */
    static Measurement of(Pulse peak, MaskedBeam beam, double snrMin) {
        Measurement first = new Measurement(peak, beam, snrMin);
        return first.pulse.snr() > first.pulse.snrMatched() ? new Measurement(first.pulse, beam, snrMin) : first;
    }

    private Measurement(Pulse peak, MaskedBeam beam, double snrMin) {
        this.beam = beam;
        band = beam.band();
        fit = BurstFit.of(peak, beam, snrMin);
        whole = fit.whole();
        template = whole.template();
        subBursts = groupedInTime();
        Run run = whole.bandOf(template.parts());
        Pulse box = bestBoxcar(beam.within(run));
        double fitted = fit.snr();
        double matched = Math.max(fitted, Math.min(box.snr(), BOXCAR_GAIN * fitted));
        double believed = matched < HOPELESS * snrMin || box.snr() <= 0 ? 1 : believedShare(box, run, snrMin);
        double intrinsicS = template.parts().stream()
                .mapToDouble(template::unscatteredS)
                .max()
                .orElseThrow();
        PulseShape shape = new PulseShape(
                believed * matched,
                beam.slices().lowMhz(run),
                beam.slices().highMhz(run),
                template.tailS() * 1e3,
                Math.min(box.widthMs(), intrinsicS * 1e3),
                Math.max(1, subBursts.size()));
        pulse = new Pulse(box.timeS(), box.dm(), believed * box.snr(), box.widthMs(), shape);
    }

    MaskedBeam beam() {
        return beam;
    }

    BurstFit fit() {
        return fit;
    }

    Pulse pulse() {
        return pulse;
    }

    double bandShare() {
        return (pulse.shapeIn(band).highMhz() - pulse.shapeIn(band).lowMhz()) / band.bandwidthMhz();
    }

    /** A boxcar on each sub-burst at the fit's DM, but for one that has the pulse's own boxcar to itself. */
    List<Pulse> subBursts() {
        List<List<Part>> held = subBursts.stream().filter(this::isInBoxcar).toList();
        return subBursts.stream()
                .filter(parts -> subBursts.size() > 1 && !held.equals(List.of(parts)))
                .map(parts -> {
                    Run run = whole.bandOf(parts);
                    Pulse box = boxcarOn(template, brightest(parts));
                    double snr = beam.within(run).snr(box);
                    PulseShape shape = PulseShape.ofBoxcar(
                            snr,
                            box.widthMs(),
                            beam.slices().lowMhz(run),
                            beam.slices().highMhz(run));
                    return new Pulse(box.timeS(), box.dm(), snr, box.widthMs(), shape);
                })
                .toList();
    }

    private List<List<Part>> groupedInTime() {
        List<Part> parts = new ArrayList<>(template.parts());
        parts.sort(Comparator.comparingDouble(template::topTimeS));
        List<List<Part>> groups = new ArrayList<>();
        Part last = null;
        for (Part part : parts) {
            if (last == null
                    || template.topTimeS(part) - template.topTimeS(last)
                            > (template.unscatteredS(part) + template.unscatteredS(last)) / 2) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(part);
            last = part;
        }
        groups.removeIf(group -> whole.snrOf(group) < SUB_BURST_SNR);
        return groups;
    }

    /** Among several parts it may lie on the brightest, or across them all at another DM. */
    private Pulse bestBoxcar(SubBand part) {
        PulseMeter meter = new PulseMeter(part, beam.mostDm());
        Pulse onOne = meter.measure(boxcarOn(template, brightest(template.parts())));
        if (template.parts().size() == 1) {
            return onOne;
        }
        Template ridge = fit.single().template();
        Pulse onAll = meter.measure(boxcarOn(ridge, ridge.first()));
        return onAll.snr() > onOne.snr() ? onAll : onOne;
    }

    private double believedShare(Pulse box, Run run, double snrMin) {
        Mask own = Footprint.of(whole, 0).get(0).mask(band);
        OffPulse around = new OffPulse(box, beam.without(own).within(run), beam.stretchSamples(), beam.kernels());
        return Math.max(0, around.snr(box.snr(), StretchLevels.snrUnder(box, own, run, beam), snrMin)) / box.snr();
    }

    private Part brightest(List<Part> parts) {
        return parts.stream()
                .max(Comparator.comparingDouble(part -> whole.snrOf(List.of(part))))
                .orElseThrow();
    }

    private boolean isInBoxcar(List<Part> parts) {
        Part part = brightest(parts);
        double laterS = part.timeS() - pulse.timeS() - band.delayS(pulse.dm(), part.mhz());
        return Math.abs(laterS + template.tailS(part.mhz()) / 2) < pulse.widthS() / 2;
    }

    private Pulse boxcarOn(Template of, Part part) {
        double dm = Math.max(0, of.dm());
        double samples = Math.max(1, Math.round(of.boxcarS(part) / band.sampleS()));
        double timeS = part.timeS() + of.tailS(part.mhz()) / 2 - band.delayS(dm, part.mhz());
        return new Pulse(timeS, dm, 0, samples * band.sampleS() * 1e3);
    }
}
