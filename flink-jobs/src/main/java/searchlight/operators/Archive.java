package searchlight.operators;

import java.io.IOException;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import searchlight.domain.RawBeam;
import searchlight.stream.BeamPlace;
import searchlight.stream.Losses;
import searchlight.stream.Order;

/** Where the job's input is stored, for an operator that must look back: the files, or the topics. */
public interface Archive extends Serializable {
    /** A beam's raw spectra, as the search saw them. */
    RawBeam open(BeamPlace place) throws IOException;

    /** The same, where the caller must know what is no longer stored. Files lose nothing. */
    default RawBeam open(BeamPlace place, Losses losses) throws IOException {
        return open(place);
    }

    /** Whether the user wants no more of it searched. What has been found goes on through the job. */
    default boolean isGivenUp() {
        return false;
    }

    /** The orders that have been given so far. */
    List<Order> orders();

    /** Empty where nothing can be late, as with files. The caller closes it. */
    Optional<Arrivals> arrivals();

    /** Tells a beam that is silent from one whose records the job has not yet got round to. */
    interface Arrivals extends AutoCloseable {
        /**
         * For each lane, the offset of the first record that arrived at or after a time, or else of the next to come.
         * Empty during an outage of the broker, when no beam is to blame.
         */
        Optional<Map<Integer, Long>> offsetsAt(Collection<Integer> lanes, long timeMs);

        @Override
        void close();
    }
}
