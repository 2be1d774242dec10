package searchlight.clean;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pulses that are spared in a stretch, and what else belongs to them. */
final class Bursts {
    /** The rest of a burst must have this S/N, and {@link #LEAST_REST} of what its scintle gives the whole band. */
    private static final double REST_SNR = 5.5;

    private static final double LEAST_REST = 0.7;

    /** Each group's part of the rest is held within this, so that one other signal on the track proves nothing. */
    private static final double CLIP_SIGMAS = 3;

    private final GroupPlane plane;
    private final BoxSums sums;
    private final double dmMax;
    private final List<Track> tracks = new ArrayList<>();

    Bursts(GroupPlane plane, BoxSums sums, double dmMax) {
        this.plane = plane;
        this.sums = sums;
        this.dmMax = dmMax;
    }

    /** Starts a stretch. */
    void reset() {
        tracks.clear();
    }

    /** Spares a track and its wings: as many groups again on each side, and in time the more the brighter it is. */
    void spare(Track track) {
        tracks.add(track);
        int end = Math.min(plane.groups(), track.end() + track.groups());
        for (int group = Math.max(0, track.first() - track.groups()); group < end; group++) {
            int from = track.from(plane.delayPerDm(group));
            int margin = margin(track, group);
            plane.spare(group, from - margin, from + track.width() + margin);
        }
    }

    /** A Gaussian pulse has sunk into the noise this far from its best boxcar. */
    private int margin(Track track, int group) {
        double wing = 0.15 * StrictMath.log(Math.max(1, track.snr())) * track.width();
        return 1 + (int) Math.min(plane.samples(), wing + track.dm() * plane.sweepPerDm(group, group + 1) / 2);
    }

    /**
     * Gives a blanked block back if it is a burst's bright scintle. That looks like a brief transmission, but the rest of
     * the burst lies on a track through it, however faintly.
     */
    void pardonIfScintle(Track patch, Track block) {
        if (tracks.stream().noneMatch(track -> passesThrough(track, patch))) {
            Track rest = restThrough(patch, block);
            if (rest == null) {
                return;
            }
            spare(rest);
        }
        for (int group = block.first(); group < block.end(); group++) {
            plane.pardon(group, block.from(), block.to());
        }
    }

    private boolean passesThrough(Track track, Track patch) {
        int group = (patch.first() + patch.end()) / 2;
        int from = track.from(plane.delayPerDm(group));
        int length = track.width() + 2 * margin(track, group);
        return track.dm() > 0
                && patch.width() <= length
                && patch.snr() < track.snr()
                && Math.abs(2 * (from - patch.from()) + track.width() - patch.width()) <= length;
    }

    private @Nullable Track restThrough(Track patch, Track block) {
        int group = (patch.first() + patch.end()) / 2;
        double pivot = plane.delayPerDm(group);
        double reachPerDm = Math.max(pivot, plane.delayPerDm(plane.groups() - 1) - pivot);
        // A burst is no shorter than its sweep across a group.
        double highest = Math.min(dmMax, 2 * (patch.width() + 1) / plane.sweepPerDm(group, group + 1));
        // Each step moves the track's far end, within the stretch, by half a width or a sample.
        double step = Math.max(1, patch.width() / 2.0);
        double needed =
                Math.max(REST_SNR, LEAST_REST * patch.snr() * Math.sqrt((double) patch.groups() / plane.groups()));
        Track best = null;
        for (double dm = step / reachPerDm;
                dm <= highest;
                dm += step / Math.min(reachPerDm, plane.samples() / 2.0 / dm)) {
            Track track = patch.turned(dm, pivot);
            double snr = restSnr(track, block);
            if (snr > needed) {
                needed = snr;
                best = track.within(0, plane.groups(), snr);
            }
        }
        return best;
    }

    private double restSnr(Track track, Track block) {
        double limit = CLIP_SIGMAS * Math.sqrt(track.width());
        double sum = 0;
        int count = 0;
        for (int group = 0; group < plane.groups(); group++) {
            int from = track.from(plane.delayPerDm(group));
            if (from >= 0
                    && from + track.width() <= plane.samples()
                    && (group < block.first() || group >= block.end())) {
                double part = sums.sum(group, from, from + track.width());
                sum += part > limit ? limit : part < -limit ? -limit : part;
                count += part == 0 ? 0 : 1;
            }
        }
        return sum / Math.sqrt((double) track.width() * Math.max(1, count));
    }
}
