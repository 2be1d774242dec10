package searchlight.operators;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import searchlight.classify.BurstModel;
import searchlight.domain.BeamSource;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.Verdict;
import searchlight.events.Event;
import searchlight.events.Sighting;
import searchlight.inject.Burst;
import searchlight.results.Notice;
import searchlight.results.Result;
import searchlight.results.Trigger;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.stream.Announcement;
import searchlight.stream.BeamPlace;

/** One beam with a burst at 1 s, the bundled model, and the default wait of 10 s. */
class ClassifyOperatorTest {
    private static final BeamSource BEAM = Telescope.builder(GmrtBand.BAND_5.band(128), 2.6, 1)
            .burst(Burst.of(1, 100, 4, 30))
            .build()
            .sources()
            .get(0);

    private OneInputStreamOperatorTestHarness<Trigger, Trigger> harness;

    @AfterEach
    void close() throws Exception {
        harness.close();
    }

    @Test
    void aBurstGoesOnAndBlankSkyIsDroppedWithItsProbabilityEvenAcrossARestart() throws Exception {
        open(true, null);
        send(0, 1, 30);
        send(0, 2, 12);
        OperatorSubtaskState saved = harness.snapshot(1, 0);
        harness.close();

        open(true, saved);
        harness.setProcessingTime(100);
        assertThat(harness.extractOutputValues())
                .singleElement()
                .satisfies(trigger -> assertThat(trigger.probability()).isGreaterThan(0.9))
                .satisfies(trigger -> assertThat(trigger.liveMhz()).isBetween(380.0, 400.0));
        assertThat(aside().map(Result::judged).filter(Objects::nonNull))
                .singleElement()
                .satisfies(dropped -> {
                    assertThat(dropped.candidate().verdict()).isEqualTo(Verdict.LOW_PROBABILITY);
                    assertThat(dropped.probability()).isLessThan(0.5);
                });
        assertThat(harness.getProcessingTimeService().getNumActiveTimers()).isZero();
    }

    @Test
    void aLiveJobThatIsBehindJudgesTheBrightestAndPassesTheRestOnWithAReason() throws Exception {
        open(true, null);
        for (int snr = 11; snr <= 20; snr++) {
            send(0, 1, snr);
        }
        harness.setProcessingTime(11_000);

        List<Trigger> triggers = harness.extractOutputValues();
        assertThat(triggers)
                .map(trigger -> trigger.event().candidate().pulse().snr())
                .containsExactly(20.0, 19.0, 18.0, 17.0, 16.0, 15.0, 14.0, 13.0, 12.0, 11.0);
        assertThat(triggers.subList(0, BurstModel.BATCH)).allMatch(trigger -> trigger.probability() != null);
        assertThat(triggers.subList(BurstModel.BATCH, triggers.size()))
                .allMatch(trigger -> trigger.probability() == null
                        && trigger.classifierNote().contains("fallen behind"));
        assertThat(faults()).hasSize(2);
    }

    @Test
    void aSearchOfFilesJudgesEveryEventHoweverLongItTakes() throws Exception {
        open(false, null);
        for (int i = 0; i <= 2 * BurstModel.BATCH; i++) {
            send(0, 1, 11 + i);
        }
        harness.setProcessingTime(1_000_000);
        harness.getOperator().finish();
        assertThat(harness.extractOutputValues())
                .hasSize(2 * BurstModel.BATCH + 1)
                .allMatch(trigger -> trigger.probability() != null);
    }

    @Test
    void anEventWhoseBeamCannotBeReadGoesOnUnjudged() throws Exception {
        open(true, null);
        send(7, 2, 12);
        harness.setProcessingTime(100);
        assertThat(harness.extractOutputValues()).singleElement().satisfies(trigger -> {
            assertThat(trigger.probability()).isNull();
            assertThat(trigger.classifierNote()).startsWith("the cut-out failed");
        });
        assertThat(faults()).hasSize(1);
    }

    private void open(boolean live, OperatorSubtaskState saved) throws Exception {
        harness = new OneInputStreamOperatorTestHarness<>(
                new ClassifyOperator(Settings.DEFAULTS, new ScriptedArchive(List.of(BEAM)), live));
        harness.setProcessingTime(0);
        if (saved != null) {
            harness.initializeState(saved);
        }
        harness.open();
    }

    private void send(int lane, double timeS, double snr) throws Exception {
        Pulse pulse = new Pulse(timeS, 100, snr, 5);
        Event event = new Event(
                "event-" + snr,
                new Candidate(0, pulse, 9, Verdict.TRIGGER),
                List.of(new Sighting(BEAM.beam(), pulse)),
                List.of());
        BeamPlace place = new BeamPlace(lane, Announcement.of(BEAM), List.of());
        harness.processElement(new Trigger(place, List.of(), event, null, ""), 0);
    }

    private Stream<Result> aside() {
        return harness.getSideOutput(Publish.ASIDE).stream().map(record -> record.getValue());
    }

    private Stream<Notice> faults() {
        return aside().map(Result::notice)
                .filter(notice -> notice != null && notice.kind() == Notice.Kind.CLASSIFIER_FAULT);
    }
}
