package searchlight.sift;

import java.util.Arrays;
import searchlight.domain.Band;
import searchlight.domain.CleanStretch;
import searchlight.waterfall.Waterfall;
import searchlight.waterfall.Waterfall.Profile;

/** The data about a template, with its sweep taken out, summed into slices of the band and bins of time. */
final class DynamicSpectrum {
    /** A part's boxcar spans about this many bins, or as many as it has samples. */
    private static final int BINS_PER_BOXCAR = 10;

    /** There is room on each side for this many boxcars and for other parts, or for this many bins if that is less. */
    private static final double MARGIN_BOXCARS = 4;

    private static final double MARGIN_FOR_PARTS_S = 0.15;
    private static final int MOST_MARGIN_BINS = 150;
    private static final int MOST_SPAN_BINS = 300;

    private final Slices slices;
    private final Template centre;
    private final long firstSample;
    private final int binSamples;
    private final int bins;
    /** By slice and bin, in deviations of one sample's noise; and how many samples each is of. */
    private final float[][] sums;

    private final float[][] counts;

    DynamicSpectrum(MaskedBeam beam, Template about) {
        slices = beam.slices();
        centre = about;
        double sampleS = slices.band().sampleS();
        double earliestS =
                about.parts().stream().mapToDouble(about::topTimeS).min().orElseThrow();
        double latestS =
                about.parts().stream().mapToDouble(about::topTimeS).max().orElseThrow();
        double widestS =
                about.parts().stream().mapToDouble(about::boxcarS).max().orElseThrow();
        binSamples = binSamplesFor(about);
        double marginS = Math.max(
                MARGIN_BOXCARS * widestS,
                Math.min(MOST_MARGIN_BINS * binS(), MARGIN_BOXCARS * widestS + MARGIN_FOR_PARTS_S));
        double tailS = Math.min(2 * marginS, 2 * about.tailS(slices.band().bottomMhz()));
        firstSample = Math.round((earliestS - marginS) / sampleS);
        bins = (int) Math.ceil((latestS - earliestS + 2 * marginS + tailS) / binS());
        sums = new float[slices.count()][bins];
        counts = new float[slices.count()][bins];
        Waterfall waterfall = beam.waterfall(about.law());
        for (int s = 0; s < slices.count(); s++) {
            Profile profile = waterfall.profile(
                    about.dm(), firstSample, bins * binSamples, slices.firstChannel(s), slices.firstChannel(s + 1));
            for (int bin = 0, t = 0; bin < bins; bin++) {
                long sum = 0;
                long count = 0;
                for (int end = t + binSamples; t < end; t++) {
                    sum += profile.sums()[t];
                    count += profile.channels()[t];
                }
                sums[s][bin] = (float) sum / CleanStretch.SIGMA;
                counts[s][bin] = (float) count;
            }
        }
    }

    /** Whether cutting again about a template would show it no better. */
    boolean suits(Template template) {
        int wanted = binSamplesFor(template);
        boolean suits = 2 * binSamples <= 3 * wanted && wanted <= 2 * binSamples;
        for (Part part : template.parts()) {
            double boxcarS = template.boxcarS(part);
            double bin = binOf(part.timeS(), part.mhz());
            suits &= Math.abs(template.dm() - dm()) * template.shearS(part) < boxcarS / 2
                    && Math.min(bin, bins - bin) * binS() > 2 * boxcarS;
        }
        return suits;
    }

    Slices slices() {
        return slices;
    }

    Band band() {
        return slices.band();
    }

    double dm() {
        return centre.dm();
    }

    int bins() {
        return bins;
    }

    int binSamples() {
        return binSamples;
    }

    double binS() {
        return binSamples * band().sampleS();
    }

    float[] sums(int slice) {
        return sums[slice];
    }

    float[] counts(int slice) {
        return counts[slice];
    }

    /** How many channels of each slice had data, on average over time. */
    double[] presence() {
        double[] presence = new double[slices.count()];
        Arrays.setAll(presence, s -> {
            double count = 0;
            for (float some : counts[s]) {
                count += some;
            }
            return count / bins / binSamples;
        });
        return presence;
    }

    /** Where a time lies at a frequency, counted from the start of the first bin. */
    double binOf(double timeS, double mhz) {
        return (timeS - timeS(0, mhz)) / binS();
    }

    double timeS(double bin, double mhz) {
        return (firstSample - 0.5) * band().sampleS()
                + bin * binS()
                + centre.law().delayS(band(), dm(), mhz);
    }

    /** The sweep across a slice that was taken out before its channels were summed. */
    double removedS(int slice) {
        return centre.law().crossingS(band(), dm(), slices.mhz(slice), slices.widthMhz(slice));
    }

    private static int binSamplesFor(Template template) {
        var tops = template.parts().stream().mapToDouble(template::topTimeS).summaryStatistics();
        var boxcars = template.parts().stream().mapToDouble(template::boxcarS).summaryStatistics();
        double spanS = tops.getMax() - tops.getMin() + 2 * MARGIN_BOXCARS * boxcars.getMax();
        // The rise of a scattered part is much shorter than its boxcar.
        double sharpestS = template.parts().stream()
                .mapToDouble(part -> (template.boxcarS(part) + template.unscatteredS(part)) / 2)
                .min()
                .orElseThrow();
        double binS = Math.max(sharpestS / BINS_PER_BOXCAR, spanS / MOST_SPAN_BINS);
        return (int) Math.max(1, Math.round(binS / template.band().sampleS()));
    }
}
