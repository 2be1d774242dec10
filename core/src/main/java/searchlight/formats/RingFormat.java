package searchlight.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import searchlight.domain.Beam;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;

/** How the bytes in a ring become a scan's spectra, with the same flags as for files. For one thread. */
public final class RingFormat {
    private final Recording layout;
    private final ReadOptions options;
    private final SpectrumCodec codec;

    /** The recording's file, time and length are not used. */
    RingFormat(Recording layout, ReadOptions options) {
        this.layout = layout;
        this.options = options;
        this.codec = new SpectrumCodec(layout.packing());
    }

    /**
     * The scan whose first stored spectrum is at a time. Readers that give the same arguments get the same name.
     *
     * @param identity what else tells it from other scans
     */
    public Scan scan(long startNanos, int beams, String identity) {
        Scan stored = stored(startNanos, beams, identity);
        return factor() == 1 ? stored : Downsampling.scan(stored, factor());
    }

    /** The beam that points where the header does. */
    public Beam beam(int index) {
        return beam(index, layout.pointing());
    }

    public int spectrumBytes() {
        return (int) (layout.packing().spectrumBits() / Byte.SIZE);
    }

    /** The time between stored spectra. */
    public double sampleS() {
        return layout.band().sampleS();
    }

    /** How many stored spectra make one of the scan's. */
    public int factor() {
        return options.downsample();
    }

    /** Whether the stored bytes are the scan's levels already, in the order of channels that the scan announces. */
    public boolean isPlain() {
        Packing packing = layout.packing();
        return packing.bits() == Byte.SIZE && packing.ifs() == 1 && !packing.signed() && factor() == 1;
    }

    /** The scan's spectra from so many stored ones, which is a multiple of {@link #factor}. */
    public Spectra decode(byte[] bytes, int count) throws IOException {
        Scan stored = stored(0, 1, "");
        Spectra spectra = scan(0, 1, "").newSpectra(count / factor());
        RawBeam decoded = (first, into) -> {
            for (int i = 0; i < into.samples(); i++) {
                codec.decode(bytes, (first + i) * layout.packing().spectrumBits(), into, i);
            }
        };
        try (RawBeam beam = factor() == 1 ? decoded : new Downsampling(decoded, stored, factor())) {
            beam.read(0, spectra);
        }
        return spectra;
    }

    Pointing pointing() {
        return layout.pointing();
    }

    Beam beam(int index, Pointing pointing) {
        return Observation.beam(index, pointing, null, null, options);
    }

    private Scan stored(long startNanos, int beams, String identity) {
        Recording first = new Recording(
                layout.file(),
                layout.name(),
                layout.pointing(),
                layout.band(),
                startNanos,
                0,
                layout.packing(),
                layout.rows(),
                null);
        ScanId id = new ScanId().add(first, (beams + " " + identity).getBytes(UTF_8));
        return Observation.scan(id, first, first.bits(), beams);
    }
}
