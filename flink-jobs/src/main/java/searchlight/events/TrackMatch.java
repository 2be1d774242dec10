package searchlight.events;

import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;

/**
 * Says whether two pulses are one signal, by their tracks through the band. An error in DM turns a track about the part
 * of the band that holds the signal, so it moves the time at the top too: what stays true is that the tracks meet.
 *
 * @param boxS how close two narrow tracks must come
 * @param dmShare by what share the DMs of narrow pulses may differ
 * @param widths scales all that is allowed on top of that for the pulses' widths; 0 leaves the plain box
 */
record TrackMatch(Band band, double boxS, double dmShare, double widths) {
    /**
     * The error in a pulse's whole sweep that its width can hide. The top quarter of a band may hold only an eighth of the
     * sweep.
     */
    private static final double SWEEP_WIDTHS = 8;
    /** The same for the sweep across the part of the band that it is known to fill. */
    private static final double OWN_WIDTHS = 3;
    /** Another beam's boxcar may lie on another of a burst's parts. */
    private static final double PARTS_S = 0.06;
    /** Interference sweeps by no law, so each beam fits it with another DM, within about this share. */
    private static final double LOOSE_DM_SHARE = 0.25;
    /** How long a candidate waits for such fits in other beams. It adds to the latency of every trigger. */
    private static final double LOOSE_WAIT_S = 0.5;

    private static final double LIKE_WIDTH_RATIO = 6;
    private static final double WIDEST_S = 0.5;

    /** Whether both are measurements of one burst. The fainter has the looser DM. */
    boolean sameEvent(Pulse a, Pulse b) {
        return meet(a, b, dmShare);
    }

    /** Whether both could be fits to one piece of interference. */
    boolean resemble(Pulse a, Pulse b) {
        return likeWidths(a, b) && meet(a, b, Math.max(dmShare, LOOSE_DM_SHARE));
    }

    static boolean likeWidths(Pulse a, Pulse b) {
        return Math.max(a.widthMs(), b.widthMs()) <= LIKE_WIDTH_RATIO * Math.min(a.widthMs(), b.widthMs());
    }

    /** How long after a pulse its other measurements may arrive, if they are up to twice as wide. */
    double waitS(Pulse pulse) {
        PulseShape shape = pulse.shapeIn(band);
        double pulseS = Math.min(2 * pulse.widthS(), WIDEST_S);
        double hiddenS = hiddenSweepS(pulseS, shape.lowMhz(), shape.highMhz());
        return reachS(pulse.dm(), dmShare, hiddenS + pulseS + partsS(pulse));
    }

    /** As {@link #waitS}, and long enough for most pulses that only resemble it. */
    double looseWaitS(Pulse pulse) {
        return Math.max(waitS(pulse), Math.min(LOOSE_WAIT_S, band.sweepS(LOOSE_DM_SHARE * pulse.dm())));
    }

    /** How far from a pulse's arrival that of any match lies at most. */
    double spanS(Pulse pulse) {
        double pulseS = Math.max(pulse.widthS(), WIDEST_S);
        return reachS(pulse.dm(), Math.max(dmShare, LOOSE_DM_SHARE), (SWEEP_WIDTHS + 1) * pulseS + PARTS_S);
    }

    private double reachS(double dm, double share, double forWidthsS) {
        return boxS + band.sweepS(dm * share / (1 - share)) + widths * forWidthsS;
    }

    /** They are compared in the part of the band that they share, or between their parts if they share none. */
    private boolean meet(Pulse a, Pulse b, double share) {
        PulseShape one = a.shapeIn(band);
        PulseShape other = b.shapeIn(band);
        double highMhz = Math.min(band.topMhz(), Math.min(one.highMhz(), other.highMhz()));
        double lowMhz = Math.max(band.bottomMhz(), Math.max(one.lowMhz(), other.lowMhz()));
        double apartAtHighS = a.timeS() - b.timeS() + band.delayS(a.dm() - b.dm(), highMhz);
        double apartAtLowS = a.timeS() - b.timeS() + band.delayS(a.dm() - b.dm(), lowMhz);
        boolean cross = apartAtHighS * apartAtLowS <= 0;
        double closestS = cross ? 0 : Math.min(Math.abs(apartAtHighS), Math.abs(apartAtLowS));
        double fainterWidthS =
                a.snr() == b.snr() ? Math.min(a.widthS(), b.widthS()) : (a.snr() < b.snr() ? a : b).widthS();
        double hiddenS = Math.max(
                hiddenSweepS(fainterWidthS, one.lowMhz(), one.highMhz()),
                hiddenSweepS(fainterWidthS, other.lowMhz(), other.highMhz()));
        return closestS <= boxS + widths * ((a.widthS() + b.widthS()) / 2 + Math.max(partsS(a), partsS(b)))
                && Math.abs(band.sweepS(a.dm() - b.dm()))
                        <= band.sweepS(share * Math.max(a.dm(), b.dm())) + widths * hiddenS;
    }

    /** The error in the whole sweep that a boxcar in a part of the band can hide. */
    private double hiddenSweepS(double pulseS, double lowMhz, double highMhz) {
        double leverage = band.sweepS(1) / (band.delayS(1, lowMhz) - band.delayS(1, highMhz));
        return Math.max(SWEEP_WIDTHS * pulseS, Math.min(SWEEP_WIDTHS * WIDEST_S, OWN_WIDTHS * leverage * pulseS));
    }

    private double partsS(Pulse pulse) {
        return pulse.shapeIn(band).parts() > 1 ? PARTS_S : 0;
    }
}
