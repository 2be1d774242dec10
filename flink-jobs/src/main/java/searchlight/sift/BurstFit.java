package searchlight.sift;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.sift.BoxSums.Box;
import searchlight.sift.Knob.Freedom;
import searchlight.sift.Slices.Run;

/**
 * The templates that suit a peak best. Each feature of a shape is kept only if it adds its price to the square of the
 * matched S/N, and the price grows with the number of ways in which noise could supply the feature.
 *
 * @param single one part, with a tail and a spectrum if it shows them
 * @param body that, or a drifting train if one fits better
 * @param whole the body, and any other parts close by
 */
record BurstFit(Fit single, Fit body, Fit whole) {
    static final int MOST_PARTS = 6;
    /** Parts that follow one another more closely than this are one burst. */
    static final double LONGEST_GAP_S = 0.06;

    private static final double TAIL_PRICE = 4;
    private static final double SHARPNESS_PRICE = 6;
    private static final double SPECTRUM_PRICE = 6;
    private static final double TRAIN_PART_PRICE = 6;
    private static final double LOOSE_PART_PRICE = 24;
    /** A part is the best of many places, where noise alone reaches this power; it counts in full only from the next. */
    private static final double CHANCE_POWER = 12;

    private static final double SURE_POWER = 28;
    /** No template fits a bright burst to better than this share of its power, so a feature must add that too. */
    private static final double MISFIT_SHARE = 0.004;
    /** Boxes gather about this share of the power that a template would. */
    private static final double BOX_SHARE = 0.75;
    /** A fit starts in part of the peak's band if that shows the peak this much better. */
    private static final double NARROWER_GAIN = 1.25;
    /** A loose part is looked for up to this many times as wide as the burst, and down to the band over this number. */
    private static final double WIDEST_PART = 4;

    private static final int NARROWEST_PART = 16;

    /**
     * Loose parts are looked for only beside a body that reaches {@code snrMin} alone. Where there is interference some
     * can always be found, and they must not add up to a burst.
     */
    static BurstFit of(Pulse peak, MaskedBeam beam, double snrMin) {
        LeastSquares squares = new LeastSquares(beam);
        Fit sharp = firstFit(peak, beam, squares);
        Fit tailed = squares.fit(tailed(sharp.template()), Freedom.ALL, sharp.cut());
        Fit shaped = pays(tailed, sharp, TAIL_PRICE) ? tailed : sharp;
        Fit flat = squares.fit(shaped.template().withEach(part -> part.withSpectrum(0, 0)), Freedom.ALL, shaped.cut());
        Fit single = pays(shaped, flat, SPECTRUM_PRICE) ? shaped : flat;
        Fit body = TrainSearch.about(single, BOX_SHARE * single.power())
                .map(train -> squares.fit(train, Freedom.LIKE_PARTS))
                .filter(train -> TrainSearch.drifts(train.template())
                        && pays(
                                train,
                                single,
                                TRAIN_PART_PRICE * (train.template().parts().size() - 1)))
                .orElse(single);
        Fit whole = body;
        while (snrOf(body) >= snrMin && whole.template().parts().size() < MOST_PARTS) {
            Fit fewer = whole;
            Optional<Fit> more = loosePart(fewer)
                    .map(part -> squares.fit(fewer.template().and(part), Freedom.ALL, fewer.cut()))
                    .filter(fit -> pays(fit, fewer, LOOSE_PART_PRICE) && belongs(fit.template(), single.template()));
            if (more.isEmpty()) {
                break;
            }
            whole = more.get();
        }
        return new BurstFit(single, body, whole);
    }

    /** The matched S/N, less what noise gains from the fit's freedom and from the search for its fainter parts. */
    double snr() {
        return snrOf(whole);
    }

    private static double snrOf(Fit fit) {
        double chance = fit.template().parts().stream()
                .mapToDouble(part -> Math.pow(fit.snrOf(List.of(part)), 2))
                .map(power -> Math.max(0, Math.min(CHANCE_POWER, SURE_POWER - power)))
                .sorted()
                .skip(1)
                .sum();
        return Math.sqrt(Math.max(0, fit.merit() - chance));
    }

    private static boolean pays(Fit richer, Fit plainer, double price) {
        return richer.merit() > plainer.merit() * (1 + MISFIT_SHARE) + price;
    }

    /** A part that is much wider in time than the burst, or much narrower in frequency, is more often interference. */
    private static boolean belongs(Template template, Template single) {
        double bandwidthMhz = single.band().bandwidthMhz();
        double leastMhz = Math.min(
                single.first().spreadMhz(bandwidthMhz) / 2, bandwidthMhz / NARROWEST_PART / Part.BOXCAR_SIGMAS / 2);
        return template.parts().stream()
                .allMatch(part -> template.boxcarS(part) <= WIDEST_PART * single.boxcarS(single.first())
                        && part.spreadMhz(bandwidthMhz) >= leastMhz);
    }

    /** One part with a free spectrum and no tail. */
    private static Fit firstFit(Pulse peak, MaskedBeam beam, LeastSquares squares) {
        PulseShape shape = peak.shapeIn(beam.band());
        Template start = like(peak, shape.lowMhz(), shape.highMhz(), beam.band());
        DynamicSpectrum cut = new DynamicSpectrum(beam, start);
        Slices slices = beam.slices();
        double centre = cut.binOf(peak.timeS(), beam.band().topMhz());
        int from = (int) Math.max(0, Math.round(centre - peak.widthS() / cut.binS() / 2));
        int to = (int) Math.min(cut.bins(), from + Math.max(1, Math.round(peak.widthS() / cut.binS())));
        double[] sums = new double[slices.count()];
        double[] counts = new double[slices.count()];
        for (int s = 0; s < slices.count(); s++) {
            for (int bin = from; bin < to; bin++) {
                sums[s] += cut.sums(s)[bin];
                counts[s] += cut.counts(s)[bin];
            }
        }
        Run run = slices.brightest(sums, counts, NARROWER_GAIN);
        Template narrowed = like(peak, slices.lowMhz(run), slices.highMhz(run), beam.band());
        Fit smeared = squares.fit(narrowed, Freedom.ALL, cut);
        Template found = smeared.template();
        double smearS = found.smearS(found.first().mhz());
        if (found.first().varianceS2() > Template.varianceOf(smearS / 2, 0)
                || smearS < beam.band().sampleS()) {
            return smeared;
        }
        // It is hardly wider than its smearing, so it may be narrower.
        double varianceS2 = Template.varianceOf(Math.min(smearS, peak.widthS()), 0);
        Fit sharp = squares.fit(found.unsmeared().withEach(part -> part.withVariance(varianceS2)), Freedom.ALL);
        return pays(sharp, smeared, SHARPNESS_PRICE) ? sharp : smeared;
    }

    private static Template like(Pulse peak, double lowMhz, double highMhz, Band band) {
        double mhz = (lowMhz + highMhz) / 2;
        Part part = new Part(
                mhz,
                peak.timeS() + band.delayS(peak.dm(), mhz),
                Template.varianceOf(peak.widthS(), band.smearS(peak.dm(), mhz)),
                1,
                0,
                Part.curvatureOf(highMhz - lowMhz));
        return Template.of(band, peak.dm(), List.of(part));
    }

    /** Gives half of a part's width to a tail. The tail delays the low frequencies, as the DM had to before. */
    private static Template tailed(Template sharp) {
        Part part = sharp.first();
        Template unit = sharp.withTail(1);
        double tailS = sharp.boxcarS(part) / 2;
        double spreadMhz = part.spreadMhz(sharp.band().bandwidthMhz());
        double mimickedDm = 2 * tailS * spreadMhz / part.mhz() / sharp.shearS(part);
        return sharp.withTail(tailS / unit.tailS(part.mhz()))
                .withSweep(sharp.law(), sharp.dm() - mimickedDm)
                .withEach(same -> same.withVariance(same.varianceS2() / 4).later(-0.7 * tailS));
    }

    /** The brightest box that a fit leaves in the data, at its DM and near its parts. */
    private static Optional<Part> loosePart(Fit fit) {
        Template template = fit.template();
        DynamicSpectrum cut = fit.cut();
        Slices slices = cut.slices();
        double pivotMhz = template.first().mhz();
        var centres = template.parts().stream()
                .mapToDouble(part -> cut.binOf(template.arrivalS(part, pivotMhz), pivotMhz))
                .summaryStatistics();
        double boxcarBins = template.boxcarS(template.first()) / cut.binS();
        double reach = Math.min(cut.bins(), boxcarBins + LONGEST_GAP_S / cut.binS());
        int[] shifts = new int[slices.count()];
        Arrays.setAll(
                shifts,
                s -> (int) Math.round(cut.binOf(template.arrivalS(template.first(), slices.mhz(s)), slices.mhz(s))
                        - cut.binOf(template.first().timeS(), pivotMhz)));
        BoxSums residual = new BoxSums(cut, fit.image()::residual);
        Box best = null;
        double leastPower = BOX_SHARE * (LOOSE_PART_PRICE + MISFIT_SHARE * fit.power());
        for (int width = 1; width <= WIDEST_PART * boxcarBins; width += 1 + width / 2) {
            BoxSums.Grid grid = residual.grid(
                    (int) (centres.getMin() - reach) - width / 2, (int) (centres.getMax() + reach), width, shifts);
            for (int span = slices.count(); span >= Math.max(1, slices.count() / NARROWEST_PART); span /= 2) {
                for (Box box : grid.peaks(span, leastPower)) {
                    best = best == null || box.power() > best.power() ? box : best;
                }
            }
        }
        return Optional.ofNullable(best).map(box -> residual.partOf(box, template.dm(), pivotMhz));
    }
}
