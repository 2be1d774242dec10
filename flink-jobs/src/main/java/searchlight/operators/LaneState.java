package searchlight.operators;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import searchlight.beam.BeamState;
import searchlight.inject.live.BeamInjections;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.BeamPlace;
import searchlight.stream.BlockOrder;

/**
 * What a checkpoint holds of one scan's beam in a lane. It has no spectra: those are read back from {@code place}.
 *
 * @param search as it was after the last whole stretch; null before the first
 * @param tally the sums that have not been published yet
 * @param offset of the lane's last record
 * @param arrivalMs when the broker took that record
 * @param flushedS pulses that left the band before this sky time were reported when the beam timed out
 */
public record LaneState(
        Phase phase,
        BeamPlace place,
        BlockOrder order,
        @Nullable BeamState search,
        Map<String, Double> tally,
        long offset,
        long arrivalMs,
        double flushedS,
        BeamInjections.State injections) {

    /** @param takenOffset that of the last injection order which earlier scans in this lane dealt with */
    static LaneState start(BeamMessage message, Announcement announced, long takenOffset) {
        return new LaneState(
                Phase.SEARCHING,
                new BeamPlace(message.lane(), announced, List.of()),
                BlockOrder.from(0),
                null,
                Map.of(),
                message.offset(),
                message.arrivalMs(),
                Double.NEGATIVE_INFINITY,
                BeamInjections.State.after(takenOffset));
    }

    public enum Phase {
        SEARCHING,
        /** Flushed for want of data, and taken up again if more come. */
        TIMED_OUT,
        /** It cannot be searched, and its blocks are passed over until it can. */
        REFUSED
    }
}
