package searchlight.operators;

import java.util.concurrent.atomic.AtomicLong;
import searchlight.beam.BeamSearch;
import searchlight.domain.BadInputException;
import searchlight.domain.Scan;
import searchlight.search.PulseSearch;
import searchlight.settings.Settings;

/** The share of this process's heap that a job's open beams may take. One that does not fit is refused, not left to crash it. */
public final class MemoryBudget {
    private static final long BYTES = (long) (0.75 * Runtime.getRuntime().maxMemory());

    private final AtomicLong taken = new AtomicLong();

    MemoryBudget() {}

    /**
     * How many beams of a scan can be open at once.
     *
     * @throws BadInputException if not even one can, or the settings do not suit the scan
     */
    public static int beamsThatFit(Scan scan, Settings settings) {
        BeamSearch.check(scan, settings, BYTES);
        int onGpus = PulseSearch.beamsThatFit(PulseSearch.plan(scan.band(), settings), settings);
        return (int) Math.max(1, Math.min(onGpus, BYTES / BeamSearch.memoryBytes(scan, settings)));
    }

    /** Takes the room for one beam, and returns how much to {@link #release}. */
    long take(Scan scan, Settings settings) {
        int fitting = beamsThatFit(scan, settings);
        long bytes = BeamSearch.memoryBytes(scan, settings);
        if (taken.addAndGet(bytes) > BYTES) {
            release(bytes);
            throw new BadInputException("this process has the memory for " + fitting + " such beams, at "
                    + (bytes >> 20) + " MB each, and it is all in use. Give it a larger heap, or lower --dm-max");
        }
        return bytes;
    }

    void release(long bytes) {
        taken.addAndGet(-bytes);
    }
}
