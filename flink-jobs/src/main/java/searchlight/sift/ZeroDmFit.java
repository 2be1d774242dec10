package searchlight.sift;

import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.search.PulseSearch;

/** The best boxcar with no dispersion in a part of the band, and how it compares with a pulse there. */
final class ZeroDmFit {
    /** Dedispersion must add this much to the square of the S/N, and at least this share to the S/N. */
    private static final double POWER_GAIN = 4;

    private static final double SNR_GAIN = 0.015;
    /** A box in time and frequency gains nothing by dedispersion; a pulse that sweeps by 1.7 widths gains this factor. */
    private static final double CLEAR_GAIN = 1.3;
    /** An undispersed block that could pass for a longer sweep would be wider than any boxcar. */
    private static final double LONGEST_SWEEP_S = 2 * PulseSearch.WIDEST_S;

    private final double snrWithin;
    private double flatSnr;
    /** What the flat boxcar gives to the pulse's own. */
    private double snrFromFlat;

    /** {@code snrWithin} is the pulse's S/N in that part. */
    ZeroDmFit(Pulse pulse, SubBand part, double snrWithin) {
        Band band = part.band();
        this.snrWithin = snrWithin;
        double sweepS = part.sweepS(pulse.dm());
        if (sweepS <= LONGEST_SWEEP_S) {
            int width = Boxcar.of(pulse, band).width();
            int count = (int) (sweepS / band.sampleS()) + 4 * width + 8;
            long first = Math.round((pulse.timeS() + part.delayS(pulse.dm())) / band.sampleS()) - 2L * width - 4;
            BestBoxcar flat = BestBoxcar.of(part.profile(0, first, count), 1, count);
            flatSnr = flat.snr();
            snrFromFlat = flatSnr
                    * shareWithin(pulse, part, new Boxcar(first + flat.from(), flat.width()))
                    * Math.sqrt((double) width / flat.width());
        }
    }

    /** Whether it shows the pulse as well. A brighter spike that merely crosses the track does not account for it. */
    boolean isAsGood() {
        boolean asBright =
                snrWithin * snrWithin < flatSnr * flatSnr + POWER_GAIN || snrWithin < (1 + SNR_GAIN) * flatSnr;
        return asBright && snrFromFlat > snrWithin / 2;
    }

    /** Whether the pulse is seen to sweep within its own part of the band. */
    boolean isClearlyWorse() {
        return snrWithin > CLEAR_GAIN * flatSnr;
    }

    /** The share of a pulse's samples that lie in an undispersed boxcar. */
    private static double shareWithin(Pulse pulse, SubBand part, Boxcar flat) {
        Band band = part.band();
        int width = Boxcar.of(pulse, band).width();
        double samples = 0;
        for (int c = part.from(); c < part.to(); c++) {
            double centre = (pulse.timeS() + band.delayS(pulse.dm(), band.frequencyMhz(c))) / band.sampleS() + 0.5;
            samples += Math.max(
                    0,
                    Math.min(centre + width / 2.0, (double) flat.first() + flat.width())
                            - Math.max(centre - width / 2.0, (double) flat.first()));
        }
        return samples / ((double) width * (part.to() - part.from()));
    }
}
