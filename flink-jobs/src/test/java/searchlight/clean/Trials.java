package searchlight.clean;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.CleanStretch;
import searchlight.domain.RawBeam;
import searchlight.domain.Spectra;
import searchlight.formats.Observation;
import searchlight.formats.ReadOptions;
import searchlight.inject.Burst;
import searchlight.inject.Morphology;
import searchlight.inject.Parameter;
import searchlight.inject.Population;
import searchlight.inject.Range;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.testing.Needs;

/** The bursts and the real interference that cleaning is tried on. */
final class Trials {
    /** Every kind at twice a bad day's strength, but for those that sweep, which cleaning spares. */
    static final String HEAVY = "all=2,swept=0,chirps=0";

    /** What cleaning left in a stretch, and the share of it that it flagged. */
    record Left(double snr, double flagged) {}

    private Trials() {}

    /** A time anywhere in the second stretch. */
    static double timeS(Band band, SplittableRandom random) {
        return (1 + random.nextDouble()) * Backdrop.SAMPLES * band.sampleS();
    }

    static Burst draw(Morphology kind, Band band, Range dms, double snr, SplittableRandom random) {
        Telescope telescope = Telescope.builder(band, 1, 1).build();
        Map<Parameter, Range> ranges = Map.of(
                Parameter.TIME, Range.only(timeS(band, random)), Parameter.DM, dms, Parameter.SNR, Range.only(snr));
        return new Population(ranges, List.of(), kind)
                .draw("burst", telescope.scan(), telescope.beams().get(0), Settings.DEFAULTS, random)
                .burst();
    }

    static Left left(RfiCleaner cleaner, Spectra raw) {
        CleanStretch clean = new CleanStretch(raw.channels(), raw.samples());
        double flagged = cleaner.clean(raw, clean);
        return new Left(Residue.highestSnr(clean), flagged);
    }

    /** Each stretch of four files from Parkes. */
    static List<Left> atParkes(Set<Step> steps) throws IOException {
        List<Left> found = new ArrayList<>();
        for (String name : List.of("8bit_1.fil", "8bit_2.fil", "2bit.fil", "4bit.sf")) {
            Path file = Needs.realData("formats/parkes_" + name);
            BeamSource source =
                    Observation.open(List.of(file), ReadOptions.DEFAULTS).get(0);
            RfiCleaner cleaner = new RfiCleaner(source.scan(), Settings.DEFAULTS, steps);
            Spectra raw = source.scan()
                    .newSpectra(RfiCleaner.stretchSamples(source.scan().band()));
            try (RawBeam beam = source.open()) {
                for (long first = 0; first < source.samples(); first += raw.samples()) {
                    beam.read(first, raw);
                    found.add(left(cleaner, raw));
                }
            }
        }
        return found;
    }
}
