package searchlight.sift;

import java.util.List;
import java.util.Optional;
import searchlight.domain.Band;
import searchlight.sift.Knob.Freedom;
import searchlight.waterfall.Waterfall.Mask;

/** Fits a pulse with the shapes of interference, and says whether one of them wins. */
final class Rivals {
    /** One template is clearly better than another if it has this much more power, and this share more. */
    private static final double CLEAR_POWER = 6;

    private static final double CLEAR_SHARE = 0.03;
    /** A sweep must also gain more than its template leaves unexplained, up to this share of the power. */
    private static final double MOST_DOUBT = 0.7;
    /** A track that is free in each slice gains this much more from the noise. */
    private static final double TRACK_POWER = 6;
    /** A train of parts can follow any curve, so a tone need reach only this share of a train's power. */
    private static final double TRAIN_SHARE = 0.9;
    /** Two pieces of one tone have slopes that agree within this share. */
    private static final double SLOPE_ERROR = 0.3;

    private final MaskedBeam beam;
    private final Band band;
    private final BurstFit burst;
    private final Template single;

    Rivals(MaskedBeam beam, BurstFit burst) {
        this.beam = beam;
        this.burst = burst;
        band = beam.band();
        single = burst.single().template();
    }

    /** A fit with no sweep, unless the burst's is clearly better. */
    Optional<Fit> undispersed() {
        Fit body = burst.body();
        if (body.template().dm() <= 0) {
            return Optional.of(body);
        }
        double varianceS2 = Template.varianceOf(single.unscatteredS(single.first()), 0);
        Template start = single.withSweep(SweepLaw.DISPERSED, 0).withEach(part -> part.withVariance(varianceS2));
        return fit(start, Freedom.FIXED_DM, beam).filter(rival -> {
            double doubt = CLEAR_SHARE * rival.merit() + body.image().misfit();
            return body.merit() <= rival.merit() + CLEAR_POWER + Math.min(doubt, MOST_DOUBT * rival.merit());
        });
    }

    /**
     * A tone that slides at a steady rate, if it is clearly better than the burst's fit. Each piece of a tone passes for a
     * narrow burst of its own DM, so the masks of pulses with the same slope are taken away.
     */
    Optional<Fit> straight() {
        double slope =
                SweepLaw.DISPERSED.crossingS(band, single.dm(), single.first().mhz(), 1);
        List<Mask> others =
                beam.masks().stream().filter(mask -> !hasSlope(mask, slope)).toList();
        MaskedBeam bare = beam.without(others);
        double tangent =
                slope / SweepLaw.STRAIGHT.crossingS(band, 1, single.first().mhz(), 1);
        // Something bright that merely crosses a track is no part of it.
        double mostPower = 2 * burst.body().image().bySlice().highestPower();
        return fit(single.withSweep(SweepLaw.STRAIGHT, tangent), Freedom.ALL, bare)
                .filter(rival -> {
                    double power = trackPower(rival, bare, mostPower);
                    return power
                                    > trackPower(burst.single(), bare, mostPower) * (1 + CLEAR_SHARE)
                                            + CLEAR_POWER
                                            + TRACK_POWER
                            && power > TRAIN_SHARE * trackPower(burst.body(), bare, mostPower);
                });
    }

    private boolean hasSlope(Mask mask, double slope) {
        double mhz = (mask.topMhz() + mask.bottomMhz()) / 2;
        return Math.abs(SweepLaw.DISPERSED.crossingS(band, mask.dm(), mhz, 1) / slope - 1) < SLOPE_ERROR;
    }

    /** A single part is followed across the whole band. */
    private static double trackPower(Fit fit, MaskedBeam data, double mostPower) {
        Template template = fit.template();
        Template followed = template.parts().size() > 1 ? template : template.withEach(part -> part.withSpectrum(0, 0));
        return new TemplateImage(new DynamicSpectrum(data, template), followed)
                .bySlice()
                .trackPower(mostPower);
    }

    /** Nothing if the fit strays to another signal, which merely crosses the pulse. */
    private Optional<Fit> fit(Template start, Freedom freedom, MaskedBeam data) {
        double leastCurvature = Part.curvatureOf(2 * band.bandwidthMhz());
        Template free =
                start.withEach(part -> part.withSpectrum(part.slope(), Math.max(leastCurvature, part.curvature())));
        return Optional.of(new LeastSquares(data).fit(free, freedom))
                .filter(rival -> burst.single().shareIn(rival.template()) > 0.5);
    }
}
