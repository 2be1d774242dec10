package searchlight.events;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Beam;
import searchlight.domain.Candidate;
import searchlight.domain.Pulse;
import searchlight.domain.Scan;
import searchlight.domain.Verdict;
import searchlight.events.CrossBeamState.Arrival;
import searchlight.events.CrossBeamState.Progress;
import searchlight.features.Framing;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/**
 * Coincidence, anti-coincidence and grouping for one scan.
 *
 * <p>Each candidate opens a window of its own, so there are no fixed edges to fall across. Windows close in order of sky
 * time, and each sees only what arrived before its end. So the result does not depend on the order or the size of the
 * beams' reports, unless a beam is {@linkplain #stopWaitingBefore left behind}. All times are of arrival at the bottom of
 * the band.
 */
public final class CrossBeam {
    static final Setting<Boolean> COINCIDENCE =
            Setting.toggle("coincidence", true, "Refuse signals that are alike in many or scattered beams.");
    static final Setting<Double> GROUP_TIME_MS =
            Setting.number("group-time-ms", 10, 0, 10_000, "Candidates this close in time may be one event.");
    static final Setting<Double> GROUP_DM_PERCENT =
            Setting.number("group-dm-percent", 2, 0, 50, "Candidates this close in DM may be one event.");
    static final Setting<Double> GROUP_WIDTHS = Setting.number(
            "group-widths", 1, 0, 10, "How far the candidates' widths widen those two limits; 0 for not at all.");
    public static final List<Setting<?>> SETTINGS = List.of(COINCIDENCE, GROUP_TIME_MS, GROUP_DM_PERCENT, GROUP_WIDTHS);

    /** A late beam is compared with as much of the past as the beams topic must keep. */
    private static final double MEMORY_S = 403;
    /** Longer than {@link TrackMatch#spanS} in any usual band: within it nothing is forgotten to save room. */
    private static final double RECENT_S = 30;

    private static final int REMEMBERED = 20_000;

    private static final Comparator<Candidate> BRIGHTEST_FIRST = Comparator.<Candidate>comparingDouble(
                    candidate -> -candidate.pulse().snr())
            .thenComparingInt(Candidate::beam)
            .thenComparingDouble(candidate -> candidate.pulse().timeS())
            .thenComparingDouble(candidate -> candidate.pulse().dm())
            .thenComparingDouble(candidate -> candidate.pulse().widthMs());
    private static final Comparator<Arrival> DUE_FIRST =
            Comparator.comparingDouble(Arrival::dueS).thenComparing(Arrival::candidate, BRIGHTEST_FIRST);

    private final Scan scan;
    private final boolean vetoes;
    private final TrackMatch match;
    private final List<Progress> beams;
    private final Timeline waiting;
    private final Timeline seen;
    private final Timeline triggered;
    private double watermarkS;

    /** Takes over a state without copying it, so one may be made for every report. */
    public CrossBeam(Scan scan, Settings settings, CrossBeamState state) {
        this.scan = scan;
        this.vetoes = settings.get(COINCIDENCE);
        this.match = new TrackMatch(
                scan.band(),
                settings.get(GROUP_TIME_MS) / 1e3,
                settings.get(GROUP_DM_PERCENT) / 100,
                settings.get(GROUP_WIDTHS));
        this.watermarkS = state.watermarkS();
        this.beams = state.beams();
        this.waiting = new Timeline(state.waiting());
        this.seen = new Timeline(state.seen());
        this.triggered = new Timeline(state.triggered());
    }

    public CrossBeamState state() {
        return new CrossBeamState(watermarkS, beams, waiting.arrivals(), seen.arrivals(), triggered.arrivals());
    }

    /**
     * Takes a beam's next candidates, of any verdict.
     *
     * @param completeS the beam has now reported all that arrived before this; infinite at its end
     */
    public Outcome report(Beam beam, double completeS, List<Candidate> candidates) {
        Outcome outcome = new Outcome(new ArrayList<>(), new ArrayList<>());
        boolean overdue = false;
        for (Candidate candidate : candidates) {
            Arrival arrival = arrivalOf(candidate);
            seen.add(arrival);
            if (candidate.verdict() == Verdict.TRIGGER) {
                waiting.add(arrival);
                overdue |= arrival.dueS() < watermarkS;
            } else {
                outcome.dropped().add(candidate);
            }
        }
        double beforeS = beams.get(beam.index()).completeS();
        beams.set(beam.index(), new Progress(beam, Math.max(beforeS, completeS)));
        double markBeforeS = watermarkS;
        if (beforeS <= watermarkS && completeS > watermarkS) {
            raiseWatermark(beam.index());
        }
        // Interference opens a window in every beam, so to look at them for every report would be quadratic.
        if (overdue || watermarkS > markBeforeS) {
            closeWindows(outcome);
        }
        forgetBefore(Math.min(watermarkS, completeS));
        return outcome;
    }

    /**
     * Goes on without the beams that have not reached a time. Their candidates are judged as soon as they come, against
     * what is remembered, and a beam that catches up is waited for again. An infinite time settles everything.
     */
    public Outcome stopWaitingBefore(double timeS) {
        Outcome outcome = new Outcome(new ArrayList<>(), new ArrayList<>());
        watermarkS = Math.max(watermarkS, timeS);
        raiseWatermark(0);
        closeWindows(outcome);
        return outcome;
    }

    private Arrival arrivalOf(Candidate candidate) {
        Pulse pulse = candidate.pulse();
        double timeS = pulse.bottomTimeS(scan.band());
        boolean mayRefuse = vetoes && beams.size() >= BeamPattern.FEWEST_MANY;
        double matchedS = timeS + (mayRefuse ? match.looseWaitS(pulse) : match.waitS(pulse));
        // An event's images are made as soon as it leaves, so all their data must be in by then.
        return new Arrival(
                candidate,
                timeS,
                Math.max(matchedS, Framing.narrow(scan.band(), pulse).endS()));
    }

    /** Beams mostly report in turn, so a search from the last to report soon meets one that still holds the mark. */
    private void raiseWatermark(int from) {
        double slowestS = Double.NaN;
        for (int i = 0; i < beams.size() && slowestS != watermarkS; i++) {
            double completeS = beams.get((from + i) % beams.size()).completeS();
            if (completeS >= watermarkS && (Double.isNaN(slowestS) || completeS < slowestS)) {
                slowestS = completeS;
            }
        }
        if (!Double.isNaN(slowestS)) {
            watermarkS = slowestS;
        }
    }

    private void forgetBefore(double nowS) {
        if (Double.isFinite(nowS)) {
            seen.keepLatest(0, nowS - MEMORY_S);
            seen.keepLatest(REMEMBERED, nowS - RECENT_S);
            triggered.keepLatest(REMEMBERED / 10, nowS - MEMORY_S);
        }
    }

    private void closeWindows(Outcome outcome) {
        for (Arrival next = nextDue(); next != null; next = nextDue()) {
            List<Arrival> window = waiting.upTo(next.dueS());
            Optional<Arrival> past = around(triggered, next, Double.POSITIVE_INFINITY).stream()
                    .filter(sameEventAs(next))
                    .findFirst();
            if (past.isPresent()) {
                take(window, sameEventAs(past.get()))
                        .forEach(member -> outcome.dropped().add(member.withVerdict(Verdict.MERGED)));
                continue;
            }
            Arrival brightest = window.stream()
                    .filter(sameEventAs(next))
                    .min(Comparator.comparing(Arrival::candidate, BRIGHTEST_FIRST))
                    .orElseThrow();
            if (brightest.dueS() > next.dueS()) {
                postpone(window, brightest);
            } else {
                judge(next, take(window, sameEventAs(next)), outcome);
            }
        }
    }

    private @Nullable Arrival nextDue() {
        Arrival next = null;
        for (Arrival arrival : waiting.arrivals()) {
            if (arrival.timeS() > (next == null ? watermarkS : next.dueS())) {
                break;
            }
            if (arrival.dueS() < watermarkS && (next == null || DUE_FIRST.compare(arrival, next) < 0)) {
                next = arrival;
            }
        }
        return next;
    }

    /** Leaves the other measurements of a pulse to be settled when its own window closes. */
    private void postpone(List<Arrival> window, Arrival brightest) {
        Predicate<Arrival> same = sameEventAs(brightest);
        window.replaceAll(other -> other.dueS() < brightest.dueS() && same.test(other)
                ? new Arrival(other.candidate(), other.timeS(), brightest.dueS())
                : other);
    }

    /** Removes some candidates from a window, and gives them brightest first. */
    private static List<Candidate> take(List<Arrival> window, Predicate<Arrival> which) {
        List<Candidate> taken = window.stream()
                .filter(which)
                .map(Arrival::candidate)
                .sorted(BRIGHTEST_FIRST)
                .toList();
        window.removeIf(which);
        return taken;
    }

    private void judge(Arrival brightest, List<Candidate> members, Outcome outcome) {
        List<Candidate> nearby = around(seen, brightest, brightest.dueS()).stream()
                .map(Arrival::candidate)
                .toList();
        List<Sighting> sightings = sightings(brightest.candidate().pulse(), members, nearby);
        Verdict pattern = vetoes ? pattern(brightest, sightings, nearby) : Verdict.TRIGGER;
        boolean led = false;
        for (Candidate member : members) {
            if (pattern != Verdict.TRIGGER && !beam(member).incoherent()) {
                outcome.dropped().add(member.withVerdict(pattern));
            } else if (led) {
                outcome.dropped().add(member.withVerdict(Verdict.MERGED));
            } else {
                led = true;
                triggered.add(arrivalOf(member));
                List<Beam> quiet = QuietBeams.around(sightings, recording(brightest), brightest.timeS());
                outcome.events().add(new Event(CandidateId.of(scan, member), member, sightings, quiet));
            }
        }
    }

    private List<Progress> recording(Arrival arrival) {
        return beams.stream().filter(progress -> couldSee(progress, arrival)).toList();
    }

    private boolean couldSee(Progress progress, Arrival arrival) {
        return progress.beam().couldSee(arrival.candidate().pulse(), scan.band());
    }

    private List<Sighting> sightings(Pulse pulse, List<Candidate> members, List<Candidate> nearby) {
        List<Candidate> all = new ArrayList<>(members);
        for (Candidate other : nearby) {
            if (TrackMatch.likeWidths(pulse, other.pulse()) && match.sameEvent(pulse, other.pulse())) {
                all.add(other);
            }
        }
        all.sort(BRIGHTEST_FIRST);
        Map<Integer, Sighting> best = new LinkedHashMap<>();
        all.forEach(other -> best.putIfAbsent(other.beam(), new Sighting(beam(other), other.pulse())));
        return new ArrayList<>(best.values());
    }

    private Verdict pattern(Arrival brightest, List<Sighting> sightings, List<Candidate> nearby) {
        Map<Integer, Double> snrByBeam = new HashMap<>();
        double peakSnr = 0;
        for (Sighting sighting : sightings) {
            if (!sighting.beam().incoherent()) {
                snrByBeam.put(sighting.beam().index(), sighting.pulse().snr());
                peakSnr = Math.max(peakSnr, sighting.pulse().snr());
            }
        }
        lookalikes(brightest.candidate(), nearby)
                .forEach(other -> snrByBeam.merge(other.beam(), other.pulse().snr(), Math::max));
        if (peakSnr == 0 || snrByBeam.size() == 1) {
            return Verdict.TRIGGER;
        }
        List<Beam> watching = beams.stream()
                .filter(progress -> (progress.completeS() >= brightest.timeS() && couldSee(progress, brightest))
                        || snrByBeam.containsKey(progress.beam().index()))
                .map(Progress::beam)
                .filter(beam -> !beam.incoherent())
                .toList();
        return new BeamPattern(watching, snrByBeam, peakSnr).verdict();
    }

    /**
     * What could be other beams' fits to the same interference. That leaves out any dispersed pulse which the candidate's
     * own beam has seen too, and told apart from it.
     */
    private List<Candidate> lookalikes(Candidate candidate, List<Candidate> nearby) {
        List<Pulse> toldApart = nearby.stream()
                .filter(other -> other.beam() == candidate.beam() && other.verdict() == Verdict.TRIGGER)
                .map(Candidate::pulse)
                .filter(pulse -> !match.sameEvent(candidate.pulse(), pulse))
                .toList();
        return nearby.stream()
                .filter(other -> match.resemble(candidate.pulse(), other.pulse()))
                .filter(other -> toldApart.stream().noneMatch(pulse -> match.sameEvent(pulse, other.pulse())))
                .toList();
    }

    /** All that could match a candidate and arrived by a time. */
    private List<Arrival> around(Timeline timeline, Arrival arrival, double untilS) {
        double spanS = match.spanS(arrival.candidate().pulse());
        return timeline.between(arrival.timeS() - spanS, Math.min(untilS, arrival.timeS() + spanS));
    }

    private Predicate<Arrival> sameEventAs(Arrival one) {
        return other ->
                match.sameEvent(one.candidate().pulse(), other.candidate().pulse());
    }

    private Beam beam(Candidate candidate) {
        return beams.get(candidate.beam()).beam();
    }
}
