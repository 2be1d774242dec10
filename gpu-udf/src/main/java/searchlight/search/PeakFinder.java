package searchlight.search;

import java.util.List;
import searchlight.dedisperse.History;

/**
 * The heavy part of one beam's search: dedispersion, noise, boxcars and peak filters. Every back end gives the same
 * peaks, bit for bit. For one thread.
 */
interface PeakFinder extends AutoCloseable {
    /**
     * One stretch's peaks.
     *
     * @param filtered those that passed the peak filters, in order of trial and then of falling S/N
     * @param found how many there were at first
     * @param kept how many were left once each trial's were cut to the brightest
     */
    record Peaks(List<Peak> filtered, long found, long kept, long dedispersionNanos) {}

    /** Searches the newest stretch, which the {@link Coverage} has seen. */
    Peaks find(History history);

    /** Forgets all earlier stretches. To be called whenever the history restarts. */
    void forget();

    @Override
    void close();
}
