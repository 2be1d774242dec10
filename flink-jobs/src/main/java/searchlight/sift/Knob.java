package searchlight.sift;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import searchlight.domain.Band;
import searchlight.search.PulseSearch;

/** One free parameter of a template. A turn of 1 changes the template by about as much as it is, whatever the knob. */
interface Knob {
    /** What a fit may change. A flat spectrum stays flat, and a template with no tail gets none. */
    enum Freedom {
        ALL,
        /** The parts have one width in time and one in frequency, as those of a faint train must to be measured. */
        LIKE_PARTS,
        FIXED_DM
    }

    /** A turn that would pass a limit stops there. */
    Template turn(Template template, double by);

    static List<Knob> of(Template at, Freedom freedom, MaskedBeam beam) {
        Band band = at.band();
        List<Knob> knobs = new ArrayList<>();
        double sigmaS = at.boxcarS(at.first()) / Part.BOXCAR_SIGMAS;
        if (freedom != Freedom.FIXED_DM) {
            double dmScale = sigmaS / at.shearS(at.first());
            knobs.add((t, by) -> t.withSweep(t.law(), within(t.dm() + by * dmScale, -beam.mostDm(), beam.mostDm())));
        }
        if (at.tailS() > 0) {
            double tailScaleS = sigmaS * at.tailS() / at.tailS(at.first().mhz());
            knobs.add((t, by) -> t.withTail(within(t.tailS() + by * tailScaleS, 0, PulseSearch.WIDEST_S)));
        }
        double mostVarianceS2 = PulseSearch.WIDEST_S * PulseSearch.WIDEST_S / 2;
        double mostCurvature =
                Part.curvatureOf(band.bandwidthMhz() / beam.slices().count());
        for (int i = 0; i < at.parts().size(); i++) {
            Part now = at.parts().get(i);
            double spreadMhz = now.spreadMhz(band.bandwidthMhz());
            double timeScaleS = at.boxcarS(now) / Part.BOXCAR_SIGMAS;
            double varianceScaleS2 = timeScaleS * at.unscatteredS(now) / Part.BOXCAR_SIGMAS;
            List<BiFunction<Part, Double, Part>> own = new ArrayList<>();
            List<BiFunction<Part, Double, Part>> widths = new ArrayList<>();
            own.add((part, by) -> part.later(by * timeScaleS));
            own.add((part, by) -> part.times(Math.exp(by / 2)));
            widths.add((part, by) ->
                    part.withVariance(within(part.varianceS2() + by * varianceScaleS2, 0, mostVarianceS2)));
            if (!now.isFlat()) {
                double mostSlope = 2 * Math.sqrt(mostCurvature);
                own.add((part, by) -> part.withSpectrum(
                        within(part.slope() + by / spreadMhz, -mostSlope, mostSlope), part.curvature()));
                widths.add((part, by) -> part.withSpectrum(
                        part.slope(), within(part.curvature() + by / (3 * spreadMhz * spreadMhz), 0, mostCurvature)));
            }
            if (freedom != Freedom.LIKE_PARTS) {
                own.addAll(widths);
            } else if (i == 0) {
                widths.forEach(change -> knobs.add((t, by) -> t.withEach(part -> change.apply(part, by))));
            }
            int index = i;
            own.forEach(change -> knobs.add((t, by) -> t.with(index, part -> change.apply(part, by))));
        }
        return knobs;
    }

    private static double within(double value, double least, double most) {
        return Math.max(least, Math.min(most, value));
    }
}
