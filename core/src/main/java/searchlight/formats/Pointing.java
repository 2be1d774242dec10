package searchlight.formats;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Instrument;
import searchlight.domain.SkyPosition;

/**
 * What a header says of the beam that it recorded.
 *
 * @param telescope empty unless the header names it in words
 * @param beamNumber the telescope's own number for the beam, or {@link #UNNUMBERED}
 * @param fwhmDeg 0 if unknown
 */
record Pointing(
        String source,
        String telescope,
        int beamNumber,
        @Nullable SkyPosition position,
        double fwhmDeg,
        boolean incoherent,
        Instrument instrument)
        implements Serializable {
    static final int UNNUMBERED = -1;

    /** How far a tracking telescope's reported position may wander from one file to the next. */
    private static final double WANDER_DEG = 1.0 / 60;

    /** Wider than any receiver's set of beams. */
    private static final double FIELD_DEG = 10;

    /** Closer than any two beams of a tiling. */
    private static final double SAME_PLACE_DEG = 0.1 / 3600;

    /** Whether the two could be beams of one pointing of one telescope. */
    boolean sharesFieldWith(Pointing other) {
        boolean telescopesDiffer =
                !telescope.isEmpty() && !other.telescope.isEmpty() && !telescope.equalsIgnoreCase(other.telescope);
        return source.equals(other.source) && !telescopesDiffer && separationDeg(other) <= FIELD_DEG;
    }

    /** Whether a number or a position shows that the two are one beam. */
    boolean isSurely(Pointing other) {
        boolean told = (beamNumber != UNNUMBERED && beamNumber == other.beamNumber)
                || (position != null && other.position != null);
        return told && couldBe(other) && separationDeg(other) <= SAME_PLACE_DEG;
    }

    boolean couldBe(Pointing other) {
        boolean numbersDiffer =
                beamNumber != other.beamNumber && beamNumber != UNNUMBERED && other.beamNumber != UNNUMBERED;
        return !numbersDiffer
                && incoherent == other.incoherent
                && source.equals(other.source)
                && separationDeg(other) <= WANDER_DEG;
    }

    /** 0 where a position is unknown. */
    double separationDeg(Pointing other) {
        return position == null || other.position == null ? 0 : position.separationDeg(other.position);
    }
}
