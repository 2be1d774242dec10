package searchlight.job;

import java.util.List;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.util.Collector;
import searchlight.clean.RfiCleaner;
import searchlight.domain.BeamSource;
import searchlight.domain.Scan;
import searchlight.stream.Announcement;
import searchlight.stream.BeamMessage;
import searchlight.stream.Block;

/**
 * Says in which order files are searched: scan after scan, and within a scan in waves of beams that go side by side, one
 * stretch at a time. A beam's lane is its place in the list.
 */
final class Tickets implements FlatMapFunction<Long, BeamMessage> {
    private static final long serialVersionUID = 1;

    private final List<BeamSource> beams;
    private final int beamsAtOnce;
    private final Caller caller;

    Tickets(List<BeamSource> beams, int beamsAtOnce, Caller caller) {
        this.caller = caller;
        this.beams = beams;
        this.beamsAtOnce = beamsAtOnce;
    }

    @Override
    public void flatMap(Long once, Collector<BeamMessage> out) {
        int first = 0;
        while (first < beams.size()) {
            Scan scan = beams.get(first).scan();
            int end = first + 1;
            while (end < Math.min(beams.size(), first + beamsAtOnce)
                    && beams.get(end).scan().equals(scan)) {
                end++;
            }
            wave(scan, first, end, out);
            first = end;
        }
    }

    private void wave(Scan scan, int firstLane, int endLane, Collector<BeamMessage> out) {
        int stretch = RfiCleaner.stretchSamples(scan.band());
        long longest = beams.subList(firstLane, endLane).stream()
                .mapToLong(BeamSource::samples)
                .max()
                .orElseThrow();
        for (long sample = 0; sample <= longest && !caller.hasGivenUp(); sample += stretch) {
            for (int lane = firstLane; lane < endLane; lane++) {
                var slot = new BeamMessage.Slot(lane, sample / stretch, 0);
                long left = beams.get(lane).samples() - sample;
                if (sample == 0) {
                    out.collect(slot.start(Announcement.of(beams.get(lane))));
                }
                if (left > 0) {
                    out.collect(slot.block(Block.ticket(scan.id(), sample, (int) Math.min(stretch, left))));
                }
                if (left >= 0 && left < stretch) {
                    out.collect(slot.end(scan.id()));
                }
            }
        }
    }
}
