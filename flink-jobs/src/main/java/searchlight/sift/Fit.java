package searchlight.sift;

import java.util.Arrays;
import java.util.List;
import searchlight.sift.Slices.Run;

/**
 * A template that has been fitted, and the data that it was fitted to.
 *
 * @param power by how much it lowers their chi-squared
 * @param knobs how many parameters were free
 */
record Fit(Template template, DynamicSpectrum cut, double power, int knobs) {
    /** A boxcar is free in time, DM, width and height too. */
    private static final int BOXCAR_KNOBS = 4;
    /** A part of the band must have this many times the S/N of the whole to be chosen. */
    private static final double SUB_BAND_GAIN = 1.15;

    /** The square of its matched S/N. Each further parameter gains 1 from the noise on average, which is taken back. */
    double merit() {
        return Math.max(0, power - Math.max(0, knobs - BOXCAR_KNOBS));
    }

    TemplateImage image() {
        return new TemplateImage(cut, template);
    }

    /** The matched S/N that some of its parts would have alone. */
    double snrOf(List<Part> parts) {
        TemplateImage alone = new TemplateImage(cut, template.withParts(parts));
        return Math.sqrt(alone.overlap(alone.means, alone.means));
    }

    /** The share of this template that another one would account for. */
    double shareIn(Template other) {
        TemplateImage image = image();
        return image.overlap(image.means, image.paint(other)) / image.overlap(image.means, image.means);
    }

    /** The fluence of some of its parts in each slice. */
    double[] spectrumOf(List<Part> parts) {
        double[] spectrum = new double[cut.slices().count()];
        for (Part part : parts) {
            Arrays.setAll(
                    spectrum, s -> spectrum[s] + part.fluenceAt(cut.slices().mhz(s)));
        }
        return spectrum;
    }

    /** The slices in which a boxcar shows some of its parts best. A broadband burst keeps them all. */
    Run bandOf(List<Part> parts) {
        double[] presence = cut.presence();
        double[] sums = spectrumOf(parts);
        Arrays.setAll(sums, s -> sums[s] * presence[s]);
        return cut.slices().brightest(sums, presence, SUB_BAND_GAIN);
    }
}
