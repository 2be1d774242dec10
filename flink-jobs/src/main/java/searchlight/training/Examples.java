package searchlight.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.ChannelRange;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Verdict;
import searchlight.inject.Burst;
import searchlight.inject.Range;
import searchlight.sift.Thresholds;
import searchlight.simulate.SimulatedPulse;

/** Chooses the examples that a scene gives, from its truth and the candidates that its search found. */
final class Examples {
    private static final int MOST_OTHERS = 60;
    private static final int BLANKS = 2;

    /** How many pieces of each falling streak. The vetoes let these through most, and a search finds too few. */
    private static final int TANGENTS = 2;

    /** Fainter candidates are mostly noise, which looks like a faint burst. It is the threshold's job to refuse it. */
    private static final double NOISE_SNR = 8.5;

    /** A candidate, and what its file says of it beyond the usual. */
    record Example(Pulse pulse, boolean isBurst, Map<String, Object> truth) {}

    private final Scene scene;
    private final Band band;
    private final Labels labels;
    private final Thresholds cuts;
    private final List<Candidate> candidates;

    Examples(Scene scene, List<Candidate> candidates) {
        this.scene = scene;
        this.band = scene.band();
        this.labels = new Labels(
                band,
                scene.telescope().truth().stream().map(SimulatedPulse::burst).toList());
        this.cuts = Thresholds.of(scene.settings());
        this.candidates = candidates;
    }

    /** The bursts, or in a scene with none the interference, that pass the S/N, DM and width cuts. */
    List<Example> forTest() {
        List<Example> examples = labels.bursts().isEmpty()
                ? candidates.stream().map(Examples::other).toList()
                : bursts();
        return examples.stream()
                .filter(example -> example.pulse().snrMatched() >= cuts.snrMin()
                        && example.pulse().dm() >= cuts.dmMin()
                        && example.pulse().shapeIn(band).intrinsicMs() <= cuts.widthMaxMs())
                .toList();
    }

    /** Each burst as found and again mismeasured; what else was found; tracks that cut across either; and blank sky. */
    List<Example> forTraining(SplittableRandom random) {
        List<Example> examples = new ArrayList<>();
        for (Example burst : bursts()) {
            examples.add(burst);
            if (random.nextBoolean()) {
                examples.add(new Example(mismeasured(burst.pulse(), random), true, burst.truth()));
            }
        }
        List<Example> others = new ArrayList<>();
        for (Candidate candidate : candidates) {
            Pulse pulse = candidate.pulse();
            boolean alive = candidate.verdict() == Verdict.TRIGGER;
            if (random.nextDouble() < shareWanted(candidate)) {
                others.add(other(candidate));
            }
            if (isHard(candidate) && labels.isNoBurst(pulse) && (alive || random.nextBoolean())) {
                others.add(other(mismeasured(pulse, random), "mismeasured"));
            }
            if (candidate.verdict() == Verdict.LOW_DM && pulse.snr() > 15 && random.nextBoolean()) {
                Pulse leaning = leaning(pulse, random);
                if (leaning.snr() >= NOISE_SNR) {
                    others.add(other(leaning, "leaning"));
                }
            }
            if (pulse.snr() > 25 && random.nextDouble() < 0.15) {
                others.add(other(cuttingAcross(pulse, random), "cutting across"));
            }
        }
        for (int i = 0; i < TANGENTS; i++) {
            scene.clutter().tangents(random).stream()
                    .filter(piece ->
                            piece.snr() >= NOISE_SNR && piece.timeS() > 0 && piece.bottomTimeS(band) < scene.seconds())
                    .forEach(piece -> others.add(other(piece, "piece of a streak")));
        }
        for (int i = 0; i < BLANKS; i++) {
            others.add(other(anywhere(random), "no candidate"));
        }
        others.removeIf(other -> other.pulse().dm() < cuts.dmMin()
                || other.pulse().widthMs() > 2 * cuts.widthMaxMs()
                || band.sweepS(other.pulse().dm()) > scene.seconds()
                || !labels.isNoBurst(other.pulse()));
        Collections.shuffle(others, new Random(random.nextLong()));
        examples.addAll(others.subList(0, Math.min(others.size(), MOST_OTHERS)));
        return examples;
    }

    /** Storms and satellites come in crowds that look alike, and so teach little. */
    private double shareWanted(Candidate candidate) {
        if (candidate.pulse().snrMatched() < NOISE_SNR) {
            return 0;
        } else if (isHard(candidate)) {
            return 1;
        }
        return candidate.verdict() == Verdict.STORM ? 0.12 : 0.5;
    }

    /** Whether the search measured it and it passed the thresholds. */
    private static boolean isHard(Candidate candidate) {
        return candidate.verdict() == Verdict.TRIGGER
                || candidate.verdict().text().startsWith("shape:");
    }

    private List<Example> bursts() {
        List<Example> examples = new ArrayList<>();
        for (Burst burst : labels.bursts()) {
            boolean cut = burst.timeS() < 0 || burst.timeS() + band.sweepS(burst.dm()) > scene.seconds();
            Map<String, Object> truth = Map.of(
                    "true_snr", burst.snr(),
                    "true_dm", burst.dm(),
                    "true_width_ms", burst.widthMs(),
                    "true_band_share", labels.bandShare(burst),
                    "true_scattering_ms", burst.scatteringMs(),
                    "true_slope", burst.spectrum().index() * band.bandwidthMhz() / band.centreMhz(),
                    "true_parts", burst.subBursts().count(),
                    "true_cut_by_edge", cut ? 1 : 0);
            labels.finding(burst, candidates).ifPresent(found -> examples.add(new Example(found.pulse(), true, truth)));
        }
        return examples;
    }

    private static Example other(Candidate candidate) {
        return other(candidate.pulse(), candidate.verdict().text());
    }

    private static Example other(Pulse pulse, String origin) {
        return new Example(pulse, false, Map.of("origin", origin));
    }

    /** As another search might report it: too wide or too narrow, off centre, and at a slightly wrong DM and band. */
    private Pulse mismeasured(Pulse pulse, SplittableRandom random) {
        double scale = (random.nextDouble() < 0.2 ? new Range(0.06, 0.5) : new Range(0.4, 3)).draw(random);
        double widthS = Math.max(band.sampleS(), scale * pulse.widthS());
        ChannelRange own = ChannelRange.of(pulse, band);
        double extraDm = Math.max(-pulse.dm() / 2, 0.6 * random.nextGaussian() * pulse.widthS() / own.unitSweepS(band));
        double offsetS = random.nextGaussian() * (random.nextDouble() < 0.2 ? 2.5 : 0.5) * widthS;
        double pivotMhz = own.in(band).centreMhz();
        double timeS = pulse.timeS() + offsetS - band.delayS(extraDm, pivotMhz);
        double share =
                own.count() == band.channels() ? 1 : new Range(0.6, 2).draw(random) * own.count() / band.channels();
        return within(around(pivotMhz, share), timeS, pulse.dm() + extraDm, pulse.snrMatched(), widthS * 1e3);
    }

    /** A track at quite another DM that meets a bright pulse, as a search with no shape tests would report. */
    private Pulse cuttingAcross(Pulse pulse, SplittableRandom random) {
        double turnWidths = new Range(8, 400).draw(random);
        double extraDm = Math.min(turnWidths * pulse.widthS(), scene.seconds() / 3) / band.sweepS(1);
        extraDm *= extraDm < pulse.dm() && random.nextBoolean() ? -1 : 1;
        Band own = ChannelRange.of(pulse, band).in(band);
        double timeS = pulse.timeS() - band.delayS(extraDm, random.nextDouble(own.lowEdgeMhz(), own.highEdgeMhz()));
        double widthMs = pulse.widthMs() * new Range(1, turnWidths / 6).draw(random);
        return new Pulse(timeS, pulse.dm() + extraDm, pulse.snr() / Math.sqrt(turnWidths), widthMs);
    }

    /** A spike as it is reported at a DM whose sweep, across all or a part of the band, is only a few of its widths. */
    private Pulse leaning(Pulse spike, SplittableRandom random) {
        Band own = ChannelRange.of(spike, band).in(band);
        boolean whole = random.nextBoolean();
        double pivotMhz = whole ? own.centreMhz() : random.nextDouble(own.lowEdgeMhz(), own.highEdgeMhz());
        double share = (whole ? 1 : new Range(0.08, 0.5).draw(random)) * own.channels() / band.channels();
        ChannelRange part = around(pivotMhz, share);
        double turnWidths = new Range(1.5, 8).draw(random);
        double extraDm = turnWidths * spike.widthS() / part.unitSweepS(band);
        double timeS = spike.timeS() - band.delayS(extraDm, pivotMhz);
        double widthMs = spike.widthMs() * new Range(1, turnWidths).draw(random);
        double snr = spike.snr() * Math.sqrt(part.count() / (turnWidths * own.channels()));
        return within(part, timeS, spike.dm() + extraDm, snr, widthMs);
    }

    private ChannelRange around(double mhz, double share) {
        int count = (int) Math.max(1, Math.min(band.channels(), Math.round(share * band.channels())));
        long first = Math.round((band.highEdgeMhz() - mhz) / band.channelMhz() - count / 2.0);
        int inside = (int) Math.max(0, Math.min(band.channels() - count, first));
        return new ChannelRange(inside, inside + count);
    }

    private Pulse within(ChannelRange channels, double timeS, double dm, double snr, double widthMs) {
        Band part = channels.in(band);
        return new Pulse(
                timeS, dm, snr, widthMs, PulseShape.ofBoxcar(snr, widthMs, part.lowEdgeMhz(), part.highEdgeMhz()));
    }

    private Pulse anywhere(SplittableRandom random) {
        double dm = cuts.dmMin() + random.nextDouble(0.2) * scene.seconds() / band.sweepS(1);
        double widthMs = new Range(1, 60).draw(random) * band.sampleS() * 1e3;
        return new Pulse(random.nextDouble(0.9) * scene.seconds(), dm, 0, widthMs);
    }
}
