package searchlight.sift;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import searchlight.domain.BadInputException;
import searchlight.domain.Verdict;
import searchlight.text.Faults;

/** The reasons to call a pulse interference although it is within the thresholds, in the order in which they are tried. */
enum Veto {
    /** It fills less of the band than the user allows. */
    NARROW_BAND(Verdict.NARROW_BAND) {
        @Override
        Optional<Fit> interference(Measurement measured, Limits limits) {
            return Optional.of(measured.fit().whole()).filter(fit -> measured.bandShare() < limits.bandShareMin);
        }
    },

    /** Little of it lies outside one slice of the band, and within a slice no sweep can be seen. */
    ONE_SLICE(Verdict.NARROW_BAND) {
        @Override
        Optional<Fit> interference(Measurement measured, Limits limits) {
            return Optional.of(measured.fit().body())
                    .filter(body -> body.cut().slices().isFine()
                            && body.image().bySlice().snrBeyondOneSlice()
                                    < Math.min(limits.snrMin, OUTSIDE_SHARE * Math.sqrt(body.power())));
        }
    },

    /** A template with no sweep fits it nearly as well. A user who asks for DM 0 wants such pulses, if they are broad. */
    NO_SWEEP(Verdict.UNDISPERSED) {
        @Override
        Optional<Fit> interference(Measurement measured, Limits limits) {
            return limits.dmMin == 0 && measured.bandShare() >= BROAD_SHARE
                    ? Optional.empty()
                    : new Rivals(measured.beam(), measured.fit()).undispersed();
        }
    },

    /** A tone that slides at a steady rate fits it clearly better. */
    STRAIGHT_SWEEP(Verdict.STRAIGHT_SWEEP) {
        @Override
        Optional<Fit> interference(Measurement measured, Limits limits) {
            return new Rivals(measured.beam(), measured.fit()).straight();
        }
    };

    /** What the user has set that bears on a veto. */
    record Limits(double snrMin, double dmMin, double bandShareMin) {}

    private static final double BROAD_SHARE = 0.25;
    /** A burst in two slices keeps 0.7 of its S/N without one of them. */
    private static final double OUTSIDE_SHARE = 0.45;

    private final Verdict verdict;

    Veto(Verdict verdict) {
        this.verdict = verdict;
    }

    /** The fit that shows the pulse to be interference, if this veto holds. */
    abstract Optional<Fit> interference(Measurement measured, Limits limits);

    Verdict verdict() {
        return verdict;
    }

    /** Reads {@code none}, or names with commas between them. */
    static Set<Veto> named(String text) {
        List<String> labels = Arrays.stream(values()).map(Veto::label).toList();
        Set<Veto> vetoes = EnumSet.noneOf(Veto.class);
        for (String entry : text.toLowerCase(Locale.ROOT).split(",", -1)) {
            if (labels.contains(entry.strip())) {
                vetoes.add(values()[labels.indexOf(entry.strip())]);
            } else if (!text.strip().equalsIgnoreCase("none")) {
                throw new BadInputException(
                        "expected none, or some of " + String.join(", ", labels) + ", not " + Faults.quote(entry));
            }
        }
        return vetoes;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
