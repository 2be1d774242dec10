package searchlight.operators;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.memory.MemCheckpointStreamFactory;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFinalizer;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.Scan;
import searchlight.domain.Verdict;
import searchlight.results.Notice;
import searchlight.results.Result;
import searchlight.results.Trigger;
import searchlight.settings.Settings;
import searchlight.stream.Announcement;
import searchlight.stream.BeamPlace;
import searchlight.stream.Bookmark;

/** Three beams, a record a second, and the default wait of 5 s. */
class CrossBeamOperatorTest {
    private static final Scan SCAN = new Scan("scan", "", "", 0, GmrtBand.BAND_4.band(), 8, false, 3);
    private static final double END = Double.POSITIVE_INFINITY;

    private final ScriptedArchive archive = new ScriptedArchive(List.of());
    private final double[] receivedS = new double[3];
    private KeyedOneInputStreamOperatorTestHarness<String, Progress, Trigger> harness;
    private long nowMs = 1_000_000;

    @BeforeEach
    void start() throws Exception {
        open(null);
    }

    @AfterEach
    void close() throws Exception {
        harness.close();
    }

    @Test
    void aBurstInThreeBeamsIsOneTriggerEvenAcrossARestartAndTheScanLeavesNothingBehind() throws Exception {
        report(0, 3, burst(0, 20));
        report(1, 3, burst(1, 30));
        OperatorSubtaskState saved = harness.snapshot(1, nowMs);
        harness.close();
        open(saved);
        pass(1000);
        assertThat(triggers()).isEmpty();
        report(2, 3, burst(2, 15));
        for (int beam = 0; beam < 3; beam++) {
            report(beam, END);
        }

        assertThat(triggers()).singleElement().satisfies(trigger -> {
            assertThat(trigger.event().sightings()).hasSize(3);
            assertThat(trigger.place().lane()).isEqualTo(1);
            assertThat(trigger.place().bookmarks()).isNotEmpty();
        });
        assertThat(noticesOf(Notice.Kind.SCAN_ENDED)).hasSize(1);
        assertThat(harness.numKeyedStateEntries()).isZero();
        assertThat(harness.numProcessingTimeTimers()).isZero();
    }

    @Test
    void aCheckpointThatIsStillBeingWrittenHoldsNothingOfLaterReports() throws Exception {
        report(0, 3, burst(0, 20));
        var unwritten = harness.getOperator()
                .snapshotState(
                        1,
                        nowMs,
                        CheckpointOptions.forCheckpointWithDefaultLocation(),
                        new MemCheckpointStreamFactory(1 << 20));
        report(1, 3, burst(1, 30));
        report(2, 3, burst(2, 40));
        OperatorSubtaskState saved = OperatorSnapshotFinalizer.create(unwritten).getJobManagerOwnedState();
        harness.close();
        open(saved);
        report(1, 3);
        assertThat(triggers()).isEmpty();
        report(2, 3);

        assertThat(triggers()).singleElement().satisfies(trigger -> {
            assertThat(trigger.event().candidate().beam()).isZero();
            assertThat(trigger.event().sightings()).hasSize(1);
        });
    }

    @Test
    void aStalledBeamHoldsTheOthersForTheWaitAndIsJudgedWhenItComes() throws Exception {
        report(2, 0.5);
        report(0, 3, burst(0, 20));
        observe(3, 7, 0, 1);
        assertThat(triggers()).isEmpty();
        observe(7, 10, 0, 1);
        assertThat(triggers()).hasSize(1);
        assertThat(noticesOf(Notice.Kind.LATE_BEAM)).map(Notice::beam).containsExactly(2);

        report(2, 8, burst(2, 15), new Candidate(2, new Pulse(5, 100, 12, 4), 9, Verdict.TRIGGER));
        assertThat(triggers())
                .map(trigger -> trigger.event().candidate().beam())
                .containsExactly(0, 2);
    }

    @Test
    void aBeamThatHasAllItsDataAndAnOpenClusterIsNotLateWhenTheWholeTelescopePauses() throws Exception {
        report(0, 6, burst(0, 20));
        report(1, 6);
        BeamPlace place = new BeamPlace(2, new Announcement(SCAN, Beam.numbered(2), ""), List.of());
        harness.processElement(
                new Progress(place, List.of(), List.of(), 0.5, 6, archive.append(2, nowMs), nowMs, false), 0);
        for (int second = 0; second < 20; second++) {
            pass(1000);
        }
        assertThat(noticesOf(Notice.Kind.LATE_BEAM)).isEmpty();

        observe(6, 14, 0, 1);
        assertThat(noticesOf(Notice.Kind.LATE_BEAM)).map(Notice::beam).containsExactly(2);
        assertThat(triggers()).hasSize(1);
    }

    @Test
    void aBeamThatNeverComesIsLeftBehindAndItsScanForgottenInTheEnd() throws Exception {
        report(0, 3, burst(0, 20));
        report(1, 3);
        report(0, END);
        report(1, END);
        pass(6000);
        assertThat(triggers()).hasSize(1);
        assertThat(noticesOf(Notice.Kind.LATE_BEAM))
                .singleElement()
                .matches(late -> late.message().contains("missing"));

        pass(Patience.LINGER_MS);
        assertThat(harness.numKeyedStateEntries()).isZero();
        assertThat(harness.numProcessingTimeTimers()).isZero();
    }

    @Test
    void aBeamThatWasOnTimeIsWaitedForThroughTheJobsOwnBacklog() throws Exception {
        report(0, 3, burst(0, 20));
        long offset = archive.append(2, nowMs + 500);
        observe(3, 60, 0, 1);
        assertThat(triggers()).isEmpty();

        send(2, 3, offset, nowMs - 56_500, false, burst(2, 40));
        assertThat(triggers())
                .map(trigger -> trigger.event().candidate().beam())
                .containsExactly(2);
        assertThat(noticesOf(Notice.Kind.LATE_BEAM)).isEmpty();
    }

    @Test
    void anOutageOfTheBrokerMakesNoBeamLate() throws Exception {
        report(0, 3, burst(0, 20));
        archive.down = true;
        for (int second = 0; second < 60; second++) {
            pass(1000);
        }
        archive.down = false;
        pass(2000);
        report(1, 3);
        report(2, 3, burst(2, 40));

        assertThat(triggers())
                .map(trigger -> trigger.event().candidate().beam())
                .containsExactly(2);
    }

    @Test
    void norDoesOneThatCutsARoundOfBlocksInTwoBeforeTheJobHasReadAny() throws Exception {
        observe(0, 2, 0, 1, 2);
        long takenMs = nowMs;
        long offset = archive.append(0, takenMs);
        pass(12_000);
        send(0, 3, offset, takenMs, false, burst(0, 20));
        pass(2000);
        report(1, 3);
        report(2, 3, burst(2, 40));
        assertThat(noticesOf(Notice.Kind.LATE_BEAM)).isEmpty();
        assertThat(triggers())
                .map(trigger -> trigger.event().candidate().beam())
                .containsExactly(2);
    }

    @Test
    void aBeamThatEndsEarlyDoesNotMakeTheOthersLate() throws Exception {
        observe(0, 2, 0, 1, 2);
        report(2, END);
        observe(2, 30, 0, 1);

        assertThat(noticesOf(Notice.Kind.LATE_BEAM)).isEmpty();
    }

    @Test
    void beamsThatTimedOutAndGoOnAreComparedAgain() throws Exception {
        for (int beam = 0; beam < 3; beam++) {
            send(beam, END, archive.append(beam, nowMs), nowMs, true);
        }
        observe(0, 1, 0, 1, 2);
        report(0, 3, burst(0, 20));
        report(1, 3, burst(1, 30));
        report(2, 3);

        assertThat(triggers())
                .map(trigger -> trigger.event().candidate().beam())
                .containsExactly(1);
    }

    @Test
    void beamsThatDisagreeAboutTheirSamplingOrChannelsAreNotCompared() {
        Band band = SCAN.band();
        assertThat(Stream.of(
                                band,
                                Band.uniform(band.channels(), band.topMhz(), band.channelMhz(), 2 * band.sampleS()),
                                Band.uniform(band.channels(), band.topMhz(), band.channelMhz() / 2, band.sampleS()))
                        .map(each -> Progress.keyOf(new Scan("scan", "", "", 0, each, 8, false, 3))))
                .doesNotHaveDuplicates();
    }

    @Test
    void aScanThatWasSavedUnderAnOlderKeyGoesOn() throws Exception {
        harness.close();
        open(new KeyedProcessOperator<>(new CrossBeamOperator(Settings.DEFAULTS, archive)), any -> "older", null);
        report(0, 3, burst(0, 20));
        OperatorSubtaskState saved = harness.snapshot(1, nowMs);
        harness.close();
        open(saved);
        for (int beam = 0; beam < 3; beam++) {
            report(beam, END);
        }

        assertThat(triggers()).hasSize(1);
        assertThat(harness.numKeyedStateEntries()).isZero();
    }

    @Test
    @Timeout(60)
    void aBrokerThatIsSlowToAnswerHoldsUpNoReport() throws Exception {
        harness.close();
        open(new ScanKeys(new CrossBeamOperator(Settings.DEFAULTS, archive)), Progress::scanKey, null);
        CompletableFuture<Void> asked = new CompletableFuture<>();
        CompletableFuture<Void> answer = new CompletableFuture<>();
        Thread own = Thread.currentThread();
        archive.onUse = () -> {
            assertThat(Thread.currentThread()).isNotSameAs(own);
            asked.complete(null);
            answer.join();
        };
        report(0, 3, burst(0, 20));
        observe(3, 12, 0, 1);
        asked.get();
        assertThat(triggers()).isEmpty();

        answer.complete(null);
        while (triggers().isEmpty()) {
            Thread.sleep(5);
            pass(20);
        }
        assertThat(noticesOf(Notice.Kind.LATE_BEAM)).map(Notice::beam).containsExactly(2);
    }

    private void open(OperatorSubtaskState saved) throws Exception {
        var operator = new CrossBeamOperator(Settings.DEFAULTS, archive, Executors::newDirectExecutorService);
        open(new ScanKeys(operator), Progress::scanKey, saved);
    }

    private void open(
            KeyedProcessOperator<String, Progress, Trigger> operator,
            KeySelector<Progress, String> key,
            OperatorSubtaskState saved)
            throws Exception {
        harness = new KeyedOneInputStreamOperatorTestHarness<>(operator, key, Types.STRING);
        harness.setProcessingTime(nowMs);
        if (saved != null) {
            harness.initializeState(saved);
        }
        harness.open();
    }

    private static Candidate burst(int beam, double snr) {
        return new Candidate(beam, new Pulse(1, 100, snr, 4), 9, Verdict.TRIGGER);
    }

    private void observe(int fromS, int toS, int... beams) throws Exception {
        for (int second = fromS + 1; second <= toS; second++) {
            pass(1000);
            for (int beam : beams) {
                report(beam, second);
            }
        }
    }

    private void report(int beam, double completeS, Candidate... candidates) throws Exception {
        send(beam, completeS, archive.append(beam, nowMs), nowMs, false, candidates);
    }

    private void send(int beam, double completeS, long offset, long arrivalMs, boolean timedOut, Candidate... found)
            throws Exception {
        receivedS[beam] = completeS == END ? receivedS[beam] : completeS;
        List<Bookmark> bookmarks = found.length == 0 ? List.of() : List.of(new Bookmark(0, 0, 0));
        BeamPlace place = new BeamPlace(beam, new Announcement(SCAN, Beam.numbered(beam), ""), bookmarks);
        harness.processElement(
                new Progress(
                        place,
                        List.of(),
                        Arrays.asList(found),
                        completeS,
                        receivedS[beam],
                        offset,
                        arrivalMs,
                        timedOut),
                0);
    }

    private void pass(long ms) throws Exception {
        nowMs += ms;
        harness.setProcessingTime(nowMs);
    }

    private List<Trigger> triggers() {
        return harness.extractOutputValues();
    }

    private List<Notice> noticesOf(Notice.Kind kind) {
        return Stream.ofNullable(harness.getSideOutput(Publish.ASIDE))
                .flatMap(aside -> aside.stream().map(record -> record.getValue()))
                .map(Result::notice)
                .filter(notice -> notice != null && notice.kind() == kind)
                .toList();
    }
}
