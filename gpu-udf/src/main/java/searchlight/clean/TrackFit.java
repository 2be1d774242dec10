package searchlight.clean;

/** Fits a track's time, width, groups and DM to the plane, by climbing from a guess. */
final class TrackFit {
    private static final int MOST_MOVES = 64;

    private final GroupPlane plane;
    private final BoxSums sums;
    private final double dmMax;
    /** Running sums over groups of the S/N of a track's boxcars, and of the groups that have one. */
    private final double[] signal;

    private final int[] counts;

    TrackFit(GroupPlane plane, BoxSums sums, double dmMax) {
        this.plane = plane;
        this.sums = sums;
        this.dmMax = dmMax;
        signal = new double[plane.groups() + 1];
        counts = new int[plane.groups() + 1];
    }

    /** The best track near a guess. A patch stays a patch, and a dip a dip. */
    Track refined(Track guess) {
        return refined(guess, 0, plane.groups());
    }

    /** The best patch near a track's middle, within groups {@code low} up to {@code high}. */
    Track flattened(Track track, int low, int high) {
        return refined(track.turned(0, pivot(track)), low, high);
    }

    /** The best so far, or another track as {@link #measured} gives it. */
    Track better(Track best, Track other) {
        return stronger(best, measured(other, 0, plane.groups()));
    }

    /** Moves one edge, both, or the DM at a time, by ever smaller steps, within groups {@code low} up to {@code high}. */
    private Track refined(Track guess, int low, int high) {
        Track track = measured(guess, low, high);
        boolean turns = guess.dm() > 0;
        int step = Math.max(1, track.width() / 4);
        for (int moves = 0; moves < MOST_MOVES && step > (turns ? track.width() / 32 : 0); moves++) {
            Track best = track;
            for (int by = -step; by <= step; by += 2 * step) {
                best = stronger(best, measured(track.moved(by, 0), low, high));
                best = stronger(best, measured(track.moved(0, by), low, high));
                best = stronger(best, measured(track.moved(by, by), low, high));
                double dm = Math.min(dmMax, track.dm() + 2 * by / sweepPerDm(track));
                if (turns && dm > 0) {
                    best = stronger(best, measured(track.turned(dm, pivot(track)), low, high));
                }
            }
            step = best.equals(track) ? step / 2 : step;
            track = best;
        }
        return track;
    }

    private static Track stronger(Track best, Track other) {
        return Math.abs(other.snr()) > Math.abs(best.snr()) ? other : best;
    }

    /**
     * The track with its best run of groups, up to three times as many as it has, and its S/N there. All groups weigh the
     * same. If they went by their share of the boxcar, one that the stretch's end cuts could gain by a sweep, merely by
     * favouring the brighter part of the band.
     */
    Track measured(Track track, int low, int high) {
        int top = Math.max(low, track.first() - track.groups() - 1);
        int bottom = Math.min(high, track.end() + track.groups() + 1);
        double sign = Math.copySign(1, track.snr());
        signal[top] = 0;
        counts[top] = 0;
        for (int group = top; group < bottom; group++) {
            int from = track.from(plane.delayPerDm(group));
            double noise = sums.variance(group, from, from + track.width());
            double snr = noise == 0 ? 0 : sums.sum(group, from, from + track.width()) / Math.sqrt(noise);
            signal[group + 1] = signal[group] + sign * snr;
            counts[group + 1] = counts[group] + (noise == 0 ? 0 : 1);
        }
        int first = track.first();
        int end = track.end();
        double best = power(first, end);
        for (int round = 0; round < 2; round++) {
            // Among equals the shortest run wins, so that a track ends where it leaves the stretch.
            for (int group = top; group < end; group++) {
                double power = power(group, end);
                if (power > best || (power == best && group > first)) {
                    best = power;
                    first = group;
                }
            }
            for (int group = bottom; group > first; group--) {
                double power = power(first, group);
                if (power > best || (power == best && group < end)) {
                    best = power;
                    end = group;
                }
            }
        }
        return track.within(first, end, sign * Math.sqrt(best));
    }

    private double power(int first, int end) {
        double sum = signal[end] - signal[first];
        return sum > 0 ? sum * sum / (counts[end] - counts[first]) : 0;
    }

    double sweepPerDm(Track track) {
        return Math.max(Double.MIN_NORMAL, plane.sweepPerDm(track.first(), track.end()));
    }

    /** The delay for unit DM at the middle of a track. */
    double pivot(Track track) {
        return (plane.delayPerDm((track.first() + track.end() - 1) / 2)
                        + plane.delayPerDm((track.first() + track.end()) / 2))
                / 2;
    }
}
