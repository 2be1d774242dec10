package searchlight.sift;

import searchlight.domain.Band;
import searchlight.waterfall.Waterfall;
import searchlight.waterfall.Waterfall.Profile;

/** Channels {@code from} up to {@code to} of a waterfall. */
record SubBand(Band band, Waterfall waterfall, int from, int to) {
    static SubBand whole(Band band, Waterfall waterfall) {
        return new SubBand(band, waterfall, 0, band.channels());
    }

    Profile profile(double dm, long firstSample, int count) {
        return waterfall.profile(dm, firstSample, count, from, to);
    }

    double topMhz() {
        return band.frequencyMhz(from);
    }

    double bottomMhz() {
        return band.frequencyMhz(to - 1);
    }

    /** How long after the top of the band a pulse reaches this part's top. */
    double delayS(double dm) {
        return band.delayS(dm, topMhz());
    }

    /** How long a pulse takes to cross this part. */
    double sweepS(double dm) {
        return band.delayS(dm, bottomMhz()) - delayS(dm);
    }
}
