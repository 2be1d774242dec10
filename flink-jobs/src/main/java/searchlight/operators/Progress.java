package searchlight.operators;

import java.util.List;
import searchlight.domain.Band;
import searchlight.domain.Candidate;
import searchlight.domain.Scan;
import searchlight.inject.Injection;
import searchlight.stream.BeamPlace;

/**
 * What one beam tells the cross-beam stage after each of its records.
 *
 * @param place has bookmarks only when some of the candidates are alive
 * @param injections those in its recent data; likewise
 * @param completeS the beam's watermark: it has reported every pulse that left the band before this sky time; infinite at
 *     its end
 * @param receivedS the sky time at which its data end so far
 * @param offset of the record
 * @param arrivalMs when the broker took the record
 * @param timedOut whether the beam has ended for want of data or memory, and so may yet go on
 */
public record Progress(
        BeamPlace place,
        List<Injection> injections,
        List<Candidate> candidates,
        double completeS,
        double receivedS,
        long offset,
        long arrivalMs,
        boolean timedOut) {

    Scan scan() {
        return place.announced().scan();
    }

    /** Beams that disagree about their scan are not compared with each other. */
    public String scanKey() {
        return keyOf(scan());
    }

    static String keyOf(Scan scan) {
        Band band = scan.band();
        return scan.id() + "/" + scan.beams() + "/" + scan.startNanos() + "/" + band.channels() + "/"
                + Double.doubleToLongBits(band.topMhz()) + "/" + Double.doubleToLongBits(band.channelMhz()) + "/"
                + Double.doubleToLongBits(band.sampleS()) + "/"
                + band.tableMhz().hashCode();
    }
}
