package searchlight.operators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.operators.co.CoBroadcastWithKeyedOperator;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import searchlight.beam.BeamSearch;
import searchlight.domain.Band;
import searchlight.domain.BeamSource;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.domain.StretchEditor;
import searchlight.domain.Verdict;
import searchlight.inject.Burst;
import searchlight.job.JobSettings;
import searchlight.results.Notice;
import searchlight.results.Notice.Kind;
import searchlight.results.RunTotals;
import searchlight.settings.Settings;
import searchlight.settings.SettingsFile;
import searchlight.simulate.Telescope;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.Block;
import searchlight.stream.Order;
import searchlight.stream.ThresholdChange;

class SearchOperatorTest {
    private static final Settings SETTINGS =
            Settings.DEFAULTS.with(SettingsFile.named("dm-max", JobSettings.ALL), "200");
    private static final BeamSource BEAM = Telescope.builder(GmrtBand.BAND_4.band(64), 12, 1)
            .burst(Burst.of(2, 60, 8, 30))
            .burst(Burst.of(6.1, 150, 12, 30))
            .burst(Burst.of(10, 60, 8, 30))
            .build()
            .sources()
            .get(0);
    private static final BeamSource OTHER = Telescope.builder(GmrtBand.BAND_4.band(64), 12, 2)
            .named("other", "", "")
            .burst(Burst.of(1, 90, 8, 30))
            .burst(Burst.of(8, 120, 8, 30))
            .build()
            .sources()
            .get(0);
    private static final Scan SCAN = BEAM.scan();
    private static final int BLOCK = 800;

    /** The beam searched whole, without the operator. */
    private static List<Candidate> expected;

    private final ScriptedArchive archive = new ScriptedArchive(List.of(BEAM, OTHER));
    private final List<Progress> progress = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();
    private KeyedTwoInputStreamOperatorTestHarness<Integer, BeamMessage, Order, Progress> harness;
    private long nowMs = 1_000_000;

    @BeforeAll
    static void searchWhole() throws IOException {
        expected = BeamSearch.searchAll(BEAM, SETTINGS, StretchEditor.NONE);
        assertThat(alive(expected)).hasSize(3);
    }

    @BeforeEach
    void start() throws Exception {
        open(null);
        send(slot().start(Announcement.of(BEAM)));
    }

    @AfterEach
    void close() throws Exception {
        harness.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {37, 800, 1024, 5000})
    void blocksOfAnySizeGiveTheSameCandidatesAndLeaveNothingBehind(int size) throws Exception {
        for (long first = 0; first < BEAM.samples(); first += size) {
            send(slot().block(block(first, size)));
        }
        end();

        assertThat(candidates()).isEqualTo(expected);
        assertThat(progress).map(Progress::completeS).isSorted().endsWith(Double.POSITIVE_INFINITY);
        assertThat(notices).allMatch(notice -> notice.kind() == Kind.PROGRESS || notice.kind() == Kind.FLAGGED);
        assertThat(searchedS()).isCloseTo(12, within(0.002));
        assertOnlyTheLanesOffsetIsLeft();
    }

    @Test
    void aRestartAfterEveryBlockChangesNothing() throws Exception {
        for (int index = 0; (long) index * BLOCK < BEAM.samples(); index++) {
            restart();
            blocks(index, index + 1);
        }
        restart();
        end();

        assertThat(candidates()).isEqualTo(expected);
        assertThat(searchedS()).isCloseTo(12, within(0.002));
    }

    @Test
    void repeatsAndBadRecordsAreSkippedAndReported() throws Exception {
        blocks(0, 5);
        blocks(2, 3);
        send(slot().start(Announcement.of(BEAM)));
        send(slot().start(new Announcement(SCAN, BEAM.beam(), "another name")));
        send(slot().fault("it is damaged"));
        send(slot().block(new Block(SCAN.id(), 4000, 800, new byte[9], 0, 9)));
        send(slot().block(new Block("unheard of", 4000, 1, new byte[64], 0, 64)));
        send(slot().block(new Block(SCAN.id(), 1L << 40, 1, new byte[64], 0, 64)));
        blocks(5, 12);
        end();

        assertThat(candidates()).isEqualTo(expected);
        assertThat(noticesOf(Kind.REPEAT)).hasSize(1);
        assertThat(noticesOf(Kind.BAD_RECORD)).hasSize(5);
    }

    @Test
    void aMissingBlockIsFilledAndReportedAndStaysMissing() throws Exception {
        blocks(0, 3);
        blocks(4, 5);
        blocks(3, 4);
        blocks(5, 12);
        end();

        assertThat(timesAlive()).containsExactly(2L, 6L, 10L);
        assertThat(noticesOf(Kind.GAP)).singleElement().satisfies(gap -> {
            assertThat(gap.values().get("time_s")).isCloseTo(3 * 1.048576, within(1e-9));
            assertThat(gap.values().get("length_s")).isCloseTo(1.048576, within(1e-9));
        });
        assertThat(noticesOf(Kind.REPEAT)).hasSize(1);
    }

    @Test
    void afterRetentionHasOvertakenItTheSearchSaysSoAndGoesOn() throws Exception {
        blocks(0, 4);
        for (int record = 0; record < 1000; record++) {
            slot();
        }
        long leap = 1024L * 100_000;
        for (int index = 0; index < 4; index++) {
            Block block = block((long) index * BLOCK, BLOCK);
            send(slot().block(new Block(SCAN.id(), leap + block.firstSample(), BLOCK, block.bytes(), 0, 64 * BLOCK)));
        }
        end();

        assertThat(noticesOf(Kind.LOST))
                .singleElement()
                .satisfies(lost -> assertThat(lost.values()).containsEntry("records", 1000.0));
        assertThat(timesAlive()).containsExactly(2L, Math.round(leap * GmrtBand.SAMPLE_S + 2));
    }

    @Test
    void recordsThatABrokerServesAgainAfterAPowerCutAreNotSearchedTwice() throws Exception {
        long startMs = nowMs;
        blocks(0, 12);
        end();
        restart();
        send(new BeamMessage.Slot(0, 0, startMs).start(Announcement.of(BEAM)));
        for (int index = 0; index < 8; index++) {
            send(new BeamMessage.Slot(0, 1 + index, startMs + 1000L * (1 + index))
                    .block(block((long) index * BLOCK, BLOCK)));
        }
        assertThat(candidates()).isEqualTo(expected);

        pass(60_000);
        send(new BeamMessage.Slot(0, 9, nowMs).fault("a new record, at an offset that was lost"));
        assertThat(noticesOf(Kind.BAD_RECORD)).hasSize(1);
    }

    @Test
    void aWholeScanThatRetentionRemovedIsReported() throws Exception {
        end();
        restart();
        for (int record = 0; record < 50; record++) {
            slot();
        }
        send(slot().start(Announcement.of(BEAM)));

        assertThat(noticesOf(Kind.LOST))
                .singleElement()
                .satisfies(lost -> assertThat(lost.values()).containsEntry("records", 50.0));
    }

    @Test
    void aSilentBeamIsFlushedAndIfItGoesOnIsTakenUpAgain() throws Exception {
        blocks(0, 5);
        pass(29_000);
        assertThat(noticesOf(Kind.TIMEOUT)).isEmpty();
        pass(2000);
        assertThat(noticesOf(Kind.TIMEOUT)).hasSize(1);
        assertThat(progress.get(progress.size() - 1).completeS()).isInfinite();

        blocks(5, 12);
        end();
        assertThat(alive(candidates())).isEqualTo(alive(expected));
    }

    @Test
    void aBeamThatNeverGoesOnIsForgotten() throws Exception {
        blocks(0, 3);
        pass(31_000);
        pass(Patience.LINGER_MS);

        assertThat(timesAlive()).containsExactly(2L);
        assertOnlyTheLanesOffsetIsLeft();
    }

    @Test
    void neitherAnOutageNorABacklogEndsAScan() throws Exception {
        blocks(0, 3);
        archive.down = true;
        pass(100_000);
        archive.down = false;
        pass(5000);
        slot();
        pass(100_000);

        assertThat(noticesOf(Kind.TIMEOUT)).isEmpty();
    }

    @Test
    void aScanOfAnotherBandEndsTheLastOneAndOneThatCannotFitIsRefused() throws Exception {
        blocks(0, 3);
        Scan huge = new Scan("huge", "", "", 0, Band.uniform(65_536, 200, 0.002, 1e-5), 8, false, 1);
        send(slot().start(new Announcement(huge, BEAM.beam(), "")));
        send(slot().block(new Block("huge", 0, 1, new byte[65_536], 0, 65_536)));
        send(slot().block(new Block("huge", 1, 1, new byte[65_536], 0, 65_536)));
        send(slot().end("huge"));

        assertThat(timesAlive()).containsExactly(2L);
        assertThat(noticesOf(Kind.REFUSED))
                .singleElement()
                .matches(notice -> notice.scan().equals("huge"));
        assertThat(progress)
                .filteredOn(step -> step.completeS() == Double.POSITIVE_INFINITY)
                .map(step -> step.scan().id())
                .containsExactly(SCAN.id(), "huge");
        pass(31_000);
        pass(Patience.LINGER_MS);
        assertOnlyTheLanesOffsetIsLeft();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void twoScansThatArePublishedAtOnceAreBothSearched(boolean restarts) throws Exception {
        blocks(0, 1);
        for (int index = 0; index < 12; index++) {
            if (index % 5 == 0) {
                send(slot().start(Announcement.of(OTHER)));
                send(slot().start(Announcement.of(BEAM)));
            }
            if (restarts && index % 4 == 0) {
                restart();
            }
            send(slot().block(block(OTHER, (long) index * BLOCK, BLOCK)));
            blocks(index + 1, Math.min(12, index + 2));
        }
        end();
        send(slot().end("other"));

        assertThat(alive(candidatesOf(SCAN.id()))).isEqualTo(alive(expected));
        assertThat(candidatesOf("other"))
                .isEqualTo(BeamSearch.searchAll(OTHER, SETTINGS, StretchEditor.NONE))
                .hasSizeGreaterThan(1);
        assertThat(notices).noneMatch(notice -> notice.kind().isFault());
        assertOnlyTheLanesOffsetIsLeft();
    }

    @Test
    void ofTwoScansOneThatFallsSilentIsEndedWhileTheOtherGoesOn() throws Exception {
        send(slot().start(Announcement.of(OTHER)));
        blocks(0, 3);
        for (int index = 0; index < 12; index++) {
            pass(6000);
            send(slot().block(block(OTHER, (long) index * BLOCK, BLOCK)));
        }
        send(slot().end("other"));

        assertThat(noticesOf(Kind.TIMEOUT)).map(Notice::scan).containsExactly(SCAN.id());
        assertThat(alive(candidatesOf(SCAN.id()))).hasSize(1);
        assertOnlyTheLanesOffsetIsLeft();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBeamThatWasRefusedIsTakenUpWithAllItsBurstsOnceThereIsRoom(boolean byARestart) throws Exception {
        try (JobResources job = JobResources.lease(harness.getOperator().getRuntimeContext())) {
            long all = Runtime.getRuntime().maxMemory();
            job.budget().release(-all);
            blocks(0, 7);
            assertThat(noticesOf(Kind.REFUSED)).hasSize(1);
            assertThat(candidates()).isEmpty();
            job.budget().release(all);
        }
        if (byARestart) {
            restart();
        }
        blocks(7, 8);
        assertThat(noticesOf(Kind.TAKEN_UP)).hasSize(byARestart ? 1 : 0);
        blocks(8, 12);
        end();

        assertThat(noticesOf(Kind.TAKEN_UP)).hasSize(1);
        assertThat(candidates()).isEqualTo(expected);
        assertThat(searchedS()).isCloseTo(12, within(0.002));
    }

    @Test
    void historyThatRetentionHasRemovedIsReportedWithItsSpan() throws Exception {
        blocks(0, 4);
        archive.keptFrom = 2 * BLOCK;
        restart();
        blocks(4, 12);
        end();

        assertThat(noticesOf(Kind.LOST)).singleElement().satisfies(lost -> {
            assertThat(lost.values().get("time_s")).isZero();
            assertThat(lost.values().get("length_s")).isCloseTo(2 * 1.048576, within(1e-9));
        });
        assertThat(timesAlive()).contains(6L, 10L);
    }

    @Test
    void aThresholdHoldsFromItsSkyTimeAndSurvivesARestart() throws Exception {
        harness.processElement2(order(0, new ThresholdChange(null, 100.0, null, SCAN.nanosAt(5))), 0);
        harness.processElement2(order(1, new ThresholdChange(1000.0, -1.0, null, null)), 0);
        restart();
        blocks(0, 12);
        end();

        assertThat(timesAlive()).containsExactly(2L, 6L);
        assertThat(noticesOf(Kind.THRESHOLDS)).hasSize(1);
        assertThat(noticesOf(Kind.BAD_RECORD))
                .singleElement()
                .matches(bad -> bad.message().contains("dm-min"));
    }

    @Test
    void inABacklogAnOrderHoldsOnlyForTheBlocksThatArrivedAfterIt() throws Exception {
        archive.orders.add(new Order(0, nowMs + 5000, new ThresholdChange(100.0, null, null, null), null, null));
        restart();
        blocks(0, 12);
        end();

        assertThat(timesAlive()).containsExactly(2L);
    }

    private void assertOnlyTheLanesOffsetIsLeft() {
        assertThat(harness.numKeyedStateEntries()).isOne();
        assertThat(harness.numProcessingTimeTimers()).isZero();
    }

    private Order order(long offset, ThresholdChange change) {
        return new Order(offset, nowMs, change, null, null);
    }

    private void open(OperatorSubtaskState saved) throws Exception {
        var operator = new CoBroadcastWithKeyedOperator<>(
                new SearchOperator(SETTINGS, archive), List.of(SearchOperator.ORDERS));
        harness = new KeyedTwoInputStreamOperatorTestHarness<>(operator, BeamMessage::lane, null, Types.INT);
        harness.setProcessingTime(nowMs);
        if (saved != null) {
            harness.initializeState(saved);
        }
        harness.open();
    }

    private void restart() throws Exception {
        collect();
        OperatorSubtaskState saved = harness.snapshot(1, nowMs);
        harness.close();
        open(saved);
    }

    /** A block a second. */
    private void blocks(int from, int to) throws Exception {
        for (int index = from; index < to; index++) {
            pass(1000);
            send(slot().block(block((long) index * BLOCK, BLOCK)));
        }
    }

    private void end() throws Exception {
        send(slot().end(SCAN.id()));
    }

    private void pass(long ms) throws Exception {
        nowMs += ms;
        harness.setProcessingTime(nowMs);
        collect();
    }

    private BeamMessage.Slot slot() {
        return new BeamMessage.Slot(0, archive.append(0, nowMs), nowMs);
    }

    private void send(BeamMessage message) throws Exception {
        harness.processElement1(message, 0);
        collect();
    }

    private void collect() {
        progress.addAll(harness.extractOutputValues());
        harness.getOutput().clear();
        var aside = harness.getSideOutput(Publish.ASIDE);
        while (aside != null && !aside.isEmpty()) {
            notices.add(aside.remove().getValue().notice());
        }
    }

    private static Block block(long first, int size) throws IOException {
        return block(BEAM, first, size);
    }

    static Block block(BeamSource beam, long first, int size) throws IOException {
        Spectra spectra = beam.scan().newSpectra(size);
        try (RawBeam raw = beam.open()) {
            raw.read(first, spectra);
        }
        return Block.of(beam.scan(), first, spectra, (int) Math.min(size, beam.samples() - first));
    }

    private List<Candidate> candidatesOf(String scan) {
        return progress.stream()
                .filter(step -> step.scan().id().equals(scan))
                .flatMap(step -> step.candidates().stream())
                .toList();
    }

    private List<Candidate> candidates() {
        return progress.stream().flatMap(step -> step.candidates().stream()).toList();
    }

    private List<Long> timesAlive() {
        return alive(candidates()).stream()
                .map(candidate -> Math.round(candidate.pulse().timeS()))
                .toList();
    }

    private double searchedS() {
        return noticesOf(Kind.PROGRESS).stream()
                .mapToDouble(notice -> notice.values().get(RunTotals.SKY_S))
                .sum();
    }

    private List<Notice> noticesOf(Kind kind) {
        return notices.stream().filter(notice -> notice.kind() == kind).toList();
    }

    private static List<Candidate> alive(List<Candidate> candidates) {
        return candidates.stream()
                .filter(candidate -> candidate.verdict() == Verdict.TRIGGER)
                .toList();
    }
}
