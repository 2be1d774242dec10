package searchlight.training;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.GmrtBand;
import searchlight.domain.Pulse;
import searchlight.domain.PulseShape;
import searchlight.domain.Verdict;
import searchlight.inject.Burst;

class LabelsTest {
    private static final Burst BURST = Burst.of(5, 300, 10, 30);
    private static final Labels LABELS = new Labels(GmrtBand.BAND_4.band(), List.of(BURST));

    @Test
    void aBurstIsFoundAsTheBrightestCandidateOnItsTrackThatItCanAccountFor() {
        Candidate best = candidate(5.001, 300.2, 28);
        List<Candidate> all = List.of(candidate(5.01, 299, 12), best, candidate(5, 300, 200), candidate(5.5, 300, 29));
        assertThat(LABELS.finding(BURST, all)).contains(best);
    }

    @Test
    void aNearMissGetsNeitherLabel() {
        Candidate near = candidate(5.06, 300, 20);
        assertThat(LABELS.finding(BURST, List.of(near))).isEmpty();
        assertThat(LABELS.isNoBurst(near.pulse())).isFalse();
    }

    @Test
    void whatLiesElsewhereOrCutsSteeplyAcrossIsNoBurst() {
        assertThat(LABELS.isNoBurst(new Pulse(8, 300, 20, 10))).isTrue();
        assertThat(LABELS.isNoBurst(new Pulse(5.5, 100, 20, 10))).isTrue();
    }

    @Test
    void aTrackThatFollowsABurstWithinItsOwnBandIsNotCalledInterference() {
        Band band = LABELS.band();
        double timeS = 5 + band.delayS(200, 650);
        assertThat(LABELS.isNoBurst(new Pulse(timeS, 100, 20, 10))).isTrue();
        assertThat(LABELS.isNoBurst(new Pulse(timeS, 100, 20, 10, PulseShape.ofBoxcar(20, 10, 647, 653))))
                .isFalse();
    }

    private static Candidate candidate(double timeS, double dm, double snr) {
        return new Candidate(0, new Pulse(timeS, dm, snr, 10), 1, Verdict.TRIGGER);
    }
}
