package searchlight.clean;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Decides what to spare, subtract and blank in a stretch's plane. It takes whatever stands out, the strongest first, so
 * that nothing is judged beside something stronger, and stops when only noise is left.
 */
final class Triage {
    /** Noise reaches this S/N less than once a day. Whatever is fainter is neither blanked nor spared. */
    private static final double SNR_MIN = 7;

    /** A patch is broad if it fills this share of the band. */
    private static final double BROAD_SHARE = 0.1;

    /** A wide, narrow-band patch below this many deviations of one channel is a change of baseline, not a transmission. */
    private static final double BASELINE_LEVEL = 0.5;

    /** A patch that stands out less than this from others of its shape is one of a crowd. */
    private static final double ISOLATED_SIGMAS = 5;

    /**
     * A patch may be a burst of low DM if it is too faint to show that DM's sweep, and fills this share of the band for
     * each unit of its S/N.
     */
    private static final double DOUBTFUL_SHARE = 0.003;

    private static final double DOUBTFUL_DM = 15;
    private static final double DOUBTFUL_SNR = 30;

    /** A sweep shows once it, times the S/N, is this many widths. */
    private static final double SHOWN_WIDTHS = 12;

    /** These bound the time that a stretch full of interference takes. */
    private static final int MOST_PATCHES = 200;

    private static final int MOST_OF_A_KIND = 16;

    private final GroupPlane plane;
    private final Set<Step> steps;
    private final GroupNoise noise;
    private final CommonMode commonMode;
    private final SubBands subBands;
    private final TrackFit fit;
    private final SweepCheck sweepCheck;
    private final BlockFlagger flagger;
    private final Bursts bursts;
    private final WideSearch wideSearch;
    private final List<Track> baselines = new ArrayList<>();
    private final List<Block> blocks = new ArrayList<>();
    private int spikes;
    private int refits;

    /** A narrow patch, and what was blanked for it. */
    private record Block(Track patch, Track blanked) {}

    Triage(GroupPlane plane, RowKernels kernels, double dmMax, Set<Step> steps) {
        this.plane = plane;
        this.steps = steps;
        noise = new GroupNoise(plane);
        commonMode = new CommonMode(plane);
        subBands = new SubBands(plane, kernels);
        BoxSums sums = new BoxSums(plane);
        fit = new TrackFit(plane, sums, dmMax);
        sweepCheck = new SweepCheck(plane, sums, fit, dmMax);
        flagger = new BlockFlagger(plane, sums);
        bursts = new Bursts(plane, sums, dmMax);
        wideSearch = new WideSearch(plane, dmMax);
    }

    /** Works on a plane that has just been filled. */
    void run() {
        baselines.clear();
        blocks.clear();
        spikes = 0;
        refits = 0;
        flagger.reset();
        bursts.reset();
        float sigma = noise.normalise(commonMode.robustAverage());
        if (steps.contains(Step.HUM)) {
            commonMode.subtractHum(sigma);
        }
        boolean disturbed = judgeAll();
        if (disturbed && steps.contains(Step.NEW_NOISE) && noise.renormalise()) {
            judgeAll();
        }
        commonMode.refitHum();
        if ((disturbed || !commonMode.wasQuiet()) && steps.contains(Step.ZERO_DM)) {
            commonMode.subtractExcess();
        }
        if (steps.contains(Step.SCINTLES)) {
            blocks.stream()
                    .filter(block ->
                            block.patch.snr() > 0 && !plane.isWide(block.patch) && flagger.strikes(block.patch) == 1)
                    .limit(MOST_OF_A_KIND)
                    .forEach(block -> bursts.pardonIfScintle(block.patch, block.blanked));
        }
        if (steps.contains(Step.WIDE_PULSES)) {
            spareWidePulses();
        }
    }

    /** Returns whether anything stood out. */
    private boolean judgeAll() {
        for (int found = 0; found < MOST_PATCHES; found++) {
            Track patch = subBands.next();
            if (patch == null) {
                return found > 0;
            }
            judge(fit.refined(patch));
        }
        return true;
    }

    private void judge(Track patch) {
        Track track = patch.snr() > 0 && steps.contains(Step.SWEEPS) ? sweepCheck.through(patch) : null;
        if (track != null && track.snr() >= SNR_MIN) {
            spare(track);
        } else if (Math.abs(patch.snr()) >= SNR_MIN) {
            judgeUndispersed(patch);
        }
    }

    private void judgeUndispersed(Track patch) {
        if (isEnd(patch) && steps.contains(Step.ENDS)) {
            spare(patch);
        } else if (isBaseline(patch) && steps.contains(Step.BASELINE)) {
            commonMode.subtractBaseline(patch);
            baselines.add(patch);
        } else {
            judgeTransient(patch, Math.abs(patch.snr()) > ISOLATED_SIGMAS * commonMode.wander(patch));
        }
    }

    private void judgeTransient(Track patch, boolean isolated) {
        if (isolated && isDoubtful(patch) && steps.contains(Step.DOUBTS)) {
            spare(patch);
        } else if (!isBroad(patch)) {
            if (steps.contains(Step.BLOCKS)) {
                blocks.add(new Block(patch, flagger.blankBlock(patch)));
            }
        } else if (isolated && !plane.isWide(patch) && spikes++ < MOST_OF_A_KIND && steps.contains(Step.SPIKES)) {
            flagger.blankSpike(patch);
        } else if (steps.contains(Step.ZERO_DM)) {
            commonMode.subtractAverage(
                    Math.max(0, patch.first() - patch.groups()),
                    Math.min(plane.groups(), patch.end() + patch.groups()));
        }
    }

    /** The baselines so far were fitted with this pulse in them, and would leave a hollow around it. */
    private void spare(Track track) {
        bursts.spare(track);
        for (Track baseline : baselines) {
            if (baseline.first() < track.end() && track.first() < baseline.end() && refits++ < MOST_OF_A_KIND) {
                commonMode.subtractBaseline(baseline);
            }
        }
    }

    private void spareWidePulses() {
        for (int found = 0; found < MOST_OF_A_KIND; found++) {
            Track guess = wideSearch.strongest();
            Track track = guess == null ? null : fit.refined(guess);
            if (track == null || track.snr() < SNR_MIN || !sweepCheck.isSwept(track)) {
                return;
            }
            bursts.spare(track);
        }
    }

    private boolean isBroad(Track patch) {
        return patch.groups() >= BROAD_SHARE * plane.groups() && patch.groups() > 1;
    }

    private boolean isBaseline(Track patch) {
        double level =
                Math.abs(patch.snr()) * plane.unit(patch.first()) / Math.sqrt(patch.width() * (double) patch.groups());
        return plane.isWide(patch) && (isBroad(patch) || level < BASELINE_LEVEL);
    }

    private boolean isEnd(Track patch) {
        return isFaintPulse(patch)
                && plane.isWide(patch)
                && isBroad(patch)
                && baselines.stream().noneMatch(this::isBroad)
                && sweepCheck.isEnd(patch);
    }

    private static boolean isFaintPulse(Track patch) {
        return patch.snr() > 0 && patch.snr() < DOUBTFUL_SNR;
    }

    private boolean isDoubtful(Track patch) {
        double sweep = DOUBTFUL_DM * plane.sweepPerDm(patch.first(), patch.end());
        return isFaintPulse(patch)
                && patch.snr() * sweep < SHOWN_WIDTHS * patch.width()
                && patch.groups() >= DOUBTFUL_SHARE * patch.snr() * plane.groups()
                && !plane.isWide(patch)
                && flagger.strikes(patch) == 0;
    }
}
