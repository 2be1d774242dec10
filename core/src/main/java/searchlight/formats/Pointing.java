package searchlight.formats;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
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
        boolean incoherent)
        implements Serializable {
    static final int UNNUMBERED = -1;

    /** How far a tracking telescope's reported position may wander from one file to the next. */
    private static final double WANDER_DEG = 1.0 / 60;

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
