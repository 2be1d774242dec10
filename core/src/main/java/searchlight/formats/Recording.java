package searchlight.formats;

import java.io.Serializable;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import searchlight.domain.Band;

/**
 * An unbroken run of one beam's spectra in one file, whatever its format.
 *
 * @param file a URI, because it keeps a name's bytes in every locale
 * @param name the file as the user gave it
 * @param scales where each row keeps its scales, offsets and weights, if the format has them
 */
record Recording(
        URI file,
        String name,
        Pointing pointing,
        Band band,
        long startNanos,
        long samples,
        Packing packing,
        Rows rows,
        RowScales.@Nullable Columns scales)
        implements Serializable {

    Path path() {
        return Path.of(file);
    }

    Recording with(Pointing newPointing) {
        return new Recording(file, name, newPointing, band, startNanos, samples, packing, rows, scales);
    }

    /** The depth of the spectra that reading gives. */
    int bits() {
        return scales == null ? packing.summedBits() : Float.SIZE;
    }

    /** The sample of an earlier recording at which this one starts. */
    long startIn(Recording earlier) {
        return Math.round((startNanos - earlier.startNanos) / 1e9 / band.sampleS());
    }

    /** Whether the channels and the sampling are the same, but for a header's rounding. */
    boolean sharesBandWith(Recording other) {
        Band theirs = other.band;
        double toleranceMhz = band.channelMhz() / 100;
        int middle = band.channels() / 2;
        return band.channels() == theirs.channels()
                && Math.abs(band.sampleS() / theirs.sampleS() - 1) < 1e-7
                && Math.abs(band.topMhz() - theirs.topMhz()) < toleranceMhz
                && Math.abs(band.frequencyMhz(middle) - theirs.frequencyMhz(middle)) < toleranceMhz
                && Math.abs(band.bottomMhz() - theirs.bottomMhz()) < toleranceMhz;
    }
}
