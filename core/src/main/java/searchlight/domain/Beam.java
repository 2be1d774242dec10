package searchlight.domain;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One beam of a scan.
 *
 * @param index its number in the scan, from 0
 * @param incoherent whether it sees the whole field, and so says nothing of where a pulse came from
 * @param position where it points, if known
 * @param fwhmDeg the full width of its main lobe at half power, or 0 if unknown
 * @param instrument never null once made: null, as in an older release's state, becomes {@link Instrument#UNKNOWN}
 * @param fromS when its data start, from the scan's start, if that is after other beams'
 * @param toS when they end, if that is known to be before other beams'
 */
public record Beam(
        int index,
        boolean incoherent,
        @Nullable SkyPosition position,
        double fwhmDeg,
        Instrument instrument,
        @Nullable Double fromS,
        @Nullable Double toS)
        implements Serializable {
    public Beam {
        instrument = instrument == null ? Instrument.UNKNOWN : instrument;
    }

    public Beam(int index, boolean incoherent, @Nullable SkyPosition position, double fwhmDeg) {
        this(index, incoherent, position, fwhmDeg, Instrument.UNKNOWN, null, null);
    }

    /** A coherent beam of which only the number is known. */
    public static Beam numbered(int index) {
        return new Beam(index, false, null, 0);
    }

    /** Whether it was recording when a pulse crossed the middle of the band. If not, its silence says nothing. */
    public boolean couldSee(Pulse pulse, Band band) {
        double timeS = pulse.timeS() + band.delayS(pulse.dm(), band.centreMhz());
        return (fromS == null || timeS >= fromS) && (toS == null || timeS < toS);
    }
}
