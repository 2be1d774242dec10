package searchlight.sift;

import searchlight.domain.Band;
import searchlight.domain.Pulse;
import searchlight.search.PulseSearch;

/**
 * Measures a pulse again by brute force, on a fine grid of DM and width around where it was found. What the
 * plan, the tree and the few boxcar widths cost the search is therefore not lost from the result. S/N is against the
 * noise that the cleaner promises.
 */
final class PulseMeter {
    private static final int GRID_STEPS = 3;
    private static final int MOST_MOVES = 5;

    private final Band band;
    private final SubBand part;
    private final double mostDm;
    private final int widest;

    PulseMeter(SubBand part, double mostDm) {
        this.mostDm = mostDm;
        this.band = part.band();
        this.part = part;
        widest = (int) Math.max(1, 1.01 * PulseSearch.WIDEST_S / band.sampleS());
    }

    /** The best boxcar near a pulse. */
    Pulse measure(Pulse found) {
        Pulse best = at(found.dm(), found);
        double dmPerSample = band.sampleS() / Math.max(part.sweepS(1), band.smearS(1, part.bottomMhz()));
        double stepDm = 0;
        for (int move = 0; move < MOST_MOVES; move++) {
            Pulse centre = best;
            stepDm = Math.max(0.6, samples(centre) / 4.0) * dmPerSample * (1 << move);
            for (int step = -GRID_STEPS; step <= GRID_STEPS; step++) {
                double dm = centre.dm() + step * stepDm;
                if (step != 0 && dm >= -stepDm && dm <= mostDm + stepDm) {
                    best = better(best, at(dm, centre));
                }
            }
            if (Math.abs(best.dm() - centre.dm()) < (GRID_STEPS - 0.5) * stepDm) {
                break;
            }
        }
        for (stepDm /= 2; stepDm >= Math.max(0.14, samples(best) / 17.0) * dmPerSample; stepDm /= 2) {
            Pulse centre = best;
            best = better(best, at(centre.dm() - stepDm, centre));
            best = better(best, at(centre.dm() + stepDm, centre));
        }
        return best;
    }

    /** The best boxcar at a DM, near where a pulse would be if its track were turned to that DM. */
    private Pulse at(double wantedDm, Pulse near) {
        double dm = Math.max(0, Math.min(mostDm, wantedDm));
        double turn = part.sweepS(dm - near.dm()) / band.sampleS();
        double topS = near.timeS() - part.delayS(dm - near.dm());
        int width = samples(near);
        int count = (int) Math.ceil((4 * width + Math.abs(turn) + 12) / 16) * 16;
        long first = Math.round(topS / band.sampleS() - turn / 2 - count / 2.0);
        BestBoxcar box =
                BestBoxcar.of(part.profile(dm, first, count), Math.max(1, width / 4), Math.min(widest, 3 * width + 1));
        double centre = first + box.from() + (box.width() - 1) / 2.0;
        return new Pulse(centre * band.sampleS(), dm, box.snr(), box.width() * band.sampleS() * 1e3);
    }

    private int samples(Pulse pulse) {
        return Boxcar.of(pulse, band).width();
    }

    private static Pulse better(Pulse one, Pulse other) {
        return other.snr() > one.snr() ? other : one;
    }
}
