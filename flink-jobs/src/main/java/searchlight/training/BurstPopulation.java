package searchlight.training;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import searchlight.domain.Band;
import searchlight.inject.Burst;
import searchlight.inject.BurstSpectrum;
import searchlight.inject.Morphology;
import searchlight.inject.Range;
import searchlight.inject.SubBursts;

/** Draws bursts of every model, on the scales of one band. */
final class BurstPopulation {
    private static final List<Morphology> KINDS = List.of(Morphology.values());
    private static final Range FAINT = new Range(8, 15);
    private static final Range ORDINARY = new Range(11, 70);
    private static final Range BRIGHT = new Range(60, 3000);
    private static final Range WIDTH_SAMPLES = new Range(0.4, 80);
    private static final Range SHAPED_WIDTH_SAMPLES = new Range(1, 14);

    /** A burst in fewer channels than this cannot be told from a bad channel. */
    private static final double LEAST_CHANNELS = 3;

    private final SplittableRandom random;
    private final Band band;
    private final double seconds;
    private final Range dms;
    private final double brightShare;

    BurstPopulation(SplittableRandom random, Band band, double seconds, Range dms) {
        this.random = random;
        this.band = band;
        this.seconds = seconds;
        this.dms = dms;
        // Bright bursts show in their neighbours' images, so most scans have none.
        this.brightShare = chance(0.35) ? 0.6 : 0;
    }

    /** Bursts that have nothing to do with each other. */
    List<Burst> singles(int count) {
        return Stream.generate(this::draw).limit(count).toList();
    }

    /** A pulsar's or a repeater's: one shape at a steady period, varying in strength. */
    List<Burst> train(int count) {
        Burst first = draw();
        double periodS = first.observedWidthS(band) * between(5, 120);
        double scatter = random.nextDouble(0.8);
        return IntStream.range(0, count)
                .mapToObj(i -> first.withTimeS(first.timeS() + (i - count / 2) * periodS)
                        .withSnr(first.snr() * Math.exp(scatter * random.nextGaussian())))
                .filter(burst -> burst.timeS() < seconds && burst.endS(band) > 0)
                .toList();
    }

    private Burst draw() {
        double dm = chance(0.5) ? dms.draw(random) : random.nextDouble(dms.min(), dms.max());
        double snr = (chance(brightShare) ? BRIGHT : chance(0.5) ? FAINT : ORDINARY).draw(random);
        boolean shaped = chance(0.55);
        double widthMs =
                (shaped && chance(0.8) ? SHAPED_WIDTH_SAMPLES : WIDTH_SAMPLES).draw(random) * band.sampleS() * 1e3;
        Burst plain = Burst.of(timeS(band.sweepS(dm)), dm, widthMs, snr);
        return shaped ? ofOneShape(plain) : mixed(plain);
    }

    /** Well beyond the ranges of {@link Morphology} on every side. Narrow ones are the most like interference. */
    private Burst ofOneShape(Burst plain) {
        Morphology kind = chance(0.3) ? Morphology.NARROW : KINDS.get(random.nextInt(KINDS.size()));
        Burst burst = switch (kind) {
            case NARROW -> plain.withSpectrum(peak(partMhz(0.04, 0.35), 0));
            case SCATTERED -> plain.withScatteringMs(between(4, 70) * band.sampleS() * 1e3);
            case STEEP -> {
                double index = Math.min(50, between(2, 10) * band.centreMhz() / band.bandwidthMhz());
                yield plain.withSpectrum(BurstSpectrum.FLAT.withIndex(chance(0.5) ? index : -index));
            }
            case DRIFTING -> {
                int parts = random.nextInt(2, 6);
                double partMhz = partMhz(0.08, 0.28);
                double stepMhz = between(0.5, 1.3) * partMhz;
                double spacingMs = plain.widthMs() * between(1.3, 4);
                yield plain.withSpectrum(peak(partMhz, (parts - 1) * stepMhz))
                        .withSubBursts(new SubBursts(parts, spacingMs, -stepMhz / spacingMs));
            }
        };
        return kind != Morphology.SCATTERED && chance(0.12) ? scattered(burst) : burst;
    }

    private double partMhz(double leastShare, double mostShare) {
        return Math.max(LEAST_CHANNELS * band.channelMhz(), between(leastShare, mostShare) * band.bandwidthMhz());
    }

    /** Anywhere that leaves room for its drift. Most are Gaussian, and some are flat or broken into scintles. */
    private BurstSpectrum peak(double widthMhz, double driftMhz) {
        double freeMhz = Math.max(0, band.bandwidthMhz() - 0.5 * widthMhz - driftMhz);
        double centreMhz = band.centreMhz() + random.nextDouble(-0.5, 0.5) * freeMhz;
        BurstSpectrum spectrum = chance(0.85)
                ? BurstSpectrum.FLAT.peakingAt(centreMhz, widthMhz)
                : BurstSpectrum.FLAT.within(centreMhz, Math.max(widthMhz, 0.1 * band.bandwidthMhz()));
        return chance(0.12) ? spectrum.scintillating(between(0.005, 0.1) * widthMhz, random.nextLong()) : spectrum;
    }

    private Burst scattered(Burst burst) {
        return burst.withScatteringMs(Math.min(burst.widthMs() * between(0.3, 10), 60 * band.sampleS() * 1e3));
    }

    /** A little of any shapes together. */
    private Burst mixed(Burst plain) {
        double widthMs = plain.widthMs();
        Burst burst = plain.withSpectrum(spectrum());
        if (chance(0.25)) {
            burst = scattered(burst);
        }
        if (chance(0.12) && widthMs < 20 * band.sampleS() * 1e3) {
            double spacingMs = Math.max(widthMs, band.sampleS() * 1e3) * between(1.2, 6);
            double stepMhz = random.nextDouble(0.2) * band.bandwidthMhz();
            burst = burst.withSubBursts(new SubBursts(random.nextInt(2, 5), spacingMs, -stepMhz / spacingMs));
        }
        return burst;
    }

    /** Now and then a sweep runs off the start or the end of the data. */
    private double timeS(double sweepS) {
        if (chance(0.1)) {
            return chance(0.3) ? -random.nextDouble(0.7) * sweepS : seconds - random.nextDouble(0.1, 1) * sweepS;
        }
        return random.nextDouble(seconds - sweepS);
    }

    private BurstSpectrum spectrum() {
        BurstSpectrum spectrum = BurstSpectrum.FLAT;
        if (chance(0.4)) {
            spectrum = spectrum.withIndex(random.nextGaussian() * 1.2 * band.centreMhz() / band.bandwidthMhz());
        }
        if (chance(0.33)) {
            double widthMhz = between(0.13, 0.8) * band.bandwidthMhz();
            double freeMhz = band.bandwidthMhz() - 0.8 * widthMhz;
            spectrum = spectrum.within(band.centreMhz() + random.nextDouble(-0.5, 0.5) * freeMhz, widthMhz);
        }
        if (chance(0.25)) {
            spectrum = spectrum.scintillating(between(0.002, 0.15) * band.bandwidthMhz(), random.nextLong());
        }
        return spectrum;
    }

    private double between(double min, double max) {
        return new Range(min, max).draw(random);
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }
}
