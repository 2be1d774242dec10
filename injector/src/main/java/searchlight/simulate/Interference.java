package searchlight.simulate;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import searchlight.domain.BadInputException;
import searchlight.text.Faults;
import searchlight.text.Numbers;

/**
 * Which kinds of interference a telescope suffers, and how strongly. A strength of 1 is a bad day at a real site; both
 * the amplitude and the rate (or share of channels) of a kind go as the square root of its strength.
 */
public record Interference(Map<Kind, Double> strengths) implements Serializable {
    public static final Interference NONE = new Interference(Map.of());

    private static final double MAX_STRENGTH = 100;

    /** A kind of interference. Each reaches every beam at the same times and frequencies. */
    public enum Kind {
        /** Channels that are noisy, spiky, modulated or switched on and off. */
        BAD_CHANNELS,
        /** Channels stuck at one level. */
        DEAD_CHANNELS,
        /** Transmissions in a small part of the band, from 10 ms to 5 s long. */
        NARROW_BAND,
        /** Undispersed pulses across much or all of the band, alone or in trains. */
        SPIKES,
        /** The mains frequency and its harmonics. */
        HUM,
        /** Slow wandering of the total power. */
        DRIFT,
        /** Sudden changes of gain, in the whole band or in a part. */
        GAIN_STEPS,
        /** Tones that sweep up or down at a steady rate, which dispersion does not. */
        CHIRPS,
        /** Sweeps that follow the dispersion law, and differ from bursts only in being alike in all beams. */
        SWEPT;

        /** As it is typed. */
        String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public Interference {
        strengths = Map.copyOf(strengths);
        for (double strength : strengths.values()) {
            if (!(strength >= 0 && strength <= MAX_STRENGTH)) {
                throw new BadInputException("a strength of interference must be from 0 to 100, not " + strength);
            }
        }
    }

    /** Every kind at once. */
    public static Interference all(double strength) {
        Interference all = NONE;
        for (Kind kind : Kind.values()) {
            all = all.with(kind, strength);
        }
        return all;
    }

    /** Reads {@code none}, or a list such as {@code all=2,swept=0,hum} whose later entries win. A kind alone means 1. */
    public static Interference parse(String text) {
        Interference parsed = NONE;
        for (String entry : text.toLowerCase(Locale.ROOT).split(",", -1)) {
            String[] parts = entry.split("=", 2);
            String name = parts[0].strip();
            double strength = parts.length > 1 ? Numbers.parse(parts[1]).doubleValue() : 1;
            parsed = switch (name) {
                case "none" -> NONE;
                case "all" -> all(strength);
                default -> parsed.with(kindNamed(name), strength);
            };
        }
        return parsed;
    }

    public Interference with(Kind kind, double strength) {
        Map<Kind, Double> changed = new EnumMap<>(Kind.class);
        changed.putAll(strengths);
        changed.put(kind, strength);
        return new Interference(changed);
    }

    public Interference without(Kind kind) {
        return with(kind, 0);
    }

    /** The factor on a kind's amplitude and on its rate; 0 if it is off. */
    double factor(Kind kind) {
        return Math.sqrt(strengths.getOrDefault(kind, 0.0));
    }

    private static Kind kindNamed(String name) {
        List<String> labels = Arrays.stream(Kind.values()).map(Kind::label).toList();
        if (!labels.contains(name)) {
            throw new BadInputException(
                    "there is no kind " + Faults.quote(name) + "; choose none, all, " + String.join(", ", labels));
        }
        return Kind.values()[labels.indexOf(name)];
    }
}
