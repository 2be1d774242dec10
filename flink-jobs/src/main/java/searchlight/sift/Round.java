package searchlight.sift;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.domain.Verdict;
import searchlight.sift.Examiner.Finding;
import searchlight.waterfall.Waterfall.Mask;

/**
 * Settles the peaks of one stretch, brightest first. A peak is a satellite if nothing is left of it once the brighter
 * pulses that it meets are masked. Any other is measured and judged by itself, with them masked, so that neither
 * interference nor a pulsar can swallow a burst by touching it.
 */
final class Round {
    static final double SHORTEST_HOLD_S = 0.1;
    /** The search finds a pulse at no more than this many times its width, tail and all... */
    static final double WIDTH_FOUND = 2.5;

    static final int MOST_REMEMBERED = 400;
    /** ...and at no less than this share of its matched S/N. */
    private static final double SNR_FOUND = 0.6;
    /** What is left of a satellite is the highest of many noisy trials, but seldom reaches this. */
    private static final double NOISE_SNR = 5;
    /** A track that ends this many widths before a burst's crosses only a tenth of the band with it. */
    private static final double HOLD_WIDTHS = 10;

    private static final int MOST_MEASURED = 24;
    /** Pulses that are too wide to trigger are measured only while there is time to spare. */
    private static final int MOST_MEASURED_IDLY = 6;

    private static final int MOST_GLANCES = 150;

    final List<Footprint> known;
    final List<Pulse> waiting = new ArrayList<>();
    final Rows rows;

    private final Band band;
    private final Examiner examiner;
    private final double searchedS;
    private final DoubleFunction<Thresholds> thresholds;
    /** Of the waiting pulses that nothing brighter accounts for. */
    private final List<Footprint> arriving = new ArrayList<>();

    private int measured;
    private int glances;

    Round(int beam, Examiner examiner, List<Footprint> known, double searchedS, DoubleFunction<Thresholds> thresholds) {
        this.band = examiner.beam().band();
        this.examiner = examiner;
        this.known = new ArrayList<>(known);
        this.searchedS = searchedS;
        this.thresholds = thresholds;
        rows = new Rows(beam);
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
            if (heads[member.cluster()] == null) {
                heads[member.cluster()] = owner;
            }
        }
    }

    /** The pulse that a peak is or belongs to; null if it has to wait. */
    private @Nullable Footprint take(Pulse peak, @Nullable Footprint head) {
        Thresholds limits = thresholds.apply(peak.timeS());
        Optional<Footprint> parent = parentOf(peak, limits);
        if (parent.isPresent()) {
            return join(parent.get(), peak);
        } else if (isArriving(peak)) {
            return hold(peak, Footprint.of(peak, band));
        }
        boolean mightPass = mightPass(peak, limits);
        boolean wanted = mightPass
                ? measured < MOST_MEASURED
                : measured < MOST_MEASURED_IDLY
                        && peak.snr() >= Measurement.HOPELESS * limits.snrMin()
                        && peak.dm() >= limits.dmMin();
        if (wanted) {
            return judge(peak, limits, true);
        } else if (head != null && !mightPass && peak.snr() < limits.snrMin()) {
            return join(head, peak);
        }
        Footprint footprint = Footprint.of(peak, band);
        rows.addUnmeasured(peak, mightPass ? Verdict.STORM : limits.judge(peak), footprint);
        // One that nobody had time for must not hide a burst that the next round has time for.
        if (!mightPass) {
            remember(List.of(footprint));
        }
        return footprint;
    }

    /** Where there is no time or reason to look, a prediction has to do. */
    private Optional<Footprint> parentOf(Pulse peak, Thresholds limits) {
        List<Footprint> met = footprints()
                .filter(other -> other.meets(peak, band) && other.masks(peak, band))
                .toList();
        Optional<Footprint> parent =
                met.stream().filter(other -> other.covers(peak, band)).findFirst();
        if (met.isEmpty() || parent.isPresent()) {
            return parent;
        }
        parent = met.stream().filter(other -> other.explains(peak, band)).findFirst();
        if (!mightPass(peak, limits) || glances++ >= MOST_GLANCES) {
            return parent;
        }
        double leftSnr = examiner.glance(peak, masksFor(peak, 0));
        boolean stands = leftSnr >= Math.max(NOISE_SNR, SNR_FOUND * Math.min(peak.snr(), limits.snrMin()));
        return stands ? Optional.empty() : parent.or(() -> Optional.of(met.get(0)));
    }

    /** Whether measuring a peak could bring it within the thresholds. */
    private boolean mightPass(Pulse peak, Thresholds limits) {
        double dmError = (peak.widthS() + band.sampleS()) / band.sweepS(1);
        return peak.snr() >= SNR_FOUND * limits.snrMin()
                && peak.widthMs() <= WIDTH_FOUND * limits.widthMaxMs()
                && peak.dm() + dmError >= limits.dmMin();
    }

    /** A fit may stray to interference that crosses the peak. Once that is masked too, the peak gets a second look. */
    private @Nullable Footprint judge(Pulse peak, Thresholds limits, boolean firstLook) {
        measured++;
        Finding finding = examiner.examine(peak, masksFor(peak, limits.snrMin()), limits);
        Pulse pulse = finding.pulse();
        // What was too faint to trigger does not account for what is not.
        Optional<Footprint> parent = footprints()
                .filter(other -> other.covers(pulse, band) && other.explains(pulse, band))
                .filter(other -> other.pulse().snr() >= limits.snrMin() || finding.verdict() != Verdict.TRIGGER)
                .findFirst();
        Footprint own = finding.footprints().get(0);
        if (parent.isPresent()) {
            return join(parent.get(), peak);
        } else if (!finding.vetoed() && isArriving(pulse)) {
            return hold(pulse, own);
        }
        remember(finding.footprints());
        rows.addMeasured(pulse, finding.verdict(), finding.footprints());
        finding.subBursts().forEach(part -> rows.addMeasured(part, Verdict.SUB_BURST, List.of()));
        boolean strayed = firstLook
                && finding.verdict() != Verdict.TRIGGER
                && own.pulse().snr() >= limits.snrMin()
                && finding.footprints().stream().anyMatch(other -> other.meets(peak, band) && other.masks(peak, band))
                && parentOf(peak, limits).isEmpty();
        return strayed ? judge(peak, limits, false) : own;
    }

    private Stream<Footprint> footprints() {
        return Stream.concat(known.stream(), arriving.stream());
    }

    private List<Mask> masksFor(Pulse peak, double leastSnr) {
        return footprints()
                .filter(other -> other.pulse().snr() >= leastSnr && other.masks(peak, band))
                .map(other -> other.mask(band))
                .toList();
    }

    /** Whether a brighter peak of the same pulse may yet come. */
    private boolean isArriving(Pulse pulse) {
        double holdS = Math.min(Sifter.LONGEST_HOLD_S, SHORTEST_HOLD_S + HOLD_WIDTHS * pulse.widthS());
        return searchedS - pulse.bottomTimeS(band) < holdS;
    }

    private @Nullable Footprint hold(Pulse pulse, Footprint footprint) {
        waiting.add(pulse);
        if (arriving.size() < MOST_REMEMBERED) {
            arriving.add(pulse.bottomTimeS(band) > searchedS ? footprint.stillArriving(band) : footprint);
        }
        return null;
    }

    /** A satellite waits with its parent, as long as any peak may. */
    private @Nullable Footprint join(Footprint parent, Pulse peak) {
        if (searchedS - peak.bottomTimeS(band) < Sifter.LONGEST_HOLD_S && arriving.contains(parent)) {
            waiting.add(peak);
            return null;
        }
        rows.addSatellite(peak, parent);
        return parent;
    }

    private void remember(List<Footprint> footprints) {
        if (known.size() < 2 * MOST_REMEMBERED) {
            known.addAll(footprints);
        }
    }
}
