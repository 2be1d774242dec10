package searchlight.simulate;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import searchlight.domain.Band;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.SkyPosition;
import searchlight.sensitivity.BeamResponse;

/**
 * One simulated scan. Its noise, its pulses and each kind of interference have seeds of their own, so that a telescope
 * built again with one of them changed has all the others as they were. Immutable.
 */
public final class Telescope implements Serializable {
    private static final long serialVersionUID = 1;

    /** An incoherent sum of thirty antennas against their coherent one. */
    private static final double INCOHERENT_SENSITIVITY = 1 / Math.sqrt(29);

    private final Scan scan;
    private final long samples;
    private final List<Beam> beams;
    private final List<SimulatedPulse> truth;
    private final Receiver receiver;
    private final double sidelobeLevel;
    private final PulseImages images;

    Telescope(
            Scan scan,
            long samples,
            List<Beam> beams,
            List<SimulatedPulse> truth,
            Receiver receiver,
            double sidelobeLevel) {
        this.scan = scan;
        this.samples = samples;
        this.beams = List.copyOf(beams);
        this.truth = truth.stream()
                .sorted(Comparator.comparingDouble(pulse -> pulse.burst().timeS()))
                .toList();
        this.receiver = receiver;
        this.sidelobeLevel = sidelobeLevel;
        this.images = new PulseImages(this.truth, scan.band());
    }

    /** Starts with one 8-bit beam of noise under a bandpass. */
    public static TelescopeBuilder builder(Band band, double seconds, long seed) {
        return new TelescopeBuilder(band, seconds, seed);
    }

    public Scan scan() {
        return scan;
    }

    public long samples() {
        return samples;
    }

    public List<Beam> beams() {
        return beams;
    }

    /** The beams' data, in order. */
    public List<BeamSource> sources() {
        return beams.stream().<BeamSource>map(beam -> new Source(this, beam)).toList();
    }

    /** Every dispersed pulse, in order of time. */
    public List<SimulatedPulse> truth() {
        return truth;
    }

    /** A pulse's matched-filter S/N in a beam, before interference and digitising. */
    double snr(SimulatedPulse pulse, int beam) {
        SkyPosition position = pulse.position();
        if (position != null) {
            double gain = new BeamResponse(sidelobeLevel).gain(beams.get(beam), position);
            return pulse.burst().snr() * gain * (beams.get(beam).incoherent() ? INCOHERENT_SENSITIVITY : 1);
        }
        if (pulse.beamSnrs().isEmpty()) {
            return pulse.burst().snr();
        }
        return beam < pulse.beamSnrs().size() ? pulse.beamSnrs().get(beam) : 0;
    }

    /** The beam in which a pulse is strongest; the first of them if several tie. */
    int brightestBeam(SimulatedPulse pulse) {
        return IntStream.range(0, beams.size())
                .boxed()
                .max(Comparator.comparingDouble(beam -> snr(pulse, beam)))
                .orElseThrow();
    }

    private record Source(Telescope telescope, Beam beam) implements BeamSource {
        @Override
        public Scan scan() {
            return telescope.scan;
        }

        @Override
        public long samples() {
            return telescope.samples;
        }

        @Override
        public String name() {
            return "simulated beam " + beam.index();
        }

        @Override
        public RawBeam open() {
            Signal sky = telescope.images.seenWith(pulse -> telescope.snr(pulse, beam.index()));
            return telescope.receiver.open(scan(), beam.index(), samples(), sky);
        }
    }
}
