package searchlight.operators;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import searchlight.beam.BeamReport;
import searchlight.beam.BeamState;
import searchlight.clean.RfiCleaner;
import searchlight.domain.BadInputException;
import searchlight.domain.Candidate;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.StretchEditor;
import searchlight.domain.Verdict;
import searchlight.inject.live.BeamInjections;
import searchlight.operators.LaneState.Phase;
import searchlight.results.Notice.Kind;
import searchlight.sift.Thresholds;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.BeamPlace;
import searchlight.stream.Block;
import searchlight.stream.BlockOrder;
import searchlight.stream.Bookmark;

/** One beam of one scan, from its announcement to its end: which blocks count, when it is open, and what is saved. */
final class ScanBeam implements OpenBeam.Owner, AutoCloseable {
    /** After this much sky a beam that was refused tries again: others may have made room. */
    private static final double RETRY_S = 10;

    private final Surroundings around;
    private final int lane;
    private final Announcement announced;
    private final Scan scan;
    private final int stretchSamples;
    private final Bookmarks bookmarks;
    private final BeamInjections injections;
    private final Findings findings;

    private Phase phase;
    private BlockOrder order;
    private @Nullable BeamState saved;
    private long offset;
    private long arrivalMs;

    /** Not saved, so that a restart, which may have more memory or other settings, tries at once. */
    private double retryAtS;

    /** Null until a block or the end needs it, so a restart reads a beam's history only when its turn comes. */
    private @Nullable OpenBeam beam;

    private @Nullable RawBeam stored;

    ScanBeam(LaneState state, Surroundings around) {
        this.around = around;
        this.lane = state.place().lane();
        this.announced = state.place().announced();
        this.scan = announced.scan();
        this.stretchSamples = RfiCleaner.stretchSamples(scan.band());
        this.bookmarks = new Bookmarks(state.place().bookmarks(), stretchSamples);
        this.injections = new BeamInjections(scan, announced.beam(), around.settings(), state.injections());
        this.findings = new Findings(state, injections);
        this.phase = state.phase();
        this.order = state.order();
        this.saved = state.search();
        this.offset = state.offset();
        this.arrivalMs = state.arrivalMs();
    }

    LaneState state() {
        return new LaneState(
                phase,
                place(true),
                order,
                saved,
                findings.tally().sums(),
                offset,
                arrivalMs,
                findings.flushedS(),
                injections.state());
    }

    Announcement announced() {
        return announced;
    }

    boolean isSearching() {
        return phase == Phase.SEARCHING;
    }

    long arrivalMs() {
        return arrivalMs;
    }

    /** The offset of the last injection order that it has dealt with. */
    long takenOffset() {
        return injections.state().takenOffset();
    }

    /** To be called first for each of its records. */
    void reach(BeamMessage message) {
        offset = message.offset();
        arrivalMs = message.arrivalMs();
    }

    void take(Block block) throws IOException {
        Optional<String> contradiction = block.contradiction(scan);
        if (contradiction.isPresent()) {
            findings.notice(Lane.skipped(lane, offset, scan.id(), contradiction.get()));
            return;
        }
        BlockOrder.Fate fate = order.fateOf(block, scan.band().sampleS());
        if (fate == BlockOrder.Fate.REPEATED) {
            findings.notice(
                    Kind.REPEAT,
                    "ignored a block that was repeated or came too late",
                    span(block.firstSample(), block.endSample()));
        } else if (fate == BlockOrder.Fate.DOUBTED) {
            findings.notice(Lane.skipped(lane, offset, scan.id(), "sample " + block.firstSample() + " is far ahead"));
        } else {
            search(block);
        }
        order = order.after(block, fate);
        if (findings.tally().isDue()) {
            findings.publishTally(receivedS(), arrivalMs);
        }
    }

    /** Searches the beam's last seconds, and frees its memory. */
    void finish() throws IOException {
        OpenBeam in = phase == Phase.TIMED_OUT || bookmarks.isEmpty() ? null : open();
        if (in != null) {
            in.finish();
            saved = in.saved();
            findings.publishTally(receivedS(), arrivalMs);
        }
        if (isSearching()) {
            findings.completeTo(Double.POSITIVE_INFINITY);
        }
        close();
    }

    /** The same for a beam that has had no end marker, and is taken up again if more comes. */
    void setAside() throws IOException {
        finish();
        if (isSearching()) {
            phase = Phase.TIMED_OUT;
            findings.flushedTo(receivedS());
        }
    }

    void timeOut() throws IOException {
        setAside();
        findings.notice(Kind.TIMEOUT, "fell silent with no end marker, and was searched to its last sample", Map.of());
    }

    /** Hands over what has been found since the last call. A beam that is not searched says so once. */
    void passTo(LaneOutput out) {
        out.notices().addAll(findings.takeNotices());
        out.notes().addAll(injections.takeNotes());
        if (!isSearching() && findings.completeS() == Double.NEGATIVE_INFINITY) {
            return;
        }
        List<Candidate> candidates = findings.takeCandidates();
        boolean alive = candidates.stream().anyMatch(candidate -> candidate.verdict() == Verdict.TRIGGER);
        out.progress()
                .add(new Progress(
                        place(alive),
                        alive ? injections.injections() : List.of(),
                        candidates,
                        findings.completeS(),
                        receivedS(),
                        offset,
                        arrivalMs,
                        !isSearching()));
        if (!isSearching()) {
            findings.completeTo(Double.NEGATIVE_INFINITY);
        }
    }

    @Override
    public StretchEditor editorFor(long firstSample, int samples) {
        injections.admit(around.orders().injections(), arrivalMs, firstSample, samples);
        return findings.watching(injections.editor());
    }

    @Override
    public DoubleFunction<Thresholds> thresholds() {
        return around.orders().thresholds(scan, arrivalMs);
    }

    @Override
    public void searched(BeamReport report, int samples) {
        findings.add(report, samples);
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

    private void search(Block block) throws IOException {
        OpenBeam in = open();
        Bookmark here = new Bookmark(Math.max(order.nextSample(), block.firstSample()), offset, arrivalMs);
        if (bookmarks.add(here, in == null ? 0 : in.historyStretches()) && in != null) {
            injections.forgetBefore(seconds(bookmarks.recentSample()));
        }
        if (in == null) {
            return;
        }
        long startNanos = CpuClock.nanos();
        reportGap("are missing", order.nextSample(), block.firstSample());
        if (block.isTicket()) {
            stored = stored != null ? stored : around.archive().open(place(false));
            in.readUntil(block.endSample(), stored);
        } else {
            in.take(block);
        }
        saved = in.saved();
        findings.tally().addTotalCpu(CpuClock.nanos() - startNanos);
    }

    /** Null if the beam cannot be searched. */
    private @Nullable OpenBeam open() throws IOException {
        if (beam != null || receivedS() < retryAtS) {
            return beam;
        }
        try {
            beam = new OpenBeam(announced, around, this);
        } catch (BadInputException e) {
            refuse(e);
            return null;
        }
        if (order.nextSample() > 0) {
            catchUp(beam);
        }
        phase = Phase.SEARCHING;
        retryAtS = 0;
        return beam;
    }

    private void refuse(BadInputException why) {
        if (retryAtS == 0) {
            findings.notice(Kind.REFUSED, "cannot be searched: " + why.getMessage(), Map.of());
        }
        if (phase != Phase.REFUSED) {
            findings.completeTo(Double.POSITIVE_INFINITY);
        }
        phase = Phase.REFUSED;
        retryAtS = receivedS() + RETRY_S;
    }

    /** Reads back what the search needs of the blocks so far. One that was refused goes back as far as its bookmarks do. */
    private void catchUp(OpenBeam in) throws IOException {
        LostSky lost = new LostSky(announced);
        try (RawBeam history = around.archive().open(place(true), lost)) {
            if (saved != null) {
                in.resume(saved, history, injections.editor());
            }
            if (phase == Phase.REFUSED) {
                takeUp(in);
            }
            in.readUntil(order.nextSample(), history);
        }
        saved = in.saved();
        lost.notice("the search needed them again, so a burst that was then crossing the band may be missed")
                .ifPresent(findings::notice);
    }

    private void takeUp(OpenBeam in) {
        long firstSample = Math.max(in.position(), bookmarks.isEmpty() ? 0 : bookmarks.firstSample());
        long reach = bookmarks.isEmpty() ? 0 : (Bookmarks.SPARE - 2L) * stretchSamples;
        long from = Math.max(firstSample, order.nextSample() - reach) / stretchSamples * stretchSamples;
        if (from > in.position()) {
            in.skipTo(from);
        }
        reportGap("were passed over while the beam was refused,", firstSample, from);
        String message =
                String.format(Locale.ROOT, "is no longer refused, and is searched from %.3f s on", seconds(from));
        findings.notice(Kind.TAKEN_UP, message, Map.of("time_s", seconds(from)));
    }

    private void reportGap(String fate, long firstSample, long endSample) {
        if (endSample > firstSample) {
            String message = String.format(
                    Locale.ROOT,
                    "%.3f s %s from %.3f s on",
                    seconds(endSample - firstSample),
                    fate,
                    seconds(firstSample));
            findings.notice(Kind.GAP, message, span(firstSample, endSample));
        }
    }

    private BeamPlace place(boolean withBookmarks) {
        return new BeamPlace(lane, announced, withBookmarks ? bookmarks.all() : List.of());
    }

    private double receivedS() {
        return seconds(order.nextSample());
    }

    private double seconds(long samples) {
        return samples * scan.band().sampleS();
    }

    private Map<String, Double> span(long firstSample, long endSample) {
        return Map.of("time_s", seconds(firstSample), "length_s", seconds(endSample - firstSample));
    }
}
