package searchlight.sift;

import searchlight.domain.Band;

/** How a signal's arrival time goes with frequency. Under either law, a DM stands for the same time across the band. */
enum SweepLaw {
    DISPERSED,
    /** A tone that slides at a steady rate, as a radar's does and no burst's. */
    STRAIGHT;

    /** How much later than at the top of the band. */
    double delayS(Band band, double dm, double mhz) {
        return this == DISPERSED ? band.delayS(dm, mhz) : band.sweepS(dm) * (band.topMhz() - mhz) / band.bandwidthMhz();
    }

    /** How long the signal takes to cross a span about a frequency. */
    double crossingS(Band band, double dm, double mhz, double spanMhz) {
        return this == DISPERSED
                ? band.smearS(dm, mhz) * spanMhz / band.channelMhz()
                : band.sweepS(dm) * spanMhz / band.bandwidthMhz();
    }
}
