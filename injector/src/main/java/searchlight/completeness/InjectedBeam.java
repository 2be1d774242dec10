package searchlight.completeness;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import searchlight.domain.Beam;
import searchlight.domain.BeamSource;
import searchlight.domain.RawBeam;
import searchlight.domain.Scan;
import searchlight.domain.Spectra;
import searchlight.inject.Delivery;
import searchlight.inject.Injection;
import searchlight.inject.Injector;

/** The start of a beam with injections in it, as a scan of its own. They go in by fixed windows, however it is read. */
record InjectedBeam(BeamSource noise, Scan scan, long samples, List<Injection> injections) implements BeamSource {
    /** A beam as the only one of its scan. */
    static Beam alone(Beam beam) {
        return new Beam(0, beam.incoherent(), beam.position(), beam.fwhmDeg(), beam.instrument(), null, null);
    }

    @Override
    public Beam beam() {
        return alone(noise.beam());
    }

    @Override
    public String name() {
        return noise.name();
    }

    @Override
    public RawBeam open() throws IOException {
        return new Reader(noise.open());
    }

    /** How much of each injection the data can hold, by its id. This reads the beam once more. */
    Map<String, Delivery> deliveries() throws IOException {
        Map<String, Delivery> deliveries = new HashMap<>();
        Injector injector = new Injector(
                scan, injections, (injection, first, part) -> deliveries.merge(injection.id(), part, Delivery::plus));
        Spectra window = scan.newSpectra(Injector.windowSamples(scan.band()));
        try (RawBeam source = noise.open()) {
            for (long first = 0; first < samples; first += window.samples()) {
                source.read(first, window);
                injector.beforeCleaning(first, window);
            }
        }
        return deliveries;
    }

    private final class Reader implements RawBeam {
        private final RawBeam source;
        private final Injector injector = new Injector(scan, injections);
        private final Spectra window = scan.newSpectra(Injector.windowSamples(scan.band()));
        private long windowFirst = -1;

        Reader(RawBeam source) {
            this.source = source;
        }

        @Override
        public void read(long first, Spectra into) throws IOException {
            into.clear(0, into.samples());
            long end = Math.min(samples, first + into.samples());
            for (long next = Math.max(0, first); next < end; ) {
                load(next - next % window.samples());
                int count = (int) (Math.min(end, windowFirst + window.samples()) - next);
                window.copyTo((int) (next - windowFirst), into, (int) (next - first), count);
                next += count;
            }
        }

        private void load(long first) throws IOException {
            if (first != windowFirst) {
                source.read(first, window);
                injector.beforeCleaning(first, window);
                windowFirst = first;
            }
        }

        @Override
        public void close() throws IOException {
            source.close();
        }
    }
}
