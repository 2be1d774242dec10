package searchlight.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import searchlight.domain.Band;
import searchlight.domain.GmrtBand;
import searchlight.domain.SkyPosition;
import searchlight.domain.Verdict;
import searchlight.inject.Burst;
import searchlight.kafka.BeamPublisher;
import searchlight.operators.Patience;
import searchlight.results.Notice;
import searchlight.results.Row;
import searchlight.results.Sheet;
import searchlight.settings.Settings;
import searchlight.simulate.Interference;
import searchlight.simulate.Telescope;
import searchlight.simulate.Tiling;

/**
 * Scans with as many beams as the SPOTLIGHT survey has, each with few channels, through one live job. It is not part of
 * {@code mvn verify}: docs/soak.md says how to run it.
 */
@Timeout(value = 2, unit = TimeUnit.HOURS)
class ManyBeams {
    private static final Band BAND = GmrtBand.BAND_5.band(64);
    private static final double SECONDS = 16;
    private static final Burst BURST = Burst.of(9, 250, 4, 60);

    @TempDir
    Path folder;

    private int scans;

    @Test
    void tenTimesTheBeamsGiveTheSameTriggerAndCostTheCrossBeamStageAtMostFifteenTimesAsMuch() throws Exception {
        try (RunProcess run = RunProcess.launched(folder, "--kafka-port 0 --dm-max 400");
                Subscriber results = new Subscriber(run.access())) {
            observe(run, results, 200); // for the compiler
            observe(run, results, 640);
            double manyS = observe(run, results, 2000);
            double fewS = observe(run, results, 200);
            assertThat(manyS).isLessThanOrEqualTo(15 * fewS);
        }
    }

    /** Returns the CPU seconds of the cross-beam stage's thread, which also decodes its input and takes its checkpoints. */
    private double observe(RunProcess run, Subscriber results, int beams) throws Exception {
        Tiling tiling = Tiling.DEFAULT;
        SkyPosition source = tiling.centre().offset(3.2 * tiling.fwhmDeg(), -1.4 * tiling.fwhmDeg());
        String scan = "scan-" + ++scans;
        Telescope telescope = Telescope.builder(BAND, SECONDS, 1)
                .named(scan, "simulation", "")
                .beams(beams)
                .interference(Interference.all(1))
                .sweptSignal(Burst.of(3, 300, 5, 30))
                .sweptSignal(Burst.of(12, 120, 15, 14))
                .burstAt(BURST, source)
                .build();
        Vitals vitals = new Vitals(run.process().pid(), folder.resolve("state"));
        long startMs = System.currentTimeMillis();
        double stageS = -vitals.cpuS("Coincidence");
        double allS = -vitals.cpuS();
        try (BeamPublisher publisher = new BeamPublisher(run.access(), BeamPublisher.Pace.FULL_SPEED)) {
            publisher.publish(telescope.sources(), skyS -> {});
        }
        results.awaitEnd(scan);
        stageS += vitals.cpuS("Coincidence");
        allS += vitals.cpuS();

        Map<String, Long> verdicts = results.of(Sheet.CANDIDATES, scan).stream()
                .collect(Collectors.groupingBy(row -> row.text("verdict"), TreeMap::new, Collectors.counting()));
        System.out.printf(
                "%n%d beams: %.0f s; CPU %.1f s, of which the cross-beam stage %.3f s, and its own sums %s%n%s%n%s%n%s%n",
                beams,
                (System.currentTimeMillis() - startMs) / 1e3,
                allS,
                stageS,
                results.notices(Notice.Kind.SCAN_ENDED, scan).get(0).values(),
                vitals.line(),
                verdicts,
                results.of(Sheet.STATUS, scan).stream()
                        .collect(Collectors.groupingBy(row -> row.text("kind"), TreeMap::new, Collectors.counting())));

        List<Row> triggers = results.of(Sheet.TRIGGERS, scan);
        assertThat(triggers).extracting(Row::csv).hasSize(1);
        assertThat(triggers.get(0).number("time_s")).isBetween(BURST.timeS() - 0.02, BURST.timeS() + 0.02);
        assertThat(triggers.get(0).number("dm")).isBetween(BURST.dm() - 10, BURST.dm() + 10);
        assertThat(verdicts.get(Verdict.MANY_BEAMS.text())).isGreaterThan(beams);
        assertLateOnlyIfSentLate(run, results.notices(Notice.Kind.LATE_BEAM, scan), beams, startMs);
        return stageS;
    }

    /** The sender shares the machine with the job, and may itself take longer than the wait to go round all beams. */
    private static void assertLateOnlyIfSentLate(RunProcess run, List<Row> late, int beams, long startMs) {
        double[] delaysS = BeamDelays.worstS(run.access(), beams, startMs);
        System.out.printf(
                "A beam reached the broker up to %.1f s after the first%n",
                Arrays.stream(delaysS).max().orElseThrow());
        double waitS = Settings.DEFAULTS.get(Patience.BEAM_WAIT_S);
        assertThat(late.stream().map(notice -> delaysS[(int) notice.number("beam")]))
                .allMatch(delayS -> delayS >= waitS);
    }
}
