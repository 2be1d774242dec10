package searchlight.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.settings.Setting;
import searchlight.settings.Settings;

/** The trial DMs for a band, in rising order. */
public record DmPlan(Band band, List<Segment> segments) {
    static final int MAX_DM = 100_000;

    public static final Setting<Double> DM_MAX = Setting.number("dm-max", 2000, 0, MAX_DM, "The highest DM searched.");
    public static final Setting<Double> SNR_LOSS = Setting.number(
            "snr-loss",
            0.16,
            0.005,
            0.3,
            "The share of S/N that the auto plan may cost the narrowest pulse midway between two trials.");
    /** Empty for the automatic plan. */
    public static final Setting<List<Segment>> PLAN = Setting.of(
                    "plan",
                    "auto|spotlight|FILE",
                    PlanText.AUTO,
                    "The trial DMs: worked out from the header, the SPOTLIGHT survey's 8625, or a table of"
                            + " low, high, step and downsample.",
                    PlanText::parse)
            .resolvedBy(PlanText::resolve);

    public static final List<Setting<?>> SETTINGS = List.of(DM_MAX, PLAN, SNR_LOSS);

    static final int MAX_TRIALS = 2_000_000;

    public DmPlan {
        segments = List.copyOf(segments);
    }

    /** The plan that the settings ask for, with no more downsampling than {@code maxDownsample}. */
    public static DmPlan of(Band band, Settings settings, int maxDownsample) {
        double dmMax = highestDm(settings);
        List<Segment> given = settings.get(PLAN);
        if (given.isEmpty()) {
            return new DmPlan(band, new AutoPlan(band, settings.get(SNR_LOSS), maxDownsample).upTo(dmMax));
        }
        List<Segment> segments = new ArrayList<>();
        for (Segment segment : given) {
            if (segment.downsample() > maxDownsample) {
                throw new BadInputException("--plan: these data can be downsampled by " + maxDownsample
                        + " at most, not by " + segment.downsample());
            }
            double room = Math.floor((dmMax - segment.lowDm()) / segment.stepDm() + 1e-6) + 1;
            if (room >= 1) {
                int trials = (int) Math.min(room, segment.trials());
                segments.add(new Segment(segment.lowDm(), segment.stepDm(), trials, segment.downsample()));
            }
        }
        if (segments.isEmpty()) {
            throw new BadInputException("--plan has no trial at or below --dm-max " + settings.text(DM_MAX));
        }
        return new DmPlan(band, segments);
    }

    /** No trial of any band's plan lies much above this. A plan of the user's own is whole unless --dm-max was given too. */
    public static double highestDm(Settings settings) {
        List<Segment> given = settings.get(PLAN);
        boolean whole = !given.isEmpty() && !settings.given().containsKey(DM_MAX.key());
        return Math.max(
                settings.get(DM_MAX), whole ? given.get(given.size() - 1).highDm() : 0);
    }

    public int mostDownsample() {
        return segments.stream().mapToInt(Segment::downsample).max().orElse(1);
    }

    public int trials() {
        return segments.stream().mapToInt(Segment::trials).sum();
    }

    /** Every trial's DM. */
    public double[] dms() {
        return segments.stream()
                .flatMapToDouble(segment -> IntStream.range(0, segment.trials()).mapToDouble(segment::dm))
                .toArray();
    }

    public double highDm() {
        return segments.get(segments.size() - 1).highDm();
    }

    /** How many of a segment's samples before the lowest channel a pulse is in another one, before rounding. */
    public double lag(double dm, int channel, int downsample) {
        return (band.sweepS(dm) - band.delayS(dm, band.frequencyMhz(channel))) / (band.sampleS() * downsample);
    }

    /** The share of S/N that a pulse of no intrinsic width loses at the worst DM of a segment. */
    public double worstLoss(Segment segment) {
        return new Smearing(band).loss(segment.lowDm(), segment.stepDm(), segment.downsample());
    }
}
