package searchlight.rings;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import searchlight.domain.BadInputException;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.formats.SpotlightRingHeader;
import searchlight.rings.SystemV.Segment;
import searchlight.stream.Block;

/** Writes a scan into SPOTLIGHT's rings, for a rehearsal. It makes segments of its own, and removes them on closing. */
public final class SimulatedBeamformer implements AutoCloseable {
    private final SpotlightLayout layout;
    private final List<BeamSource> beams;
    private final Scan scan;
    private final int hostBeams;
    private final List<Segment> made = new ArrayList<>();
    private final List<Segment> rings = new ArrayList<>();

    /** Host {@code h} has the next share of the beams, under both keys plus {@code h}. */
    public SimulatedBeamformer(SpotlightLayout layout, int dataKey, int headerKey, int hosts, List<BeamSource> beams) {
        this.layout = layout;
        this.beams = beams;
        this.scan = beams.get(0).scan();
        if (scan.bits() != Byte.SIZE || scan.startNanos() < 1_000_000_000) {
            throw new BadInputException(
                    "SPOTLIGHT's rings hold 8-bit samples from after 1970; check --bits and --start");
        } else if (hosts < 1 || beams.size() % hosts != 0 || beams.size() > SpotlightRingHeader.MOST_BEAMS) {
            throw new BadInputException("--hosts: " + hosts + " cannot share " + beams.size()
                    + " beams; each needs as many, and all at most " + SpotlightRingHeader.MOST_BEAMS);
        }
        hostBeams = beams.size() / hosts;
        SystemV system = SystemV.load();
        List<Beam> all = beams.stream().map(BeamSource::beam).toList();
        try {
            for (int host = 0; host < hosts; host++) {
                byte[] header = SpotlightRingHeader.of(scan, all, host, hosts);
                create(system, headerKey + host, header.length).write(0, header, header.length);
                long bytes = layout.bytes(layout.blockBytes(hostBeams, channels()));
                rings.add(create(system, dataKey + host, bytes));
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /**
     * Writes the scan, whose last block is filled up with missing spectra. It waits for no reader.
     *
     * @param speed in seconds of sky to a second
     * @param written is told the seconds of sky in each row of each beam
     */
    public void write(double speed, DoubleConsumer written, BooleanSupplier stopped)
            throws IOException, InterruptedException {
        int samples = SpotlightLayout.ROW_SAMPLES;
        double rowS = samples * scan.band().sampleS();
        long blocks = (beams.get(0).samples() - 1) / ((long) samples * layout.rows()) + 1;
        Spectra spectra = scan.newSpectra(samples);
        List<RawBeam> readers = new ArrayList<>();
        long beganNanos = System.nanoTime();
        try {
            for (BeamSource beam : beams) {
                readers.add(beam.open());
            }
            for (long row = 0; row < blocks * layout.rows() && !stopped.getAsBoolean(); row++) {
                long count = row / layout.rows();
                int slot = (int) (count % layout.slots());
                int rowInBlock = (int) (row % layout.rows());
                rings.forEach(ring -> layout.open(ring, count, hostBeams, channels()));
                for (int beam = 0; beam < beams.size(); beam++) {
                    readers.get(beam).read(row * samples, spectra);
                    Block bytes = Block.of(scan, 0, spectra, samples);
                    long at = layout.rowByte(slot, beam % hostBeams, rowInBlock, hostBeams, channels());
                    rings.get(beam / hostBeams).write(at, bytes.bytes(), bytes.dataBytes());
                    written.accept(rowS);
                }
                TimeUnit.NANOSECONDS.sleep(beganNanos + (long) ((row + 1) * rowS / speed * 1e9) - System.nanoTime());
                if (rowInBlock == layout.rows() - 1) {
                    rings.forEach(ring -> layout.fill(ring, count, scan.nanosAt(count * layout.rows() * rowS)));
                }
            }
        } finally {
            rings.forEach(layout::finish);
            for (RawBeam reader : readers) {
                reader.close();
            }
        }
    }

    /** A reader that is attached can still finish. */
    @Override
    public void close() {
        made.forEach(Segment::remove);
        made.forEach(Segment::close);
        made.clear();
    }

    private Segment create(SystemV system, int key, long bytes) {
        Segment segment = system.create(key, bytes, "the segment under key " + key);
        made.add(segment);
        return segment;
    }

    private int channels() {
        return scan.band().channels();
    }
}
