package searchlight.inject;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.Scan;
import searchlight.sensitivity.Radiometer;
import searchlight.settings.Settings;

/**
 * The bursts that a user asked for: a range, or one value, for each parameter that was given.
 *
 * @param library ready-made shapes to choose among; empty for model bursts
 */
public record Population(Map<Parameter, Range> ranges, List<LibraryBurst> library) implements Serializable {
    public Population {
        ranges = Map.copyOf(ranges);
        library = List.copyOf(library);
    }

    /** Whether it has a value for a parameter, or for what takes that parameter's place. */
    public boolean has(Parameter parameter) {
        return ranges.containsKey(parameter)
                || (parameter == Parameter.SNR && ranges.containsKey(Parameter.FLUENCE))
                || (parameter.isShape() && !library.isEmpty());
    }

    /** Whether it says more of the bursts' shape than their width. */
    public boolean isShaped() {
        return Arrays.stream(Parameter.values())
                .anyMatch(parameter -> parameter.isShape() && parameter != Parameter.WIDTH && has(parameter));
    }

    /** The least value that a parameter can have. */
    public double lowest(Parameter parameter) {
        return range(parameter, byDefault(parameter)).min();
    }

    /** This population with a range for a parameter, unless it has one. */
    public Population orElse(Parameter parameter, double min, double max) {
        return has(parameter) ? this : with(parameter, new Range(min, max));
    }

    private Population with(Parameter parameter, Range range) {
        Map<Parameter, Range> more = new EnumMap<>(Map.of(parameter, range));
        ranges.forEach(more::putIfAbsent);
        return new Population(more, library);
    }

    /** Refuses parameters that are missing, out of range or at odds. The time need not be given. */
    public Population checked() {
        for (Parameter needed : List.of(Parameter.DM, Parameter.WIDTH, Parameter.SNR)) {
            if (!has(needed) && !(needed == Parameter.DM && !library.isEmpty())) {
                throw new BadInputException("a burst needs " + needed.key()
                        + (needed == Parameter.SNR ? " or fluence" : "") + "; give --" + needed.key());
            }
        }
        if (ranges.containsKey(Parameter.SNR) && ranges.containsKey(Parameter.FLUENCE)) {
            throw new BadInputException("snr and fluence both give a burst's strength; leave one out");
        }
        Parameter strength = ranges.containsKey(Parameter.SNR) ? Parameter.SNR : Parameter.FLUENCE;
        if (range(strength, 0).min() <= 0) {
            throw new BadInputException(strength.key() + " must be above 0");
        }
        for (Parameter given : Parameter.values()) {
            if (ranges.containsKey(given) && given.isShape() && !library.isEmpty()) {
                throw new BadInputException("a library burst has its own shape; leave out " + given.key());
            }
        }
        var unusedLowest =
                model(parameter -> range(parameter, byDefault(parameter)).min(), 0);
        var unusedHighest =
                model(parameter -> range(parameter, byDefault(parameter)).max(), 0);
        return this;
    }

    /** One of its bursts, as the centre of a beam would get it. */
    public Injection draw(String id, Scan scan, Beam beam, Settings settings, SplittableRandom random) {
        Band band = scan.band();
        Map<Parameter, Double> drawn = new EnumMap<>(Parameter.class);
        for (Parameter parameter : Parameter.values()) {
            Range range = range(parameter, byDefault(parameter));
            boolean isPlace = parameter == Parameter.TIME || parameter == Parameter.CENTRE;
            drawn.put(parameter, isPlace ? range.evenlyAt(random.nextDouble()) : range.draw(random));
        }
        double bandwidthMhz = drawn.getOrDefault(Parameter.BANDWIDTH, 0.0);
        if (range(Parameter.BANDWIDTH, 0).varies() && !has(Parameter.CENTRE)) {
            double playMhz = Math.max(0, band.bandwidthMhz() - bandwidthMhz);
            drawn.put(Parameter.CENTRE, band.centreMhz() + (random.nextDouble() - 0.5) * playMhz);
        }
        Burst burst = model(parameter -> drawn.getOrDefault(parameter, 0.0), random.nextLong());
        Injection injection = Injection.of(id, beam.index(), burst);
        if (!library.isEmpty()) {
            LibraryBurst chosen = library.get(random.nextInt(library.size()));
            injection = chosen.placed(injection, has(Parameter.DM), band);
        }
        if (ranges.containsKey(Parameter.FLUENCE)) {
            double perSnr = injection.image(band).fluenceJyMs(radiometer(scan, beam, settings));
            double fluence = drawn.getOrDefault(Parameter.FLUENCE, 0.0);
            injection = injection.withSnr(fluence / perSnr * quantisingEfficiency(scan.bits()));
        }
        return injection;
    }

    private Range range(Parameter parameter, double byDefault) {
        return ranges.getOrDefault(parameter, Range.only(byDefault));
    }

    private static double byDefault(Parameter parameter) {
        return parameter == Parameter.WIDTH || parameter == Parameter.SUB_BURSTS ? 1 : 0;
    }

    private Burst model(ToDoubleFunction<Parameter> value, long seed) {
        double widthMs = value.applyAsDouble(Parameter.WIDTH);
        Burst plain = Burst.of(
                value.applyAsDouble(Parameter.TIME),
                value.applyAsDouble(Parameter.DM),
                widthMs,
                value.applyAsDouble(Parameter.SNR));
        BurstSpectrum spectrum = new BurstSpectrum(
                value.applyAsDouble(Parameter.SPECTRAL_INDEX),
                value.applyAsDouble(Parameter.CENTRE),
                value.applyAsDouble(Parameter.BANDWIDTH),
                value.applyAsDouble(Parameter.SCINTILLATION),
                seed);
        int count = (int) Math.rint(value.applyAsDouble(Parameter.SUB_BURSTS));
        double spacingMs = has(Parameter.SPACING) ? value.applyAsDouble(Parameter.SPACING) : 2 * widthMs;
        return plain.withScatteringMs(value.applyAsDouble(Parameter.SCATTERING))
                .withSpectrum(spectrum)
                .withSubBursts(
                        count == 1
                                ? SubBursts.ONE
                                : new SubBursts(count, spacingMs, value.applyAsDouble(Parameter.DRIFT)));
    }

    private static Radiometer radiometer(Scan scan, Beam beam, Settings settings) {
        Optional<Radiometer> known = Radiometer.of(scan, beam, settings);
        return known.orElseThrow(() -> new BadInputException("a fluence needs the telescope's sensitivity; give"
                + " --sefd in Jy, or --sefd gmrt for data in one of its bands 3, 4 and 5"));
    }

    /** The share of a faint signal's S/N that a well-set quantiser keeps. */
    private static double quantisingEfficiency(int bits) {
        return switch (bits) {
            case 1 -> Math.sqrt(2 / Math.PI);
            case 2 -> 0.94;
            default -> 1;
        };
    }
}
