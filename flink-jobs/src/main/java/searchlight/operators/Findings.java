package searchlight.operators;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import searchlight.beam.BeamReport;
import searchlight.domain.Candidate;
import searchlight.domain.Scan;
import searchlight.domain.StretchEditor;
import searchlight.inject.live.BeamInjections;
import searchlight.results.FlaggedBand;
import searchlight.results.Notice;
import searchlight.results.Notice.Kind;
import searchlight.stream.Announcement;

/** What the search of one beam has found and has to say, until that is passed on. */
final class Findings {
    private final Announcement announced;
    private final Scan scan;
    private final BeamInjections injections;
    private final Tally tally;
    private final FlaggedBand flagged;
    private final List<Candidate> candidates = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();

    private double flushedS;
    private double completeS = Double.NEGATIVE_INFINITY;

    Findings(LaneState state, BeamInjections injections) {
        this.announced = state.place().announced();
        this.scan = announced.scan();
        this.injections = injections;
        this.tally = new Tally(state.tally());
        this.flagged = new FlaggedBand(scan.band());
        this.flushedS = state.flushedS();
    }

    Tally tally() {
        return tally;
    }

    /** The editor, which now also notes what cleaning flags. */
    StretchEditor watching(StretchEditor editor) {
        return flagged.watching(editor);
    }

    /** @param samples how many of the beam's samples the report covers */
    void add(BeamReport report, int samples) {
        completeS = report.completeS();
        List<Candidate> fresh = report.candidates().stream()
                .filter(candidate -> candidate.pulse().bottomTimeS(scan.band()) >= flushedS)
                .toList();
        candidates.addAll(injections.mark(fresh, completeS));
        tally.add(report, samples * scan.band().sampleS());
    }

    /** The beam's watermark. */
    double completeS() {
        return completeS;
    }

    void completeTo(double timeS) {
        completeS = timeS;
    }

    double flushedS() {
        return flushedS;
    }

    /** Pulses that left the band before this have been reported, and are not reported again if the beam goes on. */
    void flushedTo(double timeS) {
        flushedS = timeS;
    }

    void publishTally(double receivedS, long arrivalMs) {
        flagged.take(completeS == Double.POSITIVE_INFINITY).ifPresent(values -> notice(Kind.FLAGGED, "", values));
        tally.publish(receivedS, arrivalMs, this::notice);
    }

    void notice(Kind kind, String message, Map<String, Double> values) {
        notice(new Notice(kind, scan.id(), announced.beam().index(), message, values));
    }

    void notice(Notice notice) {
        notices.add(notice);
    }

    List<Candidate> takeCandidates() {
        return drain(candidates);
    }

    List<Notice> takeNotices() {
        return drain(notices);
    }

    private static <T> List<T> drain(List<T> list) {
        List<T> taken = List.copyOf(list);
        list.clear();
        return taken;
    }
}
