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

    /** Half of a pulse of 0.5 s fills up to this share of a stretch. */
    private static final double END_SHARE = 0.375;

    /** The three thirds of a level baseline differ by more than this once in a hundred times. */
    private static final double LEVEL_CHI_SQUARED = 9;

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
     * Whether a patch may be one end of a pulse whose sweep shows only with the part in the next stretch. It must touch
     * an end of this one, leave most of it level, and fit better than a slope.
     */
    boolean isEnd(Track patch) {
        int samples = plane.samples();
        int from = Math.max(0, patch.from());
        int to = Math.min(samples, patch.to());
        int width = to - from;
        if (Math.min(from, samples - to) > width / 4 || width > END_SHARE * samples) {
            return false;
        }
        int restFrom = from < samples - to ? to + width / 2 : 0;
        int restTo = from < samples - to ? samples : from - width / 2;
        double sum = 0;
        double squares = 0;
        int all = 0;
        for (int third = 0; third < 3; third++) {
            int start = restFrom + (restTo - restFrom) * third / 3;
            int stop = restFrom + (restTo - restFrom) * (third + 1) / 3;
            double part = 0;
            int count = 0;
            for (int group = patch.first(); group < patch.end(); group++) {
                part += sums.sum(group, start, stop);
                count += sums.count(group, start, stop);
            }
            sum += part;
            squares += part * part / Math.max(1, count);
            all += count;
        }
        return all > 0 && squares - sum * sum / all < LEVEL_CHI_SQUARED && patch.power() > slopePower(patch);
    }

    /** The squared S/N of a straight slope through the whole stretch, in a patch's groups. */
    private double slopePower(Track patch) {
        int step = plane.samples() / 16;
        double sum = 0;
        double variance = 0;
        for (int group = patch.first(); group < patch.end(); group++) {
            for (int t = 0; t < plane.samples(); t += step) {
                double height = t + (step - plane.samples()) / 2.0;
                sum += height * sums.sum(group, t, t + step);
                variance += height * height * sums.count(group, t, t + step);
            }
        }
        return sum * sum / variance;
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
