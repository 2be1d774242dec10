package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import searchlight.classify.Classifier;
import searchlight.classify.ModelChoice;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.GmrtBand;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.embedded.FileSearch;
import searchlight.inject.Burst;
import searchlight.kafka.KafkaAccess;
import searchlight.plan.DmPlan;
import searchlight.results.Notice;
import searchlight.results.Row;
import searchlight.results.Sheet;
import searchlight.settings.Settings;
import searchlight.simulate.Interference;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;
import searchlight.simulate.Tiling;

/**
 * One scan that is published at the pace of the sky for as long as a test disturbs the job. Its bursts come so often
 * that at any moment one is crossing the band, and another is on its way to being committed.
 */
final class Night implements AutoCloseable {
    /** How many times each victim is killed. */
    static final int KILLS = Integer.getInteger("searchlight.kills", 1);

    /** A loaded machine must not make the job give up on the classifier, which would rightly change its results. */
    static final String FLAGS =
            "--dm-max 600 --classifier bundled --probability-min 0 --classifier-wait-s 3600 " + Child.SMALL_SEARCH;

    private static final Settings SETTINGS = Settings.DEFAULTS
            .with(DmPlan.DM_MAX, "600")
            .with(ModelChoice.SETTING, "bundled")
            .with(Classifier.PROBABILITY_MIN, "0");

    private static final long SEED = Long.getLong("searchlight.seed", 1);
    private static final Band BAND = GmrtBand.BAND_4.band(256);
    private static final double LONGEST_S = 3600;
    private static final double BLOCK_S = Beamformer.BLOCK * BAND.sampleS();

    /** With this much waiting to be searched the beamformer slows down, so that a slow machine is not buried. */
    private static final double BACKLOG_S = 10;

    private static final int SLOWER = 6;

    private final Random random = new Random(SEED);
    private final Telescope telescope = telescope();
    private final String scan = telescope.scan().id();
    private final Subscriber subscriber;
    private final FutureTask<Integer> publishing;
    private volatile boolean over;
    private volatile double publishedS;
    private volatile double committedS;

    Night(KafkaAccess access) {
        subscriber = new Subscriber(access);
        publishing = new FutureTask<>(() -> publish(access));
        Thread thread = new Thread(publishing, "beamformer");
        thread.setDaemon(true);
        thread.start();
    }

    /** Waits until a burst that is still to come has been committed, and then for a seeded part of two blocks. */
    void awaitMoment() throws InterruptedException {
        double nowS = publishedS;
        subscriber.readUntil(() -> {
            committedS = subscriber.of(Sheet.TRIGGERS, scan).stream()
                    .mapToDouble(Night::leftBandS)
                    .max()
                    .orElse(0);
            return committedS > nowS;
        });
        pauseUpTo(2 * BLOCK_S);
    }

    /** The first notice of any of some kinds. */
    Row await(Notice.Kind... kinds) throws InterruptedException {
        awaitMoment();
        return subscriber.await(row -> Stream.of(kinds).anyMatch(row::is));
    }

    void pauseUpTo(double seconds) throws InterruptedException {
        Thread.sleep(Math.round(1e3 * seconds * random.nextDouble()));
    }

    /** Ends the scan, and compares every cell of what was committed with an undisturbed search of the same data. */
    void assertNothingIsLostOrDoubled() throws Exception {
        awaitMoment();
        over = true;
        long samples = (long) publishing.get() * Beamformer.BLOCK;
        List<BeamSource> beams = telescope.sources().stream()
                .<BeamSource>map(source -> new Cut(source, samples))
                .toList();
        List<Row> undisturbed = new ArrayList<>();
        new FileSearch(beams, SETTINGS, 1).run(result -> undisturbed.add(result.row()), new CompletableFuture<>());
        subscriber.awaitEnd(scan);
        assertThat(subscriber.notices(Notice.Kind.LATE_BEAM, scan)).isEmpty();

        for (Sheet sheet : List.of(Sheet.TRIGGERS, Sheet.CANDIDATES)) {
            List<String> expected = undisturbed.stream()
                    .filter(row -> row.sheet() == sheet)
                    .map(Row::csv)
                    .toList();
            assertThat(subscriber.lines(sheet, scan)).containsExactlyInAnyOrderElementsOf(expected);
            System.out.println(expected.size() + " " + sheet + " as undisturbed, in " + Math.round(publishedS) + " s");
        }
    }

    @Override
    public void close() {
        publishing.cancel(true);
        subscriber.close();
    }

    private int publish(KafkaAccess access) throws IOException, InterruptedException {
        try (Beamformer beamformer = new Beamformer(access, telescope).announce()) {
            int blocks = 0;
            for (; !over; blocks++) {
                for (int pause = 0; pause == 0 || (pause < SLOWER && publishedS > committedS + BACKLOG_S); pause++) {
                    Thread.sleep(Math.round(BLOCK_S * 1e3));
                }
                beamformer.blocks(blocks, blocks + 1);
                publishedS = (blocks + 1) * BLOCK_S;
            }
            beamformer.end();
            return blocks;
        }
    }

    private static double leftBandS(Row trigger) {
        return trigger.number("time_s") + BAND.sweepS(trigger.number("dm"));
    }

    private static Telescope telescope() {
        Random sky = new Random(SEED);
        TelescopeBuilder builder =
                Telescope.builder(BAND, LONGEST_S, SEED).beams(3).interference(Interference.all(0.3));
        double fwhmDeg = Tiling.DEFAULT.fwhmDeg();
        for (double timeS = 0.5; timeS < LONGEST_S; timeS += sky.nextDouble(0.8, 2)) {
            builder.burstAt(
                    Burst.of(timeS, sky.nextDouble(50, 550), sky.nextDouble(3, 12), sky.nextDouble(25, 50)),
                    Tiling.DEFAULT.centre().offset(sky.nextDouble(0.6) * fwhmDeg, sky.nextDouble(0.4) * fwhmDeg));
        }
        return builder.build();
    }

    /** The start of a beam. */
    private record Cut(BeamSource whole, long samples) implements BeamSource {
        @Override
        public Scan scan() {
            return whole.scan();
        }

        @Override
        public Beam beam() {
            return whole.beam();
        }

        @Override
        public String name() {
            return whole.name();
        }

        @Override
        public RawBeam open() throws IOException {
            RawBeam raw = whole.open();
            return (first, into) -> {
                raw.read(first, into);
                int kept = (int) Math.max(0, Math.min(into.samples(), samples - first));
                into.clear(kept, into.samples() - kept);
            };
        }
    }
}
