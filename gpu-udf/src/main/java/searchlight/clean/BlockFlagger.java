package searchlight.clean;

import java.util.Arrays;

/** Blanks patches with their fainter surroundings, and the whole of a group that is mostly interference. */
final class BlockFlagger {
    /** A strip beside a patch is part of it if it has this S/N, and this share of its height; less may be a drift. */
    private static final double EDGE_SNR = 2;

    private static final double EDGE_SHARE = 0.2;

    /** A group that narrow patches have struck this often, or have covered this share of, is blanked whole. */
    private static final int MOST_STRIKES = 5;

    private static final double MOST_BLANKED = 0.6;

    private final GroupPlane plane;
    private final BoxSums sums;
    private final int[] strikes;

    BlockFlagger(GroupPlane plane, BoxSums sums) {
        this.plane = plane;
        this.sums = sums;
        strikes = new int[plane.groups()];
    }

    /** Starts a stretch. */
    void reset() {
        Arrays.fill(strikes, 0);
    }

    /** How many narrow patches have been blanked in the middle of this one's groups. */
    int strikes(Track patch) {
        return strikes[(patch.first() + patch.end()) / 2];
    }

    /** Blanks a patch that covers much of the band. A spike's spectrum is uneven, so half as many groups go on each side. */
    void blankSpike(Track patch) {
        Track whole = grown(patch);
        int end = Math.min(plane.groups(), whole.end() + whole.groups() / 2);
        for (int group = Math.max(0, whole.first() - whole.groups() / 2); group < end; group++) {
            plane.blank(group, whole.from(), whole.to());
        }
    }

    /** Blanks a narrow patch, and returns it with its surroundings. */
    Track blankBlock(Track patch) {
        Track whole = grown(patch);
        int missing = plane.missing().cardinality();
        for (int group = whole.first(); group < whole.end(); group++) {
            plane.blank(group, whole.from(), whole.to());
            int blanked = plane.blanked(group).cardinality() - missing;
            if (++strikes[group] >= MOST_STRIKES || blanked > MOST_BLANKED * (plane.samples() - missing)) {
                plane.blank(group, 0, plane.samples());
            }
        }
        return whole;
    }

    /** Takes in strips on all four sides, each an eighth of the patch, for as long as they stand out. */
    private Track grown(Track patch) {
        double height = patch.snr() / Math.sqrt((double) patch.width() * patch.groups());
        int from = patch.from();
        int to = patch.to();
        int first = patch.first();
        int end = patch.end();
        int samples = 1 + patch.width() / 8;
        int groups = 1 + patch.groups() / 8;
        while (standsOut(height, from - samples, from, first, end)) {
            from -= samples;
        }
        while (standsOut(height, to, to + samples, first, end)) {
            to += samples;
        }
        while (standsOut(height, from, to, Math.max(0, first - groups), first)) {
            first = Math.max(0, first - groups);
        }
        while (standsOut(height, from, to, end, Math.min(plane.groups(), end + groups))) {
            end = Math.min(plane.groups(), end + groups);
        }
        return Track.patch(from - 1, to + 1, first, end, patch.snr());
    }

    private boolean standsOut(double height, int from, int to, int first, int end) {
        double sum = 0;
        double variance = 0;
        for (int group = first; group < end; group++) {
            sum += sums.sum(group, from, to);
            variance += sums.variance(group, from, to);
        }
        return variance > 0
                && Math.signum(height) * sum > EDGE_SNR * Math.sqrt(variance)
                && sum / variance / height > EDGE_SHARE;
    }
}
