package searchlight.sift;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.CleanBeam;
import searchlight.domain.Pulse;
import searchlight.kernels.Backend;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/** Turns one beam's peaks into candidates, a {@link Round} for each stretch, and keeps what one round leaves the next. */
public final class Sifter {
    public static final Setting<Double> BAND_SHARE_MIN = Setting.number(
            "band-share-min", 0, 0, 0.5, "A pulse confined to less than this share of the band is interference.");
    public static final Setting<String> SKIP_VETOES = Setting.of(
            "skip-vetoes", "NAMES", "none", "The tests of a pulse's shape to leave out, such as no-sweep.", text -> {
                Veto.named(text);
                return text;
            });

    /** No peak waits longer than this, once it has crossed the band, for a brighter one that might explain it. */
    public static final double LONGEST_HOLD_S = 2;

    /** A pulse just beyond the plan is measured where it is. */
    private static final double BEYOND_PLAN = 2;

    private final int beam;
    private final Band band;
    private final double longestSweepS;
    private final Examiner examiner;

    private List<Pulse> held = List.of();
    private List<Footprint> footprints = List.of();

    public Sifter(int beam, CleanBeam data, double dmMax, Settings settings) {
        this.beam = beam;
        band = data.band();
        longestSweepS = band.sweepS(dmMax);
        examiner = new Examiner(
                MaskedBeam.of(data, settings.get(Backend.SETTING).kernels(), BEYOND_PLAN * dmMax),
                Veto.named(settings.get(SKIP_VETOES)),
                settings.get(BAND_SHARE_MIN));
    }

    /** The peaks that wait for the next round. */
    public List<Pulse> held() {
        return held;
    }

    /** The pulses that may still have satellites to come. */
    public List<Footprint> footprints() {
        return footprints;
    }

    public void restore(List<Pulse> heldPeaks, List<Footprint> knownFootprints) {
        held = List.copyOf(heldPeaks);
        footprints = List.copyOf(knownFootprints);
    }

    /**
     * Takes the peaks of a beam that is now searched up to {@code searchedS} at the bottom of the band, and returns the
     * candidates that are settled, in order of that time.
     */
    public List<Candidate> sift(List<Pulse> peaks, double searchedS, DoubleFunction<Thresholds> thresholds) {
        List<Pulse> open = new ArrayList<>(held);
        open.addAll(peaks);
        Round round = new Round(beam, examiner, footprints, searchedS, thresholds);
        round.take(Clusters.of(open, band));
        held = List.copyOf(round.waiting);
        // A later track can cross a pulse until the longest sweep has passed it.
        footprints = round.known.stream()
                .filter(known -> known.pulse().bottomTimeS(band) + longestSweepS + LONGEST_HOLD_S > searchedS)
                .sorted(Comparator.comparingDouble(known -> -known.pulse().snr()))
                .limit(Round.MOST_REMEMBERED)
                .toList();
        return round.rows.candidates().stream()
                .sorted(Comparator.comparingDouble(
                        candidate -> candidate.pulse().bottomTimeS(band)))
                .toList();
    }

    /** The time before which no more candidates that could trigger will come. */
    public double completeS(double searchedS, Thresholds thresholds) {
        return held.stream()
                .filter(pulse -> pulse.widthMs() <= Round.WIDTH_FOUND * thresholds.widthMaxMs())
                .mapToDouble(pulse -> pulse.bottomTimeS(band) - pulse.widthS())
                .reduce(searchedS - Round.SHORTEST_HOLD_S, Math::min);
    }
}
