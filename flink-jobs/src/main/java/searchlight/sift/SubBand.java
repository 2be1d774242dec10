package searchlight.sift;

import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.waterfall.Waterfall;
import searchlight.waterfall.Waterfall.Profile;

/** Channels {@code from} up to {@code to} of a waterfall. */
record SubBand(Band band, Waterfall waterfall, int from, int to) {
    Profile profile(double dm, long firstSample, int count) {
        return waterfall.profile(dm, firstSample, count, from, to);
    }

    /** The S/N of a pulse's boxcar, against the noise that the cleaner promises. */
    double snr(Pulse pulse) {
        Boxcar box = Boxcar.of(pulse, band);
        return BestBoxcar.of(profile(pulse.dm(), box.first(), box.width()), box.width(), box.width())
                .snr();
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
