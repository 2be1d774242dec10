package searchlight.clean;

import static searchlight.clean.Series.dot;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Subtracts what many groups share: hum, a changing baseline, and the zero-DM signal. Each is a shape in time, taken from
 * the average of the open samples, and each group loses its own multiple of it, since interference is seldom flat.
 */
final class CommonMode {
    /** The robust average moves by each group's difference from it, held within these many sigma in turn. */
    private static final float[] CLIP_SIGMAS = {1e6f, 16, 4, 2};

    /** A group's multiple of a shape is drawn toward 1, as if it were known to within this beforehand. */
    private static final double SPECTRUM_SPREAD = 0.5;

    /** A variance, or a term of the baseline, that passes this many sigma is not chance. */
    private static final float CHANCE_SIGMAS = 4;

    private static final int BASELINE_TERMS = 3;

    /** A slope or a bend with less than this share of its power in open samples would be a guess about the others. */
    private static final double LEAST_SEEN = 0.1;

    private final GroupPlane plane;
    private final int samples;
    private final HumModel hum;
    private final float[] average;
    /** The groups that are open at each sample. */
    private final float[] weights;

    private final float[] shape;
    private final float[] scratch;
    private final float[][] terms;
    private boolean quiet;
    private boolean humming;

    CommonMode(GroupPlane plane) {
        this.plane = plane;
        samples = plane.samples();
        hum = new HumModel(samples, samples / 3.0);
        average = new float[samples];
        weights = new float[samples];
        shape = new float[samples];
        scratch = new float[samples];
        terms = new float[BASELINE_TERMS][samples];
    }

    /** Starts a stretch. Returns the band's average, unmoved by what only a few groups hold; it is valid until the next call. */
    float[] robustAverage() {
        humming = false;
        Arrays.fill(average, 0);
        int open = openGroups(0, plane.groups());
        int present = samples - plane.missing().cardinality();
        for (float sigmas : CLIP_SIGMAS) {
            Arrays.fill(scratch, 0);
            for (int group = 0; group < plane.groups(); group++) {
                if (plane.isOpen(group)) {
                    plane.addClipped(group, average, sigmas, scratch);
                }
            }
            Series.add(scratch, 1f / Math.max(1, open), average);
            quiet = !isExcess(dot(average, average) * open / present, present);
            if (quiet) {
                break;
            }
        }
        return average;
    }

    /** Whether the {@link #robustAverage} was no more than noise. */
    boolean wasQuiet() {
        return quiet;
    }

    /**
     * Subtracts the steady tones of the {@link #robustAverage}, since which the groups have been divided by {@code
     * noise}. Spikes and blocks are still there, so the fit of the tones' spectrum clips.
     */
    void subtractHum(float noise) {
        Series.scale(average, 1 / noise);
        int present = samples - plane.missing().cardinality();
        double variance = dot(average, average) * openGroups(0, plane.groups()) / present;
        humming = isExcess(variance, present) && hum.fit(average, plane.missing());
        if (!humming) {
            return;
        }
        float[] tones = hum.tones();
        double power = dot(tones, tones) + 1 / (SPECTRUM_SPREAD * SPECTRUM_SPREAD);
        for (int group = 0; group < plane.groups(); group++) {
            if (plane.isOpen(group)) {
                Arrays.fill(scratch, 0);
                plane.addClipped(group, average, CHANCE_SIGMAS, scratch);
                plane.subtract(group, tones, (float) (1 + dot(scratch, tones) / power));
            }
        }
    }

    /** Fits the hum's spectrum again, now that the samples that disturbed it are closed. */
    void refitHum() {
        if (humming) {
            regress(hum.tones(), 0, plane.groups(), 0);
        }
    }

    /**
     * Subtracts a baseline from a long patch's groups: a parabola before the patch, one within it and one after. That
     * follows a drift, and also a step of gain, at which the patch will have an edge.
     */
    void subtractBaseline(Track patch) {
        takeAverage(patch.first(), patch.end(), 1);
        Arrays.fill(shape, 0);
        int from = Math.max(0, patch.from());
        int to = Math.min(samples, patch.to());
        int groups = openGroups(patch.first(), patch.end());
        fitParabola(0, from, groups);
        fitParabola(from, to, groups);
        fitParabola(to, samples, groups);
        regress(shape, patch.first(), patch.end(), 1);
    }

    /** Subtracts the average of some groups. Where few are open it is mostly their noise, so less is subtracted there. */
    void subtractAverage(int first, int end) {
        takeAverage(first, end, openGroups(first, end) / 2f);
        regress(average, first, end, 1);
    }

    /** Subtracts as much of the band's average as is not the channels' own noise, if any clearly is not. */
    void subtractExcess() {
        takeAverage(0, plane.groups(), openGroups(0, plane.groups()) / 2f);
        double squares = 0;
        int count = 0;
        for (int t = 0; t < samples; t++) {
            squares += average[t] * average[t] * weights[t];
            count += weights[t] > 0 ? 1 : 0;
        }
        if (isExcess(squares / count, count)) {
            for (int group = 0; group < plane.groups(); group++) {
                if (plane.isOpen(group)) {
                    plane.subtract(group, average, (float) ((1 - count / squares) * fitted(group, average, 1)));
                }
            }
        }
    }

    /** The deviation of boxcars as wide as a patch from their neighbours, in its groups. It is 1 for noise. */
    double wander(Track patch) {
        takeAverage(patch.first(), patch.end(), 1);
        int width = Math.min(patch.width(), samples / 12);
        int step = Math.max(width / 2, samples / 64);
        float[] sizes = new float[samples / step + 1];
        int count = 0;
        for (int from = width; from + 2 * width <= samples; from += step) {
            float bend = 0;
            float weight = 0;
            for (int t = from; t < from + width; t++) {
                bend += average[t] - (average[t - width] + average[t + width]) / 2;
                weight += weights[t];
            }
            sizes[count] = Math.abs(bend) * (float) Math.sqrt(weight / 1.5) / width;
            count += weight > 0 ? 1 : 0;
        }
        return count == 0 ? 0 : Quantiles.SIGMA_PER_MAD * Quantiles.median(sizes, count);
    }

    private static boolean isExcess(double variance, int count) {
        return variance > 1 + CHANCE_SIGMAS * Math.sqrt(2.0 / count);
    }

    private int openGroups(int first, int end) {
        int open = 0;
        for (int group = first; group < end; group++) {
            open += plane.isOpen(group) ? 1 : 0;
        }
        return open;
    }

    /** Divides each sample's sum by its open groups, or by {@code fewest} if that is more. */
    private void takeAverage(int first, int end, float fewest) {
        Arrays.fill(average, 0);
        Arrays.fill(weights, 0);
        for (int group = first; group < end; group++) {
            if (plane.isOpen(group)) {
                Series.add(plane.row(group), 1, average);
                Runs.forEach(plane.closed(group), (from, to) -> {
                    weights[from]--;
                    if (to < samples) {
                        weights[to]++;
                    }
                });
                weights[0]++;
            }
        }
        float least = Math.max(1, fewest);
        for (int t = 0; t < samples; t++) {
            weights[t] += t > 0 ? weights[t - 1] : 0;
            average[t] /= weights[t] > least ? weights[t] : least;
        }
    }

    /** Weighted least squares, by orthogonal polynomials. A slope or a bend that may be chance is left out. */
    private void fitParabola(int from, int to, int groups) {
        double[] powers = new double[BASELINE_TERMS];
        for (int order = 0; order < BASELINE_TERMS; order++) {
            float[] term = terms[order];
            for (int t = from; t < to; t++) {
                term[t] = order == 0 ? 1 : terms[order - 1][t] * (t - from) / (to - from);
            }
            for (int lower = 0; lower < order; lower++) {
                float share = (float) (weighted(term, terms[lower], from, to) / powers[lower]);
                for (int t = from; t < to; t++) {
                    term[t] -= share * terms[lower][t];
                }
            }
            powers[order] = weighted(term, term, from, to);
            double unweighted = 0;
            for (int t = from; t < to; t++) {
                unweighted += term[t] * term[t];
            }
            if (order >= to - from || powers[order] <= (order == 0 ? 0 : LEAST_SEEN * groups * unweighted)) {
                return;
            }
            double height = weighted(average, term, from, to) / powers[order];
            if (order == 0 || Math.abs(height) * Math.sqrt(powers[order]) > CHANCE_SIGMAS / 2) {
                for (int t = from; t < to; t++) {
                    shape[t] += (float) height * term[t];
                }
            }
        }
    }

    private double weighted(float[] a, float[] b, int from, int to) {
        double sum = 0;
        for (int t = from; t < to; t++) {
            sum += a[t] * b[t] * weights[t];
        }
        return sum;
    }

    private void regress(float[] part, int first, int end, double expected) {
        for (int group = first; group < end; group++) {
            if (plane.isOpen(group)) {
                plane.subtract(group, part, (float) fitted(group, part, expected));
            }
        }
    }

    /** The least-squares multiple of a shape in a group's open samples, drawn toward what is expected. */
    private double fitted(int group, float[] part, double expected) {
        BitSet closed = plane.closed(group);
        System.arraycopy(part, 0, scratch, 0, samples);
        Series.centre(scratch, closed);
        double prior = 1 / (SPECTRUM_SPREAD * SPECTRUM_SPREAD);
        return (dot(plane.row(group), scratch) + prior * expected) / (dot(scratch, scratch) + prior);
    }
}
