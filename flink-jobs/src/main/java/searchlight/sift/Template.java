package searchlight.sift;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import searchlight.domain.Band;
import searchlight.search.PulseSearch;

/**
 * A model of a burst: parts that share a sweep and a scattering tail.
 *
 * @param tailS the tail's time constant at the centre of the band; it goes as frequency to the power -4
 * @param smeared whether it sweeps within each channel too, as it does unless the data were dedispersed coherently
 */
record Template(Band band, SweepLaw law, double dm, double tailS, boolean smeared, List<Part> parts) {
    /** The boxcar that suits an exponential best is this many time constants wide. */
    private static final double BOXCAR_TAILS = 1.26;

    static Template of(Band band, double dm, List<Part> parts) {
        return new Template(band, SweepLaw.DISPERSED, dm, 0, true, parts);
    }

    /** The intrinsic variance that a part has if it looks like a boxcar of some width. */
    static double varianceOf(double boxcarS, double smearS) {
        return Math.max(boxcarS * boxcarS / 10, boxcarS * boxcarS - smearS * smearS)
                / (Part.BOXCAR_SIGMAS * Part.BOXCAR_SIGMAS);
    }

    Part first() {
        return parts.get(0);
    }

    /** When a part's centre reaches a frequency. */
    double arrivalS(Part part, double mhz) {
        return part.timeS() + law.delayS(band, dm, mhz) - law.delayS(band, dm, part.mhz());
    }

    double topTimeS(Part part) {
        return arrivalS(part, band.topMhz());
    }

    double tailS(double mhz) {
        double ratio = band.centreMhz() / mhz;
        return tailS * (ratio * ratio) * (ratio * ratio);
    }

    double smearS(double mhz) {
        return smeared ? Math.abs(law.crossingS(band, dm, mhz, band.channelMhz())) : 0;
    }

    /** The width of the boxcar that would suit a part if it had no tail. */
    double unscatteredS(Part part) {
        double intrinsicS = Part.BOXCAR_SIGMAS * Math.sqrt(part.varianceS2());
        return Math.hypot(Math.hypot(intrinsicS, smearS(part.mhz())), band.sampleS());
    }

    /** The width of the boxcar that suits a part. It sets how much is read, so no smearing or tail may make it endless. */
    double boxcarS(Part part) {
        return Math.min(
                2 * Math.max(PulseSearch.WIDEST_S, band.sampleS()),
                unscatteredS(part) + BOXCAR_TAILS * tailS(part.mhz()));
    }

    /** How far a unit of DM shears a part, over the spread of its spectrum. */
    double shearS(Part part) {
        return Math.max(1e-12, law.crossingS(band, 1, part.mhz(), part.spreadMhz(band.bandwidthMhz())));
    }

    /** Each part keeps its arrival at its own frequency. */
    Template withSweep(SweepLaw newLaw, double newDm) {
        return new Template(band, newLaw, newDm, tailS, smeared, parts);
    }

    Template unsmeared() {
        return new Template(band, law, dm, tailS, false, parts);
    }

    Template withTail(double newTailS) {
        return new Template(band, law, dm, newTailS, smeared, parts);
    }

    Template withParts(List<Part> newParts) {
        return new Template(band, law, dm, tailS, smeared, newParts);
    }

    Template withEach(UnaryOperator<Part> change) {
        return withParts(parts.stream().map(change).toList());
    }

    Template with(int index, UnaryOperator<Part> change) {
        List<Part> changed = new ArrayList<>(parts);
        changed.set(index, change.apply(parts.get(index)));
        return withParts(changed);
    }

    Template and(Part another) {
        List<Part> more = new ArrayList<>(parts);
        more.add(another);
        return withParts(more);
    }
}
