package searchlight.rings;

import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import searchlight.formats.RingFormat;
import searchlight.stream.Announcement;

/**
 * A scan as one ring sees it. Times are UTC nanoseconds since 1970.
 *
 * @param startNanos when this ring's part of it started
 * @param beams the ring's beams, given the start of the whole scan
 * @param run null where the header states the start; otherwise the hosts must agree on one
 */
record RingScan(
        RingFormat format,
        long startNanos,
        LongFunction<List<Announcement>> beams,
        @Nullable Run run) {
    /** The blocks that a writer has counted since it last began at 0, from the first's start to the newest's end. */
    record Run(long fromNanos, long toNanos, long blockNanos) {}
}
