package searchlight.inject;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.random.RandomGenerator;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.text.Faults;

/** The ways in which real bursts depart from a flat, sharp pulse. Each draws the parameters that the user left open. */
public enum Morphology {
    /** A Gaussian spectrum whose FWHM is 6 to 25% of the band, and lies anywhere within it. */
    NARROW("narrow-band"),
    /** A tail of 8 to 60 ms at the band's centre. */
    SCATTERED("scattered"),
    /** A spectral index of 8 to 16, of either sign. */
    STEEP("steep-spectrum"),
    /** Three or four Gaussian parts of 12 to 22% of the band, each later and lower than the last. */
    DRIFTING("drifting");

    private static final Range WIDTH_MS = new Range(2, 10);
    private static final Range NARROW_SHARE = new Range(0.06, 0.25);
    private static final Range TAIL_MS = new Range(8, 60);
    private static final Range STEEP_INDEX = new Range(8, 16);
    private static final Range PART_SHARE = new Range(0.12, 0.22);

    /** From one part of a train to the next, in their own widths in time and in frequency. */
    private static final Range STEP_IN_TIME = new Range(1.5, 3);

    private static final Range STEP_IN_FREQUENCY = new Range(0.7, 1.15);

    private final String longLabel;

    Morphology(String longLabel) {
        this.longLabel = longLabel;
    }

    /** Takes the names that {@code completeness} prints as well. */
    public static Morphology labelled(String label) {
        List<String> labels = Arrays.stream(values()).map(Morphology::label).toList();
        return Arrays.stream(values())
                .filter(kind -> kind.answersTo(label))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "there is no kind " + Faults.quote(label) + "; choose among " + String.join(", ", labels)));
    }

    /** As it is typed and printed. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    private boolean answersTo(String text) {
        return text.strip().equalsIgnoreCase(label()) || text.strip().equalsIgnoreCase(longLabel);
    }

    /** Adds the values that are missing. */
    void complete(Map<Parameter, Double> values, Band band, RandomGenerator random) {
        double widthMs = values.computeIfAbsent(Parameter.WIDTH, open -> WIDTH_MS.draw(random));
        switch (this) {
            case NARROW -> place(values, partMhz(values, NARROW_SHARE, band, random), band, random);
            case SCATTERED -> values.putIfAbsent(Parameter.SCATTERING, TAIL_MS.draw(random));
            case STEEP ->
                values.putIfAbsent(
                        Parameter.SPECTRAL_INDEX, (random.nextBoolean() ? 1 : -1) * STEEP_INDEX.draw(random));
            case DRIFTING -> drift(values, widthMs, band, random);
        }
    }

    private static void drift(Map<Parameter, Double> values, double widthMs, Band band, RandomGenerator random) {
        double partMhz = partMhz(values, PART_SHARE, band, random);
        double parts = Math.rint(values.computeIfAbsent(Parameter.SUB_BURSTS, open -> 3.0 + random.nextInt(2)));
        double spacingMs = values.computeIfAbsent(Parameter.SPACING, open -> widthMs * STEP_IN_TIME.draw(random));
        double driftMhzPerMs = values.computeIfAbsent(
                Parameter.DRIFT, open -> spacingMs == 0 ? 0 : -partMhz * STEP_IN_FREQUENCY.draw(random) / spacingMs);
        place(values, partMhz + (parts - 1) * Math.abs(driftMhzPerMs) * spacingMs, band, random);
    }

    private static double partMhz(Map<Parameter, Double> values, Range share, Band band, RandomGenerator random) {
        Double flatMhz = values.get(Parameter.BANDWIDTH);
        return flatMhz != null
                ? flatMhz
                : values.computeIfAbsent(Parameter.GAUSSIAN, open -> band.bandwidthMhz() * share.draw(random));
    }

    /** Draws a centre, unless there is one, from which a span stays within the band. */
    static void place(Map<Parameter, Double> values, double spanMhz, Band band, RandomGenerator random) {
        double playMhz = Math.max(0, band.bandwidthMhz() - spanMhz);
        values.computeIfAbsent(Parameter.CENTRE, open -> band.centreMhz() + (random.nextDouble() - 0.5) * playMhz);
    }
}
