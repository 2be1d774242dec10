package searchlight.inject;

import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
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
 * @param kind draws what the ranges leave open of a model burst's shape; null for a plain one
 */
public record Population(
        Map<Parameter, Range> ranges,
        List<LibraryBurst> library,
        @Nullable Morphology kind) implements Serializable {
    public Population {
        ranges = Map.copyOf(ranges);
        library = List.copyOf(library);
    }

    public Population(Map<Parameter, Range> ranges, List<LibraryBurst> library) {
        this(ranges, library, null);
    }

    public Population ofKind(@Nullable Morphology newKind) {
        return new Population(ranges, library, newKind);
    }

    /** Whether it has a value for a parameter, or for what takes that parameter's place. */
    public boolean has(Parameter parameter) {
        return ranges.containsKey(parameter)
                || (parameter == Parameter.SNR && ranges.containsKey(Parameter.FLUENCE))
                || (parameter == Parameter.WIDTH && kind != null)
                || (parameter.isShape() && !library.isEmpty());
    }

    /** Whether it says more of the bursts' shape than their width. */
    public boolean isShaped() {
        return kind != null
                || Arrays.stream(Parameter.values())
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
        return new Population(more, library, kind);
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
        if (ranges.containsKey(Parameter.BANDWIDTH) && ranges.containsKey(Parameter.GAUSSIAN)) {
            throw new BadInputException("bandwidth-mhz and gaussian-mhz both limit a burst's band; leave one out");
        }
        if (kind != null && !library.isEmpty()) {
            throw new BadInputException("a library burst has its own shape; leave out kind");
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
        var unusedLowest = model(ends(Range::min), 0);
        var unusedHighest = model(ends(Range::max), 0);
        return this;
    }

    /** One of its bursts, as the centre of a beam would get it. */
    public Injection draw(String id, Scan scan, Beam beam, Settings settings, SplittableRandom random) {
        Band band = scan.band();
        Map<Parameter, Double> drawn = drawValues(band, random);
        Burst burst = model(drawn, random.nextLong());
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

    /** Every parameter takes its turn at the generator, given or not; the two widths of a spectrum share one. */
    private Map<Parameter, Double> drawValues(Band band, SplittableRandom random) {
        Parameter extent = ranges.containsKey(Parameter.GAUSSIAN) ? Parameter.GAUSSIAN : Parameter.BANDWIDTH;
        Map<Parameter, Double> drawn = new EnumMap<>(Parameter.class);
        for (Parameter turn : EnumSet.complementOf(EnumSet.of(Parameter.GAUSSIAN))) {
            Parameter parameter = turn == Parameter.BANDWIDTH ? extent : turn;
            double share = random.nextDouble();
            Range range = ranges.get(parameter);
            if (range != null) {
                boolean isPlace = parameter == Parameter.TIME || parameter == Parameter.CENTRE;
                drawn.put(parameter, isPlace ? range.evenlyAt(share) : range.at(share));
            }
        }
        if (kind != null) {
            kind.complete(drawn, band, random.split());
        }
        if (range(extent, 0).varies()) {
            Morphology.place(drawn, drawn.getOrDefault(extent, 0.0), band, random);
        }
        return drawn;
    }

    private Map<Parameter, Double> ends(ToDoubleFunction<Range> end) {
        Map<Parameter, Double> values = new EnumMap<>(Parameter.class);
        ranges.forEach((parameter, range) -> values.put(parameter, end.applyAsDouble(range)));
        return values;
    }

    private Range range(Parameter parameter, double byDefault) {
        return ranges.getOrDefault(parameter, Range.only(byDefault));
    }

    private static double byDefault(Parameter parameter) {
        return parameter == Parameter.WIDTH || parameter == Parameter.SUB_BURSTS ? 1 : 0;
    }

    private static Burst model(Map<Parameter, Double> values, long seed) {
        ToDoubleFunction<Parameter> value = parameter -> values.getOrDefault(parameter, byDefault(parameter));
        boolean gaussian = values.containsKey(Parameter.GAUSSIAN);
        double widthMs = value.applyAsDouble(Parameter.WIDTH);
        Burst plain = Burst.of(
                value.applyAsDouble(Parameter.TIME),
                value.applyAsDouble(Parameter.DM),
                widthMs,
                value.applyAsDouble(Parameter.SNR));
        BurstSpectrum spectrum = new BurstSpectrum(
                value.applyAsDouble(Parameter.SPECTRAL_INDEX),
                value.applyAsDouble(Parameter.CENTRE),
                value.applyAsDouble(gaussian ? Parameter.GAUSSIAN : Parameter.BANDWIDTH),
                value.applyAsDouble(Parameter.SCINTILLATION),
                seed,
                gaussian);
        int count = (int) Math.rint(value.applyAsDouble(Parameter.SUB_BURSTS));
        double spacingMs = values.getOrDefault(Parameter.SPACING, 2 * widthMs);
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
