package searchlight.sift;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.CleanBeam;
import searchlight.domain.Pulse;
import searchlight.domain.Verdict;
import searchlight.kernels.Backend;
import searchlight.search.PulseSearch;
import searchlight.settings.Setting;
import searchlight.settings.Settings;
import searchlight.sift.Examiner.Finding;
import searchlight.waterfall.Waterfall.Mask;

/**
 * Turns one beam's peaks into candidates, a round for each stretch. Clusters are taken brightest first. One that a
 * brighter pulse explains is its satellite; any other is measured again and judged. A member that its cluster's head
 * does not explain is judged by itself, so interference cannot swallow a burst by touching it. Nor can a
 * bright pulsar: a peak at quite another DM is looked at again with the pulses that cut across it masked.
 */
public final class Sifter {
    public static final Setting<Double> BAND_SHARE_MIN = Setting.number(
            "band-share-min", 0.1, 0, 0.5, "A pulse confined to less than this share of the band is interference.");

    /** No pulse waits longer than this for a brighter one that might explain it. */
    public static final double LONGEST_HOLD_S = 2;

    private static final double SHORTEST_HOLD_S = 0.1;
    /** A track that ends this many widths before a burst's crosses only a tenth of the band with it. */
    private static final double HOLD_WIDTHS = 10;
    /** The search finds a pulse at no less than this share of its S/N, and this many times its width. */
    private static final double SNR_FOUND = 0.7;

    private static final double WIDTH_FOUND = 2.5;
    /** Beside a brighter pulse, or in part of the band, a peak is further from the best boxcar. */
    private static final double SNR_GLANCED = 0.6;

    private static final int MOST_MEASURED = 24;
    private static final int MOST_GLANCES = 100;
    private static final int MOST_REMEMBERED = 400;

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
        examiner = new Examiner(data, settings.get(Backend.SETTING).kernels(), settings.get(BAND_SHARE_MIN));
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
        Round round = new Round(searchedS, thresholds);
        round.take(Clusters.of(open, band));
        held = List.copyOf(round.waiting);
        // A later track can cross a pulse until the longest sweep has passed it.
        footprints = round.known.stream()
                .filter(known -> known.pulse().bottomTimeS(band) + longestSweepS + LONGEST_HOLD_S > searchedS)
                .sorted(Comparator.comparingDouble(known -> -known.pulse().snr()))
                .limit(MOST_REMEMBERED)
                .toList();
        return round.candidates.values().stream()
                .sorted(Comparator.comparingDouble(
                        candidate -> candidate.pulse().bottomTimeS(band)))
                .toList();
    }

    /** The time before which no more candidates that could trigger will come. */
    public double completeS(double searchedS, Thresholds thresholds) {
        return held.stream()
                .filter(pulse -> pulse.widthMs() <= WIDTH_FOUND * thresholds.widthMaxMs())
                .mapToDouble(pulse -> pulse.bottomTimeS(band) - pulse.widthS())
                .reduce(searchedS - SHORTEST_HOLD_S, Math::min);
    }

    private final class Round {
        final double searchedS;
        final DoubleFunction<Thresholds> thresholds;
        final List<Footprint> known = new ArrayList<>(footprints);
        final List<Pulse> waiting = new ArrayList<>();
        final List<Footprint> waitingHeads = new ArrayList<>();
        /** By the pulse that explains them. Satellites of an earlier round's pulse make one candidate. */
        final Map<Footprint, Candidate> candidates = new LinkedHashMap<>();

        int measured;
        int glances;

        Round(double searchedS, DoubleFunction<Thresholds> thresholds) {
            this.searchedS = searchedS;
            this.thresholds = thresholds;
        }

        /** Brightest first across all clusters, so that a storm's faint members come after any burst. */
        void take(List<List<Pulse>> clusters) {
            record Member(Pulse pulse, int cluster) {}
            @Nullable Footprint[] heads = new Footprint[clusters.size()];
            List<Member> members = IntStream.range(0, clusters.size())
                    .boxed()
                    .flatMap(cluster -> clusters.get(cluster).stream().map(pulse -> new Member(pulse, cluster)))
                    .sorted(Comparator.comparingDouble(member -> -member.pulse().snr()))
                    .toList();
            for (Member member : members) {
                Footprint owner = take(member.pulse(), heads[member.cluster()]);
                if (owner == null) {
                    waiting.add(member.pulse());
                } else if (heads[member.cluster()] == null) {
                    heads[member.cluster()] = owner;
                }
            }
        }

        /** The pulse that a peak is or belongs to; null if it has to wait. */
        private @Nullable Footprint take(Pulse peak, @Nullable Footprint head) {
            Thresholds limits = thresholds.apply(peak.timeS());
            List<Footprint> parents =
                    known.stream().filter(other -> other.explains(peak, band)).toList();
            if (!parents.isEmpty()) {
                boolean apart = parents.stream().allMatch(parent -> parent.cutsAcross(peak, band))
                        && standsOut(peak, limits, examiner::glanceAcrossBand);
                if (!apart) {
                    return join(parents.get(0), peak);
                }
                return mustWait(peak) ? null : judge(peak, limits);
            }
            if (mustWait(peak)) {
                return null;
            }
            if ((peak.snr() >= SNR_FOUND * limits.snrMin() && mightPass(peak, limits))
                    || standsOut(peak, limits, examiner::glance)) {
                return judge(peak, limits);
            }
            return head != null ? join(head, peak) : open(Footprint.acrossBand(peak, band), limits.judge(peak));
        }

        /** A second look at a peak that a brighter pulse has dimmed or could explain, or that fills part of the band. */
        private boolean standsOut(Pulse peak, Thresholds limits, ToDoubleBiFunction<Pulse, List<Mask>> glance) {
            return mightPass(peak, limits)
                    && glances++ < MOST_GLANCES
                    && glance.applyAsDouble(peak, masksFor(peak))
                            >= Math.max(PulseSearch.SNR_MIN, SNR_GLANCED * limits.snrMin());
        }

        private List<Mask> masksFor(Pulse peak) {
            return Stream.concat(known.stream(), waitingHeads.stream())
                    .filter(other -> other.cutsAcross(peak, band))
                    .map(other -> other.mask(band))
                    .toList();
        }

        private boolean mustWait(Pulse pulse) {
            double holdS = Math.min(LONGEST_HOLD_S, SHORTEST_HOLD_S + HOLD_WIDTHS * pulse.widthS());
            double waitedS = searchedS - pulse.bottomTimeS(band);
            if (waitedS < LONGEST_HOLD_S && waitingHeads.stream().anyMatch(head -> head.explains(pulse, band))) {
                return true;
            }
            if (waitedS < holdS && waitingHeads.size() < MOST_REMEMBERED) {
                waitingHeads.add(Footprint.acrossBand(pulse, band));
            }
            return waitedS < holdS;
        }

        private Footprint join(Footprint parent, Pulse pulse) {
            candidates.merge(
                    parent,
                    new Candidate(beam, pulse, 1, Verdict.SATELLITE),
                    (first, next) -> new Candidate(beam, first.pulse(), first.members() + 1, first.verdict()));
            return parent;
        }

        /** Whether measuring a pulse again could bring its width and DM within the thresholds. */
        private boolean mightPass(Pulse pulse, Thresholds limits) {
            double dmError = (pulse.widthS() + band.sampleS()) / band.sweepS(1);
            return pulse.widthMs() <= WIDTH_FOUND * limits.widthMaxMs() && pulse.dm() + dmError >= limits.dmMin();
        }

        /** Null if measuring moved the pulse so near the end of the searched data that it has to wait after all. */
        private @Nullable Footprint judge(Pulse found, Thresholds limits) {
            Footprint asFound = Footprint.acrossBand(found, band);
            if (measured++ >= MOST_MEASURED) {
                return open(asFound, Verdict.STORM);
            }
            Finding finding = examiner.examine(found, masksFor(found), searchedS, limits)
                    .orElseGet(() -> new Finding(asFound, Verdict.SATELLITE));
            Pulse best = finding.footprint().pulse();
            Optional<Footprint> parent = known.stream()
                    .filter(other -> other.sharesBurstWith(finding.footprint(), band)
                            || (other.cutsAcross(found, band)
                                    ? other.explainsDespiteMask(best, band)
                                    : other.explains(best, band)))
                    .findFirst();
            if (parent.isPresent()) {
                return join(parent.get(), found);
            }
            boolean mayWait = searchedS - found.bottomTimeS(band) < LONGEST_HOLD_S;
            return mayWait && mustWait(best) ? null : open(finding.footprint(), finding.verdict());
        }

        private Footprint open(Footprint footprint, Verdict verdict) {
            // One that nobody measured must not hide a burst that the next round has time for.
            if (verdict != Verdict.STORM && known.size() < 2 * MOST_REMEMBERED) {
                known.add(footprint);
            }
            candidates.put(footprint, new Candidate(beam, footprint.pulse(), 1, verdict));
            return footprint;
        }
    }
}
