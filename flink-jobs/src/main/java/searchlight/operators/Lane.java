package searchlight.operators;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import searchlight.beam.BeamReport;
import searchlight.beam.BeamSearch;
import searchlight.beam.BeamState;
import searchlight.domain.BadInputException;
import searchlight.domain.Candidate;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.domain.Verdict;
import searchlight.inject.live.BeamInjections;
import searchlight.inject.live.InjectionNote;
import searchlight.operators.LaneState.Phase;
import searchlight.results.FlaggedBand;
import searchlight.results.Notice;
import searchlight.results.Notice.Kind;
import searchlight.settings.Settings;
import searchlight.sift.Thresholds;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.BeamPlace;
import searchlight.stream.Block;
import searchlight.stream.BlockOrder;
import searchlight.stream.Bookmark;

/** One beam of one scan, from its announcement to its end: which blocks count, what is reported, and what is saved. */
final class Lane implements AutoCloseable {
    /** Beyond the search's own history, for the cut-out of a wide pulse. */
    private static final int SPARE_BOOKMARKS = 64;

    /** What all the lanes of a subtask share. */
    record Surroundings(Settings settings, Archive archive, Orders orders) {}

    private final Surroundings around;
    private final int number;
    private final Announcement announced;
    private final Scan scan;
    private final List<Bookmark> bookmarks;
    private final Tally tally;
    private final FlaggedBand flagged;
    private final BeamInjections injections;
    private final List<Candidate> candidates = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();

    private Phase phase;
    private BlockOrder order;

    /** The search as it was after the last whole stretch. */
    private @Nullable BeamState saved;

    private long offset;
    private long arrivalMs;
    private double flushedS;
    private double completeS = Double.NEGATIVE_INFINITY;

    /** Null until a block or the end needs it, so a restart reads a beam's history only when its turn comes. */
    private @Nullable OpenBeam beam;

    private @Nullable RawBeam stored;

    Lane(LaneState state, Surroundings around) {
        this.around = around;
        this.number = state.place().lane();
        this.announced = state.place().announced();
        this.scan = announced.scan();
        this.bookmarks = new ArrayList<>(state.place().bookmarks());
        this.tally = new Tally(state.tally());
        this.flagged = new FlaggedBand(scan.band());
        this.injections = new BeamInjections(scan, announced.beam(), around.settings(), state.injections());
        this.phase = state.phase();
        this.order = state.order();
        this.saved = state.search();
        this.offset = state.offset();
        this.arrivalMs = state.arrivalMs();
        this.flushedS = state.flushedS();
    }

    /** @param takenOffset that of the last injection order which earlier scans in this lane dealt with */
    static Lane start(BeamMessage message, Announcement announced, long takenOffset, Surroundings around) {
        BeamPlace place = new BeamPlace(message.lane(), announced, List.of());
        return new Lane(
                new LaneState(
                        Phase.SEARCHING,
                        place,
                        BlockOrder.from(0),
                        null,
                        Map.of(),
                        message.offset(),
                        message.arrivalMs(),
                        Double.NEGATIVE_INFINITY,
                        BeamInjections.State.after(takenOffset)),
                around);
    }

    LaneState state() {
        return new LaneState(
                phase, place(true), order, saved, tally.sums(), offset, arrivalMs, flushedS, injections.state());
    }

    Announcement announced() {
        return announced;
    }

    boolean isSearching() {
        return phase == Phase.SEARCHING;
    }

    /** To be called first for each of the lane's records. */
    void reach(BeamMessage message) {
        offset = message.offset();
        arrivalMs = message.arrivalMs();
    }

    void take(Block block) throws IOException {
        Optional<String> contradiction = block.contradiction(scan);
        if (contradiction.isPresent()) {
            notices.add(skipped(number, offset, scan.id(), contradiction.get()));
            return;
        }
        BlockOrder.Fate fate = order.fateOf(block, scan.band().sampleS());
        if (fate == BlockOrder.Fate.REPEATED) {
            notice(
                    Kind.REPEAT,
                    "ignored a block that was repeated or came too late",
                    span(block.firstSample(), block.samples()));
        } else if (fate == BlockOrder.Fate.DOUBTED) {
            notices.add(skipped(number, offset, scan.id(), "sample " + block.firstSample() + " is far ahead"));
        } else if (open()) {
            search(block, Objects.requireNonNull(beam));
        }
        order = order.after(block, fate);
        if (tally.isDue()) {
            publishTally();
        }
    }

    /** Searches the beam's last seconds, and frees its memory. */
    void finish(boolean timedOut) throws IOException {
        if (isSearching() && !bookmarks.isEmpty() && open()) {
            searchTheRest(Objects.requireNonNull(beam));
            publishTally();
        }
        if (isSearching()) {
            completeS = Double.POSITIVE_INFINITY;
        }
        if (timedOut) {
            notice(Kind.TIMEOUT, "fell silent with no end marker, and was searched to its last sample", Map.of());
            phase = Phase.TIMED_OUT;
            flushedS = receivedS();
        }
        close();
    }

    /** What has been found since the last call. Nothing while the beam is not searched, once that has been said. */
    Optional<Progress> takeProgress() {
        if (!isSearching() && completeS == Double.NEGATIVE_INFINITY) {
            return Optional.empty();
        }
        boolean alive = candidates.stream().anyMatch(candidate -> candidate.verdict() == Verdict.TRIGGER);
        Progress progress = new Progress(
                place(alive),
                alive ? injections.injections() : List.of(),
                List.copyOf(candidates),
                completeS,
                receivedS(),
                offset,
                arrivalMs,
                phase == Phase.TIMED_OUT);
        candidates.clear();
        if (!isSearching()) {
            completeS = Double.NEGATIVE_INFINITY;
        }
        return Optional.of(progress);
    }

    List<Notice> takeNotices() {
        List<Notice> taken = List.copyOf(notices);
        notices.clear();
        return taken;
    }

    List<InjectionNote> takeInjectionNotes() {
        return injections.takeNotes();
    }

    static Notice skipped(int lane, long offset, String scan, String fault) {
        return new Notice(Kind.BAD_RECORD, scan, lane, "skipped offset " + offset + ": " + fault, Map.of());
    }

    @Override
    public void close() throws IOException {
        if (beam != null) {
            beam.close();
            beam = null;
        }
        if (stored != null) {
            stored.close();
            stored = null;
        }
    }

    /** Whether the beam can be searched. */
    private boolean open() throws IOException {
        if (beam != null || phase == Phase.REFUSED) {
            return beam != null;
        }
        try {
            beam = OpenBeam.of(announced, around.settings());
        } catch (BadInputException e) {
            notice(Kind.REFUSED, "cannot be searched: " + e.getMessage(), Map.of());
            phase = Phase.REFUSED;
            completeS = Double.POSITIVE_INFINITY;
            return false;
        }
        phase = Phase.SEARCHING;
        if (!bookmarks.isEmpty()) {
            try (RawBeam history = around.archive().open(place(true))) {
                if (saved != null) {
                    beam.search().resume(saved, history, injections.editor());
                }
                beam.stretches().resume(order.nextSample(), history);
            }
        }
        return true;
    }

    private void search(Block block, OpenBeam in) throws IOException {
        long startNanos = CpuClock.nanos();
        long missing = block.firstSample() - order.nextSample();
        if (missing > 0) {
            Map<String, Double> span = span(order.nextSample(), missing);
            String message = String.format(
                    Locale.ROOT, "%.3f s are missing from %.3f s on", span.get("length_s"), span.get("time_s"));
            notice(Kind.GAP, message, span);
        }
        bookmark(Math.max(order.nextSample(), block.firstSample()), in.search());
        while (in.stretches().position() < block.endSample()) {
            skipLongGap(block.firstSample(), in);
            if (block.isTicket()
                    ? in.stretches().fill(block, stored())
                    : in.stretches().fill(block)) {
                searchStretch(in, in.search().stretchSamples());
                saved = in.search().state();
            }
        }
        tally.addTotalCpu(CpuClock.nanos() - startNanos);
    }

    /** @param samples how many of the stretch's are the beam's */
    private void searchStretch(OpenBeam in, int samples) {
        Spectra stretch = in.stretches().current();
        long firstSample = in.stretches().position() - stretch.samples();
        injections.admit(around.orders().injections(), arrivalMs, firstSample, stretch.samples());
        note(in.search().search(stretch, flagged.watching(injections.editor()), thresholds()), samples);
    }

    /** Also the sweeps that run off the end. What is {@link #saved} stays as it was, in case the beam goes on. */
    private void searchTheRest(OpenBeam in) {
        int samples = in.stretches().filled();
        if (samples > 0) {
            in.stretches().pad();
            searchStretch(in, samples);
        }
        note(in.search().finish(thresholds()), 0);
    }

    /** A gap that no sweep can bridge is not searched. */
    private void skipLongGap(long untilSample, OpenBeam in) {
        long length = in.search().stretchSamples();
        Stretches stretches = in.stretches();
        if (stretches.filled() == 0
                && untilSample - stretches.position() > (in.search().historyStretches() + 1) * length) {
            stretches.skipTo(untilSample);
            note(in.search().skipTo(untilSample / length, thresholds()), 0);
            saved = in.search().state();
        }
    }

    private void note(BeamReport report, int samples) {
        completeS = report.completeS();
        List<Candidate> fresh = report.candidates().stream()
                .filter(candidate -> candidate.pulse().bottomTimeS(scan.band()) >= flushedS)
                .toList();
        candidates.addAll(injections.mark(fresh, completeS));
        tally.add(report, samples * scan.band().sampleS());
    }

    private DoubleFunction<Thresholds> thresholds() {
        return around.orders().thresholds(scan, arrivalMs);
    }

    private RawBeam stored() throws IOException {
        if (stored == null) {
            stored = around.archive().open(place(false));
        }
        return stored;
    }

    /** Keeps the first bookmark, and one for each recent stretch. */
    private void bookmark(long sample, BeamSearch search) {
        int length = search.stretchSamples();
        if (bookmarks.isEmpty()
                || sample / length > bookmarks.get(bookmarks.size() - 1).sample() / length) {
            bookmarks.add(new Bookmark(sample, offset, arrivalMs));
        }
        if (bookmarks.size() > search.historyStretches() + SPARE_BOOKMARKS) {
            bookmarks.remove(1);
            injections.forgetBefore(bookmarks.get(1).sample() * scan.band().sampleS());
        }
    }

    private void publishTally() {
        flagged.take(completeS == Double.POSITIVE_INFINITY).ifPresent(values -> notice(Kind.FLAGGED, "", values));
        tally.publish(receivedS(), arrivalMs, this::notice);
    }

    private BeamPlace place(boolean withBookmarks) {
        return new BeamPlace(number, announced, withBookmarks ? List.copyOf(bookmarks) : List.of());
    }

    private double receivedS() {
        return order.nextSample() * scan.band().sampleS();
    }

    private Map<String, Double> span(long firstSample, long samples) {
        double sampleS = scan.band().sampleS();
        return Map.of("time_s", firstSample * sampleS, "length_s", samples * sampleS);
    }

    private void notice(Kind kind, String message, Map<String, Double> values) {
        notices.add(new Notice(kind, scan.id(), announced.beam().index(), message, values));
    }
}
