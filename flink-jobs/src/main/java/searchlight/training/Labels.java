package searchlight.training;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.ChannelRange;
import searchlight.domain.Pulse;
import searchlight.inject.Burst;
import searchlight.inject.Injection;

/** Tells from a simulation's truth what its candidates are. One that is neither plainly a burst nor plainly not gets no label. */
record Labels(Band band, List<Burst> bursts) {
    /** The brightest candidate that lies along a burst, and is not so bright that it must be something else. */
    Optional<Candidate> finding(Burst burst, List<Candidate> candidates) {
        double widthS = burst.observedWidthS(band);
        Injection injection = Injection.of("", 0, burst);
        return candidates.stream()
                .filter(candidate -> mayFollow(candidate.pulse(), burst) && injection.isFoundAs(candidate, band))
                .filter(candidate -> candidate.pulse().widthS() < 5 * widthS)
                .filter(candidate -> candidate.pulse().snrMatched() < 1.2 * burst.snr() + 4)
                .filter(candidate -> candidate.pulse().snrMatched() > Math.min(0.6 * burst.snr(), 15))
                .max(Comparator.comparingDouble(candidate -> candidate.pulse().snrMatched()));
    }

    /** A candidate whose track only cuts a burst's at a steep angle is no burst. */
    boolean isNoBurst(Pulse pulse) {
        return bursts.stream().noneMatch(burst -> mayFollow(pulse, burst));
    }

    /** The share of the band that a burst fills. */
    double bandShare(Burst burst) {
        double bandwidthMhz = burst.spectrum().bandwidthMhz();
        return bandwidthMhz == 0 ? 1 : bandwidthMhz / band.bandwidthMhz();
    }

    /** Whether the tracks meet, and part only slowly across the narrower of the two bands. */
    private boolean mayFollow(Pulse pulse, Burst burst) {
        double widthS = Math.max(burst.observedWidthS(band), pulse.widthS());
        double share =
                Math.min(bandShare(burst), (double) ChannelRange.of(pulse, band).count() / band.channels());
        double atTopS = pulse.timeS() - burst.timeS();
        double atBottomS = atTopS + band.sweepS(pulse.dm() - burst.dm());
        boolean meets = atTopS * atBottomS <= 0 || Math.min(Math.abs(atTopS), Math.abs(atBottomS)) <= 10 * widthS;
        return meets && Math.abs(atBottomS - atTopS) * share <= 20 * widthS;
    }
}
