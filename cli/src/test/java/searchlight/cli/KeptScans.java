package searchlight.cli;

import java.time.Instant;
import java.util.List;
import searchlight.classify.ModelChoice;
import searchlight.domain.GmrtBand;
import searchlight.embedded.Listener;
import searchlight.embedded.LiveJob;
import searchlight.embedded.StateFolder;
import searchlight.inject.Burst;
import searchlight.job.KafkaEnds;
import searchlight.kafka.KafkaAccess;
import searchlight.plan.DmPlan;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.simulate.TelescopeBuilder;

/** The scans that every release is stopped in. {@link KeepRelease} begins them, and {@link UpgradeIT} ends them. */
final class KeptScans {
    static final String NAME = "kept";

    private KeptScans() {}

    private static TelescopeBuilder telescope(int channels, int blocks) {
        return Telescope.builder(GmrtBand.BAND_4.band(channels), blocks * Beamformer.BLOCK * GmrtBand.SAMPLE_S, 1)
                .beams(2)
                .named(NAME, "", "")
                .start(Instant.parse("2025-01-01T00:00:00Z"));
    }

    /** When the savepoint is taken, one burst has triggered, two are crossing the band, and one is still to come. */
    static final class Saved {
        static final int SAVED_BLOCKS = 13;
        static final int BLOCKS = 22;
        static final Settings SETTINGS = Settings.DEFAULTS
                .with(DmPlan.DM_MAX, "600")
                .with(ModelChoice.SETTING, "none")
                .with(KafkaEnds.BEAMS, "2");
        static final Telescope TELESCOPE = telescope(256, BLOCKS)
                .burstInBeams(Burst.of(2, 200, 6, 30), 30, 0)
                .burstInBeams(Burst.of(12, 400, 6, 30), 30, 20)
                .burstInBeams(Burst.of(18, 60, 6, 30), 0, 30)
                .build();

        private Saved() {}

        static LiveJob start(StateFolder state, KafkaAccess access, Settings settings, int parallelism)
                throws Exception {
            return new LiveJob(state, access, settings, parallelism, Listener.anyLoopback(), Listener.anyLoopback());
        }
    }

    /**
     * {@code run} is killed with a backlog: blocks that its last checkpoint has not seen, and whose triggers wait in an
     * open transaction. Bursts come about every second around that checkpoint, so that each stage has one in hand.
     */
    static final class Killed {
        static final int CHECKPOINTED_BLOCKS = 12;
        static final int PUBLISHED_BLOCKS = 19;
        static final int BLOCKS = 25;
        static final String FLAGS =
                "--beams 2 --dm-max 200 --classifier none --save-features none --scan-timeout-s 600 --kafka-port 0";

        /** It is scored before the checkpoint. An order that had not been taken up would have lapsed by a later test. */
        static final Burst INJECTED = Burst.of(5, 100, 16, 30);

        /** The last but one is crossing the band at the kill. */
        static final List<Burst> BURSTS = List.of(
                Burst.of(1.5, 80, 16, 30),
                Burst.of(3, 150, 16, 30),
                Burst.of(8.2, 60, 16, 30),
                Burst.of(9.3, 130, 16, 30),
                Burst.of(10.6, 70, 16, 30),
                Burst.of(11.5, 110, 16, 30),
                Burst.of(12.4, 170, 16, 30),
                Burst.of(15, 90, 16, 30),
                Burst.of(19.5, 140, 16, 30),
                Burst.of(22.5, 60, 16, 30));

        private Killed() {}

        /** Few channels and bits, since the kept folder holds the blocks. Every other burst is in both beams. */
        static Telescope telescope() {
            TelescopeBuilder builder = KeptScans.telescope(64, BLOCKS).bits(4);
            for (int i = 0; i < BURSTS.size(); i++) {
                builder.burstInBeams(BURSTS.get(i), 30, i % 2 * 20);
            }
            return builder.build();
        }
    }
}
