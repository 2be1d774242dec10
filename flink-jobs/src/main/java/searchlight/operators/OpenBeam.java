package searchlight.operators;

import searchlight.beam.BeamSearch;
import searchlight.domain.BadInputException;
import searchlight.settings.Settings;
import searchlight.stream.Announcement;

/** All the memory that a beam holds while it is searched, taken from the {@link MemoryBudget}. */
record OpenBeam(Stretches stretches, BeamSearch search, long reservedBytes) implements AutoCloseable {
    /** @throws BadInputException if it does not fit, or the settings do not suit its scan */
    static OpenBeam of(Announcement announced, Settings settings) {
        long bytes = MemoryBudget.take(announced.scan(), settings);
        try {
            BeamSearch search = new BeamSearch(announced.scan(), announced.beam(), settings);
            return new OpenBeam(new Stretches(announced.scan(), search.stretchSamples()), search, bytes);
        } catch (RuntimeException e) {
            MemoryBudget.release(bytes);
            throw e;
        }
    }

    @Override
    public void close() {
        MemoryBudget.release(reservedBytes);
        search.close();
    }
}
