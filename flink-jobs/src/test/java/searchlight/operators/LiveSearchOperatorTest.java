package searchlight.operators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import searchlight.beam.BeamSearch;
import searchlight.domain.BeamSource;
import searchlight.domain.GmrtBand;
import searchlight.domain.StretchEditor;
import searchlight.inject.Burst;
import searchlight.results.Triggers;
import searchlight.settings.Settings;
import searchlight.simulate.Telescope;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.LaneReader;
import searchlight.stream.Order;

@Timeout(120)
class LiveSearchOperatorTest {
    private static final Settings SETTINGS = Triggers.settings("dm-max", "200");
    private static final BeamSource BEAM = Telescope.builder(GmrtBand.BAND_4.band(64), 12, 1)
            .burst(Burst.of(2, 60, 8, 30))
            .burst(Burst.of(6.1, 150, 12, 30))
            .build()
            .sources()
            .get(0);

    private final ScriptedArchive archive = new ScriptedArchive(List.of(BEAM));
    private final List<BeamMessage> topic = new ArrayList<>();
    private final List<Progress> progress = new ArrayList<>();
    private volatile int published;
    private LiveSearchOperator operator;
    private KeyedTwoInputStreamOperatorTestHarness<Integer, Integer, Order, Progress> harness;

    @BeforeEach
    void record() throws IOException {
        topic.add(slot().start(Announcement.of(BEAM)));
        for (long first = 0; first < BEAM.samples(); first += 800) {
            topic.add(slot().block(SearchOperatorTest.block(BEAM, first, 800)));
        }
        topic.add(slot().end(BEAM.scan().id()));
    }

    @AfterEach
    void close() throws Exception {
        harness.close();
    }

    @Test
    void aCheckpointDoesNotWaitForABeamThatIsStuckAndLosesNothingOfIt() throws Exception {
        published = 7;
        open(SETTINGS, null);
        passUntil(() -> progress.size() == 7);
        OperatorSubtaskState saved = crash();

        CountDownLatch stuck = new CountDownLatch(1);
        archive.onUse = () -> {
            stuck.countDown();
            try {
                new CountDownLatch(1).await();
            } catch (InterruptedException closed) {
                throw new IllegalStateException(closed);
            }
        };
        published = topic.size();
        open(SETTINGS, saved);
        stuck.await();
        saved = crash();

        archive.onUse = () -> {};
        open(SETTINGS, saved);
        passUntil(() -> progress.size() == topic.size());
        assertThat(progress).map(Progress::offset).doesNotHaveDuplicates().isSorted();
        assertThat(progress.stream().flatMap(step -> step.candidates().stream()))
                .containsExactlyElementsOf(BeamSearch.searchAll(BEAM, SETTINGS, StretchEditor.NONE))
                .hasSizeGreaterThan(1);
        assertThat(harness.numKeyedStateEntries()).isOne();
    }

    @Test
    void aBeamThatFellSilentBeforeARestartTimesOutAfterIt() throws Exception {
        published = topic.size() - 1;
        open(SETTINGS, null);
        passUntil(() -> progress.size() == published);
        OperatorSubtaskState saved = crash();
        ScriptedArchive allRead = new ScriptedArchive(List.of(BEAM));
        open(Triggers.settings("dm-max", "200", "scan-timeout-s", "0.1"), allRead, saved);

        passUntil(() -> progress.size() > published);
        assertThat(progress.get(published)).matches(last -> last.timedOut() && Double.isInfinite(last.completeS()));
    }

    @Test
    void aFaultInTheSearchFailsTheStage() throws Exception {
        published = 7;
        open(SETTINGS, null);
        passUntil(() -> progress.size() == 7);
        OperatorSubtaskState saved = crash();
        archive.onUse = () -> {
            throw new IllegalStateException("no broker");
        };
        published = topic.size();
        open(SETTINGS, saved);

        assertThatIOException()
                .isThrownBy(() -> passUntil(() -> false))
                .withRootCauseInstanceOf(IllegalStateException.class);
    }

    private BeamMessage.Slot slot() {
        return new BeamMessage.Slot(0, archive.append(0, 1), 1);
    }

    private void open(Settings settings, OperatorSubtaskState saved) throws Exception {
        open(settings, archive, saved);
    }

    private void open(Settings settings, Archive stored, OperatorSubtaskState saved) throws Exception {
        operator = new LiveSearchOperator(settings, stored, Reader::new);
        harness = new KeyedTwoInputStreamOperatorTestHarness<>(operator, lane -> lane, null, Types.INT);
        if (saved != null) {
            harness.initializeState(saved);
        }
        harness.open();
        harness.processElement1(0, 0);
    }

    private OperatorSubtaskState crash() throws Exception {
        OperatorSubtaskState saved = harness.snapshot(1, 1);
        harness.close();
        return saved;
    }

    private void passUntil(BooleanSupplier done) throws Exception {
        while (!done.getAsBoolean()) {
            Thread.sleep(5);
            operator.passSteps();
            progress.addAll(harness.extractOutputValues());
            harness.getOutput().clear();
        }
    }

    private final class Reader implements LaneReader {
        private int next = Integer.MAX_VALUE;

        @Override
        public void follow(int lane, long offset) {
            next = (int) offset;
        }

        @Override
        public List<BeamMessage> poll(Duration patience) throws InterruptedException {
            if (next < published) {
                return List.of(topic.get(next++));
            }
            Thread.sleep(5);
            return List.of();
        }

        @Override
        public void close() {}
    }
}
