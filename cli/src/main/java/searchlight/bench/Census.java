package searchlight.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import searchlight.bench.Sky.Planted;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.GmrtBand;
import searchlight.inject.Burst;
import searchlight.inject.Injection;
import searchlight.inject.Morphology;
import searchlight.inject.Parameter;
import searchlight.inject.Population;
import searchlight.inject.Range;
import searchlight.inject.Seeds;
import searchlight.settings.Settings;

/**
 * The skies of the parts that count bursts. Within a scan the bursts follow closely in order of DM, so that their sweeps
 * run side by side and never cross.
 *
 * @param channels each is a run of its own, with the same bursts
 * @param bursts how many there are in all bands together, of the shaped or of the thin ones
 * @param snr the matched S/N of the shaped bursts
 * @param interference its strength among the shaped bursts and in the noise
 * @param hours of noise, in all bands together
 */
public record Census(List<Integer> channels, int bursts, double snr, double interference, double hours) {
    public static final Census DEFAULT = new Census(List.of(1024), 96, 12, 0, 0.25);

    /** The thin bursts would be this bright in a boxcar if centred on a sample, so that most have an oracle S/N of 10.5 to 12. */
    private static final double THIN_SNR = 11.8;

    private static final Range SHAPED_DM = new Range(50, 1500);
    private static final Range WIDE_SWEEP_S = new Range(2, 3.3);
    private static final List<Double> WIDE_MS = List.of(60.0, 200.0, 500.0);
    private static final List<Double> WIDE_SNRS = List.of(38.0, 189.0, 2000.0);
    private static final int TRAIN_PULSES = 8;
    private static final double TRAIN_PERIOD_S = 0.4;
    private static final double MARGIN_S = 2;
    private static final double LONGEST_NOISE_S = 1800;

    public Census {
        channels = List.copyOf(channels);
        if (channels.stream().anyMatch(count -> count < 64 || count > 16_384)) {
            throw new BadInputException("--channels must be from 64 to 16384");
        } else if (bursts < 1 || bursts > 100_000) {
            throw new BadInputException("--bursts must be from 1 to 100000, not " + bursts);
        } else if (!(snr > 0 && snr <= 1e6)) {
            throw new BadInputException("--snr must be above 0 and at most 1000000, not " + snr);
        } else if (!(hours >= 0.001 && hours <= 1000)) {
            throw new BadInputException("--hours must be from 0.001 to 1000, not " + hours);
        }
    }

    /** The kinds take turns, and so do the bands. */
    List<Sky> shaped(List<GmrtBand> presets, int channelCount, long seed) {
        Morphology[] kinds = Morphology.values();
        Population any = new Population(Map.of(Parameter.DM, SHAPED_DM, Parameter.SNR, Range.only(snr)), List.of());
        return skies(presets, channelCount, Seeds.derive(seed, 1), interference, 1.5, (band, place, random) -> {
            BeamSource like = Sky.of(band, 1, List.of(), 0, 0).beam();
            List<Planted> drawn = new ArrayList<>();
            for (int i = 0; i < bursts; i++) {
                Morphology kind = kinds[i % kinds.length];
                if (i / kinds.length % presets.size() == place) {
                    Injection one =
                            any.ofKind(kind).draw("", like.scan(), like.beam(), Settings.DEFAULTS, random.split());
                    drawn.add(new Planted(kind.label(), one.burst()));
                }
            }
            return drawn;
        });
    }

    /** Plain bursts of up to one sample, at DMs that smear them by no more than that in the middle of the band. */
    List<Sky> thin(List<GmrtBand> presets, int channelCount, long seed) {
        return skies(presets, channelCount, Seeds.derive(seed, 2), 0, 0.7, (band, place, random) -> {
            double sharpDm = band.sampleS() / band.smearS(1, band.centreMhz());
            Range dms = new Range(15, Math.max(15, Math.min(SHAPED_DM.max(), sharpDm)));
            List<Planted> drawn = new ArrayList<>();
            for (int i = place; i < bursts; i += presets.size()) {
                Burst unit = Burst.of(0, dms.draw(random), random.nextDouble(0.5, 1) * band.sampleS() * 1e3, 1);
                drawn.add(new Planted(
                        "", unit.withSnr(THIN_SNR / Injection.of("", 0, unit).expectedSnr(band))));
            }
            return drawn;
        });
    }

    /** Each width at each S/N, and then a scan with bright pulses in a row. */
    static List<Sky> wide(List<GmrtBand> presets, int channelCount, long seed) {
        long family = Seeds.derive(seed, 3);
        List<Sky> skies = skies(presets, channelCount, family, 0, 2, (band, place, random) -> {
            List<Planted> drawn = new ArrayList<>();
            for (double widthMs : WIDE_MS) {
                for (double strength : WIDE_SNRS) {
                    double dm = WIDE_SWEEP_S.draw(random) / band.sweepS(1);
                    String row = String.format(Locale.ROOT, "%.0f ms, S/N %.0f", widthMs, strength);
                    drawn.add(new Planted(row, Burst.of(0, dm, widthMs, strength)));
                }
            }
            return drawn;
        });
        for (GmrtBand preset : presets) {
            Band band = preset.band(channelCount);
            SplittableRandom random = Seeds.generator(~family, preset.number());
            Burst first = Burst.of(MARGIN_S + random.nextDouble(), 1 / band.sweepS(1), 20, 200);
            List<Planted> train = new ArrayList<>();
            for (int i = 0; i < TRAIN_PULSES; i++) {
                train.add(new Planted("20 ms, S/N 200, in a row", first.withTimeS(first.timeS() + i * TRAIN_PERIOD_S)));
            }
            skies.add(sky(band, train, 0, random.nextLong()));
        }
        return skies;
    }

    /** An even number of equal scans in each band, so that cores share them evenly. */
    List<Sky> noise(List<GmrtBand> presets, int channelCount, long seed) {
        double perBandS = 3600 * hours / presets.size();
        int scans = 2 * (int) Math.ceil(perBandS / LONGEST_NOISE_S / 2);
        List<Sky> skies = new ArrayList<>();
        for (GmrtBand preset : presets) {
            SplittableRandom random = Seeds.generator(Seeds.derive(seed, 4), 100_000L * preset.number() + channelCount);
            for (int scan = 0; scan < scans; scan++) {
                skies.add(Sky.of(
                        preset.band(channelCount), perBandS / scans, List.of(), interference, random.nextLong()));
            }
        }
        return skies;
    }

    /** Draws one band's bursts, with no times yet. */
    private interface Draw {
        List<Planted> bursts(Band band, int placeAmongBands, SplittableRandom random);
    }

    /** Two scans a band, of its lower and its higher DMs. The longer is first in every other band, to even out two cores. */
    private static List<Sky> skies(
            List<GmrtBand> presets, int channelCount, long seed, double interference, double gapS, Draw draw) {
        List<Sky> skies = new ArrayList<>();
        for (int place = 0; place < presets.size(); place++) {
            Band band = presets.get(place).band(channelCount);
            SplittableRandom random = Seeds.generator(seed, presets.get(place).number());
            List<Planted> drawn = new ArrayList<>(draw.bursts(band, place, random));
            drawn.sort(Comparator.comparingDouble(planted -> planted.burst().dm()));
            int half = drawn.size() / 2;
            int end = skies.size();
            for (List<Planted> some : List.of(drawn.subList(0, half), drawn.subList(half, drawn.size()))) {
                if (!some.isEmpty()) {
                    Sky sky = sky(band, inTurn(some, gapS, random), interference, random.nextLong());
                    skies.add(place % 2 == 0 ? skies.size() : end, sky);
                }
            }
        }
        return skies;
    }

    private static List<Planted> inTurn(List<Planted> bursts, double gapS, SplittableRandom random) {
        List<Planted> timed = new ArrayList<>();
        double freeS = MARGIN_S - gapS / 2;
        for (Planted planted : bursts) {
            double reachS = 2 * planted.burst().widthMs() / 1e3;
            double timeS = freeS + gapS * random.nextDouble(0.7, 1.3) + reachS;
            timed.add(new Planted(planted.row(), planted.burst().withTimeS(timeS)));
            freeS = timeS + reachS;
        }
        return timed;
    }

    private static Sky sky(Band band, List<Planted> bursts, double interference, long seed) {
        double endS = bursts.stream()
                .mapToDouble(planted -> planted.burst().endS(band))
                .max()
                .orElse(0);
        return Sky.of(band, endS + MARGIN_S, bursts, interference, seed);
    }
}
