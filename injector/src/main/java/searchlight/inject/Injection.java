package searchlight.inject;

import java.io.Serializable;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import searchlight.domain.BadInputException;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.Pulse;
import searchlight.domain.Scan;
import searchlight.text.Numbers;

/**
 * One fake burst in one beam.
 *
 * @param id names it and seeds its draws; a burst that is put into several beams has the same in each
 * @param burst its time, DM and S/N in this beam, and its shape unless {@code ready} gives that
 * @param ready its shape, if it comes from a library: dedispersed, and centred on sample 0
 * @param afterCleaning whether it bypasses the cleaner
 */
public record Injection(
        String id, int beam, Burst burst, @Nullable LibraryBurst ready, boolean afterCleaning) implements Serializable {
    /** A candidate that holds less than this share of the S/N that a boxcar could get is a fragment, not a find. */
    private static final double FOUND_SHARE = 0.4;

    /** A candidate is the injection's doing if the injection alone accounts for this share of its S/N. */
    private static final double CAUSED_SHARE = 0.2;

    /** Cleaning spreads a few percent of a burst over the spectra that it crosses, off its own track. */
    private static final double LEAKED_SHARE = 0.05;

    /** A model burst that goes in before cleaning. */
    public static Injection of(String id, int beam, Burst burst) {
        return new Injection(id, beam, burst, null, false);
    }

    Injection withSnr(double snr) {
        return new Injection(id, beam, burst.withSnr(snr), ready, afterCleaning);
    }

    public Injection withTimeS(double timeS) {
        return new Injection(id, beam, burst.withTimeS(timeS), ready, afterCleaning);
    }

    public BurstImage image(Band band) {
        return ImageCache.image(burst, ready, band);
    }

    /** A time before which no channel holds any of it. */
    public double startS(Band band) {
        return ready == null ? burst.startS(band) : burst.timeS() - ready.reachS(band);
    }

    /** A time after which no channel holds any of it. */
    public double endS(Band band) {
        return ready == null ? burst.endS(band) : burst.timeS() + band.sweepS(burst.dm()) + ready.reachS(band);
    }

    /** Refuses a time that is not within a beam of some length. */
    public void requireWithin(Scan scan, long samples) {
        double lengthS = samples * scan.band().sampleS();
        if (burst.timeS() < 0 || burst.timeS() >= lengthS) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "the time %s s is outside the data; give one from 0 to %.3f s",
                    Numbers.plain(burst.timeS()),
                    lengthS));
        }
    }

    /** The S/N of the best boxcar at the true DM with no noise: the most that the whole band can show. */
    public double expectedSnr(Band band) {
        return burst.snr() * image(band).boxcarShare();
    }

    /** Whether a candidate may be this injection, a part of it or an artefact of it. It errs toward yes. */
    public boolean mayHaveCaused(Candidate candidate, Band band) {
        Pulse pulse = candidate.pulse();
        return burst.snr() > 0
                && candidate.beam() == beam
                && overlaps(pulse, band)
                && (LEAKED_SHARE * burst.snr() >= pulse.snr()
                        || burst.snr() * image(band).shareIn(pulse) >= CAUSED_SHARE * pulse.snr());
    }

    /** Whether a candidate is this injection: whether their tracks agree where the burst is bright. */
    public boolean isFoundAs(Candidate candidate, Band band) {
        return mayHaveCaused(candidate, band)
                && image(band).shareIn(candidate.pulse())
                        >= FOUND_SHARE * image(band).boxcarShare();
    }

    private boolean overlaps(Pulse pulse, Band band) {
        return pulse.timeS() - pulse.widthS() < endS(band) && pulse.bottomTimeS(band) + pulse.widthS() > startS(band);
    }
}
