package searchlight.sift;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import searchlight.sift.Knob.Freedom;

/** Fits a template by the method of Levenberg and Marquardt, and cuts the data out again as it moves or sharpens. */
final class LeastSquares {
    private static final int MOST_CUTS = 6;
    private static final int MOST_STEPS = 12;
    /** The turn of a knob by which its derivative is found, and the longest turn of one step. */
    private static final double PROBE = 0.01;

    private static final double LONGEST_TURN = 2;
    /** A step that adds less than this to the power, plus this share of it, is the last. */
    private static final double SETTLED = 0.1;

    private static final double SETTLED_SHARE = 3e-4;
    private static final double[] DAMPINGS = {0.003, 0.1, 1, 10};

    private final MaskedBeam beam;

    LeastSquares(MaskedBeam beam) {
        this.beam = beam;
    }

    Fit fit(Template start, Freedom freedom) {
        return fit(start, freedom, new DynamicSpectrum(beam, start));
    }

    /** Begins on data that are cut out already. */
    Fit fit(Template start, Freedom freedom, DynamicSpectrum firstCut) {
        Fit fit = descend(start, freedom, firstCut);
        for (int cuts = 1; cuts < MOST_CUTS && !fit.cut().suits(fit.template()); cuts++) {
            fit = descend(fit.template(), freedom, new DynamicSpectrum(beam, fit.template()));
        }
        return fit;
    }

    private Fit descend(Template start, Freedom freedom, DynamicSpectrum cut) {
        double scale = new TemplateImage(cut, start).bestScale();
        if (!(scale > 0)) {
            return new Fit(start, cut, 0, 0);
        }
        double[] presence = cut.presence();
        Template template = start.withEach(part -> part.times(scale));
        TemplateImage image = new TemplateImage(cut, template);
        double power = image.power();
        double gain = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_STEPS && gain > SETTLED + SETTLED_SHARE * power; step++) {
            template = centred(template, presence);
            Slope slope = new Slope(template, Knob.of(template, freedom, beam), image);
            gain = 0;
            for (int i = 0; i < DAMPINGS.length && gain == 0; i++) {
                Template trial = slope.step(DAMPINGS[i]);
                TemplateImage trialImage = new TemplateImage(cut, trial);
                double trialPower = trialImage.power();
                if (trialPower > power) {
                    gain = trialPower - power;
                    power = trialPower;
                    template = trial;
                    image = trialImage;
                }
            }
        }
        return new Fit(
                centred(template, presence),
                cut,
                power,
                Knob.of(template, freedom, beam).size());
    }

    /** States each part in the middle of its power, where its time and fluence depend least on its other parameters. */
    private Template centred(Template template, double[] presence) {
        return template.withEach(part -> {
            double weights = 0;
            double sumMhz = 0;
            for (int s = 0; s < presence.length; s++) {
                double share = part.fluenceAt(beam.slices().mhz(s)) / part.fluence();
                weights += share * share * presence[s];
                sumMhz += share * share * presence[s] * beam.slices().mhz(s);
            }
            double mhz = weights > 1e-9 ? sumMhz / weights : part.mhz();
            return part.statedAt(mhz, template.arrivalS(part, mhz) - part.timeS());
        });
    }

    /** The normal equations at a template, for the knobs that are not pressed against a limit. */
    private static final class Slope {
        private final Template at;
        private final List<Knob> free = new ArrayList<>();
        private final double[] gradient;
        private final double[][] curvature;

        Slope(Template at, List<Knob> knobs, TemplateImage image) {
            this.at = at;
            gradient = new double[knobs.size()];
            curvature = new double[knobs.size()][knobs.size()];
            List<float[]> derivatives = new ArrayList<>();
            for (Knob knob : knobs) {
                double probe = knob.turn(at, PROBE).equals(at) ? -PROBE : PROBE;
                float[] derivative = image.paint(knob.turn(at, probe));
                double pull = 0;
                for (int i = 0; i < derivative.length; i++) {
                    derivative[i] = (derivative[i] - image.means[i]) * (float) (1 / probe);
                    pull += derivative[i] * (image.sums[i] - image.means[i] * image.counts[i]);
                }
                if (!knob.turn(at, Math.copySign(PROBE, pull)).equals(at)) {
                    int row = free.size();
                    free.add(knob);
                    derivatives.add(derivative);
                    gradient[row] = pull;
                    for (int column = 0; column <= row; column++) {
                        curvature[row][column] = image.overlap(derivative, derivatives.get(column));
                    }
                }
            }
        }

        /** The added 1 is a prior: a knob that the data hardly feel is turned by about 1. */
        Template step(double damping) {
            int size = free.size();
            double[][] root = new double[size][size];
            double[] turns = Arrays.copyOf(gradient, size);
            for (int row = 0; row < size; row++) {
                for (int column = 0; column <= row; column++) {
                    double sum = column < row ? curvature[row][column] : (curvature[row][row] + 1) * (1 + damping);
                    for (int k = 0; k < column; k++) {
                        sum -= root[row][k] * root[column][k];
                    }
                    root[row][column] = column < row ? sum / root[column][column] : Math.sqrt(Math.max(1, sum));
                    turns[row] =
                            column < row ? turns[row] - root[row][column] * turns[column] : turns[row] / root[row][row];
                }
            }
            double longest = LONGEST_TURN;
            for (int row = size - 1; row >= 0; row--) {
                for (int k = row + 1; k < size; k++) {
                    turns[row] -= root[k][row] * turns[k];
                }
                turns[row] /= root[row][row];
                longest = Math.max(longest, Math.abs(turns[row]));
            }
            Template moved = at;
            for (int k = 0; k < size; k++) {
                moved = free.get(k).turn(moved, turns[k] * LONGEST_TURN / longest);
            }
            return moved;
        }
    }
}
