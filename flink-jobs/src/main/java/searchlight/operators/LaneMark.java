package searchlight.operators;

import searchlight.stream.BeamMessage;

/**
 * How far a lane has got. Unlike its {@link LaneState}, this outlives a scan.
 *
 * @param offset of its last record, so that a scan which retention removed whole is still reported
 * @param arrivalMs when the broker took that record
 * @param injectionOffset of the last order that its earlier scans dealt with, so that a burst which is ordered for the next
 *     scan does not go into the one after it too; -1 for none
 */
public record LaneMark(long offset, long arrivalMs, long injectionOffset) {
    static LaneMark before(BeamMessage first) {
        return new LaneMark(first.offset() - 1, first.arrivalMs(), -1);
    }

    /**
     * Whether a record of the topic has been read before. A broker that loses its last seconds in a power cut sends a
     * consumer that was further on back to the oldest record. New records that get the lost offsets have arrived later.
     */
    boolean hasPassed(BeamMessage message) {
        return message.offset() <= offset && message.arrivalMs() <= arrivalMs;
    }

    LaneMark at(BeamMessage message) {
        return new LaneMark(message.offset(), message.arrivalMs(), injectionOffset);
    }

    LaneMark injectedTo(long orderOffset) {
        return new LaneMark(offset, arrivalMs, Math.max(injectionOffset, orderOffset));
    }
}
