package searchlight.kafka;

import java.util.List;
import java.util.Optional;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;

/**
 * How far a scan that is being published has got.
 *
 * @param timeS the sky time at which its data on the topic end
 */
public record BeamHead(Announcement announced, double timeS) {
    /** A beam that has been silent for this long is taken to have ended. */
    private static final long SILENCE_MS = 30_000;

    /** How many records to look back for an announcement, at the first try and at the second. */
    private static final List<Integer> LOOK_BACK = List.of(8, 128);

    /** The head of beam 0; empty if no scan is under way, or if it has not been announced lately. */
    public static Optional<BeamHead> read(KafkaAccess access, Broker broker) {
        long end = broker.offsetsAt(List.of(0), Long.MAX_VALUE).getOrDefault(0, 0L);
        try (var cursor = PartitionCursor.ofBeam(access, 0)) {
            for (int records : LOOK_BACK) {
                Announcement announced = null;
                BeamMessage last = null;
                long endSample = 0;
                cursor.seek(Math.max(0, end - records));
                for (var next = cursor.next(); next != null && next.offset() < end; next = cursor.next()) {
                    last = BeamRecords.view(next);
                    announced = last.start() == null ? announced : last.start();
                    endSample = last.block() != null ? last.block().endSample() : last.end() != null ? 0 : endSample;
                }
                if (last == null || last.end() != null || last.arrivalMs() < System.currentTimeMillis() - SILENCE_MS) {
                    break;
                }
                if (announced != null) {
                    return Optional.of(new BeamHead(
                            announced, endSample * announced.scan().band().sampleS()));
                }
            }
        }
        return Optional.empty();
    }
}
