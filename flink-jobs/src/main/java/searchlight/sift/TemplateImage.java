package searchlight.sift;

/**
 * A template as a dynamic spectrum would show it with no noise. It is kept only for the cells that it reaches, slice
 * after slice, as the mean of a sample in each.
 */
final class TemplateImage {
    private static final double TAIL_TIMES = 5;
    /** A slice in which a part has less than this share of its stated fluence holds none of it. */
    private static final double NEGLIGIBLE = 1e-4;

    private final DynamicSpectrum cut;
    private final Template template;
    private final Slices slices;
    /** Each slice's first bin, and where its cells start. */
    private final int[] firstBin;

    private final int[] start;
    /** Each part, before the tail. */
    private final float[][] unscattered;

    final float[] means;
    /** The data in the same cells. */
    final float[] sums;

    final float[] counts;

    TemplateImage(DynamicSpectrum cut, Template template) {
        this.cut = cut;
        this.template = template;
        slices = cut.slices();
        firstBin = new int[slices.count()];
        start = new int[slices.count() + 1];
        for (int s = 0; s < slices.count(); s++) {
            double from = cut.bins();
            double to = 0;
            for (Part part : template.parts()) {
                if (part.fluenceAt(slices.mhz(s)) > NEGLIGIBLE * part.fluence()) {
                    double centre = centre(template, part, s);
                    double reach = profile(template, part, s).reach();
                    from = Math.min(from, centre - reach);
                    to = Math.max(to, centre + reach + TAIL_TIMES * template.tailS(slices.mhz(s)) / cut.binS());
                }
            }
            firstBin[s] = (int) Math.max(0, from);
            start[s + 1] = start[s] + Math.max(0, (int) Math.min(cut.bins(), Math.ceil(to)) - firstBin[s]);
        }
        sums = new float[start[slices.count()]];
        counts = new float[sums.length];
        for (int s = 0; s < slices.count(); s++) {
            System.arraycopy(cut.sums(s), firstBin[s], sums, start[s], start[s + 1] - start[s]);
            System.arraycopy(cut.counts(s), firstBin[s], counts, start[s], start[s + 1] - start[s]);
        }
        unscattered =
                template.parts().stream().map(part -> paint(template, part)).toArray(float[][]::new);
        means = paint(template);
    }

    /** Another template, in the cells of this one. Only the parts that differ are painted anew. */
    float[] paint(Template other) {
        boolean sameSweep =
                other.law() == template.law() && other.dm() == template.dm() && other.smeared() == template.smeared();
        float[] cells = new float[sums.length];
        for (Part part : other.parts()) {
            int same = sameSweep ? template.parts().indexOf(part) : -1;
            float[] own = same < 0 ? paint(other, part) : unscattered[same];
            for (int i = 0; i < cells.length; i++) {
                cells[i] += own[i];
            }
        }
        for (int s = 0; other.tailS() > 0 && s < slices.count(); s++) {
            scatter(other.tailS(slices.mhz(s)) / cut.binS(), s, cells);
        }
        return cells;
    }

    /** By how much taking it from the data lowers their chi-squared. At the best fit that is the matched S/N squared. */
    double power() {
        return 2 * correlation() - overlap(means, means);
    }

    /** The factor on its fluence that fits the data best. */
    double bestScale() {
        return correlation() / Math.max(Double.MIN_NORMAL, overlap(means, means));
    }

    /** The sum over samples of the product of two sets of means. */
    double overlap(float[] one, float[] other) {
        double sum = 0;
        for (int i = 0; i < one.length; i++) {
            sum += one[i] * other[i] * counts[i];
        }
        return sum;
    }

    /** Its match to the data in each slice. */
    SliceMatches bySlice() {
        SliceMatches matches = new SliceMatches(new double[slices.count()], new double[slices.count()]);
        for (int s = 0; s < slices.count(); s++) {
            for (int i = start[s]; i < start[s + 1]; i++) {
                matches.correlations()[s] += (double) means[i] * sums[i];
                matches.norms()[s] += (double) means[i] * means[i] * counts[i];
            }
        }
        return matches;
    }

    /** The chi-squared that it leaves in its cells, beyond what noise would leave 98 times in 100. */
    double misfit() {
        double squares = 0;
        int cells = 0;
        for (int i = 0; i < means.length; i++) {
            double residual = sums[i] - means[i] * counts[i];
            squares += counts[i] > 0 ? residual * residual / counts[i] : 0;
            cells += counts[i] > 0 ? 1 : 0;
        }
        return Math.max(0, squares - cells - 2 * Math.sqrt(2.0 * cells));
    }

    /** A slice's sums, less this. */
    float[] residual(int slice) {
        float[] row = cut.sums(slice).clone();
        for (int i = start[slice]; i < start[slice + 1]; i++) {
            row[firstBin[slice] + i - start[slice]] -= means[i] * counts[i];
        }
        return row;
    }

    private double correlation() {
        double sum = 0;
        for (int i = 0; i < means.length; i++) {
            sum += means[i] * sums[i];
        }
        return sum;
    }

    private float[] paint(Template of, Part part) {
        float[] cells = new float[sums.length];
        for (int s = 0; s < slices.count(); s++) {
            if (start[s + 1] > start[s]) {
                paint(of, part, s, cells);
            }
        }
        return cells;
    }

    private void paint(Template template, Part part, int slice, float[] cells) {
        double fluence = part.fluenceAt(slices.mhz(slice));
        if (fluence < NEGLIGIBLE / 2 * part.fluence()) {
            return;
        }
        SmearedGaussian profile = profile(template, part, slice);
        double centre = centre(template, part, slice) - firstBin[slice];
        int from = (int) Math.max(0, centre - profile.reach());
        int to = (int) Math.min(start[slice + 1] - start[slice], Math.ceil(centre + profile.reach()));
        double height = fluence / cut.binSamples();
        double arrived = profile.before(from - centre);
        for (int bin = from; bin < to; bin++) {
            double next = profile.before(bin + 1 - centre);
            cells[start[slice] + bin] += (float) (height * (next - arrived));
            arrived = next;
        }
    }

    /** The exact response of an exponential to power that is even within each bin. */
    private void scatter(double tailBins, int slice, float[] cells) {
        double decay = Math.exp(-1 / tailBins);
        double spilt = tailBins * (1 - decay);
        double pending = 0;
        for (int i = start[slice]; i < start[slice + 1]; i++) {
            double own = cells[i];
            cells[i] = (float) ((1 - spilt) * own + (1 - decay) * pending);
            pending = decay * pending + spilt * own;
        }
    }

    private double centre(Template template, Part part, int slice) {
        return cut.binOf(template.arrivalS(part, slices.mhz(slice)), slices.mhz(slice));
    }

    /** Rounding each channel's delay to a sample blurs it, and so does the sweep that is left within a slice. */
    private SmearedGaussian profile(Template template, Part part, int slice) {
        double mhz = slices.mhz(slice);
        double sampleS = cut.band().sampleS();
        double leftS =
                template.law().crossingS(cut.band(), template.dm(), mhz, slices.widthMhz(slice)) - cut.removedS(slice);
        double sigmaS = Math.sqrt(part.varianceS2() + (sampleS * sampleS + leftS * leftS) / 12);
        return new SmearedGaussian(sigmaS / cut.binS(), template.smearS(mhz) / cut.binS());
    }
}
