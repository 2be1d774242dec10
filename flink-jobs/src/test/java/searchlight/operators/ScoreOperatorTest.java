package searchlight.operators;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.operators.co.KeyedCoProcessOperator;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.Scan;
import searchlight.domain.Verdict;
import searchlight.inject.Burst;
import searchlight.inject.Delivery;
import searchlight.inject.Injection;
import searchlight.inject.live.InjectionNote;
import searchlight.results.Judged;
import searchlight.results.Result;
import searchlight.results.Triggers;

class ScoreOperatorTest {
    private static final Scan SCAN = Triggers.scan(GmrtBand.BAND_4.band(512), "", "");
    private static final Pulse PULSE = new Pulse(10, 500, 19, 8);
    private static final long HOUR_MS = 3_600_000;

    @Test
    void theTimeThatTheJobWasDownDoesNotCountAgainstAnInjection() throws Exception {
        try (var after = resumedAnHourAfterTheNote()) {
            assertThat(after.extractOutputValues()).isEmpty();
            after.processElement2(new Judged(SCAN, "", new Candidate(0, PULSE, 5, Verdict.TRIGGER, "fake"), null), 0);

            assertThat(outcomes(after.extractOutputValues())).containsExactly("found");
            assertThat(after.numProcessingTimeTimers()).isZero();
        }
    }

    @Test
    void aVerdictThatNeverComesStillEndsInAScore() throws Exception {
        try (var after = resumedAnHourAfterTheNote()) {
            after.setProcessingTime(System.currentTimeMillis() + HOUR_MS);

            assertThat(outcomes(after.extractOutputValues())).containsExactly("missed");
            assertThat(after.numKeyedStateEntries()).isZero();
        }
    }

    private static List<String> outcomes(List<Result> scores) {
        return scores.stream().map(score -> score.row().text("outcome")).toList();
    }

    private static KeyedTwoInputStreamOperatorTestHarness<String, InjectionNote, Judged, Result>
            resumedAnHourAfterTheNote() throws Exception {
        Injection fake = Injection.of("fake", 0, Burst.of(10, 500, 8, 20));
        OperatorSubtaskState saved;
        try (var before = harness()) {
            before.open();
            before.setProcessingTime(System.currentTimeMillis() - HOUR_MS);
            before.processElement1(
                    new InjectionNote(SCAN, "fake", 0, 1, fake, Delivery.NOTHING, List.of(PULSE), ""), 0);
            saved = before.snapshot(1, 1);
        }
        var after = harness();
        after.initializeState(saved);
        after.open();
        after.setProcessingTime(System.currentTimeMillis());
        return after;
    }

    private static KeyedTwoInputStreamOperatorTestHarness<String, InjectionNote, Judged, Result> harness()
            throws Exception {
        return new KeyedTwoInputStreamOperatorTestHarness<>(
                new KeyedCoProcessOperator<>(new ScoreOperator()),
                InjectionNote::id,
                judged -> judged.candidate().injection(),
                Types.STRING);
    }
}
