package searchlight.sift;

import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.waterfall.Waterfall.Mask;

/**
 * A pulse and the part of the band that it fills. Any track that crosses it there picks up some of its power, and that
 * is where a bright pulse's satellites come from.
 */
public record Footprint(Pulse pulse, double topMhz, double bottomMhz) {
    /** A satellite may be this many times brighter than predicted, since neither spectra nor profiles are flat... */
    private static final double ALLOWANCE = 1.6;
    /** ...and it is the highest of many noisy trials. */
    private static final double NOISE_SNR = 4.5;
    /** Sub-bursts come within this time of each other, each in less than this share of the band. */
    private static final double SUB_BURST_S = 0.06;

    private static final double SUB_BURST_SHARE = 0.7;
    /** Two tracks cut across each other if their sweeps differ by this many widths of the fainter, and twice as many of the brighter. */
    private static final double CUTTING_WIDTHS = 3;
    /** A fainter pulse takes less from another than its mask would. */
    private static final double MASKED_SNR = 15;
    /** A mask reaches this many widths to either side... */
    private static final double MASK_WIDTHS = 1.25;
    /** ...and misses up to this share of a pulse, in its tail and beyond its part of the band. */
    private static final double UNMASKED_SHARE = 0.15;

    static Footprint within(Pulse pulse, SubBand part) {
        return new Footprint(pulse, part.topMhz(), part.bottomMhz());
    }

    static Footprint acrossBand(Pulse pulse, Band band) {
        return new Footprint(pulse, band.topMhz(), band.bottomMhz());
    }

    /** Whether another pulse is no more than this one would give at that DM, time and width. */
    boolean explains(Pulse other, Band band) {
        return explains(other, band, 1);
    }

    /** The same, for a pulse that was measured with this one masked. */
    boolean explainsDespiteMask(Pulse other, Band band) {
        return explains(other, band, cutsAcross(other, band) ? UNMASKED_SHARE : 1);
    }

    /** Whether both fill part of the band and follow each other closely at about one DM, as a repeater's sub-bursts do. */
    boolean sharesBurstWith(Footprint other, Band band) {
        double middleMhz = (topMhz + bottomMhz) / 2;
        double apartS = other.pulse.timeS() - pulse.timeS() + band.delayS(other.pulse.dm() - pulse.dm(), middleMhz);
        return Math.max(topMhz - bottomMhz, other.topMhz - other.bottomMhz) < SUB_BURST_SHARE * band.bandwidthMhz()
                && Math.abs(apartS) < SUB_BURST_S
                && Math.abs(band.sweepS(other.pulse.dm() - pulse.dm())) < 2 * SUB_BURST_S
                && other.pulse.snr() < ALLOWANCE * pulse.snr();
    }

    /** Whether this pulse is the brighter, and at so different a DM that its mask leaves most of the other. */
    boolean cutsAcross(Pulse other, Band band) {
        double turnS = Math.abs(band.sweepS(other.dm() - pulse.dm()));
        return pulse.snr() > Math.max(MASKED_SNR, other.snr())
                && turnS > CUTTING_WIDTHS * (2 * pulse.widthS() + other.widthS());
    }

    Mask mask(Band band) {
        double reachS = MASK_WIDTHS * pulse.widthS() + band.smearS(pulse.dm(), bottomMhz) / 2;
        return new Mask(pulse.timeS(), pulse.dm(), reachS, topMhz, bottomMhz);
    }

    private boolean explains(Pulse other, Band band, double share) {
        double predicted = share * predicted(other, band);
        return predicted >= 1 && other.snr() <= Math.min(1.25 * pulse.snr(), ALLOWANCE * predicted + NOISE_SNR);
    }

    /** The S/N that this pulse gives to another's boxcar. */
    private double predicted(Pulse other, Band band) {
        double atTopS = other.timeS() - pulse.timeS() + band.delayS(other.dm() - pulse.dm(), topMhz);
        double atBottomS = other.timeS() - pulse.timeS() + band.delayS(other.dm() - pulse.dm(), bottomMhz);
        double apartS = atTopS * atBottomS <= 0 ? 0 : Math.min(Math.abs(atTopS), Math.abs(atBottomS));
        double clearS = apartS - (pulse.widthS() + other.widthS()) / 2;
        // Beyond its boxcar a pulse fades as a scattering tail would.
        double fadeS = pulse.widthS() + band.smearS(pulse.dm(), bottomMhz) / 2 + band.sampleS();
        if (clearS > 10 * fadeS) {
            return 0;
        }
        double gathered = Math.min(1, other.widthS() / Math.max(pulse.widthS(), Math.abs(atTopS - atBottomS)));
        return pulse.snr()
                * gathered
                * Math.sqrt(pulse.widthS() / other.widthS())
                * Math.exp(-Math.max(0, clearS) / fadeS);
    }
}
