package searchlight.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import searchlight.clean.RfiCleaner;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.embedded.KafkaSearch;
import searchlight.inject.Burst;
import searchlight.kafka.BeamPublisher.Pace;
import searchlight.results.Notice;
import searchlight.results.Row;
import searchlight.results.Sheet;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;

/**
 * Seconds from a burst leaving the band to its trigger being read, committed, from Kafka, at the pace of the sky.
 *
 * @param blockS the mean's part that passes until the burst's block is whole
 * @param stretchS then until the block that ends its stretch is whole
 * @param windowS then until the block after which no brighter neighbour can come. This is taken to be the last block before
 *     the trigger left the classifier, which holds while the job needs less than a block's time
 * @param workS then through Kafka, the search and the classifier
 * @param commitS and then until the next checkpoint has committed it
 */
record Latency(
        int band,
        String program,
        int triggers,
        double meanS,
        double worstS,
        double blockS,
        double stretchS,
        double windowS,
        double workS,
        double commitS) {
    /** Times from the scan's start. */
    private record Arrival(double leftBandS, double readS) {}

    private static final double SECONDS = 36;
    /** The job has started and compiled its kernels by then. */
    private static final double FIRST_BURST_S = 8;
    /** No multiple of a block or a stretch, so the bursts fall at different places in both. */
    private static final double BURST_EVERY_S = 1.9;

    private static final double SWEEP_S = 1;

    static Latency measure(GmrtBand preset, String program, Settings settings) throws Exception {
        Band band = preset.band();
        TelescopeBuilder builder = Telescope.builder(band, SECONDS, 1).beams(1);
        for (double timeS = FIRST_BURST_S; timeS < SECONDS - SWEEP_S - 3; timeS += BURST_EVERY_S) {
            builder.burst(Burst.of(timeS, SWEEP_S / band.sweepS(1), 4, 25));
        }
        AtomicLong startMs = new AtomicLong();
        List<Arrival> arrivals = new ArrayList<>();
        TreeSet<Double> classifiedS = new TreeSet<>();
        Consumer<Row> listener = row -> {
            if (row.sheet() == Sheet.TRIGGERS) {
                double leftBandS = row.number("time_s") + band.sweepS(row.number("dm"));
                arrivals.add(new Arrival(leftBandS, (System.currentTimeMillis() - startMs.get()) / 1e3));
            } else if (row.is(Notice.Kind.CLASSIFIED)) {
                classifiedS.add((row.number("unix_ms") - startMs.get()) / 1e3);
            }
        };
        new KafkaSearch(builder.build().sources(), settings, 1, null)
                .run(
                        Pace.REAL_TIME,
                        null,
                        () -> startMs.set(System.currentTimeMillis()),
                        listener,
                        new CompletableFuture<>());

        double blockS = GmrtBand.BLOCK_SAMPLES * band.sampleS();
        double stretchS = RfiCleaner.stretchSamples(band) * band.sampleS();
        ToDoubleFunction<Arrival> classified =
                arrival -> Objects.requireNonNullElse(classifiedS.floor(arrival.readS()), arrival.readS());
        double toBlockS = meanDelayS(arrivals, arrival -> roundUp(arrival.leftBandS(), blockS));
        double toStretchS = meanDelayS(arrivals, arrival -> roundUp(roundUp(arrival.leftBandS(), stretchS), blockS));
        double toWindowS = meanDelayS(arrivals, arrival -> roundUp(classified.applyAsDouble(arrival), blockS) - blockS);
        double toClassifiedS = meanDelayS(arrivals, classified);
        double meanS = meanDelayS(arrivals, Arrival::readS);
        double worstS = arrivals.stream()
                .mapToDouble(arrival -> arrival.readS() - arrival.leftBandS())
                .max()
                .orElse(0);
        return new Latency(
                preset.number(),
                program,
                arrivals.size(),
                meanS,
                worstS,
                toBlockS,
                toStretchS - toBlockS,
                toWindowS - toStretchS,
                toClassifiedS - toWindowS,
                meanS - toClassifiedS);
    }

    private static double meanDelayS(List<Arrival> arrivals, ToDoubleFunction<Arrival> untilS) {
        return arrivals.stream()
                .mapToDouble(arrival -> untilS.applyAsDouble(arrival) - arrival.leftBandS())
                .average()
                .orElse(0);
    }

    private static double roundUp(double timeS, double stepS) {
        return Math.ceil(timeS / stepS - 1e-9) * stepS;
    }

    String line() {
        return String.format(
                Locale.ROOT,
                "%-4d %-7s mean %.1f s (block %.1f, stretch %.1f, window %.1f, work %.1f, commit %.1f),"
                        + " worst %.1f s, of %d triggers",
                band,
                program,
                meanS,
                blockS,
                stretchS,
                windowS,
                workS,
                commitS,
                worstS,
                triggers);
    }
}
