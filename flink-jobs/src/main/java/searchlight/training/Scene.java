package searchlight.training;

import java.util.List;
import java.util.SplittableRandom;
import searchlight.clean.RfiCleaner;
import searchlight.dedisperse.Method;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.inject.Range;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;
import searchlight.simulate.Interference;
import searchlight.simulate.Interference.Kind;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;

/** One short simulated scan of one beam, and the settings to search it with. */
record Scene(Telescope telescope, Clutter clutter, Settings settings, boolean interfered) {
    private static final int SAMPLES = 12_288;
    /** The longest sweep, as a share of the scan. */
    private static final double SWEEP_SHARE = 0.4;

    /** Candidates are measured again on a fine grid, so a coarse plan changes little but the cost. */
    private static final String COARSE_PLAN_LOSS = "0.2";

    /** Mostly few, since channels are what a scene costs. */
    private static final List<Integer> TRAINING_CHANNELS =
            List.of(16, 24, 32, 48, 64, 64, 64, 64, 128, 128, 128, 128, 256, 256, 256, 256, 336, 336, 512, 1024);

    /** Broadband interference stands out more in more channels, so some scenes have many. */
    private static final List<Integer> MANY_CHANNELS = List.of(1024, 1536, 4096);

    private static final double MANY_SHARE = 0.02;
    private static final double TRAIN_SHARE = 0.12;

    private static final List<Integer> TEST_CHANNELS = List.of(96, 160, 200, 320, 400, 768, 2048);
    private static final List<Integer> BITS = List.of(1, 2, 4, 8, 8, 8, 8, 8, 8, 16, 32);

    /** Any band, depth and mixture of interference, cleaned or not. */
    static Scene forTraining(SplittableRandom random, boolean withBursts) {
        int channels = pick(random, random.nextDouble() < MANY_SHARE ? MANY_CHANNELS : TRAINING_CHANNELS);
        Band band = random.nextDouble() < 0.45 ? gmrt(random, channels) : anyBand(random, channels, withBursts);
        Interference interference = Interference.NONE;
        if (random.nextDouble() < (withBursts ? 0.45 : 0.85)) {
            double share = random.nextBoolean() ? 0.9 : 0.4;
            for (Kind kind : Kind.values()) {
                double strength = (withBursts ? new Range(0.05, 6) : new Range(0.15, 12)).draw(random);
                interference = interference.with(kind, random.nextDouble() < share ? strength : 0);
            }
        }
        boolean cleaned = random.nextDouble() < (withBursts ? 0.7 : 0.3);
        Scene plain = of(random, band, interference, cleaned, withBursts ? random.nextInt(6, 32) : 0);
        int streaks = random.nextDouble() < (withBursts ? 0.3 : 0.8) ? random.nextInt(4, withBursts ? 20 : 30) : 0;
        return new Scene(
                plain.telescope,
                new Clutter(random, band, SAMPLES, streaks),
                plain.settings.with(DmPlan.SNR_LOSS, COARSE_PLAN_LOSS),
                plain.interfered || streaks > 0);
    }

    /**
     * Channel counts that training never has, and all kinds of interference at one strength. Bursts are few, and half of
     * their scenes have interference, which is cleaned; interference on its own is not.
     */
    static Scene forTest(SplittableRandom random, boolean withBursts) {
        int channels = pick(random, TEST_CHANNELS);
        Band band = random.nextDouble() < 0.75 ? gmrt(random, channels) : anyBand(random, channels, withBursts);
        double strength = withBursts && random.nextBoolean()
                ? 0
                : pick(random, withBursts ? List.of(0.5, 1.0) : List.of(1.0, 2.0, 4.0));
        return of(random, band, Interference.all(strength), withBursts, withBursts ? 8 : 0);
    }

    Band band() {
        return telescope.scan().band();
    }

    double seconds() {
        return SAMPLES * band().sampleS();
    }

    private static Scene of(
            SplittableRandom random, Band band, Interference interference, boolean cleaned, int bursts) {
        double seconds = SAMPLES * band.sampleS();
        double dmMax = Math.floor(Math.min(3000, Math.max(20, SWEEP_SHARE * seconds / band.sweepS(1))));
        // Sweeps that follow the dispersion law are bursts, as far as one beam can tell.
        Interference unlikeBursts = interference.without(Kind.SWEPT);
        TelescopeBuilder builder = Telescope.builder(band, seconds, random.nextLong())
                .bits(pick(random, BITS))
                .interference(unlikeBursts);
        BurstPopulation population = new BurstPopulation(random, band, seconds, new Range(11, 0.97 * dmMax));
        int inTrain = random.nextDouble() < TRAIN_SHARE ? bursts * 2 / 3 : 0;
        population.train(inTrain).forEach(builder::burst);
        population.singles(bursts - inTrain).forEach(builder::burst);
        Settings settings = Settings.DEFAULTS
                .with(DmPlan.DM_MAX, Double.toString(dmMax))
                .with(Method.SETTING, "fast")
                .with(RfiCleaner.CLEAN, cleaned ? "on" : "off");
        boolean interfered = unlikeBursts.strengths().values().stream().anyMatch(strength -> strength > 0);
        return new Scene(builder.build(), new Clutter(random, band, SAMPLES, 0), settings, interfered);
    }

    private static Band gmrt(SplittableRandom random, int channels) {
        return pick(random, List.of(GmrtBand.values())).band(channels);
    }

    /** Interference comes at a rate in seconds, so scenes that are made for it are not sampled fast. */
    private static Band anyBand(SplittableRandom random, int channels, boolean mayBeFast) {
        while (true) {
            double centreMhz = new Range(130, 6000).draw(random);
            double halfMhz = centreMhz * new Range(0.1, 0.75).draw(random) / 2;
            double sampleS = new Range(mayBeFast ? 64e-6 : 400e-6, 4e-3).draw(random);
            Band band = Band.between(centreMhz - halfMhz, centreMhz + halfMhz, channels, sampleS);
            boolean searchable = band.sweepS(20) < SWEEP_SHARE * SAMPLES * sampleS && band.sweepS(1000) > 60 * sampleS;
            if (searchable) {
                return band;
            }
        }
    }

    private static <T> T pick(SplittableRandom random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
