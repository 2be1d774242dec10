package searchlight.operators;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import searchlight.results.Notice;
import searchlight.stream.Announcement;
import searchlight.stream.Losses;

/** The span of a beam that was wanted again after retention had removed it. */
final class LostSky implements Losses {
    private final Announcement beam;
    private long firstSample = Long.MAX_VALUE;
    private long endSample;

    LostSky(Announcement beam) {
        this.beam = beam;
    }

    @Override
    public void lost(long first, long end) {
        firstSample = Math.min(firstSample, first);
        endSample = Math.max(endSample, end);
    }

    /** @param needed completes "retention had removed it when" */
    Optional<Notice> notice(String needed) {
        if (endSample <= firstSample) {
            return Optional.empty();
        }
        double timeS = firstSample * beam.scan().band().sampleS();
        double lengthS = (endSample - firstSample) * beam.scan().band().sampleS();
        String message = String.format(
                Locale.ROOT, "the topic's retention had removed %.3f s from %.3f s on when %s", lengthS, timeS, needed);
        return Optional.of(new Notice(
                Notice.Kind.LOST,
                beam.scan().id(),
                beam.beam().index(),
                message,
                Map.of("time_s", timeS, "length_s", lengthS)));
    }
}
