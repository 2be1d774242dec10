package searchlight.clean;

import org.jspecify.annotations.Nullable;

/**
 * Tells whether a patch is part of a dispersed pulse. Interference is a spectrum times an envelope, whose best boxcar is
 * the same in every group: whatever its shape, no sweep gathers it better than none. Two such signals side by side can
 * make a track, but then a part of that track is better fitted with no sweep.
 */
final class SweepCheck {
    /** A sweep must raise the squared S/N by this much, for the noise, and by {@link #GAIN_SHARE} of itself. A slighter one is
     * left to {@link LagFit}. */
    private static final double GAIN = 16;

    private static final double GAIN_SHARE = 0.1;

    /** Any two blocks lie on a track. */
    private static final int FEWEST_GROUPS = 3;

    private final GroupPlane plane;
    private final BoxSums sums;
    private final LagFit lagFit;
    private final TrackFit fit;
    private final double dmMax;

    SweepCheck(GroupPlane plane, BoxSums sums, TrackFit fit, double dmMax) {
        this.plane = plane;
        this.sums = sums;
        lagFit = new LagFit(plane, sums);
        this.fit = fit;
        this.dmMax = dmMax;
    }

    /** The dispersed track through a fitted patch, or null if there is none. */
    @Nullable
    Track through(Track patch) {
        Track track = fit.refined(guess(patch));
        if (beats(track, patch) && isSwept(track)) {
            return track;
        }
        Track slight = patch.groups() < FEWEST_GROUPS ? null : lagFit.sweepOf(patch, fit.pivot(patch));
        // A receiver's own delays may show in a very bright spike.
        return slight != null && slight.dm() * fit.sweepPerDm(patch) > 1 + patch.width() / 16.0 ? slight : null;
    }

    /** Whether a fitted track does clearly better than any patch near it. */
    boolean isSwept(Track track) {
        int middle = (track.first() + track.end()) / 2;
        return track.groups() >= FEWEST_GROUPS
                && beats(track, fit.flattened(track, 0, plane.groups()))
                && holds(track, track.first(), middle)
                && holds(track, middle, track.end());
    }

    /**
     * Whether a patch may be one end of a wide pulse whose sweep is in another stretch. A pulse enters at the top of the
     * band as a stretch ends, and leaves at the bottom as one begins; a drift would show at the band's far side too.
     */
    boolean isCorner(Track patch) {
        int third = plane.groups() / 3;
        boolean enters = patch.to() + patch.width() / 4 >= plane.samples()
                && patch.first() <= patch.groups() / 3
                && patch.end() <= 2 * third;
        boolean leaves = patch.from() <= patch.width() / 4
                && patch.end() + patch.groups() / 3 >= plane.groups()
                && patch.first() >= third;
        int far = enters ? plane.groups() - third : 0;
        double sum = 0;
        double variance = 0;
        for (int group = far; group < far + third && (enters || leaves); group++) {
            sum += sums.sum(group, patch.from(), patch.to());
            variance += sums.variance(group, patch.from(), patch.to());
        }
        return sum * sum < GAIN * variance;
    }

    private Track guess(Track patch) {
        double pivot = fit.pivot(patch);
        double step = patch.width() / 4.0 / fit.sweepPerDm(patch);
        int third = patch.width() / 3;
        Track best = patch.within(patch.first(), patch.end(), 0);
        // A sweep much longer than the patch would have made the patch longer, or narrower in frequency.
        for (int trial = 1; trial <= 8; trial++) {
            Track turned = patch.turned(Math.min(dmMax, trial * step), pivot);
            best = fit.better(best, turned);
            best = fit.better(best, turned.moved(0, -2 * third));
            best = fit.better(best, turned.moved(third, -third));
            best = fit.better(best, turned.moved(2 * third, 0));
        }
        // Unless it is one group already, in data whose channels are not smeared.
        double highest = patch.groups() > 1 ? 0 : Math.min(dmMax, plane.samples() / 2.0 / fit.sweepPerDm(patch));
        for (double dm = 10 * step; dm <= highest; dm += 2 * step) {
            best = fit.better(best, patch.turned(dm, pivot));
        }
        return best;
    }

    private static boolean beats(Track track, Track patch) {
        return track.power() > (1 + GAIN_SHARE) * patch.power() + GAIN;
    }

    /** The parts of a drifting burst each have less sweep than the whole, so only a far better fit counts. */
    private boolean holds(Track track, int first, int end) {
        Track part = fit.measured(track.within(first, end, track.snr()), first, end);
        return fit.flattened(part, first, end).snr() < 1.15 * part.snr() + 2;
    }
}
